// The trellis, for four blocks at once. Its steps are a loop and are not unrolled, since most calls
// take each step only once, and would spend longer on fetching the code than on running it.
#include "dsp/versions.h"

#ifdef __x86_64__
#define LANES 16
#include "dsp/x86/trellis_history.h"

enum { SHAPES = 5, AHEAD = 4 };

static shape shapes[SHAPES];

// The search of one batch.
typedef struct search {
    rules fixed;
    paths paths;
    subblock input;
    lanes outer[STEPS];
    choice choices[STEPS];
    const dtt_trellis_batch *batch;
    const shape *scan;
    dtt_trellis_decisions *decisions;
} search;

// In each lane, the greatest rank so far that may be last, or -1.
DTT_INLINE lanes scan_for_top(const dtt_trellis_search *block, int negligible) {
    // Adding this brings the small coefficients to the bottom of the range.
    const lanes bias = splat(INT16_MIN + negligible), small = splat(INT16_MIN + 2 * negligible + 1);
    const lanes highest = splat(block->end - 1);
    lanes top = splat(-1);
    for (int i = 0; i < block->count; i += LANES) {
        lanes ranks = load(block->ranks + i);
        ranks |= V(cmpgt_epi16)(ranks, highest);
        ranks |= V(cmpgt_epi16)(small, V(add_epi16)(load(block->coefficients + i), bias));
        top = V(max_epi16)(top, ranks);
    }
    return top;
}

// The rank where each block's search starts, or -1. The blocks are side by side.
DTT_INLINE lanes find_tops(const dtt_trellis_batch *batch, lanes first_last) {
    lanes tops[BLOCKS] = {splat(-1), splat(-1), splat(-1), splat(-1)};
    DTT_UNROLLED_FOR (int b = 0; b < BLOCKS; b++)
        if (b < batch->count)
            tops[b] = scan_for_top(&batch->searches[b], batch->quantizer->negligible);
    transpose_blocks(tops);
    const lanes top = greatest_by_block(tops);
    return top | V(cmpgt_epi16)(first_last, top);
}

// The blocks are side by side.
DTT_INLINE lanes first_lasts(const dtt_trellis_batch *batch) {
    uint64_t all = 0;
    DTT_UNROLLED_FOR (int b = 0; b < BLOCKS; b++)
        all |= b < batch->count ? (uint64_t)batch->searches[b].first_last << 16 * b : 0;
    return V(set1_epi64x)((int64_t)all);
}

DTT_INLINE rules rules_for(const dtt_trellis_batch *batch, lanes first_last) {
    const dtt_trellis_quantizer *quantizer = batch->quantizer;
    const lanes dependent = splat(-quantizer->dependent), q1 = dependent & by_state(0, 1, 0, 1);
    const lanes zero_up_to = V(broadcastq_epi64)(load_64(quantizer->zero_up_to));
    return (rules){.sent =
                       V(slli_epi16)(V(sub_epi16)(by_state(0, 0, 2, 2), q1), DTT_TRELLIS_FRACTION),
                   .rounding = V(add_epi16)(by_state(2, 2, 0, 0), q1),
                   .weight = splat(quantizer->weight),
                   .zero_up_to = zero_up_to,
                   .last_from = V(max_epi16)(zero_up_to, by_state(0, DEAD, 0, DEAD)),
                   .first_last = pick(first_last, words(0, 0, 0, 0, 1)),
                   .entry_scale = V(add_epi16)(splat(2), dependent & splat(2)),
                   .entry_offset = V(add_epi16)(q1, q1),
                   .last_flags = repeat_128(load_128(batch->prices->last_flags)),
                   .sets = (dependent & by_state(0, 0, 8, 16)) | splat(-256),
                   .in_q1 = dependent & by_state(0, 0, -1, -1),
                   // The count includes a sig_coeff_flag for the last level, which has none.
                   .most_bins = splat(batch->budget - 3)};
}

