// Cases for intra prediction and the costs of its modes.
#include "check.h"

#include "vvc/angular.h"

enum { MRL = 1, CHROMA = 2, ISP = 4 };

// A block with at most one of the tools allowed. Small sides are the likelier.
static dtt_intra_block draw_block(check_state *check, int tools) {
    const int tool = tools & 1 << check_between(check, 0, 4);
    const int most = tool == CHROMA ? 3 : check_between(check, 1, 4);
    int width = 4 << check_between(check, 0, most), height = 4 << check_between(check, 0, most);
    dtt_intra_block block = {.component = tool == CHROMA ? DTT_CB : DTT_Y,
                             .ref_line = tool == MRL ? check_between(check, 1, 2) : 0};
    if (tool == CHROMA && width > 4 && check_between(check, 0, 3) == 0)
        height = 2;
    if (tool == ISP && width * height > 16) {
        block.cb_width = width;
        block.cb_height = height;
        if (check_between(check, 0, 1))
            height /= width * height == 32 ? 2 : 4;
        else
            width = dtt_max(width / 4, 4);
    }
    block.location.area = (dtt_area){0, 0, width, height};
    check_describe(check, "%dx%d, tool %d", width, height, tool);
    return block;
}

// What follows the samples that a mode may use is any value at all.
static void draw_edge(check_state *check, int16_t *edge, int length, int depth) {
    check_fill(check, edge, length, 0, (1 << depth) - 1);
    check_fill(check, edge + length, DTT_BOUNDARY_LENGTH - length, INT16_MIN, INT16_MAX);
}

static dtt_boundary draw_boundary(check_state *check, const dtt_intra_block *block, int depth) {
    const int width = block->location.area.width, height = block->location.area.height;
    dtt_boundary boundary = {
        .width = width, .height = height, .depth = depth, .ref_line = block->ref_line};
    const int past = 3 + 17 * block->ref_line;
    draw_edge(check, boundary.top, width + dtt_max(width, block->cb_width) + past, depth);
    draw_edge(check, boundary.left, height + dtt_max(height, block->cb_height) + past, depth);
    return boundary;
}

static dtt_boundary any_boundary(check_state *check, int tools) {
    const dtt_intra_block block = draw_block(check, tools);
    return draw_boundary(check, &block, check_depth(check));
}

static int16_t *draw_samples(check_state *check, const dtt_boundary *boundary) {
    return check_input(check, boundary->width * boundary->height, 0, (1 << boundary->depth) - 1);
}

static check_pair block_output(check_state *check, const dtt_boundary *boundary) {
    return check_output(check, boundary->width * boundary->height, sizeof(int16_t));
}

static void filter_boundary_case(check_state *check) {
    const dtt_boundary in = any_boundary(check, 0);
    dtt_boundary expected, actual;
    check->scalar->intra.filter_boundary(&in, &expected);
    check->tested->intra.filter_boundary(&in, &actual);
    for (int i = 0; i < 2 * in.width + 3; i++)
        check_equal(check, "a sample above", expected.top[i], actual.top[i]);
    for (int i = 0; i < 2 * in.height + 3; i++)
        check_equal(check, "a sample to the left", expected.left[i], actual.left[i]);
}

static void planar_case(check_state *check) {
    const dtt_boundary boundary = any_boundary(check, CHROMA | ISP);
    const check_pair out = block_output(check, &boundary);
    check->scalar->intra.planar(&boundary, out.expected);
    check->tested->intra.planar(&boundary, out.actual);
}

static void dc_case(check_state *check) {
    const dtt_boundary boundary = any_boundary(check, MRL | CHROMA | ISP);
    const check_pair out = block_output(check, &boundary);
    check->scalar->intra.dc(&boundary, out.expected);
    check->tested->intra.dc(&boundary, out.actual);
}

static void angular_case(check_state *check) {
    const dtt_intra_block block = draw_block(check, MRL | CHROMA | ISP);
    const dtt_boundary boundary = draw_boundary(check, &block, check_depth(check));
    const dtt_angular mode = dtt_angular_for(&block, check_between(check, 2, DTT_MODES - 1));
    const check_pair out = block_output(check, &boundary);
    check_describe(check, "%dx%d, line %d, angle %d, horizontal %d", boundary.width,
                   boundary.height, boundary.ref_line, mode.angle, mode.horizontal);
    check->scalar->intra.angular(&boundary, mode, out.expected);
    check->tested->intra.angular(&boundary, mode, out.actual);
}

// Matrices for four modes, with the range of H.266's.
static const int16_t *draw_weights(check_state *check, const dtt_boundary *boundary) {
    static const int sizes[3] = {4 * 16, 8 * 16, 8 * 64};
    return check_input(check, 4 * sizes[dtt_mip_size_id(boundary->width, boundary->height)], -32,
                       95);
}

static void mip_case(check_state *check) {
    const dtt_boundary boundary = any_boundary(check, 0);
    const int16_t *weights = draw_weights(check, &boundary);
    const int mode = check_between(check, 0, 3);
    const check_pair out = block_output(check, &boundary);
    check->scalar->intra.mip(&boundary, weights, mode, out.expected);
    check->tested->intra.mip(&boundary, weights, mode, out.actual);
}

