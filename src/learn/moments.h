// The two second moments of blocks that separable learning needs.
#ifndef DTT_LEARN_MOMENTS_H
#define DTT_LEARN_MOMENTS_H

#include "base/job.h"
#include "base/samples.h"

// With X a block less the mean block: the means of X^T X (width x width) and of X X^T.
// What does not vary is exactly 0.
typedef struct dtt_moments {
    int width, height;
    size_t count;
    double row[DTT_MAX_AREA], column[DTT_MAX_AREA];
} dtt_moments;

// Takes the residuals whose entry in `labels` is `label`, or all of them if `labels` is NULL.
bool dtt_moments_of(const dtt_job *job, const dtt_blocks *blocks, const uint8_t *labels, int label,
                    dtt_moments *moments, dtt_error *error);

// The mean variance of a sample.
double dtt_moments_variance(const dtt_moments *moments);

// Refuses blocks that leave nothing once their mean is removed.
bool dtt_check_variation(const dtt_moments *moments, dtt_error *error);

#endif
