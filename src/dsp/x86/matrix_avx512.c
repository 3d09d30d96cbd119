// Transforms by full matrices, in AVX-512.
#include "dsp/versions.h"

#if defined(__x86_64__)
#include "dsp/x86/transforms_avx2.h"
#include "dsp/x86/words_avx512.h"

typedef __m512i vector;
// Sums keep their own type throughout, or GCC copies registers at every step of a loop.
typedef int32_t vector32 __attribute__((vector_size(64)));
enum { LANES = 16, TILE_ROWS = 8 };

#define load _mm512_loadu_si512
#define store _mm512_storeu_si512
#define splat _mm512_set1_epi32
#define splat64 _mm512_set1_epi64
#define add16 _mm512_add_epi16
#define subtract16 _mm512_sub_epi16

DTT_INLINE vector32 multiply_add(vector32 sum, vector a, vector b) {
    return (vector32)_mm512_dpwssd_epi32((vector)sum, a, b);
}

// Each line has a half of the vector. No narrower line comes here.
DTT_INLINE vector load_two_lines(const int16_t *first, ptrdiff_t gap, int width) {
    (void)width;
    if (gap == LANES)
        return load(first);
    return _mm512_inserti64x4(_mm512_castsi256_si512(_mm256_loadu_epi16(first)),
                              _mm256_loadu_epi16(first + gap), 1);
}

DTT_INLINE void store_two_lines(int16_t *first, ptrdiff_t gap, int width, vector lines) {
    (void)width;
    if (gap == LANES) {
        store(first, lines);
        return;
    }
    _mm256_storeu_epi16(first, _mm512_castsi512_si256(lines));
    _mm256_storeu_epi16(first + gap, _mm512_extracti64x4_epi64(lines, 1));
}

DTT_INLINE void store_interleaved(int16_t *to, vector first, vector second) {
    store_twin(to,
               (twin){_mm512_unpacklo_epi16(first, second), _mm512_unpackhi_epi16(first, second)});
}

DTT_INLINE vector shift_and_pack(vector32 first, vector32 second, int shift) {
    return _mm512_packs_epi32(_mm512_srav_epi32((vector)first, splat(shift)),
                              _mm512_srav_epi32((vector)second, splat(shift)));
}

// Where packing two vectors leaves each of their values.
DTT_INLINE words packed_place(words place) {
    return (place & 3) | (place & 12) << 1 | (place & 16) >> 2;
}

DTT_INLINE vector order_packed(vector packed) {
    return _mm512_permutexvar_epi64(_mm512_setr_epi64(0, 2, 4, 6, 1, 3, 5, 7), packed);
}

DTT_INLINE vector order_mirrored(vector packed) {
    return permute(packed_place(places() ^ (places() >> 4) * 15), packed);
}

DTT_INLINE words by_parity(words place) {
    return (place & ~3) | (place & 1) << 1 | (place & 2) >> 1;
}

DTT_INLINE vector order_by_parity(vector values) {
    return _mm512_shuffle_epi8(values, (vector)(by_parity(places() & 7) * 0x202 + 0x100));
}

DTT_INLINE vector interleave_halves(vector lines) {
    return permute((places() & 1) << 4 | places() >> 1, lines);
}

// The folded block from `start` on: by turns, a pair of sums and a pair of differences.
DTT_INLINE vector fold_rows(const int16_t *block, int start, int width) {
    const words last = (words){0} + (int16_t)(width - 1), x = places() & last;
    const words source = (places() - x) | (x >> 2 << 1) | (x & 1);
    const vector rows = load(block + start);
    const vector near = permute(source, rows), far = permute(source ^ last, rows);
    return _mm512_mask_sub_epi16(add16(near, far), 0xccccccccU, near, far);
}

// Sets the sign bit of each place where a value does not fit 15 bits.
DTT_INLINE vector note_excess(vector excess, vector a, vector b) {
    const vector bias = _mm512_set1_epi16(1 << 14);
    return excess | add16(a, bias) | add16(b, bias);
}

DTT_INLINE bool has_excess(vector excess) {
    return _mm512_movepi16_mask(excess) != 0;
}

#include "dsp/x86/matrix_passes.h"

// An 8x8 block is two vectors, and stays in them. A pass gathers its operands from wherever they
// lie, so transposes cost nothing. A layout gives the place of each value of each line.
typedef words (*layout)(words line, words index);

static inline words in_rows(words line, words index) {
    return line << 3 | index;
}

static inline words in_columns(words line, words index) {
    return in_rows(index, line);
}

