#include "vvc/frame.h"

#include <string.h>

#include "base/integer.h"
#include "base/memory.h"

// An odd number of cache lines, so that a column's samples spread over the cache's sets.
static ptrdiff_t stride_for(int width) {
    enum { LINE = DTT_ALIGNMENT / sizeof(int16_t) };
    return ((width + 2 * DTT_FRAME_MARGIN + LINE - 1) / LINE | 1) * LINE;
}

bool dtt_frame_allocate(dtt_frame *frame, int width, int height, int depth, bool colour,
                        int ctb_log2_size, dtt_error *error) {
    *frame = (dtt_frame){.depth = depth,
                         .colour = colour,
                         .ctb_log2_size = ctb_log2_size,
                         .ctb_columns = ((width - 1) >> ctb_log2_size) + 1,
                         .ctb_rows = ((height - 1) >> ctb_log2_size) + 1};
    size_t starts[DTT_COMPONENTS], total = 0;
    for (int c = 0; c < dtt_component_count(colour); c++) {
        dtt_plane *plane = &frame->planes[c];
        const int shift = c > 0;
        *plane = (dtt_plane){NULL, stride_for(width >> shift), width >> shift, height >> shift};
        starts[c] = total + (size_t)plane->stride * DTT_FRAME_MARGIN_ROWS + DTT_FRAME_MARGIN;
        total += (size_t)plane->stride * (size_t)(plane->height + 2 * DTT_FRAME_MARGIN_ROWS);
    }
    frame->memory = dtt_allocate_lazily(total + DTT_ALIGNMENT, sizeof(int16_t), error);
    for (int c = 0; frame->memory && c < dtt_component_count(colour); c++)
        frame->planes[c].samples = (int16_t *)dtt_aligned(frame->memory) + starts[c];
    return frame->memory != NULL;
}

void dtt_frame_free(dtt_frame *frame) {
    free(frame->memory);
    frame->memory = NULL;
}

void dtt_frame_load(dtt_frame *frame, const dtt_picture *picture) {
    const int shift = frame->depth - picture->depth;
    for (int c = 0; c < dtt_component_count(frame->colour); c++) {
        const dtt_plane from = dtt_picture_plane(picture, c), *to = &frame->planes[c];
        for (int y = 0; y < to->height; y++) {
            const int16_t *in = dtt_sample_at(&from, 0, dtt_min(y, from.height - 1));
            int16_t *out = dtt_sample_at(to, 0, y);
            for (int x = 0; x < from.width; x++)
                out[x] = (int16_t)(in[x] << shift);
            for (int x = from.width; x < to->width; x++)
                out[x] = out[from.width - 1];
        }
    }
}

void dtt_frame_crop(const dtt_frame *frame, int left, int top, dtt_picture *picture) {
    for (int c = 0; c < dtt_component_count(picture->colour); c++) {
        const dtt_plane to = dtt_picture_plane(picture, c);
        for (int y = 0; y < to.height; y++)
            memcpy(dtt_sample_at(&to, 0, y),
                   dtt_sample_at(&frame->planes[c], left >> (c > 0), (top >> (c > 0)) + y),
                   sizeof(int16_t) * (size_t)to.width);
    }
}

dtt_area dtt_ctb_area(const dtt_frame *frame, dtt_component component, int column, int row) {
    const dtt_plane *plane = &frame->planes[component];
    const int size = 1 << frame->ctb_log2_size >> (component != DTT_Y);
    const int x = column * size, y = row * size;
    return (dtt_area){x, y, dtt_min(size, plane->width - x), dtt_min(size, plane->height - y)};
}
