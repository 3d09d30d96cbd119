#include "vvc/inter_syntax.h"

#include "base/integer.h"

enum { MAX_REF_ENTRIES = 29, MAX_WEIGHTS = 15 };

// 7.3.10.
static void ref_pic_list_struct(dtt_bits *bits, const dtt_sps *sps, bool in_sps,
                                dtt_ref_pic_list *list) {
    const bool weighted = sps->weighted_pred_flag || sps->weighted_bipred_flag;
    list->num_ref_entries =
        (uint8_t)dtt_unsigned_field(bits, list->num_ref_entries, MAX_REF_ENTRIES);
    if (sps->long_term_ref_pics_flag && list->num_ref_entries > 0)
        list->ltrp_in_header_flag = !in_sps || dtt_flag_bit(bits, list->ltrp_in_header_flag);
    int long_term = 0;
    for (int i = 0; i < list->num_ref_entries; i++) {
        if (sps->inter_layer_prediction_enabled_flag && dtt_flag_bit(bits, false)) {
            dtt_skip_exp_golomb(bits, 1); // ilrp_idx
        } else if (!sps->long_term_ref_pics_flag ||
                   dtt_flag_bit(bits, i >= list->num_ltrp_entries)) { // st_ref_pic_flag
            const int abs_delta_poc_st = dtt_unsigned_field(bits, 0, INT16_MAX);
            if (abs_delta_poc_st > 0 || !weighted || i == 0)
                dtt_skip_bits(bits, 1); // strp_entry_sign_flag
        } else {
            long_term++;
            if (!list->ltrp_in_header_flag)
                dtt_skip_bits(bits, dtt_poc_lsb_bits(sps)); // rpls_poc_lsb_lt
        }
    }
    list->num_ltrp_entries = (uint8_t)long_term;
}

static void sps_ref_pic_lists(dtt_bits *bits, dtt_sps *sps) {
    sps->long_term_ref_pics_flag = dtt_flag_bit(bits, sps->long_term_ref_pics_flag);
    sps->inter_layer_prediction_enabled_flag =
        sps->video_parameter_set_id > 0 &&
        dtt_flag_bit(bits, sps->inter_layer_prediction_enabled_flag);
    sps->idr_rpl_present_flag = dtt_flag_bit(bits, sps->idr_rpl_present_flag);
    sps->rpl1_same_as_rpl0_flag = dtt_flag_bit(bits, sps->rpl1_same_as_rpl0_flag);
    for (int i = 0; i < (sps->rpl1_same_as_rpl0_flag ? 1 : 2); i++) {
        sps->num_ref_pic_lists[i] =
            dtt_unsigned_field(bits, sps->num_ref_pic_lists[i], DTT_MAX_REF_PIC_LISTS);
        for (int j = 0; j < sps->num_ref_pic_lists[i]; j++)
            ref_pic_list_struct(bits, sps, true, &sps->ref_pic_lists[i][j]);
    }
}

// A tool's enabled flag and, if that is set, one more flag, which is returned.
static bool dependent_flag(dtt_bits *bits, bool value) {
    const bool enabled = dtt_flag_bit(bits, value);
    return enabled && dtt_flag_bit(bits, value);
}

void dtt_code_sps_inter_fields(dtt_bits *bits, dtt_sps *sps) {
    sps->weighted_pred_flag = dtt_flag_bit(bits, sps->weighted_pred_flag);
    sps->weighted_bipred_flag = dtt_flag_bit(bits, sps->weighted_bipred_flag);
    sps_ref_pic_lists(bits, sps);
    dtt_skip_bits(bits, 1); // sps_ref_wraparound_enabled_flag
    sps->temporal_mvp_enabled_flag = dtt_flag_bit(bits, sps->temporal_mvp_enabled_flag);
    dtt_skip_bits(bits, sps->temporal_mvp_enabled_flag); // sps_sbtmvp_enabled_flag
    const bool amvr_enabled = dtt_flag_bit(bits, false);
    sps->bdof_control_present_in_ph_flag =
        dependent_flag(bits, sps->bdof_control_present_in_ph_flag);
    dtt_skip_bits(bits, 1); // sps_smvd_enabled_flag
    sps->dmvr_control_present_in_ph_flag =
        dependent_flag(bits, sps->dmvr_control_present_in_ph_flag);
    sps->mmvd_fullpel_only_enabled_flag = dependent_flag(bits, sps->mmvd_fullpel_only_enabled_flag);
    const int max_num_merge_cand = 6 - dtt_unsigned_field(bits, 0, 5);
    dtt_skip_bits(bits, 1);                                         // sps_sbt_enabled_flag
    if (dtt_flag_bit(bits, sps->prof_control_present_in_ph_flag)) { // sps_affine_enabled_flag
        dtt_skip_exp_golomb(bits, 1);      // sps_five_minus_max_num_subblock_merge_cand
        dtt_skip_bits(bits, 1);            // sps_6param_affine_enabled_flag
        dtt_skip_bits(bits, amvr_enabled); // sps_affine_amvr_enabled_flag
        sps->prof_control_present_in_ph_flag =
            dependent_flag(bits, sps->prof_control_present_in_ph_flag);
    }
    dtt_skip_bits(bits, 2); // sps_bcw_enabled_flag and sps_ciip_enabled_flag
    const bool gpm_enabled = max_num_merge_cand >= 2 && dtt_flag_bit(bits, false);
    if (gpm_enabled && max_num_merge_cand >= 3)
        dtt_skip_exp_golomb(bits, 1); // sps_max_num_merge_cand_minus_max_num_gpm_cand
    dtt_skip_exp_golomb(bits, 1);     // sps_log2_parallel_merge_level_minus2
}

