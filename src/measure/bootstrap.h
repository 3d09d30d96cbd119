// 95 % intervals by resampling pictures with replacement.
#ifndef DTT_MEASURE_BOOTSTRAP_H
#define DTT_MEASURE_BOOTSTRAP_H

#include "base/job.h"

// A figure for a resample that holds picture p `times[p]` times, or NaN if it has none.
typedef double (*dtt_statistic)(const void *context, const int *times);

// Gives the 2.5th and 97.5th percentiles, or NaNs if too few resamples have a figure.
bool dtt_bootstrap(const dtt_job *job, size_t pictures, dtt_statistic statistic,
                   const void *context, double interval[2], dtt_error *error);

// The interval of a weighted mean, by resampling its values.
bool dtt_bootstrap_mean(const dtt_job *job, const double *values, const double *weights,
                        size_t count, double interval[2], dtt_error *error);

#endif
