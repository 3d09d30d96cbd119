// Text dumps, whose rows of numbers are blocks, or rows of matrices. A survey finds the layout and
// counts the rows; the caller then says what each column is, and a second pass reads them. So
// memory stays near the blocks' own.
#ifndef DTT_IO_DUMP_H
#define DTT_IO_DUMP_H

#include "base/job.h"
#include "base/samples.h"
#include "io/cells.h"
#include "io/lines.h"

// What a first line of 0, 1, 2... is: pandas names its columns so, but a ramp is a block too.
typedef enum dtt_counting_line {
    DTT_COUNTING_UNKNOWN,
    DTT_COUNTING_HEADER,
    DTT_COUNTING_BLOCK,
} dtt_counting_line;

// It is large, and must not move.
typedef struct dtt_dump {
    uint64_t first_line, rows;
    int columns;
    dtt_cells names;       // none, one a column, or one for each but the first
    dtt_cells first_cells; // of the first row

    // A run is a group of rows with no other line among them. The divisor is common to all runs.
    uint64_t longest_run, run_divisor;
    uint64_t title_line; // the first line of words among the rows, or 0
    char title[80];

    char separator, header[DTT_MAX_LINE + 1], first_text[DTT_MAX_LINE + 1];
    dtt_lines lines;
    dtt_cells cells;
} dtt_dump;

bool dtt_dump_survey(const dtt_job *job, const dtt_input *input, dtt_counting_line counting,
                     dtt_dump *dump, dtt_error *error);

// Splits the next row into `cells`, unless the lines have ended.
bool dtt_dump_next_row(const dtt_job *job, dtt_dump *dump, dtt_error *error);

enum {
    DTT_COLUMN_SAMPLE = 's',
    DTT_COLUMN_MODE = 'm',
    DTT_COLUMN_PICTURE = 'p',
    DTT_COLUMN_SIZE = 'z', // must be the same in every row
};

size_t dtt_dump_samples_a_row(const char *roles);

// The rows' samples fill the blocks exactly. Each list has room for the dump's rows.
typedef struct dtt_dump_target {
    const char *roles; // one a column; any other letter skips it
    const dtt_blocks *blocks;
    uint8_t *modes;
    int32_t *pictures;
} dtt_dump_target;

bool dtt_dump_read(const dtt_job *job, dtt_dump *dump, const dtt_dump_target *target,
                   dtt_error *error);

// The header is a comment, so NumPy skips it, and its names tell the size: row1col1, row1col2...
bool dtt_dump_write(const dtt_job *job, const dtt_blocks *blocks, char separator,
                    dtt_output *output, dtt_error *error);

#endif
