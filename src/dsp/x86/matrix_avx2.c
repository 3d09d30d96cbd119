// Transforms by full matrices, in AVX2.
#include "dsp/versions.h"

#if defined(__x86_64__)
#include <immintrin.h>

typedef __m256i vector;
// Sums keep their own type throughout, or GCC copies registers at every step of a loop.
typedef int32_t vector32 __attribute__((vector_size(32)));
typedef int16_t words __attribute__((vector_size(32)));
enum { LANES = 8, TILE_ROWS = 4 };

#define WORD(i) (2 * (i)), (2 * (i) + 1)
#define IN_HALVES(a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p)                                  \
    _mm256_setr_epi8(WORD(a), WORD(b), WORD(c), WORD(d), WORD(e), WORD(f), WORD(g), WORD(h),       \
                     WORD(i), WORD(j), WORD(k), WORD(l), WORD(m), WORD(n), WORD(o), WORD(p))
#define IN_EACH_HALF(...) IN_BOTH(__VA_ARGS__, __VA_ARGS__)
#define IN_BOTH(...) IN_HALVES(__VA_ARGS__)

DTT_INLINE vector load(const int16_t *from) {
    return _mm256_loadu_si256((const vector *)from);
}

// Repeats 2, 4 or 8 values throughout the vector.
DTT_INLINE vector load_repeated(const int16_t *from, int count) {
    if (count == 2)
        return _mm256_broadcastd_epi32(_mm_loadu_si32(from));
    if (count == 4)
        return _mm256_broadcastq_epi64(_mm_loadu_si64(from));
    return _mm256_broadcastsi128_si256(_mm_loadu_si128((const __m128i *)from));
}

// These two take the first 4 or 8 values, or the whole vector for any greater count.
DTT_INLINE vector load_some(const int16_t *from, int count) {
    if (count > 8)
        return load(from);
    return _mm256_castsi128_si256(count == 8 ? _mm_loadu_si128((const __m128i *)from)
                                             : _mm_loadu_si64(from));
}

DTT_INLINE void store_some(int16_t *to, int count, vector values) {
    if (count > 8)
        _mm256_storeu_si256((vector *)to, values);
    else if (count == 8)
        _mm_storeu_si128((__m128i *)to, _mm256_castsi256_si128(values));
    else
        _mm_storeu_si64(to, _mm256_castsi256_si128(values));
}

DTT_INLINE void store(int16_t *to, vector values) {
    _mm256_storeu_si256((vector *)to, values);
}

// Each line has a half of the vector.
DTT_INLINE vector load_two_lines(const int16_t *first, ptrdiff_t gap) {
    if (gap == LANES)
        return load(first);
    return _mm256_loadu2_m128i((const __m128i *)(first + gap), (const __m128i *)first);
}

DTT_INLINE void store_two_lines(int16_t *first, ptrdiff_t gap, int width, vector lines) {
    if (width == 4) {
        _mm_storeu_si64(first, _mm256_castsi256_si128(lines));
        _mm_storeu_si64(first + gap, _mm256_extracti128_si256(lines, 1));
    } else if (gap == LANES) {
        store(first, lines);
    } else {
        _mm256_storeu2_m128i((__m128i *)(first + gap), (__m128i *)first, lines);
    }
}

DTT_INLINE void store_interleaved(int16_t *to, vector first, vector second) {
    store(to, _mm256_unpacklo_epi16(first, second));
    store(to + 16, _mm256_unpackhi_epi16(first, second));
}

#define splat _mm256_set1_epi32
#define shuffle_pairs _mm256_shuffle_epi32
#define add16 _mm256_add_epi16
#define subtract16 _mm256_sub_epi16

// The empty statement pins the order of the additions, which GCC would defer until it spills.
DTT_INLINE vector32 multiply_add(vector32 sum, vector a, vector b) {
    sum += (vector32)_mm256_madd_epi16(a, b);
    __asm__("" : "+x"(sum));
    return sum;
}

DTT_INLINE vector shift_and_pack(vector32 first, vector32 second, int shift) {
    return _mm256_packs_epi32(_mm256_srav_epi32((vector)first, splat(shift)),
                              _mm256_srav_epi32((vector)second, splat(shift)));
}

DTT_INLINE vector order_packed(vector packed) {
    return _mm256_permute4x64_epi64(packed, _MM_SHUFFLE(3, 1, 2, 0));
}

DTT_INLINE vector order_mirrored(vector packed) {
    return _mm256_shuffle_epi8(order_packed(packed),
                               IN_HALVES(0, 1, 2, 3, 4, 5, 6, 7, 7, 6, 5, 4, 3, 2, 1, 0));
}

