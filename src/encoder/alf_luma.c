// A set is designed for the CTUs that use it, the CTUs choose again, and so on. More sets are added
// while they pay, each for some of the CTUs that the others serve worst.
#include "encoder/alf_luma.h"

#include <math.h>
#include <string.h>

#include "encoder/alf_choices.h"

enum {
    FIRST_SIGNALLED = 1 + DTT_ALF_FIXED_SETS, // the choice of the first APS
    NO_APS = DTT_ALF_MAX_APS_LUMA,
    // Its start code, NAL unit header, other fields and mean padding, and its id in the slice
    // header.
    APS_BITS = 48 + 12 + 4 + 3,
};

typedef struct search {
    dtt_alf_picture *picture;
    const dtt_alf_effort *effort;
    dtt_alf_shape shape;
    int most_aps;
    dtt_alf_luma_plan now, *best;
    double *moments;                  // by APS and class, and then scratch room
    uint8_t *counted_in;              // for each CTU, the APS whose moments include its own
    bool moved[DTT_ALF_MAX_APS_LUMA]; // whether those have changed since its design
    double (*changes)[DTT_ALF_SETS];  // in each CTU's error, from each set
    int *list;
    dtt_alf_filter_set set;
} search;

void dtt_alf_write_luma_filters(const dtt_alf_luma_filters *filters, dtt_alf_data *data) {
    data->luma_filter_count = filters->count;
    data->luma_clip_flag = filters->clip_flag;
    memcpy(data->luma_coeff_delta_idx, filters->of_class, sizeof filters->of_class);
    for (int i = 0; i < filters->count; i++) {
        memcpy(data->luma_coeff[i], filters->filters[i].coeff, sizeof data->luma_coeff[i]);
        memcpy(data->luma_clip_idx[i], filters->filters[i].clip_idx, sizeof data->luma_clip_idx[i]);
    }
}

static double *moments_of(const search *self, int aps) {
    return self->moments + aps * DTT_ALF_CLASSES * dtt_alf_moment_count(self->shape);
}

static dtt_alf_classes classes_of(const search *self, int aps) {
    return (dtt_alf_classes){self->shape, moments_of(self, aps), moments_of(self, self->most_aps)};
}

static int aps_of(int choice) {
    return choice >= FIRST_SIGNALLED ? choice - FIRST_SIGNALLED : NO_APS;
}

// Measures what the prepared set does to each CTU.
static bool try_set(search *self, int index, dtt_error *error) {
    for (int ctu = 0; ctu < self->picture->ctu_count; ctu++) {
        if (!dtt_job_continue(self->picture->job, error))
            return false;
        self->changes[ctu][index] = dtt_alf_try_luma(self->picture, ctu, &self->set);
    }
    return true;
}

static bool try_aps(search *self, int aps, dtt_error *error) {
    dtt_alf_data data;
    dtt_alf_write_luma_filters(&self->now.aps[aps], &data);
    dtt_alf_signalled_set(&data, self->picture->input->depth, &self->set);
    return try_set(self, DTT_ALF_FIXED_SETS + aps, error);
}

static void copy_plan(const search *self, const dtt_alf_luma_plan *from, dtt_alf_luma_plan *to) {
    uint8_t *choices = memcpy(to->choices, from->choices, (size_t)self->picture->ctu_count);
    *to = *from;
    to->choices = choices;
}

static void choose(const search *self, dtt_alf_luma_plan *plan) {
    const dtt_alf_outcome outcome =
        dtt_alf_choose(self->picture, DTT_ALF_Y, DTT_ALF_FIXED_SETS + plan->aps_count,
                       self->changes[0], DTT_ALF_SETS, plan->choices);
    plan->error_change = outcome.error_change;
    plan->cost = outcome.error_change + outcome.bits;
    for (int aps = 0; aps < plan->aps_count; aps++)
        plan->cost += APS_BITS + plan->aps[aps].bits;
}

