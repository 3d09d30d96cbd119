#include "encoder/trellis.h"

#include <math.h>
#include <string.h>

#include "vvc/quantizer.h"
#include "vvc/residual_rules.h"

// Rough counts of bits, for the choices that are made before the search: what a level of 2 takes
// beyond a 0, and what a level must save to be tried as the last, or to have its subblock searched.
static const double bits_for_two = 5, bits_for_last = 3, bits_for_subblock = 3;

// The sizes up to which the nearest level of either parity fits TransCoeffLevel.
enum { LARGEST_DEPENDENT_SIZE = INT16_MAX - 3, LARGEST_PLAIN_SIZE = 2 * LARGEST_DEPENDENT_SIZE };

static double smaller(double a, double b) {
    return a < b ? a : b;
}

static int16_t as_magnitude(double value) {
    return (int16_t)smaller(value, INT16_MAX);
}

// The size from which sending `sent`, and not 0, saves this many bits' worth of error. It is at
// most `sent`, which only a very great lambda would pass.
static double size_that_saves(double bits, double sent, double weight) {
    return smaller(sent / 2 + bits / (2 * sent * weight), sent);
}

dtt_trellis_quantizer dtt_trellis_quantizer_for(int width, int height, int depth, int qp,
                                                bool dependent, double lambda) {
    const dtt_quantizer scaling = dtt_quantizer_for(width, height, depth, qp, dependent);
    const double half_step = (double)scaling.step / (1 << (scaling.step_shift + !dependent));
    const double energy_scale = dtt_coefficient_energy_scale(width, height, depth);
    const double error = half_step * half_step * energy_scale;
    if (!(lambda > error / DTT_TRELLIS_MAX_WEIGHT))
        lambda = error / DTT_TRELLIS_MAX_WEIGHT;
    const double weight = error / lambda;
    const int largest_size = dependent ? LARGEST_DEPENDENT_SIZE : LARGEST_PLAIN_SIZE;
    dtt_trellis_quantizer quantizer = {
        .dependent = dependent,
        .largest = as_magnitude(largest_size * half_step),
        .weight = (int16_t)(256 * weight + 0.5),
        .last_above = as_magnitude(size_that_saves(bits_for_last, 2, weight) * half_step),
        .subblock_above = as_magnitude(size_that_saves(bits_for_subblock, 2, weight) * half_step),
        .zero_up_to = {0, 0, -1, -1},
        .to_size = (float)((1 << DTT_TRELLIS_FRACTION) / half_step),
        .to_cost = (float)(DTT_TRELLIS_BIT * energy_scale / lambda),
        .lambda = lambda,
        .energy_scale = energy_scale,
        .half_step = half_step};
    for (int even = 0; even < 2; even++) {
        const double size = size_that_saves(bits_for_two, 4 - (dependent && even), weight);
        quantizer.zero_up_to[even] = (int16_t)(DTT_TRELLIS_BIT * weight * size * size + 0.5);
    }
    return quantizer;
}

// The energy that the search missed by cutting magnitudes to `largest`, less the error that this
// leaves. It arises only where the step is about that of the coefficients themselves.
static double energy_beyond_largest(const dtt_trellis_search *search, int largest) {
    double energy = 0;
    for (int i = 0; i < search->count; i++)
        if (search->ranks[i] <= search->last)
            energy += 2.0 * largest * dtt_max(abs(search->coefficients[i]) - largest, 0);
    return energy;
}

// The best path's cost, less the error of sending nothing, for magnitudes cut to `largest`.
static double cost_of(const dtt_trellis_quantizer *quantizer, const dtt_trellis_search *search) {
    return quantizer->lambda * search->cost / DTT_TRELLIS_BIT -
           quantizer->energy_scale * (double)(int64_t)search->energy;
}

static float whole_cost(const dtt_trellis_quantizer *quantizer, const dtt_trellis_search *search) {
    double cost = cost_of(quantizer, search);
    if (quantizer->largest < INT16_MAX)
        cost -= quantizer->energy_scale * energy_beyond_largest(search, quantizer->largest);
    return (float)cost;
}

