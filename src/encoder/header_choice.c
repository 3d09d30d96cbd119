#include "encoder/header_choice.h"

#include <string.h>

#include "base/integer.h"
#include "vvc/nal.h"
#include "vvc/quantizer.h"
#include "vvc/resolve_slice.h"

static bool cannot_express(const char *what, dtt_error *error) {
    return dtt_fail(error, "H.266 cannot express %s", what);
}

static dtt_picture_size size_of(const dtt_slice *slice) {
    const dtt_area *window = &slice->window;
    const int unit = slice->colour ? 2 : 1;
    return (dtt_picture_size){.width = slice->width,
                              .height = slice->height,
                              .conformance_window_flag =
                                  window->width != slice->width || window->height != slice->height,
                              .left_offset = window->x / unit,
                              .right_offset = (slice->width - window->x - window->width) / unit,
                              .top_offset = window->y / unit,
                              .bottom_offset = (slice->height - window->y - window->height) / unit};
}

static bool choose_qp_tables(const dtt_slice *slice, dtt_sps *sps, dtt_error *error) {
    const int first = DTT_MAX_QP_BD_OFFSET - dtt_qp_bd_offset(slice->depth);
    sps->same_qp_table_for_chroma_flag = true;
    for (int i = 1; i < 2 + slice->tools.joint_cbcr; i++)
        sps->same_qp_table_for_chroma_flag &=
            memcmp(&slice->chroma_qp_tables[0][first], &slice->chroma_qp_tables[i][first],
                   (size_t)(DTT_QP_TABLE_SIZE - first)) == 0;
    for (int i = 0; i < dtt_qp_table_count(sps); i++)
        if (!dtt_find_qp_pivots(slice->chroma_qp_tables[i], slice->depth, &sps->qp_tables[i]))
            return cannot_express("this chroma QP table", error);
    return true;
}

// A parameter set may hold cross-component filters only if the sequence allows CC-ALF.
static bool holds_cc_filters(const dtt_alf_slice *alf) {
    bool holds = false;
    for (int id = 0; id < DTT_ALF_APS_IDS; id++)
        holds |= dtt_uses_alf_aps(alf, id) &&
                 (alf->aps[id].cc_filter_count[0] || alf->aps[id].cc_filter_count[1]);
    return holds;
}

static bool choose_sps(const dtt_slice *slice, dtt_sps *sps, dtt_error *error) {
    const dtt_alf_slice *alf = &slice->alf;
    *sps = (dtt_sps){.colour = slice->colour,
                     .ptl_dpb_hrd_params_present_flag = true,
                     .max_size = size_of(slice),
                     .bit_depth = slice->depth,
                     .tools = slice->tools,
                     .split_limits = {slice->split_limits[0], slice->split_limits[1]},
                     .sao_enabled_flag = slice->sao.luma_used_flag || slice->sao.chroma_used_flag,
                     .alf_enabled_flag = alf->enabled_flag[DTT_Y],
                     .ccalf_enabled_flag = holds_cc_filters(alf),
                     .lmcs_enabled_flag = slice->lmcs_used,
                     .dep_quant_enabled_flag = slice->dep_quant,
                     .sign_data_hiding_enabled_flag = slice->sign_data_hiding,
                     .rpl1_same_as_rpl0_flag = true};
    return !slice->colour || choose_qp_tables(slice, sps, error);
}

static void choose_chroma_offsets(const dtt_slice *slice, dtt_pps *pps) {
    pps->cu_chroma_qp_offset_list_enabled_flag = slice->cu_chroma_qp_offset_enabled;
    if (slice->cu_chroma_qp_offset_enabled)
        pps->chroma_qp_offset_list_len = slice->chroma_qp_offset_list_len;
    const int length = dtt_min(pps->chroma_qp_offset_list_len, DTT_CHROMA_QP_OFFSETS);
    bool any[3] = {false};
    for (int i = 0; i < 2 + slice->tools.joint_cbcr; i++) {
        pps->chroma_qp_offsets[i] = slice->chroma_qp_offsets[i];
        any[i] = slice->chroma_qp_offsets[i] != 0;
        for (int j = 0; j < length; j++) {
            pps->chroma_qp_offset_lists[i][j] = slice->chroma_qp_offset_lists[i][j];
            any[i] |= slice->chroma_qp_offset_lists[i][j] != 0;
        }
    }
    pps->joint_cbcr_qp_offset_present_flag = any[2];
    pps->chroma_tool_offsets_present_flag =
        any[0] || any[1] || any[2] || slice->cu_chroma_qp_offset_enabled;
}

