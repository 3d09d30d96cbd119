// Random slices that H.266 can express, in the form that reading gives: what is not in force holds
// the value that the standard infers, or zero.
#ifndef DTT_SPEC_RANDOM_SLICE_H
#define DTT_SPEC_RANDOM_SLICE_H

#include "base/random.h"
#include "vvc/slice.h"

// The picture has at most `max_side` samples a side, which is 64 or more.
void random_slice(dtt_random *random, int max_side, dtt_slice *slice);

#endif
