// The primary transforms of a block of any shape (H.266, 8.7.4.1 and 8.7.4.4), with their shifts.
#ifndef DTT_VVC_PRIMARY_H
#define DTT_VVC_PRIMARY_H

#include "dsp/dsp.h"
#include "vvc/bases.h"

// Sides are 1 to 64, with an area of 16 or more. A side of 1, 2 or 64 has DCT-2. Only the top-left
// kept_width x kept_height coefficients exist, in row order with no padding. A kept side is 4, 8,
// 16 or 32 and at most the side, or the whole of a side of 1 or 2. The caller applies any zero-out
// by it.
typedef struct dtt_primary {
    dtt_base horizontal, vertical;
    int width, height, kept_width, kept_height, depth;
} dtt_primary;

// The residual lies within +-(2^depth - 1).
void dtt_forward_primary(const dtt_dsp *dsp, const dtt_primary *primary, const int16_t *residual,
                         int16_t *coefficients);

// Coefficients take any value, and the residual is clipped to 16 bits.
void dtt_inverse_primary(const dtt_dsp *dsp, const dtt_primary *primary,
                         const int16_t *coefficients, int16_t *residual);

#endif
