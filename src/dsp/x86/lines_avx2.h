// The operations on lines that dsp/lines.h lists, in AVX2.
#ifndef DTT_DSP_X86_LINES_AVX2_H
#define DTT_DSP_X86_LINES_AVX2_H

#include <immintrin.h>

#include "dsp/lines.h"

typedef __m256i chunk;
enum { CHUNK = 16 };

DTT_INLINE chunk load_line(const int16_t *from, int length) {
    if (length >= 16)
        return _mm256_loadu_si256((const __m256i *)from);
    return _mm256_castsi128_si256(length == 8 ? _mm_loadu_si128((const __m128i *)from)
                                              : _mm_loadu_si64(from));
}

DTT_INLINE void store_line(int16_t *to, int length, chunk values) {
    if (length >= 16)
        _mm256_storeu_si256((__m256i *)to, values);
    else if (length == 8)
        _mm_storeu_si128((__m128i *)to, _mm256_castsi256_si128(values));
    else
        _mm_storeu_si64(to, _mm256_castsi256_si128(values));
}

DTT_INLINE chunk splat_pair(const dtt_pair *pair) {
    return _mm256_broadcastd_epi32(_mm_loadu_si32(pair));
}

#define splat_factor splat_pair
#define add _mm256_add_epi16
#define subtract _mm256_sub_epi16
#define add_saturating _mm256_adds_epi16
#define multiply_high _mm256_mulhrs_epi16

typedef struct wide_sum {
    __m256i low, high;
} wide_sum;

DTT_INLINE wide_sum start_sum(int shift) {
    const __m256i half = _mm256_set1_epi32(1 << shift >> 1);
    return (wide_sum){half, half};
}

DTT_INLINE wide_sum add_terms(wide_sum sum, chunk first, chunk second, const dtt_pair *factors) {
    const chunk both = splat_pair(factors);
    return (wide_sum){
        _mm256_add_epi32(sum.low, _mm256_madd_epi16(_mm256_unpacklo_epi16(first, second), both)),
        _mm256_add_epi32(sum.high, _mm256_madd_epi16(_mm256_unpackhi_epi16(first, second), both))};
}

DTT_INLINE chunk finish_sum(wide_sum sum, int shift) {
    const __m256i count = _mm256_set1_epi32(shift);
    return _mm256_packs_epi32(_mm256_srav_epi32(sum.low, count),
                              _mm256_srav_epi32(sum.high, count));
}

DTT_INLINE __m256i load_halves(const int16_t *low, const int16_t *high) {
    return _mm256_loadu2_m128i((const __m128i *)high, (const __m128i *)low);
}

DTT_INLINE void store_halves(int16_t *low, int16_t *high, __m256i values) {
    _mm256_storeu2_m128i((__m128i *)high, (__m128i *)low, values);
}

// Each half of four rows becomes two columns in each half.
DTT_INLINE void transpose_quads(const __m256i *rows, __m256i *columns) {
    const __m256i a = _mm256_unpacklo_epi16(rows[0], rows[1]),
                  b = _mm256_unpacklo_epi16(rows[2], rows[3]);
    const __m256i c = _mm256_unpackhi_epi16(rows[0], rows[1]),
                  d = _mm256_unpackhi_epi16(rows[2], rows[3]);
    columns[0] = _mm256_unpacklo_epi32(a, b);
    columns[1] = _mm256_unpackhi_epi32(a, b);
    columns[2] = _mm256_unpacklo_epi32(c, d);
    columns[3] = _mm256_unpackhi_epi32(c, d);
}

DTT_INLINE void transpose_4x4(dtt_lines from, int x, int y, dtt_lines to) {
    __m256i rows[4], columns[4];
    DTT_UNROLLED_FOR (int i = 0; i < 4; i++)
        rows[i] = load_line(dtt_line(from, y + i) + x, 4);
    transpose_quads(rows, columns);
    DTT_UNROLLED_FOR (int i = 0; i < 4; i++)
        store_line(dtt_line(to, x + i) + y, 4,
                   i % 2 ? _mm256_srli_si256(columns[i / 2], 8) : columns[i / 2]);
}

DTT_INLINE void transpose_8x8(dtt_lines from, int x, int y, dtt_lines to) {
    __m256i rows[4], columns[4];
    DTT_UNROLLED_FOR (int i = 0; i < 4; i++)
        rows[i] = load_halves(dtt_line(from, y + i) + x, dtt_line(from, y + i + 4) + x);
    transpose_quads(rows, columns);
    DTT_UNROLLED_FOR (int i = 0; i < 4; i++)
        store_halves(dtt_line(to, x + 2 * i) + y, dtt_line(to, x + 2 * i + 1) + y,
                     _mm256_permute4x64_epi64(columns[i], _MM_SHUFFLE(3, 1, 2, 0)));
}

DTT_INLINE void transpose_8x16(dtt_lines from, int x, int y, dtt_lines to) {
    __m256i rows[8], upper[4], lower[4];
    DTT_UNROLLED_FOR (int i = 0; i < 8; i++)
        rows[i] = load_halves(dtt_line(from, y + i) + x, dtt_line(from, y + i + 8) + x);
    transpose_quads(rows, upper);
    transpose_quads(rows + 4, lower);
    DTT_UNROLLED_FOR (int i = 0; i < 4; i++) {
        store_line(dtt_line(to, x + 2 * i) + y, 16, _mm256_unpacklo_epi64(upper[i], lower[i]));
        store_line(dtt_line(to, x + 2 * i + 1) + y, 16, _mm256_unpackhi_epi64(upper[i], lower[i]));
    }
}

DTT_INLINE void transpose_lines(dtt_lines from, int width, int height, dtt_lines to) {
    const int across = dtt_min(dtt_min(width, height), 8),
              down = across == 4 ? 4 : dtt_min(height, 16);
    for (int y = 0; y < height; y += down)
        for (int x = 0; x < width; x += across)
            if (down == 16)
                transpose_8x16(from, x, y, to);
            else if (down == 8)
                transpose_8x8(from, x, y, to);
            else
                transpose_4x4(from, x, y, to);
}

#endif
