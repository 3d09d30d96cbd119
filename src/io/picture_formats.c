#include "io/picture_formats.h"

#include <inttypes.h>
#include <string.h>

bool dtt_accept_shape(dtt_reading *reading, int64_t width, int64_t height, int stored_depth,
                      bool colour) {
    if (!dtt_check_picture_shape(width, height, reading->error))
        return false;
    dtt_picture_info *info = &reading->info;
    info->width = (int)width;
    info->height = (int)height;
    if (stored_depth == 16)
        dtt_expect_notes(reading);
    const int depth =
        reading->source->unscaled_depth ? reading->source->unscaled_depth : stored_depth;
    info->depth = depth > 8 ? 10 : 8;
    info->colour = colour;
    const dtt_picture *picture = reading->picture;
    return !picture ||
           (picture->width == width && picture->height == height && picture->depth == info->depth &&
            (colour || !picture->colour)) ||
           dtt_fail(reading->error, "the file changed while it was in use");
}

bool dtt_expect_bytes(const dtt_reading *reading, uint64_t least) {
    const uint64_t left = dtt_input_left(reading->input);
    return left >= least || dtt_fail(reading->error,
                                     "the file is cut short: %dx%d samples need at least %" PRIu64
                                     " bytes, and %" PRIu64 " remain",
                                     reading->info.width, reading->info.height, least, left);
}

bool dtt_keep_reading(const dtt_reading *reading) {
    return !reading->source->job || dtt_job_continue(reading->source->job, reading->error);
}

void dtt_note(const dtt_reading *reading, const char *note) {
    dtt_picture_findings *findings = reading->source->findings;
    if (!findings || strstr(findings->note, note))
        return;
    const size_t used = strlen(findings->note);
    (void)snprintf(findings->note + used, sizeof findings->note - used, "%s%s",
                   used > 0 ? "; " : "", note);
}

void dtt_note_more_pictures(const dtt_reading *reading) {
    dtt_note(reading, "only the first of the pictures that follow one another here is read; a clip "
                      "must be Y4M or raw YUV");
}

void dtt_expect_notes(const dtt_reading *reading) {
    if (reading->source->findings)
        reading->source->findings->needs_read_for_notes = true;
}

void dtt_describe_library_failure(const dtt_reading *reading, const char *format,
                                  const char *message) {
    // libpng and libtiff have no error codes, so their words must tell.
    static const char *const lack_of_memory[] = {"emory", "No space", "alloc", "Backing store"};
    for (size_t i = 0; i < sizeof lack_of_memory / sizeof *lack_of_memory; i++)
        if (strstr(message, lack_of_memory[i])) {
            dtt_describe(reading->error, "not enough memory to decode the %s", format);
            return;
        }
    dtt_describe(reading->error, "the %s is damaged or of an unusual kind: %s", format, message);
}
