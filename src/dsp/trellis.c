// The trellis, one block at a time. trellis.h describes it.
#include <stdlib.h>
#include <string.h>

#include "dsp/versions.h"

enum { LANES = DTT_TRELLIS_LANES, STEPS = DTT_TRELLIS_STEPS, DEAD = DTT_TRELLIS_DEAD };

// Levels are remembered up to 50 or 51, which is all that a Rice parameter can tell apart.
enum { REMEMBERED = 50, STRIDE = DTT_TRELLIS_SIDE + 2 };

// What a path chose in the subblocks that it has finished.
typedef struct history {
    uint8_t levels[STRIDE * STRIDE];
    uint64_t coded; // a bit for each subblock, 8 to a row
} history;

typedef struct path {
    int cost, bins, last;
    const history *before; // NULL if the last level lies in this subblock
    uint8_t levels[STEPS]; // of this subblock, in row order
} path;

typedef struct search {
    const dtt_trellis_batch *batch;
    int block, top; // `top` is the greatest rank that may be last
    path paths[LANES];
    int empty_cost; // of the path that has no level yet
    int taken_off;  // from all costs, to keep them small
    int subblock, x, y;
    int magnitudes[STEPS];
} search;

// What the five neighbours of a position say. The sum of their levels stands for locSumAbsPass1
// too, which picks another context only if a lone neighbour is 6, 8, 10 and so on.
typedef struct neighbours {
    int sum, excess;
} neighbours;

typedef struct candidate {
    int level, cost; // the cost is that of the error and the sign
} candidate;

static int add_costs(int a, int b) {
    return dtt_min(a + b, DEAD);
}

static int first_pass_bins(int level) {
    return level < 2 ? 1 + level : 4;
}

static int rice_cost(int value, int rice) {
    const int prefix = value >> rice;
    const int bits = prefix < 6 ? prefix + 1 : 6 + 2 * dtt_log2(prefix - 4);
    return DTT_TRELLIS_BIT * (rice + dtt_min(bits, DTT_TRELLIS_MAX_PREFIX));
}

static int remainder_cost(int level, int sum) {
    return level < 4 ? 0 : rice_cost((level - 4) >> 1, dtt_rice_for_sum(sum, 4));
}

static int bypass_cost(int level, int q1, int sum) {
    const int rice = dtt_rice_for_sum(sum, 0), zero_position = (1 + q1) << rice;
    return rice_cost(level == 0 ? zero_position : level - (level <= zero_position), rice);
}

static candidate candidate_for(const dtt_trellis_quantizer *quantizer, int magnitude, int q1,
                               int odd) {
    const int level = dtt_trellis_level(quantizer, magnitude, q1, odd);
    if (level == 0)
        return (candidate){0, dtt_trellis_zero_cost(quantizer, magnitude)};
    const int error =
        dtt_trellis_size(quantizer, magnitude) - ((2 * level - q1) << DTT_TRELLIS_FRACTION);
    return (candidate){level, DTT_TRELLIS_BIT +
                                  dtt_round_shift((error * error >> 16) * quantizer->weight, 15)};
}

static neighbours neighbours_of(const search *self, const path *from, int x, int y) {
    static const int across[5] = {1, 2, 0, 1, 0}, down[5] = {0, 0, 1, 1, 2};
    const int log2_width = self->batch->log2_sb_width;
    neighbours near = {0, 0};
    for (int i = 0; i < 5; i++) {
        const int column = x + across[i], row = y + down[i];
        int level = 0;
        if (column < 1 << log2_width && row < STEPS >> log2_width)
            level = from->levels[(row << log2_width) + column];
        else if (from->before)
            level = from->before->levels[(self->y + row) * STRIDE + self->x + column];
        near.sum += level;
        near.excess += dtt_max(dtt_first_pass_size(level) - 1, 0);
    }
    return near;
}

static path extended(const path *from, int place, int level, int cost, int bins) {
    path to = *from;
    to.cost = add_costs(from->cost, cost);
    to.bins += bins;
    to.levels[place] = (uint8_t)dtt_min(level, REMEMBERED + (level & 1));
    return to;
}

// Whether sig_coeff_flag is inferred, as no other level of a flagged subblock is left to be set.
static bool must_be_significant(const search *self, const path *from, int step) {
    static const uint8_t zeros[STEPS];
    return step == 0 && self->subblock > 0 && from->before && !memcmp(from->levels, zeros, STEPS);
}

