#include "codec/block_stream.h"

#include <string.h>

// The header is small because it counts in the rate of short lists.
enum {
    TAG = 0xd0,
    TAG_MASK = 0xf0,
    VERSION = 1,
    SET_CHECK_SIZE = 1,
    CHECK_SIZE = 2,
    POLL_INTERVAL = 64
};

// Every block has a context-coded bin, which costs more than this share of a bit.
enum { MOST_BLOCKS_A_BIT = 128 };

static void record(dtt_block_run *run, size_t b, const dtt_trial *trial) {
    const size_t area = (size_t)run->blocks->width * (size_t)run->blocks->height;
    if (run->choices)
        run->choices[b] = (uint8_t)trial->index;
    if (run->prices)
        run->prices[b] = trial->price - (run->free_index ? trial->index_price : 0);
    if (run->errors)
        run->errors[b] = trial->error;
    if (run->reconstruction)
        memcpy(run->reconstruction + b * area, trial->residual, area * sizeof(int16_t));
    run->error += trial->error;
    run->index_bits += (double)trial->index_price / DTT_BIT;
    run->cost += trial->cost;
}

bool dtt_code_blocks(const dtt_job *job, dtt_block_run *run, dtt_buffer *payload,
                     dtt_error *error) {
    const dtt_blocks *blocks = run->blocks;
    const dtt_coder coder =
        dtt_coder_for(job->dsp, blocks->width, blocks->height, blocks->depth, run->qp);
    dtt_cabac_writer writer = dtt_cabac_start_writing(payload);
    dtt_chooser chooser;
    dtt_rates rates;
    dtt_rates_start(&rates, run->qp);
    for (size_t b = 0; b < blocks->count; b++) {
        if (b % POLL_INTERVAL == 0 && !dtt_job_continue(job, error))
            return false;
        const dtt_trial *best = dtt_choose(&coder, &rates, run->transform_set, run->free_index,
                                           dtt_block(blocks, b), &chooser);
        record(run, b, best);
        dtt_write_block(&coder, &rates.entropy, &writer, run->transform_set, &best->levels,
                        best->index);
        if (best->levels.last >= 0)
            dtt_level_prices_update(&rates.prices, &rates.entropy.vvc);
    }
    dtt_cabac_finish_writing(&writer);
    return dtt_buffer_check(payload, error);
}

bool dtt_decode_blocks(const dtt_job *job, const uint8_t *payload, size_t size,
                       const dtt_transform_set *transform_set, int qp, dtt_blocks *blocks,
                       dtt_error *error) {
    const dtt_coder coder =
        dtt_coder_for(job->dsp, blocks->width, blocks->height, blocks->depth, qp);
    dtt_cabac_reader reader = dtt_cabac_start_reading(payload, size);
    dtt_entropy entropy;
    dtt_entropy_start(&entropy, qp);
    for (size_t b = 0; b < blocks->count; b++) {
        if (b % POLL_INTERVAL == 0 && !dtt_job_continue(job, error))
            return false;
        if (!dtt_read_block(&coder, &entropy, &reader, transform_set, dtt_block(blocks, b)) ||
            dtt_cabac_overran(&reader))
            return dtt_fail(error, "the stream is cut short or damaged at block %zu", b + 1);
    }
    return dtt_cabac_finish_reading(&reader) ||
           dtt_fail(error, "the stream is damaged: it does not end after its last block");
}

// The first bytes name the transforms, and the others check the stream under those transforms.
static void make_checks(const dtt_transform_set *transform_set, const uint8_t *stream, size_t size,
                        uint8_t checks[SET_CHECK_SIZE + CHECK_SIZE]) {
    uint8_t digest[DTT_MD5_SIZE];
    dtt_md5 of_transform_set = dtt_md5_start();
    dtt_transform_set_hash(transform_set, &of_transform_set);
    dtt_md5 of_all = of_transform_set;
    dtt_md5_finish(&of_transform_set, digest);
    memcpy(checks, digest, SET_CHECK_SIZE);
    dtt_md5_add(&of_all, stream, size);
    dtt_md5_finish(&of_all, digest);
    memcpy(checks + SET_CHECK_SIZE, digest, CHECK_SIZE);
}

bool dtt_write_block_stream(const dtt_job *job, dtt_block_run *run, dtt_buffer *stream,
                            dtt_error *error) {
    dtt_buffer_put(stream, TAG | VERSION);
    dtt_buffer_put(stream, (unsigned)((run->blocks->depth == 10) << 7 |
                                      (int)run->transform_set->code << 6 | run->qp));
    size_t count = run->blocks->count;
    for (; count >= 128; count >>= 7)
        dtt_buffer_put(stream, 128 | (count & 127));
    dtt_buffer_put(stream, (unsigned)count);
    if (!dtt_code_blocks(job, run, stream, error))
        return false;
    uint8_t checks[SET_CHECK_SIZE + CHECK_SIZE];
    make_checks(run->transform_set, stream->bytes, stream->size, checks);
    dtt_buffer_append(stream, checks, sizeof checks);
    return dtt_buffer_check(stream, error);
}

bool dtt_open_block_stream(const uint8_t *stream, size_t size,
                           const dtt_transform_set *transform_set, dtt_block_header *header,
                           dtt_error *error) {
    uint8_t checks[SET_CHECK_SIZE + CHECK_SIZE];
    if (size == 0 || (stream[0] & TAG_MASK) != TAG)
        return dtt_fail(error, "this is not a block stream, such as dtt.code writes");
    if (stream[0] != (TAG | VERSION))
        return dtt_fail(error,
                        "the block stream has format version %d; this release reads version %d",
                        stream[0] & ~TAG_MASK, VERSION);
    if (size < 5 + sizeof checks)
        return dtt_fail(error, "the stream is cut short: it has only %zu bytes", size);
    size -= sizeof checks;
    make_checks(transform_set, stream, size, checks);
    if (memcmp(checks, stream + size, SET_CHECK_SIZE) != 0)
        return dtt_fail(error, "the stream was made with other transforms, or it is cut short");
    if (memcmp(checks, stream + size, sizeof checks) != 0)
        return dtt_fail(error, "the stream is damaged, or was made with other transforms");

    *header = (dtt_block_header){
        .depth = stream[1] >> 7 ? 10 : 8, .qp = stream[1] & 63, .code = stream[1] >> 6 & 1};
    size_t next = 2;
    for (int shift = 0; next < size && shift < 32; shift += 7) {
        header->count |= (size_t)(stream[next] & 127) << shift;
        if (stream[next++] < 128)
            break;
    }
    header->payload = stream + next;
    header->payload_size = size - next;
    if (header->count / MOST_BLOCKS_A_BIT / 8 > header->payload_size)
        return dtt_fail(error, "the stream is damaged: %zu bytes cannot hold %zu blocks", size,
                        header->count);
    return true;
}
