#include "measure/block_study.h"

#include <math.h>
#include <string.h>

#include "base/elementary.h"
#include "codec/block_stream.h"
#include "measure/bd_rate.h"
#include "measure/bootstrap.h"

typedef struct runner {
    const dtt_job *job;
    dtt_block_study *study;
} runner;

// One stream: a list at one QP, in one arm.
typedef struct stream {
    dtt_study_list *list;
    size_t q, arm;
} stream;

static bool check_decoding(const dtt_job *job, const dtt_block_run *run, const dtt_buffer *payload,
                           dtt_error *error) {
    const size_t area = (size_t)run->blocks->width * (size_t)run->blocks->height;
    dtt_blocks decoded = *run->blocks;
    decoded.samples = dtt_allocate(decoded.count, area * sizeof(int16_t), error);
    bool sound = decoded.samples && dtt_decode_blocks(job, payload->bytes, payload->size,
                                                      run->transform_set, run->qp, &decoded, error);
    if (sound &&
        memcmp(decoded.samples, run->reconstruction, decoded.count * area * sizeof(int16_t)) != 0)
        sound =
            dtt_fail(error, "a block stream did not decode to what was measured; this is a bug");
    free(decoded.samples);
    return sound;
}

// A picture's share of the bits is its blocks' estimate, scaled so that the shares add up.
static void share_out(const dtt_study_list *list, const dtt_block_run *run, size_t row_length,
                      dtt_tally *total) {
    double estimate = 0;
    for (size_t b = 0; b < list->blocks->count; b++)
        estimate += run->prices[b];
    for (size_t b = 0; b < list->blocks->count; b++) {
        dtt_tally *share = total + (1 + list->places[b]) * row_length;
        share->bits += run->prices[b] * total->bits / estimate;
        share->error += (double)run->errors[b];
    }
}

static bool measure(const runner *self, stream which, const dtt_block_run *run, dtt_buffer *payload,
                    dtt_error *error) {
    const dtt_block_study *study = self->study;
    const size_t arm = which.arm, q = which.q;
    dtt_study_list *list = which.list;
    dtt_transform_set transform_set = list->transform_set;
    transform_set.count = arm == DTT_ANCHOR ? DTT_MTS_PAIRS : transform_set.count;
    transform_set.replaces = study->replaces && transform_set.count > DTT_MTS_PAIRS;
    dtt_block_run own = *run;
    own.transform_set = &transform_set;
    own.qp = study->qps.values[q];
    if (!dtt_code_blocks(self->job, &own, payload, error) ||
        !check_decoding(self->job, &own, payload, error))
        return false;

    const double bits = 8.0 * (double)payload->size - (study->free_index ? own.index_bits : 0);
    list->tallies[arm][q] = (dtt_tally){bits, (double)own.error};
    for (size_t b = 0; arm == DTT_TEST && b < list->blocks->count; b++)
        list->usage[q][own.choices[b]]++;
    if (list->picture_count > 0)
        share_out(list, &own, (size_t)study->qps.count, &list->tallies[arm][q]);
    return true;
}

static bool run_item(void *context, size_t item, dtt_error *error) {
    const runner *self = context;
    const size_t qps = (size_t)self->study->qps.count;
    const stream which = {&self->study->lists[item / DTT_ARMS / qps], item / DTT_ARMS % qps,
                          item % DTT_ARMS};
    if (which.arm == DTT_ANCHOR && which.list->anchor_known)
        return true;
    const dtt_blocks *blocks = which.list->blocks;
    const size_t count = blocks->count, area = (size_t)blocks->width * (size_t)blocks->height;
    dtt_block_run run = {.blocks = blocks,
                         .free_index = self->study->free_index,
                         .choices = dtt_allocate(count, sizeof *run.choices, error),
                         .prices = dtt_allocate(count, sizeof *run.prices, error),
                         .errors = dtt_allocate(count, sizeof *run.errors, error),
                         .reconstruction = dtt_allocate(count, area * sizeof(int16_t), error)};
    dtt_buffer payload = {0};
    const bool measured = run.choices && run.prices && run.errors && run.reconstruction &&
                          measure(self, which, &run, &payload, error);
    dtt_buffer_free(&payload);
    free(run.choices);
    free(run.prices);
    free(run.errors);
    free(run.reconstruction);
    return measured;
}

// BD-rate ignores an offset to both curves' PSNR, so the count of samples does not matter.
// Fails if a point has no error.
static bool resampled_curves(const dtt_study_list *list, size_t qps, const int *times,
                             dtt_point curves[DTT_ARMS][DTT_MAX_QP + 1]) {
    for (size_t q = 0; q < qps; q++) {
        dtt_tally totals[DTT_ARMS] = {0};
        for (size_t p = 0; p < list->picture_count; p++)
            for (int arm = 0; arm < DTT_ARMS; arm++) {
                const dtt_tally *share = &list->tallies[arm][(1 + p) * qps + q];
                totals[arm].bits += times[list->pictures[p]] * share->bits;
                totals[arm].error += times[list->pictures[p]] * share->error;
            }
        for (int arm = 0; arm < DTT_ARMS; arm++) {
            if (!(totals[arm].error > 0))
                return false;
            curves[arm][q] = (dtt_point){totals[arm].bits, -10 * dtt_log10(totals[arm].error)};
        }
    }
    return true;
}

static double resampled_mean(const void *context, const int *times) {
    const dtt_block_study *study = context;
    const int qps = study->qps.count;
    double sum = 0, count = 0;
    for (size_t list = 0; list < study->list_count; list++) {
        dtt_point curves[DTT_ARMS][DTT_MAX_QP + 1];
        dtt_bd result;
        dtt_error ignored;
        if (resampled_curves(&study->lists[list], (size_t)qps, times, curves) &&
            dtt_bd_rate(curves[DTT_ANCHOR], qps, curves[DTT_TEST], qps, DTT_PCHIP, &result,
                        &ignored)) {
            sum += result.value;
            count++;
        }
    }
    return count > 0 ? sum / count : NAN;
}

bool dtt_run_block_study(const dtt_job *job, dtt_block_study *study, dtt_error *error) {
    const dtt_job coding = dtt_job_part(job, 0, 0.97), resampling = dtt_job_part(job, 0.97, 1);
    const size_t streams = study->list_count * (size_t)study->qps.count * DTT_ARMS;
    return dtt_parallel_for(&coding, streams, run_item, &(runner){job, study}, error) &&
           dtt_bootstrap(&resampling, study->picture_count, resampled_mean, study, study->interval,
                         error);
}
