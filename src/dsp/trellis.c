// The trellis, one block at a time. trellis.h describes it.
#include <stdlib.h>
#include <string.h>

#include "dsp/versions.h"

enum { STATES = DTT_TRELLIS_STATES, STEPS = DTT_TRELLIS_STEPS, DEAD = DTT_TRELLIS_DEAD };

enum { STRIDE = DTT_TRELLIS_SIDE + 2 };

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
    path paths[STATES];
    int empty_cost; // of the path that has no level yet
    int taken_off;  // from all costs, to keep them small
    int subblock, x, y;
    int magnitudes[STEPS];
} search;

// What the five neighbours of a position say. The sum of their levels stands for locSumAbsPass1
// too, which picks other contexts only if one of them is 6, 8, 10 and so on, and the rest are
// small.
typedef struct neighbours {
    int sum, nonzero;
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

// A sum that has stopped no longer tells the Rice parameter, so the level itself suggests one.
static int remainder_cost(int level, int sum) {
    const int rice =
        sum < DTT_TRELLIS_MAX_SUM ? dtt_rice_for_sum(sum, 4) : 2 + (level >= DTT_TRELLIS_SMALL);
    return level < 4 ? 0 : rice_cost((level - 4) >> 1, rice);
}

static int bypass_cost(int level, int q1, int sum) {
    const int rice = dtt_rice_for_sum(sum, 0), zero_position = (1 + q1) << rice;
    return rice_cost(level == 0 ? zero_position : level - (level <= zero_position), rice);
}

// The cost of the error if the level is 0.
static int zero_cost(const dtt_trellis_quantizer *quantizer, int magnitude) {
    const float cost = (float)magnitude * (float)magnitude * quantizer->to_cost + 0.5F;
    return cost < DEAD ? (int)cost : DEAD;
}

// The nearest level of this candidate's quantiser and parity, or else 0.
static candidate candidate_for(const dtt_trellis_quantizer *quantizer, int magnitude, int which) {
    if (zero_cost(quantizer, magnitude) <= quantizer->zero_up_to[which])
        return (candidate){0, zero_cost(quantizer, magnitude)};
    const int q1 = quantizer->dependent && which % 2, odd = which / 2;
    const int size = (int)((float)magnitude * quantizer->to_size);
    const int level = 2 * (((size >> DTT_TRELLIS_FRACTION) + 2 + q1 - 2 * odd) >> 2) + odd;
    const int error = size - ((2 * level - q1) << DTT_TRELLIS_FRACTION);
    return (candidate){level, DTT_TRELLIS_BIT +
                                  dtt_round_shift((error * error >> 16) * quantizer->weight, 15)};
}

static neighbours neighbours_of(const search *self, const path *from, int x, int y) {
    const int log2_width = self->batch->log2_sb_width;
    neighbours near = {0, 0};
    for (int i = 0; i < DTT_TRELLIS_NEIGHBOURS; i++) {
        const int column = x + dtt_trellis_across[i], row = y + dtt_trellis_down[i];
        int level = 0;
        if (column < 1 << log2_width && row < STEPS >> log2_width)
            level = from->levels[(row << log2_width) + column];
        else if (from->before)
            level = from->before->levels[(self->y + row) * STRIDE + self->x + column];
        near.sum = dtt_min(near.sum + level, DTT_TRELLIS_MAX_SUM);
        near.nonzero += level > 0;
    }
    return near;
}

static path extended(const search *self, const path *from, int step, int level, int cost) {
    path to = *from;
    to.cost = add_costs(from->cost, cost);
    to.bins += first_pass_bins(level);
    to.levels[dtt_trellis_scans[self->batch->log2_sb_width][step]] =
        (uint8_t)dtt_min(level, DTT_TRELLIS_MAX_SUM);
    return to;
}

// The path in this state, with one more level. sig_coeff_flag is priced even in the rare place
// where it is inferred.
static path branch(const search *self, int state, int step, candidate next) {
    const dtt_trellis_batch *batch = self->batch;
    const path *from = &self->paths[state];
    const int place = dtt_trellis_scans[batch->log2_sb_width][step];
    const int y = place >> batch->log2_sb_width, x = place - (y << batch->log2_sb_width);
    const dtt_diagonal_prices *prices =
        &batch->prices->diagonals[dtt_min(self->x + x + self->y + y, DTT_TRELLIS_DIAGONALS - 1)];
    const neighbours near = neighbours_of(self, from, x, y);
    const int q_state = batch->quantizer->dependent ? state : 0, level = next.level;
    if (batch->budget - from->bins < 4)
        return extended(self, from, step, level,
                        next.cost + bypass_cost(level, q_state >> 1, near.sum));

    const int context = 4 * dtt_max(q_state - 1, 0) + dtt_min((near.sum + 1) >> 1, 3);
    int cost = next.cost + prices->significant[level > 0][context];
    if (level > 0) {
        const int row = (dtt_first_pass_size(level) - 1) >> 1;
        const int excess = dtt_min(near.sum - near.nonzero, DTT_TRELLIS_EXCESSES - 1);
        cost += prices->flags[level & 1][DTT_TRELLIS_EXCESSES * row + excess] +
                remainder_cost(level, near.sum);
    }
    return extended(self, from, step, level, cost);
}

// The path whose last level is this one, which has no sig_coeff_flag.
static path first_branch(const search *self, int step, candidate last) {
    const dtt_trellis_batch *batch = self->batch;
    const int place = dtt_trellis_scans[batch->log2_sb_width][step];
    const int y = place >> batch->log2_sb_width, x = place - (y << batch->log2_sb_width);
    const path empty = {
        .cost = self->empty_cost, .bins = -1, .last = self->subblock * STEPS + step};
    const int position = batch->last_x[self->x + x] + batch->last_y[self->y + y];
    return extended(self, &empty, step, last.level,
                    last.cost + DTT_TRELLIS_LAST_UNIT * position +
                        batch->prices->last_flags[dtt_first_pass_size(last.level)] +
                        remainder_cost(last.level, 0));
}

static void decide(uint32_t *decisions, int block, int state, bool value) {
    const int bit = dtt_trellis_bit(block, state);
    *decisions = (*decisions & ~(1U << bit)) | (uint32_t)value << bit;
}

// Puts the rival in the place of `best` if it costs less, and says whether it did.
static bool takes_over(path rival, path *best) {
    const bool cheaper = rival.cost < best->cost;
    if (cheaper)
        *best = rival;
    return cheaper;
}

static void take_step(search *self, int step, dtt_trellis_decisions *decisions) {
    const dtt_trellis_quantizer *quantizer = self->batch->quantizer;
    const int rank = self->subblock * STEPS + step, magnitude = self->magnitudes[step];
    const int zero = zero_cost(quantizer, magnitude);
    const bool may_be_last = zero > 0 && rank >= self->batch->searches[self->block].first_last;
    candidate candidates[STATES];
    for (int i = 0; i < STATES; i++)
        candidates[i] = candidate_for(quantizer, magnitude, i);

    path next[STATES];
    for (int state = 0; state < STATES; state++) {
        const int from = 2 * (state % 2);
        next[state] = branch(self, from, step, candidates[state]);
        if (may_be_last && from == 0 && candidates[state].level > 0)
            takes_over(first_branch(self, step, candidates[state]), &next[state]);
        const bool second =
            takes_over(branch(self, from + 1, step, candidates[state ^ 2]), &next[state]);
        const int level = candidates[state ^ 2 * second].level;
        const int sent = quantizer->dependent && level ? 2 * level - from / 2 : level;
        decisions->entries[rank][self->block][state] = (uint16_t)(2 * sent + second);
    }
    memcpy(self->paths, next, sizeof next);
    self->empty_cost = add_costs(self->empty_cost, zero);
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
    if (self->subblock > 0 && greatest <= batch->quantizer->negligible)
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
        zeros += zero_cost(self->batch->quantizer, self->magnitudes[step]);
    for (int state = 0; state < STATES; state++) {
        path *coding = &self->paths[state];
        const uint64_t coded = coding->before ? coding->before->coded : 0;
        const int context = (coded & (bit << 8 | (bit << 1 & ~first_column))) != 0;
        const uint8_t(*prices)[2] = self->batch->prices->sb_coded;
        skipping[state] = *coding;
        skipping[state].cost = add_costs(coding->cost, prices[0][context] + zeros);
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
    for (int state = 0; state < STATES; state++)
        least = dtt_min(least, self->paths[state].cost);
    for (int state = 0; state < STATES; state++)
        self->paths[state].cost -= self->paths[state].cost < DEAD ? least : 0;
    self->empty_cost -= self->empty_cost < DEAD ? least : 0;
    self->taken_off += least;
}

static void search_subblock(search *self, dtt_trellis_search *block, history *histories,
                            dtt_trellis_decisions *decisions) {
    self->x = self->batch->subblocks[2 * self->subblock];
    self->y = self->batch->subblocks[2 * self->subblock + 1];
    const bool searched = load_subblock(self, block);
    path skipping[STATES];
    if (self->subblock > 0)
        flag_subblock(self, searched, skipping);
    for (int step = dtt_min(self->top - self->subblock * STEPS, STEPS - 1); searched && step >= 0;
         step--)
        take_step(self, step, decisions);

    for (int state = 0; state < STATES; state++) {
        const bool skips = self->subblock > 0 && skipping[state].cost <= self->paths[state].cost;
        decide(&decisions->skipped[self->subblock], self->block, state, skips);
        if (skips)
            self->paths[state] = skipping[state];
        if (self->subblock > 0)
            remember(self, &self->paths[state], !skips, &histories[state]);
    }
    if (self->subblock > 0)
        lower_costs(self);
}

static void search_block(dtt_trellis_batch *batch, int which, dtt_trellis_decisions *decisions) {
    dtt_trellis_search *block = &batch->searches[which];
    search self = {.batch = batch, .block = which, .top = -1};
    for (int i = 0; i < block->count; i++)
        if (block->ranks[i] < block->end &&
            abs(block->coefficients[i]) > batch->quantizer->negligible)
            self.top = dtt_max(self.top, block->ranks[i]);
    block->last = -1;
    block->energy = 0;
    if (self.top < 0 || self.top < block->first_last)
        return;

    history histories[2][STATES];
    for (int state = 0; state < STATES; state++)
        self.paths[state].cost = DEAD;
    for (self.subblock = self.top / STEPS; self.subblock >= 0; self.subblock--)
        search_subblock(&self, block, histories[self.subblock & 1], decisions);

    block->state = 0;
    for (int state = 1; state < STATES; state++)
        if (self.paths[state].cost < self.paths[block->state].cost)
            block->state = state;
    const path *best = &self.paths[block->state];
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
