// The first half of a chroma search: modes by Hadamard cost, and then their transforms roughly.
#include "encoder/chroma_search.h"

#include <string.h>

enum { LEAST_RESIDUAL_BITS = 5 };

static int area_of(const dtt_chroma_search *self) {
    return self->area.width * self->area.height;
}

static int16_t *take_values(dtt_chroma_search *self, int count) {
    self->free_values += count;
    return self->free_values - count;
}

static uint32_t mode_price(const dtt_chroma_search *self, int mode) {
    dtt_bins bins = {0};
    dtt_code_chroma_mode(&bins, &self->rdo->entropy.vvc, &self->rules,
                         (dtt_chroma_mode){.mode = (uint8_t)mode});
    return bins.price;
}

static void predict(dtt_chroma_search *self, dtt_chroma_prediction *prediction) {
    const dtt_rdo *rdo = self->rdo;
    for (int c = 0; c < 2; c++) {
        prediction->samples[c] = take_values(self, area_of(self));
        if (prediction->mode >= DTT_LT_CCLM)
            dtt_predict_cclm(rdo->dsp, &rdo->picture->frame, &self->cclm, prediction->mode,
                             DTT_CB + c, prediction->samples[c]);
        else
            dtt_predict_intra(rdo->dsp, &self->references[c], prediction->mode,
                              prediction->samples[c]);
    }
}

// CCLM's predictions are made here, and the others' only if they are kept.
static void rank_modes(dtt_chroma_search *self, dtt_location location, dtt_ranking *ranking) {
    const dtt_rdo *rdo = self->rdo;
    const dtt_dsp *dsp = rdo->dsp;
    const int count = self->rules.cclm ? DTT_ALL_CHROMA_MODES : DTT_CHROMA_MODES;
    uint8_t modes[DTT_ALL_CHROMA_MODES];
    uint32_t distances[2][DTT_ALL_CHROMA_MODES];
    for (int i = 0; i < count; i++)
        self->predictions[i].mode = modes[i] =
            (uint8_t)(i < DTT_CHROMA_MODES ? dtt_chroma_mode_at(i, self->rules.luma_mode)
                                           : DTT_LT_CCLM + i - DTT_CHROMA_MODES);
    for (int c = 0; c < 2; c++) {
        const dtt_plane *source = &rdo->source->planes[DTT_CB + c];
        dsp->load_block(dtt_sample_at(source, self->area.x, self->area.y), source->stride,
                        self->area.width, self->area.height, self->source[c]);
        dtt_prepare_cost_source(dsp, self->source[c], self->area.width, self->area.height,
                                &self->cost_sources[c]);
        dtt_gather_references(dsp, &rdo->picture->frame,
                              &(dtt_intra_block){.location = location, .component = DTT_CB + c},
                              &self->references[c]);
        dtt_intra_mode_costs(dsp, &self->references[c], &self->cost_sources[c], modes,
                             DTT_CHROMA_MODES, distances[c]);
    }
    if (self->rules.cclm)
        dtt_prepare_cclm(dsp, &rdo->picture->frame, location,
                         rdo->slice->tools.chroma_vertical_collocated, &self->cclm);
    for (int i = 0; i < count; i++) {
        dtt_chroma_prediction *prediction = &self->predictions[i];
        if (i >= DTT_CHROMA_MODES)
            predict(self, prediction);
        for (int c = 0; i >= DTT_CHROMA_MODES && c < 2; c++)
            distances[c][i] =
                dtt_prediction_cost(dsp, &self->cost_sources[c], prediction->samples[c]);
        const uint32_t price = mode_price(self, modes[i]);
        prediction->mode_cost = dtt_price_cost(rdo, price);
        dtt_rank(ranking,
                 (float)(distances[0][i] + distances[1][i]) +
                     rdo->hadamard_bit / DTT_BIT * (float)price,
                 i);
    }
}

void dtt_keep_chroma(dtt_chroma_search *search, int mode, int lfnst_idx, int joint_mode,
                     const dtt_levels levels[2], int16_t *const samples[2], float cost) {
    dtt_decision *decision = search->decision;
    dtt_transform_unit *tu = &decision->tus[decision->cu.tu_count - 1];
    search->best_cost = cost;
    decision->cu.chroma.mode = (uint8_t)mode;
    if (search->allows_lfnst)
        decision->cu.indices.lfnst_idx = (uint8_t)lfnst_idx;
    tu->joint_mode = (uint8_t)joint_mode;
    for (int c = 0; c < 2; c++) {
        tu->levels[DTT_CB + c] =
            (dtt_levels){levels[c].scan, decision->chroma_levels[c], levels[c].last};
        if (levels[c].last >= 0)
            memcpy(decision->chroma_levels[c], levels[c].values,
                   sizeof(int16_t) * (size_t)dtt_level_count(&levels[c]));
        memcpy(decision->samples[DTT_CB + c], samples[c],
               sizeof(int16_t) * (size_t)area_of(search));
    }
}

