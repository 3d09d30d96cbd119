// CABAC's probability models (H.266, 9.3.2.2 and 9.3.4.3.2.2), and what a bin costs under them.
#ifndef DTT_VVC_CONTEXTS_H
#define DTT_VVC_CONTEXTS_H

#include <stdint.h>

// Estimated rates are in units of 1 / DTT_BIT bits.
enum { DTT_BIT = 4096 };

// Two estimates of the probability of a 1, of 10 and 14 bits, that adapt at different rates.
typedef struct dtt_context {
    uint16_t fast, slow;
    uint8_t fast_shift, slow_shift;
} dtt_context;

// The luma contexts of an I slice, for the tools in use.
typedef struct dtt_contexts {
    dtt_context split[3], most_probable[1], not_planar[1], coded[1], mts[4];
    dtt_context last_x[20], last_y[20], group_coded[2];
    dtt_context significant[12], above_1[21], parity[21], above_3[21];
} dtt_contexts;

dtt_context dtt_context_start(int init_value, int shift_index, int qp);
void dtt_contexts_start(dtt_contexts *contexts, int qp);

// The probability of a 1, in 64ths: all the precision that the arithmetic coder uses.
static inline int dtt_context_state(const dtt_context *context) {
    return (context->slow + 16 * context->fast) >> 9;
}

static inline void dtt_context_update(dtt_context *context, int bin) {
    context->fast +=
        ((-bin & 1023) >> context->fast_shift) - (context->fast >> context->fast_shift);
    context->slow +=
        ((-bin & 16383) >> context->slow_shift) - (context->slow >> context->slow_shift);
}

// The part of the coder's range that goes to the less probable bin.
static inline unsigned dtt_unlikely_range(int state, unsigned range) {
    return ((range >> 5) * (unsigned)(state >= 32 ? 63 - state : state) >> 1) + 4;
}

extern const uint16_t dtt_price_of_one[64];

static inline uint32_t dtt_bin_price(const dtt_context *context, int bin) {
    return dtt_price_of_one[dtt_context_state(context) ^ (bin ? 0 : 63)];
}

#endif
