// The block study: each list of blocks is coded at each QP with VVC's five transforms, and again
// with the candidates too. Every stream is decoded and checked.
#ifndef DTT_MEASURE_BLOCK_STUDY_H
#define DTT_MEASURE_BLOCK_STUDY_H

#include "base/job.h"
#include "codec/transform_set.h"
#include "extract/corpus.h"

enum { DTT_ANCHOR, DTT_TEST, DTT_ARMS };

typedef struct dtt_tally {
    double bits, error;
} dtt_tally;

// A list knows only the pictures that its own blocks come from, so that the cost of resampling
// follows the number of blocks, and not lists times pictures.
typedef struct dtt_study_list {
    const dtt_blocks *blocks;
    dtt_transform_set transform_set; // the test's
    size_t picture_count;            // 0 if the study has none
    const uint32_t *pictures;        // their numbers in the study
    const uint32_t *places;          // of each block's picture among those

    // For each arm, rows with a tally for each QP: the totals, and then each picture's share.
    // They start as zeros, but for a known anchor, which is not coded again.
    dtt_tally *tallies[DTT_ARMS];
    bool anchor_known;
    uint32_t usage[DTT_MAX_QP + 1][DTT_MAX_TRANSFORMS]; // in the test
} dtt_study_list;

typedef struct dtt_block_study {
    dtt_study_list *lists;
    size_t list_count, picture_count;
    dtt_qps qps;
    bool free_index; // leave the index out of choices and rates, which are then estimates
    bool replaces;   // candidates take the place of MTS

    double interval[2]; // of the mean BD-rate over lists; NaNs if there is none
} dtt_block_study;

bool dtt_run_block_study(const dtt_job *job, dtt_block_study *study, dtt_error *error);

#endif
