// A quick estimate of what the trellis will make of some coefficients, to rank transforms by. It is
// a smooth function of their sizes and ranks, fitted to the trellis's costs on training pictures.
// Rounding them would be slower and no better, since the trellis rounds otherwise.
#ifndef DTT_ENCODER_COST_ESTIMATE_H
#define DTT_ENCODER_COST_ESTIMATE_H

#include <math.h>

#include "dsp/dsp.h"
#include "vvc/scan.h"

// The estimate is S + 12 sqrt(S + 1/2) - 7 bits, where S sums weight log2(1 + u^2 / 2), and u^2 is
// a coefficient's energy over lambda. A weight is (2 + log2(1 + rank)) / 10, in these units.
enum { DTT_RANK_WEIGHT_UNIT = 100 };

// For coefficients as a scan stores them, or with no scan, in the order of their ranks.
const int16_t *dtt_rank_weights(const dtt_scan *scan);

// For the samples of a block that skips its transform, which all weigh alike.
const int16_t *dtt_sample_weights(int count);

// Zeroed coefficients count for this share of their energy, like the small ones that are kept.
static const float DTT_DROPPED_SHARE = 0.85F;

// `scale` turns a squared coefficient into u^2.
static inline float dtt_estimate_bits(const dtt_dsp *dsp, const int16_t *coefficients,
                                      const int16_t *weights, int count, float scale) {
    const float sum = (float)(int32_t)dsp->log_energy(coefficients, weights, count, scale / 2) *
                      (1.0F / (128 * DTT_RANK_WEIGHT_UNIT));
    return sum + 12 * sqrtf(sum + 0.5F) - 7;
}

// How fast the estimate grows with S, where it is so many bits.
static inline float dtt_estimate_slope(float bits) {
    return 1 + 6 / (sqrtf(bits + 43.5F) - 6);
}

#endif
