// Encodes pictures, and samples the residuals of the blocks that the encoder chose.
#ifndef DTT_CODEC_EXTRACT_H
#define DTT_CODEC_EXTRACT_H

#include "codec/corpus.h"
#include "codec/encoder.h"
#include "codec/sampler.h"

typedef struct dtt_extraction {
    dtt_corpus corpus;
    const int32_t *ids; // each picture's number in the whole input, of which this may be a shard
    const dtt_bank *bank;
    int depth; // shallower pictures are scaled up to it
    uint64_t seed;
    size_t samples[DTT_SIDES]; // the limit for each mode; 0 skips a size

    uint8_t (*hashes)[DTT_MD5_SIZE]; // gets each picture's
    dtt_sampler samplers[DTT_SIDES][DTT_MODES];
} dtt_extraction;

// Fills the samplers, sorted. Free them whether or not this succeeds.
bool dtt_extract(const dtt_job *job, dtt_extraction *extraction, dtt_error *error);
void dtt_extraction_free(dtt_extraction *extraction);

#endif
