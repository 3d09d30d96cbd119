// Luma intra prediction of square blocks (H.266, 8.4.5.2).
#ifndef DTT_VVC_INTRA_H
#define DTT_VVC_INTRA_H

#include "dsp/dsp.h"
#include "vvc/modes.h"

// A block's reference samples: as reconstructed, and smoothed.
typedef struct dtt_edges {
    int size, depth;
    alignas(64) int16_t top[2][DTT_EDGE_LENGTH];
    int16_t left[2][DTT_EDGE_LENGTH];
} dtt_edges;

// Gathers the edges of the block at (x, y), of which the first `above` and `beside` samples are
// available, and substitutes the rest.
void dtt_gather_edges(dtt_edges *edges, const dtt_picture *picture, int x, int y, int size,
                      int above, int beside);

// Must come before any mode for which dtt_mode_smooths is true.
void dtt_smooth_edges(dtt_edges *edges);

static inline bool dtt_mode_smooths(int mode, int size) {
    return size > 4 && (mode == DTT_PLANAR || mode % 32 == 2);
}

static inline bool dtt_mode_is_horizontal(int mode) {
    return mode > DTT_DC && mode < DTT_DIAGONAL;
}

void dtt_predict(const dtt_dsp *dsp, const dtt_edges *edges, int mode, int16_t *out);

// The same, but a horizontal mode comes out transposed, which is quicker.
void dtt_predict_upright(const dtt_dsp *dsp, const dtt_edges *edges, int mode, int16_t *out);

#endif
