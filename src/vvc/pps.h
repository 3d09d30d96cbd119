// The picture parameter set (H.266, 7.3.2.5).
#ifndef DTT_VVC_PPS_H
#define DTT_VVC_PPS_H

#include "vvc/header_parts.h"

enum { DTT_PPS_IDS = 64, DTT_MAX_CHROMA_QP_OFFSET = 12 };

// Fields lack their prefix "pps_".
typedef struct dtt_pps {
    int pic_parameter_set_id, seq_parameter_set_id;
    dtt_picture_size size;
    bool output_flag_present_flag, no_pic_partition_flag;
    int log2_ctu_size_minus5;
    bool rpl1_idx_present_flag, weighted_pred_flag, weighted_bipred_flag;

    int init_qp_minus26;
    bool cu_qp_delta_enabled_flag, chroma_tool_offsets_present_flag;
    bool joint_cbcr_qp_offset_present_flag, slice_chroma_qp_offsets_present_flag;
    bool cu_chroma_qp_offset_list_enabled_flag;
    int chroma_qp_offsets[3], chroma_qp_offset_list_len; // for Cb, Cr and joint CbCr in turn
    int8_t chroma_qp_offset_lists[3][DTT_CHROMA_QP_OFFSETS];

    bool deblocking_filter_control_present_flag, deblocking_filter_override_enabled_flag;
    dtt_deblocking_params deblocking;

    bool dbf_info_in_ph_flag, rpl_info_in_ph_flag, sao_info_in_ph_flag, alf_info_in_ph_flag;
    bool wp_info_in_ph_flag, qp_delta_info_in_ph_flag;
    bool picture_header_extension_present_flag, slice_header_extension_present_flag;
} dtt_pps;

// `pps` starts as zeros when reading.
void dtt_code_pps(dtt_bits *bits, dtt_pps *pps);

#endif
