// The low-frequency non-separable transform (H.266, 8.7.4.1 to 8.7.4.3).
#ifndef DTT_VVC_LFNST_H
#define DTT_VVC_LFNST_H

#include "dsp/dsp.h"

// The side of the corner of primary coefficients that LFNST touches.
static inline int dtt_lfnst_side(int width, int height) {
    return width >= 8 && height >= 8 ? 8 : 4;
}

// nonZeroSize: how many levels, in scan order, may be nonzero.
static inline int dtt_lfnst_level_count(int width, int height) {
    return width == height && width <= 8 ? 8 : 16;
}

typedef struct dtt_lfnst {
    int width, height; // of the transform block: 4 to 64
    int mode;          // after the wide-angle mapping: -14 to 80
    int idx;           // lfnst_idx: 1 or 2
} dtt_lfnst;

// `primary` has rows `stride` apart. `secondary` is 4x4 in row order, with zeros past the count.
void dtt_forward_lfnst(const dtt_dsp *dsp, const dtt_lfnst *lfnst, const int16_t *primary,
                       int stride, int16_t secondary[16]);

// `primary` gets the whole corner, with no padding.
void dtt_inverse_lfnst(const dtt_dsp *dsp, const dtt_lfnst *lfnst, const int16_t secondary[16],
                       int16_t *primary);

#endif
