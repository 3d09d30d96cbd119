#include "measure/bootstrap.h"

#include <math.h>

#include "base/memory.h"
#include "base/random.h"
#include "base/sort.h"

enum { RESAMPLES = 2000, SEED = 1 };

typedef struct resampling {
    size_t pictures;
    dtt_statistic statistic;
    const void *context;
    double figures[RESAMPLES];
} resampling;

static bool resample(void *context, size_t item, dtt_error *error) {
    resampling *self = context;
    int *times = dtt_allocate(self->pictures, sizeof *times, error);
    if (!times)
        return false;
    dtt_random random = {dtt_mix(SEED, item)};
    for (size_t i = 0; i < self->pictures; i++)
        times[dtt_random_below(&random, self->pictures)]++;
    self->figures[item] = self->statistic(self->context, times);
    free(times);
    return true;
}

bool dtt_bootstrap(const dtt_job *job, size_t pictures, dtt_statistic statistic,
                   const void *context, double interval[2], dtt_error *error) {
    resampling self = {pictures, statistic, context, {0}};
    interval[0] = interval[1] = NAN;
    if (pictures < 2)
        return true;
    if (!dtt_parallel_for(job, RESAMPLES, resample, &self, error))
        return false;
    size_t count = 0;
    for (size_t i = 0; i < RESAMPLES; i++)
        if (!isnan(self.figures[i]))
            self.figures[count++] = self.figures[i];
    if (count >= RESAMPLES / 2) {
        dtt_sort_numbers(self.figures, count);
        interval[0] = self.figures[count / 40];
        interval[1] = self.figures[count - 1 - count / 40];
    }
    return true;
}

typedef struct list {
    const double *values, *weights;
    size_t count;
} list;

static double mean_of(const void *context, const int *times) {
    const list *self = context;
    double sum = 0, total = 0;
    for (size_t i = 0; i < self->count; i++) {
        sum += times[i] * self->weights[i] * self->values[i];
        total += times[i] * self->weights[i];
    }
    return sum / total;
}

bool dtt_bootstrap_mean(const dtt_job *job, const double *values, const double *weights,
                        size_t count, double interval[2], dtt_error *error) {
    return dtt_bootstrap(job, count, mean_of, &(list){values, weights, count}, interval, error);
}
