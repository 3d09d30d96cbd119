// What the steps of training a pool share.
#ifndef DTT_POOL_TRAINER_H
#define DTT_POOL_TRAINER_H

#include "pool/basis.h"
#include "pool/pricer.h"
#include "pool/training.h"

// A member that may win a block.
typedef struct dtt_contender {
    uint16_t member;
    float chance; // of being chosen; 0 in an unused entry
    float slope;  // of the estimate of its bits, against the sum of logarithms in it
} dtt_contender;

typedef struct dtt_example {
    const int16_t *residual; // scaled to suit the pricer's QP
    int mode;
    float weight;
    // Bits of the best that VVC can do, with its index: by the quantiser, and by the estimate.
    float rival, rival_estimate;
    dtt_contender contenders[DTT_TRELLIS_BLOCKS];
} dtt_example;

// An example as one member learns from it.
typedef struct dtt_lesson {
    const int16_t *residual;
    float weight, slope;
} dtt_lesson;

typedef struct dtt_pool_trainer {
    const dtt_job *job;
    dtt_pool_training *training;
    dtt_pricer *pricer; // each task works on a copy
    dtt_slice slice;

    int16_t *residuals;
    dtt_example *examples; // those of mode m are starts[m] to starts[m + 1] - 1, in random order
    size_t count, starts[DTT_MODES + 1];
    dtt_basis *bases; // for each member
} dtt_pool_trainer;

static inline dtt_transform dtt_member_transform(const dtt_pool_member *member) {
    return (dtt_transform){&member->row, &member->column,
                           member->table ? &member->transition : NULL};
}

// What a candidate's index takes, in a list of this length.
static inline float dtt_candidate_bits(int count) {
    return (float)dtt_real_log2(count);
}

// Makes the examples, and prices VVC's own transforms on them.
bool dtt_gather_examples(dtt_pool_trainer *trainer, dtt_error *error);

// Runs a task on runs of the examples, each with a pricer of its own.
typedef void (*dtt_example_task)(const dtt_pool_trainer *trainer, dtt_pricer *pricer, size_t index,
                                 void *context);
bool dtt_for_each_example(const dtt_pool_trainer *trainer, size_t count, dtt_example_task task,
                          void *context, dtt_error *error);

// How much each mode's examples tell about `mode`: all for its own, and less for neighbours, of
// which there are as many as it takes to reach `enough` examples. At most `limit` count in a mode.
void dtt_mode_kinship(const dtt_pool_trainer *trainer, int mode, size_t enough, size_t limit,
                      float kinship[DTT_MODES]);

// Gives each member a first basis, from blocks that resemble one that is drawn for it.
bool dtt_seed_members(dtt_pool_trainer *trainer, dtt_error *error);

// Chooses each mode's list from the pool.
bool dtt_choose_lists(dtt_pool_trainer *trainer, dtt_error *error);

// Puts the most used members first.
void dtt_sort_lists(dtt_pool_trainer *trainer);

// A member's basis becomes the KLT of the lessons, or takes a step down their cost. Both end by
// rounding it to the member's integers.
bool dtt_fit_klt(const dtt_pool_trainer *trainer, dtt_pricer *pricer, int member,
                 const dtt_lesson *lessons, size_t count, dtt_error *error);
bool dtt_descend(const dtt_pool_trainer *trainer, dtt_pricer *pricer, int member,
                 const dtt_lesson *lessons, size_t count, dtt_error *error);

#endif
