// What the steps of the training share.
#ifndef DTT_DICTIONARY_TRAINER_H
#define DTT_DICTIONARY_TRAINER_H

#include "codec/coder.h"
#include "dictionary/training.h"
#include "kernel/lifting.h"

// A block at one QP, with what VVC's five transforms make of it. Costs are in bits.
typedef struct dtt_example {
    const int16_t *residual;
    float standard_cost; // the least of the five, with mts_idx
    float weight;        // of a bit, so that every QP counts by its relative saving
    float rough_scale;   // true bits over dtt_rough_bits, for the best of the five
    uint8_t qp_index;
    bool flipped;
    bool sends_index; // whether the best of the five pays for the candidate flag
} dtt_example;

typedef struct dtt_examples {
    dtt_example *items; // a block's QPs stand together
    size_t count;
    float index_bits[1 + DTT_MAX_PAIRINGS]; // for the five together, then each candidate
} dtt_examples;

typedef struct dtt_trainer {
    const dtt_job *job;
    dtt_dictionary_training *training;
    dtt_coder coders[DTT_MAX_QP + 1];
    dtt_rates *rates;       // for each QP, adapted to the blocks and then held still
    dtt_examples *examples; // for each group
} dtt_trainer;

// Prices one block under many transforms.
typedef struct dtt_pricer {
    const dtt_trainer *trainer;
    const dtt_example *example;
    float outside[DTT_BASES]
                 [DTT_BASES]; // the energy lost outside the MTS corner; negative if unknown
    float rough_bits;         // of the last transform
    dtt_passes passes;
    dtt_levels levels;
    alignas(64) int16_t values[DTT_MAX_LEVELS];
} dtt_pricer;

void dtt_pricer_load(dtt_pricer *pricer, const dtt_example *example);

// The cost without the index, or infinity if the levels allow no index or the cost is
// unlikely to be below `bound`.
float dtt_pricer_cost(dtt_pricer *pricer, dtt_transform transform, float bound);

static inline dtt_transform dtt_transform_of(const dtt_dictionary_training *training,
                                             dtt_pairing pair, bool flipped) {
    return (dtt_transform){&training->dictionary[flipped ? pair.column : pair.row],
                           &training->dictionary[flipped ? pair.row : pair.column], NULL};
}

bool dtt_prepare_examples(dtt_trainer *trainer, const dtt_job *job, dtt_error *error);

// Fills the dictionary with the lifting kernels of a spread of graphs.
bool dtt_seed_dictionary(const dtt_job *job, dtt_dictionary_training *training, dtt_error *error);
dtt_rotation_limits dtt_limits_for(const dtt_dictionary_training *training, int size);

// Chooses each group's pairs among all of the dictionary's.
bool dtt_select_pairs(dtt_trainer *trainer, const dtt_job *job, uint64_t seed, dtt_error *error);

// One Lloyd step: gives each block its best transform, and refits each kernel to its blocks.
// Without `refit` it only prices the indices and sorts the candidates.
bool dtt_tune_dictionary(dtt_trainer *trainer, const dtt_job *job, bool refit, dtt_error *error);

#endif
