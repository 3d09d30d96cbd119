// VVC's binary arithmetic coder (H.266, 9.3.4.3 and 9.3.5).
#ifndef DTT_VVC_CABAC_H
#define DTT_VVC_CABAC_H

#include "base/integer.h"
#include "base/memory.h"
#include "vvc/contexts.h"

typedef struct dtt_cabac_writer {
    dtt_buffer *out;
    uint64_t low;
    unsigned range;
    int pending; // bits of `low` above its nine lowest that are not yet written
    uint64_t bins;
} dtt_cabac_writer;

dtt_cabac_writer dtt_cabac_start_writing(dtt_buffer *out);
void dtt_cabac_write(dtt_cabac_writer *writer, dtt_context *context, int bin);
void dtt_cabac_write_bypass(dtt_cabac_writer *writer, uint32_t bits, int count); // up to 32

// Writes the terminating bin, the stop bit and zeros to the end of the byte.
void dtt_cabac_finish_writing(dtt_cabac_writer *writer);

// Past the end of its bytes a reader finds zeros, and dtt_cabac_overran becomes true.
typedef struct dtt_cabac_reader {
    const uint8_t *bytes;
    size_t size, next;
    uint64_t value; // the standard's offset, followed by `spare` bits read ahead
    unsigned range;
    int spare;
} dtt_cabac_reader;

dtt_cabac_reader dtt_cabac_start_reading(const uint8_t *bytes, size_t size);
void dtt_cabac_refill(dtt_cabac_reader *reader);
bool dtt_cabac_overran(const dtt_cabac_reader *reader);

// Whether the terminating bin and the stop bit come next, with only zeros after them.
bool dtt_cabac_finish_reading(dtt_cabac_reader *reader);

static inline int dtt_cabac_read(dtt_cabac_reader *reader, dtt_context *context) {
    if (reader->spare < 8)
        dtt_cabac_refill(reader);
    const int state = dtt_context_state(context);
    const unsigned lps_range = dtt_lps_range(state, reader->range);
    const unsigned mps_range = reader->range - lps_range;
    const uint64_t boundary = (uint64_t)mps_range << reader->spare;
    const int is_lps = reader->value >= boundary, bin = (state >> 5) ^ is_lps;
    const unsigned range = is_lps ? lps_range : mps_range;
    const int shift = 8 - dtt_log2((int)range);
    reader->value -= is_lps ? boundary : 0;
    reader->range = range << shift;
    reader->spare -= shift;
    dtt_context_update(context, bin);
    return bin;
}

// Reads up to 16 bins.
static inline int dtt_cabac_read_bypass(dtt_cabac_reader *reader, int count) {
    if (reader->spare < count)
        dtt_cabac_refill(reader);
    int bits = 0;
    for (int i = 0; i < count; i++) {
        const uint64_t boundary = (uint64_t)reader->range << --reader->spare;
        const int bin = reader->value >= boundary;
        reader->value -= bin ? boundary : 0;
        bits = 2 * bits + bin;
    }
    return bits;
}

#endif
