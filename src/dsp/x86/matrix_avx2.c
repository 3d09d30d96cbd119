// Transforms by full matrices, in AVX2.
#include "dsp/versions.h"

#if defined(__x86_64__)
#include <immintrin.h>

#include "dsp/x86/transforms_avx2.h"

typedef __m256i vector;
// Sums keep their own type throughout, or GCC copies registers at every step of a loop.
typedef int32_t vector32 __attribute__((vector_size(32)));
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

DTT_INLINE vector load_twice(const void *from) {
    return _mm256_broadcastsi128_si256(_mm_loadu_si128(from));
}

DTT_INLINE void store(int16_t *to, vector values) {
    _mm256_storeu_si256((vector *)to, values);
}

// Each line has a half of the vector.
DTT_INLINE vector load_two_lines(const int16_t *first, ptrdiff_t gap, int width) {
    if (width == 4)
        return _mm256_setr_m128i(_mm_loadu_si64(first), _mm_loadu_si64(first + gap));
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
#define splat64 _mm256_set1_epi64x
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

// The folded block from `start` on: by turns, a pair of sums and a pair of differences.
DTT_INLINE vector fold_rows(const int16_t *block, int start, int width) {
    const int x = start & (width - 1);
    const int16_t *row = block + start - x;
    const vector near = _mm256_shuffle_epi8(
        load_twice(row + x / 2), IN_HALVES(0, 1, 0, 1, 2, 3, 2, 3, 4, 5, 4, 5, 6, 7, 6, 7));
    const vector far =
        _mm256_shuffle_epi8(load_twice(row + width - 8 - x / 2),
                            IN_HALVES(7, 6, 7, 6, 5, 4, 5, 4, 3, 2, 3, 2, 1, 0, 1, 0));
    const vector signs = _mm256_setr_epi16(1, 1, -1, -1, 1, 1, -1, -1, 1, 1, -1, -1, 1, 1, -1, -1);
    return add16(near, _mm256_sign_epi16(far, signs));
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

// A 4x4 block is one vector, and stays in it. The sums are for rows 0 and 2, and for 1 and 3.
DTT_INLINE vector32 two_terms(vector a, vector b, vector c, vector d, int shift) {
    return multiply_add(multiply_add((vector32)splat(1 << shift >> 1), a, b), c, d);
}

DTT_INLINE vector rows_4x4(const dtt_pair (*table)[DTT_MAX_SIDE], int shift, vector block) {
    const vector first = load_twice(table[0]), second = load_twice(table[1]);
    return shift_and_pack(two_terms(_mm256_shuffle_epi32(block, 0x00), first,
                                    _mm256_shuffle_epi32(block, 0x55), second, shift),
                          two_terms(_mm256_shuffle_epi32(block, 0xaa), first,
                                    _mm256_shuffle_epi32(block, 0xff), second, shift),
                          shift);
}

// Each half of `upper` and of `lower` holds two rows as pairs.
DTT_INLINE vector columns_4x4(const dtt_pair (*table)[DTT_MAX_SIDE], int shift, vector upper,
                              vector lower) {
    const vector even = IN_HALVES(0, 1, 0, 1, 0, 1, 0, 1, 4, 5, 4, 5, 4, 5, 4, 5);
    const vector odd = IN_HALVES(2, 3, 2, 3, 2, 3, 2, 3, 6, 7, 6, 7, 6, 7, 6, 7);
    const vector first = load_twice(table[0]), second = load_twice(table[1]);
    return shift_and_pack(two_terms(upper, _mm256_shuffle_epi8(first, even), lower,
                                    _mm256_shuffle_epi8(second, even), shift),
                          two_terms(upper, _mm256_shuffle_epi8(first, odd), lower,
                                    _mm256_shuffle_epi8(second, odd), shift),
                          shift);
}

DTT_INLINE vector forward_columns_4x4(const dtt_matrix *column, vector block) {
    const vector pairs = interleave_quarters(block);
    return columns_4x4(column->forward, 8, _mm256_permute4x64_epi64(pairs, 0x44),
                       _mm256_permute4x64_epi64(pairs, 0xee));
}

DTT_INLINE vector inverse_columns_4x4(const dtt_matrix *column, const int16_t *in) {
    const vector top = load_twice(in), bottom = load_twice(in + 8);
    return order_by_parity(columns_4x4(column->inverse, 7, _mm256_unpacklo_epi16(top, bottom),
                                       _mm256_unpackhi_epi16(top, bottom)));
}

// Where the four pairs of a line lie, and how much further those of the next line do.
typedef struct spacing {
    int pairs[4], line;
} spacing;

DTT_INLINE vector two_lines_8x8(const int16_t *left, spacing at, const vector *right, int shift) {
    vector32 first = (vector32)splat(1 << shift >> 1), second = first;
    DTT_UNROLLED_FOR (int p = 0; p < 4; p++) {
        first = multiply_add(first, broadcast_pair(left + at.pairs[p]), right[p]);
        second = multiply_add(second, broadcast_pair(left + at.line + at.pairs[p]), right[p]);
    }
    return shift_and_pack(first, second, shift);
}

static const spacing in_block = {{0, 2, 4, 6}, 8}, as_packed = {{0, 2, 8, 10}, 4};
static const spacing in_table = {{0, TABLE_STRIDE, 2 * TABLE_STRIDE, 3 * TABLE_STRIDE}, 2};

// At 8x8, what the rows' pass makes fits in registers, as the pairs that the columns' pass needs.
DTT_APART void forward_8x8(const dtt_matrix *row, const dtt_matrix *column, int depth,
                           const int16_t *residual, int16_t *out) {
    vector table[4], pairs[4];
    DTT_UNROLLED_FOR (int p = 0; p < 4; p++)
        table[p] = load(values_of(row->forward + p));
    DTT_UNROLLED_FOR (int p = 0; p < 4; p++)
        pairs[p] =
            interleave_quarters(two_lines_8x8(residual + 16 * p, in_block, table, depth - 6));
    DTT_UNROLLED_FOR (int k = 0; k < 8; k += 2)
        store(out + 8 * k,
              order_packed(two_lines_8x8(values_of(column->forward) + 2 * k, in_table, pairs, 9)));
}

// The columns are put in order of parity first, so that the first pass leaves what the second
// reads.
DTT_APART void inverse_8x8(const dtt_matrix *row, const dtt_matrix *column, int depth,
                           const int16_t *in, int16_t *residual) {
    vector right[4];
    alignas(32) int16_t half_done[8 * 8];
    DTT_UNROLLED_FOR (int p = 0; p < 4; p++)
        right[p] =
            _mm256_shuffle_epi8(order_packed(load_two_lines(in + 8 * dtt_inverse_pair(p), 16, 8)),
                                IN_EACH_HALF(0, 4, 2, 6, 1, 5, 3, 7));
    DTT_UNROLLED_FOR (int y = 0; y < 8; y += 2)
        store(half_done + 8 * y,
              two_lines_8x8(values_of(column->inverse) + 2 * y, in_table, right, 7));
    dtt_keep_in_memory(half_done);
    DTT_UNROLLED_FOR (int p = 0; p < 4; p++)
        right[p] = load(values_of(row->inverse + p));
    DTT_UNROLLED_FOR (int y = 0; y < 8; y += 2)
        store(residual + 8 * y,
              order_packed(two_lines_8x8(half_done + 8 * y, as_packed, right, 20 - depth)));
}

void dtt_forward_rows_avx2(const dtt_matrix *row, int kept_width, int height, int depth,
                           const int16_t *residual, int16_t *out) {
    if (kept_width == 4 && height == 4)
        store(out, rows_4x4(row->forward, depth - 7, load(residual)));
    else
        tiled_forward_rows(row, kept_width, height, depth, residual, out);
}

void dtt_forward_columns_avx2(const dtt_matrix *column, int width, int kept_height,
                              const int16_t *in, int16_t *out) {
    if (width == 4 && kept_height == 4)
        store(out, forward_columns_4x4(column, load(in)));
    else
        tiled_forward_columns(column, width, kept_height, in, out);
}

void dtt_forward_avx2(const dtt_matrix *row, const dtt_matrix *column, int kept_width,
                      int kept_height, int depth, const int16_t *residual, int16_t *out) {
    if (kept_width == 4 && kept_height == 4)
        store(out, forward_columns_4x4(column, rows_4x4(row->forward, depth - 7, load(residual))));
    else if (kept_width == 8 && kept_height == 8)
        forward_8x8(row, column, depth, residual, out);
    else
        tiled_forward(row, column, kept_width, kept_height, depth, residual, out);
}

void dtt_inverse_avx2(const dtt_matrix *row, const dtt_matrix *column, int kept_width,
                      int kept_height, int depth, const int16_t *in, int16_t *residual) {
    if (kept_width == 4 && kept_height == 4)
        store(residual, rows_4x4(row->inverse, 20 - depth, inverse_columns_4x4(column, in)));
    else if (kept_width == 8 && kept_height == 8)
        inverse_8x8(row, column, depth, in, residual);
    else
        tiled_inverse(row, column, kept_width, kept_height, depth, in, residual);
}

void dtt_matrix_avx2(dtt_dsp *dsp) {
    dsp->forward = dtt_forward_avx2;
    dsp->forward_rows = dtt_forward_rows_avx2;
    dsp->forward_columns = dtt_forward_columns_avx2;
    dsp->inverse = dtt_inverse_avx2;
}
#endif
