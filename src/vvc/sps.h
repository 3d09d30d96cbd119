// The sequence parameter set (H.266, 7.3.2.4).
#ifndef DTT_VVC_SPS_H
#define DTT_VVC_SPS_H

#include "vvc/chroma_qp_table.h"
#include "vvc/header_parts.h"
#include "vvc/hrd.h"
#include "vvc/profile_tier_level.h"

enum { DTT_SPS_IDS = 16, DTT_MAX_REF_PIC_LISTS = 64 };

// As much of a ref_pic_list_struct() as later syntax depends on.
typedef struct dtt_ref_pic_list {
    uint8_t num_ref_entries, num_ltrp_entries;
    bool ltrp_in_header_flag;
} dtt_ref_pic_list;

// Fields lack their prefix "sps_". One that neither an intra picture nor later syntax depends on is
// not kept, and is written as 0. The same holds for the other parameter sets and the headers.
typedef struct dtt_sps {
    int seq_parameter_set_id, video_parameter_set_id, max_sublayers_minus1;
    bool colour; // chroma_format_idc is 1, or else 0
    bool ptl_dpb_hrd_params_present_flag, gdr_enabled_flag;
    dtt_profile_tier_level ptl;
    dtt_dpb_parameters dpb;
    dtt_picture_size max_size;
    bool subpic_info_present_flag;
    int subpic_id_len_minus1;
    int bit_depth;
    bool entropy_coding_sync_enabled_flag;
    int log2_max_pic_order_cnt_lsb_minus4;
    bool poc_msb_cycle_flag;
    int poc_msb_cycle_len_minus1, num_extra_ph_bits, num_extra_sh_bits;

    dtt_sps_tools tools;
    bool partition_constraints_override_enabled_flag;
    dtt_split_limits split_limits[2];
    bool same_qp_table_for_chroma_flag;
    dtt_qp_pivots qp_tables[3];
    bool sao_enabled_flag, alf_enabled_flag, ccalf_enabled_flag, lmcs_enabled_flag;
    bool ladf_enabled_flag, explicit_scaling_list_enabled_flag;
    bool dep_quant_enabled_flag, sign_data_hiding_enabled_flag;
    bool virtual_boundaries_enabled_flag, virtual_boundaries_present_flag, has_virtual_boundaries;

    bool weighted_pred_flag, weighted_bipred_flag, long_term_ref_pics_flag;
    bool inter_layer_prediction_enabled_flag, idr_rpl_present_flag, rpl1_same_as_rpl0_flag;
    int num_ref_pic_lists[2];
    dtt_ref_pic_list ref_pic_lists[2][DTT_MAX_REF_PIC_LISTS];
    bool temporal_mvp_enabled_flag, mmvd_fullpel_only_enabled_flag;
    bool bdof_control_present_in_ph_flag, dmvr_control_present_in_ph_flag;
    bool prof_control_present_in_ph_flag;
} dtt_sps;

// `sps` starts as zeros when reading.
void dtt_code_sps(dtt_bits *bits, dtt_sps *sps);

// numQpTables.
static inline int dtt_qp_table_count(const dtt_sps *sps) {
    return sps->same_qp_table_for_chroma_flag ? 1 : 2 + sps->tools.joint_cbcr;
}

static inline int dtt_poc_lsb_bits(const dtt_sps *sps) {
    return sps->log2_max_pic_order_cnt_lsb_minus4 + 4;
}

#endif
