// Codes a list of residuals as one CABAC stream with fresh I-slice contexts.
#ifndef DTT_CODEC_BLOCK_STREAM_H
#define DTT_CODEC_BLOCK_STREAM_H

#include "base/job.h"
#include "codec/coder.h"

typedef struct dtt_block_run {
    const dtt_blocks *blocks;
    const dtt_transform_set *transform_set;
    int qp;
    bool free_index; // choose as if the index cost nothing; it is still written

    // Optional outputs, an entry for each block.
    uint8_t *choices;
    uint32_t *prices; // estimates in 1 / DTT_BIT bits, without a free index
    uint64_t *errors;
    int16_t *reconstruction;

    // Totals.
    uint64_t error;
    double index_bits, cost; // estimates
} dtt_block_run;

// Appends the CABAC payload.
bool dtt_code_blocks(const dtt_job *job, dtt_block_run *run, dtt_buffer *payload, dtt_error *error);

// Decodes a payload into `blocks`, whose shape, depth and count are given.
bool dtt_decode_blocks(const dtt_job *job, const uint8_t *payload, size_t size,
                       const dtt_transform_set *transform_set, int qp, dtt_blocks *blocks,
                       dtt_error *error);

// A stream that stands alone wraps the payload in a few bytes: see docs/streams.md.
typedef struct dtt_block_header {
    int depth, qp;
    dtt_index_code code;
    size_t count;
    const uint8_t *payload;
    size_t payload_size;
} dtt_block_header;

bool dtt_write_block_stream(const dtt_job *job, dtt_block_run *run, dtt_buffer *stream,
                            dtt_error *error);

// Checks the stream against the transforms that it is to be decoded with.
bool dtt_open_block_stream(const uint8_t *stream, size_t size,
                           const dtt_transform_set *transform_set, dtt_block_header *header,
                           dtt_error *error);

#endif
