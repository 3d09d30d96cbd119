#include "io/pixels.h"

#include <math.h>

#include "base/integer.h"

// The weights of ITU-R BT.709.
enum { RED = 2126, GREEN = 7152, BLUE = 722, WHITE = RED + GREEN + BLUE };

// For each chroma sample, the sums of each channel over the 2x2 pixels that share it.
struct dtt_colour_sums {
    dtt_pixel_format format;
    uint32_t of[][3];
};

DTT_INLINE uint32_t stored(const uint8_t *pixels, size_t index, bool wide) {
    return wide ? (uint32_t)pixels[2 * index] << 8 | pixels[2 * index + 1] : pixels[index];
}

DTT_INLINE uint32_t channel(const uint8_t *pixels, size_t index, dtt_pixel_format format) {
    return stored(pixels, index, format.wide) >> format.spare_bits;
}

DTT_INLINE void put_luma(const uint8_t *restrict pixels, dtt_pixel_format format,
                         int16_t *restrict luma, size_t step, size_t count) {
    for (size_t x = 0; x < count; x++) {
        const size_t first = x * (size_t)format.channels;
        uint32_t value = channel(pixels, first, format);
        if (format.channels >= 3 && !format.is_ycbcr)
            value = (RED * value + GREEN * channel(pixels, first + 1, format) +
                     BLUE * channel(pixels, first + 2, format) + WHITE / 2) /
                    WHITE;
        if (format.maximum != UINT8_MAX)
            value = dtt_rescale(value, format.maximum, format.maximum > UINT8_MAX ? 1023 : 255);
        luma[x * step] = (int16_t)value;
    }
}

// Records the values of a 16-bit file, or takes them to be of the depth that the user gave.
static bool check_16_bits(dtt_reading *reading, const uint8_t *pixels, dtt_pixel_format *format,
                          int count) {
    const int depth = reading->source->unscaled_depth, colours = format->channels >= 3 ? 3 : 1;
    uint32_t all_bits = 0;
    for (size_t x = 0; x < (size_t)count && (depth || !reading->values.large); x++)
        for (int c = 0; c < colours; c++) {
            const uint32_t value = stored(pixels, x * format->channels + c, true);
            dtt_see_value(&reading->values, value);
            all_bits |= value;
        }
    if (!depth)
        return true;
    format->spare_bits = 0;
    format->maximum = (1U << depth) - 1;
    return all_bits <= format->maximum ||
           dtt_fail(reading->error, "a sample has more than %d bits", depth);
}

static bool add_colours(dtt_reading *reading, const uint8_t *pixels, dtt_pixel_format format,
                        dtt_pixel_run run) {
    const dtt_plane chroma = dtt_picture_plane(reading->picture, DTT_CB);
    if (!reading->sums) {
        const size_t bytes = (size_t)chroma.width * (size_t)chroma.height * sizeof(uint32_t[3]);
        reading->sums = dtt_allocate(sizeof *reading->sums + bytes, 1, reading->error);
        if (!reading->sums)
            return false;
        reading->sums->format = format;
    }
    for (int i = 0; i < run.count; i++) {
        uint32_t *sum = reading->sums->of[run.y / 2 * chroma.width + (run.x + i * run.step) / 2];
        for (int c = 0; c < 3; c++)
            sum[c] += channel(pixels, (size_t)i * format.channels + c, format);
    }
    return true;
}

bool dtt_put_pixels(dtt_reading *reading, const uint8_t *pixels, dtt_pixel_format format,
                    dtt_pixel_run run) {
    int16_t *luma = dtt_row(reading->picture, run.y) + run.x;
    const size_t step = (size_t)run.step, count = (size_t)run.count;
    if ((format.maximum + 1) << format.spare_bits == 1 << 16 &&
        !check_16_bits(reading, pixels, &format, run.count))
        return false;
    // Constant arguments let the compiler vectorise the usual cases.
    const bool usual = format.maximum == UINT8_MAX && !format.wide && step == 1;
    if (usual && format.channels == 1)
        put_luma(pixels, dtt_plain_pixels(1, UINT8_MAX), luma, 1, count);
    else if (usual && format.channels == 3 && !format.is_ycbcr)
        put_luma(pixels, dtt_plain_pixels(3, UINT8_MAX), luma, 1, count);
    else
        put_luma(pixels, format, luma, step, count);
    return (!reading->picture->colour || add_colours(reading, pixels, format, run)) &&
           dtt_keep_reading(reading);
}

