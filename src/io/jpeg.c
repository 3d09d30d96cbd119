// JPEG, through libjpeg, which reports a failure by longjmp.
#include <setjmp.h>
#include <stdio.h>

#include <jpeglib.h> // needs stdio.h first

#include <jerror.h>

#include "io/pixels.h"

// Each scan of a progressive file visits every block, however short it is. Encoders write about
// ten.
enum { MAX_SCANS = 256 };

typedef struct decoder {
    struct jpeg_decompress_struct jpeg;
    struct jpeg_error_mgr errors;
    struct jpeg_progress_mgr progress;
    jmp_buf on_failure;
    dtt_reading *reading;
    bool has_header, has_no_end, has_warned;
    JSAMPLE pixels[DTT_MAX_PICTURE_SIDE * 3];
} decoder;

static void on_error(j_common_ptr jpeg) {
    decoder *self = jpeg->client_data;
    char message[JMSG_LENGTH_MAX];
    jpeg->err->format_message(jpeg, message);
    dtt_describe_library_failure(self->reading, "JPEG", message);
    longjmp(self->on_failure, 1);
}

// After any other warning, libjpeg makes up the samples that it lacks.
static bool leaves_samples_whole(decoder *self) {
    switch (self->errors.msg_code) {
    case JWRN_ADOBE_XFORM:
    case JWRN_BOGUS_PROGRESSION:
    case JWRN_EXTRANEOUS_DATA:
    case JWRN_JFIF_MAJOR:
    case JWRN_NOT_SEQUENTIAL:
        return true;
    case JWRN_JPEG_EOF:
        // Only the end marker may be missing. If more is, Huffman decoding warns again, or a whole
        // scan is missing. Arithmetic decoding cannot tell.
        self->has_no_end = true;
        return self->has_header && !self->jpeg.arith_code;
    default:
        return false;
    }
}

static void on_message(j_common_ptr jpeg, int level) {
    decoder *self = jpeg->client_data;
    if (level >= 0)
        return;
    if (!leaves_samples_whole(self))
        on_error(jpeg);
    if (self->has_warned)
        return;
    self->has_warned = true;
    char message[JMSG_LENGTH_MAX], note[JMSG_LENGTH_MAX + 64];
    jpeg->err->format_message(jpeg, message);
    (void)snprintf(note, sizeof note, "the JPEG is read, but libjpeg warns: %s", message);
    dtt_note(self->reading, note);
}

// Whether every coefficient of every component has had its last scan.
static bool has_all_scans(const struct jpeg_decompress_struct *jpeg) {
    for (int c = 0; c < jpeg->num_components; c++) {
        if (!jpeg->comp_info[c].quant_table)
            return false;
        for (int i = 0; jpeg->progressive_mode && i < DCTSIZE2; i++)
            if (jpeg->coef_bits[c][i] != 0)
                return false;
    }
    return true;
}

static bool check_scans(const decoder *self) {
    return self->jpeg.input_scan_number <= MAX_SCANS ||
           dtt_fail(self->reading->error, "the JPEG is past the limit of %d scans", MAX_SCANS);
}

static void on_progress(j_common_ptr jpeg) {
    decoder *self = jpeg->client_data;
    if (!check_scans(self) || !dtt_keep_reading(self->reading))
        longjmp(self->on_failure, 1);
}

// Huffman coding spends at least a bit on each block. Arithmetic coding has no such floor.
static uint64_t least_bytes(const struct jpeg_decompress_struct *jpeg) {
    const jpeg_component_info *first = &jpeg->comp_info[0];
    return jpeg->arith_code ? 0 : (uint64_t)first->width_in_blocks * first->height_in_blocks / 8;
}

static bool read_header(decoder *self) {
    struct jpeg_decompress_struct *jpeg = &self->jpeg;
    jpeg_stdio_src(jpeg, self->reading->input->file);
    jpeg_read_header(jpeg, TRUE);
    self->has_header = true;
    dtt_expect_notes(self->reading);
    const J_COLOR_SPACE stored = jpeg->jpeg_color_space;
    if (stored != JCS_GRAYSCALE && stored != JCS_YCbCr && stored != JCS_RGB)
        return dtt_fail(self->reading->error,
                        "the JPEG has %d channels, and no luma; it must be grey, YCbCr or RGB",
                        jpeg->num_components);
    const uint64_t least = least_bytes(jpeg), buffered = jpeg->src->bytes_in_buffer;
    return dtt_accept_shape(self->reading, jpeg->image_width, jpeg->image_height, 8,
                            stored != JCS_GRAYSCALE) &&
           dtt_expect_bytes(self->reading, least > buffered ? least - buffered : 0);
}

static dtt_pixel_format choose_output(struct jpeg_decompress_struct *jpeg, bool colour) {
    const bool is_rgb = jpeg->jpeg_color_space == JCS_RGB;
    jpeg->out_color_space = colour || is_rgb ? jpeg->jpeg_color_space : JCS_GRAYSCALE;
    jpeg->dct_method = JDCT_ISLOW;
    // Chroma that is repeated, not interpolated, averages back to the stored samples.
    const jpeg_component_info *luma = &jpeg->comp_info[0];
    if (colour && !is_rgb && luma->h_samp_factor == jpeg->max_h_samp_factor &&
        luma->v_samp_factor == jpeg->max_v_samp_factor)
        jpeg->do_fancy_upsampling = FALSE;
    return (dtt_pixel_format){
        .channels = colour || is_rgb ? 3 : 1, .maximum = UINT8_MAX, .is_ycbcr = !is_rgb};
}

static bool read_samples(decoder *self, const dtt_picture *picture) {
    const dtt_pixel_format format = choose_output(&self->jpeg, picture->colour);
    self->progress.progress_monitor = on_progress;
    self->jpeg.progress = &self->progress;
    jpeg_start_decompress(&self->jpeg);
    for (int y = 0; y < picture->height; y++) {
        JSAMPROW row = self->pixels;
        jpeg_read_scanlines(&self->jpeg, &row, 1);
        if (!dtt_put_pixels(self->reading, row, format, dtt_whole_row(self->reading, y)))
            return false;
    }
    if (self->has_no_end && !has_all_scans(&self->jpeg))
        return dtt_fail(self->reading->error, "the file is cut short: a scan is missing");
    jpeg_finish_decompress(&self->jpeg);
    // Give back what libjpeg read ahead, where another picture may start.
    const dtt_input *input = self->reading->input;
    return self->has_no_end ||
           dtt_input_seek(input, dtt_input_position(input) - self->jpeg.src->bytes_in_buffer,
                          self->reading->error);
}

static bool decode(decoder *self) {
    if (setjmp(self->on_failure))
        return false;
    jpeg_create_decompress(&self->jpeg);
    const dtt_picture *picture = self->reading->picture;
    return read_header(self) && (!picture || read_samples(self, picture));
}

bool dtt_read_jpeg(dtt_reading *reading) {
    decoder *self = dtt_allocate(1, sizeof *self, reading->error);
    if (!self)
        return false;
    self->reading = reading;
    self->jpeg.client_data = self;
    self->jpeg.err = jpeg_std_error(&self->errors);
    self->errors.error_exit = on_error;
    self->errors.emit_message = on_message;
    const bool done = decode(self);
    jpeg_destroy_decompress(&self->jpeg);
    free(self);
    return done;
}
