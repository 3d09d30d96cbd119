// ALF and CC-ALF correct the same errors, so each is designed in turn for what the other leaves.
// That takes only each CTB's moments. The last choices are made by the true errors.
#include "encoder/alf_chroma.h"

#include <string.h>

enum {
    ALF_INPUTS = DTT_ALF_CHROMA_TAPS * DTT_ALF_CLIPS,
    CC_TAPS = DTT_CC_ALF_TAPS,
    ALL_INPUTS = ALF_INPUTS + CC_TAPS + 1,
};

// The moments of a CTB that tie the two filters together.
typedef struct coupling {
    double cc_by_alf[CC_TAPS][ALF_INPUTS];
    double error_by_alf[ALF_INPUTS], error_by_cc[CC_TAPS]; // with neither filter
} coupling;

// CTBs are numbered through Cb and then through Cr.
typedef struct search {
    dtt_alf_picture *picture;
    const dtt_alf_effort *effort;
    int ctb_count, alf_inputs;
    dtt_alf_ctbs alf, cc[2];
    double *alf_moments, *cc_moments;
    coupling *couplings; // NULL without CC-ALF
} search;

static dtt_component component_of(const search *self, int ctb) {
    return ctb < self->picture->ctu_count ? DTT_CB : DTT_CR;
}

static double *alf_moments(const search *self, int ctb) {
    return self->alf_moments + (size_t)ctb * (size_t)dtt_triangle(self->alf_inputs + 1);
}

static double *cc_moments(const search *self, int ctb) {
    return self->cc_moments + (size_t)ctb * (size_t)dtt_triangle(CC_TAPS + 1);
}

static const dtt_alf_design *chosen(const dtt_alf_clusters *clusters, int index) {
    return clusters->choices[index] ? &clusters->filters[clusters->choices[index] - 1] : NULL;
}

static const dtt_alf_design *chosen_cc(const search *self, const dtt_alf_chroma_plan *plan,
                                       int ctb) {
    return chosen(&plan->cc[ctb / self->picture->ctu_count], ctb % self->picture->ctu_count);
}

static void measure_ctb(search *self, int ctb) {
    const int ctu = ctb % self->picture->ctu_count, inputs = self->alf_inputs;
    double all[ALL_INPUTS * (ALL_INPUTS + 1) / 2] = {0};
    dtt_alf_add_chroma_moments(self->picture, self->alf.shape, self->couplings ? CC_TAPS : 0,
                               component_of(self, ctb), ctu, all);
    memcpy(alf_moments(self, ctb), all, (size_t)dtt_triangle(inputs + 1) * sizeof(double));
    if (!self->couplings)
        return;
    coupling *ties = &self->couplings[ctb];
    for (int i = 0; i <= CC_TAPS; i++) {
        const double *row = all + dtt_triangle(inputs + i);
        memcpy(i < CC_TAPS ? ties->cc_by_alf[i] : ties->error_by_alf, row,
               (size_t)inputs * sizeof(double));
        memcpy(i < CC_TAPS ? cc_moments(self, ctb) + dtt_triangle(i) : ties->error_by_cc,
               row + inputs, (size_t)dtt_min(i + 1, CC_TAPS) * sizeof(double));
    }
}

static bool design_alf(const search *self, dtt_alf_chroma_plan *plan, dtt_error *error) {
    for (int ctb = 0; self->couplings && ctb < self->ctb_count; ctb++) {
        const coupling *ties = &self->couplings[ctb];
        const dtt_alf_design *cc = chosen_cc(self, plan, ctb);
        double *with_error = alf_moments(self, ctb) + dtt_triangle(self->alf_inputs);
        memcpy(with_error, ties->error_by_alf, (size_t)self->alf_inputs * sizeof(double));
        for (int j = 0; cc && j < CC_TAPS; j++)
            for (int i = 0; i < self->alf_inputs; i++)
                with_error[i] -= ties->cc_by_alf[j][i] * cc->coeff[j] / (1 << DTT_ALF_SHIFT);
    }
    return dtt_alf_cluster_ctbs(&self->alf, self->effort->rounds, &plan->alf, error);
}

