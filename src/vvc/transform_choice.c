#include "vvc/transform_choice.h"

#include "vvc/prediction.h"

enum { MAX_MTS_SIDE = 32, MAX_IMPLICIT_DST7 = 16 };

bool dtt_unit_allows_lfnst(const dtt_slice *slice, const dtt_coding_unit *cu) {
    int width = cu->location.area.width, height = cu->location.area.height;
    if (!slice->tools.lfnst || dtt_max(width, height) > slice->tools.max_tb_size)
        return false;
    if (!dtt_has_luma(cu->tree_type))
        return dtt_min(width, height) / 2 >= 4;
    if (cu->luma.isp)
        *(cu->luma.isp == DTT_ISP_VERTICAL ? &width : &height) /= dtt_isp_part_count(width, height);
    return dtt_min(width, height) >= (cu->luma.mip ? DTT_LEAST_MIP_LFNST : 4);
}

bool dtt_unit_allows_mts(const dtt_slice *slice, const dtt_coding_unit *cu) {
    return slice->tools.explicit_mts_intra && dtt_has_luma(cu->tree_type) && !cu->luma.isp &&
           dtt_max(cu->location.area.width, cu->location.area.height) <= MAX_MTS_SIDE;
}

bool dtt_sends_lfnst_idx(const dtt_slice *slice, const dtt_coding_unit *cu) {
    if (!dtt_unit_allows_lfnst(slice, cu))
        return false;
    bool is_dc_only = true;
    for (const dtt_transform_unit *tu = cu->tus; tu < cu->tus + cu->tu_count; tu++)
        for (int c = 0; c < DTT_COMPONENTS; c++) {
            const dtt_levels *levels = &tu->levels[c];
            if (levels->last < 0)
                continue;
            if (tu->transform_skip_flag[c])
                return false;
            const int width = levels->scan->block_width, height = levels->scan->block_height;
            if (dtt_min(width, height) < 4)
                continue;
            if (levels->last >= dtt_lfnst_level_count(width, height))
                return false;
            is_dc_only &= levels->last == 0;
        }
    return !is_dc_only || cu->luma.isp;
}

bool dtt_sends_mts_idx(const dtt_slice *slice, const dtt_coding_unit *cu) {
    return dtt_unit_allows_mts(slice, cu) && !cu->tus->transform_skip_flag[DTT_Y] &&
           dtt_levels_allow_mts(&cu->tus->levels[DTT_Y]);
}

static dtt_base implicit_base(int side) {
    return side >= 4 && side <= MAX_IMPLICIT_DST7 ? DTT_DST7 : DTT_DCT2;
}

void dtt_luma_bases(const dtt_slice *slice, const dtt_coding_unit *cu, int width, int height,
                    dtt_base *horizontal, dtt_base *vertical) {
    const bool is_implicit = slice->tools.mts && cu->indices.lfnst_idx == 0 &&
                             (cu->luma.isp || (!slice->tools.explicit_mts_intra && !cu->luma.mip));
    *horizontal = is_implicit ? implicit_base(width) : dtt_mts_pairs[cu->indices.mts_idx][0];
    *vertical = is_implicit ? implicit_base(height) : dtt_mts_pairs[cu->indices.mts_idx][1];
}

dtt_lfnst dtt_lfnst_of(const dtt_coding_unit *cu, bool chroma, int width, int height,
                       int luma_mode) {
    if (cu->indices.lfnst_idx == 0 || (chroma && dtt_has_luma(cu->tree_type)))
        return (dtt_lfnst){0};
    const dtt_area area = cu->location.area;
    int mode = chroma ? cu->chroma.mode : dtt_regular_mode(cu->luma);
    // The coding block has the transform block's shape, except under ISP, where it is the one that
    // counts.
    mode = dtt_wide_angle_mode(mode >= DTT_LT_CCLM ? luma_mode : mode, area.width, area.height);
    return (dtt_lfnst){width, height, mode, cu->indices.lfnst_idx};
}
