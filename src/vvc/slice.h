// All that the headers say about the one slice of an intra picture. Fields have H.266's names
// without their prefixes, and hold the values in force after every inference and override.
#ifndef DTT_VVC_SLICE_H
#define DTT_VVC_SLICE_H

#include "vvc/alf.h"
#include "vvc/deblock.h"
#include "vvc/lmcs.h"
#include "vvc/sao.h"

enum { DTT_MAX_QP_BD_OFFSET = 12, DTT_CHROMA_QP_OFFSETS = 6 };

// Sizes are in luma samples.
typedef struct dtt_split_limits {
    int min_qt_size, max_bt_size, max_tt_size, max_mtt_depth;
} dtt_split_limits;

// The sequence's coding tools. A flag is its sps_..._enabled_flag.
typedef struct dtt_sps_tools {
    int ctb_log2_size, min_cb_size, max_tb_size, max_ts_size;
    int qp_prime_ts_min;
    bool dual_tree_intra, transform_skip, bdpcm, mts, explicit_mts_intra, lfnst, joint_cbcr;
    bool isp, mrl, mip, cclm, chroma_vertical_collocated, ibc;
} dtt_sps_tools;

typedef struct dtt_slice {
    int width, height, depth; // as coded
    bool colour;
    dtt_area window; // the conformance window, in luma samples
    dtt_sps_tools tools;
    dtt_split_limits split_limits[2]; // for luma or a single tree, and for the chroma tree

    int qp; // SliceQpY
    bool dep_quant, sign_data_hiding, ts_residual_coding_disabled, joint_cbcr_sign_flag;
    bool cu_qp_delta_enabled, cu_chroma_qp_offset_enabled;
    int cu_qp_delta_subdiv, cu_chroma_qp_offset_subdiv;

    // These three are for Cb, Cr and joint CbCr in turn.
    int chroma_qp_offsets[3];                              // the PPS's plus the slice's
    int8_t chroma_qp_tables[3][DTT_MAX_QP_BD_OFFSET + 64]; // at qPi + DTT_MAX_QP_BD_OFFSET
    int8_t chroma_qp_offset_lists[3][DTT_CHROMA_QP_OFFSETS];
    int chroma_qp_offset_list_len;

    bool lmcs_used, chroma_residual_scale, deblocking;
    dtt_lmcs lmcs;
    dtt_deblock_offsets deblock_offsets;
    dtt_sao_slice sao;
    dtt_alf_slice alf;
} dtt_slice;

#endif
