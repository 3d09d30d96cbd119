#include "vvc/sps.h"

#include "base/integer.h"
#include "vvc/inter_syntax.h"

static void subpicture_info(dtt_bits *bits, dtt_sps *sps) {
    sps->subpic_info_present_flag = dtt_flag_bit(bits, sps->subpic_info_present_flag);
    if (!sps->subpic_info_present_flag)
        return;
    // sps_num_subpics_minus1
    dtt_require(bits, dtt_unsigned_field(bits, 0, UINT16_MAX) == 0, "several subpictures");
    sps->subpic_id_len_minus1 = dtt_unsigned_field(bits, sps->subpic_id_len_minus1, 15);
    const bool id_mapping_explicitly_signalled = dtt_flag_bit(bits, false);
    if (id_mapping_explicitly_signalled && dtt_flag_bit(bits, false)) // ..._mapping_present_flag
        dtt_skip_bits(bits, sps->subpic_id_len_minus1 + 1);           // sps_subpic_id
}

static void picture_format(dtt_bits *bits, dtt_sps *sps) {
    sps->max_sublayers_minus1 = dtt_fixed_field(bits, 3, sps->max_sublayers_minus1);
    const int chroma_format_idc = dtt_fixed_field(bits, 2, sps->colour);
    dtt_require(bits, chroma_format_idc < 2,
                chroma_format_idc == 2 ? "4:2:2 chroma" : "4:4:4 chroma");
    sps->colour = chroma_format_idc > 0;
    const int log2_ctu_size_minus5 = dtt_fixed_field(bits, 2, sps->tools.ctb_log2_size - 5);
    dtt_expect(bits, sps->max_sublayers_minus1 <= 6 && log2_ctu_size_minus5 <= 2);
    sps->tools.ctb_log2_size = 5 + log2_ctu_size_minus5;
    sps->ptl_dpb_hrd_params_present_flag = dtt_flag_bit(bits, sps->ptl_dpb_hrd_params_present_flag);
    dtt_expect(bits, sps->ptl_dpb_hrd_params_present_flag || sps->video_parameter_set_id > 0);
    if (sps->ptl_dpb_hrd_params_present_flag)
        dtt_code_profile_tier_level(bits, sps->max_sublayers_minus1, &sps->ptl);
    sps->gdr_enabled_flag = dtt_flag_bit(bits, sps->gdr_enabled_flag);
    if (dtt_flag_bit(bits, false)) // sps_ref_pic_resampling_enabled_flag
        dtt_skip_bits(bits, 1);    // sps_res_change_in_clvs_allowed_flag
    dtt_code_picture_size(bits, &sps->max_size);
    subpicture_info(bits, sps);
    sps->bit_depth = 8 + dtt_unsigned_field(bits, sps->bit_depth - 8, 8);
    dtt_require(bits, sps->bit_depth == 8 || sps->bit_depth == 10, "a depth other than 8 or 10");
    sps->entropy_coding_sync_enabled_flag =
        dtt_flag_bit(bits, sps->entropy_coding_sync_enabled_flag);
    dtt_skip_bits(bits, 1); // sps_entry_point_offsets_present_flag
}

// sps_num_extra_ph_bytes and its flags, or the slice header's. Returns how many flags are set.
static int extra_bit_count(dtt_bits *bits, int count) {
    const int bytes = dtt_fixed_field(bits, 2, (count + 7) / 8);
    int present = 0;
    for (int i = 0; i < 8 * bytes; i++)
        present += dtt_flag_bit(bits, i < count);
    return present;
}

static void picture_order(dtt_bits *bits, dtt_sps *sps) {
    sps->log2_max_pic_order_cnt_lsb_minus4 =
        dtt_fixed_field(bits, 4, sps->log2_max_pic_order_cnt_lsb_minus4);
    dtt_expect(bits, dtt_poc_lsb_bits(sps) <= 16);
    sps->poc_msb_cycle_flag = dtt_flag_bit(bits, sps->poc_msb_cycle_flag);
    if (sps->poc_msb_cycle_flag)
        sps->poc_msb_cycle_len_minus1 =
            dtt_unsigned_field(bits, sps->poc_msb_cycle_len_minus1, 31 - dtt_poc_lsb_bits(sps));
    sps->num_extra_ph_bits = extra_bit_count(bits, sps->num_extra_ph_bits);
    sps->num_extra_sh_bits = extra_bit_count(bits, sps->num_extra_sh_bits);
    if (sps->ptl_dpb_hrd_params_present_flag)
        dtt_code_dpb_parameters(bits, sps->max_sublayers_minus1, &sps->dpb);
}