// The two ways on from a path in this state.
static void branch(const search *self, const path *from, int state, int step,
                   const candidate *candidates, path *even_and_odd) {
    const dtt_trellis_batch *batch = self->batch;
    const int place = dtt_trellis_scans[batch->log2_sb_width][step];
    const int y = place >> batch->log2_sb_width, x = place - (y << batch->log2_sb_width);
    const dtt_diagonal_prices *prices =
        &batch->prices->diagonals[dtt_min(self->x + x + self->y + y, DTT_TRELLIS_DIAGONALS - 1)];
    const neighbours near = neighbours_of(self, from, x, y);
    const int context = 4 * dtt_max(state - 1, 0) + dtt_min((near.sum + 1) >> 1, 3);
    const bool bypass = batch->budget - from->bins < 4;
    const bool inferred = !bypass && must_be_significant(self, from, step);

    for (int odd = 0; odd < 2; odd++) {
        const int level = candidates[odd].level;
        int cost = candidates[odd].cost;
        if (bypass)
            cost += bypass_cost(level, state >> 1, near.sum);
        else if (level == 0)
            cost += inferred ? DEAD : prices->significant[0][context];
        else
            cost +=
                (inferred ? 0 : prices->significant[1][context]) +
                prices->flags[odd][DTT_TRELLIS_EXCESSES * ((dtt_first_pass_size(level) - 1) >> 1) +
                                   dtt_min(near.excess, DTT_TRELLIS_EXCESSES - 1)] +
                remainder_cost(level, near.sum);
        even_and_odd[odd] = extended(from, place, level, cost, first_pass_bins(level) - inferred);
    }
}

// Takes the path whose last level is this one, if it is better than `best`.
static void try_as_last(const search *self, int step, candidate last, path *best) {
    const dtt_trellis_batch *batch = self->batch;
    const int place = dtt_trellis_scans[batch->log2_sb_width][step];
    const int y = place >> batch->log2_sb_width, x = place - (y << batch->log2_sb_width);
    const path empty = {.cost = self->empty_cost, .last = self->subblock * STEPS + step};
    const int cost = last.cost + batch->last_x[self->x + x] + batch->last_y[self->y + y] +
                     batch->prices->last_flags[dtt_first_pass_size(last.level)] +
                     remainder_cost(last.level, 0);
    if (last.level > 0 && add_costs(empty.cost, cost) < best->cost)
        *best = extended(&empty, place, last.level, cost, first_pass_bins(last.level) - 1);
}

static void decide(uint32_t *decisions, int block, int lane, bool value) {
    const int bit = dtt_trellis_bit(block, lane);
    *decisions = (*decisions & ~(1U << bit)) | (uint32_t)value << bit;
}

static void take_step(search *self, int step, dtt_trellis_decisions *decisions) {
    static const int states[2][LANES] = {{0, 2, 1, 3}, {0, 1, 2, 3}};
    const dtt_trellis_quantizer *quantizer = self->batch->quantizer;
    const int rank = self->subblock * STEPS + step, flip = dtt_trellis_flip(rank);
    const int magnitude = self->magnitudes[step];
    candidate candidates[2][2];
    for (int i = 0; i < 4; i++)
        candidates[i / 2][i % 2] = candidate_for(quantizer, magnitude, i / 2, i % 2);

    path branches[LANES][2];
    for (int lane = 0; lane < LANES; lane++) {
        const int state = quantizer->dependent ? states[rank & 1][lane] : 0;
        branch(self, &self->paths[lane], state, step, candidates[state >> 1], branches[lane]);
    }
    for (int lane = 0; lane < LANES; lane++) {
        const bool odd = branches[lane ^ flip][1].cost < branches[lane][0].cost;
        self->paths[lane] = branches[odd ? lane ^ flip : lane][odd];
        decide(&decisions->odd[rank], self->block, lane, odd);
    }
    if (rank >= self->batch->searches[self->block].first_last &&
        dtt_trellis_size(quantizer, magnitude) >> DTT_TRELLIS_FRACTION > 0) {
        try_as_last(self, step, candidates[0][0], &self->paths[0]);
        try_as_last(self, step, candidates[0][1], &self->paths[flip]);
    }
    self->empty_cost = add_costs(self->empty_cost, dtt_trellis_zero_cost(quantizer, magnitude));
}

// Reads the magnitudes up to `top`. Returns false, and leaves them out of the search, if the
// subblock has a flag and nothing that could pay for it.
static bool load_subblock(search *self, dtt_trellis_search *block) {
    const dtt_trellis_batch *batch = self->batch;
    const bool stored = self->x < block->width && self->y < block->height;
    int greatest = 0;
    uint64_t energy = 0;
    for (int step = 0; step < STEPS; step++) {
        const int place = dtt_trellis_scans[batch->log2_sb_width][step];
        const int y = place >> batch->log2_sb_width, x = place - (y << batch->log2_sb_width);
        int magnitude = 0;
        if (stored && self->subblock * STEPS + step <= self->top)
            magnitude = abs(block->coefficients[(self->y + y) * block->width + self->x + x]);
        self->magnitudes[step] = magnitude = dtt_min(magnitude, batch->quantizer->largest);
        greatest = dtt_max(greatest, magnitude);
        energy += (uint64_t)(magnitude * magnitude);
    }
    if (self->subblock > 0 && greatest <= batch->quantizer->subblock_above)
        return false;
    block->energy += energy;
    return true;
}

