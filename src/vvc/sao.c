#include "vvc/sao.h"

#include <string.h>

#include "base/memory.h"

static int code_type_idx(dtt_bins *bins, dtt_contexts *contexts, int type_idx) {
    if (!dtt_code_bin(bins, contexts->sao_type_idx, type_idx != DTT_SAO_OFF))
        return DTT_SAO_OFF;
    return dtt_code_bypass(bins, type_idx == DTT_SAO_EDGE, 1) ? DTT_SAO_EDGE : DTT_SAO_BAND;
}

// Cr shares Cb's type and edge class.
static void code_ctb(dtt_bins *bins, dtt_contexts *contexts, int depth, dtt_component component,
                     dtt_sao_ctb *ctbs) {
    dtt_sao_ctb *ctb = &ctbs[component];
    ctb->type_idx = component == DTT_CR ? ctbs[DTT_CB].type_idx
                                        : (uint8_t)code_type_idx(bins, contexts, ctb->type_idx);
    if (ctb->type_idx == DTT_SAO_OFF)
        return;
    int magnitudes[4];
    for (int i = 0; i < 4; i++)
        magnitudes[i] = dtt_code_unary(bins, abs(ctb->offsets[i]), dtt_sao_largest_offset(depth));
    for (int i = 0; i < 4; i++) {
        const bool negative = ctb->type_idx == DTT_SAO_EDGE
                                  ? i >= 2
                                  : magnitudes[i] && dtt_code_bypass(bins, ctb->offsets[i] < 0, 1);
        ctb->offsets[i] = (int8_t)(negative ? -magnitudes[i] : magnitudes[i]);
    }
    if (ctb->type_idx == DTT_SAO_BAND)
        ctb->band_position = (uint8_t)dtt_code_bypass(bins, ctb->band_position, 5);
    else if (component == DTT_CR)
        ctb->eo_class = ctbs[DTT_CB].eo_class;
    else
        ctb->eo_class = (uint8_t)dtt_code_bypass(bins, ctb->eo_class, 2);
}

void dtt_code_sao(dtt_bins *bins, dtt_contexts *contexts, const dtt_sao_slice *slice,
                  const dtt_frame *frame, dtt_sao_ctu *ctus, int column, int row) {
    if (!slice->luma_used_flag && !slice->chroma_used_flag)
        return;
    dtt_sao_ctu *ctu = &ctus[row * frame->ctb_columns + column];
    ctu->merge_left_flag =
        column > 0 && dtt_code_bin(bins, contexts->sao_merge_flag, ctu->merge_left_flag);
    ctu->merge_up_flag = row > 0 && !ctu->merge_left_flag &&
                         dtt_code_bin(bins, contexts->sao_merge_flag, ctu->merge_up_flag);
    if (ctu->merge_left_flag || ctu->merge_up_flag) {
        const dtt_sao_ctu *neighbour = ctu - (ctu->merge_left_flag ? 1 : frame->ctb_columns);
        memcpy(ctu->ctbs, neighbour->ctbs, sizeof ctu->ctbs);
        return;
    }
    for (int c = 0; c < dtt_component_count(frame->colour); c++)
        if (c == DTT_Y ? slice->luma_used_flag : slice->chroma_used_flag)
            code_ctb(bins, contexts, frame->depth, c, ctu->ctbs);
}

dtt_area dtt_sao_edge_area(const dtt_plane *plane, dtt_area area, int eo_class) {
    const int across = eo_class != 1, down = eo_class != 0;
    const int x = dtt_max(area.x, across), y = dtt_max(area.y, down);
    return (dtt_area){x, y, dtt_min(area.x + area.width, plane->width - across) - x,
                      dtt_min(area.y + area.height, plane->height - down) - y};
}

// A plane is filtered in strips no higher than the smallest CTB. Edge offsets read a copy of the
// strip and of the rows above and below it.
enum { STRIP_HEIGHT = 16 };

typedef struct strip {
    const dtt_frame *frame;
    const dtt_sao_ctu *ctus; // those that the strip crosses
    dtt_component component;
    int top, height;
} strip;

static dtt_area area_in_ctb(const strip *part, int column) {
    const dtt_area ctb = dtt_ctb_area(part->frame, part->component, column, 0);
    return (dtt_area){ctb.x, part->top, ctb.width, part->height};
}

