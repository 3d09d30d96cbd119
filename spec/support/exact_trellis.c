#include "exact_trellis.h"

#include <math.h>
#include <string.h>

#include "vvc/quantizer.h"
#include "vvc/residual_rules.h"

enum { SIDE = DTT_CODED_EXTENT + 2, STATES = 4, EMPTY = STATES };

typedef struct survivor {
    double cost;
    int last, budget;
    int in_subblock; // how many levels it has there
    uint64_t coded;
    int16_t absolute[SIDE][SIDE], sent[DTT_MAX_LEVELS];
} survivor;

typedef struct position {
    const quantizing *how;
    const dtt_scan *scan;
    int rank, x, y;
} position;

static dtt_quantizer scaling_for(const quantizing *how, const dtt_scan *scan) {
    return dtt_quantizer_for(scan->block_width, scan->block_height, how->depth, how->qp,
                             how->kind.dep_quant);
}

static double error_change(const quantizing *how, const dtt_scan *scan, int coefficient, int sent) {
    const dtt_quantizer scaling = scaling_for(how, scan);
    const int64_t scaled = (int64_t)sent * scaling.step + (1 << scaling.step_shift >> 1);
    const double value = fmin(fmax((double)(scaled >> scaling.step_shift), INT16_MIN), INT16_MAX);
    return value * (value - 2 * coefficient) *
           dtt_coefficient_energy_scale(scan->block_width, scan->block_height, how->depth);
}

true_cost true_cost_of(const quantizing *how, const dtt_trellis_block *block, int16_t *levels,
                       int last) {
    if (last < 0)
        return (true_cost){0, 0};
    dtt_bins bins = {0};
    dtt_write_residual(dtt_dsp_for(DTT_SIMD_NONE), &bins, how->contexts, how->kind,
                       &(dtt_levels){block->scan, levels, last});
    true_cost result = {(double)bins.price / DTT_BIT, how->lambda * bins.price / DTT_BIT};
    for (int i = 0; i < block->scan->width * block->scan->height; i++)
        result.cost += error_change(how, block->scan, block->coefficients[i], levels[i]);
    return result;
}

// Returns the bits of one level after this path, and takes its coded bins from `budget`.
static double level_bits(const position *at, const survivor *from, int state, int level,
                         int *budget) {
    const int near[5] = {from->absolute[at->y][at->x + 1], from->absolute[at->y][at->x + 2],
                         from->absolute[at->y + 1][at->x], from->absolute[at->y + 2][at->x],
                         from->absolute[at->y + 1][at->x + 1]};
    int sum = 0, first_pass = 0, nonzero = 0;
    for (int i = 0; i < 5; i++) {
        sum += near[i];
        first_pass += dtt_first_pass_size(near[i]);
        nonzero += near[i] > 0;
    }
    dtt_contexts *contexts = at->how->contexts;
    const bool chroma = at->how->kind.chroma, is_last = from->last < 0;
    dtt_bins bins = {.price = level > 0 ? DTT_BIT : 0};
    if (*budget < 4) {
        const int rice = dtt_rice_for_sum(sum, 0), zero = dtt_zero_position(state, rice);
        dtt_write_remainder(&bins, level == 0 ? zero : level - (level <= zero), rice);
        return (double)bins.price / DTT_BIT;
    }
    const bool inferred = at->rank > 0 && at->rank % DTT_SUBBLOCK_AREA == 0 && !from->in_subblock;
    if (is_last)
        dtt_code_last_position(&bins, contexts, chroma, at->scan->block_width,
                               at->scan->block_height, (dtt_place){at->x, at->y});
    else if (!inferred)
        dtt_code_bin(&bins,
                     &contexts->sig_coeff_flag[dtt_sig_coeff_context(
                         chroma, state, dtt_min((first_pass + 1) / 2, 3), at->x + at->y)],
                     level > 0);
    else if (level == 0)
        return INFINITY;
    const int flags =
        is_last ? dtt_last_level_flags_context(chroma)
                : dtt_level_flags_context(chroma, dtt_min(first_pass - nonzero, 4), at->x + at->y);
    if (level > 0)
        dtt_code_bin(&bins, &contexts->abs_level_gtx_flag[flags], level > 1);
    if (level > 1) {
        dtt_code_bin(&bins, &contexts->par_level_flag[flags], level & 1);
        dtt_code_bin(&bins, &contexts->abs_level_gtx_flag[32 + flags], level > 3);
    }
    if (level > 3)
        dtt_write_remainder(&bins, (level - 4) / 2, dtt_rice_for_sum(sum, 4));
    *budget -= (!is_last && !inferred) + (level > 0) + 2 * (level > 1);
    return (double)bins.price / DTT_BIT;
}

