#include "learn/moments.h"

#include <string.h>

#include "base/memory.h"
#include "dsp/dsp.h"

enum { BATCH_SAMPLES = 16 * DTT_MAX_AREA, BLOCKS_A_PART = 256 };

// Integers, so that parts add up to the same in any number and order.
typedef struct sums {
    size_t count;
    int64_t samples[DTT_MAX_AREA], row[DTT_MAX_AREA], column[DTT_MAX_AREA];
} sums;

typedef struct summing {
    const dtt_job *job;
    const dtt_blocks *blocks;
    const uint8_t *labels;
    int label;
    size_t part_count;
    sums *parts;
} summing;

static bool sum_part(void *context, size_t part, dtt_error *error) {
    const summing *self = context;
    const dtt_blocks *blocks = self->blocks;
    const size_t area = (size_t)(blocks->width * blocks->height);
    const size_t share = blocks->count / self->part_count + 1;
    const size_t end = (part + 1) * share < blocks->count ? (part + 1) * share : blocks->count;
    sums *total = &self->parts[part];
    int16_t batch[BATCH_SAMPLES];
    for (size_t b = part * share; b < end;) {
        size_t taken = 0;
        for (; b < end && taken < BATCH_SAMPLES / area; b++)
            if (!self->labels || self->labels[b] == self->label) {
                const int16_t *block = dtt_block(blocks, b);
                memcpy(batch + taken++ * area, block, area * sizeof *block);
                for (size_t i = 0; i < area; i++)
                    total->samples[i] += block[i];
            }
        if (taken > 0)
            self->job->dsp->add_moments(batch, taken, blocks->width, blocks->height, total->row,
                                        total->column);
        total->count += taken;
        if (!dtt_job_continue(self->job, error))
            return false;
    }
    return true;
}

static void add_sums(sums *total, const sums *part) {
    total->count += part->count;
    for (int i = 0; i < DTT_MAX_AREA; i++) {
        total->samples[i] += part->samples[i];
        total->row[i] += part->row[i];
        total->column[i] += part->column[i];
    }
}

// Centres the moment of `lines` lines that start `gap` apart and advance by `step`. The whole part
// of the mean goes first, in integers, so that a large mean costs no precision.
static void centre(const sums *total, const int64_t *raw, int lines, int gap, int length, int step,
                   double *moment) {
    const int64_t count = (int64_t)total->count;
    int64_t whole[DTT_MAX_AREA] = {0}, rest[DTT_MAX_AREA] = {0};
    for (int i = 0; i < lines * length; i++) {
        whole[i] = total->samples[i] / count - (total->samples[i] % count < 0);
        rest[i] = total->samples[i] - whole[i] * count;
    }
    for (int i = 0; i < length; i++)
        for (int j = 0; j <= i; j++) {
            int64_t shifted = raw[i * length + j], remainder = 0;
            for (int line = 0; line < lines; line++) {
                const int a = line * gap + i * step, b = line * gap + j * step;
                shifted -= whole[a] * total->samples[b] + rest[a] * whole[b];
                remainder += rest[a] * rest[b];
            }
            moment[i * length + j] = moment[j * length + i] =
                ((double)shifted - (double)remainder / (double)count) / (double)count;
        }
}

bool dtt_moments_of(const dtt_job *job, const dtt_blocks *blocks, const uint8_t *labels, int label,
                    dtt_moments *moments, dtt_error *error) {
    const int width = blocks->width, height = blocks->height;
    const size_t parts = (size_t)dtt_min(job->threads, (int)(blocks->count / BLOCKS_A_PART) + 1);
    summing self = {job, blocks, labels, label, parts, dtt_allocate(parts, sizeof(sums), error)};
    const bool ok = self.parts && dtt_parallel_for(job, parts, sum_part, &self, error);
    if (ok) {
        sums *total = self.parts;
        for (size_t part = 1; part < parts; part++)
            add_sums(total, &self.parts[part]);
        *moments = (dtt_moments){.width = width, .height = height, .count = total->count};
        if (total->count > 0) {
            centre(total, total->row, height, width, width, 1, moments->row);
            centre(total, total->column, width, 1, height, width, moments->column);
        }
    }
    free(self.parts);
    return ok;
}

double dtt_moments_variance(const dtt_moments *moments) {
    double trace = 0;
    for (int i = 0; i < moments->width; i++)
        trace += moments->row[i * moments->width + i];
    return trace / (moments->width * moments->height);
}

bool dtt_check_variation(const dtt_moments *moments, dtt_error *error) {
    if (moments->count < 2)
        return dtt_fail(error,
                        "learning removes the mean block, so it needs at least 2 blocks, "
                        "not %zu",
                        moments->count);
    return dtt_moments_variance(moments) > 0 ||
           dtt_fail(error, "all %zu blocks are the same; learning needs blocks that differ",
                    moments->count);
}
