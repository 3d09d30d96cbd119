// Ranks modes by Hadamard cost, then pairs of a mode and a transform by an estimated cost, and last
// the best pairs, the finalists, by their true error and bits.
#include "encoder/luma_search.h"

#include <string.h>

// Hardly any residual is coded in fewer bits than this.
enum { LEAST_RESIDUAL_BITS = 6 };

// ISP is tried with this many modes, in blocks that cost more than this many bits without it.
enum { ISP_MODES = 2, LEAST_ISP_BITS = 20 };

// Every `near` also allows this many bits, which matters in cheap blocks.
enum { NEAR_BITS = 2 };

void dtt_start_luma_search(dtt_luma_search *search, dtt_rdo *rdo) {
    search->rdo = rdo;
    for (int w = 0; w < DTT_SIDES; w++)
        for (int h = 0; h < DTT_SIDES; h++)
            search->mts_sets[w][h] = dtt_mts_set(4 << w, 4 << h);
}

static int area_of(const dtt_luma_search *self) {
    return self->area.width * self->area.height;
}

static bool is_near(const dtt_luma_search *self, float cost, float near, float leader) {
    return cost < near * leader + NEAR_BITS * self->rdo->lambda;
}

static void keep(dtt_luma_search *self, dtt_luma_mode luma, int transform, const dtt_levels *levels,
                 const int16_t *samples, float cost) {
    dtt_decision *decision = self->decision;
    self->best_cost = cost;
    decision->cu.luma = luma;
    decision->cu.indices = dtt_indices_of(transform);
    decision->tus[0].transform_skip_flag[DTT_Y] = transform == DTT_SKIPPED;
    decision->tus[0].levels[DTT_Y] =
        (dtt_levels){levels->scan, decision->luma_levels, levels->last};
    memcpy(decision->luma_levels, levels->values,
           sizeof(int16_t) * (size_t)dtt_level_count(levels));
    memcpy(decision->samples[DTT_Y], samples, sizeof *samples * (size_t)area_of(self));
}

// Predicts, and tries the prediction with no residual.
static dtt_prediction *add_prediction(dtt_luma_search *self, dtt_luma_mode luma) {
    dtt_rdo *rdo = self->rdo;
    const dtt_dsp *dsp = rdo->dsp;
    const int area = area_of(self);
    dtt_prediction *prediction = &self->predictions[self->prediction_count++];
    prediction->luma = luma;
    prediction->samples = self->free_values;
    prediction->residual = self->free_values + area;
    self->free_values += 2 * area;
    (luma.mip ? dtt_predict_mip : dtt_predict_intra)(dsp, dtt_references_at(self, luma.ref_line),
                                                     luma.mode, prediction->samples);
    dsp->subtract(self->source, prediction->samples, area, prediction->residual);
    dtt_passes_start(&prediction->passes, dsp, rdo->slice->depth, prediction->residual);
    prediction->energy = dtt_energy_of(dsp, prediction->residual, area);
    prediction->mode_cost =
        dtt_price_cost(rdo, dtt_price_luma_mode(&rdo->entropy.vvc, &self->rules, luma));
    prediction->estimate = INFINITY;
    prediction->index_costs[0] = prediction->index_costs[1] = NULL;
    prediction->transformed[0].scan = NULL;
    prediction->transform_set =
        dtt_transform_set_for(rdo->codec_model, self->area.width, self->area.height, luma);
    prediction->allows_lfnst =
        rdo->slice->tools.lfnst && !dtt_transform_set_replaces(prediction->transform_set) &&
        dtt_unit_allows_lfnst(rdo->slice,
                              &(dtt_coding_unit){self->decision->cu.location, .luma = luma});

    const float cost = prediction->energy + prediction->mode_cost +
                       dtt_price_cost(rdo, dtt_bin_price(rdo->entropy.vvc.tu_y_coded_flag, 0));
    if (cost < self->best_cost)
        keep(self, luma, 0, &(dtt_levels){.values = self->levels, .last = -1}, prediction->samples,
             cost);
    return prediction;
}

