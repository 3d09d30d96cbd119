// ALF's classes and filters, and CC-ALF's (H.266, 8.8.5.2 to 8.8.5.4 and 8.8.5.7).
#include <stdlib.h>

#include "dsp/versions.h"

typedef struct gradients {
    int vertical, horizontal, falling, rising;
} gradients;

// Sums the Laplacians at every other sample of the 8x8 window around a block, as on a chessboard.
static gradients gradients_around(const dtt_alf_region *luma, int left, int top) {
    const int first = top == luma->boundary ? top : top - 2;
    const int end = top + 4 == luma->boundary ? top + 4 : top + 6;
    gradients sums = {0};
    for (int y = first; y < end; y++) {
        const int16_t *row = luma->samples + y * luma->stride;
        const int16_t *above = y == luma->boundary ? row : row - luma->stride;
        const int16_t *below = y + 1 == luma->boundary ? row : row + luma->stride;
        for (int x = left - 2 + (y & 1); x < left + 6; x += 2) {
            sums.vertical += abs(2 * row[x] - above[x] - below[x]);
            sums.horizontal += abs(2 * row[x] - row[x - 1] - row[x + 1]);
            sums.falling += abs(2 * row[x] - above[x - 1] - below[x + 1]);
            sums.rising += abs(2 * row[x] - above[x + 1] - below[x - 1]);
        }
    }
    return sums;
}

static int class_of(gradients sums, bool beside_boundary, int depth) {
    const int activity =
        (sums.vertical + sums.horizontal) * (beside_boundary ? 3 : 2) >> (depth - 1);
    const int level = (activity > 0) + (activity > 1) + (activity > 6) + (activity > 14);
    const int64_t hv1 = dtt_max(sums.vertical, sums.horizontal);
    const int64_t hv0 = dtt_min(sums.vertical, sums.horizontal);
    const int64_t d1 = dtt_max(sums.falling, sums.rising), d0 = dtt_min(sums.falling, sums.rising);
    const bool diagonal = d1 * hv0 > hv1 * d0;
    const int64_t high = diagonal ? d1 : hv1, low = diagonal ? d0 : hv0;
    const int strength = (high > 2 * low) + (2 * high > 9 * low);
    const int direction = strength && !diagonal ? strength + 2 : strength;
    const int transpose = (sums.vertical <= sums.horizontal) + 2 * (sums.falling <= sums.rising);
    return DTT_ALF_TRANSPOSES * (5 * direction + level) + transpose;
}

static void classify(const dtt_alf_region *luma, uint8_t *classes) {
    for (int y = 0; y < luma->height; y += 4)
        for (int x = 0; x < luma->width; x += 4)
            classes[y / 4 * DTT_ALF_BLOCKS + x / 4] =
                (uint8_t)class_of(gradients_around(luma, x, y),
                                  y == luma->boundary || y + 4 == luma->boundary, luma->depth);
}

// Filters four samples of a row.
DTT_INLINE void filter_four(const dtt_alf_region *region, int x, int y,
                            const dtt_alf_filter *filter, const dtt_alf_offset *offsets, int taps,
                            int16_t *out) {
    const int reach = dtt_alf_rows_in_reach(region, y);
    const int16_t *in = region->samples + y * region->stride + x;
    int sums[4] = {0};
    for (int j = 0; j < taps; j++) {
        const ptrdiff_t offset = dtt_min(offsets[j].y, reach) * region->stride + offsets[j].x;
        const int coeff = filter->fours[j / 4].coeff[j % 4],
                  clip = filter->fours[j / 4].clip[j % 4];
        for (int i = 0; i < 4; i++)
            sums[i] += coeff * (dtt_clamp(in[i + offset] - in[i], -clip, clip) +
                                dtt_clamp(in[i - offset] - in[i], -clip, clip));
    }
    for (int i = 0; i < 4; i++)
        out[i] = (int16_t)dtt_clamp(in[i] + dtt_round_shift(sums[i], dtt_alf_shift(reach)), 0,
                                    (1 << region->depth) - 1);
}

static void filter_luma(const dtt_alf_region *luma, const uint8_t *classes,
                        const dtt_alf_filter_set *set, int16_t *out, ptrdiff_t stride) {
    for (int y = 0; y < luma->height; y++)
        for (int x = 0; x < luma->width; x += 4)
            filter_four(luma, x, y, &set->filters[classes[y / 4 * DTT_ALF_BLOCKS + x / 4]],
                        dtt_alf_luma_offsets, DTT_ALF_LUMA_TAPS, out + y * stride + x);
}

static void filter_chroma(const dtt_alf_region *chroma, const dtt_alf_filter *filter, int16_t *out,
                          ptrdiff_t stride) {
    for (int y = 0; y < chroma->height; y++)
        for (int x = 0; x < chroma->width; x += 4)
            filter_four(chroma, x, y, filter, dtt_alf_chroma_offsets, DTT_ALF_CHROMA_TAPS,
                        out + y * stride + x);
}

static void add_cross_component(const dtt_alf_region *luma, const int16_t *coeff, int16_t *chroma,
                                ptrdiff_t stride) {
    const int half = 1 << (luma->depth - 1);
    for (int y = 0; y < luma->height / 2; y++) {
        const int reach = dtt_alf_rows_in_reach(luma, 2 * y);
        for (int x = 0; x < luma->width / 2; x++) {
            const int16_t *in = luma->samples + 2 * y * luma->stride + 2 * x;
            int sum = 0;
            for (int j = 0; j < DTT_CC_ALF_TAPS; j++) {
                const dtt_alf_offset to = dtt_cc_alf_offsets[j];
                sum += coeff[j] * (in[dtt_clamp(to.y, -reach, reach) * luma->stride + to.x] - *in);
            }
            const int correction = dtt_clamp(dtt_round_shift(sum, DTT_ALF_SHIFT), -half, half - 1);
            int16_t *out = chroma + y * stride + x;
            *out = (int16_t)dtt_clamp(*out + correction, 0, 2 * half - 1);
        }
    }
}

void dtt_alf_scalar(dtt_dsp *dsp) {
    dsp->alf.classify = classify;
    dsp->alf.filter_luma = filter_luma;
    dsp->alf.filter_chroma = filter_chroma;
    dsp->alf.add_cross_component = add_cross_component;
}