static void downsample_luma_case(check_state *check) {
    const int width = check_side(check), height = (width > 4 ? 2 : 4) << check_between(check, 0, 3);
    const int stride = 2 * width + 1;
    const int16_t *plane = check_input(check, (2 * height + 1) * stride, 0, 1023);
    const dtt_collocated_luma luma = {plane + stride + 1, stride, check_between(check, 0, 1),
                                      check_between(check, 0, 1), check_between(check, 0, 1)};
    const check_pair out = check_output(check, width * height, sizeof(int16_t));
    check_describe(check, "%dx%d", width, height);
    check->scalar->intra.downsample_luma(&luma, width, height, out.expected);
    check->tested->intra.downsample_luma(&luma, width, height, out.actual);
}

static void linear_model_case(check_state *check) {
    const int count = 16 << check_between(check, 0, 6), depth = check_depth(check);
    const int16_t *luma = check_input(check, count, 0, (1 << depth) - 1);
    dtt_linear_model model = {check_between(check, -15, 15), check_between(check, 0, 13), 0};
    model.b = check_between(check, 0, (1 << depth) - 1) - (model.a * luma[0] >> model.k);
    const check_pair out = check_output(check, count, sizeof(int16_t));
    check->scalar->intra.apply_linear_model(luma, model, count, depth, out.expected);
    check->tested->intra.apply_linear_model(luma, model, count, depth, out.actual);
}

static void transpose_case(check_state *check) {
    const dtt_boundary shape = any_boundary(check, 0);
    const int16_t *in = check_input(check, shape.width * shape.height, INT16_MIN, INT16_MAX);
    const check_pair out = block_output(check, &shape);
    check->scalar->intra.transpose(in, shape.width, shape.height, out.expected);
    check->tested->intra.transpose(in, shape.width, shape.height, out.actual);
}

static void hadamard_cost_case(check_state *check) {
    const dtt_boundary shape = any_boundary(check, CHROMA);
    const int16_t *a = draw_samples(check, &shape);
    int16_t *b = draw_samples(check, &shape);
    // A Walsh function against its opposite puts the largest value in one coefficient.
    const bool opposite = check_between(check, 0, 2) == 0;
    for (int i = 0; opposite && i < shape.width * shape.height; i++)
        b[i] = (int16_t)((1 << shape.depth) - 1 - a[i]);
    check_equal(check, "the cost",
                check->scalar->intra.hadamard_cost(a, b, shape.width, shape.height),
                check->tested->intra.hadamard_cost(a, b, shape.width, shape.height));
}

// Returns how many: mostly a few, and sometimes up to `most`.
static int draw_modes(check_state *check, int low, int high, int most, uint8_t *modes) {
    const int count = check_between(check, 0, check_between(check, 0, 7) ? 7 : most);
    for (int i = 0; i < count; i++)
        modes[i] = (uint8_t)check_between(check, low, high);
    return count;
}

static void mode_costs_case(check_state *check) {
    const dtt_intra_block block = draw_block(check, MRL | CHROMA);
    const int depth = check_depth(check);
    const dtt_boundary boundaries[2] = {draw_boundary(check, &block, depth),
                                        draw_boundary(check, &block, depth)};
    int16_t *source = draw_samples(check, boundaries),
            *transposed = draw_samples(check, boundaries);
    check->scalar->intra.transpose(source, boundaries->width, boundaries->height, transposed);
    const dtt_mode_trial trial = {boundaries, dtt_angulars_for(&block), source, transposed};
    uint8_t modes[DTT_MODES];
    const int count = draw_modes(check, block.ref_line > 0, DTT_MODES - 1, DTT_MODES, modes);
    const check_pair out = check_output(check, count, sizeof(uint32_t));
    check->scalar->intra.mode_costs(&trial, modes, count, out.expected);
    check->tested->intra.mode_costs(&trial, modes, count, out.actual);
}

static void mip_costs_case(check_state *check) {
    const dtt_boundary boundary = any_boundary(check, 0);
    const int16_t *weights = draw_weights(check, &boundary),
                  *source = draw_samples(check, &boundary);
    uint8_t modes[32];
    const int count = draw_modes(check, 0, 3, 32, modes);
    const check_pair out = check_output(check, count, sizeof(uint32_t));
    check->scalar->intra.mip_costs(&boundary, weights, source, modes, count, out.expected);
    check->tested->intra.mip_costs(&boundary, weights, source, modes, count, out.actual);
}

void check_intra(check_state *check) {
    CHECK_FUNCTION(check, intra.filter_boundary, 500, filter_boundary_case);
    CHECK_FUNCTION(check, intra.planar, 3000, planar_case);
    CHECK_FUNCTION(check, intra.dc, 3000, dc_case);
    CHECK_FUNCTION(check, intra.angular, 30000, angular_case);
    CHECK_FUNCTION(check, intra.mip, 3000, mip_case);
    CHECK_FUNCTION(check, intra.downsample_luma, 1000, downsample_luma_case);
    CHECK_FUNCTION(check, intra.apply_linear_model, 1000, linear_model_case);
    CHECK_FUNCTION(check, intra.transpose, 1000, transpose_case);
    CHECK_FUNCTION(check, intra.hadamard_cost, 5000, hadamard_cost_case);
    CHECK_FUNCTION(check, intra.mode_costs, 6000, mode_costs_case);
    CHECK_FUNCTION(check, intra.mip_costs, 2000, mip_costs_case);
}
