// A funnel: modes by Hadamard cost, then pairs of a mode and a transform by a cheap estimate from
// their levels, and last the finalists by true distortion and the real syntax.
#include "codec/unit_search.h"

#include <math.h>
#include <string.h>

double knobs[32];
#define K(i) knobs[i]
__attribute__((constructor)) static void init_knobs(void){ double d[]={6,6,2,0,3.6, 1.5,1.2,0.15,1.0, 1.5, 6, 1e9,3,0,30}; memcpy(knobs,d,sizeof d); for(int i=0;i<32;i++){char n[8]; __builtin_sprintf(n,"K%d",i); if(getenv(n)) knobs[i]=atof(getenv(n));}}

// The few cheapest entries so far, in order.
typedef struct ranking {
    int count, capacity;
    struct ranked {
        float cost;
        int mode, index, slot;
    } entries[16];
} ranking;

static bool would_rank(const ranking *list, float cost) {
    return list->count < list->capacity || cost < list->entries[list->count - 1].cost;
}

static void rank(ranking *list, struct ranked entry) {
    int place = dtt_min(list->count, list->capacity - 1);
    for (; place > 0 && entry.cost < list->entries[place - 1].cost; place--)
        list->entries[place] = list->entries[place - 1];
    list->entries[place] = entry;
    list->count = dtt_min(list->count + 1, list->capacity);
}

typedef struct mode_search {
    dtt_unit_search *unit;
    const dtt_coder *coder;
    float bit_cost;
    uint32_t prices[DTT_MODES];
    bool tried[DTT_MODES];
    ranking best, angular;
} mode_search;

static void try_mode(mode_search *self, int mode) {
    if (mode < 0 || mode >= DTT_MODES || self->tried[mode])
        return;
    self->tried[mode] = true;
    const dtt_dsp *dsp = self->coder->dsp;
    alignas(64) int16_t prediction[DTT_MAX_AREA];
    dtt_predict_upright(dsp, &self->unit->edges, mode, prediction);
    const float distance = (float)dsp->satd(self->unit->source[dtt_mode_is_horizontal(mode)], prediction, self->coder->width);
    const float cost = distance + self->bit_cost * (float)self->prices[mode];
    if (would_rank(&self->best, cost))
        rank(&self->best, (struct ranked){cost, mode, 0, 0});
    if (mode > DTT_DC && would_rank(&self->angular, distance))
        rank(&self->angular, (struct ranked){distance, mode, 0, 0});
}

static uint32_t mode_price(dtt_contexts *contexts, const dtt_probable_modes *probable, int mode) {
    dtt_sink sink = {0};
    dtt_put_mode(&sink, contexts, probable, mode);
    return sink.price;
}

// Tries every fourth direction, closes in on the best ones, and adds the most probable modes.
static void shortlist_modes(mode_search *self, const dtt_probable_modes *probable) {
    dtt_contexts *contexts = &self->unit->rates->entropy.vvc;
    const uint32_t unlisted = dtt_bin_price(contexts->most_probable, 0) + 6 * DTT_BIT;
    for (int mode = 0; mode < DTT_MODES; mode++)
        self->prices[mode] = unlisted;
    for (int i = -1; i < DTT_PROBABLE_MODES; i++) {
        const int mode = i < 0 ? DTT_PLANAR : probable->modes[i];
        self->prices[mode] = mode_price(contexts, probable, mode);
        try_mode(self, mode);
    }
    try_mode(self, DTT_DC);
    for (int mode = 2; mode < DTT_MODES; mode += 4)
        try_mode(self, mode);
    for (int step = 2; step > 0; step--) {
        const ranking centres = self->angular;
        for (int i = 0; i < centres.count; i++) {
            try_mode(self, centres.entries[i].mode - step);
            try_mode(self, centres.entries[i].mode + step);
        }
    }
}

static void prepare(dtt_unit_search *search, const dtt_coder *coder, dtt_prediction *prediction) {
    const dtt_dsp *dsp = coder->dsp;
    const int area = coder->width * coder->height;
    dtt_predict(dsp, &search->edges, prediction->mode, prediction->samples);
    dsp->subtract(search->source[0], prediction->samples, area, prediction->residual);
    prediction->energy = dsp->squared_error(search->source[0], prediction->samples, area);
    prediction->outside = 0;
    dtt_passes_start(&prediction->passes, dsp, coder->depth, prediction->residual);
    if (coder->whole != coder->corner) {
        static const int16_t zeros[DTT_MAX_AREA];
        const dtt_transform dct2 = search->tools->standard[DTT_SIDES - 1].transforms[0];
        const uint64_t all = dsp->squared_error(dtt_passes_forward(&prediction->passes, dct2, DTT_MAX_SIDE, DTT_MAX_SIDE), zeros, area);
        const uint64_t kept = dsp->squared_error(dtt_passes_forward(&prediction->passes, dct2, DTT_MTS_EXTENT, DTT_MTS_EXTENT), zeros, DTT_MTS_EXTENT * DTT_MTS_EXTENT);
        prediction->outside = coder->energy_scale * (double)(all - kept);
    }
}

