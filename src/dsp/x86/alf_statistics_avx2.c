// Statistics for ALF, for AVX2. A 4x4 block fills one vector.
#include "dsp/versions.h"

#ifdef __x86_64__
#define LANES 16
#include "dsp/x86/alf_statistics_lanes.h"

DTT_INLINE lanes load_block(const int16_t *samples, ptrdiff_t stride, const int32_t *steps,
                            ptrdiff_t direction) {
    lanes rows[4];
    DTT_UNROLLED_FOR (int y = 0; y < 4; y++)
        rows[y] = _mm256_broadcastq_epi64(load_64(samples + y * stride + direction * steps[y]));
    return _mm256_blend_epi32(_mm256_blend_epi32(rows[0], rows[1], 0x0c),
                              _mm256_blend_epi32(rows[2], rows[3], 0xc0), 0xf0);
}

DTT_INLINE lanes clipped(lanes values, int clip) {
    return _mm256_min_epi16(_mm256_max_epi16(values, splat(-clip)), splat(clip));
}

static void tap_inputs(const dtt_alf_block *blocks, int count, ptrdiff_t stride, int taps,
                       int clips, int depth, dtt_alf_input *inputs) {
    for (int n = 0; n < count; n++) {
        const dtt_alf_block block = blocks[n];
        const lanes centre = load_block(block.samples, stride, block.steps->to[0], 0);
        for (int j = 0; j < taps; j++) {
            const int32_t *steps = block.steps->to[j];
            const lanes a = _mm256_sub_epi16(load_block(block.samples, stride, steps, 1), centre);
            const lanes b = _mm256_sub_epi16(load_block(block.samples, stride, steps, -1), centre);
            store(inputs[clips * j].values + 16 * n, _mm256_add_epi16(a, b));
            if (clips == 1)
                continue;
            DTT_UNROLLED_FOR (int k = 1; k < DTT_ALF_CLIPS; k++) {
                const int clip = dtt_alf_clip_value(k, depth);
                store(inputs[clips * j + k].values + 16 * n,
                      _mm256_add_epi16(clipped(a, clip), clipped(b, clip)));
            }
        }
    }
}

void dtt_alf_statistics_avx2(dtt_dsp *dsp) {
    dsp->alf_statistics.tap_inputs = tap_inputs;
    dsp->alf_statistics.products = products;
    dsp->alf_statistics.squared_error = squared_error;
}
#endif
