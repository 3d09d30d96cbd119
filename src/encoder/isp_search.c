// Intra subpartitions. Each part is predicted from the one before it, so a few choices go through
// the parts side by side, and drop out as they fall behind.
#include <string.h>

#include "encoder/luma_search.h"

enum { MAX_PARTS = 4 };

typedef struct attempt {
    dtt_coding_unit cu;
    dtt_transform_unit tus[MAX_PARTS];
    dtt_block_transform transform;
    dtt_transformed block;
    float cost;
    bool any_coded;
    // The parts' samples and levels follow one another. `wide` is a prediction of four columns.
    int16_t *samples, *levels, *wide, *coefficients;
} attempt;

typedef struct isp_search {
    dtt_luma_search *luma;
    dtt_rdo *rdo;
    const dtt_block_quantizer *quantizer;
    int width, height, area; // of a part
    int count;
    attempt *live[DTT_TRELLIS_BLOCKS];
} isp_search;

static void store_part(const isp_search *self, const attempt *each, int part) {
    const dtt_plane *plane = &self->rdo->picture->frame.planes[DTT_Y];
    const dtt_area area = each->tus[part].location.area;
    self->rdo->dsp->store_block(each->samples + part * self->area, area.width, area.height,
                                dtt_sample_at(plane, area.x, area.y), plane->stride);
}

static void predict_part(const isp_search *self, attempt *each, int part) {
    const dtt_dsp *dsp = self->rdo->dsp;
    dtt_references *references = &self->luma->references[0];
    dtt_intra_block block = {each->tus[part].location, DTT_Y, 0, self->luma->area.width,
                             self->luma->area.height};
    int16_t *samples = each->samples + part * self->area;
    const int column = block.location.area.x % 4;
    if (column == 0) {
        block.location.area.width = dtt_max(self->width, 4);
        if (part > 0)
            store_part(self, each, part - 1);
        if (part > 0 || each == self->live[0])
            dtt_gather_references(dsp, &self->rdo->picture->frame, &block, references);
        dtt_predict_intra(dsp, references, each->cu.luma.mode,
                          self->width < 4 ? each->wide : samples);
    }
    if (self->width < 4)
        dsp->load_block(each->wide + column, 4, self->width, self->height, samples);
}

static void transform_part(const isp_search *self, attempt *each, int part, const int16_t *source) {
    const dtt_rdo *rdo = self->rdo;
    int16_t *residual = self->luma->residual;
    rdo->dsp->subtract(source, each->samples + part * self->area, self->area, residual);
    const dtt_scan *scan = dtt_scan_for(self->width, self->height, DTT_CODED_EXTENT);
    const dtt_primary primary = {each->transform.horizontal,
                                 each->transform.vertical,
                                 self->width,
                                 self->height,
                                 scan->width,
                                 scan->height,
                                 rdo->slice->depth};
    dtt_forward_primary(rdo->dsp, &primary, residual, each->coefficients);
    dtt_start_transformed(rdo, self->quantizer, scan, each->coefficients,
                          dtt_energy_of(rdo->dsp, residual, self->area), &each->block);
    if (each->transform.lfnst.idx) {
        const dtt_transformed whole = each->block;
        dtt_start_lfnst(rdo, self->quantizer, &each->transform.lfnst, &whole,
                        each->coefficients + self->area, &each->block);
    }
}

static void finish_part(const isp_search *self, int which, int part, const int16_t *source,
                        float bar) {
    dtt_rdo *rdo = self->rdo;
    attempt *each = self->live[which];
    dtt_levels *levels = &each->tus[part].levels[DTT_Y];
    const bool must_code = part == each->cu.tu_count - 1 && !each->any_coded;
    const dtt_context *flag = dtt_luma_coded_context(
        &rdo->entropy.vvc, each->cu.luma, part > 0 && each->tus[part - 1].levels[DTT_Y].last >= 0);
    const float uncoded =
        must_code ? INFINITY : each->block.energy + dtt_price_cost(rdo, dtt_bin_price(flag, 0));
    const float flag_cost = must_code ? 0 : dtt_price_cost(rdo, dtt_bin_price(flag, 1));
    if (each->block.cost + flag_cost >= uncoded ||
        each->cost + each->block.cost + flag_cost >= bar) {
        each->cost += uncoded;
        return;
    }
    int16_t *samples = each->samples + part * self->area;
    levels->values = each->levels + part * self->area;
    const float bits = dtt_take_levels(rdo, &each->block, which, levels);
    dtt_restore_block(rdo->dsp, &each->transform, &self->quantizer->scaling, rdo->slice->depth,
                      levels, self->luma->residual);
    rdo->dsp->reconstruct(samples, self->luma->residual, self->area, rdo->slice->depth,
                          self->luma->samples);
    memcpy(samples, self->luma->samples, sizeof *samples * (size_t)self->area);
    each->cost += flag_cost + rdo->lambda * bits +
                  (float)(int64_t)rdo->dsp->squared_error(source, samples, self->area);
    each->any_coded = true;
}

