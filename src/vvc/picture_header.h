// picture_header_structure() (H.266, 7.3.2.8).
#ifndef DTT_VVC_PICTURE_HEADER_H
#define DTT_VVC_PICTURE_HEADER_H

#include "vvc/pps.h"
#include "vvc/sps.h"

enum { DTT_MAX_QP_DELTA = 63 + DTT_MAX_QP_BD_OFFSET };

// What the PPS places in either the picture header or the slice header.
typedef struct dtt_slice_controls {
    dtt_alf_slice alf;
    dtt_ref_pic_list ref_pic_lists[2];
    int qp_delta;
    dtt_sao_slice sao;
    bool deblocking_params_present_flag;
    dtt_deblocking_params deblocking;
} dtt_slice_controls;

// Fields lack their prefix "ph_". One that is absent is given the value that H.266 infers.
typedef struct dtt_picture_header {
    bool gdr_or_irap_pic_flag, non_ref_pic_flag, gdr_pic_flag;
    bool inter_slice_allowed_flag;
    int pic_parameter_set_id;

    int pic_order_cnt_lsb, recovery_poc_cnt;
    bool poc_msb_cycle_present_flag;
    int poc_msb_cycle_val;
    bool lmcs_enabled_flag, chroma_residual_scale_flag;
    int lmcs_aps_id;
    bool explicit_scaling_list_enabled_flag, has_virtual_boundaries, pic_output_flag;
    bool partition_constraints_override_flag;
    dtt_split_limits split_limits[2];
    int cu_qp_delta_subdiv_intra_slice, cu_chroma_qp_offset_subdiv_intra_slice;
    bool joint_cbcr_sign_flag;
} dtt_picture_header;

// The fields up to ph_pic_parameter_set_id, which says what parameter sets the rest depends on.
// `ph` and `controls` start as zeros when reading.
void dtt_code_picture_header_start(dtt_bits *bits, dtt_picture_header *ph);
void dtt_code_picture_header_rest(dtt_bits *bits, const dtt_sps *sps, const dtt_pps *pps,
                                  dtt_picture_header *ph, dtt_slice_controls *controls);

// From deblocking_params_present_flag on, in a picture header or a slice header.
void dtt_code_deblocking_override(dtt_bits *bits, const dtt_pps *pps, dtt_slice_controls *controls);

#endif
