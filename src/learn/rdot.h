// The paper's rate-distortion optimised transform design. From a random partition of the blocks
// over the five MTS pairs and the candidates, it learns each candidate from its blocks and gives
// each block its best transform, in turn.
#ifndef DTT_LEARN_RDOT_H
#define DTT_LEARN_RDOT_H

#include "codec/assign.h"
#include "learn/fit.h"

typedef enum dtt_family { DTT_GRAPH_FAMILY, DTT_KLT_FAMILY } dtt_family;

typedef struct dtt_rdot_options {
    dtt_family family;
    int candidates; // 1 to DTT_MAX_CANDIDATES
    dtt_cost cost;
    int qp;
    double tolerance; // it stops once a step lowers the cost by no more than this share
    dtt_nodes nodes;
} dtt_rdot_options;

// One whose blocks are too few or too alike stays as it was. If that happens at the start, it
// learns from all the blocks, and failing that it is DST-7.
typedef struct dtt_rdot_candidate {
    dtt_kernel row, column; // dense, as they ran
    dtt_fit fit;            // for the graph family
    size_t blocks;          // how many it won in the end
    bool learned;
} dtt_rdot_candidate;

typedef struct dtt_rdot_run {
    const dtt_blocks *blocks; // residuals
    uint64_t seed;
    dtt_rdot_candidate *candidates; // the caller provides the room
    int iterations;
    double cost;
} dtt_rdot_run;

// Does the runs in parallel.
bool dtt_rdot(const dtt_job *job, const dtt_rdot_options *options, dtt_rdot_run *runs, size_t count,
              dtt_error *error);

#endif