static void code_part(isp_search *self, int part, int16_t *source, float bound) {
    const dtt_area whole = self->luma->area, area = self->live[0]->tus[part].location.area;
    self->rdo->dsp->load_block(self->luma->source + (area.y - whole.y) * whole.width + area.x -
                                   whole.x,
                               whole.width, area.width, area.height, source);
    dtt_transformed *blocks[DTT_TRELLIS_BLOCKS];
    for (int i = 0; i < self->count; i++) {
        predict_part(self, self->live[i], part);
        transform_part(self, self->live[i], part, source);
        blocks[i] = &self->live[i]->block;
    }
    dtt_quantize_blocks(self->rdo, self->quantizer, blocks, self->count);
    // The parts still to come are taken to cost at least this share of their fair part.
    const int parts = self->live[0]->cu.tu_count;
    const float bar = bound * (1 - self->rdo->settings->block.isp_share *
                                       (float)(parts - 1 - part) / (float)parts);
    for (int i = 0; i < self->count; i++)
        finish_part(self, i, part, source, bar);
    int kept = 0;
    for (int i = 0; i < self->count; i++)
        if (self->live[i]->cost < bar)
            self->live[kept++] = self->live[i];
    self->count = kept;
}

static void keep_if_best(const isp_search *self, attempt *each) {
    dtt_rdo *rdo = self->rdo;
    dtt_decision *decision = self->luma->decision;
    const dtt_index_rules rules = dtt_index_rules_for(rdo->slice, NULL, &each->cu);
    dtt_bins bins = {0};
    dtt_code_indices(&bins, &rdo->entropy, &rules, each->cu.indices);
    const float cost = each->cost + dtt_price_cost(rdo, bins.price);
    if (cost >= self->luma->best_cost)
        return;
    self->luma->best_cost = cost;
    decision->cu = each->cu;
    decision->cu.tus = decision->tus;
    int16_t *values = decision->luma_levels;
    for (int part = 0; part < each->cu.tu_count; part++) {
        dtt_levels *levels = &decision->tus[part].levels[DTT_Y];
        decision->tus[part] = each->tus[part];
        if (levels->last >= 0)
            levels->values =
                memcpy(values, levels->values, sizeof *values * (size_t)dtt_level_count(levels));
        values += dtt_level_count(levels);
        store_part(self, each, part);
    }
    const dtt_plane *plane = &rdo->picture->frame.planes[DTT_Y];
    const dtt_area area = self->luma->area;
    rdo->dsp->load_block(dtt_sample_at(plane, area.x, area.y), plane->stride, area.width,
                         area.height, decision->samples[DTT_Y]);
}

static void start_attempt(dtt_luma_search *search, struct dtt_luma_hint choice, int16_t *memory,
                          attempt *each) {
    dtt_rdo *rdo = search->rdo;
    const int area = search->area.width * search->area.height;
    each->cu = search->decision->cu;
    each->cu.luma = choice.luma;
    each->cu.indices = dtt_indices_of(choice.transform);
    each->cu.tus = each->tus;
    for (int part = 0; part < MAX_PARTS; part++)
        each->tus[part] = dtt_uncoded_transform_unit();
    dtt_lay_out_transform_units(rdo->slice, &each->cu);
    const dtt_area part = each->tus[0].location.area;
    each->transform = dtt_luma_transform(rdo->slice, NULL, &each->cu, part.width, part.height);
    each->cost =
        dtt_price_cost(rdo, dtt_price_luma_mode(&rdo->entropy.vvc, &search->rules, choice.luma));
    each->any_coded = false;
    each->samples = memory;
    each->levels = memory + area;
    each->wide = memory + 2 * area;
    each->coefficients = memory + 3 * area;
}

void dtt_try_isp(dtt_luma_search *search, const struct dtt_luma_hint *choices, int count,
                 float bound) {
    if (count < 1)
        return;
    // The other steps are over, so their memory and their references are free.
    const int area = search->area.width * search->area.height;
    attempt attempts[DTT_TRELLIS_BLOCKS];
    isp_search self = {.luma = search, .rdo = search->rdo, .count = count};
    search->gathered = 0;
    for (int i = 0; i < count; i++)
        start_attempt(search, choices[i], search->arena + (1 + 4 * i) * area,
                      self.live[i] = &attempts[i]);
    const dtt_area first = attempts[0].tus[0].location.area;
    self.width = first.width;
    self.height = first.height;
    self.area = first.width * first.height;
    self.quantizer =
        dtt_block_quantizer_for(self.rdo, DTT_LUMA_RESIDUAL, first.width, first.height);
    for (int part = 0; part < attempts[0].cu.tu_count && self.count > 0; part++)
        code_part(&self, part, search->arena,
                  bound < search->best_cost ? bound : search->best_cost);
    for (int i = 0; i < self.count; i++)
        keep_if_best(&self, self.live[i]);
}
