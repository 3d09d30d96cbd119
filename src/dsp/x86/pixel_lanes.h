// What the AVX2 and AVX-512 versions of pixel.c share.
#ifndef DTT_DSP_X86_PIXEL_LANES_H
#define DTT_DSP_X86_PIXEL_LANES_H

#include "dsp/versions.h"
#include "dsp/x86/lanes.h"

DTT_INLINE lanes difference(const int16_t *a, const int16_t *b) {
    return V(sub_epi16)(load(a), load(b));
}

// These take a count that is a multiple of LANES.

DTT_INLINE uint64_t squared_error_of(const int16_t *a, const int16_t *b, int count) {
    lanes sums = splat(0);
    for (int i = 0; i < count; i += LANES) {
        const lanes gap = V(subs_epi16)(load(a + i), load(b + i));
        sums = add_squares(sums, V(max_epi16)(gap, splat(-INT16_MAX)));
    }
    return total_64(sums);
}

DTT_INLINE uint32_t absolute_sum_of(const int16_t *values, int count) {
    lanes sums = splat(0);
    for (int i = 0; i < count; i += LANES) {
        const lanes part = load(values + i), signs = V(srai_epi16)(part, 15) | splat(1);
        sums = V(add_epi32)(sums, V(madd_epi16)(part, signs));
    }
    return total_32(sums);
}

DTT_INLINE void subtract_all(const int16_t *a, const int16_t *b, int count, int16_t *out) {
    for (int i = 0; i < count; i += LANES)
        store(out + i, difference(a + i, b + i));
}

DTT_INLINE void reconstruct_all(const int16_t *prediction, const int16_t *residual, int count,
                                int depth, int16_t *out) {
    const lanes highest = splat((1 << depth) - 1);
    for (int i = 0; i < count; i += LANES) {
        const lanes sum = V(adds_epi16)(load(prediction + i), load(residual + i));
        store(out + i, clamp_samples(sum, highest));
    }
}

// A block of 16 values is too small for AVX-512.
uint64_t dtt_squared_error_avx2(const int16_t *a, const int16_t *b, int count);
uint32_t dtt_absolute_sum_avx2(const int16_t *values, int count);
void dtt_subtract_avx2(const int16_t *a, const int16_t *b, int count, int16_t *out);
void dtt_reconstruct_avx2(const int16_t *prediction, const int16_t *residual, int count, int depth,
                          int16_t *out);

#endif