static bool design_cc(const search *self, dtt_alf_chroma_plan *plan, dtt_error *error) {
    if (!self->couplings)
        return true;
    for (int ctb = 0; ctb < self->ctb_count; ctb++) {
        const coupling *ties = &self->couplings[ctb];
        const dtt_alf_design *alf = chosen(&plan->alf, ctb);
        double *with_error = cc_moments(self, ctb) + dtt_triangle(CC_TAPS);
        memcpy(with_error, ties->error_by_cc, sizeof ties->error_by_cc);
        for (int j = 0; alf && j < DTT_ALF_CHROMA_TAPS; j++)
            for (int i = 0; i < CC_TAPS; i++)
                with_error[i] -= ties->cc_by_alf[i][self->alf.shape.clips * j + alf->clip_idx[j]] *
                                 alf->coeff[j] / (1 << DTT_ALF_SHIFT);
    }
    return dtt_alf_cluster_ctbs(&self->cc[0], self->effort->rounds, &plan->cc[0], error) &&
           dtt_alf_cluster_ctbs(&self->cc[1], self->effort->rounds, &plan->cc[1], error);
}

// Chooses among one kind's filters by their true errors, with the other kind's choices as they are.
// Gives the change in error from that other kind alone.
static bool choose_truly(const search *self, const dtt_alf_ctbs *ctbs, dtt_alf_chroma_plan *plan,
                         double *other_change, dtt_error *error) {
    const int ctu_count = self->picture->ctu_count;
    const bool is_cc = ctbs->shape.cross_component;
    const int first = ctbs->first_part == DTT_CC_ALF_CR ? ctu_count : 0;
    dtt_alf_clusters *clusters = is_cc ? &plan->cc[first > 0] : &plan->alf;
    *other_change = 0;
    for (int ctb = first; ctb < first + ctbs->parts * ctu_count; ctb++) {
        if (!dtt_job_continue(self->picture->job, error))
            return false;
        const dtt_alf_design *both[2] = {chosen(&plan->alf, ctb), chosen_cc(self, plan, ctb)};
        double changes[1 + DTT_ALF_CHROMA_FILTERS] = {0};
        for (int choice = !both[!is_cc]; choice <= clusters->count; choice++) {
            both[is_cc] = choice ? &clusters->filters[choice - 1] : NULL;
            changes[choice] = dtt_alf_try_chroma(self->picture, component_of(self, ctb),
                                                 ctb % ctu_count, both[0], both[1]);
        }
        for (int i = 0; i < clusters->count; i++)
            ctbs->changes[ctb - first][i] = changes[1 + i] - changes[0];
        *other_change += changes[0];
    }
    dtt_alf_assign_ctbs(ctbs, clusters);
    return true;
}

static bool finish_plan(const search *self, dtt_alf_chroma_plan *plan, dtt_error *error) {
    double other_change, cc_bits = 0;
    for (int i = 0; i < 2; i++) {
        if (plan->cc[i].count && !choose_truly(self, &self->cc[i], plan, &other_change, error))
            return false;
        cc_bits += plan->cc[i].cost - plan->cc[i].error_change;
    }
    if (!choose_truly(self, &self->alf, plan, &other_change, error))
        return false;
    plan->error_change = other_change + plan->alf.error_change;
    plan->cost = other_change + cc_bits + plan->alf.cost;
    return true;
}

static dtt_alf_chroma_plan empty_plan(const search *self, uint8_t *choices, bool clip_flag) {
    const int count = self->picture->ctu_count;
    memset(choices, 0, 4 * (size_t)count);
    return (dtt_alf_chroma_plan){
        .alf = {.choices = choices, .clip_flag = clip_flag},
        .cc = {{.choices = choices + 2 * count}, {.choices = choices + 3 * count}}};
}