// `near[k]` holds the sums of marks for the step k ahead in its low bytes, and for the step k + 4
// ahead in its high bytes. No neighbour within a subblock is further away.
DTT_INLINE void take_steps(search *self, int index, int top, bool has_outer) {
    const shape *scan = self->scan;
    const dtt_trellis_prices *prices = self->batch->prices;
    dtt_trellis_decisions *decisions = self->decisions;
    paths current = self->paths;
    lanes near[AHEAD] = {splat(0), splat(0), splat(0), splat(0)};
    lanes ranks = splat(STEPS * index + top);
    lanes origins = ~from_states(0, 1, 2, 3); // inverted, so that a new path gets sign bits
    for (ptrdiff_t step = top, rank = STEPS * index + top; step >= 0; step--, rank--) {
        dtt_keep_in_memory(self);
        const lanes around =
            has_outer ? V(adds_epu8)(near[0], pick(self->outer[step], ~origins)) : near[0];
        const choice made =
            take_step(&current, &self->fixed, prices, &self->input, scan->slots[step], (int)step,
                      around, ranks, decisions->entries[rank]);
        const lanes wrapped = V(srli_epi16)(near[0], 8);
        DTT_UNROLLED_FOR (int k = 0; k < AHEAD; k++)
            near[k] = V(adds_epu8)(pick(k + 1 < AHEAD ? near[k + 1] : wrapped, made.from),
                                   made.marks & V(set1_epi32)((int)scan->reach[step][k]));
        self->choices[step] = made;
        origins = pick(origins, made.from);
        ranks = V(sub_epi16)(ranks, known.one);
    }
    self->paths = current;
}

DTT_APART void take_first_steps(search *self, int index, int top) {
    take_steps(self, index, top, false);
}

DTT_APART void take_later_steps(search *self, int index) {
    take_steps(self, index, STEPS - 1, true);
}

DTT_INLINE void search_subblock(search *self, const history *past, int index, int top) {
    if (top / STEPS == index) {
        take_first_steps(self, index, top % STEPS);
        return;
    }
    sum_outer_marks(past, cell_of(self->batch, index), self->batch->log2_sb_width, self->outer);
    take_later_steps(self, index);
}

DTT_INLINE lanes least_by_block(lanes costs) {
    costs = V(min_epi16)(costs, other_parity(costs));
    return V(min_epi16)(costs, pick(costs, from_states(1, 0, 3, 2)));
}

// Keeps the costs small, and returns what it took off, in 64 bits.
DTT_INLINE lanes lower_costs(paths *self) {
    const lanes least = V(min_epi16)(least_by_block(self->cost), self->empty_cost);
    self->cost = V(sub_epi16)(self->cost, least & V(cmpgt_epi16)(splat(DEAD), self->cost));
    self->empty_cost =
        V(sub_epi16)(self->empty_cost, least & V(cmpgt_epi16)(splat(DEAD), self->empty_cost));
    return V(srli_epi64)(least, 48);
}

DTT_INLINE lanes flag_price(const uint8_t *by_context, lanes context) {
    return either(context, splat(by_context[1]), splat(by_context[0]));
}

// Tries a subblock both with sb_coded_flag and without, and returns the energy that it weighed.
DTT_INLINE lanes cross_subblock(search *self, history *past, const lanes *tops, int index,
                                int top) {
    const dtt_trellis_batch *batch = self->batch;
    paths *current = &self->paths;
    const int cell = cell_of(batch, index);
    const lanes context = has_coded_neighbour(past, cell);
    paths skipping = *current;
    skipping.cost = plus(current->cost, flag_price(batch->prices->sb_coded[0], context));
    if (!load_subblock(&self->input, batch, self->scan, tops, index)) {
        current->cost = skipping.cost;
        self->decisions->skipped[index] = UINT32_MAX;
        return splat(0);
    }
    skipping.cost = plus(skipping.cost, self->input.zeros);
    current->cost = either(self->input.unsearched, splat(DEAD),
                           plus(current->cost, flag_price(batch->prices->sb_coded[1], context)));
    search_subblock(self, past, index, top);

    const lanes skips = ~V(cmpgt_epi16)(skipping.cost, current->cost);
    self->decisions->skipped[index] = (uint32_t)V(movemask_epi8)(skips);
    current->cost = V(min_epi16)(skipping.cost, current->cost);
    current->bins = either(skips, skipping.bins, current->bins);
    current->last = either(skips, skipping.last, current->last);
    remember(past, cell, dtt_trellis_scans[batch->log2_sb_width], self->choices,
             dtt_min(top - STEPS * index, STEPS - 1), skips);
    return self->input.energy;
}

