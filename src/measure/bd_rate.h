// Bjontegaard deltas: the mean gap between two rate-distortion curves, where both are defined.
#ifndef DTT_MEASURE_BD_RATE_H
#define DTT_MEASURE_BD_RATE_H

#include "base/error.h"

enum { DTT_MAX_CURVE_POINTS = 256 };

typedef struct dtt_point {
    double rate, psnr;
} dtt_point;

typedef enum dtt_interpolation {
    DTT_PCHIP, // piecewise and monotonic
    DTT_AKIMA, // piecewise
    DTT_CUBIC, // one least-squares cubic, which needs four points
    DTT_INTERPOLATIONS
} dtt_interpolation;

// "pchip", "akima" and "cubic", and then NULL.
extern const char *const dtt_interpolation_names[DTT_INTERPOLATIONS + 1];

typedef struct dtt_bd {
    double value;
    double overlap; // the range that both curves cover, over the range that either does
} dtt_bd;

// The test's extra rate in percent, and its extra PSNR in dB. Points come in any order. Curves
// that do not rise strictly, or that share no range, are refused.
bool dtt_bd_rate(const dtt_point *anchor, int anchor_count, const dtt_point *test, int test_count,
                 dtt_interpolation method, dtt_bd *result, dtt_error *error);
bool dtt_bd_psnr(const dtt_point *anchor, int anchor_count, const dtt_point *test, int test_count,
                 dtt_interpolation method, dtt_bd *result, dtt_error *error);

#endif