static bool try_plan(const search *self, bool cc_first, dtt_alf_chroma_plan *plan,
                     dtt_error *error) {
    const int turns = !self->couplings ? 1 : self->effort->rounds > 1 ? 4 : 2;
    for (int turn = cc_first; turn < turns + cc_first; turn++)
        if (!(turn % 2 ? design_cc : design_alf)(self, plan, error))
            return false;
    return finish_plan(self, plan, error);
}

static bool search_plans(search *self, uint8_t *spare_choices, dtt_alf_chroma_plan *best,
                         dtt_error *error) {
    for (int ctb = 0; ctb < self->ctb_count; ctb++) {
        if (!dtt_job_continue(self->picture->job, error))
            return false;
        measure_ctb(self, ctb);
    }
    const int orders = self->couplings && self->effort->rounds > 2 ? 2 : 1;
    for (int clip_flag = 0; clip_flag <= self->effort->chroma_clipping; clip_flag++)
        for (int cc_first = 0; cc_first < orders; cc_first++) {
            dtt_alf_chroma_plan plan = empty_plan(self, spare_choices, clip_flag);
            if (!try_plan(self, cc_first, &plan, error))
                return false;
            if (plan.cost >= best->cost)
                continue;
            dtt_alf_copy_clusters(&self->alf, &plan.alf, &best->alf);
            for (int i = 0; i < 2; i++)
                dtt_alf_copy_clusters(&self->cc[i], &plan.cc[i], &best->cc[i]);
            best->error_change = plan.error_change;
            best->cost = plan.cost;
        }
    return true;
}

static bool allocate(search *self, dtt_error *error) {
    const size_t count = (size_t)self->ctb_count;
    const size_t alf_size = (size_t)dtt_triangle(self->alf_inputs + 1) * sizeof(double);
    const size_t cc_size = (size_t)dtt_triangle(CC_TAPS + 1) * sizeof(double);
    dtt_alf_ctbs *alf = &self->alf;
    if (!(alf->moments = self->alf_moments = dtt_allocate(count, alf_size, error)) ||
        !(self->cc_moments = dtt_allocate(count, cc_size, error)) ||
        !(alf->changes = dtt_allocate(count, sizeof *alf->changes, error)) ||
        !(alf->own_changes = dtt_allocate(count, sizeof(double), error)) ||
        !(alf->spare_choices = dtt_allocate(count, 4, error))) // two of them for a trial plan
        return false;
    for (int i = 0; i < 2; i++) {
        self->cc[i] = *alf;
        self->cc[i].shape = (dtt_alf_shape){.taps = CC_TAPS, .clips = 1, .cross_component = true};
        self->cc[i].first_part = DTT_CC_ALF_CB + i;
        self->cc[i].parts = 1;
        self->cc[i].moments = cc_moments(self, i * self->picture->ctu_count);
    }
    return !self->effort->cross_component ||
           (self->couplings = dtt_allocate(count, sizeof(coupling), error));
}

bool dtt_search_alf_chroma(dtt_alf_picture *picture, const dtt_alf_effort *effort, uint8_t *choices,
                           dtt_alf_chroma_plan *plan, dtt_error *error) {
    const dtt_alf_shape shape = {.taps = DTT_ALF_CHROMA_TAPS,
                                 .clips = effort->chroma_clipping ? DTT_ALF_CLIPS : 1};
    search self = {
        .picture = picture,
        .effort = effort,
        .ctb_count = 2 * picture->ctu_count,
        .alf_inputs = shape.taps * shape.clips,
        .alf = {.picture = picture, .shape = shape, .first_part = DTT_ALF_CB, .parts = 2}};
    *plan = empty_plan(&self, choices, false);
    const bool ok = allocate(&self, error) &&
                    search_plans(&self, self.alf.spare_choices + 2 * self.ctb_count, plan, error);
    free(self.alf_moments);
    free(self.cc_moments);
    free(self.couplings);
    free(self.alf.changes);
    free(self.alf.own_changes);
    free(self.alf.spare_choices);
    return ok;
}
