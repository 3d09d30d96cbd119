// A funnel: modes by Hadamard cost, then pairs of a mode and a transform by a rough cost from their
// levels, and last the finalists by true distortion and the real syntax.
#include "codec/unit_search.h"

#include <string.h>

enum { FINALISTS = 12 };

// Hardly any residual is coded in fewer bits than this.
enum { LEAST_RESIDUAL_BITS = 6 };

// A mode's candidates are tried only if its five standard transforms come this near the leader.
static const float NEAR_FACTOR = 1.09F, NEAR_BITS = 2;

static int area_of(const dtt_coder *coder) {
    return coder->width * coder->height;
}

// DCT-2's stands for every transform's, which is near enough to rank them.
static float energy_outside(const dtt_unit_search *self, dtt_prediction *prediction) {
    static const int16_t zeros[DTT_MAX_AREA];
    const dtt_transform dct2 =
        self->tools->standard[dtt_side_index(self->coder->width)].transforms[0];
    const dtt_scan *scans[2] = {self->coder->whole, self->coder->corner};
    uint64_t energies[2] = {0};
    for (int i = 0; i < 2 && scans[0] != scans[1]; i++) {
        const int width = scans[i]->width, height = scans[i]->height;
        energies[i] = self->coder->dsp->squared_error(
            dtt_passes_forward(&prediction->passes, dct2, width, height), zeros, width * height);
    }
    return (float)(self->coder->energy_scale * (double)(energies[0] - energies[1]));
}

static void keep(const dtt_coder *coder, int mode, int index, double cost, const int16_t *samples,
                 dtt_unit *best) {
    best->mode = mode;
    best->index = index;
    best->cost = cost;
    memcpy(best->samples, samples, sizeof *samples * (size_t)area_of(coder));
}

// Predicts, and tries the prediction with no residual.
static void prepare(dtt_unit_search *self, dtt_prediction *prediction, dtt_unit *best) {
    const dtt_coder *coder = self->coder;
    const dtt_dsp *dsp = coder->dsp;
    dtt_predict(dsp, &self->edges, prediction->mode, prediction->samples);
    dsp->subtract(self->source, prediction->samples, area_of(coder), prediction->residual);
    dtt_passes_start(&prediction->passes, dsp, coder->depth, prediction->residual);
    prediction->estimate = INFINITY;

    const uint64_t error = dsp->squared_error(self->source, prediction->samples, area_of(coder));
    const double cost =
        dtt_rd_cost(coder, (double)error,
                    prediction->price + dtt_bin_price(self->rates->entropy.vvc.tu_y_coded_flag, 0));
    if (cost < best->cost)
        keep(coder, prediction->mode, 0, cost, prediction->samples, best);
}

void dtt_refresh_prices(dtt_unit_search *search) {
    dtt_level_prices_update(&search->rates->prices, &search->rates->entropy.vvc);
    for (int side = 0; side < DTT_SIDES; side++)
        search->index_costs[side].count = 0;
}

static const float *index_costs_of(dtt_unit_search *self, const dtt_menu *menu) {
    struct dtt_index_costs *known = &self->index_costs[dtt_side_index(self->coder->width)];
    if (known->count != menu->count) {
        self->levels.scan = self->coder->corner;
        self->levels.last = DTT_SUBBLOCK_AREA - 1;
        for (int index = 0; index < menu->count; index++)
            known->costs[index] = (float)dtt_rd_cost(
                self->coder, 0, dtt_price_index(self->rates, menu, &self->levels, index));
        known->count = menu->count;
    }
    return known->costs;
}

// Offers a run of a mode's transforms to the finalists. No branch waits on a quantiser's result
// until all have run, so that the processor can overlap them.
static void screen(dtt_unit_search *self, dtt_prediction *prediction, int first, int end) {
    const dtt_coder *coder = self->coder;
    const dtt_menu *menu = dtt_menu_for(self->tools, coder->width, prediction->mode);
    const float *index_costs = index_costs_of(self, menu);
    const float lambda = (float)coder->lambda, energy_scale = (float)coder->energy_scale;
    const float of_mode = lambda / DTT_BIT * (float)prediction->price;
    float costs[DTT_MAX_TRANSFORMS], least = prediction->estimate;
    end = dtt_min(end, menu->count);
    for (int index = first; index < end; index++) {
        const dtt_quantized summary = dtt_quantize_with(
            coder, &prediction->passes, &menu->transforms[index], index == 0, &self->levels);
        static const float if_unsendable[2] = {0, INFINITY};
        const float error =
            energy_scale * (float)(int64_t)summary.error + (index > 0 ? prediction->outside : 0);
        const float cost = error + of_mode + lambda * dtt_rough_bits(summary) +
                           if_unsendable[summary.last < (index > 0)];
        least = cost < least ? cost : least;
        costs[index] = cost + (float)(summary.last > 0) * index_costs[index];
    }
    prediction->estimate = least;
    const int first_item = (int)(prediction - self->predictions) * DTT_MAX_TRANSFORMS;
    for (int index = first; index < end; index++)
        dtt_rank(&self->finalists, costs[index], first_item + index);
}

