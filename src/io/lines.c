#include "io/lines.h"

#include <inttypes.h>
#include <string.h>

enum { LONGEST_CHARACTER = 4, BYTE_ORDER_MARK = 0xfeff, DOS_END_OF_FILE = 0x1a };

// Moves the unread bytes to the front, and reads more after them.
static bool refill(dtt_lines *self, dtt_error *error) {
    const size_t kept = self->held - self->next, room = sizeof self->bytes - kept;
    const uint64_t left = self->input->size - self->taken;
    const size_t size = left < room ? (size_t)left : room;
    memmove(self->bytes, self->bytes + self->next, kept);
    self->next = 0;
    self->held = kept + size;
    self->taken += size;
    return size == 0 || dtt_input_read(self->input, self->bytes + kept, size, error);
}

// A dump is nearly all ASCII, so its zero bytes tell the encoding, with or without a mark.
static void detect_encoding(dtt_lines *self) {
    size_t zeros[4] = {0};
    for (size_t i = 0; i < self->held; i++)
        zeros[i % 4] += self->bytes[i] == 0;
    const size_t half = self->held / 8;
    const bool first = zeros[0] > half, last = zeros[3] > half;
    self->unit = first == last ? 1 : zeros[1] > half && zeros[2] > half ? 4 : 2;
    self->big_endian = first;
}

bool dtt_lines_start(dtt_lines *lines, const dtt_input *input, dtt_error *error) {
    memset(lines, 0, offsetof(dtt_lines, text) + 1);
    lines->input = input;
    if (!dtt_input_seek(input, 0, error) || !refill(lines, error))
        return false;
    detect_encoding(lines);
    return input->size % (uint64_t)lines->unit == 0 ||
           dtt_fail(error, "the text is cut short within a character");
}

// A byte that starts no valid sequence stands for itself, as in Latin-1.
static uint32_t take_utf8(dtt_lines *self) {
    const uint8_t *bytes = self->bytes + self->next++;
    if (bytes[0] < 0xc2)
        return bytes[0];
    const size_t more = bytes[0] < 0xe0 ? 1 : bytes[0] < 0xf0 ? 2 : 3;
    uint32_t code = bytes[0] & 0x3fU >> more;
    for (size_t i = 1; i <= more; i++) {
        if (self->next + i > self->held || bytes[i] >> 6 != 2)
            return bytes[0];
        code = code << 6 | (bytes[i] & 0x3fU);
    }
    self->next += more;
    return code < 0x80 ? '?' : code;
}

static uint32_t take_character(dtt_lines *self) {
    if (self->unit == 1)
        return take_utf8(self);
    uint32_t code = 0;
    for (int i = 0; i < self->unit; i++)
        code = code << 8 | self->bytes[self->next + (self->big_endian ? i : self->unit - 1 - i)];
    self->next += (size_t)self->unit;
    return code;
}

static char to_ascii(uint32_t code) {
    if ((code >= ' ' && code <= '~') || code == '\t')
        return (char)code;
    switch (code) {
    case '\f':
    case 0xa0:   // no-break space
    case 0x2009: // thin space
    case 0x202f: // narrow no-break space
    case 0x3000: // ideographic space
        return ' ';
    case 0x2013: // en dash
    case 0x2212: // minus sign
        return '-';
    default:
        return '?';
    }
}

bool dtt_lines_next(dtt_lines *lines, dtt_error *error) {
    size_t length = 0;
    lines->number++;
    for (;;) {
        if (lines->held - lines->next < LONGEST_CHARACTER && !refill(lines, error))
            return false;
        if (lines->next == lines->held) {
            lines->ended = length == 0;
            break;
        }
        const uint32_t code = take_character(lines);
        const bool completes_return = lines->after_return && code == '\n';
        lines->after_return = code == '\r';
        if (completes_return || code == BYTE_ORDER_MARK || code == DOS_END_OF_FILE)
            continue;
        if (code == '\n' || code == '\r')
            break;
        if (code == 0)
            return dtt_fail(error,
                            "line %" PRIu64 " has a zero byte; the file must be text, "
                            ".npy or .npz",
                            lines->number);
        if (length == DTT_MAX_LINE)
            return dtt_fail(error,
                            "line %" PRIu64 " is past the limit of %d characters; a line "
                            "must hold one block",
                            lines->number, DTT_MAX_LINE);
        lines->text[length++] = to_ascii(code);
    }
    lines->text[length] = '\0';
    return true;
}
