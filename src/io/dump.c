// The survey of a text dump: its separator, its header and its lines of numbers.
#include "io/dump.h"

#include <inttypes.h>
#include <string.h>

#include "base/integer.h"

enum { SMALLEST_BLOCK = 16 };
static const char SEPARATORS[] = ";|, \t"; // the last is for headers whose names hold spaces

static dtt_span span_of(const char *text) {
    return (dtt_span){text, text + strlen(text)};
}

// A spreadsheet's "#N/A" is a bad value, not a comment.
static bool starts_comment(const char *hash) {
    int64_t value = 0;
    const dtt_span word = {hash, hash + strcspn(hash, SEPARATORS)};
    return dtt_parse_numeral(word, &value) != DTT_NOT_FINITE;
}

// A line such as ----- or =====, which programs print between matrices.
static bool is_rule(const char *text) {
    const size_t length = strspn(text, "-=*_");
    return length >= 3 && !text[length + strspn(text + length, " \t")];
}

static dtt_span without_comment(const char *text) {
    const char *first = text + strspn(text, " \t");
    if (*first == '%' || strncmp(first, "//", 2) == 0 || is_rule(first))
        return (dtt_span){text, text};
    const char *hash = strchr(text, '#');
    return hash && starts_comment(hash) ? (dtt_span){text, hash} : span_of(text);
}

static bool next_line(const dtt_job *job, dtt_lines *lines, dtt_error *error) {
    return dtt_job_advance(job, (double)lines->taken / ((double)lines->input->size + 1), error) &&
           dtt_lines_next(lines, error);
}

typedef struct census {
    int numbers, words;
    bool counts; // the numbers are 0, 1, 2... or 1, 2, 3..., and enough to name a block's columns
} census;

static census census_of(const dtt_cells *cells) {
    census found = {.counts = true};
    int64_t first = 0;
    for (int i = 0; i < dtt_min(cells->count, DTT_MAX_CELLS); i++) {
        int64_t value = 0;
        const dtt_numeral kind = dtt_parse_numeral(cells->cell[i], &value);
        if (kind == DTT_NO_NUMBER) {
            found.words += cells->cell[i].start < cells->cell[i].end;
            continue;
        }
        first = found.numbers == 0 ? value == 1 : first;
        found.counts &= kind == DTT_INTEGER && value == first + found.numbers;
        found.numbers++;
    }
    found.counts &= found.numbers >= SMALLEST_BLOCK;
    return found;
}

// Splits the line by the separator that gives the most numbers, and returns it.
static char split_best(dtt_dump *dump, census *best) {
    const dtt_span line = without_comment(dump->lines.text);
    char chosen = '\0';
    for (const char *separator = SEPARATORS; *separator != '\t'; separator++) {
        dtt_split_cells(line, *separator, &dump->cells);
        const census found = census_of(&dump->cells);
        // A title with a number in it shows as a title when it is split into most words.
        const bool wordier = found.numbers < SMALLEST_BLOCK && found.words > best->words;
        if (!chosen || found.numbers > best->numbers ||
            (found.numbers == best->numbers && wordier)) {
            chosen = *separator;
            *best = found;
        }
    }
    dtt_split_cells(line, chosen, &dump->cells);
    return chosen;
}

// Finds the first line that is mostly numbers. If it only counts, it is a header where the caller
// says so, or where the next line has an index column more; otherwise `doubtful` is its number.
static bool find_first_block(const dtt_job *job, dtt_dump *dump, dtt_counting_line counting,
                             uint64_t *doubtful, dtt_error *error) {
    while (next_line(job, &dump->lines, error)) {
        if (dump->lines.ended)
            return *doubtful || dtt_fail(error, "there is no line of numbers; the file must be "
                                                ".npy, .npz, or text with a block a line");
        census found = {0};
        const char separator = split_best(dump, &found);
        const bool names_columns = found.counts && found.numbers < dump->cells.count;
        if (found.numbers <= found.words || names_columns)
            continue;
        const bool gains_index = dump->cells.count == dump->columns + 1;
        if (*doubtful && !gains_index && counting != DTT_COUNTING_HEADER)
            return true;
        dump->separator = separator;
        dump->columns = dump->cells.count;
        dump->first_line = dump->lines.number;
        if (*doubtful || !found.counts || counting == DTT_COUNTING_BLOCK) {
            *doubtful = 0;
            return true;
        }
        *doubtful = dump->lines.number;
    }
    return false;
}

// Takes the line as the header if it has a name for each column. NumPy writes it as a comment.
static bool try_header(dtt_dump *dump, bool is_comment) {
    const char *text = dump->lines.text;
    const size_t skipped = is_comment ? strspn(text, " \t#%/") : 0;
    for (const char *separator = SEPARATORS; *separator; separator++) {
        dtt_split_cells(span_of(text + skipped), *separator, &dump->cells);
        const census found = census_of(&dump->cells);
        const int unnamed = dump->columns - dump->cells.count;
        if ((unnamed == 0 || (unnamed == 1 && !is_comment)) &&
            (found.counts || found.numbers <= found.words)) {
            memcpy(dump->header, text, strlen(text) + 1);
            dtt_split_cells(span_of(dump->header + skipped), *separator, &dump->names);
            return true;
        }
    }
    return false;
}

