#include "vvc/model_header.h"

#include <string.h>

static const char SIGNATURE[4] = {'D', 'T', 'T', '+'};
_Static_assert(sizeof SIGNATURE + 1 + DTT_FINGERPRINT_SIZE == DTT_MODEL_HEADER_SIZE, "its fields");

void dtt_write_model_header(const dtt_model_header *header, dtt_buffer *rbsp) {
    dtt_buffer_append(rbsp, SIGNATURE, sizeof SIGNATURE);
    dtt_buffer_put(rbsp, (unsigned)header->version);
    dtt_buffer_append(rbsp, header->fingerprint, DTT_FINGERPRINT_SIZE);
}

bool dtt_read_model_header(const dtt_buffer *rbsp, dtt_model_header *header, dtt_error *error) {
    *header = (dtt_model_header){0};
    const size_t compared = rbsp->size < sizeof SIGNATURE ? rbsp->size : sizeof SIGNATURE;
    if (compared == 0 || memcmp(rbsp->bytes, SIGNATURE, compared) != 0)
        return true;
    if (rbsp->size < DTT_MODEL_HEADER_SIZE)
        return dtt_fail(error, "the stream is cut short in its model header");
    header->version = rbsp->bytes[sizeof SIGNATURE];
    if (header->version < 1 || header->version > DTT_NEWEST_STREAM_VERSION)
        return dtt_fail(error,
                        "the stream has format version %d; this release reads versions 1 to %d",
                        header->version, DTT_NEWEST_STREAM_VERSION);
    memcpy(header->fingerprint, rbsp->bytes + sizeof SIGNATURE + 1, DTT_FINGERPRINT_SIZE);
    return true;
}