// Moves the moments of each CTU to the APS that it has chosen.
static bool follow_choices(search *self, dtt_error *error) {
    const int ctu_count = self->picture->ctu_count;
    for (int first = 0; first < ctu_count; first++) {
        const int from = self->counted_in[first], to = aps_of(self->now.choices[first]);
        if (from == to)
            continue;
        int count = 0;
        for (int ctu = first; ctu < ctu_count; ctu++)
            if (self->counted_in[ctu] == from && aps_of(self->now.choices[ctu]) == to) {
                self->list[count++] = ctu;
                self->counted_in[ctu] = (uint8_t)to;
            }
        if (from != NO_APS)
            self->moved[from] = true;
        if (to != NO_APS)
            self->moved[to] = true;
        if (!dtt_alf_move_moments(self->picture, self->shape, self->list, count,
                                  from == NO_APS ? NULL : moments_of(self, from),
                                  to == NO_APS ? NULL : moments_of(self, to), error))
            return false;
    }
    return true;
}

typedef enum step { MERGE_QUICKLY, MERGE_THOROUGHLY, REFIT, POLISH } step;

// Designs the sets again for the present choices, and then chooses again.
static bool take_step(search *self, step kind, dtt_error *error) {
    if (!follow_choices(self, error))
        return false;
    for (int aps = 0; aps < self->now.aps_count; aps++) {
        const dtt_alf_classes classes = classes_of(self, aps);
        dtt_alf_luma_filters *filters = &self->now.aps[aps];
        if (!self->moved[aps] && (kind == MERGE_QUICKLY || kind == REFIT))
            continue;
        if (kind == REFIT)
            dtt_alf_refit_classes(classes, filters);
        else if (kind != POLISH)
            dtt_alf_merge_classes(classes, kind == MERGE_THOROUGHLY, filters);
        if (kind == POLISH || kind == MERGE_THOROUGHLY)
            dtt_alf_polish_classes(classes, filters);
        self->moved[aps] = false;
        if (!try_aps(self, aps, error))
            return false;
    }
    choose(self, &self->now);
    if (self->now.cost < self->best->cost)
        copy_plan(self, &self->now, self->best);
    return true;
}

static bool settle(search *self, dtt_error *error) {
    bool ok = take_step(self, MERGE_QUICKLY, error);
    for (int round = 1; ok && round < self->effort->rounds; round++)
        ok = take_step(self, REFIT, error);
    return ok;
}

// How much more the CTU gains from an APS than from any fixed set.
static double advantage(const search *self, int ctu, int aps) {
    const double *changes = self->changes[ctu];
    double fixed = 0;
    for (int i = 0; i < DTT_ALF_FIXED_SETS; i++)
        fixed = changes[i] < fixed ? changes[i] : fixed;
    return fixed - changes[DTT_ALF_FIXED_SETS + aps];
}

// Divides the CTUs of the APS that gains most. A new APS takes those where its advantage is a
// smaller share of the error than it is overall.
static void add_aps(search *self) {
    const dtt_alf_picture *picture = self->picture;
    double gains[NO_APS] = {0}, advantages[NO_APS] = {0}, errors[NO_APS] = {0};
    for (int ctu = 0; ctu < picture->ctu_count; ctu++) {
        const int aps = aps_of(self->now.choices[ctu]);
        if (aps == NO_APS)
            continue;
        gains[aps] -= self->changes[ctu][DTT_ALF_FIXED_SETS + aps];
        advantages[aps] += advantage(self, ctu, aps);
        errors[aps] += (double)picture->unfiltered_errors[ctu][DTT_Y];
    }
    int old = 0;
    for (int aps = 1; aps < self->now.aps_count; aps++)
        old = gains[aps] > gains[old] ? aps : old;
    for (int ctu = 0; ctu < picture->ctu_count; ctu++)
        if (aps_of(self->now.choices[ctu]) == old &&
            advantage(self, ctu, old) * errors[old] <
                advantages[old] * (double)picture->unfiltered_errors[ctu][DTT_Y])
            self->now.choices[ctu] = (uint8_t)(FIRST_SIGNALLED + self->now.aps_count);
    self->moved[self->now.aps_count++] = true;
}

