// Learns lifting kernels by true RD cost. Groups of modes each choose their candidates, as pairs
// from one dictionary of 1-D kernels, and the dictionary is tuned on the blocks that it wins.
#ifndef DTT_DICTIONARY_TRAINING_H
#define DTT_DICTIONARY_TRAINING_H

#include "base/job.h"
#include "codec/transform_set.h"
#include "extract/corpus.h"

enum { DTT_MAX_DICTIONARY = 64, DTT_MAX_PAIRINGS = 16 };

// One mode's blocks. A flipped member uses its group's pairs with row and column exchanged.
typedef struct dtt_member {
    const dtt_blocks *blocks;
    bool flipped;
} dtt_member;

typedef struct dtt_pairing {
    int row, column; // in the dictionary
} dtt_pairing;

typedef struct dtt_mode_group {
    dtt_member *members;
    int member_count; // also its share in tuning the dictionary

    dtt_pairing pairs[DTT_MAX_PAIRINGS]; // the result, most used first
} dtt_mode_group;

typedef struct dtt_dictionary_training {
    int width, height, depth;
    dtt_qps qps;
    uint64_t seed;
    int candidates;
    int kernels;       // for each side length; 4 to DTT_MAX_DICTIONARY / 2
    double multiplies; // the budget of a transition, as a share of the DCT-2's
    int rounds;        // of tuning; 0 keeps the kernels of plain graphs
    dtt_mode_group *groups;
    int group_count;

    dtt_kernel *dictionary; // the result; room for DTT_MAX_DICTIONARY
    int dictionary_size;
} dtt_dictionary_training;

bool dtt_train_dictionary(const dtt_job *job, dtt_dictionary_training *training, dtt_error *error);

#endif
