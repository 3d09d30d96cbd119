// Hadamard costs for AVX2 and AVX-512. A 2-D Hadamard transform is one stage of butterflies for
// each bit of a sample's index within its tile, and the stages may come in any order.
#ifndef DTT_DSP_X86_HADAMARD_LANES_H
#define DTT_DSP_X86_HADAMARD_LANES_H

#include "dsp/prediction.h"
#include "dsp/x86/strips.h"

// One stage, between vectors that are `gap` apart.
DTT_INLINE void butterflies(lanes *vectors, int count, int gap) {
    DTT_UNROLLED_FOR (int i = 0; i < count; i++) {
        if (i & gap)
            continue;
        const lanes a = vectors[i], b = vectors[i + gap];
        vectors[i] = V(add_epi16)(a, b);
        vectors[i + gap] = V(sub_epi16)(a, b);
    }
}

// Runs the stages for the index bits within a vector, all but the last, whose partners it leaves in
// the same lanes of the two vectors. What came from pair[1] ends in the upper 64 bits of each 128.
DTT_INLINE void stages_within(lanes pair[2], int bits) {
    zip(&pair[0], &pair[1]);
    DTT_UNROLLED_FOR (int stage = 0; stage < 2; stage++) {
        butterflies(pair, 2, 1);
        zip(&pair[0], &pair[1]);
    }
    DTT_UNROLLED_FOR (int bit = 8; bit < LANES; bit *= 2) {
        if (!(bits & bit))
            continue;
        butterflies(pair, 2, 1);
        const lanes a = pair[0], b = pair[1];
#if LANES == 32
        // Dealing out the even and the odd quarters moves bit 4 of the index down to bit 3.
        pair[0] = bits & 8 ? _mm512_shuffle_i64x2(a, b, 0x88) : _mm512_shuffle_i64x2(a, b, 0x44);
        pair[1] = bits & 8 ? _mm512_shuffle_i64x2(a, b, 0xdd) : _mm512_shuffle_i64x2(a, b, 0xee);
#else
        pair[0] = _mm256_blend_epi32(a, b, 0xf0);
        pair[1] = _mm256_permute2x128_si256(a, b, 0x21);
#endif
    }
}

// Adds half the magnitudes of the tiles' transforms to 32-bit sums. The vectors, two or more, are
// `rows` rows of a strip. max(|a|, |b|) is half of |a + b| + |a - b|, and stands for the last
// stage, which would overflow.
DTT_INLINE lanes add_hadamard(lanes sums, lanes *vectors, int count, int span, int rows) {
    const int bits = (dtt_min(span, 8) - 1) | (dtt_min(rows, 8) - 1) * span;
    DTT_UNROLLED_FOR (int stage = 0; stage < 3; stage++)
        if (bits & LANES << stage)
            butterflies(vectors, count, 1 << stage);
    DTT_UNROLLED_FOR (int i = 0; i < count; i += 2) {
        stages_within(vectors + i, bits);
        const lanes halves = V(max_epi16)(V(abs_epi16)(vectors[i]), V(abs_epi16)(vectors[i + 1]));
        sums = add_products(sums, halves, splat(1));
    }
    return sums;
}

// For a block that is `rows` high, or a multiple of that, and larger than a vector.
DTT_INLINE uint32_t cost_by_strips(const int16_t *a, const int16_t *b, int width, int height,
                                   int span, int rows) {
    const int count = span * rows / LANES;
    lanes sums = splat(0);
    for (int y = 0; y < height; y += rows)
        for (int x = 0; x < width; x += span) {
            lanes vectors[8];
            DTT_UNROLLED_FOR (int i = 0; i < count; i++) {
                const int at = (y + i * LANES / span) * width + x;
                vectors[i] = V(sub_epi16)(load(a + at), load(b + at));
            }
            sums = add_hadamard(sums, vectors, count, span, rows);
        }
    return dtt_scale_hadamard(total_32(sums), span, rows);
}

// For a block that is no larger than a vector.
DTT_INLINE uint32_t cost_of_vector(const int16_t *a, const int16_t *b, int width, int height) {
    lanes pair[2] = {V(sub_epi16)(load_start(a, width * height), load_start(b, width * height)),
                     splat(0)};
    return dtt_scale_hadamard(total_32(add_hadamard(splat(0), pair, 2, width, height)), width,
                              height);
}

DTT_INLINE uint32_t cost_of_shape(const int16_t *a, const int16_t *b, int width, int height,
                                  int span, int rows) {
    if (span * rows > LANES)
        return cost_by_strips(a, b, width, height, span, rows);
    if (span * rows == LANES && height > rows)
        return cost_by_strips(a, b, width, height, span, 2 * rows);
    return cost_of_vector(a, b, span, rows);
}

DTT_INLINE uint32_t cost_of_span(const int16_t *a, const int16_t *b, int width, int height,
                                 int span) {
    if (height >= 8)
        return cost_of_shape(a, b, width, height, span, 8);
    if (height == 4 || span == 4)
        return cost_of_shape(a, b, width, 4, span, 4);
    return cost_of_shape(a, b, width, 2, span, 2);
}

DTT_APART uint32_t hadamard_cost(const int16_t *a, const int16_t *b, int width, int height) {
    if (width == 4)
        return cost_of_span(a, b, 4, height, 4);
    if (width == 8)
        return cost_of_span(a, b, 8, height, 8);
    if (width == 16)
        return cost_of_span(a, b, 16, height, 16);
    return cost_of_span(a, b, width, height, LANES);
}

// The costs of `count` blocks of differences that follow one another, each one tile of 16 or of
// LANES samples. They go two vectors at a time, so up to three more blocks are read.
DTT_INLINE void costs_of_tiles(const int16_t *differences, int area, int count, uint32_t *costs) {
    const int group = 2 * LANES / area;
    for (int first = 0; first < count; first += group, differences += 2 * LANES) {
        lanes pair[2] = {load(differences), load(differences + LANES)};
        const lanes sums = add_hadamard(splat(0), pair, 2, 4, area / 4);
        __m128i totals = FOLD_TO_128(add_epi32, sums);
        totals = _mm_hadd_epi32(totals, totals);
#if LANES == 32
        if (group == 4) {
            const __m256i folded = _mm256_add_epi32(_mm512_castsi512_si256(sums), HALF(sums, 1));
            totals = _mm256_castsi256_si128(
                _mm256_permutexvar_epi32(_mm256_setr_epi32(0, 4, 2, 6, 0, 0, 0, 0),
                                         _mm256_add_epi32(folded, _mm256_srli_epi64(folded, 32))));
        }
#endif
        uint32_t each[4];
        store_128(each, totals);
        // Backwards, so that the last real cost overwrites those past it.
        DTT_UNROLLED_FOR (int i = group - 1; i >= 0; i--)
            costs[dtt_min(first + i, count - 1)] = dtt_scale_hadamard(each[i], 4, area / 4);
    }
}

#endif
