// Blocks in AVX2 vectors, which hold four rows of 4, two of 8, one of 16 or half of one of 32.
#ifndef DTT_DSP_X86_PREDICT_AVX2_H
#define DTT_DSP_X86_PREDICT_AVX2_H

#include "dsp/x86/predict_lanes.h"

DTT_INLINE int rows_in_vector(int size) {
    return dtt_max(LANES / size, 1);
}

// The byte shuffle that picks the 16-bit value at each index. An index outside 0 to 7 gives 0.
DTT_INLINE lanes picking(lanes indices) {
    const lanes doubled = _mm256_slli_epi16(_mm256_min_epu16(indices, splat(8)), 1);
    return _mm256_add_epi16(doubled | _mm256_slli_epi16(doubled, 8), splat(0x7170));
}

DTT_INLINE lanes pick(const int16_t *eight, lanes shuffle) {
    return _mm256_shuffle_epi8(repeat_128(load_128(eight)), shuffle);
}

// Gives each lane the sample of its column.
DTT_INLINE lanes by_column(const int16_t *samples, int size) {
    if (size == 4)
        return _mm256_broadcastq_epi64(load_64(samples));
    return size == 8 ? repeat_128(load_128(samples)) : load(samples);
}

#endif
