// The values of a text dump: reading them after its survey, and writing them.
#include <inttypes.h>
#include <string.h>

#include "base/integer.h"
#include "io/dump.h"

enum { SHOWN_CHARACTERS = 40 };

typedef struct row_reader {
    const dtt_dump *dump;
    int grouped;      // the column, from 1, of a value such as "1.000"
    bool has_integer; // a sample is written in digits alone
} row_reader;

#define refuse_cell(dump, column, error, format, ...)                                              \
    dtt_fail(error, "line %" PRIu64 ", column %d is \"%.*s\", " format, (dump)->lines.number,      \
             (column) + 1, shown_length((dump)->cells.cell[column]),                               \
             (dump)->cells.cell[column].start, __VA_ARGS__)

static int shown_length(dtt_span cell) {
    return dtt_min((int)(cell.end - cell.start), SHOWN_CHARACTERS);
}

static bool read_cell(row_reader *row, int column, char role, int64_t *value, dtt_error *error) {
    const bool is_sample = role == DTT_COLUMN_SAMPLE, is_mode = role == DTT_COLUMN_MODE;
    const int low = is_sample ? INT16_MIN : 0;
    const int high = is_sample ? INT16_MAX : is_mode ? UINT8_MAX : INT32_MAX;
    const dtt_numeral kind = dtt_parse_numeral(row->dump->cells.cell[column], value);
    row->has_integer |= is_sample && kind == DTT_INTEGER;
    row->grouped = is_sample && kind == DTT_GROUPED ? column + 1 : row->grouped;
    if (kind >= DTT_INTEGER && *value >= low && *value <= high)
        return true;
    const char *fault = kind == DTT_FRACTION ? "a fraction" : "not a number";
    return refuse_cell(row->dump, column, error, "%s; a %s must be a whole number from %d to %d",
                       kind >= DTT_INTEGER ? "out of range" : fault,
                       is_sample ? "sample"
                       : is_mode ? "mode"
                                 : "picture",
                       low, high);
}

static bool check_size_cell(const dtt_dump *dump, int column, dtt_error *error) {
    const dtt_span cell = dump->cells.cell[column], first = dump->first_cells.cell[column];
    const size_t length = (size_t)(cell.end - cell.start);
    int64_t value = 0, first_value = 0;
    if ((length == (size_t)(first.end - first.start) &&
         memcmp(cell.start, first.start, length) == 0) ||
        (dtt_parse_numeral(cell, &value) >= DTT_INTEGER &&
         dtt_parse_numeral(first, &first_value) >= DTT_INTEGER && value == first_value))
        return true;
    return refuse_cell(dump, column, error,
                       "but was \"%.*s\" until then; the blocks of one file must have one size",
                       shown_length(first), first.start);
}

static bool read_row(const dtt_dump *dump, const dtt_dump_target *target, size_t index,
                     int16_t *sample, dtt_error *error) {
    row_reader row = {.dump = dump};
    for (int column = 0; column < dump->columns; column++) {
        const char role = target->roles[column];
        int64_t value = 0;
        if (role == DTT_COLUMN_SIZE && !check_size_cell(dump, column, error))
            return false;
        if (role != DTT_COLUMN_SAMPLE && role != DTT_COLUMN_MODE && role != DTT_COLUMN_PICTURE)
            continue;
        if (!read_cell(&row, column, role, &value, error))
            return false;
        if (role == DTT_COLUMN_SAMPLE)
            *sample++ = (int16_t)value;
        else if (role == DTT_COLUMN_MODE)
            target->modes[index] = (uint8_t)value;
        else
            target->pictures[index] = (int32_t)value;
    }
    return !row.grouped || !row.has_integer ||
           refuse_cell(dump, row.grouped - 1, error, "%s",
                       "which is ambiguous beside plain integers; leave out thousands separators");
}

size_t dtt_dump_samples_a_row(const char *roles) {
    size_t samples = 0;
    for (; *roles; roles++)
        samples += *roles == DTT_COLUMN_SAMPLE;
    return samples;
}

bool dtt_dump_read(const dtt_job *job, dtt_dump *dump, const dtt_dump_target *target,
                   dtt_error *error) {
    const dtt_blocks *blocks = target->blocks;
    const size_t samples = dtt_dump_samples_a_row(target->roles);
    if (strlen(target->roles) != (size_t)dump->columns ||
        samples * dump->rows != blocks->count * (size_t)(blocks->width * blocks->height))
        return dtt_fail(error, "the columns do not make a block");
    if (!dtt_lines_start(&dump->lines, dump->lines.input, error))
        return false;
    for (size_t index = 0; index < dump->rows; index++) {
        if (!dtt_dump_next_row(job, dump, error))
            return false;
        if (dump->lines.ended)
            return dtt_fail(error, "the file changed while it was read");
        if (!read_row(dump, target, index, blocks->samples + index * samples, error))
            return false;
    }
    return true;
}

bool dtt_dump_write(const dtt_job *job, const dtt_blocks *blocks, char separator,
                    dtt_output *output, dtt_error *error) {
    const int area = blocks->width * blocks->height;
    char line[DTT_MAX_AREA * sizeof "row32col32,"];
    int end = snprintf(line, sizeof line, "# ");
    for (int i = 0; i < area; i++)
        end += snprintf(line + end, sizeof line - end, "row%dcol%d%c", i / blocks->width + 1,
                        i % blocks->width + 1, i + 1 < area ? separator : '\n');
    dtt_output_write(output, line, (size_t)end);
    for (size_t index = 0; index < blocks->count; index++) {
        if (!dtt_job_advance(job, (double)index / (double)blocks->count, error))
            return false;
        end = 0;
        for (int i = 0; i < area; i++)
            end += snprintf(line + end, sizeof line - end, "%d%c", dtt_block(blocks, index)[i],
                            i + 1 < area ? separator : '\n');
        dtt_output_write(output, line, (size_t)end);
    }
    return true;
}
