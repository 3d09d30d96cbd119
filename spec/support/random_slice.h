// Random slices that H.266 can express, in the form that reading gives: what is not in force holds
// the value that the standard infers, or zero.
#ifndef DTT_SPEC_RANDOM_SLICE_H
#define DTT_SPEC_RANDOM_SLICE_H

#include "base/random.h"
#include "vvc/slice.h"

// Both bounds are included.
static inline int between(dtt_random *random, int low, int high) {
    return low + (int)dtt_random_below(random, (uint64_t)high - (uint64_t)low + 1);
}

// The picture has at most `max_side` samples a side, which is 64 or more.
void random_slice(dtt_random *random, int max_side, dtt_slice *slice);

// Turns LMCS on, and gives the parameters that the slice's mapping comes from.
void random_lmcs(dtt_random *random, dtt_slice *slice, dtt_lmcs_data *data);

#endif
