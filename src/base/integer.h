// Small integer helpers. Right shifts of negative values are arithmetic, as in VVC.
#ifndef DTT_BASE_INTEGER_H
#define DTT_BASE_INTEGER_H

#include <stdint.h>

#ifdef __OPTIMIZE__
#define DTT_INLINE static inline __attribute__((always_inline))
#else // no branch of an inlined copy would be dropped, and the build would take minutes
#define DTT_INLINE static inline
#endif

static inline int dtt_min(int a, int b) {
    return a < b ? a : b;
}

static inline int dtt_max(int a, int b) {
    return a > b ? a : b;
}

static inline int dtt_clamp(int value, int low, int high) {
    return dtt_min(dtt_max(value, low), high);
}

static inline int16_t dtt_clip16(int value) {
    return (int16_t)dtt_clamp(value, INT16_MIN, INT16_MAX);
}

// Divides by 2^shift, with halves rounded up.
static inline int dtt_round_shift(int value, int shift) {
    return (value + (1 << shift >> 1)) >> shift;
}

// The floor of the base-2 logarithm of a positive value.
static inline int dtt_log2(int value) {
    return 31 - __builtin_clz((unsigned)value);
}

// The bits that tell `count` things apart.
static inline int dtt_bits_for(int count) {
    return count > 1 ? dtt_log2(count - 1) + 1 : 0;
}

#endif
