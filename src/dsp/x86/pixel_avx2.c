// pixel.c for AVX2, but for the moments.
#include "dsp/versions.h"

#ifdef __x86_64__
#define LANES 16
#include "dsp/x86/pixel_lanes.h"

uint64_t dtt_squared_error_avx2(const int16_t *a, const int16_t *b, int count) {
    return squared_error_of(a, b, count);
}

uint32_t dtt_absolute_sum_avx2(const int16_t *values, int count) {
    return absolute_sum_of(values, count);
}

void dtt_subtract_avx2(const int16_t *a, const int16_t *b, int count, int16_t *out) {
    subtract_all(a, b, count, out);
}

void dtt_reconstruct_avx2(const int16_t *prediction, const int16_t *residual, int count, int depth,
                          int16_t *out) {
    reconstruct_all(prediction, residual, count, depth, out);
}

void dtt_pixel_avx2(dtt_dsp *dsp) {
    dsp->squared_error = dtt_squared_error_avx2;
    dsp->absolute_sum = dtt_absolute_sum_avx2;
    dsp->subtract = dtt_subtract_avx2;
    dsp->reconstruct = dtt_reconstruct_avx2;
}
#endif
