// CCLM's sample loops for AVX2.
#include "dsp/versions.h"

#ifdef __x86_64__
#define LANES 16
#include "dsp/x86/strips.h"

// The luma under eight chroma samples: one row of them, or two rows of 4.
DTT_INLINE lanes load_luma(const int16_t *at, ptrdiff_t stride, int span) {
    return span == 4 ? load_halves(at, at + 2 * stride) : load(at);
}

// Eight times those samples' downsampled luma, in 32 bits.
DTT_INLINE lanes luma_sums(const int16_t *at, ptrdiff_t stride, int span, bool collocated) {
    const lanes row = load_luma(at, stride, span), below = load_luma(at + stride, stride, span);
    const lanes left = load_luma(at - 1, stride, span);
    if (collocated) {
        const lanes around =
            _mm256_add_epi16(_mm256_add_epi16(left, below), load_luma(at - stride, stride, span));
        return add_products(around & _mm256_set1_epi32(0xffff), row, _mm256_set1_epi32(0x10004));
    }
    const lanes lefts = _mm256_add_epi16(left, load_luma(at + stride - 1, stride, span));
    return _mm256_madd_epi16(_mm256_add_epi16(_mm256_add_epi16(row, below), lefts), splat(1));
}

DTT_INLINE void downsample_strips(const dtt_collocated_luma *luma, int width, int height, int span,
                                  bool collocated, int16_t *out) {
    const ptrdiff_t stride = luma->stride, second = span == LANES ? LANES : LANES / span * stride;
    for (int y = 0; y < height; y += LANES / span)
        for (int x = 0; x < width; x += span) {
            const int16_t *at = luma->samples + 2 * (y * stride + x);
            const lanes sums = _mm256_packs_epi32(luma_sums(at, stride, span, collocated),
                                                  luma_sums(at + second, stride, span, collocated));
            const lanes means = _mm256_mulhrs_epi16(sums, splat(1 << 12));
            store(out + y * width + x, _mm256_permute4x64_epi64(means, _MM_SHUFFLE(3, 1, 2, 0)));
        }
}

DTT_INLINE void downsample_sited(const dtt_collocated_luma *luma, int width, int height,
                                 bool collocated, int16_t *out) {
    if (width == 4)
        downsample_strips(luma, 4, height, 4, collocated, out);
    else if (width == 8)
        downsample_strips(luma, 8, height, 8, collocated, out);
    else
        downsample_strips(luma, width, height, LANES, collocated, out);
}

// At a picture's edge, the first column or row is done again.
static void downsample_luma(const dtt_collocated_luma *luma, int width, int height, int16_t *out) {
    if (luma->vertical_collocated)
        downsample_sited(luma, width, height, true, out);
    else
        downsample_sited(luma, width, height, false, out);
    for (int y = 0; !luma->has_left && y < height; y++)
        out[y * width] = (int16_t)dtt_downsampled_luma(luma, 0, y);
    for (int x = 0; !luma->has_above && luma->vertical_collocated && x < width; x++)
        out[x] = (int16_t)dtt_downsampled_luma(luma, x, 0);
}

static void apply_linear_model(const int16_t *luma, dtt_linear_model model, int count, int depth,
                               int16_t *out) {
    const lanes highest = splat((1 << depth) - 1);
    for (int i = 0; i < count; i += LANES) {
        const lanes products = _mm256_mullo_epi16(load(luma + i), splat(model.a));
        const lanes scaled = _mm256_sra_epi16(products, _mm_cvtsi32_si128(model.k));
        store(out + i, clamp_samples(_mm256_adds_epi16(scaled, splat(model.b)), highest));
    }
}

void dtt_cclm_avx2(dtt_dsp *dsp) {
    dsp->intra.downsample_luma = downsample_luma;
    dsp->intra.apply_linear_model = apply_linear_model;
}
#endif
