// Lines of text in UTF-8, UTF-16, UTF-32 or a code page, with any kind of line end. They are given
// as ASCII: Unicode's minus signs and spaces become plain ones, and other characters become '?'.
#ifndef DTT_IO_LINES_H
#define DTT_IO_LINES_H

#include "io/file.h"

enum { DTT_MAX_LINE = 1 << 16 };

typedef struct dtt_lines {
    const dtt_input *input;
    int unit; // bytes in a code unit
    bool big_endian, after_return;
    uint8_t bytes[1 << 14];
    size_t next, held;
    uint64_t taken; // bytes of the input

    bool ended;      // there was no further line
    uint64_t number; // from 1
    char text[DTT_MAX_LINE + 1];
} dtt_lines;

// Goes to the start of the input.
bool dtt_lines_start(dtt_lines *lines, const dtt_input *input, dtt_error *error);
bool dtt_lines_next(dtt_lines *lines, dtt_error *error);

#endif
