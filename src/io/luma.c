#include "io/luma.h"

#include "base/integer.h"

DTT_INLINE uint32_t channel(const uint8_t *pixels, size_t index, bool wide) {
    return wide ? (uint32_t)pixels[2 * index] << 8 | pixels[2 * index + 1] : pixels[index];
}

DTT_INLINE void convert(const uint8_t *restrict pixels, size_t channels, uint32_t maximum,
                        int16_t *restrict luma, int count) {
    const bool wide = maximum > UINT8_MAX;
    for (size_t x = 0; x < (size_t)count; x++) {
        const size_t first = x * channels;
        uint32_t value = channel(pixels, first, wide);
        if (channels >= 3)
            value = dtt_luma_of(value, channel(pixels, first + 1, wide),
                                channel(pixels, first + 2, wide));
        luma[x] = (int16_t)(maximum == UINT8_MAX ? value
                                                 : dtt_rescale(value, maximum, wide ? 1023 : 255));
    }
}

void dtt_pixels_to_luma(const uint8_t *pixels, dtt_pixel_format format, int16_t *luma, int count) {
    // Constant arguments let the compiler vectorise the usual cases.
    if (format.maximum == UINT8_MAX && format.channels == 1)
        convert(pixels, 1, UINT8_MAX, luma, count);
    else if (format.maximum == UINT8_MAX)
        convert(pixels, (size_t)format.channels, UINT8_MAX, luma, count);
    else
        convert(pixels, (size_t)format.channels, format.maximum, luma, count);
}

size_t dtt_pack_row(const dtt_picture *picture, int y, bool big_endian, uint8_t *bytes) {
    const int16_t *row = dtt_row(picture, y);
    const size_t width = (size_t)picture->width;
    if (picture->depth == 8) {
        for (size_t x = 0; x < width; x++)
            bytes[x] = (uint8_t)row[x];
        return width;
    }
    for (size_t x = 0; x < width; x++) {
        bytes[2 * x + big_endian] = (uint8_t)row[x];
        bytes[2 * x + !big_endian] = (uint8_t)(row[x] >> 8);
    }
    return 2 * width;
}
