// The trellis. Its results and the levels along each best path must be the same.
#include "check.h"
#include "encoder/trellis.h"

enum { BLOCKS = DTT_TRELLIS_BLOCKS };

static void draw_prices(check_state *check, dtt_trellis_prices *prices) {
    dtt_contexts contexts;
    dtt_contexts_start(&contexts, check_between(check, 0, 63));
    dtt_context *all = (dtt_context *)&contexts;
    const bool skewed = check_one_in(check, 2);
    for (size_t i = 0; skewed && i < sizeof contexts / sizeof *all; i++) {
        all[i].slow = (uint16_t)check_between(check, 0, 16383);
        all[i].fast = all[i].slow >> 4;
    }
    dtt_trellis_prices_update(prices, &contexts, check_one_in(check, 2));
}

// Sizes fall off with frequency, so that subblocks are coded by some paths and not by others.
static int16_t *draw_coefficients(check_state *check, const dtt_scan *scan, double half_step) {
    const int count = scan->width * scan->height;
    int16_t *values = check_input(check, count, INT16_MIN, INT16_MAX);
    if (check_one_in(check, 5))
        return values;
    const double first = half_step * (1 << check_between(check, 0, 8));
    const int decay = check_between(check, 0, 20), rarity = check_between(check, 1, 4);
    for (int i = 0; i < count; i++) {
        const double reach = first / (1 + decay * scan->diagonals[i] / 8.0);
        const int bound =
            (reach < INT16_MAX ? (int)reach : INT16_MAX) / (check_one_in(check, rarity) ? 1 : 4);
        values[i] = (int16_t)check_between(check, -bound, bound);
    }
    return values;
}

static dtt_trellis_block draw_block(check_state *check, int width, int height, double half_step) {
    static const int extents[3] = {DTT_CODED_EXTENT, DTT_MTS_EXTENT, DTT_LFNST_EXTENT};
    const dtt_scan *scan = dtt_scan_for(
        width, height, extents[check_between(check, 0, dtt_min(width, height) < 4 ? 1 : 2)]);
    dtt_trellis_block block = {.scan = scan, .end = DTT_MAX_LEVELS};
    block.coefficients = draw_coefficients(check, scan, half_step);
    block.first_last = check_between(check, 0, check_one_in(check, 8) ? 40 : 1);
    if (check_one_in(check, 4))
        block.end = check_between(check, 0, 100);
    return block;
}

static void trellis_case(check_state *check) {
    static dtt_trellis expected, actual;
    const int log2_width = check_between(check, 0, 6), width = 1 << log2_width;
    const int height = 1 << check_between(check, dtt_max(4 - log2_width, 0), 6);
    const int depth = check_depth(check), qp = check_between(check, 0, 63 + 6 * (depth - 8));
    const int count = check_between(check, 1, BLOCKS);
    const bool dependent = !check_one_in(check, 3);
    const int boost = check_one_in(check, 4) ? check_between(check, 0, 18) : 6;
    const double lambda = (double)((int64_t)1 << (qp / 3 + boost)) / 1400;
    check_describe(check, "%d blocks of %dx%d, QP %d, lambda %g, dependent %d", count, width,
                   height, qp, lambda, dependent);

    dtt_trellis_prices prices;
    draw_prices(check, &prices);
    const dtt_trellis_quantizer quantizer =
        dtt_trellis_quantizer_for(width, height, depth, qp, dependent, lambda);
    dtt_trellis_block blocks[BLOCKS], tested[BLOCKS];
    for (int i = 0; i < count; i++)
        blocks[i] = tested[i] = draw_block(check, width, height, quantizer.half_step);
    dtt_run_trellis(check->scalar, &quantizer, &prices, blocks, count, &expected);
    dtt_run_trellis(check->tested, &quantizer, &prices, tested, count, &actual);

    for (int i = 0; i < count; i++) {
        const dtt_trellis_search *want = &expected.batch.searches[i],
                                 *got = &actual.batch.searches[i];
        check_equal(check, "the last rank", want->last, got->last);
        if (want->last < 0 || want->last != got->last)
            continue;
        check_equal(check, "the cost", want->cost, got->cost);
        check_equal(check, "the energy", (int64_t)want->energy, (int64_t)got->energy);
        const check_pair levels =
            check_output(check, blocks[i].scan->width * blocks[i].scan->height, sizeof(int16_t));
        dtt_trellis_levels(&expected, &blocks[i], i, levels.expected);
        dtt_trellis_levels(&actual, &tested[i], i, levels.actual);
    }
}

void check_trellis(check_state *check) {
    CHECK_FUNCTION(check, trellis, 3000, trellis_case);
}
