#include "vvc/nal.h"

#include <string.h>

enum { ESCAPE = 3, HEADER_SIZE = 2 };

void dtt_write_nal(dtt_buffer *stream, int type, dtt_buffer *payload) {
    const uint8_t start[] = {0, 0, 0, 1, 0, (uint8_t)(type << 3 | 1)};
    const size_t skipped = type == DTT_NAL_SPS || type == DTT_NAL_PPS ? 0 : 1;
    dtt_buffer_append(stream, start + skipped, sizeof start - skipped);
    int zeros = 0;
    for (size_t i = 0; i < payload->size; i++) {
        if (zeros == 2 && payload->bytes[i] <= ESCAPE) {
            dtt_buffer_put(stream, ESCAPE);
            zeros = 0;
        }
        dtt_buffer_put(stream, payload->bytes[i]);
        zeros = payload->bytes[i] ? 0 : zeros + 1;
    }
    if (zeros)
        dtt_buffer_put(stream, ESCAPE);
    stream->failed |= payload->failed;
    payload->size = 0;
}

// The place of the next two zeros that a byte up to ESCAPE follows, or the size.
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

bool dtt_read_nal(const uint8_t *stream, size_t size, size_t *position, int *type,
                  dtt_buffer *payload, dtt_error *error) {
    size_t next = *position;
    while (next < size && stream[next] == 0)
        next++;
    *type = -1;
    if (next == size && *position > 0)
        return true;
    if (next == size || next - *position < 2 || stream[next] != 1)
        return *position == 0
                   ? dtt_fail(error, "this is not a VVC stream: it lacks an Annex B start code")
                   : dtt_fail(error, "the stream is damaged at byte %zu", next);
    if (size - ++next < HEADER_SIZE)
        return dtt_fail(error, "the stream is cut short in a NAL unit header");
    if (stream[next] != 0 || (stream[next + 1] & 7) == 0)
        return dtt_fail(error,
                        "the stream is damaged, has several layers or is not VVC: the NAL unit "
                        "header at byte %zu is not valid",
                        next);
    *type = stream[next + 1] >> 3;
    payload->size = 0;
    for (next += HEADER_SIZE;; next += 3) {
        const size_t marker = next_marker(stream, size, next);
        const bool escaped = marker < size && stream[marker + 2] == ESCAPE;
        dtt_buffer_append(payload, stream + next, marker - next + (escaped ? 2 : 0));
        next = marker;
        if (!escaped)
            break;
    }
    *position = next;
    return dtt_buffer_check(payload, error);
}
