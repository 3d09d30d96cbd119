// Transforms by full matrices, in AVX-512.
#include "dsp/versions.h"

#if defined(__x86_64__)
#include "dsp/x86/words_avx512.h"

typedef __m512i vector;
// Sums keep their own type throughout, or GCC copies registers at every step of a loop.
typedef int32_t vector32 __attribute__((vector_size(64)));
enum { LANES = 16, TILE_ROWS = 8 };

#define load _mm512_loadu_si512
#define store _mm512_storeu_si512
#define splat _mm512_set1_epi32
#define shuffle_pairs _mm512_shuffle_epi32
#define add16 _mm512_add_epi16
#define subtract16 _mm512_sub_epi16

DTT_INLINE vector32 multiply_add(vector32 sum, vector a, vector b) {
    return (vector32)_mm512_dpwssd_epi32((vector)sum, a, b);
}

// Repeats 2, 4, 8 or 16 values throughout the vector.
DTT_INLINE vector load_repeated(const int16_t *from, int count) {
    if (count == 2)
        return _mm512_broadcastd_epi32(_mm_loadu_si32(from));
    if (count == 4)
        return _mm512_broadcastq_epi64(_mm_loadu_si64(from));
    if (count == 8)
        return _mm512_broadcast_i32x4(_mm_loadu_epi16(from));
    return _mm512_broadcast_i64x4(_mm256_loadu_epi16(from));
}

// These two take the first 4, 8 or 16 values, or the whole vector for any greater count.
DTT_INLINE vector load_some(const int16_t *from, int count) {
    if (count > 16)
        return load(from);
    if (count == 16)
        return _mm512_castsi256_si512(_mm256_loadu_epi16(from));
    return _mm512_castsi128_si512(count == 8 ? _mm_loadu_epi16(from) : _mm_loadu_si64(from));
}

DTT_INLINE void store_some(int16_t *to, int count, vector values) {
    if (count > 16)
        store(to, values);
    else if (count == 16)
        _mm256_storeu_epi16(to, _mm512_castsi512_si256(values));
    else if (count == 8)
        _mm_storeu_epi16(to, _mm512_castsi512_si128(values));
    else
        _mm_storeu_si64(to, _mm512_castsi512_si128(values));
}

// Each line has a half of the vector.
DTT_INLINE vector load_two_lines(const int16_t *first, ptrdiff_t gap) {
    if (gap == LANES)
        return load(first);
    return _mm512_inserti64x4(_mm512_castsi256_si512(_mm256_loadu_epi16(first)),
                              _mm256_loadu_epi16(first + gap), 1);
}

DTT_INLINE void store_two_lines(int16_t *first, ptrdiff_t gap, int width, vector lines) {
    if (gap == LANES && width == LANES) {
        store(first, lines);
        return;
    }
    store_some(first, width, lines);
    store_some(first + gap, width, _mm512_castsi256_si512(_mm512_extracti64x4_epi64(lines, 1)));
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

DTT_INLINE vector interleave_quarters(vector values) {
    const words sources = (places() & 1) << 2 | (places() & 7) >> 1;
    return _mm512_shuffle_epi8(values, (vector)(sources * 0x202 + 0x100));
}

// Gives each 128 bits one of the first groups of four values.
DTT_INLINE vector double_fours(vector values) {
    return _mm512_permutexvar_epi64(_mm512_setr_epi64(0, 0, 1, 1, 2, 2, 3, 3), values);
}

// Pairs up two lines, and repeats each column's pair to fill the vector. The lines are 0 and 1 in
// either order, or two apart among four.
DTT_INLINE vector spread_lines(const int16_t *from, int width, int first, int second,
                               bool reordered) {
    const words x = places() * (int16_t)width >> 5;
    const words line = (int16_t)first + (places() & 1) * (int16_t)(second - first);
    return permute(line * (int16_t)width + (reordered && width > 2 ? by_parity(x) : x),
                   load_some(from, (second - first == 2 ? 4 : 2) * width));
}

// Makes lines of two packed sums whose lanes are in the order of `spread_lines`.
DTT_INLINE vector order_spread(vector packed, int width, bool reversed) {
    const int16_t lines = (int16_t)(LANES / width);
    const words x = places() & (int16_t)(width - 1);
    const words y = (reversed ? 31 - places() : places()) / (int16_t)width;
    return permute(packed_place(y / lines * LANES + x * lines + y % lines), packed);
}

// By turns, a pair of sums and a pair of differences.
DTT_INLINE vector add_and_subtract(vector a, vector b) {
    return _mm512_mask_sub_epi16(add16(a, b), 0xccccccccU, a, b);
}

// The rows from `x` on, once each pair has been added to its mirror image and subtracted from it.
DTT_INLINE vector fold_rows(const int16_t *rows, int x, int width) {
    const int16_t last = (int16_t)(dtt_min(width, 2 * LANES) - 1);
    const words at = (places() & last) + (int16_t)x;
    const words source = (places() & (int16_t)~last) | (at >> 2 << 1) | (at & 1);
    return add_and_subtract(permute(source, load(rows)),
                            permute(source ^ last, load(rows + width - 1 - last)));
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

void dtt_matrix_avx512(dtt_dsp *dsp) {
    fill_matrix_passes(dsp);
}
#endif