static void judge(dtt_unit_search *self, dtt_prediction *prediction, int index, dtt_unit *best) {
    const dtt_coder *coder = self->coder;
    const dtt_menu *menu = dtt_menu_for(self->tools, coder->width, prediction->mode);
    alignas(64) int16_t residual[DTT_MAX_AREA], samples[DTT_MAX_AREA];
    dtt_quantize_with(coder, &prediction->passes, &menu->transforms[index], index == 0,
                      &self->levels);
    dtt_restore_residual(coder, menu->transforms[index], &self->levels, residual);
    coder->dsp->reconstruct(prediction->samples, residual, area_of(coder), coder->depth, samples);
    const double error = (double)coder->dsp->squared_error(self->source, samples, area_of(coder));
    const uint32_t price = prediction->price +
                           dtt_price_residual(coder, self->rates, &self->levels) +
                           dtt_price_index(self->rates, menu, &self->levels, index);
    const double cost = dtt_rd_cost(coder, error, price);
    if (cost < best->cost) {
        keep(coder, prediction->mode, index, cost, samples, best);
        best->levels = (dtt_levels){self->levels.scan, best->values, self->levels.last};
        memcpy(best->values, self->values,
               sizeof(int16_t) * (size_t)dtt_level_count(&self->levels));
    }
}

static void choose_finalists(dtt_unit_search *self, int modes, double uncoded) {
    const dtt_coder *coder = self->coder;
    dtt_ranking_start(&self->finalists, FINALISTS);
    float leader = (float)uncoded;
    for (dtt_prediction *each = self->predictions; each < self->predictions + modes; each++)
        if (dtt_rd_cost(coder, 0, each->price + LEAST_RESIDUAL_BITS * DTT_BIT) < uncoded) {
            each->outside = energy_outside(self, each);
            screen(self, each, 0, DTT_MTS_PAIRS);
            leader = each->estimate < leader ? each->estimate : leader;
        }
    for (dtt_prediction *each = self->predictions; each < self->predictions + modes; each++)
        if (each->estimate < NEAR_FACTOR * leader + NEAR_BITS * (float)coder->lambda)
            screen(self, each, DTT_MTS_PAIRS, DTT_MAX_TRANSFORMS);
}

void dtt_search_unit(dtt_unit_search *search, const dtt_canvas *canvas, dtt_square square,
                     dtt_unit *best) {
    const dtt_probable_modes probable = dtt_canvas_probable_modes(canvas, square);
    dtt_contexts *contexts = &search->rates->entropy.vvc;
    search->coder = &search->tools->coders[dtt_side_index(square.size)];
    dtt_canvas_edges(canvas, square, &search->edges);
    if (square.size > DTT_LEAST_UNIT)
        dtt_smooth_edges(&search->edges);

    int modes[DTT_SHORTLIST];
    const int count = dtt_shortlist_modes(search->coder, contexts, &search->edges, &probable,
                                          search->source, modes);
    best->cost = INFINITY;
    best->levels.values = best->values;
    search->levels.values = search->values;
    best->levels.last = -1;
    best->levels.scan = search->coder->whole;
    for (int i = 0; i < count; i++) {
        search->predictions[i].mode = modes[i];
        search->predictions[i].price = dtt_price_mode(contexts, &probable, modes[i]);
        prepare(search, &search->predictions[i], best);
    }
    choose_finalists(search, count, best->cost);
    for (int i = 0; i < search->finalists.count; i++) {
        const int item = search->finalists.entries[i].item;
        judge(search, &search->predictions[item / DTT_MAX_TRANSFORMS], item % DTT_MAX_TRANSFORMS,
              best);
    }
}
