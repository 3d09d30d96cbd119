// Copies and transposes of lines, in AVX2.
#ifndef DTT_DSP_X86_LINES_AVX2_H
#define DTT_DSP_X86_LINES_AVX2_H

#include <immintrin.h>

#include "dsp/lines.h"

// The first 16 values of a line, or all of a shorter one.
DTT_INLINE __m256i load_line(const int16_t *from, int length) {
    if (length >= 16)
        return _mm256_loadu_si256((const __m256i *)from);
    return _mm256_castsi128_si256(length == 8 ? _mm_loadu_si128((const __m128i *)from)
                                              : _mm_loadu_si64(from));
}

DTT_INLINE void store_line(int16_t *to, int length, __m256i values) {
    if (length >= 16)
        _mm256_storeu_si256((__m256i *)to, values);
    else if (length == 8)
        _mm_storeu_si128((__m128i *)to, _mm256_castsi256_si128(values));
    else
        _mm_storeu_si64(to, _mm256_castsi256_si128(values));
}

// Copies each line from value `first` on.
DTT_INLINE void copy_lines(dtt_lines from, int first, int width, int height, dtt_lines to) {
    for (int x = first; x < width; x += 16)
        DTT_UNROLLED for (int y = 0; y < height; y++)
            store_line(dtt_line(to, y) + x, width, load_line(dtt_line(from, y) + x, width));
}

DTT_INLINE __m256i load_halves(const int16_t *low, const int16_t *high) {
    return _mm256_loadu2_m128i((const __m128i *)high, (const __m128i *)low);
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
    DTT_UNROLLED for (int i = 0; i < 4; i++) rows[i] = load_line(dtt_line(from, y + i) + x, 4);
    transpose_quads(rows, columns);
    DTT_UNROLLED for (int i = 0; i < 4; i++) store_line(
        dtt_line(to, x + i) + y, 4, i % 2 ? _mm256_srli_si256(columns[i / 2], 8) : columns[i / 2]);
}

DTT_INLINE void transpose_8x8(dtt_lines from, int x, int y, dtt_lines to) {
    __m256i rows[4], columns[4];
    DTT_UNROLLED for (int i = 0; i < 4; i++) rows[i] =
        load_halves(dtt_line(from, y + i) + x, dtt_line(from, y + i + 4) + x);
    transpose_quads(rows, columns);
    DTT_UNROLLED for (int i = 0; i < 4; i++) _mm256_storeu2_m128i(
        (__m128i *)(dtt_line(to, x + 2 * i + 1) + y), (__m128i *)(dtt_line(to, x + 2 * i) + y),
        _mm256_permute4x64_epi64(columns[i], _MM_SHUFFLE(3, 1, 2, 0)));
}

DTT_INLINE void transpose_8x16(dtt_lines from, int x, int y, dtt_lines to) {
    __m256i rows[8], upper[4], lower[4];
    DTT_UNROLLED for (int i = 0; i < 8; i++) rows[i] =
        load_halves(dtt_line(from, y + i) + x, dtt_line(from, y + i + 8) + x);
    transpose_quads(rows, upper);
    transpose_quads(rows + 4, lower);
    DTT_UNROLLED for (int i = 0; i < 4; i++) {
        store_line(dtt_line(to, x + 2 * i) + y, 16, _mm256_unpacklo_epi64(upper[i], lower[i]));
        store_line(dtt_line(to, x + 2 * i + 1) + y, 16, _mm256_unpackhi_epi64(upper[i], lower[i]));
    }
}

// `from` is width x height.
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
