// Motion search: predicts a picture's luma from a reference picture, in a grid of equal blocks.
#ifndef DTT_EXTRACT_MOTION_H
#define DTT_EXTRACT_MOTION_H

#include "base/job.h"
#include "vvc/interpolation.h"

// Gets each block's place, its motion, and the source less its prediction.
typedef bool (*dtt_motion_observer)(void *context, int x, int y, dtt_mv mv, const int16_t *residual,
                                    dtt_error *error);

typedef struct dtt_motion_search {
    const dtt_picture *source;
    const dtt_picture *reference; // of the same depth, and no smaller
    int width, height;            // of a block: 4 to 32
    int qp;                       // sets the price of a motion vector's bits
    dtt_motion_observer observer;
    void *context;
} dtt_motion_search;

// Takes the blocks in row order, but for those that reach past the source's edge.
bool dtt_search_motion(const dtt_job *job, const dtt_motion_search *search, dtt_error *error);

#endif
