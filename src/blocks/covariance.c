#include "blocks/covariance.h"

// One pass over the blocks gives a band of rows of the matrix.
enum { BAND = 4, BLOCKS_BETWEEN_CHECKS = 4096 };

typedef struct covariance {
    const dtt_job *job;
    const dtt_blocks *blocks;
    size_t area;
    int64_t sums[DTT_MAX_AREA];
    double *matrix;
} covariance;

// Removes the whole parts of the means in integers, so that nothing large cancels in a double.
static double centred(int64_t product, int64_t sum_x, int64_t sum_y, int64_t count) {
    const int64_t rest_x = sum_x % count, rest_y = sum_y % count;
    const int64_t shifted = product - sum_x / count * sum_y - sum_y / count * rest_x;
    return ((double)shifted - (double)(rest_x * rest_y) / (double)count) / (double)count;
}

static bool fill_band(void *context, size_t band, dtt_error *error) {
    const covariance *self = context;
    const size_t area = self->area, first = band * BAND, count = self->blocks->count;
    if (count == 0)
        return dtt_fail(error, "there are no blocks; a covariance needs at least one");
    int64_t products[BAND][DTT_MAX_AREA] = {{0}};
    for (size_t index = 0; index < count; index++) {
        if (index % BLOCKS_BETWEEN_CHECKS == 0 && !dtt_job_continue(self->job, error))
            return false;
        const int16_t *block = dtt_block(self->blocks, index);
        for (size_t i = 0; i < BAND; i++)
            for (size_t j = first; j < area; j++)
                products[i][j] += (int64_t)block[first + i] * block[j];
    }
    for (size_t i = first; i < first + BAND; i++)
        for (size_t j = i; j < area; j++)
            self->matrix[i * area + j] = self->matrix[j * area + i] =
                centred(products[i - first][j], self->sums[i], self->sums[j], (int64_t)count);
    return true;
}

bool dtt_blocks_covariance(const dtt_job *job, const dtt_blocks *blocks, double *matrix,
                           dtt_error *error) {
    covariance self = {job, blocks, (size_t)blocks->width * (size_t)blocks->height, {0}, NULL};
    self.matrix = matrix;
    for (size_t index = 0; index < blocks->count; index++) {
        const int16_t *block = dtt_block(blocks, index);
        for (size_t i = 0; i < self.area; i++)
            self.sums[i] += block[i];
    }
    return dtt_parallel_for(job, self.area / BAND, fill_band, &self, error);
}
