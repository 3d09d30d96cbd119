// ALF for AVX2.
#include "dsp/versions.h"

#ifdef __x86_64__
#define LANES 16
#include "dsp/x86/alf_classify_lanes.h"
#include "dsp/x86/alf_filter_lanes.h"

DTT_INLINE lanes every_other_32(lanes a, lanes b, bool odd) {
    const __m256 first = _mm256_castsi256_ps(a), second = _mm256_castsi256_ps(b);
    const __m256 taken = odd ? _mm256_shuffle_ps(first, second, _MM_SHUFFLE(3, 1, 3, 1))
                             : _mm256_shuffle_ps(first, second, _MM_SHUFFLE(2, 0, 2, 0));
    return _mm256_permute4x64_epi64(_mm256_castps_si256(taken), _MM_SHUFFLE(3, 1, 2, 0));
}

DTT_INLINE lanes alternate_32(lanes even, lanes odd) {
    return _mm256_blend_epi32(even, odd, 0xaa);
}

DTT_INLINE __m128i narrowed(lanes values) {
    return _mm_packs_epi32(HALF(values, 0), HALF(values, 1));
}

// Regions are whole vectors wide here, so no count falls short.
DTT_INLINE void store_low_bytes(uint8_t *to, lanes values, int count) {
    (void)count;
    _mm_storeu_si64(to, _mm_packus_epi16(narrowed(values), narrowed(values)));
}

DTT_INLINE void store_up_to(int16_t *to, lanes values, int count) {
    (void)count;
    store(to, values);
}

DTT_INLINE lanes load_taps(const dtt_alf_filter *const *parts, int four) {
    return load_both_128(&parts[0]->fours[four], &parts[2]->fours[four]);
}

DTT_INLINE lanes load_widened(const int16_t *from) {
    return _mm256_cvtepi16_epi32(load_128(from));
}

DTT_INLINE void store_narrowed(int16_t *to, lanes values) {
    store_128(to, narrowed(values));
}

void dtt_alf_avx2(dtt_dsp *dsp) {
    dsp->alf.classify = classify;
    dsp->alf.filter_luma = filter_luma;
    dsp->alf.filter_chroma = filter_chroma;
    dsp->alf.add_cross_component = add_cross_component;
}
#endif
