// levels.c for AVX-512.
#include "dsp/versions.h"

#ifdef __x86_64__
#define LANES 32
#include "dsp/x86/levels_lanes.h"

// Each value's neighbour two places to the right.
DTT_INLINE lanes two_right(lanes values, int width) {
    const __mmask16 inside = width == 8 ? 0x7777 : width == 16 ? 0x7f7f : 0x7fff;
    return _mm512_maskz_alignr_epi32(inside, values, values, 1);
}

// Each value's neighbour in the row below. `next` holds the rows that follow.
DTT_INLINE lanes one_down(lanes values, lanes next, int width) {
    if (width == 8)
        return _mm512_alignr_epi64(next, values, 2);
    return width == 16 ? _mm512_alignr_epi64(next, values, 4) : next;
}

// From the bottom up. A corner is the sum of a share, the one to its right and the one below it.
DTT_INLINE void neighbourhoods_of_width(const int16_t *levels, int width, int height,
                                        dtt_neighbourhood *out) {
    lanes shares_below = splat(0), corners_below = splat(0);
    for (int i = width * height - LANES; i >= 0; i -= LANES) {
        const lanes shares = share_of(load(levels + i)), far = two_right(shares, width);
        const lanes near = _mm512_srli_epi32(shares, 16) | _mm512_slli_epi32(far, 16);
        const lanes corners =
            add_shares(add_shares(shares, near), one_down(shares, shares_below, width));
        const lanes sums =
            add_shares(add_shares(near, far), one_down(corners, corners_below, width));
        store(out + i, neighbourhood_of(sums));
        shares_below = shares;
        corners_below = corners;
    }
}

static void neighbourhoods(const int16_t *levels, int width, int height, dtt_neighbourhood *out) {
    if (width == 4)
        dtt_neighbourhoods_4_avx2(levels, height, out);
    else if (width == 8)
        neighbourhoods_of_width(levels, 8, height, out);
    else if (width == 16)
        neighbourhoods_of_width(levels, 16, height, out);
    else
        neighbourhoods_of_width(levels, 32, height, out);
}

void dtt_levels_avx512(dtt_dsp *dsp) {
    dsp->quantize = quantize;
    dsp->dequantize = dequantize;
    dsp->neighbourhoods = neighbourhoods;
}
#endif
