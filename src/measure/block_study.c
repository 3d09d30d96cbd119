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
    dtt_tally *shares; // by list, QP, arm and picture
} runner;

static size_t item_count(const dtt_block_study *study) {
    return study->list_count * (size_t)study->qps.count * DTT_ARMS;
}

static bool check_decoding(const dtt_job *job, const dtt_block_run *run, const dtt_buffer *payload,
                           dtt_error *error) {
    const size_t area = (size_t)run->blocks->width * (size_t)run->blocks->height;
    dtt_blocks decoded = *run->blocks;
    decoded.samples = dtt_allocate(decoded.count, area * sizeof(int16_t), error);
    bool sound = decoded.samples && dtt_decode_blocks(job, payload->bytes, payload->size, run->menu,
                                                      run->qp, &decoded, error);
    if (sound &&
        memcmp(decoded.samples, run->reconstruction, decoded.count * area * sizeof(int16_t)) != 0)
        sound =
            dtt_fail(error, "a block stream did not decode to what was measured; this is a bug");
    free(decoded.samples);
    return sound;
}

// A picture's share of the bits is its blocks' estimate, scaled so that the shares add up.
static void share_out(const dtt_study_list *list, const dtt_block_run *run, double bits,
                      dtt_tally *shares) {
    double estimate = 0;
    for (size_t b = 0; b < list->blocks->count; b++)
        estimate += run->prices[b];
    for (size_t b = 0; b < list->blocks->count; b++) {
        dtt_tally *share = &shares[(size_t)list->pictures[b]];
        share->bits += run->prices[b] * bits / estimate;
        share->error += (double)run->errors[b];
    }
}

static bool measure(runner *self, size_t item, dtt_block_run *run, dtt_buffer *payload,
                    dtt_error *error) {
    const dtt_block_study *study = self->study;
    const size_t arm = item % DTT_ARMS, q = item / DTT_ARMS % (size_t)study->qps.count;
    dtt_study_list *list = &study->lists[item / DTT_ARMS / (size_t)study->qps.count];
    dtt_menu menu = list->menu;
    menu.count = arm == DTT_ANCHOR ? DTT_MTS_PAIRS : menu.count;
    dtt_block_run own = *run;
    own.menu = &menu;
    own.qp = study->qps.values[q];
    if (!dtt_code_blocks(self->job, &own, payload, error) ||
        !check_decoding(self->job, &own, payload, error))
        return false;

    const double bits = 8.0 * (double)payload->size - (study->free_index ? own.index_bits : 0);
    list->totals[q][arm] = (dtt_tally){bits, (double)own.error};
    for (size_t b = 0; arm == DTT_TEST && b < list->blocks->count; b++)
        list->usage[q][own.choices[b]]++;
    if (list->pictures)
        share_out(list, &own, bits, self->shares + item * study->picture_count);
    return true;
}

static bool run_item(void *context, size_t item, dtt_error *error) {
    runner *self = context;
    const dtt_blocks *blocks =
        self->study->lists[item / DTT_ARMS / (size_t)self->study->qps.count].blocks;
    const size_t count = blocks->count, area = (size_t)blocks->width * (size_t)blocks->height;
    dtt_block_run run = {.blocks = blocks,
                         .free_index = self->study->free_index,
                         .choices = dtt_allocate(count, sizeof *run.choices, error),
                         .prices = dtt_allocate(count, sizeof *run.prices, error),
                         .errors = dtt_allocate(count, sizeof *run.errors, error),
                         .reconstruction = dtt_allocate(count, area * sizeof(int16_t), error)};
    dtt_buffer payload = {0};
    const bool measured = run.choices && run.prices && run.errors && run.reconstruction &&
                          measure(self, item, &run, &payload, error);
    dtt_buffer_free(&payload);
    free(run.choices);
    free(run.prices);
    free(run.errors);
    free(run.reconstruction);
    return measured;
}

// BD-rate ignores an offset to both curves' PSNR, so the count of samples does not matter.
static double resampled_mean(const void *context, const int *times) {
    const runner *self = context;
    const dtt_block_study *study = self->study;
    const dtt_tally *shares = self->shares;
    double sum = 0, count = 0;
    for (size_t list = 0; list < study->list_count; list++) {
        dtt_point curves[DTT_ARMS][DTT_MAX_QP + 1];
        bool finite = true;
        for (int i = 0; i < study->qps.count * DTT_ARMS; i++) {
            dtt_tally total = {0};
            for (size_t p = 0; p < study->picture_count; p++, shares++) {
                total.bits += times[p] * shares->bits;
                total.error += times[p] * shares->error;
            }
            finite &= total.error > 0;
            curves[i % DTT_ARMS][i / DTT_ARMS] =
                (dtt_point){total.bits, finite ? -10 * dtt_log10(total.error) : 0};
        }
        dtt_bd result;
        dtt_error ignored;
        if (finite && dtt_bd_rate(curves[DTT_ANCHOR], study->qps.count, curves[DTT_TEST],
                                  study->qps.count, DTT_PCHIP, &result, &ignored)) {
            sum += result.value;
            count++;
        }
    }
    return count > 0 ? sum / count : NAN;
}

bool dtt_run_block_study(const dtt_job *job, dtt_block_study *study, dtt_error *error) {
    const dtt_job coding = dtt_job_part(job, 0, 0.97), resampling = dtt_job_part(job, 0.97, 1);
    runner self = {
        job, study,
        dtt_allocate(item_count(study) * study->picture_count, sizeof(dtt_tally), error)};
    const bool done = self.shares &&
                      dtt_parallel_for(&coding, item_count(study), run_item, &self, error) &&
                      dtt_bootstrap(&resampling, study->picture_count, resampled_mean, &self,
                                    study->interval, error);
    free(self.shares);
    return done;
}
