// TIFF, through libtiff: the first page, in strips or tiles, of unsigned samples up to 16 bits.
// libtiff's own conversion to RGBA is not used, since it keeps only 8 bits and applies alpha.
#include <string.h>

#include "base/integer.h"
#include "io/pixels.h"
#include "io/tiff_file.h"

enum { MAX_CHANNELS = 8, MAX_SPARE_TILE_AREA = 1 << 22 };

// A "part" is a strip or a tile.
typedef struct decoder {
    dtt_tiff_file file;
    uint16_t bits, stored_channels, photometric;
    uint16_t across, down; // how many pixels share their chroma, in packed YCbCr
    bool is_planar, is_packed_ycbcr;
    uint32_t part_width, part_height;
    size_t part_bytes, row_bytes;
    dtt_pixel_format format;
    uint16_t *colour_map[3]; // NULL without a palette
    int colour_map_shift;
    uint8_t *part; // a plane after another, if they are apart
    uint8_t pixels[6 * DTT_MAX_PICTURE_SIDE];
} decoder;

bool dtt_is_tiff(const char *start) {
    return memcmp(start, "II*", 4) == 0 || memcmp(start, "MM\0*", 4) == 0 ||
           memcmp(start, "II+", 4) == 0 || memcmp(start, "MM\0+", 4) == 0;
}

static uint16_t short_tag(const decoder *self, uint32_t tag) {
    uint16_t value = 0;
    TIFFGetFieldDefaulted(self->file.tiff, tag, &value);
    return value;
}

static uint32_t long_tag(const decoder *self, uint32_t tag) {
    uint32_t value = 0;
    TIFFGetFieldDefaulted(self->file.tiff, tag, &value);
    return value;
}

static bool refuse(const decoder *self, const char *kind) {
    return dtt_fail(self->file.reading->error,
                    "the TIFF %s; it must be grey, RGB, YCbCr or of a palette, with unsigned "
                    "samples of up to 16 bits. ImageMagick converts most others: convert IN.tif "
                    "-colorspace sRGB OUT.png",
                    kind);
}

// A palette has 16 bits a channel, but mostly holds 8-bit colours, and some writers leave those
// unscaled. Its top 8 bits are read.
static void survey_palette(decoder *self) {
    uint16_t *const *map = self->colour_map;
    bool colour = false;
    for (int i = 0; i < 1 << self->bits; i++) {
        colour |= map[0][i] != map[1][i] || map[1][i] != map[2][i];
        if ((map[0][i] | map[1][i] | map[2][i]) > UINT8_MAX)
            self->colour_map_shift = 8;
    }
    self->format = dtt_plain_pixels(colour ? 3 : 1, UINT8_MAX);
}

static bool choose_ycbcr(decoder *self) {
    TIFF *tiff = self->file.tiff;
    if (short_tag(self, TIFFTAG_COMPRESSION) == COMPRESSION_JPEG && !self->is_planar)
        return TIFFSetField(tiff, TIFFTAG_JPEGCOLORMODE, JPEGCOLORMODE_RGB) ||
               dtt_tiff_fail(&self->file, "libtiff lacks JPEG");
    TIFFGetFieldDefaulted(tiff, TIFFTAG_YCBCRSUBSAMPLING, &self->across, &self->down);
    self->format.is_ycbcr = true;
    self->is_packed_ycbcr = self->across != 1 || self->down != 1;
    const bool known = self->across >= 1 && self->across <= 4 && self->down >= 1 &&
                       self->down <= 4 && self->bits == 8 && self->stored_channels == 3;
    return (known && !(self->is_packed_ycbcr && self->is_planar)) ||
           refuse(self, "has an unusual kind of YCbCr");
}

static bool choose_format(decoder *self) {
    const uint32_t maximum = (1U << self->bits) - 1;
    uint16_t **map = self->colour_map;
    switch (self->photometric) {
    case PHOTOMETRIC_MINISWHITE:
    case PHOTOMETRIC_MINISBLACK:
        self->format = dtt_plain_pixels(1, maximum);
        return true;
    case PHOTOMETRIC_PALETTE:
        if (self->bits > 8 ||
            !TIFFGetField(self->file.tiff, TIFFTAG_COLORMAP, &map[0], &map[1], &map[2]))
            return refuse(self, "has no palette, or one of over 256 colours");
        survey_palette(self);
        return true;
    case PHOTOMETRIC_RGB:
    case PHOTOMETRIC_YCBCR:
        self->format = dtt_plain_pixels(3, maximum);
        if (self->stored_channels < 3)
            return refuse(self, "has too few channels");
        return self->photometric == PHOTOMETRIC_RGB || choose_ycbcr(self);
    default:
        return refuse(self, self->photometric == PHOTOMETRIC_SEPARATED
                                ? "is CMYK"
                                : "has another colour space");
    }
}

