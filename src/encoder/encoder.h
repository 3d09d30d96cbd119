// The intra picture encoder.
#ifndef DTT_ENCODER_ENCODER_H
#define DTT_ENCODER_ENCODER_H

#include "base/job.h"
#include "codec/codec_model.h"
#include "encoder/settings.h"
#include "encoder/stream_writer.h"

typedef struct dtt_encoding {
    const dtt_picture *source;
    const dtt_settings *settings;
    const dtt_codec_model *codec_model; // NULL for plain VVC
    int qp;
} dtt_encoding;

// Appends a whole stream. `reconstruction` has the shape that dtt_coded_shape gives; it and
// `overhead` may be NULL.
bool dtt_encode_picture(const dtt_job *job, const dtt_encoding *encoding, dtt_buffer *stream,
                        dtt_stream_overhead *overhead, dtt_picture *reconstruction,
                        dtt_error *error);

#endif
