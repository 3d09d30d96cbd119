// Planar and DC prediction, and the filter of the references, for AVX2 and AVX-512.
#ifndef DTT_DSP_X86_INTRA_PLANAR_LANES_H
#define DTT_DSP_X86_INTRA_PLANAR_LANES_H

#include "dsp/prediction.h"
#include "dsp/x86/strips.h"

// PDPC's weights out of 64, by nScale plus 1 and by distance. Only the first 12 can be nonzero.
enum { PDPC_DISTANCES = 12 };
static const int16_t pdpc_weights[4][DTT_MAX_PREDICTED_SIDE + BY_ROW_READS] = {
    {0}, {32, 8, 2}, {32, 16, 8, 4, 2, 1}, {32, 32, 16, 16, 8, 8, 4, 4, 2, 2, 1, 1}};

DTT_INLINE void filter_edge(const int16_t *edge, const int16_t *other, int length, int16_t *out) {
    for (int i = 0; i < length; i += LANES) {
        const lanes outer = V(srli_epi16)(V(add_epi16)(load(edge + i), load(edge + i + 2)), 1);
        store(out + i + 1, V(avg_epu16)(outer, load(edge + i + 1)));
    }
    out[0] = (int16_t)dtt_round_shift(other[1] + 2 * edge[0] + edge[1], 2);
    store_128(out + length, _mm_set1_epi16(edge[length]));
}

static void filter_boundary(const dtt_boundary *in, dtt_boundary *out) {
    filter_edge(in->top, in->left, 2 * in->width, out->top);
    filter_edge(in->left, in->top, 2 * in->height, out->left);
}

// The weighted sum is below 2^16, so its terms may wrap around.
DTT_INLINE lanes blend_edges(lanes values, lanes left, lanes left_weights, lanes top,
                             lanes top_weights) {
    const lanes pull = V(add_epi16)(V(mullo_epi16)(V(sub_epi16)(left, values), left_weights),
                                    V(mullo_epi16)(V(sub_epi16)(top, values), top_weights));
    return V(srli_epi16)(V(add_epi16)(V(slli_epi16)(values, 6) | splat(32), pull), 6);
}

// Planar's two sums fit 16 bits once the one along the longer
// side is scaled down to the other, which drops only bits that the final shift would.
DTT_INLINE void undirected_strips(const dtt_boundary *boundary, int dc_value, bool is_planar,
                                  int span, int16_t *out) {
    const int width = span < LANES ? span : boundary->width, height = boundary->height;
    const int16_t *top = boundary->top + 1, *left = boundary->left + 1;
    const int16_t *weights = pdpc_weights[1 + dtt_pdpc_scale(width, height, boundary->ref_line)];
    const int shorter = dtt_log2(dtt_min(width, height));
    const __m128i across_shift = _mm_cvtsi32_si128(dtt_log2(width) - shorter);
    const __m128i down_shift = _mm_cvtsi32_si128(dtt_log2(height) - shorter);
    const lanes rounding = splat((1 << shorter) - 1);
    for (int x = 0; x < width; x += span) {
        const lanes above = by_column(top + x, span), left_weights = by_column(weights + x, span);
        const lanes columns = V(add_epi16)(columns_of(span), splat(x + 1));
        const lanes from_right = V(mullo_epi16)(columns, splat(top[width]));
        const lanes to_right = V(sub_epi16)(splat(width), columns);
        const lanes slope = V(sub_epi16)(splat(left[height]), above);
        lanes down = V(add_epi16)(V(mullo_epi16)(above, splat(height)),
                                  V(mullo_epi16)(slope, V(add_epi16)(rows_of(span), splat(1))));
        for (int y = 0; y < height; y += LANES / span) {
            const lanes beside = by_row(left + y, span);
            lanes values = splat(dc_value);
            if (is_planar) {
                const lanes across = V(add_epi16)(V(mullo_epi16)(beside, to_right), from_right);
                values = V(avg_epu16)(V(srl_epi16)(across, across_shift),
                                      V(add_epi16)(V(srl_epi16)(down, down_shift), rounding));
                values = V(srl_epi16)(values, _mm_cvtsi32_si128(shorter));
                down = V(add_epi16)(down, V(mullo_epi16)(slope, splat(LANES / span)));
            }
            if (x < PDPC_DISTANCES || y < PDPC_DISTANCES)
                values =
                    blend_edges(values, beside, left_weights, above, by_row(weights + y, span));
            store_start(out + y * width + x, span < LANES ? width * height : LANES, values);
        }
    }
}

DTT_INLINE void undirected(const dtt_boundary *boundary, int dc_value, bool is_planar,
                           int16_t *out) {
    if (boundary->width == 4)
        undirected_strips(boundary, dc_value, is_planar, 4, out);
    else if (boundary->width == 8)
        undirected_strips(boundary, dc_value, is_planar, 8, out);
    else if (HALF_LANES > 8 && boundary->width == HALF_LANES)
        undirected_strips(boundary, dc_value, is_planar, HALF_LANES, out);
    else
        undirected_strips(boundary, dc_value, is_planar, LANES, out);
}

DTT_APART void planar(const dtt_boundary *boundary, int16_t *out) {
    undirected(boundary, 0, true, out);
}

// No lane adds up more than 16 samples.
DTT_INLINE __m128i add_samples(__m128i sums, const int16_t *samples, int count) {
    if (count == 4)
        return _mm_add_epi16(sums, load_64(samples));
    for (int i = 0; i < count; i += 8)
        sums = _mm_add_epi16(sums, load_128(samples + i));
    return sums;
}

DTT_APART void dc(const dtt_boundary *boundary, int16_t *out) {
    const int width = boundary->width, height = boundary->height, start = 1 + boundary->ref_line;
    const int above = width >= height ? width : 0, beside = height >= width ? height : 0;
    __m128i sums = add_samples(_mm_setzero_si128(), boundary->top + start, above);
    sums = _mm_madd_epi16(add_samples(sums, boundary->left + start, beside), _mm_set1_epi16(1));
    undirected(boundary, dtt_round_shift((int)total_of_four(sums), dtt_log2(above + beside)), false,
               out);
}

#endif
