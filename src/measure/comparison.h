// Codes whole pictures, decodes every stream, checks it, and measures it.
#ifndef DTT_MEASURE_COMPARISON_H
#define DTT_MEASURE_COMPARISON_H

#include "base/job.h"
#include "base/md5.h"
#include "encoder/encoder.h"
#include "extract/corpus.h"

typedef struct dtt_source_hashes {
    uint8_t luma[DTT_MD5_SIZE];    // as a model names its training pictures
    uint8_t content[DTT_MD5_SIZE]; // of the size, the depth and every plane
} dtt_source_hashes;

bool dtt_hash_sources(const dtt_job *job, const dtt_corpus *corpus, dtt_source_hashes *hashes,
                      dtt_error *error);

// What coding one picture one way gave. It is saved as it lies in memory, so only the build that
// wrote it may read it.
typedef struct dtt_measurement {
    uint64_t depth, components;            // as coded
    uint64_t bytes, sei_bytes;             // the first includes the second, but no model header
    uint64_t errors[DTT_COMPONENTS];       // squared, at the coded depth, over the source's samples
    double encode_seconds, decode_seconds; // of processor time
    uint8_t content[DTT_MD5_SIZE];         // the source's hash
    uint8_t check[DTT_MD5_SIZE];           // the hash of all the fields above
} dtt_measurement;

// Fails if the bytes are not one whole, undamaged measurement.
bool dtt_read_measurement(const void *bytes, size_t size, dtt_measurement *out);

typedef struct dtt_picture_point {
    size_t source; // in the corpus
    const dtt_settings *settings;
    const dtt_codec_model *codec_model;
    int qp;
    const char *path; // optional; gets the result as soon as it is known
    dtt_measurement result;
} dtt_picture_point;

bool dtt_measure_points(const dtt_job *job, const dtt_corpus *corpus, dtt_picture_point *points,
                        size_t count, dtt_error *error);

#endif
