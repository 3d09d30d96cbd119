// Cases for the adaptive loop filter.
#include "check.h"

// Regions range from noise to faint ramps with a direction, so that every class comes up.
static dtt_alf_region draw_region(check_state *check, bool luma) {
    const int across = luma ? 32 : 16, down = luma ? 4 : 2;
    dtt_alf_region region = {.width = across * check_between(check, 1, 4),
                             .height = down * check_between(check, 1, 5),
                             .boundary = down * check_between(check, 0, 7),
                             .depth = check_depth(check)};
    region.stride = region.width + 2 * DTT_ALF_REACH + 32;
    const int count = (int)region.stride * (region.height + 2 * DTT_ALF_REACH);
    const int highest = (1 << region.depth) - 1;
    int16_t *samples = check_input(check, count, 0, highest);
    if (check_between(check, 0, 1)) {
        const int noise = check_between(check, 2, region.depth),
                  swing = check_between(check, 1, 40);
        const int along_x = check_between(check, -1, 1), along_y = check_between(check, 0, 1);
        for (int i = 0; i < count; i++) {
            const int phase =
                along_x * (int)(i % region.stride) + along_y * (int)(i / region.stride);
            samples[i] = (int16_t)((samples[i] >> noise) + swing * (phase & 3));
        }
    }
    region.samples = samples + DTT_ALF_REACH * (region.stride + 1);
    check_describe(check, "%dx%d, boundary %d, depth %d", region.width, region.height,
                   region.boundary, region.depth);
    return region;
}

static dtt_alf_filter draw_filter(check_state *check, bool clips, int depth) {
    dtt_alf_filter filter;
    const int limit = check_between(check, 0, 1) ? 128 : 16;
    int16_t coeff[DTT_ALF_LUMA_TAPS];
    check_fill(check, coeff, DTT_ALF_LUMA_TAPS, -limit, limit - 1);
    for (int j = 0; j < DTT_ALF_LUMA_TAPS; j++) {
        filter.fours[j / 4].coeff[j % 4] = coeff[j];
        filter.fours[j / 4].clip[j % 4] =
            (int16_t)dtt_alf_clip_value(clips ? check_between(check, 0, 3) : 0, depth);
    }
    return filter;
}

static void classify_case(check_state *check) {
    const dtt_alf_region luma = draw_region(check, true);
    const check_pair out = check_output(check, luma.height / 4 * DTT_ALF_BLOCKS, 1);
    check->scalar->alf.classify(&luma, out.expected);
    check->tested->alf.classify(&luma, out.actual);
}

static void filter_luma_case(check_state *check) {
    enum { FILTERS = DTT_ALF_CLASSES * DTT_ALF_TRANSPOSES };
    const dtt_alf_region luma = draw_region(check, true);
    dtt_alf_filter_set set = {.clips = check_between(check, 0, 1)};
    for (int i = 0; i < FILTERS; i++)
        set.filters[i] = draw_filter(check, set.clips, luma.depth);
    uint8_t classes[DTT_ALF_BLOCKS * DTT_ALF_BLOCKS];
    for (int i = 0; i < luma.height / 4 * DTT_ALF_BLOCKS; i++)
        classes[i] = (uint8_t)check_between(check, 0, FILTERS - 1);
    const int stride = luma.width + 1;
    const check_pair out = check_output(check, stride * luma.height, sizeof(int16_t));
    check->scalar->alf.filter_luma(&luma, classes, &set, out.expected, stride);
    check->tested->alf.filter_luma(&luma, classes, &set, out.actual, stride);
}

static void filter_chroma_case(check_state *check) {
    const dtt_alf_region chroma = draw_region(check, false);
    const dtt_alf_filter filter = draw_filter(check, check_between(check, 0, 1), chroma.depth);
    const int stride = chroma.width + 1;
    const check_pair out = check_output(check, stride * chroma.height, sizeof(int16_t));
    check->scalar->alf.filter_chroma(&chroma, &filter, out.expected, stride);
    check->tested->alf.filter_chroma(&chroma, &filter, out.actual, stride);
}

static void cross_component_case(check_state *check) {
    const dtt_alf_region luma = draw_region(check, true);
    const int16_t *coeff = check_input(check, DTT_CC_ALF_TAPS, -64, 64);
    const int stride = luma.width / 2 + 1, count = stride * luma.height / 2;
    const check_pair out =
        check_in_place(check, check_input(check, count, 0, (1 << luma.depth) - 1), count);
    check->scalar->alf.add_cross_component(&luma, coeff, out.expected, stride);
    check->tested->alf.add_cross_component(&luma, coeff, out.actual, stride);
}

void check_alf(check_state *check) {
    CHECK_FUNCTION(check, alf.classify, 600, classify_case);
    CHECK_FUNCTION(check, alf.filter_luma, 200, filter_luma_case);
    CHECK_FUNCTION(check, alf.filter_chroma, 300, filter_chroma_case);
    CHECK_FUNCTION(check, alf.add_cross_component, 300, cross_component_case);
}
