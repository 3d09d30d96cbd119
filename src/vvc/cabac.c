#include "vvc/cabac.h"

#include "base/elementary.h"

enum { RANGE_BITS = 9, FIRST_RANGE = 510 };

dtt_cabac_writer dtt_cabac_start_writing(dtt_buffer *out) {
    return (dtt_cabac_writer){.out = out, .range = FIRST_RANGE};
}

// Writes the finished bytes. A carry runs back through those already written, and stops within
// this coder's own, since the coded number is below 1.
static void drain(dtt_cabac_writer *writer) {
    dtt_buffer *out = writer->out;
    while (writer->pending >= 8) {
        writer->pending -= 8;
        const int below = writer->pending + RANGE_BITS;
        const unsigned top = (unsigned)(writer->low >> below);
        writer->low &= ((uint64_t)1 << below) - 1;
        for (size_t i = out->size; top > 255 && i > 0 && ++out->bytes[i - 1] == 0;)
            i--;
        dtt_buffer_put(out, top);
    }
}

void dtt_cabac_write(dtt_cabac_writer *writer, dtt_context *context, int bin) {
    const int state = dtt_context_state(context), is_lps = bin != state >> 5;
    const unsigned lps_range = dtt_lps_range(state, writer->range);
    const unsigned mps_range = writer->range - lps_range, range = is_lps ? lps_range : mps_range;
    const int shift = 8 - dtt_log2((int)range);
    writer->low = (writer->low + (is_lps ? mps_range : 0)) << shift;
    writer->range = range << shift;
    writer->pending += shift;
    writer->bins++;
    dtt_context_update(context, bin);
    if (writer->pending >= 16)
        drain(writer);
}

void dtt_cabac_write_bypass(dtt_cabac_writer *writer, uint32_t bits, int count) {
    writer->low = (writer->low << count) + (uint64_t)writer->range * bits;
    writer->pending += count;
    writer->bins += (unsigned)count;
    if (writer->pending >= 16)
        drain(writer);
}

void dtt_cabac_finish_writing(dtt_cabac_writer *writer) {
    // The last interval holds two values. The odd one is written: its last bit is the stop bit.
    const int padding = -(writer->pending + RANGE_BITS) & 7;
    writer->low = ((writer->low + writer->range - 2) | 1) << (RANGE_BITS + padding);
    writer->pending += RANGE_BITS + padding;
    writer->bins++;
    drain(writer);
}

dtt_cabac_reader dtt_cabac_start_reading(const uint8_t *bytes, size_t size) {
    dtt_cabac_reader reader = {bytes, size, 0, 0, FIRST_RANGE, -RANGE_BITS};
    dtt_cabac_refill(&reader);
    // H.266 forbids a first ivlOffset of 510 or 511, which would stay above ivlCurrRange.
    if (reader.value >> reader.spare >= FIRST_RANGE)
        reader = (dtt_cabac_reader){bytes, 0, 4, 0, FIRST_RANGE, 0};
    return reader;
}

uint32_t dtt_cabac_last_word(const uint8_t *bytes, size_t size, size_t next) {
    uint32_t word = 0;
    for (size_t i = next; i < next + 4; i++)
        word = word << 8 | (i < size ? bytes[i] : 0);
    return word;
}

static size_t bits_used(const dtt_cabac_reader *reader) {
    return reader->next * 8 - (size_t)reader->spare;
}

double dtt_cabac_position(const dtt_cabac_reader *reader) {
    return (double)(bits_used(reader) - RANGE_BITS) +
           (dtt_real_log2(FIRST_RANGE) - dtt_real_log2(reader->range));
}

bool dtt_cabac_overran(const dtt_cabac_reader *reader) {
    return bits_used(reader) > reader->size * 8;
}

bool dtt_cabac_finish_reading(dtt_cabac_reader *reader) {
    if (dtt_cabac_overran(reader) || reader->value >> reader->spare < reader->range - 2)
        return false;
    const size_t stop = bits_used(reader) - 1;
    for (size_t i = stop / 8 + 1; i < reader->size; i++)
        if (reader->bytes[i])
            return false;
    return (uint8_t)(reader->bytes[stop / 8] << stop % 8) == 0x80;
}
