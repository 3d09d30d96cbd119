// Windows and OS/2 bitmaps: with a palette, run-length coded or not, or with 16 to 32 bits a pixel.
#include <inttypes.h>
#include <string.h>

#include "base/integer.h"
#include "io/pixels.h"

enum { FILE_HEADER = 14, CORE_HEADER = 12, INFO_HEADER = 40, OS2_HEADER = 64, MAX_HEADER = 124 };
enum { BI_RGB = 0, BI_RLE8 = 1, BI_RLE4 = 2, BI_BITFIELDS = 3, BI_ALPHABITFIELDS = 6 };

typedef struct parser {
    dtt_reading *reading;
    uint32_t pixels_at, header_size, compression, colours;
    int64_t width, height; // the height is negative if the top row comes first
    int bits;
    uint32_t masks[3], maxima[3];
    dtt_palette palette;
    uint8_t stored[4 * DTT_MAX_PICTURE_SIDE], pixels[6 * DTT_MAX_PICTURE_SIDE];
} parser;

static uint32_t little_endian(const uint8_t *bytes, int size) {
    uint32_t value = 0;
    while (size-- > 0)
        value = value << 8 | bytes[size];
    return value;
}

bool dtt_is_bmp(const char *start) {
    const uint32_t size = little_endian((const uint8_t *)start + FILE_HEADER, 4);
    return strncmp(start, "BM", 2) == 0 &&
           (size == CORE_HEADER || size == INFO_HEADER || size == 52 || size == 56 ||
            size == OS2_HEADER || size == 108 || size == MAX_HEADER);
}

static bool read_bytes(const parser *self, uint8_t *bytes, size_t size) {
    return dtt_input_read(self->reading->input, bytes, size, self->reading->error);
}

static bool has_masks(const parser *self) {
    return self->compression == BI_BITFIELDS || self->compression == BI_ALPHABITFIELDS;
}

static bool is_run_coded(const parser *self) {
    return self->compression == BI_RLE8 || self->compression == BI_RLE4;
}

static bool read_fields(parser *self) {
    uint8_t bytes[FILE_HEADER + MAX_HEADER] = {0};
    uint8_t *header = bytes + FILE_HEADER;
    if (!read_bytes(self, bytes, FILE_HEADER + 4))
        return false;
    if (!dtt_is_bmp((const char *)bytes))
        return dtt_fail(self->reading->error, "the file changed while it was in use");
    self->pixels_at = little_endian(bytes + 10, 4);
    self->header_size = little_endian(header, 4);
    if (!read_bytes(self, header + 4, self->header_size - 4))
        return false;
    const int side = self->header_size == CORE_HEADER ? 2 : 4;
    self->width = (int32_t)little_endian(header + 4, side);
    self->height = (int32_t)little_endian(header + 4 + side, side);
    self->bits = (int)little_endian(header + 6 + side + side, 2);
    self->compression = little_endian(header + 16, 4);
    self->colours = little_endian(header + 32, 4);
    // The masks follow a short header, at the place where longer ones hold them.
    if (has_masks(self) && self->header_size == INFO_HEADER &&
        !read_bytes(self, header + INFO_HEADER, sizeof self->masks))
        return false;
    const int width = self->bits == 16 ? 5 : 8;
    for (int c = 0; c < 3; c++)
        self->masks[c] = has_masks(self) ? little_endian(&header[INFO_HEADER + 4 * c], 4)
                                         : ((1U << width) - 1) << (2 - c) * width;
    return true;
}

static bool check_kind(parser *self) {
    const int bits = self->bits;
    bool known = self->compression == BI_RGB && (bits == 1 || bits == 2 || bits == 4 || bits == 8 ||
                                                 bits == 16 || bits == 24 || bits == 32);
    known |= is_run_coded(self) && bits == (self->compression == BI_RLE8 ? 8 : 4);
    known |= has_masks(self) && (bits == 16 || bits == 32) && self->header_size != OS2_HEADER;
    if (!known)
        return dtt_fail(self->reading->error,
                        "the BMP is damaged or of an unusual kind: %d bits a pixel, with "
                        "compression %" PRIu32,
                        bits, self->compression);
    for (int c = 0; c < 3; c++) {
        const uint32_t mask = self->masks[c], maximum = mask ? mask >> __builtin_ctz(mask) : 0;
        self->maxima[c] = maximum;
        if (maximum == 0 || maximum > UINT16_MAX || (maximum & (maximum + 1)) != 0)
            return dtt_fail(self->reading->error, "the BMP is damaged: a colour mask is %#" PRIx32,
                            self->masks[c]);
    }
    return true;
}

static bool read_palette(parser *self) {
    const uint64_t position = dtt_input_position(self->reading->input);
    if (self->pixels_at < position)
        return dtt_fail(self->reading->error, "the BMP is damaged: its pixels start in its header");
    if (self->bits > 8)
        return true;
    const size_t entry = self->header_size == CORE_HEADER ? 3 : 4;
    const uint64_t room = (self->pixels_at - position) / entry, most = 1U << self->bits;
    const uint64_t stated = self->colours > 0 && self->colours < most ? self->colours : most;
    self->palette.count = (int)(stated < room ? stated : room);
    for (int i = 0; i < self->palette.count; i++) {
        uint8_t bgr[4];
        if (!read_bytes(self, bgr, entry))
            return false;
        for (int c = 0; c < 3; c++)
            self->palette.rgb[i][c] = bgr[2 - c];
    }
    return true;
}

