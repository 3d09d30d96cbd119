#include "vvc/alf_filters.h"

static const uint8_t unclipped[DTT_ALF_LUMA_TAPS];

dtt_alf_filter dtt_alf_filter_of(const int16_t *coeff, const uint8_t *clip_idx, int taps,
                                 int transpose, int depth) {
    dtt_alf_filter filter = {0};
    for (int j = 0; j < taps; j++) {
        const int from = dtt_alf_transposed[transpose][j];
        filter.fours[j / 4].coeff[j % 4] = coeff[from];
        filter.fours[j / 4].clip[j % 4] = (int16_t)dtt_alf_clip_value(clip_idx[from], depth);
    }
    return filter;
}

static void fill_class(dtt_alf_filter_set *set, int class_idx, const int16_t *coeff,
                       const uint8_t *clip_idx, int depth) {
    for (int transpose = 0; transpose < DTT_ALF_TRANSPOSES; transpose++)
        set->filters[DTT_ALF_TRANSPOSES * class_idx + transpose] =
            dtt_alf_filter_of(coeff, clip_idx, DTT_ALF_LUMA_TAPS, transpose, depth);
}

void dtt_alf_fixed_set(int index, int depth, dtt_alf_filter_set *set) {
    set->clips = false;
    for (int i = 0; i < DTT_ALF_CLASSES; i++)
        fill_class(set, i, dtt_alf_fixed_coeff[dtt_alf_class_to_filter[index][i]], unclipped,
                   depth);
}

void dtt_alf_signalled_set(const dtt_alf_data *data, int depth, dtt_alf_filter_set *set) {
    set->clips = data->luma_clip_flag;
    for (int i = 0; i < DTT_ALF_CLASSES; i++) {
        const int filter = data->luma_coeff_delta_idx[i];
        fill_class(set, i, data->luma_coeff[filter],
                   set->clips ? data->luma_clip_idx[filter] : unclipped, depth);
    }
}

dtt_alf_filter dtt_alf_chroma_filter(const dtt_alf_data *data, int alt_idx, int depth) {
    return dtt_alf_filter_of(data->chroma_coeff[alt_idx],
                             data->chroma_clip_flag ? data->chroma_clip_idx[alt_idx] : unclipped,
                             DTT_ALF_CHROMA_TAPS, 0, depth);
}

// The virtual boundary lies 4 luma rows above the bottom of each whole CTB.
dtt_alf_region dtt_alf_region_of(const dtt_frame *frame, dtt_component component, dtt_area area,
                                 const int16_t *samples, ptrdiff_t stride) {
    const int shift = component != DTT_Y;
    const int size = 1 << frame->ctb_log2_size >> shift, step = 32 >> shift;
    return (dtt_alf_region){.samples = samples,
                            .stride = stride,
                            .width = (area.width + step - 1) & -step,
                            .height = area.height,
                            .boundary = size - (4 >> shift) - (area.y & (size - 1)),
                            .depth = frame->depth};
}

void dtt_alf_pad_row(int16_t *row, int width) {
    for (int i = 0; i < DTT_ALF_REACH; i++) {
        row[-1 - i] = row[0];
        row[width + i] = row[width - 1];
    }
}
