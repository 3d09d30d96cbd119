// Vectors of LANES 16-bit values, for loops that read the same at both widths. A file defines
// LANES as 16 (AVX2) or 32 (AVX-512) before it includes this. V(name) is the intrinsic of that
// width, and &, | and ^ work on whole vectors.
#ifndef DTT_DSP_X86_LANES_H
#define DTT_DSP_X86_LANES_H

#include <immintrin.h>
#include <stdbool.h>

#include "base/integer.h"

#if LANES == 32
typedef __m512i lanes;
#define V(name) _mm512_##name
#define V_WHOLE(name) _mm512_##name##_si512
#define HALF(values, which) _mm512_extracti64x4_epi64(values, which)
#else
typedef __m256i lanes;
#define V(name) _mm256_##name
#define V_WHOLE(name) _mm256_##name##_si256
#define HALF(values, which) _mm256_extracti128_si256(values, which)
#endif

DTT_INLINE lanes load(const void *from) {
    return V_WHOLE(loadu)(from);
}

DTT_INLINE void store(void *to, lanes values) {
    V_WHOLE(storeu)(to, values);
}

DTT_INLINE __m128i load_128(const void *from) {
    return _mm_loadu_si128(from);
}

DTT_INLINE void store_128(void *to, __m128i values) {
    _mm_storeu_si128(to, values);
}

DTT_INLINE __m128i load_64(const void *from) {
    return _mm_loadu_si64(from);
}

// Two runs of 128 bits, side by side.
DTT_INLINE __m256i load_both_128(const void *low, const void *high) {
    return _mm256_loadu2_m128i(high, low);
}

// The low 16 bits of the value, in every lane.
DTT_INLINE lanes splat(int value) {
    return V(set1_epi16)((int16_t)value);
}

// 0 to LANES - 1.
DTT_INLINE lanes lane_numbers(void) {
    static const int16_t numbers[] = {0,  1,  2,  3,  4,  5,  6,  7,  8,  9,  10,
                                      11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21,
                                      22, 23, 24, 25, 26, 27, 28, 29, 30, 31};
    return load(numbers);
}

DTT_INLINE lanes clamp_samples(lanes values, lanes highest) {
    return V(min_epi16)(V(max_epi16)(values, splat(0)), highest);
}

// Interleaves two vectors, within each 128 bits.
DTT_INLINE void zip(lanes *a, lanes *b) {
    const lanes low = V(unpacklo_epi16)(*a, *b);
    *b = V(unpackhi_epi16)(*a, *b);
    *a = low;
}

#if LANES == 32
DTT_INLINE lanes repeat_128(__m128i part) {
    return _mm512_broadcast_i32x4(part);
}

DTT_INLINE bool is_zero(lanes values) {
    return !_mm512_test_epi32_mask(values, values);
}

// `sizes` must be 0 wherever `signs` is.
DTT_INLINE lanes with_signs(lanes sizes, lanes signs) {
    return _mm512_mask_sub_epi16(sizes, _mm512_movepi16_mask(signs), splat(0), sizes);
}

// Adds the two products within each 32 bits to `sums`.
DTT_INLINE lanes add_products(lanes sums, lanes a, lanes b) {
    return _mm512_dpwssd_epi32(sums, a, b);
}

// The even lanes of one vector with the odd lanes of another.
DTT_INLINE lanes alternate(lanes even, lanes odd) {
    return _mm512_mask_blend_epi16(0xaaaaaaaa, even, odd);
}

// Combines the 128-bit parts of a vector by an operation such as add_epi32.
#define FOLD_TO_128(operation, values)                                                             \
    _mm_##operation(                                                                               \
        _mm_##operation(_mm512_castsi512_si128(values), _mm512_extracti32x4_epi32(values, 1)),     \
        _mm_##operation(_mm512_extracti32x4_epi32(values, 2),                                      \
                        _mm512_extracti32x4_epi32(values, 3)))
#else
DTT_INLINE lanes repeat_128(__m128i part) {
    return _mm256_broadcastsi128_si256(part);
}

DTT_INLINE bool is_zero(lanes values) {
    return _mm256_testz_si256(values, values);
}

DTT_INLINE lanes with_signs(lanes sizes, lanes signs) {
    return _mm256_sign_epi16(sizes, signs);
}

DTT_INLINE lanes add_products(lanes sums, lanes a, lanes b) {
    return _mm256_add_epi32(sums, _mm256_madd_epi16(a, b));
}

DTT_INLINE lanes alternate(lanes even, lanes odd) {
    return _mm256_blend_epi16(even, odd, 0xaa);
}

#define FOLD_TO_128(operation, values)                                                             \
    _mm_##operation(_mm256_castsi256_si128(values), _mm256_extracti128_si256(values, 1))
#endif

DTT_INLINE uint32_t total_of_four(__m128i sums) {
    sums = _mm_add_epi32(sums, _mm_unpackhi_epi64(sums, sums));
    return (uint32_t)_mm_cvtsi128_si32(_mm_add_epi32(sums, _mm_srli_epi64(sums, 32)));
}

DTT_INLINE uint32_t total_32(lanes sums) {
    return total_of_four(FOLD_TO_128(add_epi32, sums));
}

DTT_INLINE uint64_t total_64(lanes sums) {
    const __m128i two = FOLD_TO_128(add_epi64, sums);
    return (uint64_t)_mm_cvtsi128_si64(_mm_add_epi64(two, _mm_unpackhi_epi64(two, two)));
}

// Adds the squares of the four values within each 64 bits to `sums`.
DTT_INLINE lanes add_squares(lanes sums, lanes values) {
    const lanes pairs = V(madd_epi16)(values, values); // up to 2^31, so unsigned
    const lanes low = pairs & V(srli_epi64)(splat(-1), 32);
    return V(add_epi64)(sums, V(add_epi64)(low, V(srli_epi64)(pairs, 32)));
}

#endif
