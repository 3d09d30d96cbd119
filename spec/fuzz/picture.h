// What the harnesses of the picture formats share.
#ifndef DTT_FUZZ_PICTURE_H
#define DTT_FUZZ_PICTURE_H

#include <string.h>

#include "io/picture.h"

enum { MAX_FUZZED_SAMPLES = 1 << 20 }; // larger pictures would only slow the search

static inline void read_last_frame(const dtt_input *input, dtt_picture_source *source) {
    const dtt_picture_info *info = &source->info;
    dtt_picture picture = {0};
    dtt_error error;
    source->frame = info->frames;
    const dtt_buffer *offsets = &source->findings->frame_offsets;
    if (offsets->size > 0)
        memcpy(&source->frame_offset, offsets->bytes + offsets->size - sizeof(uint64_t),
               sizeof(uint64_t));
    if (info->width * info->height <= MAX_FUZZED_SAMPLES &&
        dtt_picture_allocate(&picture, info->width, info->height, info->depth,
                             info->colour && input->size % 4 != 0, &error) &&
        dtt_fill_from_input(input, source, &picture, &error))
        for (size_t i = 0; i < dtt_picture_samples(&picture); i++)
            if (picture.samples[i] >> picture.depth != 0)
                abort();
    free(picture.samples);
}

static inline int fuzz_picture(const uint8_t *data, size_t size, dtt_picture_format format,
                               dtt_frame_layout raw) {
    dtt_picture_findings findings = {0};
    dtt_picture_source source = {.raw = raw, .findings = &findings};
    dtt_input input;
    dtt_error error;
    if (dtt_input_open_memory(&input, data, size, &error) &&
        dtt_probe_input(&input, &source, &error) && source.info.format == format)
        read_last_frame(&input, &source);
    dtt_buffer_free(&findings.frame_offsets);
    dtt_input_close(&input);
    return 0;
}

#endif
