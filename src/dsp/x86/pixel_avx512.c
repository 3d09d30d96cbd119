// Costs and differences for AVX-512. Transposing is no faster here than with AVX2.
#include "dsp/versions.h"

#ifdef __x86_64__
#define LANES 32
#include "dsp/x86/pixel_lanes.h"

// Puts the even 128-bit parts of two vectors in the first, and the odd ones in the second.
DTT_INLINE void deal_128(lanes *a, lanes *b) {
    const lanes even = _mm512_shuffle_i64x2(*a, *b, _MM_SHUFFLE(2, 0, 2, 0));
    *b = _mm512_shuffle_i64x2(*a, *b, _MM_SHUFFLE(3, 1, 3, 1));
    *a = even;
}

DTT_INLINE uint32_t satd_8(const int16_t *a, const int16_t *b) {
    lanes rows[2] = {difference(a, b), difference(a + LANES, b + LANES)};
    butterflies(rows, 2, 1);
    row_stages(rows, 2);
    deal_128(&rows[0], &rows[1]);
    butterflies(rows, 2, 1);
    deal_128(&rows[0], &rows[1]);
    return (total_32(_mm512_madd_epi16(last_stage(rows[0], rows[1]), splat(1))) + 1) >> 1;
}

// Each vector holds a row of the upper two tiles, and the same row of the lower two.
DTT_INLINE uint32_t satd_16(const int16_t *a, const int16_t *b) {
    lanes rows[8];
#pragma GCC unroll 32
    for (int y = 0; y < 8; y += 2) {
        const lanes upper = difference(a + 16 * y, b + 16 * y);
        const lanes lower = difference(a + 16 * (y + 8), b + 16 * (y + 8));
        rows[y] = _mm512_shuffle_i64x2(upper, lower, _MM_SHUFFLE(1, 0, 1, 0));
        rows[y + 1] = _mm512_shuffle_i64x2(upper, lower, _MM_SHUFFLE(3, 2, 3, 2));
    }
    return total_of_costs(costs_of_rows(rows));
}

static uint32_t satd(const int16_t *a, const int16_t *b, int size) {
    if (size == 4)
        return satd_4(a, b);
    if (size == 8)
        return satd_8(a, b);
    return size == 16 ? satd_16(a, b) : satd_by_tiles(a, b, 32);
}

static uint64_t squared_error(const int16_t *a, const int16_t *b, int count) {
    return count < LANES ? dtt_squared_error_avx2(a, b, count) : squared_error_of(a, b, count);
}

static uint32_t absolute_sum(const int16_t *values, int count) {
    return count < LANES ? dtt_absolute_sum_avx2(values, count) : absolute_sum_of(values, count);
}

static void subtract(const int16_t *a, const int16_t *b, int count, int16_t *out) {
    if (count < LANES)
        dtt_subtract_avx2(a, b, count, out);
    else
        subtract_all(a, b, count, out);
}

static void reconstruct(const int16_t *prediction, const int16_t *residual, int count, int depth,
                        int16_t *out) {
    if (count < LANES)
        dtt_reconstruct_avx2(prediction, residual, count, depth, out);
    else
        reconstruct_all(prediction, residual, count, depth, out);
}

void dtt_pixel_avx512(dtt_dsp *dsp) {
    dsp->satd = satd;
    dsp->squared_error = squared_error;
    dsp->absolute_sum = absolute_sum;
    dsp->subtract = subtract;
    dsp->reconstruct = reconstruct;
}
#endif