static uint64_t subblock_bit(const search *self) {
    const int log2_width = self->batch->log2_sb_width;
    return (uint64_t)1 << (8 * (self->y >> (4 - log2_width)) + (self->x >> log2_width));
}

// Adds sb_coded_flag to each path, in both ways.
static void flag_subblock(search *self, bool searched, path *skipping) {
    const uint64_t bit = subblock_bit(self), first_column = 0x0101010101010101U;
    int zeros = 0;
    for (int step = 0; step < STEPS && searched; step++)
        zeros += dtt_trellis_zero_cost(self->batch->quantizer, self->magnitudes[step]);
    for (int lane = 0; lane < LANES; lane++) {
        path *coding = &self->paths[lane];
        const uint64_t coded = coding->before ? coding->before->coded : 0;
        const int context = (coded & (bit << 8 | (bit << 1 & ~first_column))) != 0;
        const uint8_t(*prices)[2] = self->batch->prices->sb_coded;
        skipping[lane] = *coding;
        skipping[lane].cost = add_costs(coding->cost, prices[0][context] + zeros);
        coding->cost = searched ? add_costs(coding->cost, prices[1][context]) : DEAD;
    }
}

// Moves the path's levels into a history of its own.
static void remember(const search *self, path *finished, bool coded, history *into) {
    const int log2_width = self->batch->log2_sb_width;
    if (finished->before)
        *into = *finished->before;
    else
        memset(into, 0, sizeof *into);
    for (int y = 0; y < STEPS >> log2_width; y++)
        memcpy(&into->levels[(self->y + y) * STRIDE + self->x], &finished->levels[y << log2_width],
               (size_t)1 << log2_width);
    into->coded |= coded ? subblock_bit(self) : 0;
    finished->before = into;
    memset(finished->levels, 0, STEPS);
}

static void lower_costs(search *self) {
    int least = self->empty_cost;
    for (int lane = 0; lane < LANES; lane++)
        least = dtt_min(least, self->paths[lane].cost);
    for (int lane = 0; lane < LANES; lane++)
        self->paths[lane].cost -= self->paths[lane].cost < DEAD ? least : 0;
    self->empty_cost -= self->empty_cost < DEAD ? least : 0;
    self->taken_off += least;
}

static void search_subblock(search *self, dtt_trellis_search *block, history *histories,
                            dtt_trellis_decisions *decisions) {
    self->x = self->batch->subblocks[2 * self->subblock];
    self->y = self->batch->subblocks[2 * self->subblock + 1];
    const bool searched = load_subblock(self, block);
    path skipping[LANES];
    if (self->subblock > 0)
        flag_subblock(self, searched, skipping);
    for (int step = dtt_min(self->top - self->subblock * STEPS, STEPS - 1); searched && step >= 0;
         step--)
        take_step(self, step, decisions);

    for (int lane = 0; lane < LANES; lane++) {
        const bool skips = self->subblock > 0 && skipping[lane].cost <= self->paths[lane].cost;
        decide(&decisions->skipped[self->subblock], self->block, lane, skips);
        if (skips)
            self->paths[lane] = skipping[lane];
        if (self->subblock > 0)
            remember(self, &self->paths[lane], !skips, &histories[lane]);
    }
    if (self->subblock > 0)
        lower_costs(self);
}

static void search_block(dtt_trellis_batch *batch, int which, dtt_trellis_decisions *decisions) {
    dtt_trellis_search *block = &batch->searches[which];
    search self = {.batch = batch, .block = which, .top = -1};
    for (int i = 0; i < block->count; i++)
        if (block->ranks[i] < block->end &&
            dtt_min(abs(block->coefficients[i]), INT16_MAX) > batch->quantizer->last_above)
            self.top = dtt_max(self.top, block->ranks[i]);
    block->last = -1;
    block->energy = 0;
    if (self.top < 0 || self.top < block->first_last)
        return;

    history histories[2][LANES];
    for (int lane = 0; lane < LANES; lane++)
        self.paths[lane].cost = DEAD;
    for (self.subblock = self.top / STEPS; self.subblock >= 0; self.subblock--)
        search_subblock(&self, block, histories[self.subblock & 1], decisions);

    block->lane = 0;
    for (int lane = 1; lane < LANES; lane++)
        if (self.paths[lane].cost < self.paths[block->lane].cost)
            block->lane = lane;
    const path *best = &self.paths[block->lane];
    block->cost = self.taken_off + best->cost;
    block->last = best->cost < DEAD ? best->last : -1;
}

static void trellis(dtt_trellis_batch *batch, dtt_trellis_decisions *decisions) {
    for (int block = 0; block < batch->count; block++)
        search_block(batch, block, decisions);
}

void dtt_trellis_scalar(dtt_dsp *dsp) {
    dsp->trellis = trellis;
}
