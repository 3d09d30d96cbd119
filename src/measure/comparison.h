// Codes whole pictures with and without a model, decodes every stream, and checks it.
#ifndef DTT_MEASURE_COMPARISON_H
#define DTT_MEASURE_COMPARISON_H

#include "base/job.h"
#include "codec/bank.h"
#include "codec/corpus.h"

typedef struct dtt_picture_point {
    size_t bytes;
    uint64_t error;
    double encode_seconds, decode_seconds; // of processor time
} dtt_picture_point;

// `points` gets an anchor and then a test for each QP of each picture, and `hashes` each picture's.
bool dtt_compare(const dtt_job *job, const dtt_corpus *corpus, const dtt_bank *bank,
                 dtt_picture_point *points, uint8_t (*hashes)[DTT_MD5_SIZE], dtt_error *error);

#endif
