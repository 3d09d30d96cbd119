#include "vvc/nal.h"

#include <string.h>

enum { ESCAPE = 3, FORBIDDEN_BIT = 0x80, LAST_LAYER_ID = 55 };

// Returns where the next 00 00 0x starts, for an x of 0 to 3, or the size if there is none.
static size_t next_marker(const uint8_t *stream, size_t size, size_t from) {
    for (const uint8_t *zero;
         from + 2 < size && (zero = memchr(stream + from, 0, size - 2 - from));) {
        from = (size_t)(zero - stream);
        if (zero[1] == 0 && zero[2] <= ESCAPE)
            return from;
        from++;
    }
    return size;
}

size_t dtt_write_nal(dtt_buffer *stream, int type, dtt_buffer *payload) {
    const uint8_t start[] = {0, 0, 0, 1, 0, (uint8_t)(type << 3 | 1)};
    // Only parameter sets need the zero_byte, since one of them opens the access unit (B.2.2).
    const size_t skipped = type >= DTT_NAL_SPS && type <= DTT_NAL_SUFFIX_APS ? 0 : 1;
    dtt_buffer_append(stream, start + skipped, sizeof start - skipped);
    const size_t payload_start = stream->size;
    for (size_t next = 0; next < payload->size;) {
        const size_t marker = next_marker(payload->bytes, payload->size, next);
        const size_t end = marker < payload->size ? marker + 2 : marker;
        dtt_buffer_append(stream, payload->bytes + next, end - next);
        if (payload->bytes[end - 1] == 0) // the marker's, or the last cabac_zero_word's
            dtt_buffer_put(stream, ESCAPE);
        next = end;
    }
    stream->failed |= payload->failed;
    payload->size = 0;
    return DTT_NAL_HEADER_SIZE + stream->size - payload_start;
}

dtt_nal_unit dtt_nal_at(const uint8_t *stream, size_t size, size_t start, size_t limit) {
    const size_t bound = size - start > limit ? start + limit : size;
    size_t end = next_marker(stream, bound, start);
    while (end < bound && stream[end + 2] == ESCAPE)
        end = next_marker(stream, bound, end + 3);
    while (end > start && stream[end - 1] == 0) // trailing_zero_8bits at the stream's end
        end--;
    // layer_id includes nuh_reserved_zero_bit, so that one test finds the reserved values of both.
    const uint8_t *header = stream + start - DTT_NAL_HEADER_SIZE;
    return (dtt_nal_unit){header[1] >> 3, header[0], (header[1] & 7) - 1, start, end};
}

static bool find_unit(const uint8_t *stream, size_t size, dtt_nal_unit *unit, dtt_error *error) {
    const size_t position = unit->end;
    size_t next = position;
    while (next < size && stream[next] == 0)
        next++;
    if (next == size && position > 0) {
        *unit = (dtt_nal_unit){.type = -1, .start = size, .end = size};
        return true;
    }
    if (next == size || next - position < 2 || stream[next] != 1)
        return position == 0
                   ? dtt_fail(error, "this is not a VVC stream: it lacks an Annex B start code")
                   : dtt_fail(error, "the stream is damaged at byte %zu", next);
    if (size - ++next < DTT_NAL_HEADER_SIZE)
        return dtt_fail(error, "the stream is cut short in a NAL unit header");
    *unit = dtt_nal_at(stream, size, next + DTT_NAL_HEADER_SIZE, SIZE_MAX);
    if (stream[next] & FORBIDDEN_BIT || unit->temporal_id < 0)
        return dtt_fail(error,
                        "the stream is damaged or is not VVC: the NAL unit header at byte %zu is "
                        "not valid",
                        next);
    return true;
}

bool dtt_next_nal(const uint8_t *stream, size_t size, dtt_nal_unit *unit, dtt_error *error) {
    while (find_unit(stream, size, unit, error))
        if (unit->layer_id <= LAST_LAYER_ID)
            return true;
    return false;
}

bool dtt_read_rbsp(const uint8_t *stream, const dtt_nal_unit *unit, dtt_buffer *rbsp,
                   dtt_error *error) {
    rbsp->size = 0;
    for (size_t next = unit->start; next < unit->end;) {
        const size_t marker = next_marker(stream, unit->end, next);
        dtt_buffer_append(rbsp, stream + next, marker - next + (marker < unit->end ? 2 : 0));
        next = marker + 3;
    }
    return dtt_buffer_check(rbsp, error);
}
