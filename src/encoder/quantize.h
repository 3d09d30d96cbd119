// From coefficients to levels and their cost, roughly for ranking and then properly: by the
// trellis, or by a dead zone where RDOQ and dependent quantisation are both off.
#ifndef DTT_ENCODER_QUANTIZE_H
#define DTT_ENCODER_QUANTIZE_H

#include <math.h>

#include "encoder/rdo.h"

// A residual under one transform.
typedef struct dtt_transformed {
    const dtt_scan *scan;
    const int16_t *coefficients;
    int16_t first_last, end; // the last level's rank is at least `first_last` and below `end`
    float energy;            // of the residual
    float dropped;           // the part of it that lies outside the coefficients

    // Results, of either step. The cost leaves out the coded flag, and is infinite without levels.
    int last;
    float cost;
} dtt_transformed;

static inline float dtt_energy_of(const dtt_dsp *dsp, const int16_t *values, int count) {
    static const int16_t zeros[DTT_MAX_TB_AREA];
    return (float)(int64_t)dsp->squared_error(values, zeros, count);
}

// Sets all but the results.
DTT_INLINE void dtt_start_transformed(const dtt_rdo *rdo, const dtt_block_quantizer *quantizer,
                                      const dtt_scan *scan, const int16_t *coefficients,
                                      float energy, dtt_transformed *block) {
    const int count = scan->width * scan->height;
    *block = (dtt_transformed){scan, coefficients, .end = DTT_MAX_LEVELS, .energy = energy};
    if (count < scan->block_width * scan->block_height) {
        const float rest =
            energy - quantizer->energy_scale * dtt_energy_of(rdo->dsp, coefficients, count);
        block->dropped = rest > 0 ? rest : 0;
    }
}

// The same for LFNST, from the block under the DCT-2. `secondary` gets its coefficients.
void dtt_start_lfnst(const dtt_rdo *rdo, const dtt_block_quantizer *quantizer,
                     const dtt_lfnst *lfnst, const dtt_transformed *primary, int16_t *secondary,
                     dtt_transformed *block);

// Guesses the cost from counts of the levels. Nothing here branches on the quantiser's result, so
// that the processor can overlap many calls.
DTT_INLINE void dtt_guess_cost(dtt_rdo *rdo, const dtt_block_quantizer *quantizer,
                               dtt_transformed *block) {
    static const float if_unsendable[2] = {0, INFINITY};
    const dtt_scan *scan = block->scan;
    const float *weights = rdo->settings->rough;
    const dtt_quantized counts =
        rdo->dsp->quantize(&quantizer->dead_zone, block->coefficients, scan->ranks,
                           scan->width * scan->height, rdo->levels[0]);
    const float bits = weights[0] * (float)counts.nonzero + weights[1] * (float)counts.magnitude +
                       weights[2] * (float)counts.last +
                       weights[3] * (float)dtt_log2(counts.last + 2);
    const float error = quantizer->energy_scale * (float)(int64_t)counts.error + block->dropped;
    block->last = counts.last;
    block->cost = quantizer->weight * error + rdo->lambda * bits +
                  if_unsendable[counts.last < block->first_last];
}

// Quantises up to DTT_TRELLIS_BLOCKS blocks. The error in their costs is that of the coefficients,
// which is within DTT_ENERGY_SLACK times the energy of that of the samples.
void dtt_quantize_blocks(dtt_rdo *rdo, const dtt_block_quantizer *quantizer,
                         dtt_transformed *const *blocks, int count);

static const float DTT_ENERGY_SLACK = 0.003F;

// Gives the levels of block `which` of the last call in `levels->values`, and returns their bits.
float dtt_take_levels(dtt_rdo *rdo, const dtt_transformed *block, int which, dtt_levels *levels);

// Quantises a residual for transform skip, into `levels->values`, and returns the bits.
float dtt_quantize_skipped(dtt_rdo *rdo, const dtt_quantizer *scaling, const int16_t *residual,
                           int width, int height, dtt_levels *levels);

#endif
