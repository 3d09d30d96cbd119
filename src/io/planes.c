#include "io/planes.h"

#include "base/integer.h"

// How a frame's chroma is stored.
typedef struct sampling {
    int across, down;  // how many luma samples share one
    int width, height; // of one component
    int planes;        // after the luma
    int per_plane;     // components: 2 if Cb and Cr alternate
} sampling;

// Room for the longest row, which has Cb and Cr of 4:4:4 side by side.
typedef struct rows {
    uint8_t bytes[4 * DTT_MAX_PICTURE_SIDE];
    int16_t upper[2 * DTT_MAX_PICTURE_SIDE], lower[2 * DTT_MAX_PICTURE_SIDE];
} rows;

static sampling sampling_of(const dtt_frame_layout *layout) {
    static const struct {
        int planes, across, down;
    } formats[] = {
        [DTT_CHROMA_400] = {0, 1, 1}, [DTT_CHROMA_411] = {2, 4, 1},
        [DTT_CHROMA_420] = {2, 2, 2}, [DTT_CHROMA_422] = {2, 2, 1},
        [DTT_CHROMA_444] = {2, 1, 1}, [DTT_CHROMA_444_ALPHA] = {3, 1, 1},
    };
    const int across = formats[layout->chroma].across, down = formats[layout->chroma].down;
    const int per_plane = layout->interleaved ? 2 : 1;
    return (sampling){across,
                      down,
                      (layout->width + across - 1) / across,
                      (layout->height + down - 1) / down,
                      formats[layout->chroma].planes / per_plane,
                      per_plane};
}

// The chroma plane of a picture that a frame stores first (0) or second (1).
static dtt_plane stored_plane(const dtt_picture *picture, const dtt_frame_layout *layout,
                              int place) {
    return dtt_picture_plane(picture, (place == 0) == layout->cr_first ? DTT_CR : DTT_CB);
}

uint64_t dtt_frame_bytes(const dtt_frame_layout *layout) {
    const sampling chroma = sampling_of(layout);
    const uint64_t samples =
        (uint64_t)layout->width * (uint64_t)layout->height +
        (uint64_t)chroma.width * chroma.height * chroma.planes * chroma.per_plane;
    return layout->depth > 8 ? 2 * samples : samples;
}

// Brings two-byte samples of `depth` bits to `target`. Returns false if one is too large.
static bool unpack(const uint8_t *restrict bytes, int depth, int target, int16_t *restrict row,
                   size_t count) {
    const int up = dtt_max(target - depth, 0), down = dtt_max(depth - target, 0);
    int all_bits = 0;
    for (size_t x = 0; x < count; x++) {
        const int value = bytes[2 * x] | bytes[2 * x + 1] << 8;
        all_bits |= value;
        row[x] = (int16_t)dtt_min(dtt_round_shift(value << up, down), (1 << target) - 1);
    }
    return all_bits >> depth == 0;
}

static bool read_row(dtt_reading *reading, int stored_depth, uint8_t *restrict bytes,
                     int16_t *restrict row, int count) {
    if (!dtt_input_read(reading->input, bytes, (size_t)count << (stored_depth > 8), reading->error))
        return false;
    const int depth =
        reading->source->unscaled_depth ? reading->source->unscaled_depth : stored_depth;
    if (stored_depth == 8) {
        for (int x = 0; x < count; x++)
            row[x] = bytes[x];
    } else if (!unpack(bytes, depth, reading->picture->depth, row, (size_t)count)) {
        return dtt_fail(reading->error,
                        "frame %d has a sample above %d, so this is not %d-bit little-endian video",
                        reading->source->frame, (1 << depth) - 1, depth);
    }
    for (size_t x = 0; depth == 16 && x < (size_t)count && !reading->values.large; x++)
        dtt_see_value(&reading->values, bytes[2 * x] | (uint32_t)bytes[2 * x + 1] << 8);
    return dtt_keep_reading(reading);
}

