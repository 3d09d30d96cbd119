// PNG, through libpng, which reports a failure by longjmp.
#include <png.h>

#include "base/integer.h"
#include "io/pixels.h"

enum { MAX_DEFLATE_RATIO = 1032 }; // a match of 258 bytes in two bits

typedef struct decoder {
    dtt_reading *reading;
    png_structp png;
    png_infop header;
    dtt_pixel_format format;
    bool has_palette;
    dtt_palette palette;
    uint8_t pixels[DTT_MAX_PICTURE_SIDE * 8];
} decoder;

static void on_read_error(png_structp png, const char *message) {
    dtt_describe_library_failure(png_get_error_ptr(png), "PNG", message);
    png_longjmp(png, 1);
}

static void on_write_error(png_structp png, const char *message) {
    dtt_describe(png_get_error_ptr(png), "cannot make the PNG: %s", message);
    png_longjmp(png, 1);
}

// What remains a warning concerns chunks that do not change the samples.
static void ignore_warning(png_structp png, const char *message) {
    (void)png;
    (void)message;
}

static void read_bytes(png_structp png, png_bytep bytes, size_t size) {
    const dtt_reading *reading = png_get_io_ptr(png);
    if (!dtt_input_read(reading->input, bytes, size, reading->error))
        png_longjmp(png, 1);
    // Only some builds of libpng know APNG, but all pass its acTL chunk through here.
    enum { ANIMATION_CONTROL = 'a' << 24 | 'c' << 16 | 'T' << 8 | 'L' };
    if (png_get_io_state(png) & PNG_IO_CHUNK_DATA &&
        png_get_io_chunk_type(png) == ANIMATION_CONTROL && size == 8 && png_get_uint_32(bytes) > 1)
        dtt_note(reading, "only the first picture of an animated PNG is read; for all its frames, "
                          "convert it: ffmpeg -i IN.png -pix_fmt yuv420p OUT.y4m");
}

// The sBIT chunk tells how many of a 16-bit channel's top bits are its value. Writers may leave the
// others zero, and scaling those from 65535 would darken the picture. Smaller channels are not
// rounded, so they are read as they stand.
static int significant_bits(const decoder *self) {
    const int depth = png_get_bit_depth(self->png, self->header);
    png_color_8p bits = NULL;
    if (depth < 16 || !png_get_sBIT(self->png, self->header, &bits))
        return depth;
    const int most = png_get_color_type(self->png, self->header) & PNG_COLOR_MASK_COLOR
                         ? dtt_max(bits->red, dtt_max(bits->green, bits->blue))
                         : bits->gray;
    return most >= 1 && most <= depth ? most : depth;
}

// Returns whether the pixels can have colour.
static bool read_colour_type(decoder *self) {
    const int type = png_get_color_type(self->png, self->header);
    self->has_palette = type == PNG_COLOR_TYPE_PALETTE;
    if (!self->has_palette)
        return type & PNG_COLOR_MASK_COLOR;
    png_colorp colours = NULL;
    png_get_PLTE(self->png, self->header, &colours, &self->palette.count);
    for (int i = 0; i < self->palette.count; i++) {
        self->palette.rgb[i][0] = colours[i].red;
        self->palette.rgb[i][1] = colours[i].green;
        self->palette.rgb[i][2] = colours[i].blue;
    }
    return dtt_palette_has_colour(&self->palette);
}

static bool read_header(decoder *self) {
    png_set_read_fn(self->png, self->reading, read_bytes);
    png_set_user_limits(self->png, PNG_UINT_31_MAX, PNG_UINT_31_MAX); // ours are stricter
    png_set_crc_action(self->png, PNG_CRC_ERROR_QUIT, PNG_CRC_ERROR_QUIT);
    // Colour profiles and text are passed over, so they need no memory, whatever their size.
    png_set_keep_unknown_chunks(self->png, PNG_HANDLE_CHUNK_NEVER, NULL, -1);
    png_set_keep_unknown_chunks(self->png, PNG_HANDLE_CHUNK_AS_DEFAULT, (png_const_bytep) "sBIT",
                                1);
    png_set_chunk_malloc_max(self->png, 0);
    png_read_info(self->png, self->header);

    const uint32_t height = png_get_image_height(self->png, self->header);
    const int stored = png_get_bit_depth(self->png, self->header), depth = significant_bits(self);
    const uint64_t unpacked = (uint64_t)png_get_rowbytes(self->png, self->header) * height;
    self->format = (dtt_pixel_format){.channels = png_get_channels(self->png, self->header),
                                      .wide = stored == 16,
                                      .spare_bits = stored - depth,
                                      .maximum = (1U << depth) - 1};
    if (stored == 16)
        dtt_expect_notes(self->reading);
    return dtt_accept_shape(self->reading, png_get_image_width(self->png, self->header), height,
                            depth, read_colour_type(self)) &&
           dtt_expect_bytes(self->reading, unpacked / MAX_DEFLATE_RATIO);
}

