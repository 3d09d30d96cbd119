// Codes whole pictures, decodes every stream, checks it, and measures it.
#ifndef DTT_MEASURE_COMPARISON_H
#define DTT_MEASURE_COMPARISON_H

#include "base/job.h"
#include "base/md5.h"
#include "encoder/encoder.h"
#include "extract/corpus.h"

// One picture coded one way.
typedef struct dtt_picture_point {
    size_t source; // in the corpus
    const dtt_settings *settings;
    const dtt_bank *bank;
    int qp;

    // Results. Errors are squared, at the coded depth, over the source's own samples.
    dtt_picture shape; // as coded, without samples
    size_t bytes;
    dtt_stream_overhead overhead;
    uint64_t errors[DTT_COMPONENTS];
    double encode_seconds, decode_seconds; // of processor time
    uint8_t hash[DTT_MD5_SIZE];            // of the source
} dtt_picture_point;

bool dtt_measure_points(const dtt_job *job, const dtt_corpus *corpus, dtt_picture_point *points,
                        size_t count, dtt_error *error);

#endif
