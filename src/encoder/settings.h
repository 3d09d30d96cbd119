// What the encoder may use, and how hard it searches.
#ifndef DTT_ENCODER_SETTINGS_H
#define DTT_ENCODER_SETTINGS_H

#include "encoder/alf_search.h"
#include "vvc/slice.h"

typedef enum dtt_preset {
    DTT_BASIC,
    DTT_FAST,
    DTT_MEDIUM,
    DTT_SLOW,
    DTT_THOROUGH,
    DTT_PRESETS
} dtt_preset;

typedef enum dtt_tool {
    DTT_TOOL_MTT,
    DTT_TOOL_DUAL_TREE,
    DTT_TOOL_RDOQ,
    DTT_TOOL_DEP_QUANT,
    DTT_TOOL_MTS,
    DTT_TOOL_LFNST,
    DTT_TOOL_MRL,
    DTT_TOOL_MIP,
    DTT_TOOL_ISP,
    DTT_TOOL_TRANSFORM_SKIP,
    DTT_TOOL_CCLM,
    DTT_TOOL_JOINT_CBCR,
    DTT_TOOL_DEBLOCKING,
    DTT_TOOL_SAO,
    DTT_TOOL_ALF,
    DTT_TOOL_CC_ALF,
    DTT_TOOLS
} dtt_tool;

// Both end with NULL.
extern const char *const dtt_preset_names[DTT_PRESETS + 1];
extern const char *const dtt_tool_names[DTT_TOOLS + 1];

// The limits of one block's search: docs/encoder.md describes its steps. A `near` is the factor by
// which a cost may exceed the leader's and still go on.
typedef struct dtt_block_effort {
    int modes, forced_mpms; // kept by Hadamard cost, and the first MPMs that join them
    float mode_near;
    float mrl_near, mip_near;
    float mts_near, candidate_near, skip_near;
    int finalists;
    float finalist_near;
    float isp_near;  // ISP needs a cost this near to the bound
    float isp_share; // parts still to come are taken to cost this much of their share
    int chroma_modes, chroma_finalists;
    int hints; // the choices that a block's later visits try again
} dtt_block_effort;

typedef struct dtt_tree_effort {
    int mtt_depth[2], max_mtt_size[2]; // for luma and for chroma
    float least_split_bits;            // a node that costs less is not split
    // A child still to come is taken to cost at least a share of what it did on another path; a
    // smaller share if it can now split further; or if it is new, a share of its part of the node.
    float known_share, deeper_share, unknown_share;
    float quad_near;      // a quadtree split needs a binary one near the unit's cost
    float quad_lead;      // binary splits are left out if it came under this share of that cost
    float ternary_near;   // a ternary split needs its binary one near the best,
    float direction_near; // and near that of the other direction
} dtt_tree_effort;

typedef struct dtt_settings {
    bool tools[DTT_TOOLS];
    bool is_full; // 10 bits with chroma, as JVET codes; else luma at the picture's depth
    int ctb_log2_size, min_qt_size;
    dtt_alf_effort alf; // but for `cross_component`, which is a tool
    dtt_block_effort block;
    dtt_tree_effort tree;
} dtt_settings;

dtt_settings dtt_preset_settings(dtt_preset preset);

// The picture that a decoder outputs, without samples. A conformance window of 4:2:0 has even
// sides.
dtt_picture dtt_coded_shape(const dtt_settings *settings, const dtt_picture *source);

// The headers, but for what the loop filters' searches decide.
void dtt_start_slice(const dtt_settings *settings, const dtt_picture *source, int qp,
                     dtt_slice *slice);

#endif