static bool read_row(decoder *self, dtt_pixel_run run) {
    png_read_row(self->png, self->pixels, NULL);
    return self->has_palette ? dtt_put_indices(self->reading, self->pixels, &self->palette, run)
                             : dtt_put_pixels(self->reading, self->pixels, self->format, run);
}

// An interlaced picture is seven small ones, each for a lattice of its pixels.
static bool read_passes(decoder *self, const dtt_picture *picture) {
    for (int pass = 0; pass < PNG_INTERLACE_ADAM7_PASSES; pass++) {
        dtt_pixel_run run = {PNG_PASS_START_COL(pass), PNG_PASS_START_ROW(pass),
                             PNG_PASS_COL_OFFSET(pass), PNG_PASS_COLS(picture->width, pass)};
        for (; run.count > 0 && run.y < picture->height; run.y += PNG_PASS_ROW_OFFSET(pass))
            if (!read_row(self, run))
                return false;
    }
    return true;
}

static bool read_rows(decoder *self, const dtt_picture *picture) {
    for (int y = 0; y < picture->height; y++)
        if (!read_row(self, dtt_whole_row(self->reading, y)))
            return false;
    return true;
}

static bool read_samples(decoder *self, const dtt_picture *picture) {
    png_set_packing(self->png);
    png_set_benign_errors(self->png, 0); // or a wrong checksum of the samples would only warn
    const bool interlaced = png_get_interlace_type(self->png, self->header) != PNG_INTERLACE_NONE;
    if (!(interlaced ? read_passes : read_rows)(self, picture))
        return false;
    png_read_end(self->png, NULL);
    return true;
}

static bool decode(decoder *self) {
    if (setjmp(png_jmpbuf(self->png)))
        return false;
    const dtt_picture *picture = self->reading->picture;
    return read_header(self) && (!picture || read_samples(self, picture));
}

bool dtt_read_png(dtt_reading *reading) {
    decoder *self = dtt_allocate(1, sizeof *self, reading->error);
    if (!self)
        return false;
    self->reading = reading;
    self->png =
        png_create_read_struct(PNG_LIBPNG_VER_STRING, reading, on_read_error, ignore_warning);
    self->header = png_create_info_struct(self->png);
    const bool done = self->header ? decode(self) : dtt_fail(reading->error, "not enough memory");
    png_destroy_read_struct(&self->png, &self->header, NULL);
    free(self);
    return done;
}

static void write_bytes(png_structp png, png_bytep bytes, size_t size) {
    dtt_output_write(png_get_io_ptr(png), bytes, size);
}

static void flush_nothing(png_structp png) {
    (void)png;
}

static bool write_rows(png_structp png, png_infop header, const dtt_writing *writing,
                       uint8_t *pixels) {
    const dtt_picture *picture = writing->picture;
    const bool grey = writing->layout.chroma == DTT_CHROMA_400;
    const png_byte bits = (png_byte)picture->depth;
    // PNG has no 10-bit samples. Stretched to 16 bits, they scale back to what they were.
    const dtt_pixel_format format =
        dtt_plain_pixels(grey ? 1 : 3, bits == 8 ? UINT8_MAX : UINT16_MAX);
    png_set_IHDR(png, header, (png_uint_32)picture->width, (png_uint_32)picture->height,
                 bits == 8 ? 8 : 16, grey ? PNG_COLOR_TYPE_GRAY : PNG_COLOR_TYPE_RGB,
                 PNG_INTERLACE_NONE, PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
    png_set_sBIT(png, header,
                 &(png_color_8){.red = bits, .green = bits, .blue = bits, .gray = bits});
    png_write_info(png, header);
    for (int y = 0; y < picture->height; y++) {
        if (!dtt_job_continue(writing->job, writing->error))
            return false;
        dtt_get_pixels(picture, y, format, pixels);
        png_write_row(png, pixels);
    }
    png_write_end(png, NULL);
    return true;
}

static bool encode(png_structp png, png_infop header, const dtt_writing *writing, uint8_t *pixels) {
    if (setjmp(png_jmpbuf(png)))
        return false;
    png_set_write_fn(png, writing->output, write_bytes, flush_nothing);
    return write_rows(png, header, writing, pixels);
}

bool dtt_write_png(const dtt_writing *writing) {
    png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, writing->error, on_write_error,
                                              ignore_warning);
    png_infop header = png_create_info_struct(png);
    uint8_t *pixels =
        dtt_allocate((size_t)writing->picture->width, sizeof(uint16_t[3]), writing->error);
    const bool done = header && pixels ? encode(png, header, writing, pixels)
                                       : dtt_fail(writing->error, "not enough memory");
    free(pixels);
    png_destroy_write_struct(&png, &header);
    return done;
}
