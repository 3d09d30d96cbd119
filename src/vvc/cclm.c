// The cross-component linear model (H.266, 8.4.5.2.14), for 4:2:0.
#include <stdlib.h>

#include "vvc/prediction.h"

// A downsampled luma sample beside the block, and the chroma sample at the same place.
typedef struct neighbour {
    int luma, chroma;
} neighbour;

void dtt_prepare_cclm(const dtt_dsp *dsp, const dtt_frame *frame, dtt_location chroma,
                      bool vertical_collocated, dtt_cclm *cclm) {
    const dtt_area area = chroma.area;
    const dtt_plane *plane = &frame->planes[DTT_Y];
    cclm->location = chroma;
    cclm->luma = (dtt_collocated_luma){dtt_sample_at(plane, 2 * area.x, 2 * area.y), plane->stride,
                                       area.x > 0, area.y > 0, vertical_collocated};
    dsp->intra.downsample_luma(&cclm->luma, area.width, area.height, cclm->downsampled);
}

// Above a CTB, only the nearest row of luma is used.
static int luma_above(const dtt_frame *frame, const dtt_cclm *cclm, int x) {
    if ((2 * cclm->location.area.y) & ((1 << frame->ctb_log2_size) - 1))
        return dtt_downsampled_luma(&cclm->luma, x, -1);
    const int16_t *at = cclm->luma.samples - cclm->luma.stride + 2 * x;
    return dtt_round_shift(at[x || cclm->luma.has_left ? -1 : 0] + 2 * at[0] + at[1], 2);
}

// numSampT or numSampL: an edge that the mode uses alone goes on past the block.
static int usable_length(bool alone, int side, int other_side, int available) {
    return alone ? dtt_min(side + dtt_min(side, other_side), available) : side;
}

// Picks four neighbours, evenly spaced. Returns false if there are none.
static bool pick_neighbours(const dtt_frame *frame, const dtt_cclm *cclm, int mode,
                            dtt_component component, neighbour picked[4]) {
    const dtt_location *location = &cclm->location;
    const dtt_area area = location->area;
    const dtt_plane *plane = &frame->planes[component];
    const int16_t *chroma = dtt_sample_at(plane, area.x, area.y);
    const bool above = area.y && mode != DTT_L_CCLM, beside = area.x && mode != DTT_T_CCLM;
    const int log2_each = above && beside ? 1 : 2;
    int count = 0;
    if (above) {
        const int length = usable_length(mode == DTT_T_CCLM, area.width, area.height,
                                         location->right_end - area.x);
        for (int x = length >> (log2_each + 1); count < 1 << log2_each; x += length >> log2_each)
            picked[count++] = (neighbour){luma_above(frame, cclm, x), chroma[x - plane->stride]};
    }
    if (beside) {
        const int length = usable_length(mode == DTT_L_CCLM, area.height, area.width,
                                         location->bottom_end - area.y);
        const int step = dtt_max(1, length >> log2_each);
        for (int y = length >> (log2_each + 1); count < 4 && y < length; y += step)
            picked[count++] = (neighbour){dtt_downsampled_luma(&cclm->luma, -1, y),
                                          chroma[y * plane->stride - 1]};
    }
    if (count == 2) {
        picked[3] = picked[0];
        picked[0] = picked[2] = picked[1];
        picked[1] = picked[3];
    }
    return count > 0;
}

static void swap_if(bool wanted, neighbour *a, neighbour *b) {
    const neighbour first = *a, second = *b;
    *a = wanted ? second : first;
    *b = wanted ? first : second;
}

static neighbour mean_of(neighbour a, neighbour b) {
    return (neighbour){(a.luma + b.luma + 1) >> 1, (a.chroma + b.chroma + 1) >> 1};
}

// The line through the mean of the two darker neighbours and the mean of the two brighter ones.
static dtt_linear_model fit_model(neighbour picked[4]) {
    static const uint8_t div_sig_table[16] = {0, 7, 6, 5, 5, 4, 4, 3, 3, 2, 2, 1, 1, 1, 1, 0};
    swap_if(picked[0].luma > picked[2].luma, &picked[0], &picked[2]);
    swap_if(picked[1].luma > picked[3].luma, &picked[1], &picked[3]);
    const bool reversed = picked[0].luma > picked[3].luma;
    swap_if(reversed, &picked[0], &picked[1]);
    swap_if(reversed, &picked[2], &picked[3]);
    swap_if(picked[2].luma > picked[1].luma, &picked[2], &picked[1]);
    const neighbour low = mean_of(picked[0], picked[2]), high = mean_of(picked[1], picked[3]);

    const int diff = high.luma - low.luma, diff_c = high.chroma - low.chroma;
    if (diff <= 0 || !diff_c)
        return (dtt_linear_model){.b = low.chroma};
    const int norm_diff = (diff << 4 >> dtt_log2(diff)) & 15;
    const int x = dtt_log2(diff) + (norm_diff != 0), y = dtt_log2(abs(diff_c)) + 1;
    dtt_linear_model model = {.a = dtt_round_shift(diff_c * (div_sig_table[norm_diff] | 8), y),
                              .k = 3 + x - y};
    if (model.k < 1)
        model = (dtt_linear_model){.a = model.a < 0 ? -15 : 15, .k = 1};
    model.b = low.chroma - ((model.a * low.luma) >> model.k);
    return model;
}

void dtt_predict_cclm(const dtt_dsp *dsp, const dtt_frame *frame, const dtt_cclm *cclm, int mode,
                      dtt_component component, int16_t *out) {
    const dtt_area area = cclm->location.area;
    neighbour picked[4] = {0};
    const dtt_linear_model model = pick_neighbours(frame, cclm, mode, component, picked)
                                       ? fit_model(picked)
                                       : (dtt_linear_model){.b = 1 << (frame->depth - 1)};
    dsp->intra.apply_linear_model(cclm->downsampled, model, area.width * area.height, frame->depth,
                                  out);
}
