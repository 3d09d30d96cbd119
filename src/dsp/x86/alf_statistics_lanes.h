// Sums of products for the design of ALF filters, at either width.
#ifndef DTT_DSP_X86_ALF_STATISTICS_LANES_H
#define DTT_DSP_X86_ALF_STATISTICS_LANES_H

#include "dsp/alf_statistics.h"
#include "dsp/compiler.h"
#include "dsp/x86/lanes.h"

// The rows of a tile of sums that fit the registers.
enum { TILE_ROWS = LANES / 8 };

DTT_INLINE __m128i four_totals(const lanes sums[4]) {
    const lanes first =
        V(add_epi32)(V(unpacklo_epi32)(sums[0], sums[1]), V(unpackhi_epi32)(sums[0], sums[1]));
    const lanes second =
        V(add_epi32)(V(unpacklo_epi32)(sums[2], sums[3]), V(unpackhi_epi32)(sums[2], sums[3]));
    const lanes all =
        V(add_epi32)(V(unpacklo_epi64)(first, second), V(unpackhi_epi64)(first, second));
    return FOLD_TO_128(add_epi32, all);
}

static void products(const dtt_alf_input *inputs, int size, int count,
                     int32_t (*sums)[DTT_ALF_INPUTS]) {
    for (int i = 0; i < size; i += TILE_ROWS)
        for (int j = 0; j <= i; j += 4) {
            lanes tile[TILE_ROWS][4] = {0};
            for (int k = 0; k < 16 * count; k += LANES)
                DTT_UNROLLED_FOR (int n = 0; n < 4 * TILE_ROWS; n++) {
                    lanes *sum = &tile[n / 4][n % 4];
                    *sum = add_products(*sum, load(inputs[i + n / 4].values + k),
                                        load(inputs[j + n % 4].values + k));
                    __asm__("" : "+v"(*sum)); // or GCC copies each sum at every step
                }
            DTT_UNROLLED_FOR (int row = 0; row < TILE_ROWS; row++)
                store_128(&sums[i + row][j], four_totals(tile[row]));
        }
}

// A 32-bit sum takes at most 2048 squares, which fit.
static uint64_t squared_error(const int16_t *a, ptrdiff_t a_stride, const int16_t *b,
                              ptrdiff_t b_stride, int width, int height) {
    lanes sums[2] = {0};
    for (int x = 0; x < width; x += LANES) {
        const lanes inside = V(srai_epi16)(V(sub_epi16)(lane_numbers(), splat(width - x)), 15);
        for (int y = 0; y < height; y += 2)
            DTT_UNROLLED_FOR (int i = 0; i < 2; i++) {
                const lanes error = inside & V(sub_epi16)(load(a + (y + i) * a_stride + x),
                                                          load(b + (y + i) * b_stride + x));
                sums[i] = V(add_epi32)(sums[i], V(madd_epi16)(error, error));
            }
    }
    const lanes sum = V(add_epi32)(sums[0], sums[1]);
    return total_64(
        V(add_epi64)(V(unpacklo_epi32)(sum, splat(0)), V(unpackhi_epi32)(sum, splat(0))));
}

#endif
