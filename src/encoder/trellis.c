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
        .largest = (int)smaller(largest_size * half_step, INT16_MAX),
        .to_size = (float)((1 << DTT_TRELLIS_FRACTION) / half_step),
        .to_cost = (float)(DTT_TRELLIS_BIT * energy_scale / lambda),
        .weight = (int)(256 * weight + 0.5),
        .last_above =
            (int)smaller(size_that_saves(bits_for_last, 2, weight) * half_step, INT16_MAX),
        .subblock_above =
            (int)smaller(size_that_saves(bits_for_subblock, 2, weight) * half_step, INT16_MAX),
        .lambda = lambda,
        .energy_scale = energy_scale,
        .half_step = half_step};
    for (int q1 = 0; q1 < 2; q1++) {
        const double size = size_that_saves(bits_for_two, 4 - q1, weight);
        quantizer.zero_up_to[q1] = (int)(DTT_TRELLIS_BIT * weight * size * size + 0.5);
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

static double cost_of(const dtt_trellis_quantizer *quantizer, const dtt_trellis_search *search) {
    double energy = (double)(int64_t)search->energy;
    if (quantizer->largest < INT16_MAX)
        energy += energy_beyond_largest(search, quantizer->largest);
    return quantizer->lambda * search->cost / DTT_TRELLIS_BIT - quantizer->energy_scale * energy;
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
        search->first_last = blocks[i].first_last;
        search->end = dtt_clamp(blocks[i].end, 0, scan->subblock_count * DTT_SUBBLOCK_AREA);
        search->count = scan->width * scan->rows_through[(search->end - 1) / DTT_SUBBLOCK_AREA];
    }
    dsp->trellis(batch, &trellis->decisions);
    for (int i = 0; i < count; i++) {
        const dtt_trellis_search *search = &batch->searches[i];
        blocks[i].last = search->last;
        blocks[i].cost = search->last < 0 ? 0 : (float)cost_of(quantizer, search);
    }
}

// The way back along a best path, from rank 0 up.
typedef struct trace {
    const dtt_trellis *trellis;
    int which, lane, last;
    double saved; // the squared error that the levels so far take away
} trace;

DTT_INLINE void trace_subblock(trace *self, int subblock, const uint8_t *offsets,
                               const int16_t *coefficients, int16_t *levels) {
    const dtt_trellis_quantizer *quantizer = &self->trellis->quantizer;
    const int first = subblock * DTT_SUBBLOCK_AREA;
    const int count = dtt_min(self->last + 1 - first, DTT_SUBBLOCK_AREA);
    for (int step = 0; step < count; step++) {
        const int rank = first + step, flip = dtt_trellis_flip(rank);
        const int odd =
            rank == self->last
                ? self->lane != 0
                : dtt_trellis_decision(self->trellis->decisions.odd[rank], self->which, self->lane);
        self->lane ^= odd * flip;
        const int q1 = quantizer->dependent && (self->lane & ~flip);
        const int coefficient = coefficients[offsets[step]], magnitude = abs(coefficient);
        const int level =
            dtt_trellis_level(quantizer, dtt_min(magnitude, quantizer->largest), q1, odd);
        const int size = dtt_max(2 * level - q1, 0), sent = size >> !quantizer->dependent;
        levels[offsets[step]] = (int16_t)(coefficient < 0 ? -sent : sent);
        self->saved += size * quantizer->half_step * (2 * magnitude - size * quantizer->half_step);
    }
}

float dtt_trellis_levels(const dtt_trellis *trellis, const dtt_trellis_block *block, int which,
                         int16_t *levels) {
    const dtt_scan *scan = block->scan;
    const dtt_trellis_quantizer *quantizer = &trellis->quantizer;
    const dtt_trellis_search *search = &trellis->batch.searches[which];
    trace self = {trellis, which, search->lane, search->last, 0};
    memset(levels, 0, sizeof *levels * (size_t)(scan->width * scan->height));
    for (int s = 0; s <= search->last / DTT_SUBBLOCK_AREA; s++) {
        const int start = scan->subblocks[s].y * scan->width + scan->subblocks[s].x;
        if (!dtt_trellis_decision(trellis->decisions.skipped[s], which, self.lane))
            trace_subblock(&self, s, scan->offsets, block->coefficients + start, levels + start);
    }
    return (float)((cost_of(quantizer, search) + quantizer->energy_scale * self.saved) /
                   quantizer->lambda);
}