static void partitioning(dtt_bits *bits, dtt_sps *sps) {
    dtt_sps_tools *tools = &sps->tools;
    const int ctb_size = 1 << tools->ctb_log2_size;
    // sps_log2_min_luma_coding_block_size_minus2
    const int min_cb =
        dtt_code_log2_diff(bits, tools->min_cb_size, DTT_MIN_CB, dtt_min(ctb_size, DTT_MAX_TB));
    tools->min_cb_size = min_cb;
    sps->partition_constraints_override_enabled_flag =
        dtt_flag_bit(bits, sps->partition_constraints_override_enabled_flag);
    dtt_code_split_limits(bits, tools, false, &sps->split_limits[0]);
    tools->dual_tree_intra = sps->colour && dtt_flag_bit(bits, tools->dual_tree_intra);
    if (tools->dual_tree_intra)
        dtt_code_split_limits(bits, tools, true, &sps->split_limits[1]);
    else
        sps->split_limits[1] = (dtt_split_limits){min_cb, min_cb, min_cb, 0};
    dtt_skip_inter_split_limits(bits);
    // sps_max_luma_transform_size_64_flag
    tools->max_tb_size = ctb_size > 32 && dtt_flag_bit(bits, tools->max_tb_size == 64) ? 64 : 32;
}

static void transform_tools(dtt_bits *bits, dtt_sps *sps) {
    dtt_sps_tools *tools = &sps->tools;
    tools->transform_skip = dtt_flag_bit(bits, tools->transform_skip);
    // sps_log2_transform_skip_max_size_minus2
    tools->max_ts_size =
        tools->transform_skip ? dtt_code_log2_diff(bits, tools->max_ts_size, 4, 32) : 4;
    tools->bdpcm = tools->transform_skip && dtt_flag_bit(bits, tools->bdpcm);
    tools->mts = dtt_flag_bit(bits, tools->mts);
    tools->explicit_mts_intra = tools->mts && dtt_flag_bit(bits, tools->explicit_mts_intra);
    dtt_skip_bits(bits, tools->mts); // sps_explicit_mts_inter_enabled_flag
    tools->lfnst = dtt_flag_bit(bits, tools->lfnst);
    tools->joint_cbcr = sps->colour && dtt_flag_bit(bits, tools->joint_cbcr);
    if (!sps->colour)
        return;
    sps->same_qp_table_for_chroma_flag = dtt_flag_bit(bits, sps->same_qp_table_for_chroma_flag);
    for (int i = 0; i < dtt_qp_table_count(sps); i++)
        dtt_code_qp_pivots(bits, dtt_min(sps->bit_depth, 10), &sps->qp_tables[i]);
}

static void loop_filters(dtt_bits *bits, dtt_sps *sps) {
    sps->sao_enabled_flag = dtt_flag_bit(bits, sps->sao_enabled_flag);
    sps->alf_enabled_flag = dtt_flag_bit(bits, sps->alf_enabled_flag);
    sps->ccalf_enabled_flag =
        sps->alf_enabled_flag && sps->colour && dtt_flag_bit(bits, sps->ccalf_enabled_flag);
    sps->lmcs_enabled_flag = dtt_flag_bit(bits, sps->lmcs_enabled_flag);
}

// The flag of the adaptive colour transform would follow the palette's, but only in 4:4:4.
static void intra_tools(dtt_bits *bits, dtt_sps *sps) {
    dtt_sps_tools *tools = &sps->tools;
    tools->isp = dtt_flag_bit(bits, tools->isp);
    tools->mrl = dtt_flag_bit(bits, tools->mrl);
    tools->mip = dtt_flag_bit(bits, tools->mip);
    tools->cclm = sps->colour && dtt_flag_bit(bits, tools->cclm);
    if (sps->colour)
        dtt_flag_bit(bits, true); // sps_chroma_horizontal_collocated_flag, which is informative
    tools->chroma_vertical_collocated =
        sps->colour && dtt_flag_bit(bits, tools->chroma_vertical_collocated);
    dtt_require(bits, !dtt_flag_bit(bits, false), "palettes");
    const int min_qp_prime_ts =
        tools->transform_skip ? dtt_unsigned_field(bits, (tools->qp_prime_ts_min - 4) / 6, 8) : 0;
    tools->qp_prime_ts_min = 4 + 6 * min_qp_prime_ts;
    tools->ibc = dtt_flag_bit(bits, tools->ibc);
    dtt_skip_exp_golomb(bits, tools->ibc); // sps_six_minus_max_num_ibc_merge_cand
}

