// The presets. Their limits were tuned on training pictures.
#include <math.h>

#include "encoder/settings.h"

const char *const dtt_preset_names[DTT_PRESETS + 1] = {"basic", "fast", "medium", "slow", NULL};

const char *const dtt_tool_names[DTT_TOOLS + 1] = {
    "mtt",        "dual_tree", "rdoq", "dep_quant",      "mts",  "lfnst",
    "mrl",        "mip",       "isp",  "transform_skip", "cclm", "joint_cbcr",
    "deblocking", "sao",       "alf",  "cc_alf",         NULL};

static const dtt_alf_effort alf_efforts[DTT_PRESETS] = {
    [DTT_BASIC] = {.sampling = 4, .fixed_sets = 2, .rounds = 1},
    [DTT_FAST] = {.sampling = 4, .fixed_sets = 2, .rounds = 1},
    [DTT_MEDIUM] = {.chroma_clipping = true, .sampling = 1, .fixed_sets = 4, .rounds = 2},
    [DTT_SLOW] = {.chroma_clipping = true, .sampling = 1, .fixed_sets = 16, .rounds = 3}};

dtt_settings dtt_preset_settings(dtt_preset preset) {
    dtt_settings s = {.ctb_log2_size = 5,
                      .min_qt_size = 4,
                      .lambda_factor = 1,
                      .chroma_weight = 1,
                      .joint_qp_offset = -1,
                      .alf = alf_efforts[preset],
                      .rough_offset = 171,
                      .rough = {1.5F, 1.2F, 0.15F, 1},
                      .block = {.modes = 8,
                                .mode_near = 1.8F,
                                .bit_weight = 3.6F,
                                .mrl_near = 1.3F,
                                .mip_near = 1.3F,
                                .mts_near = 100,
                                .candidate_near = 1.09F,
                                .skip_near = 1.3F,
                                .finalists = 12,
                                .finalist_near = 100,
                                .isp_modes = 2,
                                .isp_bits = 20,
                                .isp_near = 1.2F,
                                .chroma_modes = 4,
                                .chroma_finalists = 4,
                                .hints = 4},
                      .tree = {.mtt_depth = {3, 3},
                               .max_mtt_size = {32, 32},
                               .adapt_size = 32,
                               .least_split_bits = 30}};
    s.tools[DTT_TOOL_MTS] = true;
    if (preset == DTT_BASIC)
        return s;
    for (int i = 0; i < DTT_TOOLS; i++)
        s.tools[i] = true;
    s.is_full = true;
    s.ctb_log2_size = 7;
    s.min_qt_size = 8;
    s.searches_deblocking = true;
    s.tree.least_split_bits = 15;
    s.tree.known_share = 0.95F;
    s.block.finalists = 8;
    s.block.finalist_near = 1.15F;
    s.block.mts_near = 1.2F;
    s.block.forced_mpms = 2;
    s.tree.mtt_depth[0] = s.tree.mtt_depth[1] = preset;
    return s;
}
