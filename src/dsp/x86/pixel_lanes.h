// What the AVX2 and AVX-512 versions of pixel.c share.
#ifndef DTT_DSP_X86_PIXEL_LANES_H
#define DTT_DSP_X86_PIXEL_LANES_H

#include "dsp/versions.h"
#include "dsp/x86/lanes.h"

DTT_INLINE lanes difference(const int16_t *a, const int16_t *b) {
    return V(sub_epi16)(load(a), load(b));
}

// One stage of a Hadamard transform, between vectors that are `gap` apart.
DTT_INLINE void butterflies(lanes *vectors, int count, int gap) {
#pragma GCC unroll 32
    for (int i = 0; i < count; i++) {
        if (i & gap)
            continue;
        const lanes a = vectors[i], b = vectors[i + gap];
        vectors[i] = V(add_epi16)(a, b);
        vectors[i + gap] = V(sub_epi16)(a, b);
    }
}

// Half of |a + b| + |a - b|. It stands for the sixth stage, which would overflow at 10 bits.
DTT_INLINE lanes last_stage(lanes a, lanes b) {
    return V(max_epi16)(V(abs_epi16)(a), V(abs_epi16)(b));
}

// The three stages along rows of 8. A zip puts the next stage's partners in different vectors.
DTT_INLINE void row_stages(lanes *vectors, int count) {
#pragma GCC unroll 32
    for (int stage = 0; stage < 3; stage++) {
#pragma GCC unroll 32
        for (int i = 0; i < count; i += 2)
            zip(&vectors[i], &vectors[i + 1]);
        butterflies(vectors, count, 1);
    }
}

// The costs of LANES / 8 tiles side by side, each in the first 32 bits of its 128.
DTT_INLINE lanes costs_of_rows(lanes rows[8]) {
    lanes sums = splat(0);
    butterflies(rows, 8, 1);
    butterflies(rows, 8, 2);
    row_stages(rows, 8);
#pragma GCC unroll 32
    for (int y = 0; y < 4; y++)
        sums = add_products(sums, last_stage(rows[y], rows[y + 4]), splat(1));
    sums = V(add_epi32)(sums, V(bsrli_epi128)(sums, 8));
    sums = V(add_epi32)(sums, V(bsrli_epi128)(sums, 4));
    return V(srli_epi32)(V(add_epi32)(sums, V(set1_epi32)(1)), 1);
}

DTT_INLINE uint32_t total_of_costs(lanes costs) {
    return (uint32_t)_mm_cvtsi128_si32(FOLD_TO_128(add_epi32, costs));
}

DTT_INLINE uint32_t satd_by_tiles(const int16_t *a, const int16_t *b, int size) {
    lanes costs = splat(0);
    for (int y = 0; y < size; y += 8)
        for (int x = 0; x < size; x += LANES) {
            lanes rows[8];
#pragma GCC unroll 32
            for (int i = 0; i < 8; i++)
                rows[i] = difference(&a[(y + i) * size + x], &b[(y + i) * size + x]);
            costs = V(add_epi32)(costs, costs_of_rows(rows));
        }
    return total_of_costs(costs);
}

DTT_INLINE uint32_t satd_4(const int16_t *a, const int16_t *b) {
    __m128i first = _mm_sub_epi16(load_128(a), load_128(b));
    __m128i second = _mm_sub_epi16(load_128(a + 8), load_128(b + 8));
#pragma GCC unroll 32
    for (int stage = 0; stage < 3; stage++) {
        const __m128i sum = _mm_add_epi16(first, second), gap = _mm_sub_epi16(first, second);
        first = _mm_unpacklo_epi16(sum, gap);
        second = _mm_unpackhi_epi16(sum, gap);
    }
    const __m128i halves = _mm_max_epi16(_mm_abs_epi16(first), _mm_abs_epi16(second));
    return total_of_four(_mm_madd_epi16(halves, _mm_set1_epi16(1)));
}

// The rest take a count that is a multiple of LANES.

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
