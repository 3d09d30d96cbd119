// Between the interleaved pixels that still formats store, and the planes of a picture.
#ifndef DTT_IO_PIXELS_H
#define DTT_IO_PIXELS_H

#include "io/picture_formats.h"

// Grey, grey and alpha, RGB or RGBA. A channel is a byte, or two bytes big-endian if the maximum
// needs them.
typedef struct dtt_pixel_format {
    int channels;
    uint32_t maximum;
    bool is_ycbcr; // in place of RGB
} dtt_pixel_format;

// Where stored pixels belong: `count` places in row `y`, from column `x` on and `step` apart.
typedef struct dtt_pixel_run {
    int x, y, step, count;
} dtt_pixel_run;

typedef struct dtt_palette {
    int count;
    uint8_t rgb[256][3];
} dtt_palette;

static inline size_t dtt_pixel_bytes(dtt_pixel_format format) {
    return (size_t)format.channels * (format.maximum > UINT8_MAX ? 2 : 1);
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
