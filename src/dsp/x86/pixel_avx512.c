// Costs and differences for AVX-512.
#include "dsp/versions.h"

#ifdef __x86_64__
#define LANES 32
#include "dsp/x86/pixel_lanes.h"

static uint64_t squared_error(const int16_t *a, const int16_t *b, int count) {
    return count < LANES ? dtt_squared_error_avx2(a, b, count) : squared_error_of(a, b, count);
}

static uint32_t absolute_sum(const int16_t *values, int count) {
    return count < LANES ? dtt_absolute_sum_avx2(values, count) : absolute_sum_of(values, count);
}

static void subtract(const int16_t *a, const int16_t *b, int count, int16_t *out) {
    if (count < LANES)
        dtt_subtract_avx2(a, b, count, out);
    else
        subtract_all(a, b, count, out);
}

static void reconstruct(const int16_t *prediction, const int16_t *residual, int count, int depth,
                        int16_t *out) {
    if (count < LANES)
        dtt_reconstruct_avx2(prediction, residual, count, depth, out);
    else
        reconstruct_all(prediction, residual, count, depth, out);
}

void dtt_pixel_avx512(dtt_dsp *dsp) {
    dsp->squared_error = squared_error;
    dsp->absolute_sum = absolute_sum;
    dsp->subtract = subtract;
    dsp->reconstruct = reconstruct;
}
#endif