// The header is the first line that fits, or else the last comment that does. One with too many
// names cannot be passed over: a column with no values would shift the others unnoticed.
static bool find_header(const dtt_job *job, dtt_dump *dump, dtt_error *error) {
    uint64_t wider_line = 0;
    int wider = 0;
    while (dump->lines.number + 1 < dump->first_line) {
        if (!next_line(job, &dump->lines, error))
            return false;
        const char *text = dump->lines.text;
        const bool is_comment = without_comment(text).end <= text + strspn(text, " \t");
        if (try_header(dump, is_comment) && !is_comment)
            return true;
        dtt_split_cells(without_comment(text), dump->separator, &dump->cells);
        if (dump->cells.count > dump->columns && dump->columns >= SMALLEST_BLOCK) {
            wider_line = dump->lines.number;
            wider = dump->cells.count;
        }
    }
    return !wider || dump->names.count > 0 ||
           dtt_fail(error, "line %" PRIu64 " names %d columns, but line %" PRIu64 " has %d values",
                    wider_line, wider, dump->first_line, dump->columns);
}

// Matrices may each have a title, such as "Block 2" or MATLAB's "val(:,:,2) =".
static bool is_title(const dtt_dump *dump) {
    const char *text = dump->lines.text;
    const int first = text[strspn(text, " \t\"-=*[")] | ('a' - 'A');
    if (dump->columns > DTT_MAX_SIDE || first < 'a' || first > 'z')
        return false;
    const census found = census_of(&dump->cells);
    return found.words > 0 && (dump->cells.count != dump->columns || found.numbers <= found.words);
}

// Joined files repeat their header.
bool dtt_dump_next_row(const dtt_job *job, dtt_dump *dump, dtt_error *error) {
    dtt_lines *lines = &dump->lines;
    while (next_line(job, lines, error)) {
        if (lines->ended)
            return true;
        if (lines->number < dump->first_line)
            continue;
        dtt_split_cells(without_comment(lines->text), dump->separator, &dump->cells);
        if (dump->cells.count == 0 ||
            (strcmp(lines->text, dump->header) == 0 && census_of(&dump->cells).words > 0))
            continue;
        if (is_title(dump)) {
            if (!dump->title_line) {
                dump->title_line = lines->number;
                (void)snprintf(dump->title, sizeof dump->title, "%.*s", (int)sizeof dump->title - 1,
                               lines->text);
            }
            continue;
        }
        return dump->cells.count == dump->columns ||
               dtt_fail(error,
                        "line %" PRIu64 " has %d value%s, but line %" PRIu64 " has %d; "
                        "the blocks of one file must have one size",
                        lines->number, dump->cells.count, dump->cells.count == 1 ? "" : "s",
                        dump->first_line, dump->columns);
    }
    return false;
}

static void end_run(dtt_dump *dump, uint64_t length) {
    dump->longest_run = length > dump->longest_run ? length : dump->longest_run;
    while (length > 0) { // Euclid's algorithm
        const uint64_t rest = dump->run_divisor % length;
        dump->run_divisor = length;
        length = rest;
    }
}

static bool count_rows(const dtt_job *job, dtt_dump *dump, dtt_error *error) {
    for (uint64_t previous = 0, run = 0; dtt_dump_next_row(job, dump, error); dump->rows++, run++) {
        if (dump->lines.ended || dump->lines.number != previous + 1) {
            end_run(dump, run);
            run = 0;
        }
        if (dump->lines.ended)
            return true;
        if (dump->rows == 0) {
            memcpy(dump->first_text, dump->lines.text, strlen(dump->lines.text) + 1);
            dtt_split_cells(without_comment(dump->first_text), dump->separator, &dump->first_cells);
        }
        previous = dump->lines.number;
    }
    return false;
}

bool dtt_dump_survey(const dtt_job *job, const dtt_input *input, dtt_counting_line counting,
                     dtt_dump *dump, dtt_error *error) {
    uint64_t doubtful = 0;
    memset(dump, 0, sizeof *dump);
    if (!dtt_lines_start(&dump->lines, input, error) ||
        !find_first_block(job, dump, counting, &doubtful, error))
        return false;
    if (dump->columns > DTT_MAX_CELLS)
        return dtt_fail(error,
                        "line %" PRIu64 " has %d values; a line must hold one block, of at "
                        "most %d",
                        dump->first_line, dump->columns, DTT_MAX_AREA);
    if (doubtful && counting == DTT_COUNTING_HEADER)
        dump->first_line++;
    if (!dtt_lines_start(&dump->lines, input, error) || !find_header(job, dump, error))
        return false;
    if (doubtful && dump->names.count == 0)
        return dtt_fail(error,
                        "line %" PRIu64 " is ambiguous: it counts up by one, so it could be "
                        "a header or a block; give the option \"header\" as true or false",
                        doubtful);
    return count_rows(job, dump, error);
}
