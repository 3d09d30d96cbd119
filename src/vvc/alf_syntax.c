// The syntax of ALF and CC-ALF (H.266, 7.3.2.18 and 7.3.11.2).
#include "vvc/alf.h"

static void code_coefficients(dtt_bits *bits, int16_t *coeff, int taps) {
    for (int j = 0; j < taps; j++) {
        const int size = dtt_unsigned_field(bits, abs(coeff[j]), 128);
        const bool negative = size && dtt_flag_bit(bits, coeff[j] < 0);
        dtt_expect(bits, negative || size < 128);
        coeff[j] = (int16_t)(negative ? -size : size);
    }
}

static void code_clip_indices(dtt_bits *bits, uint8_t *clip_idx, int taps) {
    for (int j = 0; j < taps; j++)
        clip_idx[j] = (uint8_t)dtt_fixed_field(bits, 2, clip_idx[j]);
}

static int code_count(dtt_bits *bits, int count, int largest) {
    return 1 + dtt_unsigned_field(bits, dtt_max(count - 1, 0), largest - 1);
}

static void code_luma_filters(dtt_bits *bits, dtt_alf_data *data) {
    data->luma_clip_flag = dtt_flag_bit(bits, data->luma_clip_flag);
    const int count = code_count(bits, data->luma_filter_count, DTT_ALF_CLASSES);
    data->luma_filter_count = count;
    for (int i = 0; i < DTT_ALF_CLASSES; i++) {
        const int index = dtt_fixed_field(bits, dtt_bits_for(count), data->luma_coeff_delta_idx[i]);
        dtt_expect(bits, index < count);
        data->luma_coeff_delta_idx[i] = (uint8_t)dtt_min(index, count - 1);
    }
    for (int i = 0; i < count; i++)
        code_coefficients(bits, data->luma_coeff[i], DTT_ALF_LUMA_TAPS);
    for (int i = 0; data->luma_clip_flag && i < count; i++)
        code_clip_indices(bits, data->luma_clip_idx[i], DTT_ALF_LUMA_TAPS);
}

static void code_chroma_filters(dtt_bits *bits, dtt_alf_data *data) {
    data->chroma_clip_flag = dtt_flag_bit(bits, data->chroma_clip_flag);
    data->chroma_filter_count = code_count(bits, data->chroma_filter_count, DTT_ALF_CHROMA_FILTERS);
    for (int i = 0; i < data->chroma_filter_count; i++) {
        code_coefficients(bits, data->chroma_coeff[i], DTT_ALF_CHROMA_TAPS);
        if (data->chroma_clip_flag)
            code_clip_indices(bits, data->chroma_clip_idx[i], DTT_ALF_CHROMA_TAPS);
    }
}

// A coefficient is 0, or a power of two up to 64 with a sign.
static void code_cc_filters(dtt_bits *bits, dtt_alf_data *data, int chroma) {
    data->cc_filter_count[chroma] =
        code_count(bits, data->cc_filter_count[chroma], DTT_CC_ALF_FILTERS);
    for (int i = 0; i < data->cc_filter_count[chroma]; i++)
        for (int j = 0; j < DTT_CC_ALF_TAPS; j++) {
            int16_t *coeff = &data->cc_coeff[chroma][i][j];
            const int mapped = dtt_fixed_field(bits, 3, *coeff ? dtt_log2(abs(*coeff)) + 1 : 0);
            const int size = 1 << mapped >> 1;
            *coeff = (int16_t)(size && dtt_flag_bit(bits, *coeff < 0) ? -size : size);
        }
}

void dtt_code_alf_data(dtt_bits *bits, bool chroma_present, dtt_alf_data *data) {
    const bool luma = dtt_flag_bit(bits, data->luma_filter_count > 0);
    const bool chroma = chroma_present && dtt_flag_bit(bits, data->chroma_filter_count > 0);
    bool cc[2];
    for (int i = 0; i < 2; i++)
        cc[i] = chroma_present && dtt_flag_bit(bits, data->cc_filter_count[i] > 0);
    dtt_expect(bits, luma || chroma || cc[0] || cc[1]);
    if (luma)
        code_luma_filters(bits, data);
    if (chroma)
        code_chroma_filters(bits, data);
    for (int i = 0; i < 2; i++)
        if (cc[i])
            code_cc_filters(bits, data, i);
}

