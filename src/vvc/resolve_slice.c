#include "vvc/resolve_slice.h"

#include <string.h>

#include "base/integer.h"
#include "vvc/quantizer.h"

static bool damaged(dtt_error *error, const char *header, const char *fault) {
    return dtt_fail(error, "the stream is damaged in its %s: %s", header, fault);
}

// The coded picture may pass the limits only by the padding that fills its last coding blocks.
static bool check_limits(const dtt_slice *slice, dtt_error *error) {
    if (!dtt_check_picture_shape(slice->window.width, slice->window.height, error))
        return false;
    const int64_t least_area =
        (int64_t)dtt_max(slice->width - DTT_MAX_TB, 0) * dtt_max(slice->height - DTT_MAX_TB, 0);
    return (dtt_max(slice->width, slice->height) <= DTT_MAX_PICTURE_SIDE &&
            least_area <= DTT_MAX_PICTURE_SAMPLES) ||
           dtt_check_picture_shape(slice->width, slice->height, error);
}

static bool resolve_size(const dtt_sps *sps, const dtt_pps *pps, dtt_slice *slice,
                         dtt_error *error) {
    static const char PPS[] = "picture parameter set";
    const dtt_picture_size *size = &pps->size, *max = &sps->max_size;
    if (size->width > max->width || size->height > max->height)
        return damaged(error, PPS, "the picture is larger than its sequence allows");
    if ((size->width | size->height) % dtt_max(8, sps->tools.min_cb_size) != 0)
        return damaged(error, PPS, "the picture's sides are not whole coding blocks");
    if (!pps->no_pic_partition_flag && pps->log2_ctu_size_minus5 + 5 != sps->tools.ctb_log2_size)
        return damaged(error, PPS, "its CTUs are not those of its sequence");
    if (!size->conformance_window_flag && size->width == max->width && size->height == max->height)
        size = max;
    const int unit = sps->colour ? 2 : 1;
    slice->width = size->width;
    slice->height = size->height;
    slice->window = (dtt_area){unit * size->left_offset, unit * size->top_offset,
                               size->width - unit * (size->left_offset + size->right_offset),
                               size->height - unit * (size->top_offset + size->bottom_offset)};
    if (slice->window.width < 1 || slice->window.height < 1)
        return damaged(error, "parameter sets", "the conformance window is empty");
    return check_limits(slice, error);
}

static bool resolve_chroma_qp(const dtt_picture_headers *headers, dtt_slice *slice,
                              dtt_error *error) {
    const dtt_sps *sps = headers->sps;
    const dtt_pps *pps = headers->pps;
    if (!sps->colour)
        return !headers->sh.cu_chroma_qp_offset_enabled_flag ||
               damaged(error, "slice header", "a grey picture has chroma QP offsets");
    for (int i = 0; i < 3; i++) {
        slice->chroma_qp_offsets[i] = pps->chroma_qp_offsets[i] + headers->sh.chroma_qp_offsets[i];
        if (abs(slice->chroma_qp_offsets[i]) > DTT_MAX_CHROMA_QP_OFFSET)
            return damaged(error, "slice header", "a chroma QP offset is out of range");
        dtt_fill_chroma_qp_table(&sps->qp_tables[i < dtt_qp_table_count(sps) ? i : 0],
                                 sps->bit_depth, slice->chroma_qp_tables[i]);
    }
    slice->cu_chroma_qp_offset_enabled = headers->sh.cu_chroma_qp_offset_enabled_flag;
    if (slice->cu_chroma_qp_offset_enabled) {
        slice->cu_chroma_qp_offset_subdiv = headers->ph.cu_chroma_qp_offset_subdiv_intra_slice;
        slice->chroma_qp_offset_list_len = pps->chroma_qp_offset_list_len;
        memcpy(slice->chroma_qp_offset_lists, pps->chroma_qp_offset_lists,
               sizeof slice->chroma_qp_offset_lists);
    }
    return true;
}

static bool resolve_quantization(const dtt_picture_headers *headers, dtt_slice *slice,
                                 dtt_error *error) {
    slice->qp = 26 + headers->pps->init_qp_minus26 + headers->controls.qp_delta;
    if (slice->qp < -dtt_qp_bd_offset(slice->depth) || slice->qp > DTT_MAX_QP)
        return damaged(error, "slice header", "the QP is out of range");
    slice->dep_quant = headers->sh.dep_quant_used_flag;
    slice->sign_data_hiding = headers->sh.sign_data_hiding_used_flag;
    slice->ts_residual_coding_disabled = headers->sh.ts_residual_coding_disabled_flag;
    slice->joint_cbcr_sign_flag = headers->ph.joint_cbcr_sign_flag;
    slice->cu_qp_delta_enabled = headers->pps->cu_qp_delta_enabled_flag;
    slice->cu_qp_delta_subdiv = headers->ph.cu_qp_delta_subdiv_intra_slice;
    return resolve_chroma_qp(headers, slice, error);
}