// As a pass leaves its lines.
static inline words as_made(words line, words index) {
    return (index & 4) << 3 | (line & 6) << 2 | (index & 2) << 1 | (line & 1) << 1 | (index & 1);
}

static inline words across_made(words line, words index) {
    return as_made(index, line);
}

static inline words from_made_rows(words place) {
    return as_made(place >> 3, place & 7);
}

static inline words from_made_columns(words place) {
    return across_made(place >> 3, place & 7);
}

// Each sum makes two outputs of all eight lines.
DTT_INLINE twin pass_8x8(const dtt_matrix *matrix, bool inverse, int shift, layout place_of,
                         twin block) {
    const dtt_pair(*table)[DTT_MAX_SIDE] = inverse ? matrix->inverse : matrix->forward;
    const vector32 half = (vector32)splat(1 << shift >> 1);
    vector32 sums[4] = {half, half, half, half};
    DTT_UNROLLED_FOR (int p = 0; p < 4; p++) {
        const words index = (places() & 1) + (int16_t)(2 * p);
        const words sources = place_of(places() >> 2, inverse ? by_parity(index) : index);
        const vector pairs = _mm512_permutex2var_epi16(block.low, (vector)sources, block.high);
        DTT_UNROLLED_FOR (int i = 0; i < 4; i++)
            sums[i] =
                multiply_add(sums[i], pairs, broadcast_two_pairs(values_of(table + p) + 4 * i));
    }
    return (twin){shift_and_pack(sums[0], sums[1], shift), shift_and_pack(sums[2], sums[3], shift)};
}

DTT_INLINE twin forward_rows_8x8(const dtt_matrix *row, int depth, const int16_t *residual) {
    return pass_8x8(row, false, depth - 6, in_rows, load_twin(residual));
}

DTT_INLINE twin forward_columns_8x8(const dtt_matrix *column, layout place_of, twin block) {
    return rearrange(from_made_columns, pass_8x8(column, false, 9, place_of, block));
}

DTT_INLINE twin inverse_8x8(const dtt_matrix *row, const dtt_matrix *column, int depth,
                            twin block) {
    block = pass_8x8(column, true, 7, in_columns, block);
    return rearrange(from_made_rows, pass_8x8(row, true, 20 - depth, across_made, block));
}

static bool is_wide(int width, int height) {
    return width >= LANES && height >= TILE_ROWS;
}

static void forward_rows(const dtt_matrix *row, int kept_width, int height, int depth,
                         const int16_t *residual, int16_t *out) {
    if (kept_width == 8 && height == 8)
        store_twin(out, rearrange(from_made_rows, forward_rows_8x8(row, depth, residual)));
    else if (is_wide(kept_width, height))
        tiled_forward_rows(row, kept_width, height, depth, residual, out);
    else
        dtt_forward_rows_avx2(row, kept_width, height, depth, residual, out);
}

static void forward_columns(const dtt_matrix *column, int width, int kept_height, const int16_t *in,
                            int16_t *out) {
    if (width == 8 && kept_height == 8)
        store_twin(out, forward_columns_8x8(column, in_columns, load_twin(in)));
    else if (is_wide(width, kept_height))
        tiled_forward_columns(column, width, kept_height, in, out);
    else
        dtt_forward_columns_avx2(column, width, kept_height, in, out);
}

static void forward(const dtt_matrix *row, const dtt_matrix *column, int kept_width,
                    int kept_height, int depth, const int16_t *residual, int16_t *out) {
    if (kept_width == 8 && kept_height == 8)
        store_twin(
            out, forward_columns_8x8(column, across_made, forward_rows_8x8(row, depth, residual)));
    else if (is_wide(kept_width, kept_height))
        tiled_forward(row, column, kept_width, kept_height, depth, residual, out);
    else
        dtt_forward_avx2(row, column, kept_width, kept_height, depth, residual, out);
}

static void inverse(const dtt_matrix *row, const dtt_matrix *column, int kept_width,
                    int kept_height, int depth, const int16_t *in, int16_t *residual) {
    if (kept_width == 8 && kept_height == 8)
        store_twin(residual, inverse_8x8(row, column, depth, load_twin(in)));
    else if (is_wide(kept_width, kept_height))
        tiled_inverse(row, column, kept_width, kept_height, depth, in, residual);
    else
        dtt_inverse_avx2(row, column, kept_width, kept_height, depth, in, residual);
}

void dtt_matrix_avx512(dtt_dsp *dsp) {
    dsp->forward = forward;
    dsp->forward_rows = forward_rows;
    dsp->forward_columns = forward_columns;
    dsp->inverse = inverse;
}
#endif