// Reconstructs levels that take `rate_cost`, and keeps them if they win.
static float verify(dtt_luma_search *self, const dtt_prediction *prediction, int transform,
                    const dtt_quantizer *scaling, const dtt_levels *levels, float rate_cost) {
    const dtt_rdo *rdo = self->rdo;
    const dtt_coding_unit cu = {self->decision->cu.location, .luma = prediction->luma,
                                .indices = dtt_indices_of(transform)};
    const dtt_block_transform inverse =
        transform == DTT_SKIPPED ? (dtt_block_transform){.skip = true}
                                 : dtt_luma_transform(rdo->slice, rdo->codec_model, &cu,
                                                      self->area.width, self->area.height);
    dtt_restore_block(rdo->dsp, &inverse, scaling, rdo->slice->depth, levels, self->residual);
    rdo->dsp->reconstruct(prediction->samples, self->residual, area_of(self), rdo->slice->depth,
                          self->samples);
    const float cost = rate_cost + (float)(int64_t)rdo->dsp->squared_error(
                                       self->source, self->samples, area_of(self));
    if (cost < self->best_cost)
        keep(self, prediction->luma, transform, levels, self->samples, cost);
    return cost;
}

static void judge_batch(dtt_luma_search *self, const struct dtt_ranked *items, int count) {
    dtt_rdo *rdo = self->rdo;
    dtt_transformed *blocks[DTT_TRELLIS_BLOCKS] = {0};
    for (int i = 0; i < count; i++)
        blocks[i] = &self->predictions[items[i].item / DTT_MAX_CHOICES]
                         .transformed[items[i].item % DTT_MAX_CHOICES];
    dtt_quantize_blocks(rdo, self->quantizer, blocks, count);

    dtt_ranking order;
    dtt_ranking_start(&order, count);
    for (int i = 0; i < count; i++)
        if (blocks[i]->last >= 0)
            dtt_rank(&order,
                     blocks[i]->cost +
                         dtt_side_cost(self, &self->predictions[items[i].item / DTT_MAX_CHOICES],
                                       items[i].item % DTT_MAX_CHOICES, true),
                     i);
    for (const struct dtt_ranked *next = order.entries; next < order.entries + order.count;
         next++) {
        // NOLINTNEXTLINE(clang-analyzer-core.uninitialized.ArraySubscript): it loses the count
        const int item = items[next->item].item, transform = item % DTT_MAX_CHOICES;
        dtt_prediction *prediction = &self->predictions[item / DTT_MAX_CHOICES];
        dtt_rank(&self->judged, next->cost, item);
        if (next->cost - dtt_error_slack(blocks[next->item]) >= self->best_cost)
            continue;
        dtt_levels levels = {.values = self->levels};
        const float bits = dtt_take_levels(rdo, blocks[next->item], next->item, &levels);
        const float side_cost =
            dtt_side_cost(self, prediction, transform, dtt_levels_in_mts_corner(&levels));
        verify(self, prediction, transform, &self->quantizer->scaling, &levels,
               rdo->lambda * bits + side_cost);
    }
}

static void judge_finalists(dtt_luma_search *self, float near) {
    const struct dtt_ranked *finalists = self->finalists.entries;
    int count = 0;
    // The rest of a batch comes almost free.
    while (count < self->finalists.count &&
           ((count % DTT_TRELLIS_BLOCKS && self->rdo->uses_trellis) ||
            is_near(self, finalists[count].cost, near, finalists[0].cost)))
        count++;
    for (int i = 0; i < count; i += DTT_TRELLIS_BLOCKS)
        judge_batch(self, finalists + i, dtt_min(count - i, DTT_TRELLIS_BLOCKS));
}

static void try_transform_skip(dtt_luma_search *self, dtt_prediction *prediction) {
    dtt_rdo *rdo = self->rdo;
    const dtt_slice *slice = rdo->slice;
    const dtt_quantizer scaling = dtt_ts_quantizer_for(
        dtt_max(slice->qp + dtt_qp_bd_offset(slice->depth), slice->tools.qp_prime_ts_min));
    dtt_levels levels = {.values = self->levels};
    const float side_cost = dtt_side_cost(self, prediction, DTT_SKIPPED, false);
    const float bits = dtt_quantize_skipped(
        rdo, &scaling, prediction->residual, self->area.width, self->area.height,
        self->best_cost - side_cost - prediction->energy, &levels);
    if (levels.last < 0)
        return;
    const float rate_cost = rdo->lambda * bits + side_cost;
    dtt_rank(&self->judged, verify(self, prediction, DTT_SKIPPED, &scaling, &levels, rate_cost),
             (int)(prediction - self->predictions) * DTT_MAX_CHOICES + DTT_SKIPPED);
}

