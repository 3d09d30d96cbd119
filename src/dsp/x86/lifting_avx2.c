// Lifting transitions in AVX2.
#include "dsp/versions.h"

#if defined(__x86_64__)
#include "dsp/x86/lines_avx2.h"
#include "dsp/x86/transforms_avx2.h"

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
