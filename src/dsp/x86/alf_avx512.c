// ALF for AVX-512.
#include "dsp/versions.h"

#ifdef __x86_64__
#define LANES 32
#include "dsp/x86/alf_classify_lanes.h"
#include "dsp/x86/alf_filter_lanes.h"

DTT_INLINE lanes every_other_32(lanes a, lanes b, bool odd) {
    const by_block even = {0, 2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 26, 28, 30};
    return _mm512_permutex2var_epi32(a, (lanes)(even + (int)odd), b);
}

DTT_INLINE lanes alternate_32(lanes even, lanes odd) {
    return _mm512_mask_blend_epi32(0xaaaa, even, odd);
}

DTT_INLINE void store_low_bytes(uint8_t *to, lanes values, int count) {
    const __m128i bytes = _mm512_cvtepi32_epi8(values);
    if (count < LANES / 2)
        _mm_storeu_si64(to, bytes);
    else
        store_128(to, bytes);
}

DTT_INLINE void store_up_to(int16_t *to, lanes values, int count) {
    if (count < LANES)
        _mm256_storeu_si256((void *)to, HALF(values, 0));
    else
        store(to, values);
}

DTT_INLINE lanes load_taps(const dtt_alf_filter *const *parts, int four) {
    lanes taps = repeat_128(load_128(&parts[0]->fours[four]));
    DTT_UNROLLED_FOR (int i = 1; i < 4; i++)
        taps =
            _mm512_mask_broadcast_i32x4(taps, 0xf << 4 * i, load_128(&parts[2 * i]->fours[four]));
    return taps;
}

DTT_INLINE lanes load_widened(const int16_t *from) {
    return _mm512_cvtepi16_epi32(_mm256_loadu_si256((const void *)from));
}

DTT_INLINE void store_narrowed(int16_t *to, lanes values) {
    _mm256_storeu_si256((void *)to, _mm512_cvtepi32_epi16(values));
}

void dtt_alf_avx512(dtt_dsp *dsp) {
    dsp->alf.classify = classify;
    dsp->alf.filter_luma = filter_luma;
    dsp->alf.filter_chroma = filter_chroma;
    dsp->alf.add_cross_component = add_cross_component;
}
#endif