// Each sample of 4:2:0 is the mean of the stored chroma at its 2x2 luma positions.
static void average(const int16_t *upper, const int16_t *lower, const sampling *chroma,
                    int luma_width, int16_t *row) {
    for (int x = 0; x < luma_width; x += 2) {
        const int left = x / chroma->across * chroma->per_plane;
        const int right = dtt_min(x + 1, luma_width - 1) / chroma->across * chroma->per_plane;
        row[x / 2] = (int16_t)((upper[left] + upper[right] + lower[left] + lower[right] + 2) / 4);
    }
}

static bool read_chroma_plane(dtt_reading *reading, const dtt_frame_layout *layout, int place,
                              rows *room) {
    const sampling chroma = sampling_of(layout);
    const int count = chroma.width * chroma.per_plane;
    for (int y = 0; y < layout->height; y += 2) {
        const bool has_lower = chroma.down == 1 && y + 1 < layout->height;
        if (!read_row(reading, layout->depth, room->bytes, room->upper, count) ||
            (has_lower && !read_row(reading, layout->depth, room->bytes, room->lower, count)))
            return false;
        for (int i = 0; i < chroma.per_plane; i++) {
            const dtt_plane plane = stored_plane(reading->picture, layout, place + i);
            average(room->upper + i, (has_lower ? room->lower : room->upper) + i, &chroma,
                    layout->width, dtt_sample_at(&plane, 0, y / 2));
        }
    }
    return true;
}

bool dtt_read_frame(dtt_reading *reading, const dtt_frame_layout *layout) {
    const dtt_picture *picture = reading->picture;
    rows *room = dtt_allocate(1, sizeof *room, reading->error);
    bool done = room != NULL;
    for (int y = 0; done && y < picture->height; y++)
        done = read_row(reading, layout->depth, room->bytes, dtt_row(picture, y), picture->width);
    if (picture->colour)
        done = done && read_chroma_plane(reading, layout, 0, room) &&
               (layout->interleaved || read_chroma_plane(reading, layout, 1, room));
    free(room);
    return done;
}

size_t dtt_pack_samples(const int16_t *samples, size_t count, int depth, uint8_t *bytes) {
    if (depth == 8) {
        for (size_t x = 0; x < count; x++)
            bytes[x] = (uint8_t)samples[x];
        return count;
    }
    for (size_t x = 0; x < count; x++) {
        bytes[2 * x] = (uint8_t)samples[x];
        bytes[2 * x + 1] = (uint8_t)(samples[x] >> 8);
    }
    return 2 * count;
}

static bool write_row(const dtt_writing *writing, const int16_t *row, int count, uint8_t *bytes) {
    dtt_output_write(writing->output, bytes,
                     dtt_pack_samples(row, (size_t)count, writing->picture->depth, bytes));
    return dtt_job_continue(writing->job, writing->error);
}

// Finer samplings repeat the samples of 4:2:0, so reading gives those back.
static void repeat(const dtt_picture *picture, const dtt_frame_layout *layout, int place, int y,
                   int16_t *row) {
    const sampling chroma = sampling_of(layout);
    for (int i = 0; i < chroma.width * chroma.per_plane; i++) {
        row[i] = (int16_t)(1 << (picture->depth - 1));
        if (picture->colour) {
            const dtt_plane plane = stored_plane(picture, layout, place + i % chroma.per_plane);
            row[i] = *dtt_sample_at(&plane, i / chroma.per_plane * chroma.across / 2,
                                    y * chroma.down / 2);
        }
    }
}

bool dtt_write_frame(const dtt_writing *writing, const dtt_frame_layout *layout) {
    const dtt_picture *picture = writing->picture;
    const sampling chroma = sampling_of(layout);
    rows *room = dtt_allocate(1, sizeof *room, writing->error);
    bool done = room != NULL;
    for (int y = 0; done && y < picture->height; y++)
        done = write_row(writing, dtt_row(picture, y), picture->width, room->bytes);
    for (int place = 0; place < chroma.planes; place++)
        for (int y = 0; done && y < chroma.height; y++) {
            repeat(picture, layout, place, y, room->upper);
            done = write_row(writing, room->upper, chroma.width * chroma.per_plane, room->bytes);
        }
    free(room);
    return done;
}
