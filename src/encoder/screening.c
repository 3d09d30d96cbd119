// The second step of a luma search: pairs of a mode and a transform, by a rough cost.
#include <string.h>

#include "encoder/luma_search.h"

static const float *index_costs_for(dtt_luma_search *self, const dtt_menu *menu, bool sends_lfnst,
                                    bool in_corner) {
    dtt_rdo *rdo = self->rdo;
    const dtt_coding_unit *cu = &self->decision->cu;
    dtt_index_rules rules = {.sends_lfnst = sends_lfnst,
                             .sends_mts = in_corner && dtt_unit_allows_mts(rdo->slice, cu),
                             .is_dual_tree = cu->tree_type != DTT_SINGLE_TREE};
    dtt_offer_candidates(&rules, in_corner ? menu : NULL, self->area.width, self->area.height);
    dtt_index_costs *known =
        &self->index_costs[rules.size_class][rules.sends_lfnst][rules.sends_mts];
    if (known->epoch != rdo->epoch || known->rules.candidates != rules.candidates ||
        known->rules.is_dual_tree != rules.is_dual_tree) {
        known->epoch = rdo->epoch;
        known->rules = rules;
        for (int transform = 0; transform < DTT_FIRST_CANDIDATE + rules.candidates; transform++) {
            dtt_bins bins = {0};
            dtt_code_indices(&bins, &rdo->entropy, &rules, dtt_indices_of(transform));
            known->costs[transform] = dtt_price_cost(rdo, bins.price);
        }
    }
    return known->costs;
}

static float flags_cost(const dtt_luma_search *self, bool skips) {
    const dtt_rdo *rdo = self->rdo;
    uint32_t price = dtt_bin_price(rdo->entropy.vvc.tu_y_coded_flag, 1);
    if (dtt_allows_transform_skip(rdo->slice, self->area.width, self->area.height))
        price += dtt_bin_price(rdo->entropy.vvc.transform_skip_flag, skips);
    return dtt_price_cost(rdo, price);
}

float dtt_side_cost(dtt_luma_search *search, const dtt_prediction *prediction, int transform,
                    bool in_corner) {
    const float cost = prediction->mode_cost + flags_cost(search, transform == DTT_SKIPPED);
    if (transform == DTT_SKIPPED || prediction->transformed[transform].last == 0)
        return cost;
    const bool sends_lfnst = prediction->allows_lfnst &&
                             prediction->transformed[transform].last <
                                 dtt_lfnst_level_count(search->area.width, search->area.height);
    return cost + index_costs_for(search, prediction->menu, sends_lfnst, in_corner)[transform];
}

static int16_t *take_values(dtt_luma_search *self, int count) {
    self->free_values += count;
    return self->free_values - count;
}

static void transform_by_dct2(dtt_luma_search *self, dtt_prediction *prediction) {
    const int width = self->area.width, height = self->area.height;
    const dtt_scan *scan = dtt_scan_for(width, height, DTT_CODED_EXTENT);
    const int16_t *coefficients = self->free_values;
    if (dtt_max(width, height) <= DTT_MAX_SIDE) {
        const dtt_menu *standard = &self->standard[dtt_log2(width) - 2][dtt_log2(height) - 2];
        coefficients =
            dtt_passes_forward(&prediction->passes, standard->transforms[0], width, height, NULL);
    } else {
        const dtt_primary primary = {
            DTT_DCT2, DTT_DCT2, width, height, scan->width, scan->height, self->rdo->slice->depth};
        dtt_forward_primary(self->rdo->dsp, &primary, prediction->residual,
                            take_values(self, scan->width * scan->height));
    }
    dtt_start_transformed(self->rdo, self->quantizer, scan, coefficients, prediction->energy,
                          &prediction->transformed[0]);
}

static void transform_by_lfnst(dtt_luma_search *self, dtt_prediction *prediction, int transform) {
    const int width = self->area.width, height = self->area.height;
    const dtt_lfnst lfnst = {width, height,
                             dtt_wide_angle_mode(dtt_regular_mode(prediction->luma), width, height),
                             dtt_indices_of(transform).lfnst_idx};
    if (!prediction->transformed[0].scan)
        transform_by_dct2(self, prediction);
    dtt_start_lfnst(self->rdo, self->quantizer, &lfnst, &prediction->transformed[0],
                    take_values(self, DTT_SUBBLOCK_AREA), &prediction->transformed[transform]);
}

// Returns false if the prediction may not have the transform.
DTT_INLINE bool transform_by(dtt_luma_search *self, dtt_prediction *prediction, int transform,
                             const dtt_menu *standard, const dtt_scan *corner) {
    dtt_transformed *block = &prediction->transformed[transform];
    if (transform == 0) {
        transform_by_dct2(self, prediction);
        return true;
    }
    if (transform >= DTT_FIRST_LFNST && transform < DTT_FIRST_CANDIDATE) {
        if (transform == DTT_SKIPPED || !prediction->allows_lfnst)
            return false;
        transform_by_lfnst(self, prediction, transform);
    } else {
        if (transform < DTT_FIRST_LFNST && !standard)
            return false;
        const dtt_transform *kernels =
            transform < DTT_FIRST_LFNST
                ? &standard->transforms[transform]
                : &prediction->menu->transforms[transform - DTT_FIRST_CANDIDATE + DTT_MTS_PAIRS];
        const int16_t *coefficients = dtt_passes_forward(
            &prediction->passes, *kernels, corner->width, corner->height, self->free_values);
        self->free_values += coefficients == self->free_values ? corner->width * corner->height : 0;
        dtt_start_transformed(self->rdo, self->quantizer, corner, coefficients, prediction->energy,
                              block);
    }
    block->first_last = 1;
    return true;
}

void dtt_screen_transforms(dtt_luma_search *search, dtt_prediction *prediction, int first,
                           int end) {
    const int width = search->area.width, height = search->area.height;
    const dtt_menu *standard = dtt_unit_allows_mts(search->rdo->slice, &search->decision->cu) &&
                                       !dtt_menu_replaces(prediction->menu)
                                   ? &search->standard[dtt_log2(width) - 2][dtt_log2(height) - 2]
                                   : NULL;
    const dtt_scan *corner = dtt_scan_for(width, height, DTT_MTS_EXTENT);
    end = dtt_min(end, DTT_FIRST_CANDIDATE +
                           (prediction->menu ? prediction->menu->count - DTT_MTS_PAIRS : 0));
    uint8_t made[DTT_MAX_CHOICES];
    int count = 0;
    for (int transform = first; transform < end; transform++)
        if (transform_by(search, prediction, transform, standard, corner)) {
            dtt_guess_cost(search->rdo, search->quantizer, &prediction->transformed[transform]);
            made[count++] = (uint8_t)transform;
        }

    const float *with_lfnst =
        index_costs_for(search, prediction->menu, prediction->allows_lfnst, true);
    const float *index_costs[2] = {prediction->allows_lfnst
                                       ? index_costs_for(search, prediction->menu, false, true)
                                       : with_lfnst,
                                   with_lfnst};
    const int lfnst_levels = dtt_lfnst_level_count(width, height);
    const int first_item = (int)(prediction - search->predictions) * DTT_MAX_CHOICES;
    for (int i = 0; i < count; i++) {
        const dtt_transformed *block = &prediction->transformed[made[i]];
        const float cost = prediction->mode_cost + block->cost;
        prediction->estimate = cost < prediction->estimate ? cost : prediction->estimate;
        dtt_rank(&search->finalists,
                 cost + (float)(block->last > 0) * index_costs[block->last < lfnst_levels][made[i]],
                 first_item + made[i]);
    }
}
