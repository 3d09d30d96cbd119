// Whole Annex B streams of one picture: plain VVC, or with a model (see docs/streams.md).
#ifndef DTT_CODEC_STREAM_H
#define DTT_CODEC_STREAM_H

#include "codec/encoder.h"

// Appends the stream. `reconstruction` is NULL, or has the source's shape.
bool dtt_write_stream(const dtt_job *job, const dtt_encoding *encoding, dtt_buffer *stream,
                      dtt_picture *reconstruction, dtt_error *error);

// A stream whose headers have been read. All zeros is one that needs no closing.
typedef struct dtt_stream {
    dtt_headers headers;
    int width, height;        // as shown
    bool has_model, has_hash; // `has_hash` is known after decoding
    uint8_t fingerprint[DTT_FINGERPRINT_SIZE];

    const uint8_t *bytes;
    size_t size, position, slice_data;
    dtt_buffer payload;
    dtt_canvas canvas;
} dtt_stream;

// Reads up to the slice data. Close the stream whether or not this succeeds.
bool dtt_open_stream(dtt_stream *stream, const uint8_t *bytes, size_t size, dtt_error *error);

// Decodes into a picture of the stream's shape, and checks the hash. A plain stream ignores `bank`.
bool dtt_decode_stream(const dtt_job *job, dtt_stream *stream, const dtt_bank *bank,
                       dtt_picture *picture, dtt_error *error);
void dtt_close_stream(dtt_stream *stream);

#endif
