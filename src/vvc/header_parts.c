#include "vvc/header_parts.h"

#include "base/integer.h"

enum { MAX_SIDE = 1 << 23, MAX_DEBLOCK_OFFSET = 12 };

void dtt_code_picture_size(dtt_bits *bits, dtt_picture_size *size) {
    size->width = dtt_unsigned_field(bits, size->width, MAX_SIDE);
    size->height = dtt_unsigned_field(bits, size->height, MAX_SIDE);
    size->conformance_window_flag = dtt_flag_bit(bits, size->conformance_window_flag);
    if (size->conformance_window_flag) {
        size->left_offset = dtt_unsigned_field(bits, size->left_offset, size->width);
        size->right_offset = dtt_unsigned_field(bits, size->right_offset, size->width);
        size->top_offset = dtt_unsigned_field(bits, size->top_offset, size->height);
        size->bottom_offset = dtt_unsigned_field(bits, size->bottom_offset, size->height);
    }
}

int dtt_code_log2_diff(dtt_bits *bits, int size, int least, int most) {
    const int diff = dtt_log2(dtt_max(size, 1)) - dtt_log2(least);
    const int result = least << dtt_unsigned_field(bits, diff, dtt_log2(most) - dtt_log2(least));
    dtt_expect(bits, !bits->out || result == size);
    return result;
}

void dtt_code_split_limits(dtt_bits *bits, const dtt_sps_tools *tools, bool chroma_tree,
                           dtt_split_limits *limits) {
    const int ctb_size = 1 << tools->ctb_log2_size, most = dtt_min(ctb_size, DTT_MAX_TB);
    const int min_qt = dtt_code_log2_diff(bits, limits->min_qt_size, tools->min_cb_size, most);
    const int depth = dtt_unsigned_field(bits, limits->max_mtt_depth,
                                         2 * (tools->ctb_log2_size - dtt_log2(tools->min_cb_size)));
    dtt_split_limits coded = {min_qt, min_qt, min_qt, depth};
    if (depth > 0) {
        coded.max_bt_size =
            dtt_code_log2_diff(bits, limits->max_bt_size, min_qt, chroma_tree ? most : ctb_size);
        coded.max_tt_size = dtt_code_log2_diff(bits, limits->max_tt_size, min_qt, most);
    }
    *limits = coded;
}

void dtt_skip_inter_split_limits(dtt_bits *bits) {
    dtt_skip_exp_golomb(bits, 1);
    if (dtt_unsigned_field(bits, 0, 10) > 0)
        dtt_skip_exp_golomb(bits, 2);
}

bool dtt_skip_virtual_boundaries(dtt_bits *bits) {
    int total = 0;
    for (int direction = 0; direction < 2; direction++) {
        const int count = dtt_unsigned_field(bits, 0, 3);
        dtt_skip_exp_golomb(bits, count); // virtual_boundary_pos_x_minus1, or _y_minus1
        total += count;
    }
    return total > 0;
}

static int three_bits(dtt_bits *bits, int value) {
    const int result = dtt_fixed_field(bits, 3, value);
    dtt_expect(bits, !bits->out || result == value);
    return result;
}

void dtt_code_alf_info(dtt_bits *bits, bool colour, bool ccalf_enabled, dtt_alf_slice *alf) {
    bool *enabled = alf->enabled_flag;
    enabled[DTT_Y] = dtt_flag_bit(bits, enabled[DTT_Y]);
    if (!enabled[DTT_Y])
        return;
    alf->num_aps_ids_luma = three_bits(bits, alf->num_aps_ids_luma);
    for (int i = 0; i < alf->num_aps_ids_luma; i++)
        alf->aps_id_luma[i] = three_bits(bits, alf->aps_id_luma[i]);
    for (int c = DTT_CB; c <= DTT_CR; c++)
        enabled[c] = colour && dtt_flag_bit(bits, enabled[c]);
    if (enabled[DTT_CB] || enabled[DTT_CR])
        alf->aps_id_chroma = three_bits(bits, alf->aps_id_chroma);
    for (int i = 0; i < 2; i++) {
        alf->cc_enabled_flag[i] = ccalf_enabled && dtt_flag_bit(bits, alf->cc_enabled_flag[i]);
        if (alf->cc_enabled_flag[i])
            alf->cc_aps_id[i] = three_bits(bits, alf->cc_aps_id[i]);
    }
}

void dtt_code_sao_info(dtt_bits *bits, bool colour, dtt_sao_slice *sao) {
    sao->luma_used_flag = dtt_flag_bit(bits, sao->luma_used_flag);
    sao->chroma_used_flag = colour && dtt_flag_bit(bits, sao->chroma_used_flag);
}

void dtt_code_deblock_offsets(dtt_bits *bits, bool chroma_present, dtt_deblock_offsets *offsets) {
    int *beta = offsets->beta_offset_div2, *tc = offsets->tc_offset_div2;
    for (int c = 0; c < DTT_COMPONENTS; c++) {
        const bool present = c == DTT_Y || chroma_present;
        beta[c] = present ? dtt_signed_field(bits, beta[c], MAX_DEBLOCK_OFFSET) : beta[DTT_Y];
        tc[c] = present ? dtt_signed_field(bits, tc[c], MAX_DEBLOCK_OFFSET) : tc[DTT_Y];
    }
}

void dtt_skip_header_extension(dtt_bits *bits) {
    dtt_skip_bits(bits, 8 * dtt_unsigned_field(bits, 0, 256));
}
