// Filters a frame in place, a strip of rows at a time, from a copy of the strip's unfiltered rows.
#include "vvc/alf.h"

#include <string.h>

#include "vvc/alf_filters.h"

// A strip is as high as the smallest CTB, so that its copy stays in the cache.
enum { STRIP_HEIGHT = 32, COPIED_ROWS = STRIP_HEIGHT + 2 * DTT_ALF_REACH };

typedef struct strip {
    int16_t *samples; // its first sample; the stride is that of the frame's plane
    int top, bottom;  // the rows of the plane that it holds, besides those in reach
} strip;

typedef struct filtering {
    const dtt_alf_dsp *dsp;
    const dtt_alf_slice *slice;
    dtt_frame *frame;
    strip strips[DTT_COMPONENTS];
    dtt_alf_filter chroma_filters[DTT_ALF_CHROMA_FILTERS];
    bool prepared[DTT_ALF_SETS];
    dtt_alf_filter_set sets[DTT_ALF_SETS];
    _Alignas(DTT_ALIGNMENT) int16_t memory[];
} filtering;

static const dtt_alf_filter_set *filter_set(filtering *state, int index) {
    const dtt_alf_slice *slice = state->slice;
    dtt_alf_filter_set *set = &state->sets[index];
    if (state->prepared[index])
        return set;
    if (index < DTT_ALF_FIXED_SETS)
        dtt_alf_fixed_set(index, state->frame->depth, set);
    else
        dtt_alf_signalled_set(&slice->aps[slice->aps_id_luma[index - DTT_ALF_FIXED_SETS]],
                              state->frame->depth, set);
    state->prepared[index] = true;
    return set;
}

// If the strip above was copied, it may have been filtered, so its last rows come from that copy.
static void copy_strip(strip *copy, const dtt_plane *plane, int top, int height) {
    const int kept_from = top > 0 && copy->bottom == top ? top - copy->top : 0;
    copy->top = top;
    copy->bottom = dtt_min(top + height, plane->height);
    for (int y = -DTT_ALF_REACH; top + y < copy->bottom + DTT_ALF_REACH; y++) {
        int16_t *row = copy->samples + y * plane->stride;
        const int16_t *from =
            y < 0 && kept_from ? row + kept_from * plane->stride
                               : dtt_sample_at(plane, 0, dtt_clamp(top + y, 0, plane->height - 1));
        memcpy(row, from, sizeof(int16_t) * (size_t)plane->width);
        dtt_alf_pad_row(row, plane->width);
    }
}

// The part of a CTB in the strip that starts at luma row `top`, which is copied on first use.
static dtt_alf_region unfiltered(filtering *state, dtt_component c, int column, int top) {
    const dtt_plane *plane = &state->frame->planes[c];
    const int shift = c != DTT_Y;
    strip *copy = &state->strips[c];
    if (copy->bottom <= top >> shift)
        copy_strip(copy, plane, top >> shift, STRIP_HEIGHT >> shift);
    dtt_area area = dtt_ctb_area(state->frame, c, column, 0);
    area.y = copy->top;
    area.height = copy->bottom - copy->top;
    return dtt_alf_region_of(state->frame, c, area, copy->samples + area.x, plane->stride);
}

static void filter_ctu_in_strip(filtering *state, const dtt_alf_ctu *ctu, int column, int top) {
    const dtt_alf_slice *slice = state->slice;
    const dtt_plane *planes = state->frame->planes;
    const int left = column << state->frame->ctb_log2_size;
    dtt_alf_region luma;
    if (ctu->ctb_flag[DTT_Y] || ctu->cc_idc[0] || ctu->cc_idc[1])
        luma = unfiltered(state, DTT_Y, column, top);
    if (ctu->ctb_flag[DTT_Y]) {
        uint8_t classes[STRIP_HEIGHT / 4 * DTT_ALF_BLOCKS];
        state->dsp->classify(&luma, classes);
        state->dsp->filter_luma(&luma, classes, filter_set(state, ctu->filter_set),
                                dtt_sample_at(planes, left, top), planes->stride);
    }
    for (int c = DTT_CB; c <= DTT_CR; c++) {
        const int idc = ctu->cc_idc[c - 1];
        if (!ctu->ctb_flag[c] && !idc)
            continue;
        // CC-ALF alone needs the copy too, for the ALF of the CTBs around this one.
        const dtt_alf_region chroma = unfiltered(state, c, column, top);
        int16_t *out = dtt_sample_at(&planes[c], left / 2, top / 2);
        if (ctu->ctb_flag[c])
            state->dsp->filter_chroma(&chroma, &state->chroma_filters[ctu->filter_alt_idx[c - 1]],
                                      out, planes[c].stride);
        if (idc)
            state->dsp->add_cross_component(
                &luma, slice->aps[slice->cc_aps_id[c - 1]].cc_coeff[c - 1][idc - 1], out,
                planes[c].stride);
    }
}

bool dtt_apply_alf(const dtt_dsp *dsp, const dtt_alf_slice *slice, const dtt_alf_ctu *ctus,
                   dtt_frame *frame, dtt_error *error) {
    if (!slice->enabled_flag[DTT_Y])
        return true;
    size_t starts[DTT_COMPONENTS] = {0}, samples = 0;
    for (int c = 0; c < dtt_component_count(frame->colour); c++) {
        starts[c] = samples + (size_t)frame->planes[c].stride * DTT_ALF_REACH + DTT_FRAME_MARGIN;
        samples += (size_t)frame->planes[c].stride * COPIED_ROWS;
    }
    filtering *state = dtt_allocate(1, sizeof *state + samples * sizeof(int16_t), error);
    if (!state)
        return false;
    state->dsp = &dsp->alf;
    state->slice = slice;
    state->frame = frame;
    for (int c = 0; c < DTT_COMPONENTS; c++)
        state->strips[c].samples = state->memory + starts[c];
    if (slice->enabled_flag[DTT_CB] || slice->enabled_flag[DTT_CR])
        for (int i = 0; i < DTT_ALF_CHROMA_FILTERS; i++)
            state->chroma_filters[i] =
                dtt_alf_chroma_filter(&slice->aps[slice->aps_id_chroma], i, frame->depth);

    for (int top = 0; top < frame->planes[DTT_Y].height; top += STRIP_HEIGHT) {
        const dtt_alf_ctu *row = &ctus[(top >> frame->ctb_log2_size) * frame->ctb_columns];
        for (int column = 0; column < frame->ctb_columns; column++)
            filter_ctu_in_strip(state, &row[column], column, top);
    }
    free(state);
    return true;
}