void dtt_run_trellis(const dtt_dsp *dsp, const dtt_trellis_quantizer *quantizer,
                     const dtt_trellis_prices *prices, dtt_trellis_block *blocks, int count,
                     dtt_trellis *trellis) {
    const dtt_scan *shape = blocks[0].scan;
    dtt_trellis_batch *batch = &trellis->batch;
    trellis->quantizer = *quantizer;
    batch->quantizer = quantizer;
    batch->prices = prices;
    batch->last_x = prices->last[0][dtt_log2(shape->block_width)];
    batch->last_y = prices->last[1][dtt_log2(shape->block_height)];
    batch->subblocks = (const uint8_t *)shape->subblocks;
    batch->log2_sb_width = shape->log2_sb_width;
    batch->budget = dtt_context_bin_budget(shape);
    batch->count = count;
    for (int i = 0; i < count; i++) {
        const dtt_scan *scan = blocks[i].scan;
        dtt_trellis_search *search = &batch->searches[i];
        search->coefficients = blocks[i].coefficients;
        search->ranks = scan->ranks;
        search->width = scan->width;
        search->height = scan->height;
        search->first_last = dtt_clamp(blocks[i].first_last, 0, DTT_TRELLIS_RANKS);
        search->end = dtt_clamp(blocks[i].end, 0, scan->subblock_count * DTT_SUBBLOCK_AREA);
        search->count = scan->width * scan->rows_through[(search->end - 1) / DTT_SUBBLOCK_AREA];
    }
    dsp->trellis(batch, &trellis->decisions);
    for (int i = 0; i < count; i++) {
        const dtt_trellis_search *search = &batch->searches[i];
        blocks[i].last = search->last;
        blocks[i].cost = search->last < 0 ? 0 : whole_cost(quantizer, search);
    }
}

// The way back along a best path, from rank 0 up.
typedef struct trace {
    const dtt_trellis *trellis;
    int which, state, last;
    int64_t products,
        squares; // the sums of |TransCoeffLevel| times the magnitude, and times itself
} trace;

DTT_INLINE int decision(const trace *self, uint32_t mask) {
    return (int)(mask >> dtt_trellis_bit(self->which, 0) >> dtt_trellis_bit(0, self->state) & 1);
}

DTT_INLINE void trace_subblock(trace *self, int subblock, const uint8_t *offsets,
                               const int16_t *coefficients, int16_t *levels) {
    const dtt_trellis_decisions *decisions = &self->trellis->decisions;
    const int dependent = self->trellis->quantizer.dependent;
    const int largest = self->trellis->quantizer.largest, first = subblock * DTT_SUBBLOCK_AREA;
    const int count = dtt_min(self->last + 1 - first, DTT_SUBBLOCK_AREA);
    for (int step = 0; step < count; step++) {
        const int second = decision(self, decisions->second[first + step]), q1 = self->state & 1;
        const int level =
            decisions->candidates[first + step][self->which][self->state ^ 2 * second];
        const int sent = dtt_max(level + (-dependent & (level - q1)), 0);
        const int coefficient = coefficients[offsets[step]], sign = coefficient >> 31;
        levels[offsets[step]] = (int16_t)((sent ^ sign) - sign);
        self->products += (int64_t)sent * dtt_min(abs(coefficient), largest);
        self->squares += (int64_t)sent * sent;
        self->state = 2 * q1 + second;
    }
}

float dtt_trellis_levels(const dtt_trellis *trellis, const dtt_trellis_block *block, int which,
                         int16_t *levels) {
    const dtt_scan *scan = block->scan;
    const dtt_trellis_quantizer *quantizer = &trellis->quantizer;
    const dtt_trellis_search *search = &trellis->batch.searches[which];
    trace self = {trellis, which, search->state, search->last, 0, 0};
    memset(levels, 0, sizeof *levels * (size_t)(scan->width * scan->height));
    for (int s = 0; s <= search->last / DTT_SUBBLOCK_AREA; s++) {
        const int start = scan->subblocks[s].y * scan->width + scan->subblocks[s].x;
        if (!decision(&self, trellis->decisions.skipped[s]))
            trace_subblock(&self, s, scan->offsets, block->coefficients + start, levels + start);
    }
    const double step = quantizer->half_step * (2 - quantizer->dependent);
    const double saved = step * (2 * (double)self.products - step * (double)self.squares);
    return (float)((cost_of(quantizer, search) + quantizer->energy_scale * saved) /
                   quantizer->lambda);
}
