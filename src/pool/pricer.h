// Prices one residual under many transforms, with the encoder's own estimate and quantiser. Costs
// are in bits: the rate, plus the squared error over lambda.
#ifndef DTT_POOL_PRICER_H
#define DTT_POOL_PRICER_H

#include "base/elementary.h"
#include "codec/passes.h"
#include "codec/transform_set.h"
#include "encoder/quantize.h"
#include "encoder/ranking.h"

// Every residual is scaled to this QP and depth, so that one set of contexts serves them all.
enum { DTT_PRICER_QP = 22, DTT_PRICER_DEPTH = 10 };

typedef struct dtt_pricer {
    dtt_rdo rdo;
    int width, height;
    const dtt_scan *whole, *corner;
    float energy;
    dtt_transformed blocks[DTT_MAX_TRANSFORMS];
    dtt_passes passes;
    alignas(64) int16_t values[DTT_MAX_TRANSFORMS][DTT_MAX_AREA];
} dtt_pricer;

// The settings and the slice must outlive it.
void dtt_start_pricer(dtt_pricer *pricer, const dtt_dsp *dsp, const dtt_settings *settings,
                      const dtt_slice *slice, int width, int height);

// A pricer with the same contexts, to release with free().
dtt_pricer *dtt_copy_pricer(const dtt_pricer *pricer, dtt_error *error);

void dtt_load_residual(dtt_pricer *pricer, const int16_t *residual);

// Transforms the residual into `blocks[slot]`, and estimates its cost.
float dtt_estimate_candidate(dtt_pricer *pricer, dtt_transform transform, int slot);

// Quantises the ranked slots, at most DTT_TRELLIS_BLOCKS. A cost is infinite if no index could be
// sent with the levels.
void dtt_quantize_slots(dtt_pricer *pricer, const dtt_ranking *slots, float *costs);

// The least cost of no residual, the DCT-2, and such of MTS and LFNST as are on, with their
// indices.
void dtt_price_rivals(dtt_pricer *pricer, int mode, float *cost, float *estimate);

// Adapts the contexts to the residual's levels under the DCT-2.
void dtt_adapt_pricer(dtt_pricer *pricer);

#endif
