// Netpbm's PGM and PPM, as text (P2, P3) or binary (P5, P6).
#include <inttypes.h>
#include <string.h>

#include "base/integer.h"
#include "io/pixels.h"

#define BYTE_ORDER_MARK "\xef\xbb\xbf"
#define SPACES " \t\n\v\f\r"

typedef struct parser {
    dtt_reading *reading;
    FILE *file;
    bool is_text;
    dtt_pixel_format format;
    int delimiter; // what ended the last number
} parser;

static size_t mark_length(const char *start) {
    return strncmp(start, BYTE_ORDER_MARK, 3) == 0 ? 3 : 0;
}

static bool is_space(int c) {
    return c == ' ' || (c >= '\t' && c <= '\r');
}

static bool is_digit(int c) {
    return c >= '0' && c <= '9';
}

bool dtt_is_pnm(const char *start) {
    start += mark_length(start);
    if (start[0] != 'P' || !start[1] || !strchr("2356", start[1]))
        return false;
    const size_t spaces = strspn(start + 2, SPACES);
    const char next = start[2 + spaces];
    return next == '#' || (spaces > 0 && (is_digit(next) || !next));
}

// A comment reads as the line break that ends it.
static int next_character(parser *self) {
    int c = getc_unlocked(self->file);
    if (c == '#')
        while (c != '\n' && c != '\r' && c != EOF)
            c = getc_unlocked(self->file);
    return c;
}

static int next_visible(parser *self) {
    int c = next_character(self);
    while (is_space(c))
        c = next_character(self);
    return c;
}

static bool read_number(parser *self, const char *what, uint32_t *number) {
    int c = next_visible(self);
    if (c == EOF)
        return dtt_fail(self->reading->error, "the file is cut short: %s is missing", what);
    uint64_t value = 0;
    for (; is_digit(c) && value <= UINT32_MAX; c = next_character(self))
        value = value * 10 + (uint64_t)(c - '0');
    if (value > UINT32_MAX || (c != EOF && !is_space(c)))
        return dtt_fail(self->reading->error,
                        "at byte %" PRIu64 ", %s is not a whole number in range",
                        dtt_input_position(self->reading->input), what);
    *number = (uint32_t)value;
    self->delimiter = c;
    return true;
}

static bool read_magic(parser *self) {
    const dtt_input *input = self->reading->input;
    char start[4] = {0};
    if (!dtt_input_read(input, start, 3, self->reading->error) ||
        !dtt_input_seek(input, mark_length(start), self->reading->error) ||
        !dtt_input_read(input, start, 2, self->reading->error))
        return false;
    self->is_text = start[1] == '2' || start[1] == '3';
    self->format.channels = start[1] == '3' || start[1] == '6' ? 3 : 1;
    return true;
}

// One space ends a binary file's header, but writers on Windows put CR LF. The length tells which.
static bool skip_line_feed(parser *self, uint64_t sample_bytes) {
    const dtt_input *input = self->reading->input;
    const uint64_t position = dtt_input_position(input);
    if (self->delimiter != '\r' || dtt_input_left(input) <= sample_bytes)
        return true;
    return getc_unlocked(self->file) == '\n' ||
           dtt_input_seek(input, position, self->reading->error);
}

static bool read_header(parser *self) {
    uint32_t width = 0, height = 0, maximum = 0;
    if (!read_magic(self) || !read_number(self, "the width", &width) ||
        !read_number(self, "the height", &height) ||
        !read_number(self, "the maximum value", &maximum))
        return false;
    if (maximum < 1 || maximum > UINT16_MAX)
        return dtt_fail(self->reading->error,
                        "the maximum value is %" PRIu32 "; it must be 1 to 65535", maximum);
    self->format = dtt_plain_pixels(self->format.channels, maximum);
    if (!dtt_accept_shape(self->reading, width, height, dtt_log2((int)maximum) + 1,
                          self->format.channels == 3))
        return false;
    const uint64_t pixels = (uint64_t)width * height;
    const uint64_t bytes = pixels * dtt_pixel_bytes(self->format);
    if (self->is_text || dtt_input_left(self->reading->input) > bytes + 1)
        dtt_expect_notes(self->reading); // another picture may follow
    if (self->is_text)
        return dtt_expect_bytes(self->reading, 2 * pixels * (uint64_t)self->format.channels - 1);
    return dtt_expect_bytes(self->reading, bytes) && skip_line_feed(self, bytes);
}

