// CABAC's probability models (H.266, 9.3.2.2 and 9.3.4.3.2.2), and what a bin costs under them.
#ifndef DTT_VVC_CONTEXTS_H
#define DTT_VVC_CONTEXTS_H

#include <stdint.h>

// Estimated rates are in units of 1 / DTT_BIT bits.
enum { DTT_BIT = 4096 };

// Two estimates of the probability of a 1, of 10 and 14 bits, that adapt at different rates.
typedef struct dtt_context {
    uint16_t fast, slow;
    uint8_t fast_shift, slow_shift;
} dtt_context;

// The contexts of an I slice, by syntax element and ctxInc. Elements that share contexts, or that
// differ only in their component, have one list.
typedef struct dtt_contexts {
    dtt_context alf_ctb_flag[9];
    dtt_context alf_use_aps_flag[1];
    dtt_context alf_ctb_cc_idc[6];
    dtt_context alf_ctb_filter_alt_idx[2];
    dtt_context sao_merge_flag[1];
    dtt_context sao_type_idx[1];
    dtt_context split_cu_flag[9];
    dtt_context split_qt_flag[6];
    dtt_context mtt_split_cu_vertical_flag[5];
    dtt_context mtt_split_cu_binary_flag[4];
    dtt_context cu_skip_flag[3];
    dtt_context pred_mode_ibc_flag[3];
    dtt_context intra_bdpcm_flag[2];
    dtt_context intra_bdpcm_dir_flag[2];
    dtt_context intra_mip_flag[4];
    dtt_context intra_luma_ref_idx[2];
    dtt_context intra_subpartitions_mode_flag[1];
    dtt_context intra_subpartitions_split_flag[1];
    dtt_context intra_luma_mpm_flag[1];
    dtt_context intra_luma_not_planar_flag[2];
    dtt_context cclm_mode_flag[1];
    dtt_context cclm_mode_idx[1];
    dtt_context intra_chroma_pred_mode[1];
    dtt_context lfnst_idx[3];
    dtt_context mts_idx[4];
    dtt_context tu_y_coded_flag[4];
    dtt_context tu_cb_coded_flag[2];
    dtt_context tu_cr_coded_flag[3];
    dtt_context cu_qp_delta_abs[2];
    dtt_context cu_chroma_qp_offset_flag[1];
    dtt_context cu_chroma_qp_offset_idx[1];
    dtt_context transform_skip_flag[2];
    dtt_context tu_joint_cbcr_residual_flag[3];
    dtt_context last_sig_coeff_x_prefix[23];
    dtt_context last_sig_coeff_y_prefix[23];
    dtt_context sb_coded_flag[7];
    dtt_context sig_coeff_flag[63];
    dtt_context par_level_flag[33];
    dtt_context abs_level_gtx_flag[72];
    dtt_context coeff_sign_flag[6];
} dtt_contexts;

dtt_context dtt_context_start(int init_value, int shift_index, int qp);
void dtt_contexts_start(dtt_contexts *contexts, int qp);

// The probability of a 1, in 64ths: all the precision that the arithmetic coder uses.
static inline int dtt_context_state(const dtt_context *context) {
    return (context->slow + 16 * context->fast) >> 9;
}

static inline void dtt_context_update(dtt_context *context, int bin) {
    context->fast +=
        ((-bin & 1023) >> context->fast_shift) - (context->fast >> context->fast_shift);
    context->slow +=
        ((-bin & 16383) >> context->slow_shift) - (context->slow >> context->slow_shift);
}

// ivlLpsRange: the part of the coder's range that goes to the less probable bin.
static inline unsigned dtt_lps_range(int state, unsigned range) {
    return ((range >> 5) * (unsigned)(state >= 32 ? 63 - state : state) >> 1) + 4;
}

extern const uint16_t dtt_price_of_one[64];

static inline uint32_t dtt_bin_price(const dtt_context *context, int bin) {
    return dtt_price_of_one[dtt_context_state(context) ^ (bin ? 0 : 63)];
}

#endif
