// Raw planar YUV: frames with no header, each its luma plane and then its chroma planes.
// Samples of more than 8 bits take two bytes, little-endian.
#include <inttypes.h>

#include "base/integer.h"
#include "io/luma.h"
#include "io/picture_formats.h"

static const struct {
    int planes, across, down; // how many luma samples share one
} chroma_planes[] = {
    [DTT_CHROMA_400] = {0, 1, 1}, [DTT_CHROMA_411] = {2, 4, 1}, [DTT_CHROMA_420] = {2, 2, 2},
    [DTT_CHROMA_422] = {2, 2, 1}, [DTT_CHROMA_444] = {2, 1, 1}, [DTT_CHROMA_444_ALPHA] = {3, 1, 1},
};

static uint64_t chroma_samples(int width, int height, dtt_chroma chroma) {
    const int across = chroma_planes[chroma].across, down = chroma_planes[chroma].down;
    return (uint64_t)chroma_planes[chroma].planes * (uint64_t)((width + across - 1) / across) *
           (uint64_t)((height + down - 1) / down);
}

uint64_t dtt_frame_bytes(const dtt_frame_layout *layout) {
    const uint64_t samples = (uint64_t)layout->width * (uint64_t)layout->height +
                             chroma_samples(layout->width, layout->height, layout->chroma);
    return layout->depth > 8 ? 2 * samples : samples;
}

// Brings two-byte samples to 10 bits. Returns false if one is too large for its depth.
static bool unpack_row(const uint8_t *restrict bytes, int depth, int16_t *restrict row, int width) {
    const int up = dtt_max(10 - depth, 0), down = dtt_max(depth - 10, 0);
    int all_bits = 0;
    for (size_t x = 0; x < (size_t)width; x++) {
        const int value = bytes[2 * x] | bytes[2 * x + 1] << 8;
        all_bits |= value;
        row[x] = (int16_t)dtt_min(dtt_round_shift(value << up, down), 1023);
    }
    return all_bits >> depth == 0;
}

bool dtt_read_luma_plane(const dtt_reading *reading, int stored_depth) {
    const dtt_picture *picture = reading->picture;
    const size_t row_bytes = (size_t)picture->width * (stored_depth > 8 ? 2 : 1);
    uint8_t bytes[2 * DTT_MAX_PICTURE_SIDE];
    for (int y = 0; y < picture->height; y++) {
        int16_t *row = dtt_row(picture, y);
        if (!dtt_input_read(reading->input, bytes, row_bytes, reading->error) ||
            !dtt_keep_reading(reading))
            return false;
        if (stored_depth == 8)
            dtt_pixels_to_luma(bytes, (dtt_pixel_format){1, UINT8_MAX}, row, picture->width);
        else if (!unpack_row(bytes, stored_depth, row, picture->width))
            return dtt_fail(reading->error,
                            "frame %d, row %d has a sample above %d, so this is not %d-bit "
                            "little-endian video",
                            reading->source->frame, y + 1, (1 << stored_depth) - 1, stored_depth);
    }
    return true;
}

static bool count_frames(dtt_reading *reading, const dtt_frame_layout *layout) {
    const uint64_t size = reading->input->size, frame_bytes = dtt_frame_bytes(layout);
    if (size == 0 || size % frame_bytes != 0)
        return dtt_fail(reading->error,
                        "its length of %" PRIu64 " bytes does not fit frames of %dx%d, %d bits and "
                        "chroma %s, which take %" PRIu64
                        " bytes each; check the options width, height, depth and chroma",
                        size, layout->width, layout->height, layout->depth,
                        dtt_chroma_names[layout->chroma], frame_bytes);
    if (size / frame_bytes > DTT_MAX_FRAMES)
        return dtt_fail(reading->error, "the file is past the limit of 2^20 frames");
    reading->info.frames = (int)(size / frame_bytes);
    return true;
}

bool dtt_read_yuv(dtt_reading *reading) {
    const dtt_frame_layout *layout = &reading->source->raw;
    if (!dtt_accept_shape(reading, layout->width, layout->height, layout->depth) ||
        !count_frames(reading, layout))
        return false;
    if (!reading->picture)
        return true;
    const uint64_t start = (uint64_t)(reading->source->frame - 1) * dtt_frame_bytes(layout);
    return dtt_input_seek(reading->input, start, reading->error) &&
           dtt_read_luma_plane(reading, layout->depth);
}

bool dtt_write_luma_plane(const dtt_writing *writing, bool big_endian) {
    uint8_t bytes[2 * DTT_MAX_PICTURE_SIDE];
    for (int y = 0; y < writing->picture->height; y++) {
        if (!dtt_job_continue(writing->job, writing->error))
            return false;
        dtt_output_write(writing->output, bytes,
                         dtt_pack_row(writing->picture, y, big_endian, bytes));
    }
    return true;
}

static void write_grey(dtt_output *output, uint64_t samples, int depth) {
    enum { RUN = 4096 };
    int16_t grey[RUN];
    uint8_t bytes[2 * RUN];
    for (int i = 0; i < RUN; i++)
        grey[i] = (int16_t)(1 << (depth - 1));
    const size_t sample_bytes =
        dtt_pack_row(&(dtt_picture){RUN, 1, depth, false, grey}, 0, false, bytes) / RUN;
    for (uint64_t done = 0; done < samples; done += RUN)
        dtt_output_write(output, bytes,
                         sample_bytes * (samples - done < RUN ? samples - done : RUN));
}

bool dtt_write_yuv(const dtt_writing *writing) {
    const dtt_picture *picture = writing->picture;
    if (!dtt_write_luma_plane(writing, false))
        return false;
    write_grey(writing->output, chroma_samples(picture->width, picture->height, writing->chroma),
               picture->depth);
    return true;
}
