// Keeps an unbiased sample of bounded size from any number of blocks. Each block has a random key,
// and the lowest keys stay, so the sample is the same in any order and samples can be merged.
#ifndef DTT_EXTRACT_SAMPLER_H
#define DTT_EXTRACT_SAMPLER_H

#include "base/samples.h"

typedef struct dtt_sample {
    uint64_t key;
    int32_t picture;
    int8_t qp;
    uint8_t flags;
    uint32_t slot; // in `blocks`; the sampler sets it
} dtt_sample;

// Set `area` and `limit`; the rest starts as zeros.
typedef struct dtt_sampler {
    size_t area, limit;
    uint64_t offered;
    size_t count, capacity;
    dtt_sample *samples; // a heap with the highest key first, until sorted
    int16_t *blocks;
} dtt_sampler;

bool dtt_sampler_offer(dtt_sampler *sampler, dtt_sample sample, const int16_t *block,
                       dtt_error *error);

// Sorts by rising key. Nothing may be offered afterwards.
void dtt_sampler_sort(dtt_sampler *sampler);
void dtt_sampler_free(dtt_sampler *sampler);

#endif