static void choose_deblocking(const dtt_slice *slice, dtt_pps *pps) {
    pps->deblocking_filter_control_present_flag = !slice->deblocking;
    pps->deblocking.disabled_flag = !slice->deblocking;
    if (!slice->deblocking)
        return;
    const int *beta = slice->deblock_offsets.beta_offset_div2;
    const int *tc = slice->deblock_offsets.tc_offset_div2;
    for (int c = 0; c < dtt_component_count(slice->colour); c++) {
        pps->deblocking.offsets.beta_offset_div2[c] = beta[c];
        pps->deblocking.offsets.tc_offset_div2[c] = tc[c];
        pps->deblocking_filter_control_present_flag |= beta[c] != 0 || tc[c] != 0;
        pps->chroma_tool_offsets_present_flag |= beta[c] != beta[DTT_Y] || tc[c] != tc[DTT_Y];
    }
}

bool dtt_choose_headers(const dtt_slice *slice, dtt_sps *sps, dtt_pps *pps,
                        dtt_picture_headers *headers, dtt_error *error) {
    if (slice->depth != 8 && slice->depth != 10)
        return dtt_fail(error, "this encoder writes no depth other than 8 or 10");
    *pps = (dtt_pps){.size = {.width = slice->width, .height = slice->height},
                     .no_pic_partition_flag = true,
                     .init_qp_minus26 = slice->qp - 26,
                     .cu_qp_delta_enabled_flag = slice->cu_qp_delta_enabled};
    if (slice->colour)
        choose_chroma_offsets(slice, pps);
    choose_deblocking(slice, pps);
    *headers = (dtt_picture_headers){
        .sps = sps,
        .pps = pps,
        .nal_unit_type = DTT_NAL_IDR,
        .ph = {.gdr_or_irap_pic_flag = true,
               .lmcs_enabled_flag = slice->lmcs_used,
               .chroma_residual_scale_flag = slice->chroma_residual_scale,
               .cu_qp_delta_subdiv_intra_slice = slice->cu_qp_delta_subdiv,
               .cu_chroma_qp_offset_subdiv_intra_slice = slice->cu_chroma_qp_offset_subdiv,
               .joint_cbcr_sign_flag = slice->joint_cbcr_sign_flag},
        .sh = {.picture_header_in_slice_header_flag = true,
               .cu_chroma_qp_offset_enabled_flag = slice->cu_chroma_qp_offset_enabled,
               .dep_quant_used_flag = slice->dep_quant,
               .sign_data_hiding_used_flag = slice->sign_data_hiding,
               .ts_residual_coding_disabled_flag = slice->ts_residual_coding_disabled},
        .controls.sao = slice->sao};
    if (slice->alf.enabled_flag[DTT_Y])
        headers->controls.alf = slice->alf;
    return choose_sps(slice, sps, error);
}

static const char *lost_tool(const dtt_slice *wanted, const dtt_slice *written) {
    const dtt_sps_tools *tools = &wanted->tools, *kept = &written->tools;
    if (tools->ctb_log2_size != kept->ctb_log2_size)
        return "CTUs of this size";
    if (dtt_min(tools->max_tb_size, 1 << kept->ctb_log2_size) != kept->max_tb_size)
        return "a largest transform other than 32 or 64";
    if (tools->dual_tree_intra != kept->dual_tree_intra)
        return "a dual tree without chroma";
    if (tools->bdpcm != kept->bdpcm)
        return "BDPCM without transform skip";
    if (tools->explicit_mts_intra != kept->explicit_mts_intra)
        return "explicit MTS without MTS";
    if (wanted->sign_data_hiding != written->sign_data_hiding)
        return "sign hiding with dependent quantisation";
    if (!tools->transform_skip)
        return NULL;
    if (tools->qp_prime_ts_min != kept->qp_prime_ts_min)
        return "a least QP for transform skip other than 4 plus a multiple of 6";
    if (wanted->ts_residual_coding_disabled != written->ts_residual_coding_disabled)
        return "transform skip without its own residual coding, together with dependent "
               "quantisation or sign hiding";
    return NULL;
}

bool dtt_check_expressed(const dtt_slice *wanted, const dtt_slice *written, dtt_error *error) {
    if (memcmp(&wanted->window, &written->window, sizeof wanted->window) != 0)
        return cannot_express("a conformance window that splits chroma samples", error);
    for (int i = 0; i < 2; i++)
        if (wanted->alf.enabled_flag[DTT_CB + i] != written->alf.enabled_flag[DTT_CB + i] ||
            wanted->alf.cc_enabled_flag[i] != written->alf.cc_enabled_flag[i])
            return cannot_express("ALF for chroma in a grey picture, or without luma's", error);
    const char *lost = lost_tool(wanted, written);
    return !lost || cannot_express(lost, error);
}
