#include "io/picture.h"

#include <string.h>

#include "io/pixels.h"

const char *const dtt_picture_format_names[] = {"png", "jpeg", "tiff", "bmp",
                                                "pnm", "y4m",  "yuv",  NULL};
const char *const dtt_chroma_names[] = {"400", "411", "420", "422", "444", "444alpha", NULL};

static const struct {
    const char *signature; // or else the next member knows the format's first bytes
    bool (*recognise)(const char *);
    bool (*read)(dtt_reading *);
    bool (*write)(const dtt_writing *);
} formats[] = {
    [DTT_FORMAT_PNG] = {"\x89PNG", NULL, dtt_read_png, dtt_write_png},
    [DTT_FORMAT_JPEG] = {"\xff\xd8\xff", NULL, dtt_read_jpeg, NULL},
    [DTT_FORMAT_TIFF] = {NULL, dtt_is_tiff, dtt_read_tiff, NULL},
    [DTT_FORMAT_BMP] = {NULL, dtt_is_bmp, dtt_read_bmp, NULL},
    [DTT_FORMAT_PNM] = {NULL, dtt_is_pnm, dtt_read_pnm, dtt_write_pnm},
    [DTT_FORMAT_Y4M] = {"YUV4MPEG2", NULL, dtt_read_y4m, dtt_write_y4m},
    [DTT_FORMAT_YUV] = {NULL, NULL, dtt_read_yuv, dtt_write_yuv},
};

// Finds the format of what starts at the input's position.
static bool recognise(const dtt_input *input, dtt_picture_format *found, dtt_error *error) {
    char start[32] = {0};
    const uint64_t left = dtt_input_left(input);
    if (!dtt_input_read(input, start, left < sizeof start ? (size_t)left : sizeof start - 1, error))
        return false;
    *found = DTT_FORMAT_UNKNOWN;
    for (dtt_picture_format format = 0; format < DTT_FORMAT_YUV; format++) {
        const char *signature = formats[format].signature;
        if (signature ? strncmp(start, signature, strlen(signature)) == 0
                      : formats[format].recognise(start))
            *found = format;
    }
    return true;
}

static bool read_as(dtt_picture_format format, dtt_reading *reading) {
    reading->info = (dtt_picture_info){.format = format, .frames = 1};
    return dtt_input_seek(reading->input, 0, reading->error) && formats[format].read(reading);
}

bool dtt_probe_input(const dtt_input *input, dtt_picture_source *source, dtt_error *error) {
    dtt_picture_format format = DTT_FORMAT_UNKNOWN;
    if (!dtt_input_seek(input, 0, error) || !recognise(input, &format, error))
        return false;
    dtt_reading reading = {
        .input = input, .source = source, .info.format = DTT_FORMAT_UNKNOWN, .error = error};
    bool done = format == DTT_FORMAT_UNKNOWN || read_as(format, &reading);
    // Raw samples can begin with one of the short signatures by chance.
    const bool by_chance =
        !done && !input->is_partial && format != DTT_FORMAT_PNG && format != DTT_FORMAT_Y4M;
    if (source->raw.width > 0 && (format == DTT_FORMAT_UNKNOWN || by_chance))
        done = read_as(DTT_FORMAT_YUV, &reading);
    source->info = reading.info;
    return done;
}

bool dtt_fill_from_input(const dtt_input *input, const dtt_picture_source *source,
                         dtt_picture *picture, dtt_error *error) {
    if (source->info.format == DTT_FORMAT_UNKNOWN)
        return dtt_fail(error, "this is not a picture");
    dtt_reading reading = {.input = input, .source = source, .picture = picture, .error = error};
    const bool done = read_as(source->info.format, &reading);
    dtt_finish_pixels(&reading, done);
    if (done && source->findings) {
        source->findings->unscaled_depth = dtt_unscaled_depth(&reading.values);
        dtt_picture_format next = DTT_FORMAT_UNKNOWN;
        if (!dtt_is_video(source->info.format) && recognise(input, &next, error) &&
            next == source->info.format)
            dtt_note_more_pictures(&reading);
    }
    return done;
}

// Names the file in a failure, unless the cause was an interruption.
static bool finish(dtt_input *input, const dtt_picture_source *source, bool done,
                   dtt_error *error) {
    dtt_input_close(input);
    if (!done && (!source->job || dtt_job_continue(source->job, error)))
        dtt_blame(error, source->path);
    return done;
}

bool dtt_probe_picture(dtt_picture_source *source, dtt_error *error) {
    dtt_input input;
    return dtt_input_open(&input, source->path, error) &&
           finish(&input, source, dtt_probe_input(&input, source, error), error);
}

bool dtt_fill_picture(const dtt_picture_source *source, dtt_picture *picture, dtt_error *error) {
    dtt_input input;
    return dtt_input_open(&input, source->path, error) &&
           finish(&input, source, dtt_fill_from_input(&input, source, picture, error), error);
}

bool dtt_read_picture(const dtt_picture_source *source, dtt_picture *out, dtt_error *error) {
    *out = (dtt_picture){0};
    const dtt_picture *given = source->picture;
    if (given) {
        if (!dtt_picture_allocate(out, given->width, given->height, given->depth,
                                  source->colour && given->colour, error))
            return false;
        memcpy(out->samples, given->samples, sizeof *out->samples * dtt_picture_samples(out));
        return true;
    }
    const dtt_picture_info *info = &source->info;
    if (dtt_picture_allocate(out, info->width, info->height, info->depth, dtt_gives_colour(source),
                             error) &&
        dtt_fill_picture(source, out, error))
        return true;
    free(out->samples);
    out->samples = NULL;
    return false;
}

bool dtt_save_picture(const dtt_job *job, const dtt_picture *picture,
                      const dtt_picture_target *target, dtt_error *error) {
    if (target->format == DTT_FORMAT_UNKNOWN || !formats[target->format].write)
        return dtt_fail(error, "%.800s: pictures are saved as PNG, PGM, PPM, Y4M or raw YUV",
                        target->path);
    dtt_output output;
    if (!dtt_output_open(&output, target->path, error))
        return false;
    if (formats[target->format].write(&(dtt_writing){job, picture, target->layout, &output, error}))
        return dtt_output_commit(&output, error);
    dtt_output_abandon(&output);
    return false;
}
