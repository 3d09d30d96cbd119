// Luma prediction from one reference picture (H.266, 8.5.6.3.2 and 8.5.6.6.2), at the
// quarter-sample precision of a coded motion vector.
#ifndef DTT_VVC_INTERPOLATION_H
#define DTT_VVC_INTERPOLATION_H

#include "base/samples.h"

enum { DTT_LUMA_TAPS = 8 };

// In quarter samples.
typedef struct dtt_mv {
    int x, y;
} dtt_mv;

// Predicts a block of up to 32x32 that lies at `origin` in the reference, before its motion. The
// reference must have 4 samples to spare on every side of the moved block.
void dtt_interpolate_luma(const int16_t *origin, ptrdiff_t stride, dtt_mv mv, int width, int height,
                          int depth, int16_t *prediction);

#endif
