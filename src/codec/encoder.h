// The intra picture encoder: a closed loop with RD choice of quadtree, mode and transform.
#ifndef DTT_CODEC_ENCODER_H
#define DTT_CODEC_ENCODER_H

#include "base/job.h"
#include "codec/bank.h"
#include "vvc/canvas.h"

// Hears of each chosen unit that lies within the picture, with its source minus its prediction.
typedef bool (*dtt_unit_observer)(void *context, dtt_square square, int mode,
                                  const int16_t *residual, dtt_error *error);

typedef struct dtt_encoding {
    const dtt_picture *source;
    const dtt_bank *bank; // NULL for plain VVC
    int qp;
    dtt_unit_observer observe; // optional
    void *context;
} dtt_encoding;

// Codes the slice data of a picture onto `payload`, and leaves its reconstruction on the canvas.
// `bins` gets the number of bins coded.
bool dtt_encode_slice(const dtt_job *job, const dtt_encoding *encoding, dtt_canvas *canvas,
                      dtt_buffer *payload, uint64_t *bins, dtt_error *error);

#endif
