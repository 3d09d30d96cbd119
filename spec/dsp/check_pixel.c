// Cases for sums and differences over blocks.
#include "check.h"

#include <string.h>

static int draw_count(check_state *check) {
    const int count = 16 << check_between(check, 0, 8);
    check_describe(check, "count %d", count);
    return count;
}

static int16_t *any_values(check_state *check, int count) {
    return check_input(check, count, INT16_MIN, INT16_MAX);
}

static void squared_error_case(check_state *check) {
    const int count = draw_count(check);
    const int16_t *a = any_values(check, count), *b = any_values(check, count);
    check_equal(check, "the sum", (int64_t)check->scalar->squared_error(a, b, count),
                (int64_t)check->tested->squared_error(a, b, count));
}

static void absolute_sum_case(check_state *check) {
    const int count = draw_count(check);
    const int16_t *values = any_values(check, count);
    check_equal(check, "the sum", check->scalar->absolute_sum(values, count),
                check->tested->absolute_sum(values, count));
}

static void subtract_case(check_state *check) {
    const int count = draw_count(check);
    const int16_t *a = any_values(check, count), *b = any_values(check, count);
    const check_pair out = check_output(check, count, sizeof(int16_t));
    check->scalar->subtract(a, b, count, out.expected);
    check->tested->subtract(a, b, count, out.actual);
}

static void reconstruct_case(check_state *check) {
    const int count = draw_count(check), depth = check_depth(check);
    const int16_t *prediction = check_input(check, count, 0, (1 << depth) - 1);
    const int16_t *residual = any_values(check, count);
    const check_pair out = check_output(check, count, sizeof(int16_t));
    check->scalar->reconstruct(prediction, residual, count, depth, out.expected);
    check->tested->reconstruct(prediction, residual, count, depth, out.actual);
}

typedef struct placed_block {
    int width, height, stride, plane_size;
} placed_block;

static placed_block draw_placed_block(check_state *check) {
    const int log2_width = check_between(check, 0, 6), width = 1 << log2_width;
    const int height = 1 << check_between(check, dtt_max(4 - log2_width, 0), 6);
    const int stride = width + check_between(check, 0, 9);
    check_describe(check, "%dx%d, stride %d", width, height, stride);
    return (placed_block){width, height, stride, (height - 1) * stride + width};
}

static void load_block_case(check_state *check) {
    const placed_block at = draw_placed_block(check);
    const int16_t *plane = any_values(check, at.plane_size);
    const check_pair out = check_output(check, at.width * at.height, sizeof(int16_t));
    check->scalar->load_block(plane, at.stride, at.width, at.height, out.expected);
    check->tested->load_block(plane, at.stride, at.width, at.height, out.actual);
}

static void store_block_case(check_state *check) {
    const placed_block at = draw_placed_block(check);
    const int16_t *block = any_values(check, at.width * at.height);
    const check_pair out = check_output(check, at.plane_size, sizeof(int16_t));
    check->scalar->store_block(block, at.width, at.height, out.expected, at.stride);
    check->tested->store_block(block, at.width, at.height, out.actual, at.stride);
}

static void reconstruct_block_case(check_state *check) {
    const placed_block at = draw_placed_block(check);
    const int depth = check_depth(check);
    const int16_t *prediction = check_input(check, at.width * at.height, 0, (1 << depth) - 1);
    const int16_t *residual = any_values(check, at.width * at.height);
    const check_pair out = check_output(check, at.plane_size, sizeof(int16_t));
    check->scalar->reconstruct_block(prediction, residual, at.width, at.height, depth, out.expected,
                                     at.stride);
    check->tested->reconstruct_block(prediction, residual, at.width, at.height, depth, out.actual,
                                     at.stride);
}

// Sums that are already well past 32 bits, and far from overflowing 64.
static check_pair draw_moment(check_state *check, int side) {
    const check_pair moment = check_output(check, side * side, sizeof(int64_t));
    int64_t *entries = moment.expected;
    for (int i = 0; i < side * side; i++)
        entries[i] /= 1 << 16;
    memcpy(moment.actual, entries, sizeof *entries * (size_t)(side * side));
    return moment;
}

// One case in four has enough blocks to overflow a 32-bit sum.
static void moments_case(check_state *check) {
    const int width = check_side(check), height = check_side(check);
    const int highest = (1 << check_depth(check)) - 1;
    const int most = check_between(check, 0, 3) ? 4 : 6000 / dtt_min(width, height);
    const int count = check_between(check, 0, most);
    const int16_t *blocks = check_input(check, count * width * height, -highest, highest);
    const check_pair rows = draw_moment(check, width), columns = draw_moment(check, height);
    check_describe(check, "%d blocks of %dx%d, residuals up to %d", count, width, height, highest);
    check->scalar->add_moments(blocks, (size_t)count, width, height, rows.expected,
                               columns.expected);
    check->tested->add_moments(blocks, (size_t)count, width, height, rows.actual, columns.actual);
}

void check_pixel(check_state *check) {
    CHECK_FUNCTION(check, squared_error, 2000, squared_error_case);
    CHECK_FUNCTION(check, absolute_sum, 1000, absolute_sum_case);
    CHECK_FUNCTION(check, subtract, 500, subtract_case);
    CHECK_FUNCTION(check, reconstruct, 1000, reconstruct_case);
    CHECK_FUNCTION(check, load_block, 500, load_block_case);
    CHECK_FUNCTION(check, store_block, 500, store_block_case);
    CHECK_FUNCTION(check, reconstruct_block, 500, reconstruct_block_case);
    CHECK_FUNCTION(check, add_moments, 400, moments_case);
}
