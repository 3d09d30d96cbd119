// Learns a pool of transforms for one block shape, and for each intra mode a list of them, against
// the transforms that VVC already has. docs/training.md describes the method.
#ifndef DTT_POOL_TRAINING_H
#define DTT_POOL_TRAINING_H

#include "base/job.h"
#include "codec/transform_set.h"
#include "encoder/settings.h"
#include "vvc/modes.h"

enum { DTT_MAX_POOL = 1024 };

// Residuals of one intra mode.
typedef struct dtt_pool_data {
    const dtt_blocks *blocks;
    const char *qps, *flags; // a byte a block, as in dtt_group; there may be no flags
    int mode;                // of the blocks once transposed
    bool transposed;
    float weight; // how many blocks of the pictures each one stands for
} dtt_pool_data;

// A member is separable, with two dense kernels, or else has a table after a standard base: a
// matrix of bytes, or layers of rotations.
typedef struct dtt_pool_member {
    dtt_kernel row, column;
    dtt_nonseparable_table *table; // NULL if separable; the caller sets its shape
    dtt_nonseparable transition;
} dtt_pool_member;

typedef struct dtt_pool_list {
    int count;
    uint16_t members[DTT_MAX_CANDIDATES];
} dtt_pool_list;

typedef struct dtt_pool_training {
    int width, height;
    const dtt_settings *settings; // the quantiser, and whether MTS and LFNST are rivals
    const dtt_pool_data *data;    // by rising mode
    int data_count;
    int candidates, planar_candidates; // the longest lists
    int rounds;
    uint64_t seed;

    bool goes_on; // the members are already trained, and the rounds start from them
    int member_count;
    dtt_pool_member *members;
    // Results, most used first. They are empty if no block has anything to code. A square has lists
    // up to the diagonal mode alone, since the other modes' blocks are transposes of those.
    dtt_pool_list lists[DTT_MODES];
} dtt_pool_training;

static inline int dtt_pool_modes(const dtt_pool_training *training) {
    return training->width == training->height ? DTT_DIAGONAL + 1 : DTT_MODES;
}

bool dtt_train_pool(const dtt_job *job, dtt_pool_training *training, dtt_error *error);

#endif
