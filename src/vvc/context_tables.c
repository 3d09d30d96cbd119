// The initValue and shiftIdx of every context of an I slice (H.266, 9.3.2.2).
#include "vvc/contexts.h"

static void start_set(dtt_context *set, int count, const uint8_t *init_values,
                      const uint8_t *shift_indices, int qp) {
    for (int i = 0; i < count; i++)
        set[i] = dtt_context_start(init_values[i], shift_indices[i], qp);
}

#define LIST(...) __VA_ARGS__
#define COUNT(name) (sizeof contexts->name / sizeof(dtt_context))
#define SET(name, init_values, shift_indices)                                                      \
    start_set(contexts->name, COUNT(name), (const uint8_t[COUNT(name)]){LIST init_values},         \
              (const uint8_t[COUNT(name)]){LIST shift_indices}, qp)

// clang-format off
void dtt_contexts_start(dtt_contexts *contexts, int qp) {
    SET(alf_ctb_flag, (62, 39, 39, 54, 39, 39, 31, 39, 39), (0, 0, 0, 4, 0, 0, 1, 0, 0));
    SET(alf_use_aps_flag, (46), (0));
    SET(alf_ctb_cc_idc, (18, 30, 31, 18, 30, 31), (4, 1, 4, 4, 1, 4));
    SET(alf_ctb_filter_alt_idx, (11, 11), (0, 0));
    SET(sao_merge_flag, (60), (0));
    SET(sao_type_idx, (13), (4));
    SET(split_cu_flag, (19, 28, 38, 27, 29, 38, 20, 30, 31), (12, 13, 8, 8, 13, 12, 5, 9, 9));
    SET(split_qt_flag, (27, 6, 15, 25, 19, 37), (0, 8, 8, 12, 12, 8));
    SET(mtt_split_cu_vertical_flag, (43, 42, 29, 27, 44), (9, 8, 9, 8, 5));
    SET(mtt_split_cu_binary_flag, (36, 45, 36, 45), (12, 13, 12, 13));
    SET(cu_skip_flag, (0, 26, 28), (5, 4, 8));
    SET(pred_mode_ibc_flag, (17, 42, 36), (1, 5, 8));
    SET(intra_bdpcm_flag, (19, 1), (1, 1));
    SET(intra_bdpcm_dir_flag, (35, 27), (4, 0));
    SET(intra_mip_flag, (33, 49, 50, 25), (9, 10, 9, 6));
    SET(intra_luma_ref_idx, (25, 60), (5, 8));
    SET(intra_subpartitions_mode_flag, (33), (9));
    SET(intra_subpartitions_split_flag, (43), (2));
    SET(intra_luma_mpm_flag, (45), (6));
    SET(intra_luma_not_planar_flag, (13, 28), (1, 5));
    SET(cclm_mode_flag, (59), (4));
    SET(cclm_mode_idx, (27), (9));
    SET(intra_chroma_pred_mode, (34), (5));
    SET(lfnst_idx, (28, 52, 42), (9, 9, 10));
    SET(mts_idx, (29, 0, 28, 0), (8, 0, 9, 0));
    SET(tu_y_coded_flag, (15, 12, 5, 7), (5, 1, 8, 9));
    SET(tu_cb_coded_flag, (12, 21), (5, 0));
    SET(tu_cr_coded_flag, (33, 28, 36), (2, 1, 0));
    SET(cu_qp_delta_abs, (35, 35), (8, 8));
    SET(cu_chroma_qp_offset_flag, (35), (8));
    SET(cu_chroma_qp_offset_idx, (35), (8));
    SET(transform_skip_flag, (25, 9), (1, 1));
    SET(tu_joint_cbcr_residual_flag, (12, 21, 35), (1, 1, 0));
    SET(last_sig_coeff_x_prefix,
        (13, 5, 4, 21, 14, 4, 6, 14, 21, 11, 14, 7, 14, 5, 11, 21, 30, 22, 13, 42, 12, 4, 3),
        (8, 5, 4, 5, 4, 4, 5, 4, 1, 0, 4, 1, 0, 0, 0, 0, 1, 0, 0, 0, 5, 4, 4));
    SET(last_sig_coeff_y_prefix,
        (13, 5, 4, 6, 13, 11, 14, 6, 5, 3, 14, 22, 6, 4, 3, 6, 22, 29, 20, 34, 12, 4, 3),
        (8, 5, 8, 5, 5, 4, 5, 5, 4, 0, 5, 4, 1, 0, 0, 1, 4, 0, 0, 0, 6, 5, 5));
    SET(sb_coded_flag, (18, 31, 25, 15, 18, 20, 38), (8, 5, 5, 8, 5, 8, 8));
    SET(sig_coeff_flag,
        (25, 19, 28, 14, 25, 20, 29, 30, 19, 37, 30, 38, 11, 38, 46, 54, 27, 39, 39, 39, 44, 39,
         39, 39, 18, 39, 39, 39, 27, 39, 39, 39, 0, 39, 39, 39, 25, 27, 28, 37, 34, 53, 53, 46,
         19, 46, 38, 39, 52, 39, 39, 39, 11, 39, 39, 39, 19, 39, 39, 39, 25, 28, 38),
        (12, 9, 9, 10, 9, 9, 9, 10, 8, 8, 8, 10, 9, 13, 8, 8, 8, 8, 8, 5, 8, 0, 0, 0, 8, 8, 8, 8,
         8, 0, 4, 4, 0, 0, 0, 0, 12, 12, 9, 13, 4, 5, 8, 9, 8, 12, 12, 8, 4, 0, 0, 0, 8, 8, 8, 8,
         4, 0, 0, 0, 13, 13, 8));
    SET(par_level_flag,
        (33, 25, 18, 26, 34, 27, 25, 26, 19, 42, 35, 33, 19, 27, 35, 35, 34, 42, 20, 43, 20, 33,
         25, 26, 42, 19, 27, 26, 50, 35, 20, 43, 11),
        (8, 9, 12, 13, 13, 13, 10, 13, 13, 13, 13, 13, 13, 13, 13, 13, 10, 13, 13, 13, 13, 8, 12,
         12, 12, 13, 13, 13, 13, 13, 13, 13, 6));
    SET(abs_level_gtx_flag,
        (25, 25, 11, 27, 20, 21, 33, 12, 28, 21, 22, 34, 28, 29, 29, 30, 36, 29, 45, 30, 23, 40,
         33, 27, 28, 21, 37, 36, 37, 45, 38, 46, 25, 1, 40, 25, 33, 11, 17, 25, 25, 18, 4, 17,
         33, 26, 19, 13, 33, 19, 20, 28, 22, 40, 9, 25, 18, 26, 35, 25, 26, 35, 28, 37, 11, 5, 5,
         14, 10, 3, 3, 3),
        (9, 5, 10, 13, 13, 10, 9, 10, 13, 13, 13, 9, 10, 10, 10, 13, 8, 9, 10, 10, 13, 8, 8, 9,
         12, 12, 10, 5, 9, 9, 9, 13, 1, 5, 9, 9, 9, 6, 5, 9, 10, 10, 9, 9, 9, 9, 9, 9, 6, 8, 9,
         9, 10, 1, 5, 8, 8, 9, 6, 6, 9, 8, 8, 9, 4, 2, 1, 6, 1, 1, 1, 1));
    SET(coeff_sign_flag, (12, 17, 46, 28, 25, 46), (1, 4, 4, 5, 8, 8));
}
// clang-format on