// Skipping the transform can pay only where the samples are about as sparse as the coefficients.
static void try_sparsest_residual(dtt_luma_search *self) {
    const dtt_rdo *rdo = self->rdo;
    dtt_prediction *sparsest = NULL;
    float least = rdo->settings->block.skip_near * self->best_cost;
    for (dtt_prediction *each = self->predictions;
         each < self->predictions + self->prediction_count; each++) {
        if (!each->transformed[0].scan)
            continue;
        const float cost =
            each->mode_cost + rdo->lambda * dtt_estimate_bits(rdo->dsp, each->residual,
                                                              dtt_sample_weights(area_of(self)),
                                                              area_of(self), 1 / rdo->lambda);
        sparsest = cost < least ? each : sparsest;
        least = cost < least ? cost : least;
    }
    if (sparsest)
        try_transform_skip(self, sparsest);
}

static void screen_near_leader(dtt_luma_search *self, float near, int first, int end) {
    float leader = self->best_cost;
    dtt_prediction *const last = self->predictions + self->prediction_count;
    for (const dtt_prediction *each = self->predictions; each < last; each++)
        leader = each->estimate < leader ? each->estimate : leader;
    for (dtt_prediction *each = self->predictions; each < last; each++)
        if (each->transformed[0].scan && (is_near(self, each->estimate, near, leader)))
            dtt_screen_transforms(self, each, first, end);
}

// ISP takes the plain modes that did best without it.
static void try_isp_with_best_modes(dtt_luma_search *self, float bound) {
    dtt_ranking plain;
    dtt_ranking_start(&plain, ISP_MODES);
    for (const dtt_prediction *each = self->predictions;
         each < self->predictions + self->prediction_count; each++)
        if (!each->luma.mip && each->luma.ref_line == 0)
            dtt_rank(&plain, each->estimate, each->luma.mode);
    for (uint8_t isp = DTT_ISP_HORIZONTAL; plain.count > 0 && isp <= DTT_ISP_VERTICAL; isp++) {
        struct dtt_luma_hint choices[DTT_TRELLIS_BLOCKS];
        int count = 0;
        for (; count < plain.count; count++)
            choices[count] =
                (struct dtt_luma_hint){{.mode = (uint8_t)plain.entries[count].item, .isp = isp}, 0};
        const dtt_coding_unit cu = {self->decision->cu.location, .luma = choices[0].luma};
        for (uint8_t transform = DTT_FIRST_LFNST;
             transform < DTT_SKIPPED && count < DTT_TRELLIS_BLOCKS &&
             dtt_unit_allows_lfnst(self->rdo->slice, &cu);
             transform++)
            choices[count++] = (struct dtt_luma_hint){cu.luma, transform};
        dtt_try_isp(self, choices, count, bound);
    }
}

static void search_afresh(dtt_luma_search *self, float bound) {
    dtt_rdo *rdo = self->rdo;
    const dtt_block_effort *effort = &rdo->settings->block;
    dtt_luma_mode modes[DTT_MAX_PREDICTIONS];
    const int count = dtt_shortlist_modes(self, modes);
    for (int i = 0; i < count; i++)
        add_prediction(self, modes[i]);
    for (dtt_prediction *each = self->predictions; each < self->predictions + count; each++)
        if (each->mode_cost + LEAST_RESIDUAL_BITS * rdo->lambda < self->best_cost)
            dtt_screen_transforms(self, each, 0, 1);
    // Where candidates take the place of MTS and LFNST, as many of them take their turn too.
    const int later = DTT_FIRST_CANDIDATE +
                      (rdo->codec_model && rdo->codec_model->replaces ? DTT_SKIPPED - 1 : 0);
    screen_near_leader(self, effort->mts_near, 1, later);
    if (rdo->codec_model)
        screen_near_leader(self, effort->candidate_near, later, DTT_MAX_CHOICES);
    judge_finalists(self, effort->finalist_near);
    if (dtt_allows_transform_skip(rdo->slice, self->area.width, self->area.height))
        try_sparsest_residual(self);
    if (self->rules.isp && self->best_cost > LEAST_ISP_BITS * rdo->lambda &&
        self->best_cost < effort->isp_near * bound)
        try_isp_with_best_modes(self, bound);
}

static bool are_equal(dtt_luma_mode a, dtt_luma_mode b) {
    return a.mode == b.mode && a.ref_line == b.ref_line && a.mip == b.mip;
}

