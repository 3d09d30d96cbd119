// PNG, through libpng, which reports a failure by longjmp.
#include <png.h>

#include "io/luma.h"
#include "io/picture_formats.h"

enum {
    MAX_DEFLATE_RATIO = 1032, // a match of 258 bytes in two bits
    NO_COLOUR = -1,
};

typedef struct decoder {
    dtt_reading *reading;
    png_structp png;
    png_infop header;
    dtt_pixel_format format;
    bool has_palette;
    int16_t palette_luma[PNG_MAX_PALETTE_LENGTH];
    int16_t luma[DTT_MAX_PICTURE_SIDE];
    uint8_t pixels[DTT_MAX_PICTURE_SIDE * 8];
} decoder;

static void on_read_error(png_structp png, const char *message) {
    dtt_describe(png_get_error_ptr(png), "the PNG is damaged: %s", message);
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
}

static bool read_header(decoder *self) {
    png_set_read_fn(self->png, self->reading, read_bytes);
    png_set_user_limits(self->png, PNG_UINT_31_MAX, PNG_UINT_31_MAX); // ours are stricter
    png_set_crc_action(self->png, PNG_CRC_ERROR_QUIT, PNG_CRC_ERROR_QUIT);
    // Colour profiles and text are passed over, so they need no memory, whatever their size.
    png_set_keep_unknown_chunks(self->png, PNG_HANDLE_CHUNK_NEVER, NULL, -1);
    png_set_chunk_malloc_max(self->png, 0);
    png_read_info(self->png, self->header);

    const uint32_t height = png_get_image_height(self->png, self->header);
    const int depth = png_get_bit_depth(self->png, self->header);
    const uint64_t unpacked = (uint64_t)png_get_rowbytes(self->png, self->header) * height;
    self->format = (dtt_pixel_format){png_get_channels(self->png, self->header), (1U << depth) - 1};
    return dtt_accept_shape(self->reading, png_get_image_width(self->png, self->header), height,
                            depth) &&
           dtt_expect_bytes(self->reading, unpacked / MAX_DEFLATE_RATIO);
}

static void read_palette(decoder *self) {
    png_colorp colours = NULL;
    int count = 0;
    self->has_palette = png_get_color_type(self->png, self->header) == PNG_COLOR_TYPE_PALETTE;
    png_get_PLTE(self->png, self->header, &colours, &count);
    for (int i = 0; i < PNG_MAX_PALETTE_LENGTH; i++)
        self->palette_luma[i] = NO_COLOUR;
    for (int i = 0; i < count; i++)
        self->palette_luma[i] =
            (int16_t)dtt_luma_of(colours[i].red, colours[i].green, colours[i].blue);
}

static bool read_row(decoder *self, int16_t *luma, int count) {
    png_read_row(self->png, self->pixels, NULL);
    if (!self->has_palette)
        dtt_pixels_to_luma(self->pixels, self->format, luma, count);
    for (int x = 0; self->has_palette && x < count; x++) {
        luma[x] = self->palette_luma[self->pixels[x]];
        if (luma[x] == NO_COLOUR)
            png_error(self->png, "a pixel is outside the palette");
    }
    return dtt_keep_reading(self->reading);
}

// An interlaced picture is seven small ones, each for a lattice of its pixels.
static bool read_passes(decoder *self, const dtt_picture *picture) {
    for (int pass = 0; pass < PNG_INTERLACE_ADAM7_PASSES; pass++) {
        const int columns = PNG_PASS_COLS(picture->width, pass);
        for (int y = 0; columns > 0 && y < PNG_PASS_ROWS(picture->height, pass); y++) {
            if (!read_row(self, self->luma, columns))
                return false;
            int16_t *row = dtt_row(picture, PNG_ROW_FROM_PASS_ROW(y, pass));
            for (int x = 0; x < columns; x++)
                row[PNG_COL_FROM_PASS_COL(x, pass)] = self->luma[x];
        }
    }
    return true;
}

static bool read_rows(decoder *self, const dtt_picture *picture) {
    for (int y = 0; y < picture->height; y++)
        if (!read_row(self, dtt_row(picture, y), picture->width))
            return false;
    return true;
}

static bool read_samples(decoder *self, const dtt_picture *picture) {
    read_palette(self);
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
    self->png = png_create_read_struct(PNG_LIBPNG_VER_STRING, reading->error, on_read_error,
                                       ignore_warning);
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

// PNG has no 10-bit samples. Stretched to 16 bits, they scale back to what they were.
static void pack_stretched_row(const dtt_picture *picture, int y, uint8_t *bytes) {
    const int16_t *row = dtt_row(picture, y);
    for (size_t x = 0; x < (size_t)picture->width; x++)
        png_save_uint_16(bytes + 2 * x, dtt_rescale((uint32_t)row[x], 1023, UINT16_MAX));
}

static bool write_rows(png_structp png, const dtt_writing *writing) {
    uint8_t bytes[2 * DTT_MAX_PICTURE_SIDE];
    for (int y = 0; y < writing->picture->height; y++) {
        if (!dtt_job_continue(writing->job, writing->error))
            return false;
        if (writing->picture->depth == 8)
            dtt_pack_row(writing->picture, y, true, bytes);
        else
            pack_stretched_row(writing->picture, y, bytes);
        png_write_row(png, bytes);
    }
    png_write_end(png, NULL);
    return true;
}

static bool encode(png_structp png, png_infop header, const dtt_writing *writing) {
    if (setjmp(png_jmpbuf(png)))
        return false;
    const dtt_picture *picture = writing->picture;
    png_set_write_fn(png, writing->output, write_bytes, flush_nothing);
    png_set_IHDR(png, header, (png_uint_32)picture->width, (png_uint_32)picture->height,
                 picture->depth == 8 ? 8 : 16, PNG_COLOR_TYPE_GRAY, PNG_INTERLACE_NONE,
                 PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
    png_set_sBIT(png, header, &(png_color_8){.gray = (png_byte)picture->depth});
    png_write_info(png, header);
    return write_rows(png, writing);
}

bool dtt_write_png(const dtt_writing *writing) {
    png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, writing->error, on_write_error,
                                              ignore_warning);
    png_infop header = png_create_info_struct(png);
    const bool done =
        header ? encode(png, header, writing) : dtt_fail(writing->error, "not enough memory");
    png_destroy_write_struct(&png, &header);
    return done;
}
