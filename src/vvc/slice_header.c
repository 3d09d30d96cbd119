#include "vvc/slice_header.h"

#include "vvc/inter_syntax.h"
#include "vvc/nal.h"

enum { I_SLICE = 2 };

// A slice may turn off a tool that its picture header enables, if that header stands apart.
static bool used_flag(dtt_bits *bits, const dtt_slice_header_fields *sh, bool enabled, bool used) {
    return enabled && (sh->picture_header_in_slice_header_flag || dtt_flag_bit(bits, used));
}

static void qp_fields(dtt_bits *bits, dtt_picture_headers *headers) {
    const dtt_pps *pps = headers->pps;
    dtt_slice_header_fields *sh = &headers->sh;
    if (!pps->qp_delta_info_in_ph_flag)
        headers->controls.qp_delta =
            dtt_signed_field(bits, headers->controls.qp_delta, DTT_MAX_QP_DELTA);
    if (pps->slice_chroma_qp_offsets_present_flag)
        for (int i = 0; i < 2 + headers->sps->tools.joint_cbcr; i++)
            sh->chroma_qp_offsets[i] =
                dtt_signed_field(bits, sh->chroma_qp_offsets[i], DTT_MAX_CHROMA_QP_OFFSET);
    sh->cu_chroma_qp_offset_enabled_flag = pps->cu_chroma_qp_offset_list_enabled_flag &&
                                           dtt_flag_bit(bits, sh->cu_chroma_qp_offset_enabled_flag);
}

static void residual_coding_flags(dtt_bits *bits, const dtt_sps *sps, dtt_slice_header_fields *sh) {
    sh->dep_quant_used_flag =
        sps->dep_quant_enabled_flag && dtt_flag_bit(bits, sh->dep_quant_used_flag);
    sh->sign_data_hiding_used_flag = sps->sign_data_hiding_enabled_flag &&
                                     !sh->dep_quant_used_flag &&
                                     dtt_flag_bit(bits, sh->sign_data_hiding_used_flag);
    sh->ts_residual_coding_disabled_flag = sps->tools.transform_skip && !sh->dep_quant_used_flag &&
                                           !sh->sign_data_hiding_used_flag &&
                                           dtt_flag_bit(bits, sh->ts_residual_coding_disabled_flag);
}

void dtt_code_slice_header(dtt_bits *bits, dtt_picture_headers *headers) {
    const dtt_sps *sps = headers->sps;
    const dtt_pps *pps = headers->pps;
    const dtt_picture_header *ph = &headers->ph;
    dtt_slice_header_fields *sh = &headers->sh;
    dtt_slice_controls *controls = &headers->controls;

    if (sps->subpic_info_present_flag)
        dtt_skip_bits(bits, sps->subpic_id_len_minus1 + 1); // sh_subpic_id
    dtt_skip_bits(bits, sps->num_extra_sh_bits);            // sh_extra_bit
    if (ph->inter_slice_allowed_flag)                       // sh_slice_type
        dtt_require(bits, dtt_unsigned_field(bits, I_SLICE, I_SLICE) == I_SLICE, "inter slices");
    sh->no_output_of_prior_pics_flag = dtt_is_irap_or_gdr(headers->nal_unit_type) &&
                                       dtt_flag_bit(bits, sh->no_output_of_prior_pics_flag);
    if (sps->alf_enabled_flag && !pps->alf_info_in_ph_flag)
        dtt_code_alf_info(bits, sps->colour, sps->ccalf_enabled_flag, &controls->alf);
    sh->lmcs_used_flag = used_flag(bits, sh, ph->lmcs_enabled_flag, sh->lmcs_used_flag);
    dtt_require(bits, !used_flag(bits, sh, ph->explicit_scaling_list_enabled_flag, false),
                "scaling lists");
    if (!pps->rpl_info_in_ph_flag &&
        (!dtt_is_idr(headers->nal_unit_type) || sps->idr_rpl_present_flag))
        dtt_code_ref_pic_lists(bits, sps, pps, controls->ref_pic_lists);
    qp_fields(bits, headers);
    if (sps->sao_enabled_flag && !pps->sao_info_in_ph_flag)
        dtt_code_sao_info(bits, sps->colour, &controls->sao);
    if (pps->deblocking_filter_override_enabled_flag && !pps->dbf_info_in_ph_flag)
        dtt_code_deblocking_override(bits, pps, controls);
    residual_coding_flags(bits, sps, sh);
    if (pps->slice_header_extension_present_flag)
        dtt_skip_header_extension(bits);
    // Wavefronts change nothing in a single row of CTUs, which has no entry points either.
    const bool one_row = pps->size.height <= 1 << sps->tools.ctb_log2_size;
    dtt_require(bits, !sps->entropy_coding_sync_enabled_flag || one_row, "wavefronts");
    dtt_align(bits, true);
}
