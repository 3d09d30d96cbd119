// intra.c and the costs of its modes, for AVX-512.
#include "dsp/versions.h"

#ifdef __x86_64__
#define LANES 32
#include "dsp/x86/intra_versions.h"
#include "dsp/x86/strips.h"

// Short of this, 32 samples of the edge hold a pair for each of 16 neighbouring positions.
DTT_INLINE bool is_steep(int angle, int width) {
    return angle * dtt_min(width, HALF_LANES) > 1024;
}

typedef struct strip {
    const int16_t *near;
    lanes indices, first_taps, last_taps;
} strip;

DTT_INLINE strip strip_at(const dtt_oriented *direction, int x, int span, bool steep) {
    (void)steep;
    const int angle = direction->mode.angle, position = (x + 1 + direction->ref_line) * angle;
    const int start = (position + (angle < 0 ? (span - 1) * angle : 0)) >> 5;
    const lanes positions =
        _mm512_add_epi16(_mm512_mullo_epi16(rows_of(2) & splat(span - 1), splat(angle)),
                         splat(position - 32 * start));
    const lanes within = _mm512_add_epi16(rows_of(2 * span), columns_of(2));
    return (strip){direction->edge + direction->ref_line + start,
                   _mm512_add_epi16(_mm512_srli_epi16(positions, 5), within),
                   by_column(dtt_taps_from(direction, 0, x), 2 * span),
                   by_column(dtt_taps_from(direction, 1, x), 2 * span)};
}

// The samples under the first two taps, from row y on. The last two taps lie two rows on.
DTT_INLINE lanes pairs_at(const strip *columns, int y) {
    return _mm512_permutexvar_epi16(columns->indices, load(columns->near + y));
}

// 16 predicted samples, each in the middle two bytes of 32 bits.
DTT_INLINE lanes filter_half(const strip *columns, int y) {
    const lanes sums =
        add_products(_mm512_set1_epi32(128), pairs_at(columns, y), columns->first_taps);
    return add_products(sums, pairs_at(columns, y + 2), columns->last_taps);
}

DTT_INLINE void filter_rows(const strip *columns, int y, int span, int rows, lanes highest,
                            lanes *vectors) {
    const lanes middles =
        _mm512_add_epi16(_mm512_mullo_epi16(lane_numbers(), splat(0x0404)), splat(0x0201));
    DTT_UNROLLED_FOR (int i = 0; i < dtt_max(span * rows / LANES, 1); i++) {
        const int row = y + i * LANES / span;
        const lanes first = filter_half(columns, row);
        const lanes values =
            span * rows < LANES
                ? _mm512_permutexvar_epi8(middles, first)
                : _mm512_permutex2var_epi8(first, middles,
                                           filter_half(columns, row + HALF_LANES / span));
        vectors[i] = clamp_samples(values, highest);
    }
}

DTT_INLINE lanes look_up(const int16_t *samples, int count, lanes indices) {
    if (count <= HALF_LANES)
        return pick(samples, indices);
    return _mm512_permutex2var_epi16(load(samples), indices, load(samples + LANES));
}

// A block of up to two vectors takes one permutation for each.
static void transpose(const int16_t *in, int width, int height, int16_t *out) {
    const int area = width * height;
    if (area > 2 * LANES) {
        dtt_transpose_avx2(in, width, height, out);
        return;
    }
    const lanes indices =
        _mm512_add_epi16(_mm512_mullo_epi16(lane_numbers() & splat(height - 1), splat(width)),
                         _mm512_srl_epi16(lane_numbers(), _mm_cvtsi32_si128(dtt_log2(height))));
    if (area <= LANES) {
        store_start(out, area, _mm512_permutexvar_epi16(indices, load_start(in, area)));
        return;
    }
    const lanes low = load(in), high = load(in + LANES);
    store(out, _mm512_permutex2var_epi16(low, indices, high));
    store(out + LANES,
          _mm512_permutex2var_epi16(low, _mm512_add_epi16(indices, splat(width / 2)), high));
}

#include "dsp/x86/intra_costs_lanes.h"

void dtt_intra_avx512(dtt_dsp *dsp) {
    fill_intra(&dsp->intra);
    dsp->intra.transpose = transpose;
}
#endif