static bool resolve_lmcs(const dtt_picture_headers *headers, const dtt_aps_table *aps,
                         dtt_slice *slice, dtt_error *error) {
    slice->lmcs_used = headers->sh.lmcs_used_flag;
    if (!slice->lmcs_used)
        return true;
    slice->chroma_residual_scale = headers->ph.chroma_residual_scale_flag;
    const dtt_lmcs_data *data = aps->lmcs[headers->ph.lmcs_aps_id];
    if (!data)
        return damaged(error, "picture header", "it names an LMCS parameter set that is missing");
    return dtt_derive_lmcs(data, slice->depth, &slice->lmcs) ||
           damaged(error, "adaptation parameter set", "the LMCS codewords are out of range");
}

enum { LUMA_FILTERS = 1, CHROMA_FILTERS = 2, CC_CB_FILTERS = 4, CC_CR_FILTERS = 8 };

static unsigned filters_named(const dtt_alf_slice *alf, int id) {
    unsigned kinds = 0;
    for (int i = 0; i < dtt_min(alf->num_aps_ids_luma, DTT_ALF_APS_IDS); i++)
        kinds |= alf->aps_id_luma[i] == id ? LUMA_FILTERS : 0;
    if ((alf->enabled_flag[DTT_CB] || alf->enabled_flag[DTT_CR]) && alf->aps_id_chroma == id)
        kinds |= CHROMA_FILTERS;
    for (int i = 0; i < 2; i++)
        kinds |= alf->cc_enabled_flag[i] && alf->cc_aps_id[i] == id ? CC_CB_FILTERS << i : 0;
    return alf->enabled_flag[DTT_Y] ? kinds : 0;
}

static unsigned filters_held(const dtt_alf_data *data) {
    return (data->luma_filter_count ? LUMA_FILTERS : 0) |
           (data->chroma_filter_count ? CHROMA_FILTERS : 0) |
           (data->cc_filter_count[0] ? CC_CB_FILTERS : 0) |
           (data->cc_filter_count[1] ? CC_CR_FILTERS : 0);
}

bool dtt_uses_alf_aps(const dtt_alf_slice *alf, int id) {
    return filters_named(alf, id) != 0;
}

static bool resolve_alf(const dtt_aps_table *aps, dtt_alf_slice *alf, dtt_error *error) {
    for (int id = 0; id < DTT_ALF_APS_IDS; id++) {
        const unsigned named = filters_named(alf, id);
        if (!named)
            continue;
        if (!aps->alf[id] || named & ~filters_held(aps->alf[id]))
            return damaged(error, "slice header", "it names ALF filters that are missing");
        alf->aps[id] = *aps->alf[id];
    }
    return true;
}

static bool resolve_loop_filters(const dtt_picture_headers *headers, const dtt_aps_table *aps,
                                 dtt_slice *slice, dtt_error *error) {
    const dtt_slice_controls *controls = &headers->controls;
    const dtt_deblocking_params *deblocking = controls->deblocking_params_present_flag
                                                  ? &controls->deblocking
                                                  : &headers->pps->deblocking;
    slice->deblocking = !deblocking->disabled_flag;
    if (slice->deblocking)
        slice->deblock_offsets = deblocking->offsets;
    slice->sao = controls->sao;
    slice->alf = controls->alf;
    if (slice->deblocking && headers->sps->ladf_enabled_flag)
        return dtt_refuse("luma-adaptive deblocking (LADF)", error);
    if (headers->ph.has_virtual_boundaries &&
        (slice->deblocking || slice->sao.luma_used_flag || slice->sao.chroma_used_flag ||
         slice->alf.enabled_flag[DTT_Y]))
        return dtt_refuse("virtual boundaries", error);
    return resolve_alf(aps, &slice->alf, error);
}

bool dtt_resolve_slice(const dtt_picture_headers *headers, const dtt_aps_table *aps,
                       dtt_slice *slice, dtt_error *error) {
    const dtt_sps *sps = headers->sps;
    memset(slice, 0, sizeof *slice);
    slice->depth = sps->bit_depth;
    slice->colour = sps->colour;
    slice->tools = sps->tools;
    memcpy(slice->split_limits, headers->ph.split_limits, sizeof slice->split_limits);
    return resolve_size(sps, headers->pps, slice, error) &&
           resolve_quantization(headers, slice, error) &&
           resolve_lmcs(headers, aps, slice, error) &&
           resolve_loop_filters(headers, aps, slice, error);
}
