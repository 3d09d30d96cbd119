// Signs in the samples that a file's depth is not what its name or its header says.
#ifndef DTT_IO_DEPTH_H
#define DTT_IO_DEPTH_H

#include "io/file.h"

// Whether raw video looks as if it has two bytes a sample. It reads pieces from all over the file.
bool dtt_looks_two_byte(const dtt_input *input, bool *verdict, dtt_error *error);

enum { DTT_SMALL_VALUES = 1 << 12 };

// The values that occur in a 16-bit picture. All zeros is none.
typedef struct dtt_values_seen {
    bool large;
    bool small[DTT_SMALL_VALUES];
} dtt_values_seen;

static inline void dtt_see_value(dtt_values_seen *seen, uint32_t value) {
    if (value < DTT_SMALL_VALUES)
        seen->small[value] = true;
    else
        seen->large = true;
}

// Returns 8, 10 or 12 if the values look like unscaled ones of that depth, and otherwise 0.
int dtt_unscaled_depth(const dtt_values_seen *seen);

#endif
