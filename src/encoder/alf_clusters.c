// Lloyd's algorithm, with one filter more at a time. A new filter starts as the own filter of a CTB
// that the others serve badly.
#include "encoder/alf_clusters.h"

#include <math.h>
#include <string.h>

#include "base/linear_algebra.h"
#include "encoder/alf_choices.h"
#include "encoder/alf_quantizer.h"

enum {
    FILTERS = DTT_ALF_CHROMA_FILTERS,
    MOST_INPUTS = DTT_ALF_CHROMA_TAPS * DTT_ALF_CLIPS + 1,
    APS_ID_BITS = 3,
};

static int ctb_count(const dtt_alf_ctbs *ctbs) {
    return ctbs->parts * ctbs->picture->ctu_count;
}

static const double *moments_of(const dtt_alf_ctbs *ctbs, int ctb) {
    return ctbs->moments + (size_t)ctb * (size_t)dtt_alf_moment_count(ctbs->shape);
}

static dtt_alf_shape shape_of(const dtt_alf_ctbs *ctbs, const dtt_alf_clusters *clusters) {
    dtt_alf_shape shape = ctbs->shape;
    shape.clip_flag = clusters->clip_flag;
    return shape;
}

void dtt_alf_copy_clusters(const dtt_alf_ctbs *ctbs, const dtt_alf_clusters *from,
                           dtt_alf_clusters *to) {
    uint8_t *choices = memcpy(to->choices, from->choices, (size_t)ctb_count(ctbs));
    *to = *from;
    to->choices = choices;
}

static void clear(const dtt_alf_ctbs *ctbs, dtt_alf_clusters *clusters) {
    clusters->count = 0;
    clusters->cost = clusters->error_change = 0;
    memset(clusters->choices, 0, (size_t)ctb_count(ctbs));
}

// A part that does not pay is turned off in the slice header, and then has no bits in the CTUs.
static void choose(const dtt_alf_ctbs *ctbs, dtt_alf_clusters *clusters) {
    const int count = ctbs->picture->ctu_count;
    clusters->error_change = 0;
    clusters->cost = APS_ID_BITS + !ctbs->shape.cross_component + 2 * dtt_log2(clusters->count) + 1;
    for (int i = 0; i < clusters->count; i++)
        clusters->cost += dtt_alf_filter_bits(shape_of(ctbs, clusters), &clusters->filters[i]);
    for (int i = 0; i < ctbs->parts; i++) {
        uint8_t *choices = clusters->choices + i * count;
        const dtt_alf_outcome outcome =
            dtt_alf_choose(ctbs->picture, ctbs->first_part + i, clusters->count,
                           ctbs->changes[i * count], FILTERS, choices);
        if (outcome.error_change + outcome.bits < 0) {
            clusters->error_change += outcome.error_change;
            clusters->cost += outcome.error_change + outcome.bits;
        } else {
            memset(choices, 0, (size_t)count);
        }
    }
}

// Puts the most used filters first, where their indices are cheapest, and drops unused ones.
// Returns whether anything changed.
static bool sort_filters(const dtt_alf_ctbs *ctbs, dtt_alf_clusters *clusters) {
    int uses[1 + FILTERS] = {0}, order[FILTERS] = {0}, count = 0;
    for (int ctb = 0; ctb < ctb_count(ctbs); ctb++)
        uses[clusters->choices[ctb]]++;
    bool changed = false;
    for (int i = 0; i < clusters->count; i++) {
        int place = count;
        for (; place > 0 && uses[1 + i] > uses[1 + order[place - 1]]; place--)
            order[place] = order[place - 1];
        order[place] = i;
        count += uses[1 + i] > 0;
        changed |= place != i || !uses[1 + i];
    }
    const dtt_alf_clusters before = *clusters;
    clusters->count = count;
    for (int i = 0; i < count; i++)
        clusters->filters[i] = before.filters[order[i]];
    for (int ctb = 0; changed && ctb < ctb_count(ctbs); ctb++) {
        double changes[FILTERS];
        memcpy(changes, ctbs->changes[ctb], sizeof changes);
        for (int i = 0; i < count; i++)
            ctbs->changes[ctb][i] = changes[order[i]];
    }
    return changed;
}

static void assign(const dtt_alf_ctbs *ctbs, dtt_alf_clusters *clusters) {
    if (clusters->count)
        choose(ctbs, clusters);
    if (clusters->count && sort_filters(ctbs, clusters) && clusters->count)
        choose(ctbs, clusters);
    if (!clusters->count)
        clear(ctbs, clusters);
}

void dtt_alf_assign_ctbs(const dtt_alf_ctbs *ctbs, dtt_alf_clusters *clusters) {
    assign(ctbs, clusters);
    if (clusters->cost >= 0)
        clear(ctbs, clusters);
}

static void assign_by_moments(const dtt_alf_ctbs *ctbs, dtt_alf_clusters *clusters) {
    for (int ctb = 0; ctb < ctb_count(ctbs); ctb++)
        for (int i = 0; i < clusters->count; i++)
            ctbs->changes[ctb][i] =
                dtt_alf_error_change(ctbs->shape, moments_of(ctbs, ctb), &clusters->filters[i]);
    assign(ctbs, clusters);
}

