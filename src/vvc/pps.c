#include "vvc/pps.h"

static void subpicture_id_mapping(dtt_bits *bits, const dtt_pps *pps) {
    if (!dtt_flag_bit(bits, false)) // pps_subpic_id_mapping_present_flag
        return;
    if (!pps->no_pic_partition_flag) // pps_num_subpics_minus1
        dtt_require(bits, dtt_unsigned_field(bits, 0, UINT16_MAX) == 0, "several subpictures");
    dtt_skip_bits(bits, 1 + dtt_unsigned_field(bits, 0, 15)); // pps_subpic_id
}

// A picture may be described as partitioned and still be one tile and one slice.
static void tiles_and_slices(dtt_bits *bits, dtt_pps *pps) {
    pps->log2_ctu_size_minus5 = dtt_fixed_field(bits, 2, pps->log2_ctu_size_minus5);
    const int sides[2] = {pps->size.width, pps->size.height};
    int last_ctb[2];
    for (int i = 0; i < 2; i++) { // pps_num_exp_tile_columns_minus1, then the same for rows
        last_ctb[i] = (sides[i] - 1) >> (pps->log2_ctu_size_minus5 + 5);
        dtt_require(bits, dtt_unsigned_field(bits, 0, last_ctb[i]) == 0, "several tiles");
    }
    for (int i = 0; i < 2; i++) // pps_tile_column_width_minus1 and pps_tile_row_height_minus1
        dtt_require(bits, dtt_unsigned_field(bits, last_ctb[i], last_ctb[i]) == last_ctb[i],
                    "several tiles");
    if (dtt_flag_bit(bits, false)) // pps_single_slice_per_subpic_flag
        dtt_skip_bits(bits, 1);    // pps_loop_filter_across_slices_enabled_flag
    else                           // pps_num_slices_in_pic_minus1
        dtt_require(bits, dtt_unsigned_field(bits, 0, last_ctb[1]) == 0, "several slices");
}

static void inter_fields(dtt_bits *bits, dtt_pps *pps) {
    dtt_skip_bits(bits, 1);       // pps_cabac_init_present_flag
    dtt_skip_exp_golomb(bits, 2); // pps_num_ref_idx_default_active_minus1
    pps->rpl1_idx_present_flag = dtt_flag_bit(bits, pps->rpl1_idx_present_flag);
    pps->weighted_pred_flag = dtt_flag_bit(bits, pps->weighted_pred_flag);
    pps->weighted_bipred_flag = dtt_flag_bit(bits, pps->weighted_bipred_flag);
    if (dtt_flag_bit(bits, false))    // pps_ref_wraparound_enabled_flag
        dtt_skip_exp_golomb(bits, 1); // pps_pic_width_minus_wraparound_offset
}

static int chroma_qp_offset(dtt_bits *bits, int offset) {
    return dtt_signed_field(bits, offset, DTT_MAX_CHROMA_QP_OFFSET);
}

static void chroma_tool_offsets(dtt_bits *bits, dtt_pps *pps) {
    for (int i = 0; i < 2; i++)
        pps->chroma_qp_offsets[i] = chroma_qp_offset(bits, pps->chroma_qp_offsets[i]);
    pps->joint_cbcr_qp_offset_present_flag =
        dtt_flag_bit(bits, pps->joint_cbcr_qp_offset_present_flag);
    if (pps->joint_cbcr_qp_offset_present_flag)
        pps->chroma_qp_offsets[2] = chroma_qp_offset(bits, pps->chroma_qp_offsets[2]);
    pps->slice_chroma_qp_offsets_present_flag =
        dtt_flag_bit(bits, pps->slice_chroma_qp_offsets_present_flag);
    pps->cu_chroma_qp_offset_list_enabled_flag =
        dtt_flag_bit(bits, pps->cu_chroma_qp_offset_list_enabled_flag);
    if (!pps->cu_chroma_qp_offset_list_enabled_flag)
        return;
    pps->chroma_qp_offset_list_len =
        1 + dtt_unsigned_field(bits, pps->chroma_qp_offset_list_len - 1, DTT_CHROMA_QP_OFFSETS - 1);
    for (int j = 0; j < pps->chroma_qp_offset_list_len; j++)
        for (int i = 0; i < 2 + pps->joint_cbcr_qp_offset_present_flag; i++)
            pps->chroma_qp_offset_lists[i][j] =
                (int8_t)chroma_qp_offset(bits, pps->chroma_qp_offset_lists[i][j]);
}