DTT_INLINE vector order_by_parity(vector values) {
    return _mm256_shuffle_epi8(values, IN_EACH_HALF(0, 2, 1, 3, 4, 6, 5, 7));
}

DTT_INLINE vector interleave_quarters(vector values) {
    return _mm256_shuffle_epi8(values, IN_EACH_HALF(0, 4, 1, 5, 2, 6, 3, 7));
}

DTT_INLINE vector interleave_halves(vector lines) {
    return interleave_quarters(order_packed(lines));
}

// Gives each 128 bits one of the first groups of four values.
DTT_INLINE vector double_fours(vector values) {
    return _mm256_permute4x64_epi64(values, _MM_SHUFFLE(1, 1, 0, 0));
}

// Pairs up two lines, and repeats each column's pair to fill the vector. The lines are 0 and 1 in
// either order, or two apart among four.
DTT_INLINE vector spread_lines(const int16_t *from, int width, int first, int second,
                               bool by_parity) {
    const bool apart = second - first == 2;
    vector lines = load_repeated(from, apart ? 8 : 2 * width);
    if (apart && width == 4) {
        const vector lower = load_repeated(from + 8, 8);
        lines = first ? _mm256_unpackhi_epi64(lines, lower) : _mm256_unpacklo_epi64(lines, lower);
        first = 0;
        second = 1;
    }
    const words is_second = {0, 1, 0, 1, 0, 1, 0, 1, 0, 1, 0, 1, 0, 1, 0, 1};
    const words of_two = {0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 1, 1, 1};
    const words in_half = {0, 0, 0, 0, 1, 1, 1, 1, 0, 0, 0, 0, 1, 1, 1, 1};
    const words of_four = by_parity ? of_two + 2 * in_half : 2 * of_two + in_half;
    const words line = (int16_t)first + is_second * (int16_t)(second - first);
    const words sources = line * (int16_t)width + (width == 2 ? of_two : of_four);
    return _mm256_shuffle_epi8(lines, (vector)(sources * 0x202 + 0x100));
}

// Makes lines of two packed sums whose lanes are in the order of `spread_lines`.
DTT_INLINE vector order_spread(vector packed, int width, bool reversed) {
    if (width == 4)
        return _mm256_permutevar8x32_epi32(order_by_parity(packed),
                                           reversed ? _mm256_setr_epi32(3, 7, 2, 6, 1, 5, 0, 4)
                                                    : _mm256_setr_epi32(0, 4, 1, 5, 2, 6, 3, 7));
    if (!reversed)
        return interleave_halves(packed);
    return _mm256_shuffle_epi8(_mm256_permute4x64_epi64(packed, _MM_SHUFFLE(2, 0, 3, 1)),
                               IN_EACH_HALF(3, 7, 2, 6, 1, 5, 0, 4));
}

// By turns, a pair of sums and a pair of differences.
DTT_INLINE vector add_and_subtract(vector a, vector b) {
    const vector signs = _mm256_setr_epi16(1, 1, -1, -1, 1, 1, -1, -1, 1, 1, -1, -1, 1, 1, -1, -1);
    return add16(a, _mm256_sign_epi16(b, signs));
}

// The row from `x` on, once each pair has been added to its mirror image and subtracted from it.
DTT_INLINE vector fold_rows(const int16_t *row, int x, int width) {
    return add_and_subtract(
        _mm256_shuffle_epi8(load_repeated(row + x / 2, 8),
                            IN_HALVES(0, 1, 0, 1, 2, 3, 2, 3, 4, 5, 4, 5, 6, 7, 6, 7)),
        _mm256_shuffle_epi8(load_repeated(row + width - 8 - x / 2, 8),
                            IN_HALVES(7, 6, 7, 6, 5, 4, 5, 4, 3, 2, 3, 2, 1, 0, 1, 0)));
}

// Sets the sign bit of each place where a value does not fit 15 bits.
DTT_INLINE vector note_excess(vector excess, vector a, vector b) {
    const vector bias = _mm256_set1_epi16(1 << 14);
    return _mm256_or_si256(excess, _mm256_or_si256(add16(a, bias), add16(b, bias)));
}

DTT_INLINE bool has_excess(vector excess) {
    return (unsigned)_mm256_movemask_epi8(excess) & 0xaaaaaaaaU;
}

#include "dsp/x86/matrix_passes.h"

void dtt_matrix_avx2(dtt_dsp *dsp) {
    fill_matrix_passes(dsp);
}
#endif
