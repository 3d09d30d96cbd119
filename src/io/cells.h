// The cells of a line of ASCII, and the whole numbers in them. Nothing here depends on the locale.
#ifndef DTT_IO_CELLS_H
#define DTT_IO_CELLS_H

#include <stdbool.h>
#include <stdint.h>

enum { DTT_MAX_CELLS = 1040 }; // a block of 32x32, and some labels

typedef struct dtt_span {
    const char *start, *end;
} dtt_span;

typedef struct dtt_cells {
    int count; // only the first DTT_MAX_CELLS are kept
    dtt_span cell[DTT_MAX_CELLS];
} dtt_cells;

// Cuts a line into cells, without their quotes and spaces. Brackets around the line and empty
// cells at its end are dropped. The separator ' ' stands for any run of spaces and tabs.
void dtt_split_cells(dtt_span line, char separator, dtt_cells *cells);

typedef enum dtt_numeral {
    DTT_NO_NUMBER,
    DTT_NOT_FINITE, // NaN, an infinity, or a program's mark for a missing value
    DTT_FRACTION,
    DTT_INTEGER, // digits alone, after an optional sign
    DTT_WHOLE,   // whole, but written with decimals or an exponent
    DTT_GROUPED, // whole, as "1.000" or "1,000": one, unless the mark groups thousands
} dtt_numeral;

// Reads a number exactly, with a point or a comma for its decimal mark. `value` is set from
// DTT_INTEGER on, and stops growing past 10^15.
dtt_numeral dtt_parse_numeral(dtt_span cell, int64_t *value);

#endif
