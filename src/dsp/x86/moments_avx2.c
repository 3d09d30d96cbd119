// add_moments for AVX2.
#include "dsp/versions.h"

#ifdef __x86_64__
#define LANES 16
#include "dsp/x86/moments_lanes.h"

// A vector holds two rows of the moment.
static void add_outer_products_4(const int32_t *pairs, int pair_count, int64_t *moment) {
    const lanes upper_rows = _mm256_setr_epi32(0, 0, 0, 0, 1, 1, 1, 1);
    const lanes lower_rows = _mm256_setr_epi32(2, 2, 2, 2, 3, 3, 3, 3);
    lanes upper = splat(0), lower = splat(0);
    for (int i = 0; i < pair_count; i += 4) {
        const lanes line = repeat_128(load_128(pairs + i));
        upper = add_products(upper, line, _mm256_permutevar8x32_epi32(line, upper_rows));
        lower = add_products(lower, line, _mm256_permutevar8x32_epi32(line, lower_rows));
    }
    add_widened(moment, upper);
    add_widened(moment + 8, lower);
}

void dtt_add_outer_products_avx2(const int32_t *pairs, int pair_count, int length,
                                 int64_t *moment) {
    if (length == 4)
        add_outer_products_4(pairs, pair_count, moment);
    else
        add_outer_products(pairs, pair_count, 8, moment);
}

void dtt_moments_avx2(dtt_dsp *dsp) {
    dsp->add_moments = add_moments;
}
#endif
