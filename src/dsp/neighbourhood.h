// How a level's neighbours decide its contexts and its Rice parameter (H.266, 9.3.3.2 and 9.3.4.2).
#ifndef DTT_DSP_NEIGHBOURHOOD_H
#define DTT_DSP_NEIGHBOURHOOD_H

#include "base/integer.h"

// What residual coding needs of a level's five neighbours: two to the right, two below and one
// diagonally. With n of them nonzero and s the sum of min(|v|, 4 + (|v| & 1)):
//   bits 0-1: min((s + 1) / 2, 3)    bits 2-4: min(s - n, 4)    bits 8-15: min(sum of |v|, 63)
typedef uint16_t dtt_neighbourhood;

static inline int dtt_first_pass_size(int size) {
    return dtt_min(size, 4 + (size & 1));
}

static inline dtt_neighbourhood dtt_pack_neighbourhood(int nonzero, int first_pass, int sum) {
    return (dtt_neighbourhood)(dtt_min((first_pass + 1) >> 1, 3) |
                               dtt_min(first_pass - nonzero, 4) << 2 | dtt_min(sum, 63) << 8);
}

static inline int dtt_half_sum(dtt_neighbourhood near) {
    return near & 3;
}

static inline int dtt_excess(dtt_neighbourhood near) {
    return near >> 2 & 7;
}

// What a luma level's diagonal adds to the contexts of sig_coeff_flag, and of the later flags.
static inline int dtt_luma_sig_offset(int diagonal) {
    return 4 * ((diagonal < 2) + (diagonal < 5));
}

static inline int dtt_luma_flags_offset(int diagonal) {
    return 1 + 5 * ((diagonal < 1) + (diagonal < 3) + (diagonal < 10));
}

// cRiceParam from the sum of |v|. `base` is what context-coded flags have said of the level: 4, or
// 0.
static inline int dtt_rice_for_sum(int sum, int base) {
    sum -= 5 * base;
    return (sum >= 7) + (sum >= 14) + (sum >= 28);
}

static inline int dtt_rice_parameter(dtt_neighbourhood near, int base) {
    return dtt_rice_for_sum(near >> 8, base);
}

// Prices of the bins that a level takes, by context.
typedef struct dtt_level_prices {
    uint8_t significant[2][16]; // by bin, in 32nds of a bit
    uint8_t flags[5][32];       // the flags that follow, by first-pass size from 1, in 16ths
} dtt_level_prices;

enum { DTT_LEVEL_BIT = 32 };

// A block's levels, and what pricing needs to know of each position.
typedef struct dtt_level_map {
    const int16_t *levels, *ranks, *diagonals; // a diagonal is x + y
    const dtt_neighbourhood *near;
    int last, count; // `count` is any multiple of 16
} dtt_level_map;

#endif
