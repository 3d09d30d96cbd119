#include "encoder/settings.h"

#include <string.h>

#include "vvc/chroma_qp_table.h"

// A coded picture's sides are multiples of this.
enum { PICTURE_UNIT = 8 };

dtt_picture dtt_coded_shape(const dtt_settings *settings, const dtt_picture *source) {
    const bool colour = settings->is_full && source->colour;
    return (dtt_picture){.width = source->width + (colour & source->width),
                         .height = source->height + (colour & source->height),
                         .depth = settings->is_full ? 10 : source->depth,
                         .colour = colour};
}

static dtt_split_limits split_limits_for(const dtt_settings *settings, bool chroma) {
    if (!settings->tools[DTT_TOOL_MTT]) {
        const int least = chroma ? 2 * DTT_MIN_CB : DTT_MIN_CB;
        return (dtt_split_limits){least, least, least, 0};
    }
    const int size = dtt_min(settings->tree.max_mtt_size[chroma], 1 << settings->ctb_log2_size);
    return (dtt_split_limits){.min_qt_size = settings->min_qt_size,
                              .max_bt_size = size,
                              .max_tt_size = dtt_min(size, 32),
                              .max_mtt_depth = settings->tree.mtt_depth[chroma]};
}

static void start_chroma_qps(dtt_slice *slice) {
    // VVenC's default table, so that both encoders share their bits among the planes alike.
    const dtt_qp_pivots pivots = {4, {17, 22, 34, 42}, {17, 23, 35, 39}};
    for (int i = 0; i < 3; i++)
        dtt_fill_chroma_qp_table(&pivots, slice->depth, slice->chroma_qp_tables[i]);
}

void dtt_start_slice(const dtt_settings *settings, const dtt_picture *source, int qp,
                     dtt_slice *slice) {
    const dtt_picture shape = dtt_coded_shape(settings, source);
    const bool *on = settings->tools;
    memset(slice, 0, sizeof *slice);
    slice->width = (shape.width + PICTURE_UNIT - 1) & -PICTURE_UNIT;
    slice->height = (shape.height + PICTURE_UNIT - 1) & -PICTURE_UNIT;
    slice->depth = shape.depth;
    slice->colour = shape.colour;
    slice->window = (dtt_area){0, 0, shape.width, shape.height};
    slice->qp = qp;
    slice->dep_quant = on[DTT_TOOL_DEP_QUANT];
    slice->deblocking = on[DTT_TOOL_DEBLOCKING];
    slice->tools = (dtt_sps_tools){.ctb_log2_size = settings->ctb_log2_size,
                                   .min_cb_size = DTT_MIN_CB,
                                   .max_tb_size = dtt_min(1 << settings->ctb_log2_size, DTT_MAX_TB),
                                   .max_ts_size = 32,
                                   .qp_prime_ts_min = 4,
                                   .dual_tree_intra = shape.colour && on[DTT_TOOL_DUAL_TREE],
                                   .transform_skip = on[DTT_TOOL_TRANSFORM_SKIP],
                                   .mts = on[DTT_TOOL_MTS],
                                   .explicit_mts_intra = on[DTT_TOOL_MTS],
                                   .lfnst = on[DTT_TOOL_LFNST],
                                   .joint_cbcr = shape.colour && on[DTT_TOOL_JOINT_CBCR],
                                   .isp = on[DTT_TOOL_ISP],
                                   .mrl = on[DTT_TOOL_MRL],
                                   .mip = on[DTT_TOOL_MIP],
                                   .cclm = shape.colour && on[DTT_TOOL_CCLM]};
    for (int chroma = 0; chroma < 2; chroma++)
        slice->split_limits[chroma] = split_limits_for(settings, chroma);
    if (shape.colour)
        start_chroma_qps(slice);
}
