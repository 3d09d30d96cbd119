// Planar and DC prediction for AVX2.
#include "dsp/versions.h"

#ifdef __x86_64__
#define LANES 16
#include "dsp/x86/predict_avx2.h"

DTT_INLINE lanes by_row(const int16_t *samples, int size) {
    return size < LANES ? pick(samples, picking(lane_rows(size))) : splat(*samples);
}

DTT_INLINE lanes add_product(lanes sums, lanes a, lanes b) {
    return _mm256_add_epi16(sums, _mm256_mullo_epi16(a, b));
}

// Samples at the same places as a vector of the block, and what PDPC pulls them towards.
typedef struct places {
    lanes columns, rows, top, left;
} places;

// Both weighted sums fit 16 unsigned bits, so it does not matter that their terms wrap around.
DTT_INLINE lanes planar(const places *at, int top_right, int bottom_left, int size) {
    const lanes down = _mm256_sub_epi16(splat(bottom_left), at->top);
    const lanes across = _mm256_sub_epi16(splat(top_right), at->left);
    lanes sums = _mm256_add_epi16(_mm256_add_epi16(at->top, at->left), splat(1));
    sums = _mm256_slli_epi16(sums, dtt_log2(size));
    sums = add_product(sums, _mm256_add_epi16(at->rows, splat(1)), down);
    sums = add_product(sums, _mm256_add_epi16(at->columns, splat(1)), across);
    return _mm256_srli_epi16(sums, dtt_log2(size) + 1);
}

DTT_INLINE lanes blend_both_edges(const places *at, lanes values, int size) {
    const int scale = (2 * dtt_log2(size) - 2) >> 2;
    lanes sums = _mm256_slli_epi16(values, 6) | splat(32);
    sums = add_product(sums, edge_weights(at->columns, scale), _mm256_sub_epi16(at->left, values));
    sums = add_product(sums, edge_weights(at->rows, scale), _mm256_sub_epi16(at->top, values));
    return _mm256_srli_epi16(sums, 6);
}

DTT_INLINE int mean_of_edges(const int16_t *top, const int16_t *left, int size) {
    __m128i sums =
        size == 4 ? _mm_unpacklo_epi64(load_64(top + 1), load_64(left + 1)) : _mm_setzero_si128();
    for (int i = 1; i + 7 <= size; i += 8)
        sums = _mm_add_epi16(sums, _mm_add_epi16(load_128(top + i), load_128(left + i)));
    const int total = (int)total_of_four(_mm_madd_epi16(sums, _mm_set1_epi16(1)));
    return dtt_round_shift(total, dtt_log2(size) + 1);
}

DTT_INLINE void predict_undirected_of_size(const int16_t *top, const int16_t *left, bool flat,
                                           int size, int16_t *restrict out) {
    const lanes mean = splat(flat ? mean_of_edges(top, left, size) : 0);
    const int top_right = top[1 + size], bottom_left = left[1 + size];
    for (int x = 0; x < size; x += LANES) {
        places at = {.columns = _mm256_add_epi16(lane_columns(size), splat(x)),
                     .rows = lane_rows(size),
                     .top = by_column(top + 1 + x, size)};
        for (int y = 0; y < size; y += rows_in_vector(size)) {
            at.left = by_row(left + 1 + y, size);
            const lanes values = flat ? mean : planar(&at, top_right, bottom_left, size);
            store(&out[y * size + x], blend_both_edges(&at, values, size));
            at.rows = _mm256_add_epi16(at.rows, splat(rows_in_vector(size)));
        }
    }
}

DTT_INLINE void predict_undirected(const int16_t *top, const int16_t *left, bool flat, int size,
                                   int16_t *out) {
    if (size == 4)
        predict_undirected_of_size(top, left, flat, 4, out);
    else if (size == 8)
        predict_undirected_of_size(top, left, flat, 8, out);
    else if (size == 16)
        predict_undirected_of_size(top, left, flat, 16, out);
    else
        predict_undirected_of_size(top, left, flat, 32, out);
}

static void predict_planar(const int16_t *top, const int16_t *left, int size, int16_t *out) {
    predict_undirected(top, left, false, size, out);
}

static void predict_dc(const int16_t *top, const int16_t *left, int size, int16_t *out) {
    predict_undirected(top, left, true, size, out);
}

void dtt_planar_avx2(dtt_dsp *dsp) {
    dsp->predict_planar = predict_planar;
    dsp->predict_dc = predict_dc;
}
#endif
