// Lifting transitions in AVX2.
#include "dsp/versions.h"

#if defined(__x86_64__)
#include "dsp/x86/lines_avx2.h"
#include "dsp/x86/transforms_avx2.h"

DTT_INLINE __m256i step(__m256i value, bool subtract, __m256i factor, __m256i other) {
    const __m256i change = _mm256_mulhrs_epi16(factor, other);
    return subtract ? _mm256_sub_epi16(value, change) : _mm256_add_epi16(value, change);
}

DTT_INLINE void rotate(__m256i tangent, __m256i sine, bool inverse, __m256i *a, __m256i *b) {
    *a = step(*a, inverse, tangent, *b);
    *b = step(*b, !inverse, sine, *a);
    *a = step(*a, inverse, tangent, *b);
}

DTT_INLINE void rotate_lines(const dtt_line_rotation *rotation, bool inverse, int length,
                             int16_t *line_a, int16_t *line_b) {
    const __m256i tangent = _mm256_broadcastd_epi32(_mm_loadu_si32(&rotation->tangent));
    const __m256i sine = _mm256_broadcastd_epi32(_mm_loadu_si32(&rotation->sine));
    for (int x = 0; x < length; x += 16) {
        __m256i a = load_line(line_a + x, length), b = load_line(line_b + x, length);
        rotate(tangent, sine, inverse, &a, &b);
        store_line(line_b + x, length, b);
        store_line(line_a + x, length, a);
    }
}

#include "dsp/lifting_lines.h"

void dtt_lift_avx2(const dtt_lifting *row, const dtt_lifting *column, int width, int height,
                   const int16_t *in, int16_t *out) {
    lift_by_lines(row, column, width, height, in, out);
}

void dtt_unlift_avx2(const dtt_lifting *row, const dtt_lifting *column, int width, int height,
                     const int16_t *in, int16_t *out) {
    unlift_by_lines(row, column, width, height, in, out);
}

void dtt_lifting_avx2(dtt_dsp *dsp) {
    dsp->lift = dtt_lift_avx2;
    dsp->unlift = dtt_unlift_avx2;
}
#endif