static bool read_kind(decoder *self) {
    self->bits = short_tag(self, TIFFTAG_BITSPERSAMPLE);
    self->stored_channels = short_tag(self, TIFFTAG_SAMPLESPERPIXEL);
    self->is_planar = short_tag(self, TIFFTAG_PLANARCONFIG) == PLANARCONFIG_SEPARATE;
    const int kind = short_tag(self, TIFFTAG_SAMPLEFORMAT);
    if (long_tag(self, TIFFTAG_SUBFILETYPE) & FILETYPE_REDUCEDIMAGE)
        return refuse(self, "starts with a preview, as a camera's raw file does");
    if (kind != SAMPLEFORMAT_UINT && kind != SAMPLEFORMAT_VOID)
        return refuse(self, "has signed or floating-point samples");
    if (self->bits < 1 || self->bits > 16)
        return refuse(self, "has samples of over 16 bits");
    if (self->stored_channels < 1 || self->stored_channels > MAX_CHANNELS)
        return refuse(self, "has over 8 channels");
    if (!TIFFGetField(self->file.tiff, TIFFTAG_PHOTOMETRIC, &self->photometric))
        return refuse(self, "names no colour space");
    return choose_format(self);
}

static bool read_parts(decoder *self) {
    TIFF *tiff = self->file.tiff;
    const uint32_t width = (uint32_t)self->file.reading->info.width;
    const uint32_t height = (uint32_t)self->file.reading->info.height;
    const bool tiled = TIFFIsTiled(tiff);
    const uint32_t rows = long_tag(self, tiled ? TIFFTAG_TILELENGTH : TIFFTAG_ROWSPERSTRIP);
    self->part_width = tiled ? long_tag(self, TIFFTAG_TILEWIDTH) : width;
    self->part_height = tiled || rows < height ? rows : height;
    const uint64_t area = (uint64_t)self->part_width * self->part_height;
    if (area == 0 || area > (uint64_t)width * height + MAX_SPARE_TILE_AREA)
        return dtt_tiff_fail(&self->file, "its tiles are empty, or far larger than the picture");
    const size_t in_row = (size_t)self->part_width * (self->is_planar ? 1 : self->stored_channels);
    self->row_bytes = (in_row * self->bits + 7) / 8;
    self->part_bytes = self->row_bytes * self->part_height;
    if (self->is_packed_ycbcr) {
        const size_t units = (self->part_width + self->across - 1) / self->across;
        self->row_bytes = units * (self->across * self->down + 2);
        self->part_bytes = self->row_bytes * ((self->part_height + self->down - 1) / self->down);
    }
    if (self->part_bytes != (tiled ? TIFFTileSize64(tiff) : TIFFStripSize64(tiff)))
        return dtt_tiff_fail(&self->file, "its strips or tiles have an unexpected size");

    const uint64_t size = self->file.reading->input->size;
    for (uint32_t i = tiled ? TIFFNumberOfTiles(tiff) : TIFFNumberOfStrips(tiff); i-- > 0;) {
        const uint64_t start = TIFFGetStrileOffset(tiff, i),
                       bytes = TIFFGetStrileByteCount(tiff, i);
        if (bytes == 0 || start > size || bytes > size - start)
            return dtt_fail(self->file.reading->error,
                            "the file is cut short: a strip or tile is missing");
    }
    return true;
}

static bool read_header(decoder *self) {
    return read_kind(self) &&
           dtt_accept_shape(self->file.reading, long_tag(self, TIFFTAG_IMAGEWIDTH),
                            long_tag(self, TIFFTAG_IMAGELENGTH), self->bits,
                            self->format.channels == 3) &&
           read_parts(self);
}