typedef struct branch {
    double cost;
    int from, level, sent, budget;
} branch;

// Tries 0 and the three levels around the coefficient. Without dependent quantisation the states
// only keep several paths apart.
static void try_levels(const position *at, const survivor *paths, int from, int coefficient,
                       branch *best) {
    static const int next_states[STATES][2] = {{0, 2}, {2, 0}, {1, 3}, {3, 1}};
    const bool dependent = at->how->kind.dep_quant;
    const int state = dependent ? from % STATES : 0;
    const dtt_quantizer scaling = scaling_for(at->how, at->scan);
    const int below =
        (int)(((int64_t)abs(coefficient) << scaling.step_shift) / scaling.step) >> dependent;
    const int levels[4] = {0, below, below + 1, state > 1 ? below + 2 : below - 1};
    for (int i = 0; i < 4; i++) {
        const int level = levels[i], size = dependent && level ? 2 * level - state / 2 : level;
        if (level < (from == EMPTY) || size > INT16_MAX)
            continue;
        branch tried = {paths[from].cost, from, level, coefficient < 0 ? -size : size,
                        paths[from].budget};
        tried.cost += at->how->lambda * level_bits(at, &paths[from], state, level, &tried.budget) +
                      error_change(at->how, at->scan, coefficient, tried.sent);
        branch *rival = &best[next_states[from % STATES][level & 1]];
        if (tried.cost < rival->cost)
            *rival = tried;
    }
}

static void advance(const position *at, const dtt_trellis_block *block, survivor *paths) {
    static survivor next[STATES];
    const int index = at->y * at->scan->width + at->x;
    branch best[STATES];
    for (int state = 0; state < STATES; state++)
        best[state] = (branch){.cost = INFINITY};
    for (int from = 0; from < STATES + (at->rank >= block->first_last); from++)
        try_levels(at, paths, from, block->coefficients[index], best);
    for (int state = 0; state < STATES; state++) {
        survivor *to = &next[state];
        *to = paths[best[state].from];
        to->cost = best[state].cost;
        to->budget = best[state].budget;
        to->last = dtt_max(to->last, at->rank);
        to->in_subblock += best[state].level > 0;
        to->absolute[at->y][at->x] = (int16_t)best[state].level;
        to->sent[index] = (int16_t)best[state].sent;
    }
    memcpy(paths, next, sizeof next);
}

static void cross_subblock(const quantizing *how, const dtt_trellis_block *block, int subblock,
                           survivor *paths) {
    static survivor skipping[STATES];
    const dtt_scan *scan = block->scan;
    const dtt_place first = scan->subblocks[subblock];
    const uint64_t bit = dtt_subblock_bit(scan, first);
    const bool stored = first.x < scan->width && first.y < scan->height;
    for (int state = 0; state < STATES && subblock > 0; state++) {
        const int context = dtt_sb_coded_context(paths[state].coded, bit, how->kind.chroma);
        const dtt_context *flag = &how->contexts->sb_coded_flag[context];
        paths[state].in_subblock = 0;
        skipping[state] = paths[state];
        skipping[state].cost += how->lambda * dtt_bin_price(flag, 0) / DTT_BIT;
        paths[state].cost += stored ? how->lambda * dtt_bin_price(flag, 1) / DTT_BIT : INFINITY;
    }
    for (int step = DTT_SUBBLOCK_AREA - 1; step >= 0 && stored; step--) {
        const position at = {how, scan, subblock * DTT_SUBBLOCK_AREA + step,
                             first.x + scan->steps[step].x, first.y + scan->steps[step].y};
        if (at.rank < block->end)
            advance(&at, block, paths);
    }
    for (int state = 0; state < STATES && subblock > 0; state++) {
        paths[state].coded |= bit;
        if (!paths[state].in_subblock || skipping[state].cost <= paths[state].cost)
            paths[state] = skipping[state];
    }
}

int exact_trellis(const quantizing *how, const dtt_trellis_block *block, int16_t *levels) {
    static survivor paths[STATES + 1];
    const dtt_scan *scan = block->scan;
    for (int i = 0; i <= STATES; i++)
        paths[i] = (survivor){
            i == EMPTY ? 0 : INFINITY, -1, dtt_context_bin_budget(scan), 0, 0, {{0}}, {0}};
    for (int s = dtt_min((block->end - 1) / DTT_SUBBLOCK_AREA, scan->subblock_count - 1); s >= 0;
         s--)
        cross_subblock(how, block, s, paths);
    const survivor *best = paths;
    for (int state = 1; state < STATES; state++)
        best = paths[state].cost < best->cost ? &paths[state] : best;
    memcpy(levels, best->sent, sizeof *levels * (size_t)(scan->width * scan->height));
    return best->cost < INFINITY ? best->last : -1;
}
