// Between the interleaved pixels that still formats store, and the planes of a picture.
#ifndef DTT_IO_PIXELS_H
#define DTT_IO_PIXELS_H

#include "io/picture_formats.h"

// Grey, grey and alpha, RGB or RGBA.
typedef struct dtt_pixel_format {
    int channels;
    bool wide;        // a channel is two bytes, big-endian, and not one
    int spare_bits;   // low bits of a channel that are no part of its value
    uint32_t maximum; // of a value
    bool is_ycbcr;    // in place of RGB, at 8 bits
} dtt_pixel_format;

// Where stored pixels belong: `count` places in row `y`, from column `x` on and `step` apart.
typedef struct dtt_pixel_run {
    int x, y, step, count;
} dtt_pixel_run;

typedef struct dtt_palette {
    int count;
    uint8_t rgb[256][3];
} dtt_palette;

static inline dtt_pixel_format dtt_plain_pixels(int channels, uint32_t maximum) {
    return (dtt_pixel_format){
        .channels = channels, .wide = maximum > UINT8_MAX, .maximum = maximum};
}

static inline size_t dtt_pixel_bytes(dtt_pixel_format format) {
    return (size_t)format.channels << format.wide;
}

// Returns the place of the next channel.
static inline uint8_t *dtt_store_channel(uint8_t *place, uint32_t value, dtt_pixel_format format) {
    if (format.wide)
        *place++ = (uint8_t)(value >> 8);
    *place++ = (uint8_t)value;
    return place;
}

// Gives one of a row's values of 1 to 16 bits, which are packed with the highest bit first.
static inline uint32_t dtt_packed_value(const uint8_t *row, size_t index, int bits) {
    const size_t start = index * (size_t)bits, end = start + (size_t)bits;
    uint32_t value = 0;
    for (size_t i = start / 8; i < (end + 7) / 8; i++)
        value = value << 8 | row[i];
    return value >> (-end % 8) & ((1U << bits) - 1);
}

// Maps 0..from onto 0..to, with rounding.
static inline uint32_t dtt_rescale(uint32_t value, uint32_t from, uint32_t to) {
    return (value * to + from / 2) / from;
}

static inline dtt_pixel_run dtt_whole_row(const dtt_reading *reading, int y) {
    return (dtt_pixel_run){0, y, 1, reading->info.width};
}

// A reader puts each pixel of its picture once, in any order. Both fail after an interruption.
bool dtt_put_pixels(dtt_reading *reading, const uint8_t *pixels, dtt_pixel_format format,
                    dtt_pixel_run run);
bool dtt_put_indices(dtt_reading *reading, const uint8_t *indices, const dtt_palette *palette,
                     dtt_pixel_run run);

// Frees what putting pixels took. If the picture is whole, it first makes the chroma planes.
void dtt_finish_pixels(dtt_reading *reading, bool is_whole);

bool dtt_palette_has_colour(const dtt_palette *palette);

// Gives a row as grey or RGB pixels. `maximum` is at least the picture's peak.
void dtt_get_pixels(const dtt_picture *picture, int y, dtt_pixel_format format, uint8_t *pixels);

#endif
