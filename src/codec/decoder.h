// The intra picture decoder.
#ifndef DTT_CODEC_DECODER_H
#define DTT_CODEC_DECODER_H

#include "base/job.h"
#include "codec/bank.h"
#include "vvc/canvas.h"

// Decodes slice data onto the canvas. `bank` is NULL for plain VVC.
bool dtt_decode_slice(const dtt_job *job, const uint8_t *data, size_t size, const dtt_bank *bank,
                      const dtt_headers *headers, dtt_canvas *canvas, dtt_error *error);

#endif
