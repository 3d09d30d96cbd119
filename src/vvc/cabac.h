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
uint32_t dtt_cabac_last_word(const uint8_t *bytes, size_t size, size_t next);
bool dtt_cabac_overran(const dtt_cabac_reader *reader);

// The bits that the bins so far have taken, with their fractions: minus log2 of the width of the
// interval that they leave.
double dtt_cabac_position(const dtt_cabac_reader *reader);

// Whether the terminating bin and the stop bit come next, with only zeros after them.
bool dtt_cabac_finish_reading(dtt_cabac_reader *reader);

// Inline, like all that follows, so that a local copy of the reader can live in registers. Fewer
// than 16 bits are spare.
DTT_INLINE void dtt_cabac_refill(dtt_cabac_reader *reader) {
    uint32_t word = 0;
    if (reader->next + 4 <= reader->size) {
        const uint8_t *next = reader->bytes + reader->next;
        word = (uint32_t)next[0] << 24 | (uint32_t)next[1] << 16 | (uint32_t)next[2] << 8 | next[3];
    } else {
        word = dtt_cabac_last_word(reader->bytes, reader->size, reader->next);
    }
    reader->value = reader->value << 32 | word;
    reader->next += 4;
    reader->spare += 32;
}

// By range / 8. On many processors, counting zeros takes longer than looking them up.
static const uint8_t dtt_renormalising_shifts[64] = {
    6, 5, 4, 4, 3, 3, 3, 3, 2, 2, 2, 2, 2, 2, 2, 2, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1};

DTT_INLINE int dtt_cabac_read(dtt_cabac_reader *reader, dtt_context *context) {
    if (__builtin_expect(reader->spare < 8, 0))
        dtt_cabac_refill(reader);
    const int state = dtt_context_state(context);
    const unsigned lps_range = dtt_lps_range(state, reader->range);
    const unsigned mps_range = reader->range - lps_range;
    const uint64_t boundary = (uint64_t)mps_range << reader->spare;
    // Masks, since the compiler would make a branch of a choice that nothing can predict.
    const int is_lps = reader->value >= boundary, bin = (state >> 5) ^ is_lps;
    const uint64_t if_lps = -(uint64_t)is_lps;
    const unsigned range = mps_range ^ ((mps_range ^ lps_range) & (unsigned)if_lps);
    const int shift = dtt_renormalising_shifts[range >> 3];
    reader->value -= boundary & if_lps;
    reader->range = range << shift;
    reader->spare -= shift;
    dtt_context_update(context, bin);
    return bin;
}

// Reads up to 16 bins.
DTT_INLINE int dtt_cabac_read_bypass(dtt_cabac_reader *reader, int count) {
    if (reader->spare < count)
        dtt_cabac_refill(reader);
    reader->spare -= count;
    const uint32_t offset = (uint32_t)(reader->value >> reader->spare);
    // A run of bypass bins is a long division.
    const uint32_t bits = count == 1 ? offset >= reader->range : offset / reader->range;
    reader->value -= (uint64_t)(bits * reader->range) << reader->spare;
    return (int)(bits & ((1U << count) - 1));
}

#endif
