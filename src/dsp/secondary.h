// The table of a non-separable transform: a matrix of bytes that maps a vector of primary
// coefficients to a vector of secondary ones.
#ifndef DTT_DSP_SECONDARY_H
#define DTT_DSP_SECONDARY_H

#include <stddef.h>
#include <stdint.h>

enum { DTT_SECONDARY_SHIFT = 7, DTT_MAX_SECONDARY_INPUTS = 64 };

// It owns none of the bytes that it points to, and may be copied.
typedef struct dtt_secondary {
    int inputs;            // 16, 32, 48 or 64
    int outputs;           // 8, 16, 32, 48 or 64, and at most `inputs`
    const int8_t *entries; // outputs x inputs in row order, at a scale of 128

    // Derived. Two neighbouring entries stand side by side, for a multiply-add of pairs.
    const int8_t *forward; // [inputs / 2][outputs][2]
    const int8_t *inverse; // [outputs / 2][inputs][2]
} dtt_secondary;

// The bytes that the derived part needs: a multiple of 64.
static inline size_t dtt_secondary_storage(int inputs, int outputs) {
    return 2 * (size_t)inputs * (size_t)outputs;
}

// Writes the derived part to `storage`, which is quickest on a 64-byte boundary.
void dtt_secondary_prepare(dtt_secondary *secondary, int8_t *storage);

#endif