static dtt_prediction *prediction_for(dtt_luma_search *self, dtt_luma_mode luma) {
    // Further lines have only the most probable modes, which change with the neighbours.
    if (luma.ref_line && !memchr(self->rules.mpms, luma.mode, DTT_MPMS))
        luma.ref_line = 0;
    for (dtt_prediction *each = self->predictions;
         each < self->predictions + self->prediction_count; each++)
        if (are_equal(each->luma, luma))
            return each;
    return add_prediction(self, luma);
}

static void search_again(dtt_luma_search *self, const dtt_luma_hints *hints, float bound) {
    for (const struct dtt_luma_hint *hint = hints->choices; hint < hints->choices + hints->count;
         hint++) {
        dtt_prediction *prediction = prediction_for(self, hint->luma);
        if (hint->transform == DTT_SKIPPED)
            try_transform_skip(self, prediction);
        else
            dtt_screen_transforms(self, prediction, hint->transform, hint->transform + 1);
    }
    judge_finalists(self, self->rdo->settings->block.finalist_near);
    if (hints->isp.luma.isp)
        dtt_try_isp(self, &hints->isp, 1, bound);
}

static void leave_hints(const dtt_luma_search *self, dtt_luma_hints *hints) {
    const dtt_coding_unit *cu = &self->decision->cu;
    if (cu->luma.isp)
        hints->isp = (struct dtt_luma_hint){
            cu->luma,
            (uint8_t)(cu->indices.lfnst_idx ? DTT_FIRST_LFNST - 1 + cu->indices.lfnst_idx : 0)};
    else if (cu->tus[0].levels[DTT_Y].last < 0)
        hints->choices[hints->count++] = (struct dtt_luma_hint){cu->luma, 0};
    for (int i = 0; i < self->judged.count && hints->count < self->judged.capacity; i++) {
        const int item = self->judged.entries[i].item;
        hints->choices[hints->count++] = (struct dtt_luma_hint){
            self->predictions[item / DTT_MAX_CHOICES].luma, (uint8_t)(item % DTT_MAX_CHOICES)};
    }
}

static void look_up_transforms(dtt_luma_search *self) {
    const dtt_rdo *rdo = self->rdo;
    const int width = self->area.width, height = self->area.height;
    self->quantizer = dtt_block_quantizer_for(rdo, DTT_LUMA_RESIDUAL, width, height);
    self->whole = dtt_scan_for(width, height, DTT_CODED_EXTENT);
    self->corner = dtt_scan_for(width, height, DTT_MTS_EXTENT);
    self->standard = dtt_unit_allows_mts(rdo->slice, &self->decision->cu)
                         ? &self->mts_sets[dtt_log2(width) - 2][dtt_log2(height) - 2]
                         : NULL;
    self->lfnst_levels = dtt_lfnst_level_count(width, height);
    for (int skips = 0; skips < 2; skips++) {
        uint32_t price = dtt_bin_price(rdo->entropy.vvc.tu_y_coded_flag, 1);
        if (dtt_allows_transform_skip(rdo->slice, width, height))
            price += dtt_bin_price(rdo->entropy.vvc.transform_skip_flag, skips);
        self->flag_costs[skips] = dtt_price_cost(rdo, price);
    }
}

float dtt_search_luma(dtt_luma_search *search, float bound, dtt_luma_hints *hints,
                      dtt_decision *decision) {
    dtt_rdo *rdo = search->rdo;
    const dtt_area area = search->area = decision->cu.location.area;
    const dtt_plane *source = &rdo->source->planes[DTT_Y];
    search->decision = decision;
    search->best_cost = INFINITY;
    look_up_transforms(search);
    search->gathered = 0;
    search->prediction_count = 0;
    search->free_values = search->arena;
    dtt_ranking_start(&search->finalists, rdo->settings->block.finalists);
    dtt_ranking_start(&search->judged, rdo->settings->block.hints);
    dtt_luma_mode_rules_for(rdo->slice, &rdo->picture->map, area, &search->rules);
    rdo->dsp->load_block(dtt_sample_at(source, area.x, area.y), source->stride, area.width,
                         area.height, search->source);
    if (hints->count > 0) {
        search_again(search, hints, bound);
    } else {
        search_afresh(search, bound);
        leave_hints(search, hints);
    }
    return search->best_cost;
}