static void deblocking_filter_control(dtt_bits *bits, dtt_pps *pps) {
    pps->deblocking_filter_override_enabled_flag =
        dtt_flag_bit(bits, pps->deblocking_filter_override_enabled_flag);
    pps->deblocking.disabled_flag = dtt_flag_bit(bits, pps->deblocking.disabled_flag);
    if (!pps->no_pic_partition_flag && pps->deblocking_filter_override_enabled_flag)
        pps->dbf_info_in_ph_flag = dtt_flag_bit(bits, pps->dbf_info_in_ph_flag);
    if (!pps->deblocking.disabled_flag)
        dtt_code_deblock_offsets(bits, pps->chroma_tool_offsets_present_flag,
                                 &pps->deblocking.offsets);
}

static void info_in_picture_header(dtt_bits *bits, dtt_pps *pps) {
    pps->rpl_info_in_ph_flag = dtt_flag_bit(bits, pps->rpl_info_in_ph_flag);
    pps->sao_info_in_ph_flag = dtt_flag_bit(bits, pps->sao_info_in_ph_flag);
    pps->alf_info_in_ph_flag = dtt_flag_bit(bits, pps->alf_info_in_ph_flag);
    if ((pps->weighted_pred_flag || pps->weighted_bipred_flag) && pps->rpl_info_in_ph_flag)
        pps->wp_info_in_ph_flag = dtt_flag_bit(bits, pps->wp_info_in_ph_flag);
    pps->qp_delta_info_in_ph_flag = dtt_flag_bit(bits, pps->qp_delta_info_in_ph_flag);
}

void dtt_code_pps(dtt_bits *bits, dtt_pps *pps) {
    pps->pic_parameter_set_id = dtt_fixed_field(bits, 6, pps->pic_parameter_set_id);
    pps->seq_parameter_set_id = dtt_fixed_field(bits, 4, pps->seq_parameter_set_id);
    // pps_mixed_nalu_types_in_pic_flag
    dtt_require(bits, !dtt_flag_bit(bits, false), "several slices of mixed types");
    dtt_code_picture_size(bits, &pps->size);
    if (dtt_flag_bit(bits, false))    // pps_scaling_window_explicit_signalling_flag
        dtt_skip_exp_golomb(bits, 4); // the window's offsets
    pps->output_flag_present_flag = dtt_flag_bit(bits, pps->output_flag_present_flag);
    pps->no_pic_partition_flag = dtt_flag_bit(bits, pps->no_pic_partition_flag);
    subpicture_id_mapping(bits, pps);
    if (!pps->no_pic_partition_flag)
        tiles_and_slices(bits, pps);
    inter_fields(bits, pps);
    pps->init_qp_minus26 = dtt_signed_field(bits, pps->init_qp_minus26, 26 + 48); // up to 16 bits
    pps->cu_qp_delta_enabled_flag = dtt_flag_bit(bits, pps->cu_qp_delta_enabled_flag);
    pps->chroma_tool_offsets_present_flag =
        dtt_flag_bit(bits, pps->chroma_tool_offsets_present_flag);
    if (pps->chroma_tool_offsets_present_flag)
        chroma_tool_offsets(bits, pps);
    pps->deblocking_filter_control_present_flag =
        dtt_flag_bit(bits, pps->deblocking_filter_control_present_flag);
    if (pps->deblocking_filter_control_present_flag)
        deblocking_filter_control(bits, pps);
    if (!pps->no_pic_partition_flag)
        info_in_picture_header(bits, pps);
    pps->picture_header_extension_present_flag =
        dtt_flag_bit(bits, pps->picture_header_extension_present_flag);
    pps->slice_header_extension_present_flag =
        dtt_flag_bit(bits, pps->slice_header_extension_present_flag);
    if (!dtt_flag_bit(bits, false)) // pps_extension_flag, after which all is ignored
        dtt_align(bits, true);
}
