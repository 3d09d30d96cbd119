// The second step of a luma search: pairs of a mode and a transform, by an estimate of their cost.
#include "encoder/luma_search.h"

#include "codec/prefetch.h"

static const float *index_costs_for(dtt_luma_search *self, const dtt_prediction *prediction,
                                    bool sends_lfnst, bool in_corner) {
    dtt_rdo *rdo = self->rdo;
    const int width = self->area.width, height = self->area.height;
    dtt_index_rules rules = {.sends_lfnst = sends_lfnst,
                             .sends_mts = in_corner && self->standard != NULL,
                             .is_dual_tree = self->decision->cu.tree_type != DTT_SINGLE_TREE};
    dtt_offer_candidates(&rules, in_corner ? prediction->transform_set : NULL, width, height);
    const bool is_planar = rules.candidates && dtt_regular_mode(prediction->luma) == DTT_PLANAR;
    dtt_index_costs *known = &self->index_costs[rules.candidates ? dtt_log2(width * height) - 3 : 0]
                                               [is_planar][rules.sends_lfnst][rules.sends_mts];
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

// For levels that lie in the corner.
DTT_INLINE const float *usual_index_costs(dtt_luma_search *self, dtt_prediction *prediction,
                                          int last) {
    const bool sends_lfnst = prediction->allows_lfnst && last < self->lfnst_levels;
    if (!prediction->index_costs[sends_lfnst])
        prediction->index_costs[sends_lfnst] = index_costs_for(self, prediction, sends_lfnst, true);
    return prediction->index_costs[sends_lfnst];
}

float dtt_side_cost(dtt_luma_search *search, dtt_prediction *prediction, int transform,
                    bool in_corner) {
    const float cost = prediction->mode_cost + search->flag_costs[transform == DTT_SKIPPED];
    if (transform == DTT_SKIPPED || prediction->transformed[transform].last == 0)
        return cost;
    return cost + (in_corner ? usual_index_costs(search, prediction,
                                                 prediction->transformed[transform].last)
                             : index_costs_for(search, prediction, false, false))[transform];
}

static int16_t *take_values(dtt_luma_search *self, int count) {
    self->free_values += count;
    return self->free_values - count;
}

static void transform_by_dct2(dtt_luma_search *self, dtt_prediction *prediction) {
    const int width = self->area.width, height = self->area.height;
    const dtt_scan *scan = self->whole;
    const int16_t *coefficients = self->free_values;
    if (dtt_max(width, height) <= DTT_MAX_SIDE) {
        const dtt_transform_set *transform_set =
            &self->mts_sets[dtt_log2(width) - 2][dtt_log2(height) - 2];
        coefficients = dtt_passes_forward(&prediction->passes, transform_set->transforms[0], width,
                                          height, NULL);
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

DTT_INLINE void transform_by_kernels(dtt_luma_search *self, dtt_prediction *prediction,
                                     dtt_transform kernels, dtt_transformed *block) {
    dtt_start_corner(self->rdo, self->quantizer, self->corner, &prediction->passes, kernels,
                     prediction->energy, self->free_values, block);
    self->free_values += block->coefficients == self->free_values ? dtt_stored_count(block) : 0;
}

// Returns false if the prediction may not have the transform.
DTT_INLINE bool transform_by(dtt_luma_search *self, dtt_prediction *prediction, int transform) {
    dtt_transformed *block = &prediction->transformed[transform];
    if (transform == 0) {
        transform_by_dct2(self, prediction);
        return true;
    }
    if (transform >= DTT_FIRST_CANDIDATE && prediction->transform_set)
        transform_by_kernels(
            self, prediction,
            prediction->transform_set->transforms[transform - DTT_FIRST_CANDIDATE + DTT_MTS_PAIRS],
            block);
    else if (transform < DTT_FIRST_LFNST && self->standard &&
             !dtt_transform_set_replaces(prediction->transform_set))
        transform_by_kernels(self, prediction, self->standard->transforms[transform], block);
    else if (transform >= DTT_FIRST_LFNST && transform < DTT_SKIPPED && prediction->allows_lfnst)
        transform_by_lfnst(self, prediction, transform);
    else
        return false;
    block->first_last = 1;
    return true;
}

void dtt_screen_transforms(dtt_luma_search *search, dtt_prediction *prediction, int first,
                           int end) {
    end = dtt_min(end, DTT_FIRST_CANDIDATE + (prediction->transform_set
                                                  ? prediction->transform_set->count - DTT_MTS_PAIRS
                                                  : 0));
    for (int transform = dtt_max(first, DTT_FIRST_CANDIDATE);
         prediction->transform_set && transform < end; transform++)
        dtt_prefetch_parts(&prediction->transform_set
                                ->transforms[transform - DTT_FIRST_CANDIDATE + DTT_MTS_PAIRS]);
    uint8_t made[DTT_MAX_CHOICES];
    int count = 0;
    for (int transform = first; transform < end; transform++)
        if (transform_by(search, prediction, transform))
            made[count++] = (uint8_t)transform;
    for (int i = 0; i < count; i++)
        dtt_estimate_cost(search->rdo, search->quantizer, &prediction->transformed[made[i]]);

    const int first_item = (int)(prediction - search->predictions) * DTT_MAX_CHOICES;
    for (int i = 0; i < count; i++) {
        const dtt_transformed *block = &prediction->transformed[made[i]];
        const float cost = prediction->mode_cost + block->cost;
        prediction->estimate = cost < prediction->estimate ? cost : prediction->estimate;
        if (cost < search->finalists.bar)
            dtt_rank(&search->finalists,
                     cost + (float)(block->last > 0) *
                                usual_index_costs(search, prediction, block->last)[made[i]],
                     first_item + made[i]);
    }
}