// Every channel is scaled to 255, or to the maximum of the widest one if that is more.
static dtt_pixel_format pixel_format(const parser *self) {
    uint32_t maximum = UINT8_MAX;
    for (int c = 0; c < 3; c++)
        maximum |= self->maxima[c];
    return dtt_plain_pixels(3, maximum);
}

static size_t row_bytes(const parser *self) {
    return ((size_t)self->width * (size_t)self->bits + 31) / 32 * 4;
}

static bool read_header(parser *self) {
    dtt_reading *reading = self->reading;
    if (!read_fields(self) || !check_kind(self) || !read_palette(self) ||
        !dtt_accept_shape(reading, self->width, llabs(self->height),
                          dtt_log2((int)pixel_format(self).maximum) + 1,
                          self->bits > 8 || dtt_palette_has_colour(&self->palette)) ||
        !dtt_input_seek(reading->input, self->pixels_at, reading->error))
        return false;
    return dtt_expect_bytes(reading,
                            is_run_coded(self) ? 2 : row_bytes(self) * reading->info.height);
}

static dtt_pixel_run stored_row(const parser *self, int row) {
    return dtt_whole_row(self->reading, self->height < 0 ? row : (int)self->height - 1 - row);
}

static bool put_masked_row(parser *self, int row) {
    const dtt_pixel_format format = pixel_format(self);
    const int size = self->bits / 8;
    uint8_t *next = self->pixels;
    for (int64_t x = 0; x < self->width; x++) {
        const uint32_t pixel = little_endian(self->stored + x * size, size);
        for (int c = 0; c < 3; c++) {
            const uint32_t mask = self->masks[c], value = (pixel & mask) >> __builtin_ctz(mask);
            next = dtt_store_channel(next, dtt_rescale(value, self->maxima[c], format.maximum),
                                     format);
        }
    }
    return dtt_put_pixels(self->reading, self->pixels, format, stored_row(self, row));
}

static bool put_indexed_row(parser *self, int row) {
    for (size_t x = 0; x < (size_t)self->width; x++)
        self->pixels[x] = (uint8_t)dtt_packed_value(self->stored, x, self->bits);
    return dtt_put_indices(self->reading, self->pixels, &self->palette, stored_row(self, row));
}

static bool read_rows(parser *self) {
    for (int row = 0; row < self->reading->info.height; row++)
        if (!read_bytes(self, self->stored, row_bytes(self)) ||
            !(self->bits > 8 ? put_masked_row : put_indexed_row)(self, row))
            return false;
    return true;
}

// Where run-length decoding stands. `pixels` holds that row, with zeros for what was skipped.
typedef struct cursor {
    int x, row;
} cursor;

static bool advance_to_row(parser *self, cursor *at, int row) {
    for (; at->row < row && at->row < self->reading->info.height; at->row++) {
        if (!dtt_put_indices(self->reading, self->pixels, &self->palette,
                             stored_row(self, at->row)))
            return false;
        memset(self->pixels, 0, (size_t)self->width);
    }
    return true;
}

// Takes the indices from `stored`. Some writers code a row's padding too, and no more than that.
static bool add_run(parser *self, cursor *at, int count) {
    if ((size_t)at->x + (size_t)count > row_bytes(self) * 8 / (size_t)self->bits)
        return dtt_fail(self->reading->error, "the BMP is damaged: a run passes the end of a row");
    for (int i = 0; i < count; i++)
        self->pixels[at->x++] = (uint8_t)dtt_packed_value(self->stored, (size_t)i, self->bits);
    return true;
}

static bool read_code(parser *self, cursor *at) {
    enum { END_OF_LINE, END_OF_BITMAP, DELTA };
    uint8_t code[2];
    if (!read_bytes(self, code, 2))
        return false;
    if (code[0] > 0) {
        memset(self->stored, code[1], code[0]);
        return add_run(self, at, code[0]);
    }
    switch (code[1]) {
    case END_OF_LINE:
        at->x = 0;
        return advance_to_row(self, at, at->row + 1);
    case END_OF_BITMAP:
        return advance_to_row(self, at, self->reading->info.height);
    case DELTA:
        if (!read_bytes(self, code, 2))
            return false;
        at->x = dtt_min(at->x + code[0], 2 * DTT_MAX_PICTURE_SIDE);
        return advance_to_row(self, at, at->row + code[1]);
    default:
        return read_bytes(self, self->stored, (size_t)(code[1] * self->bits + 15) / 16 * 2) &&
               add_run(self, at, code[1]);
    }
}

static bool read_runs(parser *self) {
    for (cursor at = {0, 0}; at.row < self->reading->info.height;)
        if (!read_code(self, &at))
            return false;
    return true;
}

bool dtt_read_bmp(dtt_reading *reading) {
    parser *self = dtt_allocate(1, sizeof *self, reading->error);
    if (!self)
        return false;
    self->reading = reading;
    const bool done = read_header(self) &&
                      (!reading->picture || (is_run_coded(self) ? read_runs : read_rows)(self));
    free(self);
    return done;
}
