// Raw YUV: planar frames with no header.
#include <inttypes.h>

#include "io/planes.h"

static bool count_frames(dtt_reading *reading, const dtt_frame_layout *layout) {
    const uint64_t size = reading->input->size, frame_bytes = dtt_frame_bytes(layout);
    if (!reading->input->is_partial && (size == 0 || size % frame_bytes != 0))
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
    if (!dtt_accept_shape(reading, layout->width, layout->height, layout->depth,
                          layout->chroma != DTT_CHROMA_400) ||
        !count_frames(reading, layout))
        return false;
    dtt_picture_findings *findings = reading->source->findings;
    if (!reading->picture)
        return !findings || layout->depth > 8 ||
               dtt_looks_two_byte(reading->input, &findings->looks_two_byte, reading->error);
    const uint64_t start = (uint64_t)(reading->source->frame - 1) * dtt_frame_bytes(layout);
    return dtt_input_seek(reading->input, start, reading->error) && dtt_read_frame(reading, layout);
}

bool dtt_write_yuv(const dtt_writing *writing) {
    return dtt_write_frame(writing, &writing->layout);
}
