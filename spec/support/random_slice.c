#include "random_slice.h"

#include <string.h>

#include "base/integer.h"
#include "vvc/chroma_qp_table.h"
#include "vvc/quantizer.h"
#include "vvc/resolve_slice.h"

static bool coin(dtt_random *random) {
    return between(random, 0, 1);
}

static int power_of_two(dtt_random *random, int least, int most) {
    return 1 << between(random, dtt_log2(least), dtt_log2(most));
}

// Zero half of the time, so that the short forms of the headers come up too.
static int offset(dtt_random *random) {
    return coin(random) ? between(random, -12, 12) : 0;
}

static void random_tools(dtt_random *random, bool colour, dtt_sps_tools *tools) {
    tools->ctb_log2_size = between(random, 5, 7);
    const int most = dtt_min(64, 1 << tools->ctb_log2_size);
    tools->min_cb_size = coin(random) ? 4 : power_of_two(random, 4, most);
    tools->max_tb_size = power_of_two(random, 32, most);
    tools->transform_skip = coin(random);
    tools->max_ts_size = tools->transform_skip ? power_of_two(random, 4, 32) : 4;
    tools->qp_prime_ts_min = tools->transform_skip ? 4 + 6 * between(random, 0, 8) : 4;
    tools->bdpcm = tools->transform_skip && coin(random);
    tools->mts = coin(random);
    tools->explicit_mts_intra = tools->mts && coin(random);
    tools->lfnst = coin(random);
    tools->isp = coin(random);
    tools->mrl = coin(random);
    tools->mip = coin(random);
    tools->ibc = coin(random);
    tools->dual_tree_intra = colour && coin(random);
    tools->joint_cbcr = colour && coin(random);
    tools->cclm = colour && coin(random);
    tools->chroma_vertical_collocated = colour && coin(random);
}

static dtt_split_limits random_limits(dtt_random *random, const dtt_sps_tools *tools) {
    const int ctb_size = 1 << tools->ctb_log2_size, most = dtt_min(64, ctb_size);
    const int min_qt = power_of_two(random, tools->min_cb_size, most);
    dtt_split_limits limits = {min_qt, min_qt, min_qt, 0};
    limits.max_mtt_depth = between(random, 0, 2 * dtt_log2(ctb_size / tools->min_cb_size));
    if (limits.max_mtt_depth > 0) {
        limits.max_bt_size = power_of_two(random, min_qt, tools->dual_tree_intra ? most : ctb_size);
        limits.max_tt_size = power_of_two(random, min_qt, most);
    }
    return limits;
}

static void random_geometry(dtt_random *random, int max_side, dtt_slice *slice) {
    const int min_cb = slice->tools.min_cb_size, unit = dtt_max(8, min_cb);
    slice->width = unit * between(random, 1, max_side / unit);
    slice->height = unit * between(random, 1, max_side / unit);
    int crops[4] = {0};
    for (int i = coin(random) ? 0 : 4; i < 4; i++)
        crops[i] = slice->colour ? 2 * between(random, 0, 1) : between(random, 0, 3);
    slice->window = (dtt_area){crops[0], crops[1], slice->width - crops[0] - crops[2],
                               slice->height - crops[1] - crops[3]};
    slice->split_limits[0] = random_limits(random, &slice->tools);
    slice->split_limits[1] = slice->tools.dual_tree_intra
                                 ? random_limits(random, &slice->tools)
                                 : (dtt_split_limits){min_cb, min_cb, min_cb, 0};
}

static void random_qp_table(dtt_random *random, int depth, int8_t table[DTT_QP_TABLE_SIZE]) {
    dtt_qp_pivots pivots = {.count = 1};
    int in = between(random, -dtt_qp_bd_offset(depth), DTT_MAX_QP - 1), out = in;
    pivots.in[0] = pivots.out[0] = (int8_t)in;
    do {
        in = dtt_min(in + between(random, 1, 12), DTT_MAX_QP);
        out = dtt_min(out + between(random, 0, 12), DTT_MAX_QP);
        pivots.in[pivots.count] = (int8_t)in;
        pivots.out[pivots.count++] = (int8_t)out;
    } while (in < DTT_MAX_QP && between(random, 0, 3));
    dtt_fill_chroma_qp_table(&pivots, depth, table);
}

static int random_subdiv(dtt_random *random, const dtt_slice *slice) {
    const dtt_split_limits *luma = &slice->split_limits[0];
    const int qt_depth = slice->tools.ctb_log2_size - dtt_log2(luma->min_qt_size);
    return between(random, 0, 2 * (qt_depth + luma->max_mtt_depth));
}

static void random_chroma_qp(dtt_random *random, dtt_slice *slice) {
    slice->joint_cbcr_sign_flag = slice->tools.joint_cbcr && coin(random);
    slice->cu_chroma_qp_offset_enabled = coin(random);
    if (slice->cu_chroma_qp_offset_enabled) {
        slice->cu_chroma_qp_offset_subdiv = random_subdiv(random, slice);
        slice->chroma_qp_offset_list_len = between(random, 1, DTT_CHROMA_QP_OFFSETS);
    }
    for (int i = 0; i < 3; i++) {
        const bool in_force = i < 2 || slice->tools.joint_cbcr;
        if (i == 0 || (in_force && coin(random)))
            random_qp_table(random, slice->depth, slice->chroma_qp_tables[i]);
        else
            memcpy(slice->chroma_qp_tables[i], slice->chroma_qp_tables[0], DTT_QP_TABLE_SIZE);
        slice->chroma_qp_offsets[i] = in_force ? offset(random) : 0;
        for (int j = 0; in_force && j < slice->chroma_qp_offset_list_len; j++)
            slice->chroma_qp_offset_lists[i][j] = (int8_t)offset(random);
    }
}

