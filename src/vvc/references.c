// Reference samples: their availability and substitution (H.266, 8.4.5.2.8 and 8.4.5.2.9).
#include <string.h>

#include "vvc/prediction.h"

// Edges are written in runs of a fixed length, which may pass the last sample wanted.
enum { RUN = 16, COLUMN_RUN = 4 };

static void fill(int16_t *edge, int from, int to, int16_t value) {
    for (int16_t *run = edge + from; run < edge + to; run += RUN)
        for (int i = 0; i < RUN; i++)
            run[i] = value;
}

static void copy_row(const int16_t *from, int count, int16_t *edge) {
    for (int i = 0; i < count; i += RUN)
        memcpy(edge + i, from + i, sizeof *edge * RUN);
}

static void copy_column(const int16_t *from, ptrdiff_t stride, int count, int16_t *edge) {
    for (int i = 0; i < count; i += COLUMN_RUN)
        for (int j = i; j < i + COLUMN_RUN; j++)
            edge[j] = from[j * stride];
}

// The samples that angular modes read: refW or refH, the line's corner, and copies of the last.
static int edge_length(int reference_length, int ref_line, int side, int other_side) {
    return reference_length + 3 + ref_line * (1 + dtt_max(1, side >> dtt_log2(other_side)));
}

static void set_shape(dtt_boundary *boundary, const dtt_intra_block *block, int depth) {
    boundary->width = block->location.area.width;
    boundary->height = block->location.area.height;
    boundary->depth = depth;
    boundary->ref_line = block->ref_line;
}

void dtt_gather_references(const dtt_dsp *dsp, const dtt_frame *frame, const dtt_intra_block *block,
                           dtt_references *references) {
    (void)dsp;
    const dtt_area area = block->location.area;
    const dtt_plane *plane = &frame->planes[block->component];
    const int start = 1 + block->ref_line;
    const int ref_w = area.width + (block->cb_width ? block->cb_width : area.width);
    const int ref_h = area.height + (block->cb_width ? block->cb_height : area.height);
    const int above = area.y ? dtt_min(ref_w, block->location.right_end - area.x) : 0;
    const int beside = area.x ? dtt_min(ref_h, block->location.bottom_end - area.y) : 0;
    const int16_t *corner = dtt_sample_at(plane, area.x - start, area.y - start);
    int16_t *top = references->boundaries[0].top, *left = references->boundaries[0].left;
    references->block = *block;
    references->has_filtered = false;
    set_shape(&references->boundaries[0], block, frame->depth);
    set_shape(&references->boundaries[1], block, frame->depth);

    if (above && beside) {
        copy_row(corner, start + above, top);
        copy_column(corner, plane->stride, start + beside, left);
    } else {
        const int nearest = above    ? corner[start]
                            : beside ? corner[start * plane->stride]
                                     : 1 << (frame->depth - 1);
        fill(top, 0, start, (int16_t)nearest);
        fill(left, 0, start, (int16_t)nearest);
        copy_row(corner + start, above, top + start);
        copy_column(corner + start * plane->stride, plane->stride, beside, left + start);
    }
    fill(top, start + above, edge_length(ref_w, block->ref_line, area.width, area.height),
         top[start + above - 1]);
    fill(left, start + beside, edge_length(ref_h, block->ref_line, area.height, area.width),
         left[start + beside - 1]);
}