// Each unit holds its pixels' luma, row by row, and then one Cb and one Cr.
static uint32_t packed_ycbcr_at(const decoder *self, size_t x, size_t y, int channel) {
    const size_t lumas = (size_t)self->across * self->down;
    const uint8_t *unit =
        self->part + y / self->down * self->row_bytes + x / self->across * (lumas + 2);
    return unit[channel > 0 ? lumas + channel - 1
                            : y % self->down * self->across + x % self->across];
}

static uint32_t stored_at(const decoder *self, size_t x, size_t y, int channel) {
    if (self->is_packed_ycbcr)
        return packed_ycbcr_at(self, x, y, channel);
    const uint8_t *row =
        self->part + (self->is_planar ? channel * self->part_bytes : 0) + y * self->row_bytes;
    const size_t index = self->is_planar ? x : x * self->stored_channels + channel;
    if (self->bits != 16)
        return dtt_packed_value(row, index, self->bits);
    uint16_t value = 0; // libtiff has put it in this machine's byte order
    memcpy(&value, row + 2 * index, sizeof value);
    return value;
}

static uint32_t channel_at(const decoder *self, size_t x, size_t y, int channel) {
    if (self->colour_map[0])
        return self->colour_map[channel][stored_at(self, x, y, 0)] >> self->colour_map_shift;
    const uint32_t value = stored_at(self, x, y, channel);
    return self->photometric == PHOTOMETRIC_MINISWHITE ? self->format.maximum - value : value;
}

static int planes_used(const decoder *self) {
    return self->is_planar && !self->colour_map[0] ? self->format.channels : 1;
}

static bool read_part(decoder *self, uint32_t left, uint32_t top) {
    TIFF *tiff = self->file.tiff;
    for (int plane = 0; plane < planes_used(self); plane++) {
        uint8_t *bytes = self->part + plane * self->part_bytes;
        const tmsize_t size =
            TIFFIsTiled(tiff)
                ? TIFFReadTile(tiff, bytes, left, top, 0, (uint16_t)plane)
                : TIFFReadEncodedStrip(tiff, TIFFComputeStrip(tiff, top, (uint16_t)plane), bytes,
                                       (tmsize_t)self->part_bytes);
        if (size < 0 || self->file.complained)
            return dtt_tiff_fail(&self->file, "a strip or tile does not decode");
    }
    dtt_reading *reading = self->file.reading;
    const int width = dtt_min((int)self->part_width, reading->info.width - (int)left);
    for (int y = 0; y < dtt_min((int)self->part_height, reading->info.height - (int)top); y++) {
        uint8_t *next = self->pixels;
        for (int x = 0; x < width; x++)
            for (int c = 0; c < self->format.channels; c++)
                next = dtt_store_channel(next, channel_at(self, (size_t)x, (size_t)y, c),
                                         self->format);
        if (!dtt_put_pixels(reading, self->pixels, self->format,
                            (dtt_pixel_run){(int)left, (int)top + y, 1, width}))
            return false;
    }
    return true;
}

static bool read_samples(decoder *self, const dtt_picture *picture) {
    self->part =
        dtt_allocate((size_t)planes_used(self), self->part_bytes, self->file.reading->error);
    bool done = self->part != NULL;
    for (uint32_t top = 0; done && top < (uint32_t)picture->height; top += self->part_height)
        for (uint32_t left = 0; done && left < (uint32_t)picture->width; left += self->part_width)
            done = read_part(self, left, top);
    free(self->part);
    return done;
}

// Previews and masks are not pages.
static void note_other_pages(const decoder *self) {
    while (TIFFReadDirectory(self->file.tiff))
        if (!(long_tag(self, TIFFTAG_SUBFILETYPE) & (FILETYPE_REDUCEDIMAGE | FILETYPE_MASK))) {
            dtt_note(self->file.reading, "only the first of the TIFF's pages is read; libtiff's "
                                         "tiffsplit makes a file of each");
            return;
        }
}

bool dtt_read_tiff(dtt_reading *reading) {
    decoder *self = dtt_allocate(1, sizeof *self, reading->error);
    if (!self)
        return false;
    const bool done = dtt_tiff_open(&self->file, reading) && read_header(self) &&
                      (!reading->picture || read_samples(self, reading->picture));
    if (done)
        note_other_pages(self);
    if (self->file.tiff)
        TIFFClose(self->file.tiff);
    free(self);
    return done;
}
