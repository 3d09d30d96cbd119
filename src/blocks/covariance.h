// The sample covariance of blocks.
#ifndef DTT_BLOCKS_COVARIANCE_H
#define DTT_BLOCKS_COVARIANCE_H

#include "base/job.h"
#include "base/samples.h"

// Fills a matrix with a row and a column for each sample of a block, in row order. The mean block
// is removed, and the sum is divided by the count.
bool dtt_blocks_covariance(const dtt_job *job, const dtt_blocks *blocks, double *matrix,
                           dtt_error *error);

#endif
