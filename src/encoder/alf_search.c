// Luma and chroma are searched apart. They share an APS and the slice's flag, so the last word goes
// to the true size of each combination.
#include "encoder/alf_search.h"

#include <string.h>

#include "encoder/alf_chroma.h"
#include "encoder/alf_luma.h"
#include "vvc/aps.h"
#include "vvc/header_parts.h"
#include "vvc/nal.h"
#include "vvc/resolve_slice.h"

typedef struct search {
    dtt_alf_picture *picture;
    bool cross_component;
    dtt_alf_luma_plan luma[2]; // with the fixed sets alone, and with signalled ones
    dtt_alf_chroma_plan chroma;
    dtt_alf_slice *slice;
    dtt_alf_ctu *ctus;
} search;

// Returns whether any CTU filters the part.
static bool write_choices(const search *self, dtt_alf_part part, const uint8_t *choices) {
    bool used = false;
    for (int ctu = 0; ctu < self->picture->ctu_count; ctu++) {
        dtt_set_alf_choice(&self->ctus[ctu], part, choices[ctu]);
        used |= choices[ctu] > 0;
    }
    return used;
}

static void write_luma(const search *self, const dtt_alf_luma_plan *plan) {
    dtt_alf_slice *slice = self->slice;
    slice->enabled_flag[DTT_Y] = true;
    slice->num_aps_ids_luma = plan->aps_count;
    for (int id = 0; id < plan->aps_count; id++) {
        slice->aps_id_luma[id] = id;
        dtt_alf_write_luma_filters(&plan->aps[id], &slice->aps[id]);
    }
    write_choices(self, DTT_ALF_Y, plan->choices);
}

// All of chroma's filters go in the first APS.
static void write_chroma(const search *self, const dtt_alf_chroma_plan *plan) {
    dtt_alf_slice *slice = self->slice;
    dtt_alf_data *data = &slice->aps[0];
    data->chroma_filter_count = plan->alf.count;
    data->chroma_clip_flag = plan->alf.count && plan->alf.clip_flag;
    for (int i = 0; i < plan->alf.count; i++) {
        const dtt_alf_design *filter = &plan->alf.filters[i];
        memcpy(data->chroma_coeff[i], filter->coeff, sizeof data->chroma_coeff[i]);
        memcpy(data->chroma_clip_idx[i], filter->clip_idx, sizeof data->chroma_clip_idx[i]);
    }
    for (int c = 0; c < 2; c++) {
        slice->enabled_flag[DTT_CB + c] =
            write_choices(self, DTT_ALF_CB + c, plan->alf.choices + c * self->picture->ctu_count);
        slice->cc_enabled_flag[c] = write_choices(self, DTT_CC_ALF_CB + c, plan->cc[c].choices);
        data->cc_filter_count[c] = plan->cc[c].count;
        for (int i = 0; i < plan->cc[c].count; i++)
            memcpy(data->cc_coeff[c][i], plan->cc[c].filters[i].coeff, sizeof data->cc_coeff[c][i]);
    }
}

// Either plan may be NULL, but chroma is filtered only along with luma.
static void write_plans(const search *self, const dtt_alf_luma_plan *luma,
                        const dtt_alf_chroma_plan *chroma) {
    memset(self->slice, 0, sizeof *self->slice);
    memset(self->ctus, 0, (size_t)self->picture->ctu_count * sizeof *self->ctus);
    if (luma)
        write_luma(self, luma);
    if (luma && chroma)
        write_chroma(self, chroma);
}

// The bits of what is written: the APS units, the slice header's fields, and the CTUs' choices.
static bool count_bits(const search *self, double *total, dtt_error *error) {
    const dtt_frame *frame = self->picture->input;
    dtt_buffer payload = {0}, units = {0};
    for (int id = 0; id < DTT_ALF_APS_IDS; id++) {
        if (!dtt_uses_alf_aps(self->slice, id))
            continue;
        dtt_aps aps = {.params_type = DTT_ALF_APS,
                       .adaptation_parameter_set_id = id,
                       .chroma_present_flag = frame->colour,
                       .alf = self->slice->aps[id]};
        dtt_code_aps(&(dtt_bits){.out = &payload}, &aps);
        dtt_write_nal(&units, DTT_NAL_PREFIX_APS, &payload);
    }
    dtt_bits header = {.out = &payload};
    dtt_code_alf_info(&header, frame->colour, self->cross_component, self->slice);
    *total = (double)(8 * units.size + header.position);
    const bool ok = dtt_buffer_check(&payload, error) && dtt_buffer_check(&units, error);
    dtt_buffer_free(&payload);
    dtt_buffer_free(&units);

    dtt_contexts contexts = self->picture->contexts;
    for (int ctu = 0; ctu < self->picture->ctu_count; ctu++) {
        dtt_bins bins = {.adapts = true};
        dtt_code_alf_ctu(&bins, &contexts, self->slice, frame, self->ctus, ctu % frame->ctb_columns,
                         ctu / frame->ctb_columns);
        *total += (double)bins.price / DTT_BIT;
    }
    return ok;
}

static bool write_cheapest(const search *self, dtt_error *error) {
    const dtt_alf_luma_plan *best_luma = NULL;
    const dtt_alf_chroma_plan *best_chroma = NULL;
    double best = 0;
    for (int i = 0; i < (self->chroma.cost < 0 ? 4 : 2); i++) {
        const dtt_alf_luma_plan *luma = &self->luma[i % 2];
        const dtt_alf_chroma_plan *chroma = i / 2 ? &self->chroma : NULL;
        double cost;
        write_plans(self, luma, chroma);
        if (!count_bits(self, &cost, error))
            return false;
        cost += luma->error_change + (chroma ? chroma->error_change : 0);
        if (cost < best) {
            best = cost;
            best_luma = luma;
            best_chroma = chroma;
        }
    }
    write_plans(self, best_luma, best_chroma);
    return true;
}

static bool search_all(search *self, const dtt_alf_effort *effort, dtt_error *error) {
    const int count = self->picture->ctu_count;
    uint8_t *choices = dtt_allocate((size_t)count, 1 + DTT_ALF_PARTS, error);
    if (!choices)
        return false;
    self->luma[0].choices = choices;
    self->luma[1].choices = choices + count;
    const bool ok =
        dtt_search_alf_luma(self->picture, effort, &self->luma[0], &self->luma[1], error) &&
        (!self->picture->input->colour ||
         dtt_search_alf_chroma(self->picture, effort, choices + 2 * count, &self->chroma, error)) &&
        write_cheapest(self, error);
    free(choices);
    return ok;
}

bool dtt_search_alf(const dtt_job *job, const dtt_frame *source, const dtt_frame *input,
                    const dtt_alf_effort *effort, const double lambdas[DTT_COMPONENTS],
                    int slice_qp, dtt_alf_slice *slice, dtt_alf_ctu *ctus, dtt_error *error) {
    search self = {.picture = dtt_alf_picture_new(job, source, input, lambdas, slice_qp, error),
                   .cross_component = effort->cross_component && input->colour,
                   .slice = slice,
                   .ctus = ctus};
    if (!self.picture)
        return false;
    const bool ok = search_all(&self, effort, error);
    dtt_alf_picture_free(self.picture);
    return ok;
}
