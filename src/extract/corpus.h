// Pictures that are loaded one at a time, on any thread.
#ifndef DTT_EXTRACT_CORPUS_H
#define DTT_EXTRACT_CORPUS_H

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
} dtt_corpus;

// A source's sample as an encoder of another depth takes it.
static inline int dtt_sample_at_depth(int sample, int from, int to) {
    return to >= from ? sample << (to - from)
                      : dtt_min(dtt_round_shift(sample, from - to), (1 << to) - 1);
}

#endif
