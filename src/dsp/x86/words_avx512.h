// Permutations of 16-bit values in AVX-512, with indices that the compiler works out from formulas.
#ifndef DTT_DSP_X86_WORDS_AVX512_H
#define DTT_DSP_X86_WORDS_AVX512_H

#include <immintrin.h>

#include "base/integer.h"

typedef int16_t words __attribute__((vector_size(64)));

DTT_INLINE words places(void) {
    return (words){0,  1,  2,  3,  4,  5,  6,  7,  8,  9,  10, 11, 12, 13, 14, 15,
                   16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30, 31};
}

DTT_INLINE __m512i permute(words sources, __m512i values) {
    return _mm512_permutexvar_epi16((__m512i)sources, values);
}

// 64 values: an 8x8 block, say.
typedef struct twin {
    __m512i low, high;
} twin;

DTT_INLINE twin load_twin(const int16_t *from) {
    return (twin){_mm512_loadu_si512(from), _mm512_loadu_si512(from + 32)};
}

DTT_INLINE void store_twin(int16_t *to, twin values) {
    _mm512_storeu_si512(to, values.low);
    _mm512_storeu_si512(to + 32, values.high);
}

// `source_of` maps places from 0 to 63 to where their values come from.
DTT_INLINE twin rearrange(words (*source_of)(words), twin values) {
    return (twin){
        _mm512_permutex2var_epi16(values.low, (__m512i)source_of(places()), values.high),
        _mm512_permutex2var_epi16(values.low, (__m512i)source_of(places() + 32), values.high)};
}

#endif
