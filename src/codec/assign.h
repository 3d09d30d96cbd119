// Gives each block its best transform.
#ifndef DTT_CODEC_ASSIGN_H
#define DTT_CODEC_ASSIGN_H

#include "base/job.h"
#include "codec/transform_set.h"

typedef enum dtt_cost {
    DTT_L1, // the sum of the coefficients' magnitudes, at unit scale
    DTT_RD, // SSE + lambda bits, with the index, as the block study codes the list
} dtt_cost;

// "l1" and "rd", and then NULL.
extern const char *const dtt_cost_names[3];

// Fills `choices` with an index into the transform set for each residual, and `total` with the
// cost. The l1 cost takes every coefficient, so that zero-out cannot make a transform look cheap.
bool dtt_assign(const dtt_job *job, const dtt_blocks *blocks,
                const dtt_transform_set *transform_set, dtt_cost cost, int qp, uint8_t *choices,
                double *total, dtt_error *error);

#endif
