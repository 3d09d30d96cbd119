// A slow, plain trellis in floating point, to compare the encoder's with. Every path holds all of
// its levels, every position may be the last, and every subblock is tried both ways.
#ifndef DTT_SPEC_EXACT_TRELLIS_H
#define DTT_SPEC_EXACT_TRELLIS_H

#include "encoder/trellis.h"
#include "vvc/residual.h"

typedef struct quantizing {
    dtt_contexts *contexts;
    dtt_residual_kind kind;
    int depth, qp;
    double lambda;
} quantizing;

// Gives TransCoeffLevel, and returns the last rank or -1.
int exact_trellis(const quantizing *how, const dtt_trellis_block *block, int16_t *levels);

typedef struct true_cost {
    double bits;
    double cost; // as dtt_trellis_block defines it
} true_cost;

// By the residual writer and the decoder's scaling.
true_cost true_cost_of(const quantizing *how, const dtt_trellis_block *block, int16_t *levels,
                       int last);

#endif