// What a fixed set would do to the CTUs of the first APS.
static double estimate_fixed_set(const search *self, int index) {
    double change = 0;
    for (int i = 0; i < DTT_ALF_CLASSES; i++) {
        dtt_alf_design filter = {0};
        memcpy(filter.coeff, dtt_alf_fixed_coeff[dtt_alf_class_to_filter[index][i]],
               sizeof filter.coeff);
        change += dtt_alf_error_change(
            self->shape, self->moments + i * dtt_alf_moment_count(self->shape), &filter);
    }
    return change;
}

// A set that is not tried is never chosen.
static bool try_fixed_sets(search *self, dtt_error *error) {
    double estimates[DTT_ALF_FIXED_SETS];
    for (int i = 0; i < DTT_ALF_FIXED_SETS; i++) {
        estimates[i] = estimate_fixed_set(self, i);
        for (int ctu = 0; ctu < self->picture->ctu_count; ctu++)
            self->changes[ctu][i] = INFINITY;
    }
    for (int tried = 0; tried < self->effort->fixed_sets; tried++) {
        int best = 0;
        for (int i = 1; i < DTT_ALF_FIXED_SETS; i++)
            best = estimates[i] < estimates[best] ? i : best;
        estimates[best] = INFINITY;
        dtt_alf_fixed_set(best, self->picture->input->depth, &self->set);
        if (!try_set(self, best, error))
            return false;
    }
    return true;
}

static bool search_sets(search *self, dtt_alf_luma_plan *fixed, dtt_error *error) {
    dtt_alf_sample_classes(self->picture, self->effort->sampling);
    memset(self->counted_in, NO_APS, (size_t)self->picture->ctu_count);
    memset(self->now.choices, FIRST_SIGNALLED, (size_t)self->picture->ctu_count);
    self->now.aps_count = 1;
    self->best->cost = INFINITY;
    if (!follow_choices(self, error) || !try_fixed_sets(self, error))
        return false;
    fixed->aps_count = 0;
    choose(self, fixed);
    if (!settle(self, error))
        return false;
    while (self->best->aps_count == self->now.aps_count && self->now.aps_count < self->most_aps) {
        add_aps(self);
        if (!settle(self, error))
            return false;
    }
    if (self->effort->rounds == 1)
        return true;
    copy_plan(self, self->best, &self->now);
    return take_step(self, MERGE_THOROUGHLY, error) && take_step(self, POLISH, error);
}

bool dtt_search_alf_luma(dtt_alf_picture *picture, const dtt_alf_effort *effort,
                         dtt_alf_luma_plan *fixed, dtt_alf_luma_plan *signalled, dtt_error *error) {
    search *self = dtt_allocate(1, sizeof *self, error);
    if (!self)
        return false;
    self->picture = picture;
    self->effort = effort;
    self->shape =
        (dtt_alf_shape){.taps = DTT_ALF_LUMA_TAPS, .clips = DTT_ALF_CLIPS, .clip_flag = true};
    self->most_aps = effort->rounds > 2 ? DTT_ALF_MAX_APS_LUMA : 1;
    self->best = signalled;
    const size_t count = (size_t)picture->ctu_count;
    const size_t moments = (size_t)dtt_alf_moment_count(self->shape) * DTT_ALF_CLASSES;
    const bool ok = (self->moments = dtt_allocate((size_t)self->most_aps + 1,
                                                  moments * sizeof(double), error)) &&
                    (self->counted_in = dtt_allocate(count, 1, error)) &&
                    (self->now.choices = dtt_allocate(count, 1, error)) &&
                    (self->changes = dtt_allocate(count, sizeof *self->changes, error)) &&
                    (self->list = dtt_allocate(count, sizeof *self->list, error)) &&
                    search_sets(self, fixed, error);
    free(self->moments);
    free(self->counted_in);
    free(self->now.choices);
    free(self->changes);
    free(self->list);
    free(self);
    return ok;
}
