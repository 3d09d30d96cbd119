// What the files of intra prediction for AVX2 and AVX-512 share.
#ifndef DTT_DSP_X86_INTRA_VERSIONS_H
#define DTT_DSP_X86_INTRA_VERSIONS_H

#include "dsp/prediction.h"

// An angular mode, seen as a horizontal one: a vertical mode predicts the block's transpose. Each
// column then has one filter and one offset along the edge for all its rows, and each row has one
// weight of PDPC.
typedef struct dtt_oriented {
    const int16_t *edge; // the corner of the main edge, with the side projected before it
    const int16_t *side;
    dtt_angular mode;
    int ref_line, depth;
} dtt_oriented;

// Four times the taps of column x, by filter, angle modulo 32, pair of taps, and x + ref_line
// modulo 32. A run of 16 columns may start anywhere up to 18.
enum { DTT_TAP_COLUMNS = 48 };
extern int16_t dtt_column_taps[3][32][2][DTT_TAP_COLUMNS][2];

static inline const int16_t *dtt_taps_from(const dtt_oriented *direction, int pair, int x) {
    return dtt_column_taps[direction->mode.filter][direction->mode.angle & 31][pair]
                          [(x & 31) + direction->ref_line];
}

// Takes any angle, where the quicker loops need a strip's samples to lie close together.
void dtt_predict_steep_avx2(const dtt_oriented *direction, int width, int height, int16_t *out);

void dtt_transpose_avx2(const int16_t *in, int width, int height, int16_t *out);

#endif
