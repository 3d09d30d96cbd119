#include "vvc/picture_header.h"

#include "base/integer.h"
#include "vvc/inter_syntax.h"

void dtt_code_picture_header_start(dtt_bits *bits, dtt_picture_header *ph) {
    ph->gdr_or_irap_pic_flag = dtt_flag_bit(bits, ph->gdr_or_irap_pic_flag);
    ph->non_ref_pic_flag = dtt_flag_bit(bits, ph->non_ref_pic_flag);
    ph->gdr_pic_flag = ph->gdr_or_irap_pic_flag && dtt_flag_bit(bits, ph->gdr_pic_flag);
    ph->inter_slice_allowed_flag = dtt_flag_bit(bits, ph->inter_slice_allowed_flag);
    // ph_intra_slice_allowed_flag
    dtt_require(bits, !ph->inter_slice_allowed_flag || dtt_flag_bit(bits, true), "inter slices");
    ph->pic_parameter_set_id = dtt_unsigned_field(bits, ph->pic_parameter_set_id, DTT_PPS_IDS - 1);
}

static void picture_order(dtt_bits *bits, const dtt_sps *sps, dtt_picture_header *ph) {
    ph->pic_order_cnt_lsb = dtt_fixed_field(bits, dtt_poc_lsb_bits(sps), ph->pic_order_cnt_lsb);
    if (ph->gdr_pic_flag)
        ph->recovery_poc_cnt =
            dtt_unsigned_field(bits, ph->recovery_poc_cnt, 1 << dtt_poc_lsb_bits(sps));
    dtt_skip_bits(bits, sps->num_extra_ph_bits); // ph_extra_bit
    ph->poc_msb_cycle_present_flag =
        sps->poc_msb_cycle_flag && dtt_flag_bit(bits, ph->poc_msb_cycle_present_flag);
    if (ph->poc_msb_cycle_present_flag)
        ph->poc_msb_cycle_val =
            dtt_fixed_field(bits, sps->poc_msb_cycle_len_minus1 + 1, ph->poc_msb_cycle_val);
}

static void picture_tools(dtt_bits *bits, const dtt_sps *sps, dtt_picture_header *ph) {
    ph->lmcs_enabled_flag = sps->lmcs_enabled_flag && dtt_flag_bit(bits, ph->lmcs_enabled_flag);
    if (ph->lmcs_enabled_flag) {
        ph->lmcs_aps_id = dtt_fixed_field(bits, 2, ph->lmcs_aps_id);
        ph->chroma_residual_scale_flag =
            sps->colour && dtt_flag_bit(bits, ph->chroma_residual_scale_flag);
    }
    ph->explicit_scaling_list_enabled_flag =
        sps->explicit_scaling_list_enabled_flag &&
        dtt_flag_bit(bits, ph->explicit_scaling_list_enabled_flag);
    if (ph->explicit_scaling_list_enabled_flag)
        dtt_skip_bits(bits, 3); // ph_scaling_list_aps_id
    if (sps->virtual_boundaries_enabled_flag && !sps->virtual_boundaries_present_flag)
        ph->has_virtual_boundaries = // after ph_virtual_boundaries_present_flag
            dtt_flag_bit(bits, false) && dtt_skip_virtual_boundaries(bits);
    else
        ph->has_virtual_boundaries = sps->has_virtual_boundaries;
}

static void intra_partitioning(dtt_bits *bits, const dtt_sps *sps, const dtt_pps *pps,
                               dtt_picture_header *ph) {
    for (int tree = 0; tree < 2; tree++)
        if (ph->partition_constraints_override_flag && (tree == 0 || sps->tools.dual_tree_intra))
            dtt_code_split_limits(bits, &sps->tools, tree == 1, &ph->split_limits[tree]);
        else
            ph->split_limits[tree] = sps->split_limits[tree];
    const dtt_split_limits *luma = &ph->split_limits[0];
    const int max_subdiv =
        2 * (sps->tools.ctb_log2_size - dtt_log2(luma->min_qt_size) + luma->max_mtt_depth);
    if (pps->cu_qp_delta_enabled_flag)
        ph->cu_qp_delta_subdiv_intra_slice =
            dtt_unsigned_field(bits, ph->cu_qp_delta_subdiv_intra_slice, max_subdiv);
    if (pps->cu_chroma_qp_offset_list_enabled_flag)
        ph->cu_chroma_qp_offset_subdiv_intra_slice =
            dtt_unsigned_field(bits, ph->cu_chroma_qp_offset_subdiv_intra_slice, max_subdiv);
}

static void inter_partitioning(dtt_bits *bits, const dtt_pps *pps, const dtt_picture_header *ph) {
    if (ph->partition_constraints_override_flag)
        dtt_skip_inter_split_limits(bits);
    // ph_cu_qp_delta_subdiv_inter_slice and ph_cu_chroma_qp_offset_subdiv_inter_slice
    dtt_skip_exp_golomb(bits,
                        pps->cu_qp_delta_enabled_flag + pps->cu_chroma_qp_offset_list_enabled_flag);
}

void dtt_code_picture_header_rest(dtt_bits *bits, const dtt_sps *sps, const dtt_pps *pps,
                                  dtt_picture_header *ph, dtt_slice_controls *controls) {
    picture_order(bits, sps, ph);
    if (sps->alf_enabled_flag && pps->alf_info_in_ph_flag)
        dtt_code_alf_info(bits, sps->colour, sps->ccalf_enabled_flag, &controls->alf);
    picture_tools(bits, sps, ph);
    ph->pic_output_flag = !pps->output_flag_present_flag || ph->non_ref_pic_flag ||
                          dtt_flag_bit(bits, ph->pic_output_flag);
    if (pps->rpl_info_in_ph_flag)
        dtt_code_ref_pic_lists(bits, sps, pps, controls->ref_pic_lists);
    ph->partition_constraints_override_flag =
        sps->partition_constraints_override_enabled_flag &&
        dtt_flag_bit(bits, ph->partition_constraints_override_flag);
    intra_partitioning(bits, sps, pps, ph);
    if (ph->inter_slice_allowed_flag) {
        inter_partitioning(bits, pps, ph);
        dtt_skip_ph_inter_fields(bits, sps, pps, controls->ref_pic_lists);
    }
    if (pps->qp_delta_info_in_ph_flag)
        controls->qp_delta = dtt_signed_field(bits, controls->qp_delta, DTT_MAX_QP_DELTA);
    ph->joint_cbcr_sign_flag =
        sps->tools.joint_cbcr && dtt_flag_bit(bits, ph->joint_cbcr_sign_flag);
    if (sps->sao_enabled_flag && pps->sao_info_in_ph_flag)
        dtt_code_sao_info(bits, sps->colour, &controls->sao);
    if (pps->dbf_info_in_ph_flag)
        dtt_code_deblocking_override(bits, pps, controls);
    if (pps->picture_header_extension_present_flag)
        dtt_skip_header_extension(bits);
}

void dtt_code_deblocking_override(dtt_bits *bits, const dtt_pps *pps,
                                  dtt_slice_controls *controls) {
    controls->deblocking_params_present_flag =
        dtt_flag_bit(bits, controls->deblocking_params_present_flag);
    if (!controls->deblocking_params_present_flag)
        return;
    dtt_deblocking_params *params = &controls->deblocking;
    params->disabled_flag =
        !pps->deblocking.disabled_flag && dtt_flag_bit(bits, params->disabled_flag);
    if (!params->disabled_flag)
        dtt_code_deblock_offsets(bits, pps->chroma_tool_offsets_present_flag, &params->offsets);
}
