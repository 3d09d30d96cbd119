// The intra picture decoder.
#ifndef DTT_DECODER_DECODER_H
#define DTT_DECODER_DECODER_H

#include "base/job.h"
#include "decoder/reconstruct.h"
#include "decoder/stream_index.h"
#include "vvc/bit_meter.h"

typedef struct dtt_decoding {
    const dtt_stream_index *index;
    size_t number;                      // of the picture, from 0
    const dtt_codec_model *codec_model; // plain VVC ignores it
    // Optional. `start` hears of the slice before any block is observed.
    void (*start)(void *context, const dtt_slice *slice);
    dtt_block_observer observer;
    dtt_bit_meter *meter; // optional; it has counted a unit by the time that unit is observed
} dtt_decoding;

// Decodes into a picture of the indexed size and depth, and checks the hashes that the stream has.
// A grey picture takes luma alone. Without a picture, only the observer gains from it.
bool dtt_decode_picture(const dtt_job *job, const dtt_decoding *decoding, dtt_picture *picture,
                        dtt_error *error);

#endif