static void screen(dtt_unit_search *search, const dtt_coder *coder, int which, int first, int end, ranking *finalists, int *spare) {
    dtt_prediction *prediction = &search->predictions[which];
    const dtt_menu *menu = dtt_menu_for(search->tools, coder->width, prediction->mode);
    for (int index = first; index < dtt_min(end, menu->count); index++) {
        dtt_levels *levels = &search->levels[*spare];
        const dtt_quantized summary = dtt_quantize_with(coder, &prediction->passes, menu->transforms[index], index == 0, levels);
        if (summary.last < (index > 0))
            continue;
        const double error = coder->energy_scale * (double)summary.error + (index > 0 ? prediction->outside : 0);
        float cost = (float)(dtt_rd_cost(coder, error, prediction->price) + coder->lambda * dtt_rough_bits(summary));
        if (!would_rank(finalists, cost))
            continue;
        cost += (float)dtt_rd_cost(coder, 0, dtt_price_index(search->rates, menu, levels, index));
        if (!would_rank(finalists, cost))
            continue;
        const int freed = finalists->count == finalists->capacity ? finalists->entries[finalists->count - 1].slot : finalists->count + 1;
        rank(finalists, (struct ranked){cost, which, index, *spare});
        *spare = freed;
    }
}

static void keep(dtt_unit *best, int area, const dtt_prediction *prediction, int index, double cost, const int16_t *samples) {
    best->mode = prediction->mode;
    best->index = index;
    best->cost = cost;
    memcpy(best->samples, samples, sizeof *samples * (size_t)area);
}

static void judge(dtt_unit_search *search, const dtt_coder *coder, const struct ranked *finalist, dtt_unit *best) {
    const dtt_prediction *prediction = &search->predictions[finalist->mode];
    const dtt_menu *menu = dtt_menu_for(search->tools, coder->width, prediction->mode);
    const dtt_levels *levels = &search->levels[finalist->slot];
    const int area = coder->width * coder->height;
    alignas(64) int16_t residual[DTT_MAX_AREA], samples[DTT_MAX_AREA];
    dtt_restore_residual(coder, menu->transforms[finalist->index], levels, residual);
    coder->dsp->reconstruct(prediction->samples, residual, area, coder->depth, samples);
    const double error = (double)coder->dsp->squared_error(search->source[0], samples, area);
    const uint32_t price = prediction->price + dtt_price_residual(coder, search->rates, levels) + dtt_price_index(search->rates, menu, levels, finalist->index);
    const double cost = dtt_rd_cost(coder, error, price);
    if (cost < best->cost) {
        keep(best, area, prediction, finalist->index, cost, samples);
        best->levels.scan = levels->scan;
        best->levels.last = levels->last;
        memcpy(best->levels.values, levels->values, sizeof(int16_t) * (size_t)(levels->scan->width * levels->scan->height));
    }
}

void dtt_search_unit(dtt_unit_search *search, const dtt_canvas *canvas, dtt_square square, dtt_unit *best) {
    const dtt_coder *coder = &search->tools->coders[dtt_side_index(square.size)];
    const dtt_probable_modes probable = dtt_canvas_probable_modes(canvas, square);
    dtt_contexts *contexts = &search->rates->entropy.vvc;
    dtt_canvas_edges(canvas, square, &search->edges);
    if (square.size > DTT_LEAST_UNIT)
        dtt_smooth_edges(&search->edges);
    coder->dsp->transpose(search->source[0], square.size, search->source[1]);

    mode_search modes = {.unit = search, .coder = coder, .bit_cost = (float)(K(4) * sqrt(coder->lambda) / DTT_BIT), .best.capacity = (int)K(0), .angular.capacity = (int)K(2)};
    shortlist_modes(&modes, &probable);

    best->cost = INFINITY;
    best->levels.last = -1;
    best->levels.scan = coder->whole;
    ranking finalists = {.capacity = (int)K(1)};
    int spare = 0, count = 0;
    for (; count < modes.best.count && modes.best.entries[count].cost <= K(9) * modes.best.entries[0].cost; count++) {
        dtt_prediction *prediction = &search->predictions[count];
        prediction->mode = modes.best.entries[count].mode;
        prediction->price = mode_price(contexts, &probable, prediction->mode);
        prepare(search, coder, prediction);
        const double uncoded = dtt_rd_cost(coder, (double)prediction->energy, prediction->price + dtt_bin_price(contexts->coded, 0));
        if (uncoded < best->cost)
            keep(best, square.size * square.size, prediction, 0, uncoded, prediction->samples);
    }
    for (int i = 0; i < count; i++)
        if (best->cost > dtt_rd_cost(coder, 0, search->predictions[i].price) + K(10) * coder->lambda)
            screen(search, coder, i, 0, DTT_MTS_PAIRS, &finalists, &spare);
    const ranking leaders = finalists;
    unsigned done = 0;
    for (int i = 0, n = 0; i < leaders.count && n < K(12); i++) {
        const int which = leaders.entries[i].mode;
        if (done >> which & 1 || leaders.entries[i].cost > fmin(leaders.entries[0].cost, best->cost) + K(11) * coder->lambda) continue;
        done |= 1U << which; n++;
        screen(search, coder, which, DTT_MTS_PAIRS, DTT_MAX_TRANSFORMS, &finalists, &spare);
    }
    for (int i = 0; i < finalists.count; i++)
        if (K(13) == 0 || finalists.entries[i].cost < finalists.entries[0].cost + K(13) * coder->lambda)
            judge(search, coder, &finalists.entries[i], best);
}
