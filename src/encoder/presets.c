// The presets. Their limits were tuned on training pictures.
#include "encoder/settings.h"

const char *const dtt_preset_names[DTT_PRESETS + 1] = {"basic", "fast", "medium", "slow", NULL};

const char *const dtt_tool_names[DTT_TOOLS + 1] = {
    "mtt",        "dual_tree", "rdoq", "dep_quant",      "mts",  "lfnst",
    "mrl",        "mip",       "isp",  "transform_skip", "cclm", "joint_cbcr",
    "deblocking", "sao",       "alf",  "cc_alf",         NULL};

// A limit that never holds anything back.
#define ANY 100

static const dtt_block_effort block_efforts[DTT_PRESETS] = {
    [DTT_BASIC] = {.modes = 8,
                   .mode_near = 1.8F,
                   .mrl_near = 1.3F,
                   .mip_near = 1.3F,
                   .mts_near = ANY,
                   .candidate_near = 1.09F,
                   .skip_near = 1.1F,
                   .finalists = 12,
                   .finalist_near = ANY,
                   .isp_near = 1.2F,
                   .chroma_modes = 4,
                   .chroma_finalists = 4,
                   .hints = 4},
    [DTT_FAST] = {.modes = 5,
                  .forced_mpms = 1,
                  .mode_near = 1.8F,
                  .mrl_near = 1.3F,
                  .mip_near = 1.3F,
                  .mts_near = 1.08F,
                  .candidate_near = 1.05F,
                  .skip_near = 0.95F,
                  .finalists = 8,
                  .finalist_near = 1.15F,
                  .isp_near = 1.1F,
                  .isp_share = 0.5F,
                  .chroma_modes = 3,
                  .chroma_finalists = 4,
                  .hints = 4},
    [DTT_MEDIUM] = {.modes = 8,
                    .forced_mpms = 2,
                    .mode_near = 1.8F,
                    .mrl_near = 1.4F,
                    .mip_near = 1.4F,
                    .mts_near = 1.12F,
                    .candidate_near = 1.08F,
                    .skip_near = 1,
                    .finalists = 12,
                    .finalist_near = 1.2F,
                    .isp_near = 1.2F,
                    .isp_share = 0.4F,
                    .chroma_modes = 4,
                    .chroma_finalists = 4,
                    .hints = 4},
    [DTT_SLOW] = {.modes = 12,
                  .forced_mpms = 2,
                  .mode_near = 2.2F,
                  .mrl_near = 2,
                  .mip_near = 2,
                  .mts_near = 1.3F,
                  .candidate_near = 1.1F,
                  .skip_near = 1.1F,
                  .finalists = 24,
                  .finalist_near = 1.3F,
                  .isp_near = 1.2F,
                  .isp_share = 0.2F,
                  .chroma_modes = 6,
                  .chroma_finalists = 6,
                  .hints = 8},
};

static const dtt_tree_effort tree_efforts[DTT_PRESETS] = {
    [DTT_BASIC] = {.mtt_depth = {2, 2},
                   .max_mtt_size = {32, 32},
                   .least_split_bits = 30,
                   .quad_near = ANY,
                   .ternary_near = ANY,
                   .direction_near = ANY},
    [DTT_FAST] = {.mtt_depth = {1, 1},
                  .max_mtt_size = {32, 32},
                  .least_split_bits = 18,
                  .known_share = 0.95F,
                  .deeper_share = 0.7F,
                  .unknown_share = 0.5F,
                  .quad_near = 1,
                  .quad_lead = 0.85F,
                  .ternary_near = 1.06F,
                  .direction_near = 1.01F},
    [DTT_MEDIUM] = {.mtt_depth = {2, 2},
                    .max_mtt_size = {32, 64},
                    .least_split_bits = 15,
                    .known_share = 0.9F,
                    .deeper_share = 0.6F,
                    .unknown_share = 0.5F,
                    .quad_near = 1.02F,
                    .quad_lead = 0.8F,
                    .ternary_near = 1.1F,
                    .direction_near = 1.03F},
    [DTT_SLOW] = {.mtt_depth = {3, 3},
                  .max_mtt_size = {32, 64},
                  .least_split_bits = 15,
                  .known_share = 0.8F,
                  .deeper_share = 0.5F,
                  .unknown_share = 0.3F,
                  .quad_near = 1.08F,
                  .quad_lead = 0.7F,
                  .ternary_near = 1.2F,
                  .direction_near = 1.08F},
};

static const dtt_alf_effort alf_efforts[DTT_PRESETS] = {
    [DTT_BASIC] = {.sampling = 4, .fixed_sets = 2, .rounds = 1},
    [DTT_FAST] = {.sampling = 4, .fixed_sets = 2, .rounds = 1},
    [DTT_MEDIUM] = {.chroma_clipping = true, .sampling = 1, .fixed_sets = 4, .rounds = 2},
    [DTT_SLOW] = {.chroma_clipping = true, .sampling = 1, .fixed_sets = 16, .rounds = 3}};

dtt_settings dtt_preset_settings(dtt_preset preset) {
    const bool is_full = preset != DTT_BASIC;
    dtt_settings settings = {.is_full = is_full,
                             .ctb_log2_size = is_full ? 7 : 5,
                             .min_qt_size = is_full ? 8 : 4,
                             .alf = alf_efforts[preset],
                             .block = block_efforts[preset],
                             .tree = tree_efforts[preset]};
    for (int tool = 0; tool < DTT_TOOLS; tool++)
        settings.tools[tool] = is_full || tool == DTT_TOOL_MTS;
    if (preset == DTT_FAST)
        settings.tools[DTT_TOOL_ISP] = settings.tools[DTT_TOOL_SAO] = false;
    return settings;
}
