// Whole Annex B streams of one picture: plain VVC, or with a model (docs/streams.md).
#ifndef DTT_ENCODER_STREAM_WRITER_H
#define DTT_ENCODER_STREAM_WRITER_H

#include "vvc/model_header.h"
#include "vvc/slice.h"

typedef struct dtt_encoded_picture {
    const dtt_slice *slice;
    const uint8_t *data; // slice_data() with its stop bit and alignment
    size_t size;
    uint64_t bins;          // in `data`, of all kinds
    const dtt_frame *frame; // the reconstruction, after the loop filters
    dtt_model_header model;
    const dtt_lmcs_data *lmcs; // if the slice uses LMCS
} dtt_encoded_picture;

// Bytes of the stream that a comparison of rates may leave out.
typedef struct dtt_stream_overhead {
    size_t sei, model_header;
} dtt_stream_overhead;

// Appends the parameter sets, one IDR slice and its MD5. It fails for a slice that H.266
// cannot express. `overhead` may be NULL.
bool dtt_write_picture_stream(const dtt_encoded_picture *picture, dtt_buffer *stream,
                              dtt_stream_overhead *overhead, dtt_error *error);

#endif
