// Transposing a block, for AVX2.
#include "dsp/versions.h"

#ifdef __x86_64__
#define LANES 16
#include "dsp/x86/intra_versions.h"
#include "dsp/x86/strips.h"

// Zips each vector with every other, which transposes `count` rows within each 128 bits.
DTT_INLINE void zip_rounds(lanes *rows, int count) {
    DTT_UNROLLED_FOR (int round = dtt_log2(count) - 1; round >= 0; round--)
        DTT_UNROLLED_FOR (int i = 0; i < count; i++)
            if (!(i >> round & 1))
                zip(&rows[i], &rows[i + (1 << round)]);
}

// The columns of four rows of 4. `order` lists their upper and lower halves, numbered 0 to 3 and 4
// to 7.
DTT_INLINE lanes columns_of_square(const int16_t *in, lanes order) {
    const lanes pairs =
        repeat_128(_mm_setr_epi8(0, 1, 8, 9, 2, 3, 10, 11, 4, 5, 12, 13, 6, 7, 14, 15));
    return _mm256_permutevar8x32_epi32(_mm256_shuffle_epi8(load(in), pairs), order);
}

DTT_INLINE lanes interleaved_halves(void) {
    return _mm256_setr_epi32(0, 4, 1, 5, 2, 6, 3, 7);
}

DTT_INLINE void transpose_4_wide(const int16_t *in, int height, int16_t *out) {
    const lanes order = _mm256_setr_epi32(0, 4, 2, 6, 1, 5, 3, 7);
    for (int y = 0; y < height; y += 8) {
        const lanes upper = columns_of_square(in + 4 * y, order);
        const lanes lower = columns_of_square(in + 4 * y + LANES, order);
        store_strip(out + y, height, 8, _mm256_unpacklo_epi64(upper, lower));
        store_strip(out + 2 * height + y, height, 8, _mm256_unpackhi_epi64(upper, lower));
    }
}

DTT_INLINE void transpose_4_high(const int16_t *in, int width, int16_t *out) {
    for (int x = 0; x < width; x += 8) {
        lanes even = load_halves(in + x, in + 2 * width + x);
        lanes odd = load_halves(in + width + x, in + 3 * width + x);
        zip(&even, &odd);
        store(out + 4 * x, _mm256_permutevar8x32_epi32(even, interleaved_halves()));
        store(out + 4 * x + LANES, _mm256_permutevar8x32_epi32(odd, interleaved_halves()));
    }
}

DTT_INLINE void transpose_8_high(const int16_t *in, int width, int16_t *out) {
    for (int x = 0; x < width; x += 8) {
        lanes rows[4];
        DTT_UNROLLED_FOR (int y = 0; y < 4; y++)
            rows[y] = load_halves(in + y * width + x, in + (y + 4) * width + x);
        zip_rounds(rows, 4);
        DTT_UNROLLED_FOR (int i = 0; i < 4; i++)
            store(out + 8 * x + i * LANES,
                  _mm256_permute4x64_epi64(rows[i], _MM_SHUFFLE(3, 1, 2, 0)));
    }
}

// Each step turns 16 rows of 8 into 8 rows of 16.
DTT_APART void transpose_large(const int16_t *in, int width, int height, int16_t *out) {
    for (int y = 0; y < height; y += 16)
        for (int x = 0; x < width; x += 8) {
            lanes rows[8];
            DTT_UNROLLED_FOR (int i = 0; i < 8; i++)
                rows[i] = load_halves(in + (y + i) * width + x, in + (y + i + 8) * width + x);
            zip_rounds(rows, 8);
            DTT_UNROLLED_FOR (int i = 0; i < 8; i++)
                store(out + (x + i) * height + y, rows[i]);
        }
}

void dtt_transpose_avx2(const int16_t *in, int width, int height, int16_t *out) {
    if (width == 4 && height == 4)
        store(out, columns_of_square(in, interleaved_halves()));
    else if (width == 4)
        transpose_4_wide(in, height, out);
    else if (height == 4)
        transpose_4_high(in, width, out);
    else if (height == 8)
        transpose_8_high(in, width, out);
    else
        transpose_large(in, width, height, out);
}
#endif