// Copies the strip and the row below it, around each run of CTBs that have edge offsets.
static void copy_strip(const strip *part, const dtt_plane *copy) {
    const dtt_plane *plane = &part->frame->planes[part->component];
    for (int column = 0; column < part->frame->ctb_columns; column++) {
        const int first = column;
        while (column < part->frame->ctb_columns &&
               part->ctus[column].ctbs[part->component].type_idx == DTT_SAO_EDGE)
            column++;
        if (column == first)
            continue;
        const dtt_area last = area_in_ctb(part, column - 1);
        const int left = area_in_ctb(part, first).x - 1, count = last.x + last.width + 1 - left;
        for (int y = 0; y <= part->height; y++)
            memcpy(dtt_sample_at(copy, left, y), dtt_sample_at(plane, left, part->top + y),
                   sizeof(int16_t) * (size_t)count);
    }
}

static void filter_strip(const dtt_dsp *dsp, const strip *part, const dtt_plane *copy) {
    const dtt_plane *plane = &part->frame->planes[part->component];
    for (int column = 0; column < part->frame->ctb_columns; column++) {
        const dtt_sao_ctb *ctb = &part->ctus[column].ctbs[part->component];
        if (ctb->type_idx == DTT_SAO_OFF)
            continue;
        dtt_area area = area_in_ctb(part, column);
        if (ctb->type_idx == DTT_SAO_EDGE)
            area = dtt_sao_edge_area(plane, area, ctb->eo_class);
        const dtt_plane out = {dtt_sample_at(plane, area.x, area.y), plane->stride, area.width,
                               area.height};
        if (ctb->type_idx == DTT_SAO_BAND)
            dsp->filters.sao_band(&out, ctb->band_position, ctb->offsets, part->frame->depth);
        else
            dsp->filters.sao_edge(dtt_sample_at(copy, area.x, area.y - part->top), copy->stride,
                                  ctb->eo_class, ctb->offsets, part->frame->depth, &out);
    }
}

static bool is_used(const dtt_frame *frame, const dtt_sao_ctu *ctus, dtt_component component) {
    for (int i = 0; i < frame->ctb_columns * frame->ctb_rows; i++)
        if (ctus[i].ctbs[component].type_idx != DTT_SAO_OFF)
            return true;
    return false;
}

// The copy has rows from -1 to STRIP_HEIGHT + 1. The last keeps the next strip's row -1.
static void filter_plane(const dtt_dsp *dsp, const dtt_sao_ctu *ctus, const dtt_frame *frame,
                         dtt_component component, int16_t *memory) {
    const dtt_plane *plane = &frame->planes[component];
    const dtt_plane copy = {memory + plane->stride + DTT_FRAME_MARGIN, plane->stride, plane->width,
                            STRIP_HEIGHT};
    int16_t *kept = dtt_sample_at(&copy, 0, STRIP_HEIGHT + 1);
    const size_t row_size = sizeof(int16_t) * (size_t)plane->width;
    for (int top = 0; top < plane->height; top += STRIP_HEIGHT) {
        const ptrdiff_t row = top >> (frame->ctb_log2_size - (component != DTT_Y));
        const strip part = {frame, ctus + row * frame->ctb_columns, component, top,
                            dtt_min(STRIP_HEIGHT, plane->height - top)};
        memcpy(dtt_sample_at(&copy, 0, -1), kept, row_size);
        memcpy(kept, dtt_sample_at(plane, 0, top + part.height - 1), row_size);
        copy_strip(&part, &copy);
        filter_strip(dsp, &part, &copy);
    }
}

bool dtt_apply_sao(const dtt_dsp *dsp, const dtt_sao_ctu *ctus, dtt_frame *frame,
                   dtt_error *error) {
    int16_t *memory = dtt_allocate((size_t)frame->planes[DTT_Y].stride * (STRIP_HEIGHT + 3),
                                   sizeof(int16_t), error);
    if (!memory)
        return false;
    for (int c = 0; c < dtt_component_count(frame->colour); c++)
        if (is_used(frame, ctus, c))
            filter_plane(dsp, ctus, frame, c, memory);
    free(memory);
    return true;
}
