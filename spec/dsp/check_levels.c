// Cases for quantisation and neighbourhoods.
#include "check.h"

#include <stdlib.h>

#include "vvc/quantizer.h"

// Draws a block's shape, depth and QP.
static dtt_quantizer draw_quantizer(check_state *check, int *count) {
    const int width = check_side(check), height = check_side(check), depth = check_depth(check);
    const int qp = check_between(check, 0, DTT_MAX_QP);
    check_describe(check, "%dx%d, depth %d, QP %d", width, height, depth, qp);
    *count = width * height;
    return dtt_quantizer_for(width, height, depth, qp + dtt_qp_bd_offset(depth), false);
}

// An offset that takes the coefficient exactly to the threshold of a level, or one short of it.
static int borderline_offset(check_state *check, const dtt_quantizer *quantizer, int coefficient) {
    const int product = abs(coefficient) * quantizer->scale + check_between(check, 0, 1);
    return -product & ((1 << quantizer->shift) - 1);
}

static void quantize_case(check_state *check) {
    int count;
    dtt_quantizer quantizer = draw_quantizer(check, &count);
    const int16_t *coefficients = check_input(check, count, INT16_MIN, INT16_MAX);
    if (check_between(check, 0, 1))
        quantizer.offset = borderline_offset(check, &quantizer, coefficients[count - 1]);
    const int16_t *ranks = check_input(check, count, 0, count - 1);
    const check_pair levels = check_output(check, count, sizeof(int16_t));
    const dtt_quantized expected =
        check->scalar->quantize(&quantizer, coefficients, ranks, count, levels.expected);
    const dtt_quantized actual =
        check->tested->quantize(&quantizer, coefficients, ranks, count, levels.actual);
    check_equal(check, "error", (int64_t)expected.error, (int64_t)actual.error);
    check_equal(check, "nonzero", expected.nonzero, actual.nonzero);
    check_equal(check, "magnitude", expected.magnitude, actual.magnitude);
    check_equal(check, "last", expected.last, actual.last);
}

static void dequantize_case(check_state *check) {
    int count;
    const dtt_quantizer quantizer = draw_quantizer(check, &count);
    const int reach = check_between(check, 0, 1) ? INT16_MAX : quantizer.level_limit;
    const int16_t *levels = check_input(check, count, -reach - 1, reach);
    const check_pair out = check_output(check, count, sizeof(int16_t));
    check->scalar->dequantize(&quantizer, levels, count, out.expected);
    check->tested->dequantize(&quantizer, levels, count, out.actual);
}

static void neighbourhoods_case(check_state *check) {
    const int width = check_side(check), height = 4 * check_between(check, 1, DTT_MAX_SIDE / 4);
    const int reach = INT16_MAX >> 3 * check_between(check, 0, 4);
    const int16_t *levels = check_input(check, width * height, -reach - 1, reach);
    const check_pair out = check_output(check, width * height, sizeof(dtt_neighbourhood));
    check_describe(check, "%dx%d", width, height);
    check->scalar->neighbourhoods(levels, width, height, out.expected);
    check->tested->neighbourhoods(levels, width, height, out.actual);
}

static void price_levels_case(check_state *check) {
    const int height = 4 * check_between(check, 1, DTT_MAX_SIDE / 4), width = check_side(check);
    const int count = width * height, reach = INT16_MAX >> 3 * check_between(check, 0, 4);
    dtt_neighbourhood near[DTT_MAX_AREA];
    const dtt_level_map map = {check_input(check, count, -reach - 1, reach),
                               check_input(check, count, 0, count - 1),
                               check_input(check, count, 0, 2 * DTT_MAX_SIDE - 2),
                               near,
                               check_between(check, 0, count - 1),
                               count};
    check->scalar->neighbourhoods(check_input(check, count, -12, 12), width, height, near);
    const dtt_level_prices *table = check_output(check, sizeof *table, 1).expected;
    const check_pair prices = check_output(check, count, sizeof(uint16_t)),
                     bins = check_output(check, count, sizeof(uint16_t));
    check_describe(check, "%dx%d, last %d", width, height, map.last);
    check->scalar->price_levels(table, &map, prices.expected, bins.expected);
    check->tested->price_levels(table, &map, prices.actual, bins.actual);
}

static void log_energy_case(check_state *check) {
    const int count = check_side(check) * check_side(check);
    const float scale = 256.0F / (float)check_between(check, 1, 1 << check_between(check, 0, 30));
    const int16_t *coefficients = check_input(check, count, INT16_MIN, INT16_MAX),
                  *weights = check_input(check, count, 0, 128);
    check_describe(check, "%d values, scale %g", count, scale);
    check_equal(check, "the sum", check->scalar->log_energy(coefficients, weights, count, scale),
                check->tested->log_energy(coefficients, weights, count, scale));
}

void check_levels(check_state *check) {
    CHECK_FUNCTION(check, quantize, 10000, quantize_case);
    CHECK_FUNCTION(check, log_energy, 3000, log_energy_case);
    CHECK_FUNCTION(check, dequantize, 5000, dequantize_case);
    CHECK_FUNCTION(check, neighbourhoods, 2000, neighbourhoods_case);
    CHECK_FUNCTION(check, price_levels, 2000, price_levels_case);
}
