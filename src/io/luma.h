// Between the pixels that files store and luma samples.
#ifndef DTT_IO_LUMA_H
#define DTT_IO_LUMA_H

#include "base/samples.h"

// Interleaved channels: grey, grey and alpha, RGB or RGBA. Each is a byte, or two bytes
// big-endian if the maximum needs them.
typedef struct dtt_pixel_format {
    int channels;
    uint32_t maximum;
} dtt_pixel_format;

static inline size_t dtt_pixel_bytes(dtt_pixel_format format) {
    return (size_t)format.channels * (format.maximum > UINT8_MAX ? 2 : 1);
}

// The weights of ITU-R BT.709.
static inline uint32_t dtt_luma_of(uint32_t red, uint32_t green, uint32_t blue) {
    return (2126 * red + 7152 * green + 722 * blue + 5000) / 10000;
}

// Maps 0..from onto 0..to, with rounding.
static inline uint32_t dtt_rescale(uint32_t value, uint32_t from, uint32_t to) {
    return (value * to + from / 2) / from;
}

// Gives luma scaled to 255, or to 1023 from two-byte channels.
void dtt_pixels_to_luma(const uint8_t *pixels, dtt_pixel_format format, int16_t *luma, int count);

// Stores a row as a byte a sample at 8 bits, else as two. Returns the bytes that it took.
size_t dtt_pack_row(const dtt_picture *picture, int y, bool big_endian, uint8_t *bytes);

#endif