static void random_quantization(dtt_random *random, dtt_slice *slice) {
    slice->qp = between(random, -dtt_qp_bd_offset(slice->depth), DTT_MAX_QP);
    const int way = between(random, 0, 3);
    slice->dep_quant = way == 1;
    slice->sign_data_hiding = way == 2;
    slice->ts_residual_coding_disabled = way == 3 && slice->tools.transform_skip;
    slice->cu_qp_delta_enabled = coin(random);
    slice->cu_qp_delta_subdiv = slice->cu_qp_delta_enabled ? random_subdiv(random, slice) : 0;
    if (slice->colour)
        random_chroma_qp(random, slice);
}

static void random_taps(dtt_random *random, int count, int16_t *coeff, uint8_t *clip_idx,
                        bool clip) {
    for (int j = 0; j < count; j++) {
        coeff[j] = (int16_t)(between(random, 0, 7) ? offset(random) : between(random, -128, 127));
        clip_idx[j] = (uint8_t)(clip ? between(random, 0, 3) : 0);
    }
}

static void random_alf_data(dtt_random *random, bool colour, dtt_alf_data *data) {
    data->luma_filter_count = between(random, 1, DTT_ALF_CLASSES);
    data->luma_clip_flag = coin(random);
    for (int i = 0; i < DTT_ALF_CLASSES; i++)
        data->luma_coeff_delta_idx[i] = (uint8_t)between(random, 0, data->luma_filter_count - 1);
    for (int i = 0; i < data->luma_filter_count; i++)
        random_taps(random, DTT_ALF_LUMA_TAPS, data->luma_coeff[i], data->luma_clip_idx[i],
                    data->luma_clip_flag);
    if (!colour)
        return;
    data->chroma_filter_count = between(random, 1, DTT_ALF_CHROMA_FILTERS);
    data->chroma_clip_flag = coin(random);
    for (int i = 0; i < data->chroma_filter_count; i++)
        random_taps(random, DTT_ALF_CHROMA_TAPS, data->chroma_coeff[i], data->chroma_clip_idx[i],
                    data->chroma_clip_flag);
    for (int c = 0; c < 2; c++) {
        data->cc_filter_count[c] = between(random, 1, DTT_CC_ALF_FILTERS);
        for (int i = 0; i < data->cc_filter_count[c]; i++)
            for (int j = 0; j < DTT_CC_ALF_TAPS; j++) {
                const int sign = between(random, -1, 1);
                data->cc_coeff[c][i][j] = (int16_t)(sign * power_of_two(random, 1, 64));
            }
    }
}

static void random_alf(dtt_random *random, bool colour, dtt_alf_slice *alf) {
    alf->enabled_flag[DTT_Y] = true;
    alf->num_aps_ids_luma = between(random, 0, 7);
    for (int i = 0; i < alf->num_aps_ids_luma; i++)
        alf->aps_id_luma[i] = between(random, 0, 7);
    for (int i = 0; colour && i < 2; i++) {
        alf->enabled_flag[DTT_CB + i] = coin(random);
        alf->cc_enabled_flag[i] = coin(random);
        alf->cc_aps_id[i] = alf->cc_enabled_flag[i] ? between(random, 0, 7) : 0;
    }
    if (alf->enabled_flag[DTT_CB] || alf->enabled_flag[DTT_CR])
        alf->aps_id_chroma = between(random, 0, 7);
    for (int id = 0; id < DTT_ALF_APS_IDS; id++)
        if (dtt_uses_alf_aps(alf, id))
            random_alf_data(random, colour, &alf->aps[id]);
}

static void random_loop_filters(dtt_random *random, dtt_slice *slice) {
    slice->deblocking = coin(random);
    int *beta = slice->deblock_offsets.beta_offset_div2,
        *tc = slice->deblock_offsets.tc_offset_div2;
    const bool chroma_differs = slice->colour && coin(random);
    for (int c = 0; slice->deblocking && c < DTT_COMPONENTS; c++) {
        beta[c] = c == DTT_Y || chroma_differs ? offset(random) : beta[DTT_Y];
        tc[c] = c == DTT_Y || chroma_differs ? offset(random) : tc[DTT_Y];
    }
    slice->sao.luma_used_flag = coin(random);
    slice->sao.chroma_used_flag = slice->colour && coin(random);
    if (coin(random))
        random_alf(random, slice->colour, &slice->alf);
}

void random_slice(dtt_random *random, int max_side, dtt_slice *slice) {
    memset(slice, 0, sizeof *slice);
    slice->depth = coin(random) ? 8 : 10;
    slice->colour = between(random, 0, 3) > 0;
    random_tools(random, slice->colour, &slice->tools);
    random_geometry(random, max_side, slice);
    random_quantization(random, slice);
    random_loop_filters(random, slice);
}

void random_lmcs(dtt_random *random, dtt_slice *slice, dtt_lmcs_data *data) {
    const int org_cw = (1 << slice->depth) / DTT_LMCS_BINS;
    slice->lmcs_used = true;
    slice->chroma_residual_scale = slice->colour && between(random, 0, 3);
    do {
        *data = (dtt_lmcs_data){.delta_cw_prec_minus1 = slice->depth - 4};
        data->min_bin_idx = between(random, 0, 3);
        data->delta_max_bin_idx = between(random, 0, 3);
        data->delta_crs = slice->colour ? between(random, -7, 7) : 0;
        for (int i = data->min_bin_idx; i < DTT_LMCS_BINS - data->delta_max_bin_idx; i++)
            data->delta_cw[i] = between(random, -org_cw * 5 / 8, org_cw);
    } while (!dtt_derive_lmcs(data, slice->depth, &slice->lmcs));
}