static void design_filters(const dtt_alf_ctbs *ctbs, bool polish, dtt_alf_clusters *clusters) {
    const dtt_alf_shape shape = shape_of(ctbs, clusters);
    const size_t length = (size_t)dtt_alf_moment_count(shape);
    for (int i = 0; i < clusters->count; i++) {
        double moments[MOST_INPUTS * (MOST_INPUTS + 1) / 2];
        memset(moments, 0, length * sizeof(double));
        for (int ctb = 0; ctb < ctb_count(ctbs); ctb++)
            if (clusters->choices[ctb] == 1 + i)
                dtt_add_multiple(length, 1, moments_of(ctbs, ctb), moments);
        dtt_alf_design *filter = &clusters->filters[i], fresh = *filter;
        if (shape.clip_flag)
            dtt_alf_fit_clips(shape, moments, fresh.clip_idx);
        if (dtt_alf_quantize(shape, moments, &fresh) <
            dtt_alf_error_change(shape, moments, filter) + dtt_alf_filter_bits(shape, filter))
            *filter = fresh;
        if (polish)
            dtt_alf_quantize_with_clips(shape, moments, filter);
    }
}

static bool settle(const dtt_alf_ctbs *ctbs, int steps, bool polish, dtt_alf_clusters *clusters,
                   dtt_error *error) {
    double before = INFINITY;
    for (int step = 0; step < steps && clusters->cost < before - 1; step++) {
        if (!dtt_job_continue(ctbs->picture->job, error))
            return false;
        before = step ? clusters->cost : INFINITY;
        design_filters(ctbs, polish, clusters);
        assign_by_moments(ctbs, clusters);
    }
    return true;
}

// Notes how much more each CTB would gain from a real filter of its own.
static void find_shortfalls(const dtt_alf_ctbs *ctbs, const dtt_alf_clusters *clusters) {
    static const dtt_alf_design none;
    for (int ctb = 0; ctb < ctb_count(ctbs); ctb++) {
        const int choice = clusters->choices[ctb];
        const dtt_alf_design *filter = choice ? &clusters->filters[choice - 1] : &none;
        dtt_alf_system system;
        dtt_alf_system_of(ctbs->shape, moments_of(ctbs, ctb), filter->clip_idx, &system);
        ctbs->own_changes[ctb] = dtt_alf_factor(&system) -
                                 dtt_alf_error_change(ctbs->shape, moments_of(ctbs, ctb), filter);
    }
}

static void add_seeded_filter(const dtt_alf_ctbs *ctbs, dtt_alf_clusters *clusters) {
    int worst = 0;
    for (int ctb = 1; ctb < ctb_count(ctbs); ctb++)
        worst = ctbs->own_changes[ctb] < ctbs->own_changes[worst] ? ctb : worst;
    ctbs->own_changes[worst] = INFINITY;
    dtt_alf_design *filter = &clusters->filters[clusters->count++];
    *filter = (dtt_alf_design){0};
    dtt_alf_fit_clips(shape_of(ctbs, clusters), moments_of(ctbs, worst), filter->clip_idx);
    dtt_alf_quantize(shape_of(ctbs, clusters), moments_of(ctbs, worst), filter);
    assign_by_moments(ctbs, clusters);
}

// Leaves the best of several tries at one filter more in `grown`.
static bool grow(const dtt_alf_ctbs *ctbs, int rounds, const dtt_alf_clusters *clusters,
                 dtt_alf_clusters *grown, dtt_error *error) {
    dtt_alf_clusters trial = {.choices = ctbs->spare_choices};
    find_shortfalls(ctbs, clusters);
    grown->cost = INFINITY;
    for (int seed = clusters->count > 0; seed <= dtt_min(rounds, ctb_count(ctbs)); seed++) {
        dtt_alf_copy_clusters(ctbs, clusters, &trial);
        if (seed) {
            add_seeded_filter(ctbs, &trial);
        } else { // the first filter may also start from all the CTBs
            trial.filters[trial.count++] = (dtt_alf_design){0};
            memset(trial.choices, 1, (size_t)ctb_count(ctbs));
        }
        if (!settle(ctbs, 1 + rounds, false, &trial, error))
            return false;
        if (trial.cost < grown->cost)
            dtt_alf_copy_clusters(ctbs, &trial, grown);
    }
    return true;
}

bool dtt_alf_cluster_ctbs(const dtt_alf_ctbs *ctbs, int rounds, dtt_alf_clusters *clusters,
                          dtt_error *error) {
    const int most = ctbs->shape.cross_component ? DTT_CC_ALF_FILTERS : FILTERS;
    dtt_alf_clusters grown = {.choices = ctbs->spare_choices + ctb_count(ctbs)};
    if (!settle(ctbs, 1 + rounds, false, clusters, error))
        return false;
    for (int tries = clusters->count; tries < most; tries++) {
        if (!grow(ctbs, rounds, clusters, &grown, error))
            return false;
        // A first filter that does not pay may yet do so with a second.
        if (clusters->count && grown.cost >= clusters->cost)
            break;
        dtt_alf_copy_clusters(ctbs, &grown, clusters);
        if (!clusters->count)
            break;
    }
    if (!settle(ctbs, rounds, true, clusters, error))
        return false;
    if (clusters->cost >= 0)
        clear(ctbs, clusters);
    return true;
}
