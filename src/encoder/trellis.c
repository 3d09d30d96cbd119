#include "encoder/trellis.h"

#include <math.h>
#include <string.h>

#include "vvc/quantizer.h"
#include "vvc/residual_rules.h"

// A rough count of the bits that a level of 2 takes beyond a 0. Only one of the two is tried.
static const double bits_for_two = 3;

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
    dtt_trellis_quantizer quantizer = {.dependent = dependent,
                                       .largest = as_magnitude(largest_size * half_step),
                                       .weight = (int16_t)(256 * weight + 0.5),
                                       .negligible = as_magnitude(half_step),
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

// Whether a magnitude may be above `largest`: -32768 is, and others are if the step is below 1.
static bool may_have_cut(const dtt_trellis_quantizer *quantizer, const dtt_trellis_search *search) {
    return search->energy >= (uint64_t)quantizer->largest * (uint64_t)quantizer->largest;
}

// The energy that the search missed by cutting magnitudes, less the error that this leaves.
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
    if (may_have_cut(quantizer, search))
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
    size_t state;
    int64_t products,
        squares; // the sums of TransCoeffLevel times the coefficient, and times itself
} trace;

DTT_INLINE void trace_subblock(trace *self, const dtt_trellis_entries *entries, int which,
                               const uint8_t *offsets, int count, const int16_t *coefficients,
                               int16_t *levels) {
    for (const uint8_t *offset = offsets; offset < offsets + count; offset++) {
        const int64_t entry = (*entries++)[which][self->state], coefficient = coefficients[*offset];
        const int64_t sign = coefficient >> 63, level = (entry >> 1 ^ sign) - sign;
        levels[*offset] = (int16_t)level;
        self->products += level * coefficient;
        self->squares += level * level;
        self->state = 2 * (self->state & 1) + (size_t)(entry & 1);
    }
}

// The part of those products that the search did not see.
static int64_t products_beyond_largest(const dtt_trellis_search *search, const int16_t *levels,
                                       int largest) {
    int64_t products = 0;
    for (int i = 0; i < search->count; i++)
        products += (int64_t)abs(levels[i]) * dtt_max(abs(search->coefficients[i]) - largest, 0);
    return products;
}

float dtt_trellis_levels(const dtt_trellis *trellis, const dtt_trellis_block *block, int which,
                         int16_t *levels) {
    const dtt_scan *scan = block->scan;
    const dtt_trellis_quantizer *quantizer = &trellis->quantizer;
    const dtt_trellis_search *search = &trellis->batch.searches[which];
    const dtt_trellis_decisions *decisions = &trellis->decisions;
    trace self = {.state = (size_t)search->state};
    memset(levels, 0, sizeof *levels * (size_t)(scan->width * scan->height));
    for (int s = 0, rank = 0; rank <= search->last; s++, rank += DTT_SUBBLOCK_AREA) {
        const int start = scan->subblocks[s].y * scan->width + scan->subblocks[s].x;
        if (!(decisions->skipped[s] >> dtt_trellis_bit(which, (int)self.state) & 1))
            trace_subblock(&self, &decisions->entries[rank], which, scan->offsets,
                           dtt_min(search->last + 1 - rank, DTT_SUBBLOCK_AREA),
                           block->coefficients + start, levels + start);
    }
    if (may_have_cut(quantizer, search))
        self.products -= products_beyond_largest(search, levels, quantizer->largest);
    const double step = quantizer->half_step * (2 - quantizer->dependent);
    const double saved = step * (2 * (double)self.products - step * (double)self.squares);
    return (float)((cost_of(quantizer, search) + quantizer->energy_scale * saved) /
                   quantizer->lambda);
}