// `taken_off` and `energy` have 64 bits for each block.
DTT_INLINE void report(dtt_trellis_batch *batch, const paths *ended, lanes taken_off,
                       lanes energy) {
    const lanes least = least_by_block(ended->cost);
    const uint32_t best = (uint32_t)V(movemask_epi8)(V(cmpeq_epi16)(least, ended->cost));
    int16_t lasts[BLOCKS][DTT_TRELLIS_STATES];
    uint64_t costs[BLOCKS], energies[BLOCKS];
    store(lasts, ended->last | V(cmpeq_epi16)(least, splat(DEAD)));
    store(costs, taken_off + V(srli_epi64)(least, 48));
    store(energies, energy);
    dtt_keep_in_memory(costs);
    dtt_keep_in_memory(energies);
    DTT_UNROLLED_FOR (int b = 0; b < BLOCKS; b++) {
        dtt_trellis_search *block = &batch->searches[b];
        block->state = __builtin_ctz(best >> dtt_trellis_bit(b, 0)) / 2;
        block->last = lasts[b][block->state];
        block->cost = (int)costs[b];
        block->energy = energies[b];
    }
}

DTT_APART void search_batch(dtt_trellis_batch *batch, dtt_trellis_decisions *decisions,
                            const lanes *tops, const lanes *first_last, int top) {
    search self;
    history past;
    self.fixed = rules_for(batch, *first_last);
    self.paths.cost = splat(DEAD);
    self.paths.bins = self.paths.last = self.paths.empty_cost = splat(0);
    self.batch = batch;
    self.scan = &shapes[batch->log2_sb_width];
    self.decisions = decisions;
    start_history(&past);

    lanes taken_off = splat(0), energy = splat(0);
    for (int index = top / STEPS; index > 0; index--) {
        energy += cross_subblock(&self, &past, tops, index, top);
        taken_off += lower_costs(&self.paths);
    }
    load_subblock(&self.input, batch, self.scan, tops, 0);
    search_subblock(&self, &past, 0, top);
    decisions->skipped[0] = 0;
    report(batch, &self.paths, taken_off, energy + self.input.energy);
}

static void trellis(dtt_trellis_batch *batch, dtt_trellis_decisions *decisions) {
    const lanes first_last = first_lasts(batch), tops = find_tops(batch, first_last);
    // There is an instruction for the least value, but none for the greatest.
    const int top = INT16_MAX - (_mm_cvtsi128_si32(_mm_minpos_epu16(
                                     _mm_sub_epi16(_mm_set1_epi16(INT16_MAX), HALF(tops, 0)))) &
                                 UINT16_MAX);
    if (top >= 0)
        search_batch(batch, decisions, &tops, &first_last, top);
    else
        for (int b = 0; b < BLOCKS; b++)
            batch->searches[b].last = -1;
}

static void fill_shape(shape *scan, int log2_width) {
    for (int step = 0; step < STEPS; step++) {
        const int place = dtt_trellis_scans[log2_width][step];
        for (int b = 0; b < BLOCKS; b++)
            scan->steps[4 * (place % 8 / 2) + 2 * (place / 8) + place % 2][b] = (int16_t)step;
        scan->slots[step] = (uint8_t)slot_of(place);
        scan->x[step] = (uint8_t)(place % (1 << log2_width));
        scan->y[step] = (uint8_t)(place >> log2_width);
        for (int ahead = 0; ahead < dtt_min(step, 2 * AHEAD); ahead++)
            for (int i = 0, later = step - 1 - ahead; i < DTT_TRELLIS_NEIGHBOURS; i++)
                if (scan->x[later] + dtt_trellis_across[i] == scan->x[step] &&
                    scan->y[later] + dtt_trellis_down[i] == scan->y[step])
                    scan->reach[step][ahead % AHEAD] |= 0x00ff00ffU << 8 * (ahead / AHEAD);
    }
}

void dtt_trellis_avx2(dtt_dsp *dsp) {
    for (int log2_width = 0; log2_width < SHAPES; log2_width++)
        fill_shape(&shapes[log2_width], log2_width);
    fill_constants();
    dsp->trellis = trellis;
}
#endif
