// The fields before the slice header of a picture that was coded with a model (docs/streams.md).
// They lie in a type of NAL unit that H.266 leaves to applications.
#ifndef DTT_VVC_MODEL_HEADER_H
#define DTT_VVC_MODEL_HEADER_H

#include "base/memory.h"

enum { DTT_FINGERPRINT_SIZE = 8, DTT_MODEL_HEADER_SIZE = 13, DTT_NEWEST_STREAM_VERSION = 2 };

typedef struct dtt_model_header {
    int version; // from 1, or 0 for a plain VVC picture, which has no such header
    uint8_t fingerprint[DTT_FINGERPRINT_SIZE];
} dtt_model_header;

void dtt_write_model_header(const dtt_model_header *header, dtt_buffer *rbsp);

// Gives version 0 if the unit lacks our signature, and so is another application's.
bool dtt_read_model_header(const dtt_buffer *rbsp, dtt_model_header *header, dtt_error *error);

#endif