bool dtt_put_indices(dtt_reading *reading, const uint8_t *indices, const dtt_palette *palette,
                     dtt_pixel_run run) {
    enum { PIECE = 512 };
    uint8_t pixels[3 * PIECE];
    for (int done = 0; done < run.count; done += PIECE) {
        const dtt_pixel_run piece = {run.x + done * run.step, run.y, run.step,
                                     dtt_min(PIECE, run.count - done)};
        for (int i = 0; i < piece.count; i++) {
            if (indices[done + i] >= palette->count)
                return dtt_fail(reading->error,
                                "the file is damaged: a pixel is outside the palette");
            for (int c = 0; c < 3; c++)
                pixels[3 * i + c] = palette->rgb[indices[done + i]][c];
        }
        if (!dtt_put_pixels(reading, pixels, dtt_plain_pixels(3, UINT8_MAX), piece))
            return false;
    }
    return true;
}

// Gives Cb or Cr from the sums over `count` pixels.
static int16_t chroma_of(const uint32_t sum[3], int count, dtt_pixel_format format,
                         dtt_component component, int peak) {
    if (format.is_ycbcr)
        return (int16_t)((sum[component] + (uint32_t)count / 2) / (uint32_t)count);
    const int64_t luma = (int64_t)RED * sum[0] + (int64_t)GREEN * sum[1] + (int64_t)BLUE * sum[2];
    const int64_t difference = (int64_t)WHITE * sum[component == DTT_CB ? 2 : 0] - luma;
    const int64_t range =
        (int64_t)2 * (WHITE - (component == DTT_CB ? BLUE : RED)) * count * format.maximum;
    // The midpoint is added before the division, which then has nothing negative to round.
    const int64_t value = (difference * peak + (peak + 1) / 2 * range + range / 2) / range;
    return (int16_t)dtt_min((int)value, peak);
}

static void make_chroma(const dtt_picture *picture, const struct dtt_colour_sums *sums,
                        dtt_component component) {
    const dtt_plane plane = dtt_picture_plane(picture, component);
    for (int y = 0; y < plane.height; y++)
        for (int x = 0; x < plane.width; x++) {
            const int count =
                dtt_min(picture->width - 2 * x, 2) * dtt_min(picture->height - 2 * y, 2);
            *dtt_sample_at(&plane, x, y) =
                chroma_of(sums->of[y * plane.width + x], count, sums->format, component,
                          (1 << picture->depth) - 1);
        }
}

void dtt_finish_pixels(dtt_reading *reading, bool is_whole) {
    if (is_whole && reading->sums) {
        make_chroma(reading->picture, reading->sums, DTT_CB);
        make_chroma(reading->picture, reading->sums, DTT_CR);
    }
    free(reading->sums);
    reading->sums = NULL;
}

bool dtt_palette_has_colour(const dtt_palette *palette) {
    for (int i = 0; i < palette->count; i++)
        if (palette->rgb[i][0] != palette->rgb[i][1] || palette->rgb[i][1] != palette->rgb[i][2])
            return true;
    return false;
}

// A colour that RGB cannot hold loses saturation until it fits. Clipping would change its luma.
static void to_rgb(int luma, int cb, int cr, int peak, uint32_t rgb[3]) {
    const double red = 2.0 * (WHITE - RED) * cr / WHITE, blue = 2.0 * (WHITE - BLUE) * cb / WHITE;
    const double from_grey[3] = {red, -(RED * red + BLUE * blue) / GREEN, blue};
    double saturation = 1;
    for (int c = 0; c < 3; c++) {
        const double room = from_grey[c] > 0 ? peak - luma : luma;
        if (fabs(from_grey[c]) * saturation > room)
            saturation = room / fabs(from_grey[c]);
    }
    const int r = (int)(luma + saturation * red + 0.5), b = (int)(luma + saturation * blue + 0.5);
    // Green comes last, and makes up for the rounding of the other two.
    const int g = (WHITE * luma - RED * r - BLUE * b + GREEN / 2) / GREEN;
    rgb[0] = (uint32_t)r;
    rgb[1] = (uint32_t)dtt_clamp(g, 0, peak);
    rgb[2] = (uint32_t)b;
}

void dtt_get_pixels(const dtt_picture *picture, int y, dtt_pixel_format format, uint8_t *pixels) {
    const int peak = (1 << picture->depth) - 1, grey = (peak + 1) / 2;
    const int16_t *luma = dtt_row(picture, y);
    const dtt_plane cb = dtt_picture_plane(picture, picture->colour ? DTT_CB : DTT_Y);
    const dtt_plane cr = dtt_picture_plane(picture, picture->colour ? DTT_CR : DTT_Y);
    for (int x = 0; x < picture->width; x++) {
        uint32_t values[3] = {(uint32_t)luma[x], (uint32_t)luma[x], (uint32_t)luma[x]};
        if (picture->colour && format.channels == 3)
            to_rgb(luma[x], *dtt_sample_at(&cb, x / 2, y / 2) - grey,
                   *dtt_sample_at(&cr, x / 2, y / 2) - grey, peak, values);
        for (int c = 0; c < dtt_min(format.channels, 3); c++)
            pixels = dtt_store_channel(
                pixels, dtt_rescale(values[c], (uint32_t)peak, format.maximum), format);
    }
}