// Predicts, and tries the prediction with no residual.
static void prepare(dtt_chroma_search *self, dtt_chroma_prediction *prediction) {
    const dtt_dsp *dsp = self->rdo->dsp;
    if (prediction->mode < DTT_LT_CCLM)
        predict(self, prediction);
    for (int c = 0; c < 2; c++) {
        prediction->residuals[c] = take_values(self, area_of(self));
        dsp->subtract(self->source[c], prediction->samples[c], area_of(self),
                      prediction->residuals[c]);
        prediction->energies[c] = dtt_energy_of(dsp, prediction->residuals[c], area_of(self));
    }
    const float cost = dtt_chroma_quantizer(self, 0)->weight *
                           (prediction->energies[0] + prediction->energies[1]) +
                       prediction->mode_cost + self->flag_costs[0][0][0];
    if (cost < self->best_cost)
        dtt_keep_chroma(self, prediction->mode, 0, 0, (dtt_levels[2]){{.last = -1}, {.last = -1}},
                        prediction->samples, cost);
}

// Projects the two residuals on the nearest of the three joint directions, and returns the energy.
static float make_joint_residual(dtt_chroma_search *self, dtt_chroma_prediction *prediction) {
    const int16_t *cb = prediction->residuals[0], *cr = prediction->residuals[1];
    const int count = area_of(self), sign = self->rdo->slice->joint_cbcr_sign_flag ? -1 : 1;
    const float of_cb = prediction->energies[0], of_cr = prediction->energies[1];
    const float cross =
        (float)sign *
        (of_cb + of_cr - (float)(int64_t)self->rdo->dsp->squared_error(cb, cr, count)) / 2;
    const float held[3] = {(4 * of_cb + 4 * cross + of_cr) / 5, (of_cb + 2 * cross + of_cr) / 2,
                           (of_cb + 4 * cross + 4 * of_cr) / 5};
    const int best = held[1] >= held[0] && held[1] >= held[2] ? 1 : held[0] >= held[2] ? 0 : 2;
    // In 64ths, with sums that stay within 16 bits after the shift.
    static const int factors[3][2] = {{51, 26}, {32, 32}, {26, 51}};
    const int from_cb = factors[best][0] * (best == 2 ? sign : 1),
              from_cr = factors[best][1] * (best == 2 ? 1 : sign);
    const int largest = (1 << self->rdo->slice->depth) - 1;
    int16_t *joint = prediction->residuals[DTT_JOINT] = take_values(self, count);
    for (int i = 0; i < count; i++)
        joint[i] = (int16_t)dtt_clamp(dtt_round_shift(from_cb * cb[i] + from_cr * cr[i], 6),
                                      -largest, largest);
    prediction->joint_mode = (uint8_t)(best + 1);
    prediction->joint_loss = dtt_chroma_quantizer(self, 0)->weight * (of_cb + of_cr - held[best]);
    return held[best] / (best == 1 ? 2 : 1.25F);
}

// Transforms one residual every way, and guesses each cost.
static void transform(dtt_chroma_search *self, dtt_chroma_prediction *prediction, int which,
                      float energy) {
    dtt_rdo *rdo = self->rdo;
    const int width = self->area.width, height = self->area.height;
    const dtt_block_quantizer *quantizer =
        dtt_chroma_quantizer(self, which == DTT_JOINT ? prediction->joint_mode : 0);
    // In a single tree, luma's LFNST confines chroma's levels too.
    const bool is_confined =
        !self->allows_lfnst && self->decision->cu.indices.lfnst_idx && height >= 4;
    const dtt_scan *scan =
        dtt_scan_for(width, height, is_confined ? DTT_LFNST_EXTENT : DTT_CODED_EXTENT);
    const dtt_primary primary = {DTT_DCT2,     DTT_DCT2,         width, height, scan->width,
                                 scan->height, rdo->slice->depth};
    int16_t *coefficients = take_values(self, scan->width * scan->height);
    dtt_transformed *plain = &prediction->transformed[0][which];
    dtt_forward_primary(rdo->dsp, &primary, prediction->residuals[which], coefficients);
    dtt_start_transformed(rdo, quantizer, scan, coefficients, energy, plain);
    if (is_confined)
        plain->end = (int16_t)dtt_lfnst_level_count(width, height);
    dtt_estimate_cost(rdo, quantizer, plain);
    for (int idx = 1; self->allows_lfnst && idx <= 2; idx++) {
        const dtt_lfnst lfnst = dtt_chroma_lfnst(self, prediction->mode, idx);
        dtt_transformed *block = &prediction->transformed[idx][which];
        dtt_start_lfnst(rdo, quantizer, &lfnst, plain, take_values(self, DTT_SUBBLOCK_AREA), block);
        block->first_last = which == DTT_JOINT;
        dtt_estimate_cost(rdo, quantizer, block);
    }
}

