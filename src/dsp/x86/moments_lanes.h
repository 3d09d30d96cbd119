// add_moments for AVX2 and AVX-512. Two lines of a block are interleaved into a line of pairs, and
// one multiply-add then gives their share of several entries of a moment.
#ifndef DTT_DSP_X86_MOMENTS_LANES_H
#define DTT_DSP_X86_MOMENTS_LANES_H

#include "dsp/versions.h"
#include "dsp/x86/lanes.h"

// A batch gives an entry at most BATCH_SAMPLES / 4 products of 20 bits, whose sum fits 32 bits.
enum { BATCH_SAMPLES = 8192, PAIRS_IN_VECTOR = LANES / 2, MOMENT_ROWS = 8 };

// For lines that are too short for AVX-512.
void dtt_add_outer_products_avx2(const int32_t *pairs, int pair_count, int length, int64_t *moment);

DTT_INLINE void pair_rows(const int16_t *samples, int width, int height, int32_t *pairs) {
    for (int y = 0; y < height; y += 2)
        for (int x = 0; x < width; x += 4, pairs += 4) {
            const int16_t *upper = &samples[y * width + x];
            store_128(pairs, _mm_unpacklo_epi16(load_64(upper), load_64(upper + width)));
        }
}

DTT_INLINE void pair_columns(const int16_t *block, int width, int height, int32_t *pairs) {
    for (int y = 0; y < height; y += 4)
        for (int x = 0; x < width; x += 4) {
            const int16_t *tile = &block[y * width + x];
            const __m128i upper = _mm_unpacklo_epi32(load_64(tile), load_64(tile + width));
            const __m128i lower =
                _mm_unpacklo_epi32(load_64(tile + 2 * width), load_64(tile + 3 * width));
            store_128(&pairs[x / 2 * height + y], _mm_unpacklo_epi64(upper, lower));
            store_128(&pairs[(x / 2 + 1) * height + y], _mm_unpackhi_epi64(upper, lower));
        }
}

DTT_INLINE void add_widened(int64_t *totals, lanes sums) {
    int64_t *later = totals + PAIRS_IN_VECTOR / 2;
    store(totals, V(add_epi64)(load(totals), V(cvtepi32_epi64)(HALF(sums, 0))));
    store(later, V(add_epi64)(load(later), V(cvtepi32_epi64)(HALF(sums, 1))));
}

// `length` is PAIRS_IN_VECTOR or more.
DTT_INLINE void add_outer_products(const int32_t *pairs, int pair_count, int length,
                                   int64_t *moment) {
    for (int i = 0; i < length; i += MOMENT_ROWS)
        for (int j = 0; j < length; j += PAIRS_IN_VECTOR) {
            lanes sums[MOMENT_ROWS] = {0};
            for (const int32_t *line = pairs; line < pairs + pair_count; line += length) {
#pragma GCC unroll 32
                for (int k = 0; k < MOMENT_ROWS; k++)
                    sums[k] = add_products(sums[k], V(set1_epi32)(line[i + k]), load(line + j));
            }
#pragma GCC unroll 32
            for (int k = 0; k < MOMENT_ROWS; k++)
                add_widened(&moment[(i + k) * length + j], sums[k]);
        }
}

DTT_INLINE void add_moment(const int32_t *pairs, int pair_count, int length, int64_t *moment) {
    if (length < 16)
        dtt_add_outer_products_avx2(pairs, pair_count, length, moment);
    else
        add_outer_products(pairs, pair_count, length, moment);
}

DTT_INLINE void add_moments_of_width(const int16_t *blocks, size_t block_count, int width,
                                     int height, int64_t *row_moment, int64_t *column_moment) {
    alignas(64) int32_t pairs[BATCH_SAMPLES / 2];
    const int area = width * height;
    for (size_t left = block_count * (size_t)area; left > 0;) {
        const int samples = left < BATCH_SAMPLES ? (int)left : BATCH_SAMPLES;
        pair_rows(blocks, width, samples / width, pairs);
        add_moment(pairs, samples / 2, width, row_moment);
        for (int i = 0; i < samples; i += area)
            pair_columns(blocks + i, width, height, pairs + i / 2);
        add_moment(pairs, samples / 2, height, column_moment);
        blocks += samples;
        left -= (size_t)samples;
    }
}

static void add_moments(const int16_t *blocks, size_t block_count, int width, int height,
                        int64_t *row_moment, int64_t *column_moment) {
    if (width == 4)
        add_moments_of_width(blocks, block_count, 4, height, row_moment, column_moment);
    else if (width == 8)
        add_moments_of_width(blocks, block_count, 8, height, row_moment, column_moment);
    else if (width == 16)
        add_moments_of_width(blocks, block_count, 16, height, row_moment, column_moment);
    else
        add_moments_of_width(blocks, block_count, 32, height, row_moment, column_moment);
}

#endif
