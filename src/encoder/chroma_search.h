// Chooses a coding unit's chroma prediction, joint coding, LFNST and levels, by the same steps as
// luma's.
#ifndef DTT_ENCODER_CHROMA_SEARCH_H
#define DTT_ENCODER_CHROMA_SEARCH_H

#include "encoder/mode_costs.h"
#include "encoder/quantize.h"
#include "encoder/ranking.h"

enum { DTT_ALL_CHROMA_MODES = DTT_CHROMA_MODES + 3, DTT_MAX_CHROMA_AREA = DTT_MAX_TB_AREA / 4 };

// The residuals of a prediction: Cb's, Cr's and the joint one.
enum { DTT_JOINT = 2, DTT_CHROMA_RESIDUALS };

typedef struct dtt_chroma_prediction {
    uint8_t mode, joint_mode;
    float mode_cost, energies[2];
    float joint_loss; // the cost of what the joint residual cannot hold
    int16_t *samples[2], *residuals[DTT_CHROMA_RESIDUALS];
    dtt_transformed transformed[3][DTT_CHROMA_RESIDUALS]; // by lfnst_idx
} dtt_chroma_prediction;

// Working memory. Set `rdo`.
typedef struct dtt_chroma_search {
    dtt_rdo *rdo;
    dtt_decision *decision;
    float best_cost;
    dtt_area area;
    dtt_chroma_mode_rules rules;
    bool allows_lfnst;
    float flag_costs[2][2][2]; // by Cb's coded flag, Cr's and the joint flag
    float index_costs[3];
    dtt_references references[2];
    dtt_cclm cclm;
    dtt_cost_source cost_sources[2];
    dtt_chroma_prediction predictions[DTT_ALL_CHROMA_MODES];
    dtt_ranking finalists;
    int16_t *free_values;
    alignas(64) int16_t source[2][DTT_MAX_CHROMA_AREA], samples[2][DTT_MAX_CHROMA_AREA];
    int16_t residuals[2][DTT_MAX_CHROMA_AREA], levels[2][DTT_MAX_LEVELS];
    int16_t arena[DTT_ALL_CHROMA_MODES * 9 * DTT_MAX_CHROMA_AREA];
} dtt_chroma_search;

// Fills in the chroma of the decision, and returns its cost. The luma is decided, and in the frame.
float dtt_search_chroma(dtt_chroma_search *search, const dtt_tree_node *node,
                        dtt_decision *decision);

// The second half of that: quantises the finalists, and keeps the best. An item is
// (prediction * 3 + lfnst_idx) * 2, plus 1 for the joint residual.
void dtt_judge_chroma(dtt_chroma_search *search);

// Keeps a choice whose levels are in `levels`, by component.
void dtt_keep_chroma(dtt_chroma_search *search, int mode, int lfnst_idx, int joint_mode,
                     const dtt_levels levels[2], int16_t *const samples[2], float cost);

static inline const dtt_block_quantizer *dtt_chroma_quantizer(const dtt_chroma_search *search,
                                                              int joint_mode) {
    const dtt_residual_role role = joint_mode == 0   ? DTT_CHROMA_RESIDUAL
                                   : joint_mode == 2 ? DTT_JOINT_FULL
                                                     : DTT_JOINT_HALF;
    return dtt_block_quantizer_for(search->rdo, role, search->area.width, search->area.height);
}

static inline dtt_lfnst dtt_chroma_lfnst(const dtt_chroma_search *search, int mode, int lfnst_idx) {
    const dtt_coding_unit cu = {search->decision->cu.location, .tree_type = DTT_DUAL_TREE_CHROMA,
                                .chroma.mode = (uint8_t)mode,
                                .indices.lfnst_idx = (uint8_t)lfnst_idx};
    return dtt_lfnst_of(&cu, true, search->area.width, search->area.height,
                        search->rules.luma_mode);
}

#endif
