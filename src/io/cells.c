#include "io/cells.h"

#include <string.h>

static const int64_t LARGE = 1000000000000000;

static bool is_blank(char c) {
    return c == ' ' || c == '\t';
}

static bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

static dtt_span trimmed(dtt_span span) {
    while (span.start < span.end && is_blank(*span.start))
        span.start++;
    while (span.start < span.end && is_blank(span.end[-1]))
        span.end--;
    return span;
}

// Takes the cell at the front of the line, and the separator after it.
static dtt_span take_cell(dtt_span *line, char separator) {
    const char *at = line->start;
    while (at < line->end && is_blank(*at) && (separator != '\t' || *at == ' '))
        at++;
    const char *start = at, *closing = NULL;
    if (at < line->end && (*at == '"' || *at == '\''))
        closing = memchr(at + 1, *at, (size_t)(line->end - at - 1));
    at = closing ? closing : at;
    while (at < line->end && *at != separator && !(separator == ' ' && *at == '\t'))
        at++;
    line->start = at < line->end ? at + 1 : at;
    const dtt_span cell = trimmed((dtt_span){start, at});
    return closing && closing + 1 == cell.end ? trimmed((dtt_span){start + 1, closing}) : cell;
}

void dtt_split_cells(dtt_span line, char separator, dtt_cells *cells) {
    while (line.start < line.end && strchr(" [({", *line.start))
        line.start++;
    while (line.start < line.end && strchr(" \t])},;|", line.end[-1]))
        line.end--;
    cells->count = 0;
    for (int index = 0; line.start < line.end; index++) {
        const dtt_span cell = take_cell(&line, separator);
        if (index < DTT_MAX_CELLS)
            cells->cell[index] = cell;
        if (cell.start < cell.end)
            cells->count = index + 1;
    }
}

static bool take_any(dtt_span *text, const char *characters) {
    for (; text->start < text->end && *characters; characters++)
        if (*text->start == *characters) {
            text->start++;
            return true;
        }
    return false;
}

static bool take_minus(dtt_span *text) {
    return take_any(text, "+-") && text->start[-1] == '-';
}

static int64_t append_digit(int64_t value, int digit) {
    return value < LARGE ? value * 10 + digit : value;
}

// A number as digits * 10^zeros, where the digits end in no zero.
typedef struct decimal {
    int64_t digits, zeros;
} decimal;

// Returns how many digits it took.
static int take_digits(dtt_span *text, decimal *number) {
    int count = 0;
    for (; text->start < text->end && is_digit(*text->start); text->start++, count++) {
        if (*text->start == '0') {
            number->zeros++;
            continue;
        }
        for (; number->zeros > 0; number->zeros--)
            number->digits = append_digit(number->digits, 0);
        number->digits = append_digit(number->digits, *text->start - '0');
    }
    return count;
}

static int64_t value_of(decimal number) {
    for (; number.zeros > 0 && number.digits > 0 && number.digits < LARGE; number.zeros--)
        number.digits *= 10;
    return number.digits;
}

static bool is_missing_mark(dtt_span text) {
    static const char *const marks[] = {"nan",   "inf",   "infinity", "na",      "n/a",
                                        "null",  "none",  "#n/a",     "#value!", "#div/0!",
                                        "#ref!", "#num!", "#name?"};
    char lower[16] = "";
    const long length = text.end - text.start;
    for (long i = 0; length < (long)sizeof lower && i < length; i++)
        lower[i] = text.start[i] >= 'A' && text.start[i] <= 'Z' ? text.start[i] - 'A' + 'a'
                                                                : text.start[i];
    for (size_t i = 0; i < sizeof marks / sizeof *marks; i++)
        if (strcmp(lower, marks[i]) == 0)
            return true;
    return false;
}

dtt_numeral dtt_parse_numeral(dtt_span cell, int64_t *value) {
    const bool negative = take_minus(&cell);
    const dtt_span unsigned_cell = cell;
    decimal number = {0}, exponent = {0};
    const int before = take_digits(&cell, &number);
    const bool has_mark = take_any(&cell, ".,");
    const int after = has_mark ? take_digits(&cell, &number) : 0;
    if (before + after == 0)
        return is_missing_mark(unsigned_cell) ? DTT_NOT_FINITE : DTT_NO_NUMBER;

    const bool has_exponent = take_any(&cell, "eEdD");
    const bool shrinks = has_exponent && take_minus(&cell);
    if ((has_exponent && take_digits(&cell, &exponent) == 0) || cell.start < cell.end)
        return DTT_NO_NUMBER;
    number.zeros += (shrinks ? -value_of(exponent) : value_of(exponent)) - after;
    if (number.zeros < 0 && number.digits > 0)
        return DTT_FRACTION;
    *value = negative ? -value_of(number) : value_of(number);
    if (after == 3 && !has_exponent && *value != 0)
        return DTT_GROUPED;
    return has_mark || has_exponent ? DTT_WHOLE : DTT_INTEGER;
}
