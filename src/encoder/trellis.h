// Quantisation that sees rates: dependent quantisation, or RDOQ without it. Several blocks of one
// size go through the trellis side by side, since a single one cannot fill a vector.
#ifndef DTT_ENCODER_TRELLIS_H
#define DTT_ENCODER_TRELLIS_H

#include "dsp/dsp.h"
#include "vvc/contexts.h"
#include "vvc/quantizer.h"
#include "vvc/scan.h"

// Looks up the prices for luma or for chroma, once for many blocks.
void dtt_trellis_prices_update(dtt_trellis_prices *prices, const dtt_contexts *contexts,
                               bool chroma);

// Dependent quantisation has finer steps than its QP says, and does best with a smaller lambda.
static inline double dtt_encoder_lambda(int qp, int depth, bool dependent) {
    return dtt_lambda_for(qp, depth) * (dependent ? 0.8 : 1);
}

// `qp` is Qp'Y or its like, with QpBdOffset. `lambda` is squared sample error for a bit. It is
// raised to 1/128 of the squared step if it is less, which is some 10 times below the usual value.
dtt_trellis_quantizer dtt_trellis_quantizer_for(int width, int height, int depth, int qp,
                                                bool dependent, double lambda);

typedef struct dtt_trellis_block {
    const dtt_scan *scan;
    const int16_t *coefficients; // laid out as the scan stores levels
    int first_last, end;         // the last level's rank is at least `first_last` and below `end`

    // Results. `last` is -1 if no level is worth sending or allowed, and the cost is then 0.
    int last;
    // Squared sample error plus lambda times the bits of residual_coding(), less the error of
    // sending nothing. It may be positive. The coded flag is not in it.
    float cost;
} dtt_trellis_block;

// Working memory, which also remembers the last run's decisions.
typedef struct dtt_trellis {
    dtt_trellis_quantizer quantizer;
    dtt_trellis_batch batch;
    dtt_trellis_decisions decisions;
} dtt_trellis;

// The blocks have one size, but their scans may store different corners. A block's results do not
// depend on the others.
void dtt_run_trellis(const dtt_dsp *dsp, const dtt_trellis_quantizer *quantizer,
                     const dtt_trellis_prices *prices, dtt_trellis_block *blocks, int count,
                     dtt_trellis *trellis);

// Gives TransCoeffLevel for block `which` of the last run, whose `last` is not -1, and returns the
// estimated bits of its residual_coding(). Its coefficients must still be in place.
float dtt_trellis_levels(const dtt_trellis *trellis, const dtt_trellis_block *block, int which,
                         int16_t *levels);

#endif