static bool check_sample(const parser *self, uint32_t value, size_t index, int y) {
    return value <= self->format.maximum ||
           dtt_fail(self->reading->error,
                    "row %d, column %zu is %" PRIu32 ", above the header's maximum of %" PRIu32,
                    y + 1, index / (size_t)self->format.channels + 1, value, self->format.maximum);
}

// Gives the bytes that a binary file would hold.
static bool read_text_row(parser *self, uint8_t *bytes, size_t count, int y) {
    for (size_t i = 0; i < count; i++) {
        uint32_t value = 0;
        if (!read_number(self, "a sample", &value) || !check_sample(self, value, i, y))
            return false;
        bytes = dtt_store_channel(bytes, value, self->format);
    }
    return true;
}

static bool read_binary_row(parser *self, uint8_t *bytes, size_t count, int y) {
    const bool wide = self->format.wide;
    if (!dtt_input_read(self->reading->input, bytes, count << wide, self->reading->error))
        return false;
    for (size_t i = 0; self->format.maximum != UINT8_MAX && i < count; i++)
        if (!check_sample(self, wide ? bytes[2 * i] << 8 | bytes[2 * i + 1] : bytes[i], i, y))
            return false;
    return true;
}

// Another picture may follow. Anything else means that the header is wrong.
static bool check_end(parser *self) {
    const int c = next_visible(self);
    const bool another = c == 'P' && is_digit(next_character(self));
    if (another)
        dtt_note_more_pictures(self->reading);
    return c == EOF || another ||
           dtt_fail(self->reading->error, "the file holds more than the %dx%d pixels of its header",
                    self->reading->info.width, self->reading->info.height);
}

static bool read_samples(parser *self, const dtt_picture *picture) {
    const size_t count = (size_t)picture->width * (size_t)self->format.channels;
    uint8_t *bytes = dtt_allocate(count, 2, self->reading->error);
    bool done = bytes != NULL;
    for (int y = 0; done && y < picture->height; y++) {
        done = (self->is_text ? read_text_row : read_binary_row)(self, bytes, count, y) &&
               dtt_put_pixels(self->reading, bytes, self->format, dtt_whole_row(self->reading, y));
    }
    free(bytes);
    return done && check_end(self);
}

bool dtt_read_pnm(dtt_reading *reading) {
    parser self = {.reading = reading, .file = reading->input->file};
    return read_header(&self) && (!reading->picture || read_samples(&self, reading->picture));
}

bool dtt_write_pnm(const dtt_writing *writing) {
    const dtt_picture *picture = writing->picture;
    const bool grey = writing->layout.chroma == DTT_CHROMA_400;
    const dtt_pixel_format format = dtt_plain_pixels(grey ? 1 : 3, (1U << picture->depth) - 1);
    (void)fprintf(writing->output->file, "P%d\n%d %d\n%" PRIu32 "\n", grey ? 5 : 6, picture->width,
                  picture->height, format.maximum);
    const size_t size = (size_t)picture->width * dtt_pixel_bytes(format);
    uint8_t *pixels = dtt_allocate(size, 1, writing->error);
    bool done = pixels != NULL;
    for (int y = 0; done && y < picture->height; y++) {
        dtt_get_pixels(picture, y, format, pixels);
        dtt_output_write(writing->output, pixels, size);
        done = dtt_job_continue(writing->job, writing->error);
    }
    free(pixels);
    return done;
}
