// pixel.c for AVX2, but for the moments.
#include "dsp/versions.h"

#ifdef __x86_64__
#define LANES 16
#include "dsp/x86/pixel_lanes.h"

// Zips each vector with every other, which transposes `count` rows within each 128 bits.
DTT_INLINE void zip_rounds(lanes *rows, int count) {
#pragma GCC unroll 32
    for (int gap = count / 2; gap > 0; gap /= 2) {
#pragma GCC unroll 32
        for (int i = 0; i < count; i++)
            if (!(i & gap))
                zip(&rows[i], &rows[i + gap]);
    }
}

DTT_INLINE void transpose_4(const int16_t *in, int16_t *out) {
    const lanes by_column =
        repeat_128(_mm_setr_epi8(0, 1, 8, 9, 2, 3, 10, 11, 4, 5, 12, 13, 6, 7, 14, 15));
    store(out, _mm256_permutevar8x32_epi32(_mm256_shuffle_epi8(load(in), by_column),
                                           _mm256_setr_epi32(0, 4, 1, 5, 2, 6, 3, 7)));
}

DTT_INLINE void transpose_8(const int16_t *in, int16_t *out) {
    lanes rows[4];
#pragma GCC unroll 32
    for (int y = 0; y < 4; y++)
        rows[y] = load_both_128(in + 8 * y, in + 8 * (y + 4));
    zip_rounds(rows, 4);
#pragma GCC unroll 32
    for (int i = 0; i < 4; i++)
        store(out + i * LANES, _mm256_permute4x64_epi64(rows[i], _MM_SHUFFLE(3, 1, 2, 0)));
}

// Turns 16 rows of 8 into 8 rows of 16.
DTT_INLINE void transpose_tile(const int16_t *in, int stride, int16_t *out) {
    lanes rows[8];
#pragma GCC unroll 32
    for (int y = 0; y < 8; y++)
        rows[y] = load_both_128(in + y * stride, in + (y + 8) * stride);
    zip_rounds(rows, 8);
#pragma GCC unroll 32
    for (int x = 0; x < 8; x++)
        store(out + x * stride, rows[x]);
}

DTT_INLINE void transpose_by_tiles(const int16_t *in, int size, int16_t *out) {
    for (int y = 0; y < size; y += 16)
        for (int x = 0; x < size; x += 8)
            transpose_tile(&in[y * size + x], size, &out[x * size + y]);
}

static void transpose(const int16_t *in, int size, int16_t *out) {
    if (size == 4)
        transpose_4(in, out);
    else if (size == 8)
        transpose_8(in, out);
    else if (size == 16)
        transpose_by_tiles(in, 16, out);
    else
        transpose_by_tiles(in, 32, out);
}

// Each vector holds two rows, and the last stage is between those.
DTT_INLINE uint32_t satd_8(const int16_t *a, const int16_t *b) {
    lanes rows[4], sums = splat(0);
#pragma GCC unroll 32
    for (int i = 0; i < 4; i++)
        rows[i] = difference(a + i * LANES, b + i * LANES);
    butterflies(rows, 4, 1);
    butterflies(rows, 4, 2);
    row_stages(rows, 4);
#pragma GCC unroll 32
    for (int i = 0; i < 4; i += 2) {
        const lanes in_place = _mm256_blend_epi32(rows[i], rows[i + 1], 0xf0);
        const lanes partners = _mm256_permute2x128_si256(rows[i], rows[i + 1], 0x21);
        sums = add_products(sums, last_stage(in_place, partners), splat(1));
    }
    return (total_32(sums) + 1) >> 1;
}

static uint32_t satd(const int16_t *a, const int16_t *b, int size) {
    if (size == 4)
        return satd_4(a, b);
    if (size == 8)
        return satd_8(a, b);
    return size == 16 ? satd_by_tiles(a, b, 16) : satd_by_tiles(a, b, 32);
}

uint64_t dtt_squared_error_avx2(const int16_t *a, const int16_t *b, int count) {
    return squared_error_of(a, b, count);
}

uint32_t dtt_absolute_sum_avx2(const int16_t *values, int count) {
    return absolute_sum_of(values, count);
}

void dtt_subtract_avx2(const int16_t *a, const int16_t *b, int count, int16_t *out) {
    subtract_all(a, b, count, out);
}

void dtt_reconstruct_avx2(const int16_t *prediction, const int16_t *residual, int count, int depth,
                          int16_t *out) {
    reconstruct_all(prediction, residual, count, depth, out);
}

void dtt_pixel_avx2(dtt_dsp *dsp) {
    dsp->transpose = transpose;
    dsp->satd = satd;
    dsp->squared_error = dtt_squared_error_avx2;
    dsp->absolute_sum = dtt_absolute_sum_avx2;
    dsp->subtract = dtt_subtract_avx2;
    dsp->reconstruct = dtt_reconstruct_avx2;
}
#endif
