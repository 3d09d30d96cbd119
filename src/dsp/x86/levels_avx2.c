// levels.c for AVX2.
#include "dsp/versions.h"

#ifdef __x86_64__
#define LANES 16
#include "dsp/x86/levels_lanes.h"

dtt_quantized dtt_quantize_16_avx2(const dtt_quantizer *quantizer, const int16_t *coefficients,
                                   const int16_t *ranks, int16_t *levels) {
    return quantize_block(quantizer, coefficients, ranks, 16, 16, levels);
}

void dtt_dequantize_16_avx2(const dtt_quantizer *quantizer, const int16_t *levels,
                            int16_t *coefficients) {
    dequantize_block(quantizer, levels, 16, coefficients);
}

DTT_INLINE lanes float_bits_of(lanes pairs, __m256 scale) {
    const __m256 squares = _mm256_cvtepi32_ps(_mm256_madd_epi16(pairs, pairs));
    return _mm256_castps_si256(_mm256_add_ps(_mm256_set1_ps(1), _mm256_mul_ps(scale, squares)));
}

static uint32_t log_energy(const int16_t *coefficients, const int16_t *weights, int count,
                           float scale) {
    const __m256 scales = _mm256_set1_ps(scale);
    lanes sums = splat(0);
    for (int i = 0; i < count; i += LANES) {
        const lanes values = load(coefficients + i);
        const lanes even = float_bits_of(_mm256_slli_epi32(values, 16), scales),
                    odd = float_bits_of(_mm256_srli_epi32(values, 16), scales);
        const lanes logs = _mm256_blend_epi16(_mm256_srli_epi32(even, 16), odd, 0xAA);
        sums = add_products(sums, _mm256_sub_epi16(logs, splat(127 << 7)), load(weights + i));
    }
    return total_32(sums);
}

// The high half of one vector, and then the low half of the next.
DTT_INLINE lanes straddle(lanes values, lanes next) {
    return _mm256_permute2x128_si256(values, next, 0x21);
}

// Each value's neighbour one place to the right. `beyond` continues a row of 16.
DTT_INLINE lanes one_right(lanes values, lanes beyond, int width) {
    if (width == 4)
        return _mm256_srli_epi64(values, 16);
    return _mm256_alignr_epi8(width == 8 ? splat(0) : straddle(values, beyond), values, 2);
}

DTT_INLINE lanes two_right(lanes values, lanes beyond, int width) {
    if (width == 4)
        return _mm256_srli_epi64(values, 32);
    return _mm256_alignr_epi8(width == 8 ? splat(0) : straddle(values, beyond), values, 4);
}

// Each value's neighbour in the row below. `next` holds the rows that follow.
DTT_INLINE lanes one_down(lanes values, lanes next, int width) {
    if (width == 4)
        return _mm256_alignr_epi8(straddle(values, next), values, 8);
    return width == 8 ? straddle(values, next) : next;
}

// What the rows already done pass up: their shares, and the sums of each share with the one to
// its right and the one below it.
typedef struct rows_below {
    lanes shares, corners;
} rows_below;

DTT_INLINE lanes climb(rows_below *below, lanes shares, lanes beyond, int width) {
    const lanes right = one_right(shares, beyond, width);
    const lanes corners =
        add_shares(add_shares(shares, right), one_down(shares, below->shares, width));
    const lanes sums = add_shares(add_shares(right, two_right(shares, beyond, width)),
                                  one_down(corners, below->corners, width));
    *below = (rows_below){shares, corners};
    return neighbourhood_of(sums);
}

DTT_INLINE void narrow_neighbourhoods(const int16_t *levels, int width, int height,
                                      dtt_neighbourhood *out) {
    rows_below below = {splat(0), splat(0)};
    for (int i = width * height - LANES; i >= 0; i -= LANES)
        store(out + i, climb(&below, share_of(load(levels + i)), splat(0), width));
}

static void wide_neighbourhoods(const int16_t *levels, int height, dtt_neighbourhood *out) {
    rows_below below_left = {splat(0), splat(0)}, below_right = below_left;
    for (int i = 32 * (height - 1); i >= 0; i -= 32) {
        const lanes left = share_of(load(levels + i)), right = share_of(load(levels + i + LANES));
        store(out + i, climb(&below_left, left, right, LANES));
        store(out + i + LANES, climb(&below_right, right, splat(0), LANES));
    }
}

void dtt_neighbourhoods_4_avx2(const int16_t *levels, int height, dtt_neighbourhood *out) {
    if (height == 4)
        narrow_neighbourhoods(levels, 4, 4, out);
    else
        narrow_neighbourhoods(levels, 4, height, out);
}

static void neighbourhoods(const int16_t *levels, int width, int height, dtt_neighbourhood *out) {
    if (width == 4)
        dtt_neighbourhoods_4_avx2(levels, height, out);
    else if (width == 8)
        narrow_neighbourhoods(levels, 8, height, out);
    else if (width == 16)
        narrow_neighbourhoods(levels, 16, height, out);
    else
        wide_neighbourhoods(levels, height, out);
}

void dtt_levels_avx2(dtt_dsp *dsp) {
    dsp->quantize = quantize;
    dsp->log_energy = log_energy;
    dsp->dequantize = dequantize;
    dsp->neighbourhoods = neighbourhoods;
}
#endif