static void quantization_tools(dtt_bits *bits, dtt_sps *sps) {
    sps->ladf_enabled_flag = dtt_flag_bit(bits, sps->ladf_enabled_flag);
    if (sps->ladf_enabled_flag) {
        const int intervals = 2 + dtt_fixed_field(bits, 2, 0);
        dtt_skip_exp_golomb(bits, 2 * intervals - 1); // their QP offsets, and the thresholds
    }
    sps->explicit_scaling_list_enabled_flag =
        dtt_flag_bit(bits, sps->explicit_scaling_list_enabled_flag);
    if (sps->tools.lfnst && sps->explicit_scaling_list_enabled_flag)
        dtt_skip_bits(bits, 1); // sps_scaling_matrix_for_lfnst_disabled_flag
    sps->dep_quant_enabled_flag = dtt_flag_bit(bits, sps->dep_quant_enabled_flag);
    sps->sign_data_hiding_enabled_flag = dtt_flag_bit(bits, sps->sign_data_hiding_enabled_flag);
}

static void virtual_boundaries(dtt_bits *bits, dtt_sps *sps) {
    sps->virtual_boundaries_enabled_flag = dtt_flag_bit(bits, sps->virtual_boundaries_enabled_flag);
    sps->virtual_boundaries_present_flag = sps->virtual_boundaries_enabled_flag &&
                                           dtt_flag_bit(bits, sps->virtual_boundaries_present_flag);
    sps->has_virtual_boundaries =
        sps->virtual_boundaries_present_flag && dtt_skip_virtual_boundaries(bits);
}

static void timing_and_display(dtt_bits *bits, const dtt_sps *sps) {
    // sps_timing_hrd_params_present_flag
    if (sps->ptl_dpb_hrd_params_present_flag && dtt_flag_bit(bits, false))
        dtt_skip_timing_hrd_parameters(bits, sps->max_sublayers_minus1);
    dtt_skip_bits(bits, 1);          // sps_field_seq_flag
    if (dtt_flag_bit(bits, false)) { // sps_vui_parameters_present_flag
        const int vui_payload_size = 1 + dtt_unsigned_field(bits, 0, 1023);
        dtt_align(bits, false);
        dtt_skip_bits(bits, 8 * vui_payload_size);
    }
}

static void extensions(dtt_bits *bits, const dtt_sps *sps) {
    if (!dtt_flag_bit(bits, false)) { // sps_extension_flag
        dtt_align(bits, true);
        return;
    }
    if (dtt_is_first_version_profile(&sps->ptl) || !dtt_flag_bit(bits, false))
        return;             // sps_range_extension_flag is absent or 0
    dtt_skip_bits(bits, 7); // sps_extension_7bits
    // sps_range_extension() is a flag for each of its tools (7.3.2.22).
    dtt_require(bits, dtt_fixed_field(bits, 4 + sps->tools.transform_skip, 0) == 0,
                "the range extensions");
}

void dtt_code_sps(dtt_bits *bits, dtt_sps *sps) {
    sps->seq_parameter_set_id = dtt_fixed_field(bits, 4, sps->seq_parameter_set_id);
    sps->video_parameter_set_id = dtt_fixed_field(bits, 4, sps->video_parameter_set_id);
    picture_format(bits, sps);
    picture_order(bits, sps);
    partitioning(bits, sps);
    transform_tools(bits, sps);
    loop_filters(bits, sps);
    dtt_code_sps_inter_fields(bits, sps);
    intra_tools(bits, sps);
    quantization_tools(bits, sps);
    virtual_boundaries(bits, sps);
    timing_and_display(bits, sps);
    extensions(bits, sps);
}