static void screen(dtt_chroma_search *self, dtt_chroma_prediction *prediction) {
    const int first_item = (int)(prediction - self->predictions) * 6,
              indices = self->allows_lfnst ? 3 : 1;
    const float weight = dtt_chroma_quantizer(self, 0)->weight;
    for (int c = 0; c < 2; c++)
        transform(self, prediction, c, prediction->energies[c]);
    for (int idx = 0; idx < indices; idx++) {
        const dtt_transformed *blocks = prediction->transformed[idx];
        const float uncoded[2] = {weight * blocks[0].energy, weight * blocks[1].energy};
        // One of the two is coded, or the prediction alone would do.
        const bool cb = blocks[0].cost < uncoded[0] ||
                        blocks[0].cost - uncoded[0] < blocks[1].cost - uncoded[1];
        const bool cr = blocks[1].cost < uncoded[1] || !cb;
        const int last = dtt_max(blocks[0].last, blocks[1].last);
        const float cost = prediction->mode_cost + self->flag_costs[cb][cr][0] +
                           (cb ? blocks[0].cost : uncoded[0]) + (cr ? blocks[1].cost : uncoded[1]);
        if (last >= (idx > 0))
            dtt_rank(&self->finalists, cost + (last > 0 ? self->index_costs[idx] : 0),
                     first_item + 2 * idx);
    }
    if (!self->rdo->slice->tools.joint_cbcr)
        return;
    transform(self, prediction, DTT_JOINT, make_joint_residual(self, prediction));
    const float common =
        prediction->mode_cost + prediction->joint_loss +
        self->flag_costs[prediction->joint_mode != 3][prediction->joint_mode != 1][1];
    for (int idx = 0; idx < indices; idx++) {
        const dtt_transformed *block = &prediction->transformed[idx][DTT_JOINT];
        dtt_rank(&self->finalists,
                 common + block->cost + (block->last > 0 ? self->index_costs[idx] : 0),
                 first_item + 2 * idx + 1);
    }
}

static void price_flags(dtt_chroma_search *self) {
    dtt_rdo *rdo = self->rdo;
    const uint32_t no_skip =
        dtt_allows_transform_skip(rdo->slice, self->area.width, self->area.height)
            ? dtt_bin_price(&rdo->entropy.vvc.transform_skip_flag[1], 0)
            : 0;
    for (int i = 0; i < 8; i++) {
        const bool cb = i & 4, cr = i & 2, joint = i & 1;
        const uint32_t price = dtt_price_chroma_flags(&rdo->entropy.vvc, rdo->slice, cb, cr, joint);
        self->flag_costs[cb][cr][joint] =
            dtt_price_cost(rdo, price + no_skip * (joint ? 1 : cb + cr));
    }
    const dtt_index_rules rules = {.sends_lfnst = self->allows_lfnst, .is_dual_tree = true};
    for (uint8_t idx = 0; idx < 3; idx++) {
        dtt_bins bins = {0};
        dtt_code_indices(&bins, &rdo->entropy, &rules, (dtt_transform_indices){.lfnst_idx = idx});
        self->index_costs[idx] = dtt_price_cost(rdo, bins.price);
    }
}

float dtt_search_chroma(dtt_chroma_search *search, const dtt_tree_node *node,
                        dtt_decision *decision) {
    dtt_rdo *rdo = search->rdo;
    const dtt_block_effort *effort = &rdo->settings->block;
    const dtt_location location = dtt_chroma_location(node->location);
    search->decision = decision;
    search->best_cost = INFINITY;
    search->area = location.area;
    search->free_values = search->arena;
    search->rules = dtt_chroma_mode_rules_for(rdo->slice, &rdo->picture->map, node);
    search->allows_lfnst =
        !dtt_has_luma(node->tree_type) && dtt_unit_allows_lfnst(rdo->slice, &decision->cu);
    price_flags(search);

    dtt_ranking modes;
    dtt_ranking_start(&modes, effort->chroma_modes);
    dtt_ranking_start(&search->finalists, effort->chroma_finalists);
    rank_modes(search, location, &modes);
    for (int i = 0; i < modes.count; i++)
        prepare(search, &search->predictions[modes.entries[i].item]);
    for (int i = 0; i < modes.count; i++) {
        dtt_chroma_prediction *prediction = &search->predictions[modes.entries[i].item];
        if (prediction->mode_cost + LEAST_RESIDUAL_BITS * rdo->lambda < search->best_cost)
            screen(search, prediction);
    }
    dtt_judge_chroma(search);
    return search->best_cost;
}
