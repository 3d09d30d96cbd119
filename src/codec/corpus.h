// Pictures that are loaded one at a time, on any thread, each to be coded at several QPs.
#ifndef DTT_CODEC_CORPUS_H
#define DTT_CODEC_CORPUS_H

#include "base/samples.h"
#include "vvc/quantizer.h"

typedef struct dtt_qps {
    int count, values[DTT_MAX_QP + 1];
} dtt_qps;

typedef struct dtt_corpus {
    size_t count;
    // Allocates the picture's samples, which the caller frees.
    bool (*load)(const struct dtt_corpus *corpus, size_t index, dtt_picture *picture,
                 dtt_error *error);
    const void *sources;
    dtt_qps qps;
} dtt_corpus;

#endif