static void long_term_entries(dtt_bits *bits, const dtt_sps *sps, const dtt_ref_pic_list *list) {
    for (int j = 0; j < list->num_ltrp_entries; j++) {
        if (list->ltrp_in_header_flag)
            dtt_skip_bits(bits, dtt_poc_lsb_bits(sps)); // poc_lsb_lt
        if (dtt_flag_bit(bits, false))                  // delta_poc_msb_cycle_present_flag
            dtt_skip_exp_golomb(bits, 1);               // delta_poc_msb_cycle_lt
    }
}

void dtt_code_ref_pic_lists(dtt_bits *bits, const dtt_sps *sps, const dtt_pps *pps,
                            dtt_ref_pic_list lists[2]) {
    bool rpl_sps_flag = false; // where list 1 lacks these two, it takes list 0's
    int rpl_idx = 0;
    for (int i = 0; i < 2; i++) {
        const int source = sps->rpl1_same_as_rpl0_flag ? 0 : i;
        const int count = sps->num_ref_pic_lists[source];
        if (count > 0 && (i == 0 || pps->rpl1_idx_present_flag)) {
            rpl_sps_flag = dtt_flag_bit(bits, false);
            rpl_idx = rpl_sps_flag ? dtt_fixed_field(bits, dtt_bits_for(count), 0) : 0;
        }
        if (count > 0 && rpl_sps_flag) {
            dtt_expect(bits, rpl_idx < count || count == 1);
            lists[i] = sps->ref_pic_lists[source][dtt_min(rpl_idx, count - 1)];
        } else {
            ref_pic_list_struct(bits, sps, false, &lists[i]);
        }
        long_term_entries(bits, sps, &lists[i]);
    }
}

// 7.3.8, as it stands in a picture header.
static void pred_weight_table(dtt_bits *bits, const dtt_sps *sps, bool has_list_1) {
    dtt_skip_exp_golomb(bits, 1 + sps->colour); // the denominators of luma and chroma
    for (int list = 0; list < 1 + has_list_1; list++) {
        const int num_weights = dtt_unsigned_field(bits, 0, MAX_WEIGHTS);
        int values = 0; // each weighted component has a weight and an offset
        for (int i = 0; i < num_weights; i++)
            values += 2 * dtt_flag_bit(bits, false); // luma_weight_l0_flag, or l1
        for (int i = 0; sps->colour && i < num_weights; i++)
            values += 4 * dtt_flag_bit(bits, false); // chroma_weight_l0_flag, or l1
        dtt_skip_exp_golomb(bits, values);
    }
}

void dtt_skip_ph_inter_fields(dtt_bits *bits, const dtt_sps *sps, const dtt_pps *pps,
                              const dtt_ref_pic_list lists[2]) {
    const bool has_list_1 = lists[1].num_ref_entries > 0;
    const bool temporal_mvp_enabled = sps->temporal_mvp_enabled_flag && dtt_flag_bit(bits, false);
    if (temporal_mvp_enabled && pps->rpl_info_in_ph_flag) {
        const bool collocated_from_l0 = !has_list_1 || dtt_flag_bit(bits, true);
        if (lists[collocated_from_l0 ? 0 : 1].num_ref_entries > 1)
            dtt_skip_exp_golomb(bits, 1); // ph_collocated_ref_idx
    }
    dtt_skip_bits(bits, sps->mmvd_fullpel_only_enabled_flag); // ph_mmvd_fullpel_only_flag
    if (!pps->rpl_info_in_ph_flag || has_list_1) {
        dtt_skip_bits(bits, 1);                                    // ph_mvd_l1_zero_flag
        dtt_skip_bits(bits, sps->bdof_control_present_in_ph_flag); // ph_bdof_disabled_flag
        dtt_skip_bits(bits, sps->dmvr_control_present_in_ph_flag); // ph_dmvr_disabled_flag
    }
    dtt_skip_bits(bits, sps->prof_control_present_in_ph_flag); // ph_prof_disabled_flag
    if (pps->wp_info_in_ph_flag)
        pred_weight_table(bits, sps, pps->weighted_bipred_flag && has_list_1);
}
