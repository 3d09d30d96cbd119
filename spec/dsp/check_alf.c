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

static void tap_inputs_case(check_state *check) {
    enum { STRIDE = 23, FARTHEST = DTT_ALF_REACH * (STRIDE + 1), PLACES = 50 };
    const int count = check_between(check, 1, DTT_ALF_BATCH), depth = check_depth(check);
    const int taps = check_between(check, 1, DTT_ALF_LUMA_TAPS);
    const int clips = check_between(check, 0, 1) ? DTT_ALF_CLIPS : 1;
    const int16_t *samples =
        check_input(check, 2 * FARTHEST + 4 * STRIDE + PLACES, 0, (1 << depth) - 1);
    dtt_alf_steps steps[2];
    for (int i = 0; i < 2 * DTT_ALF_LUMA_TAPS * 4; i++)
        steps[i % 2].to[i / 8][i / 2 % 4] = check_between(check, -FARTHEST, FARTHEST);
    dtt_alf_block blocks[DTT_ALF_BATCH];
    for (int i = 0; i < count; i++)
        blocks[i] =
            (dtt_alf_block){samples + FARTHEST + check_between(check, 0, PLACES), &steps[i % 2]};
    const check_pair out =
        check_output(check, taps * clips * (int)sizeof(dtt_alf_input) / 2, sizeof(int16_t));
    check_describe(check, "%d blocks, %d taps, %d clips, depth %d", count, taps, clips, depth);
    check->scalar->alf_statistics.tap_inputs(blocks, count, STRIDE, taps, clips, depth,
                                             out.expected);
    check->tested->alf_statistics.tap_inputs(blocks, count, STRIDE, taps, clips, depth, out.actual);
}

static void products_case(check_state *check) {
    const int size = 4 * check_between(check, 1, DTT_ALF_INPUTS / 4);
    const int count = dtt_min(2 * check_between(check, 1, DTT_ALF_BATCH), DTT_ALF_BATCH);
    const void *inputs = check_input(check, size * (int)sizeof(dtt_alf_input) / 2, -2046, 2046);
    const check_pair out = check_output(check, size * DTT_ALF_INPUTS, sizeof(int32_t));
    check_describe(check, "%d inputs, %d blocks", size, count);
    check->scalar->alf_statistics.products(inputs, size, count, out.expected);
    check->tested->alf_statistics.products(inputs, size, count, out.actual);
}

static void squared_error_case(check_state *check) {
    const int width = dtt_min(2 * check_between(check, 1, 96), 128);
    const int height = dtt_min(2 * check_between(check, 1, 96), 128);
    const int16_t *a = check_input(check, 128 * height, 0, 1023);
    const int16_t *b = check_input(check, 131 * height, 0, 1023);
    check_describe(check, "%dx%d", width, height);
    check_equal(
        check, "the sum",
        (int64_t)check->scalar->alf_statistics.squared_error(a, 128, b, 131, width, height),
        (int64_t)check->tested->alf_statistics.squared_error(a, 128, b, 131, width, height));
}

void check_alf(check_state *check) {
    CHECK_FUNCTION(check, alf.classify, 600, classify_case);
    CHECK_FUNCTION(check, alf.filter_luma, 200, filter_luma_case);
    CHECK_FUNCTION(check, alf.filter_chroma, 300, filter_chroma_case);
    CHECK_FUNCTION(check, alf.add_cross_component, 300, cross_component_case);
    CHECK_FUNCTION(check, alf_statistics.tap_inputs, 100, tap_inputs_case);
    CHECK_FUNCTION(check, alf_statistics.products, 100, products_case);
    CHECK_FUNCTION(check, alf_statistics.squared_error, 200, squared_error_case);
}
