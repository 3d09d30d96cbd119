#include "learn/rdot.h"

#include <math.h>

#include "base/memory.h"
#include "base/random.h"
#include "kernel/design.h"
#include "learn/klt.h"

enum { MAX_ITERATIONS = 100 };

typedef struct training {
    const dtt_job *job;
    const dtt_rdot_options *options;
    dtt_rdot_run *runs;
} training;

static bool use_fit(dtt_rdot_candidate *candidate, dtt_fit fit, dtt_error *error) {
    candidate->fit = fit;
    return dtt_dense_from_graph(&fit.row, &candidate->row, error) &&
           dtt_dense_from_graph(&fit.column, &candidate->column, error);
}

// Blocks that teach nothing are no failure: they leave the candidate as it is.
static bool learn(const training *self, const dtt_blocks *blocks, const uint8_t *labels, int label,
                  dtt_rdot_candidate *candidate, dtt_error *error) {
    dtt_moments moments;
    if (!dtt_moments_of(self->job, blocks, labels, label, &moments, error))
        return false;
    const bool is_klt = self->options->family == DTT_KLT_FAMILY;
    dtt_error degenerate;
    dtt_fit fit = {0};
    if (is_klt ? !dtt_check_variation(&moments, &degenerate)
               : !dtt_fit_jointly(&moments, self->options->nodes, &fit, &degenerate))
        return true;
    candidate->learned = true;
    return is_klt ? dtt_klt(&moments, &candidate->row, &candidate->column, error)
                  : use_fit(candidate, fit, error);
}

static bool update(const training *self, const dtt_rdot_run *run, const uint8_t *labels, int index,
                   dtt_error *error) {
    const dtt_blocks *blocks = run->blocks;
    dtt_rdot_candidate *candidate = &run->candidates[index];
    if (!learn(self, blocks, labels, DTT_MTS_PAIRS + index, candidate, error) ||
        (!candidate->learned && !learn(self, blocks, NULL, 0, candidate, error)))
        return false;
    const dtt_fit dst7 = {dtt_base_graph(DTT_DST7, blocks->width),
                          dtt_base_graph(DTT_DST7, blocks->height), 0};
    return candidate->learned || use_fit(candidate, dst7, error);
}

// Deals the blocks out evenly, so that a few blocks still reach every candidate.
static void partition(uint64_t seed, size_t count, int transforms, uint8_t *labels) {
    dtt_random random = {dtt_mix(seed, 0)};
    for (size_t b = 0; b < count; b++) {
        const size_t other = dtt_random_below(&random, b + 1);
        labels[b] = labels[other];
        labels[other] = (uint8_t)(transforms - 1 - (int)(b % (size_t)transforms));
    }
}

static bool iterate(const training *self, dtt_rdot_run *run, uint8_t *labels, dtt_error *error) {
    const dtt_rdot_options *options = self->options;
    dtt_transform_set transform_set = dtt_mts_set(run->blocks->width, run->blocks->height);
    for (int i = 0; i < options->candidates; i++) {
        dtt_rdot_candidate *candidate = &run->candidates[i];
        candidate->blocks = 0;
        candidate->learned = false;
        transform_set.transforms[transform_set.count++] =
            (dtt_transform){&candidate->row, &candidate->column, NULL};
    }
    partition(run->seed, run->blocks->count, transform_set.count, labels);
    run->cost = INFINITY;
    for (run->iterations = 1;; run->iterations++) {
        const double before = run->cost;
        for (int i = 0; i < options->candidates; i++)
            if (!update(self, run, labels, i, error))
                return false;
        if (!dtt_assign(self->job, run->blocks, &transform_set, options->cost, options->qp, labels,
                        &run->cost, error))
            return false;
        const bool settled =
            run->iterations > 1 && before - run->cost <= options->tolerance * before;
        if (settled || run->iterations == MAX_ITERATIONS)
            return true;
    }
}

static bool train(void *context, size_t item, dtt_error *error) {
    const training *self = context;
    dtt_rdot_run *run = &self->runs[item];
    uint8_t *labels = dtt_allocate(run->blocks->count, 1, error);
    const bool ok = labels && iterate(self, run, labels, error);
    for (size_t b = 0; ok && b < run->blocks->count; b++)
        if (labels[b] >= DTT_MTS_PAIRS)
            run->candidates[labels[b] - DTT_MTS_PAIRS].blocks++;
    free(labels);
    return ok;
}

bool dtt_rdot(const dtt_job *job, const dtt_rdot_options *options, dtt_rdot_run *runs, size_t count,
              dtt_error *error) {
    training self = {job, options, runs};
    return dtt_parallel_for(job, count, train, &self, error);
}