static int code_filter_set(dtt_bins *bins, dtt_contexts *contexts, int aps_count, int set) {
    if (aps_count && dtt_code_bin(bins, contexts->alf_use_aps_flag, set >= DTT_ALF_FIXED_SETS))
        return DTT_ALF_FIXED_SETS +
               dtt_code_truncated_binary(bins, set - DTT_ALF_FIXED_SETS, aps_count - 1);
    return dtt_code_truncated_binary(bins, set, DTT_ALF_FIXED_SETS - 1);
}

static int code_filter_alt_idx(dtt_bins *bins, dtt_context *context, int count, int index) {
    int result = 0;
    while (result < count - 1 && dtt_code_bin(bins, context, result < index))
        result++;
    return result;
}

int dtt_code_alf_choice(dtt_bins *bins, dtt_contexts *contexts, dtt_alf_part part, int neighbours,
                        int count, int choice) {
    dtt_context *flags = part < DTT_CC_ALF_CB
                             ? &contexts->alf_ctb_flag[3 * part]
                             : &contexts->alf_ctb_cc_idc[3 * (part - DTT_CC_ALF_CB)];
    if (!dtt_code_bin(bins, &flags[neighbours], choice > 0))
        return 0;
    if (part == DTT_ALF_Y)
        return 1 + code_filter_set(bins, contexts, count - DTT_ALF_FIXED_SETS, choice - 1);
    if (part >= DTT_CC_ALF_CB)
        return 1 + dtt_code_unary(bins, choice - 1, count - 1);
    return 1 + code_filter_alt_idx(bins, &contexts->alf_ctb_filter_alt_idx[part - DTT_ALF_CB],
                                   count, choice - 1);
}

static int choice_of(const dtt_alf_ctu *ctu, dtt_alf_part part) {
    if (part >= DTT_CC_ALF_CB)
        return ctu->cc_idc[part - DTT_CC_ALF_CB];
    if (!ctu->ctb_flag[part])
        return 0;
    return 1 + (part == DTT_ALF_Y ? ctu->filter_set : ctu->filter_alt_idx[part - DTT_ALF_CB]);
}

void dtt_set_alf_choice(dtt_alf_ctu *ctu, dtt_alf_part part, int choice) {
    if (part >= DTT_CC_ALF_CB) {
        ctu->cc_idc[part - DTT_CC_ALF_CB] = (uint8_t)choice;
        return;
    }
    uint8_t *index = part == DTT_ALF_Y ? &ctu->filter_set : &ctu->filter_alt_idx[part - DTT_ALF_CB];
    ctu->ctb_flag[part] = choice > 0;
    *index = (uint8_t)dtt_max(choice - 1, 0);
}

// How many filters or filter sets the slice offers for a part.
static int offered(const dtt_alf_slice *slice, dtt_alf_part part) {
    if (part == DTT_ALF_Y)
        return DTT_ALF_FIXED_SETS + slice->num_aps_ids_luma;
    if (part < DTT_CC_ALF_CB)
        return slice->enabled_flag[part] ? slice->aps[slice->aps_id_chroma].chroma_filter_count : 0;
    const int i = (int)part - DTT_CC_ALF_CB;
    return slice->cc_enabled_flag[i] ? slice->aps[slice->cc_aps_id[i]].cc_filter_count[i] : 0;
}

void dtt_code_alf_ctu(dtt_bins *bins, dtt_contexts *contexts, const dtt_alf_slice *slice,
                      const dtt_frame *frame, dtt_alf_ctu *ctus, int column, int row) {
    if (!slice->enabled_flag[DTT_Y])
        return;
    dtt_alf_ctu *ctu = &ctus[row * frame->ctb_columns + column];
    for (dtt_alf_part part = DTT_ALF_Y; part < DTT_ALF_PARTS; part++) {
        const int count = offered(slice, part);
        const int neighbours = (column > 0 && choice_of(ctu - 1, part)) +
                               (row > 0 && choice_of(ctu - frame->ctb_columns, part));
        dtt_set_alf_choice(ctu, part,
                           count ? dtt_code_alf_choice(bins, contexts, part, neighbours, count,
                                                       choice_of(ctu, part))
                                 : 0);
    }
}
