// From coefficients to levels and their cost, by an estimate for ranking and then properly: by the
// trellis, or by a dead zone where RDOQ and dependent quantisation are both off.
#ifndef DTT_ENCODER_QUANTIZE_H
#define DTT_ENCODER_QUANTIZE_H

#include <math.h>
#include <string.h>

#include "codec/coder.h"
#include "encoder/cost_estimate.h"
#include "encoder/rdo.h"

// A residual under one transform.
typedef struct dtt_transformed {
    const dtt_scan *scan;
    const int16_t *coefficients;
    int16_t first_last, end; // the last level's rank is at least `first_last` and below `end`
    float energy;            // of the residual
    float dropped;           // the part of it that lies outside the coefficients
    // If not NULL, the coefficients are this transition's outputs, not yet in their places.
    const dtt_nonseparable *outputs_of;

    // Results, of either step. The cost leaves out the coded flag, and is infinite without levels.
    int last;
    float cost;
} dtt_transformed;

static inline float dtt_energy_of(const dtt_dsp *dsp, const int16_t *values, int count) {
    static const int16_t zeros[DTT_MAX_TB_AREA];
    return (float)(int64_t)dsp->squared_error(values, zeros, count);
}

// From the first `count` coefficients, which are a power of two, and the only ones.
DTT_INLINE void dtt_find_dropped(const dtt_rdo *rdo, const dtt_block_quantizer *quantizer,
                                 int count, dtt_transformed *block) {
    if (count < block->scan->block_width * block->scan->block_height) {
        const float rest =
            block->energy - quantizer->energy_scale * dtt_energy_of(rdo->dsp, block->coefficients,
                                                                    dtt_vector_room(count));
        block->dropped = rest > 0 ? rest : 0;
    }
}

// Sets all but the results.
DTT_INLINE void dtt_start_transformed(const dtt_rdo *rdo, const dtt_block_quantizer *quantizer,
                                      const dtt_scan *scan, const int16_t *coefficients,
                                      float energy, dtt_transformed *block) {
    *block = (dtt_transformed){scan, coefficients, .end = DTT_MAX_LEVELS, .energy = energy};
    dtt_find_dropped(rdo, quantizer, scan->width * scan->height, block);
}

// The same for LFNST, from the block under the DCT-2. `secondary` gets its coefficients.
void dtt_start_lfnst(const dtt_rdo *rdo, const dtt_block_quantizer *quantizer,
                     const dtt_lfnst *lfnst, const dtt_transformed *primary, int16_t *secondary,
                     dtt_transformed *block);

// A transition's outputs are the first ranks if it zeroes the rest, or if it takes everything. For
// the estimate they can then stay a short vector, and only a finalist's go to their places.
static inline bool dtt_can_stay_a_vector(const dtt_nonseparable *transition,
                                         const dtt_scan *corner) {
    const int count = transition->outputs;
    return count >= DTT_VECTOR_STEP / 2 && (count & (count - 1)) == 0 &&
           (dtt_zeroes_the_rest(transition) || count == corner->width * corner->height);
}

// The same for MTS or a candidate, whose levels lie in the corner and are not the DC alone. The
// coefficients lie in the passes or in `room`, which has room for the kernels' reach.
DTT_INLINE void dtt_start_corner(const dtt_rdo *rdo, const dtt_block_quantizer *quantizer,
                                 const dtt_scan *corner, dtt_passes *passes,
                                 dtt_transform transform, float energy, int16_t *room,
                                 dtt_transformed *block) {
    const dtt_nonseparable *transition = transform.nonseparable;
    const bool stays = transition && rdo->uses_trellis && dtt_can_stay_a_vector(transition, corner);
    transform.nonseparable = stays ? NULL : transition;
    const int16_t *coefficients =
        dtt_passes_forward(passes, transform, corner->width, corner->height, room);
    *block = (dtt_transformed){corner, coefficients, 1, DTT_MAX_LEVELS, .energy = energy};
    int count = corner->width * corner->height;
    if (transition && !stays && dtt_zeroes_the_rest(transition)) {
        // The corner holds all that is kept, even if it is the whole block.
        const float rest =
            energy - quantizer->energy_scale * dtt_energy_of(rdo->dsp, coefficients, count);
        block->dropped = rest > 0 ? rest : 0;
        return;
    }
    if (stays) {
        dtt_nonseparable_outputs(rdo->dsp, transition, coefficients, room);
        count = transition->outputs;
        if (count < DTT_VECTOR_STEP)
            memset(room + DTT_VECTOR_STEP / 2, 0, DTT_VECTOR_STEP / 2 * sizeof *room);
        block->coefficients = room;
        block->end = (int16_t)count;
        block->outputs_of = transition;
    }
    dtt_find_dropped(rdo, quantizer, count, block);
}

static inline int dtt_stored_count(const dtt_transformed *block) {
    return block->outputs_of ? dtt_vector_room(block->end)
                             : block->scan->width * block->scan->height;
}

// Estimates the cost for the trellis, with no idea of the last level, or counts the levels of a
// dead zone. Nothing here branches on the result, so that the processor can overlap many calls.
DTT_INLINE void dtt_estimate_cost(dtt_rdo *rdo, const dtt_block_quantizer *quantizer,
                                  dtt_transformed *block) {
    static const float if_unsendable[2] = {0, INFINITY};
    const dtt_scan *scan = block->scan;
    const int count = dtt_stored_count(block);
    if (rdo->uses_trellis) {
        const int16_t *weights = dtt_rank_weights(block->outputs_of ? NULL : scan);
        block->last = 1;
        block->cost = DTT_DROPPED_SHARE * quantizer->weight * block->dropped +
                      rdo->lambda * dtt_estimate_bits(rdo->dsp, block->coefficients, weights, count,
                                                      quantizer->to_bits);
        return;
    }
    const dtt_quantized counts = rdo->dsp->quantize(&quantizer->dead_zone, block->coefficients,
                                                    scan->ranks, count, rdo->levels[0]);
    const float error = quantizer->energy_scale * (float)(int64_t)counts.error + block->dropped;
    block->last = counts.last;
    block->cost = quantizer->weight * error + rdo->lambda * dtt_rough_bits(counts) +
                  if_unsendable[counts.last < block->first_last];
}

// Quantises up to DTT_TRELLIS_BLOCKS blocks. The error in their costs is that of the coefficients.
void dtt_quantize_blocks(dtt_rdo *rdo, const dtt_block_quantizer *quantizer,
                         dtt_transformed *const *blocks, int count);

// How far that error may lie above the one in the samples. Integer transforms are not quite
// orthonormal, which matters most where the dropped energy is found as a difference.
static inline float dtt_error_slack(const dtt_transformed *block) {
    return (block->dropped > 0 ? 0.003F : 0.0002F) * block->energy;
}

// Gives the levels of block `which` of the last call in `levels->values`, and returns their bits.
float dtt_take_levels(dtt_rdo *rdo, const dtt_transformed *block, int which, dtt_levels *levels);

// Quantises a residual for transform skip, into `levels->values`, and returns the bits. It may give
// no levels if their cost, less the error of none, would not come under the bound.
float dtt_quantize_skipped(dtt_rdo *rdo, const dtt_quantizer *scaling, const int16_t *residual,
                           int width, int height, float bound, dtt_levels *levels);

#endif
