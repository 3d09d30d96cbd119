#include "codec/index_syntax.h"

#include "vvc/transform_choice.h"

// An initValue of 35 starts near a half at every QP.
enum { EVEN_ODDS = 35, UNARY_SHIFT = 9, FLAG_SHIFT = 5, TREE_SHIFT = 13 };

enum { LARGEST_MTS_IDX = DTT_MTS_PAIRS - 1 };

void dtt_entropy_start(dtt_entropy *entropy, int qp) {
    dtt_contexts_start(&entropy->vvc, qp);
    for (int i = 0; i < DTT_MAX_TRANSFORMS; i++)
        entropy->unary[i] = dtt_context_start(EVEN_ODDS, UNARY_SHIFT, qp);
    for (int side = 0; side < DTT_SIDES; side++) {
        entropy->is_candidate[side] = dtt_context_start(EVEN_ODDS, FLAG_SHIFT, qp);
        for (int i = 0; i < DTT_MAX_TRANSFORMS; i++)
            entropy->tree[side][i] = dtt_context_start(EVEN_ODDS, TREE_SHIFT, qp);
    }
}

dtt_index_rules dtt_index_rules_for(const dtt_slice *slice, const dtt_codec_model *codec_model,
                                    const dtt_coding_unit *cu) {
    dtt_index_rules rules = {.sends_lfnst = dtt_sends_lfnst_idx(slice, cu),
                             .sends_mts = dtt_sends_mts_idx(slice, cu),
                             .is_dual_tree = cu->tree_type != DTT_SINGLE_TREE};
    const dtt_area area = cu->location.area;
    const dtt_transform_set *transform_set =
        codec_model && dtt_has_luma(cu->tree_type)
            ? dtt_transform_set_for(codec_model, area.width, area.height, cu->luma)
            : NULL;
    if (transform_set && !cu->tus->transform_skip_flag[DTT_Y] &&
        dtt_levels_allow_mts(&cu->tus->levels[DTT_Y]))
        dtt_offer_candidates(&rules, transform_set, area.width, area.height);
    rules.sends_lfnst &= !dtt_transform_set_replaces(transform_set);
    return rules;
}

// The tree halves a range of candidates at each node. Node k has the children 2k and 2k + 1.
static int code_tree_path(dtt_bins *bins, dtt_context *nodes, int count, int given) {
    int first = 1;
    for (int end = count + 1, node = 1; end - first > 1;) {
        const int middle = first + (end - first) / 2;
        const int upper = dtt_code_bin(bins, &nodes[node], given >= middle);
        *(upper ? &first : &end) = middle;
        node = 2 * node + upper;
    }
    return first;
}

dtt_transform_indices dtt_code_indices(dtt_bins *bins, dtt_entropy *entropy,
                                       const dtt_index_rules *rules, dtt_transform_indices given) {
    dtt_contexts *contexts = &entropy->vvc;
    dtt_transform_indices result = {0};
    const bool has_flag = rules->candidates > 0 && rules->code == DTT_TREE;
    if (has_flag &&
        dtt_code_bin(bins, &entropy->is_candidate[rules->size_class], given.candidate > 0)) {
        result.candidate = (uint8_t)code_tree_path(bins, entropy->tree[rules->size_class],
                                                   rules->candidates, given.candidate);
        return result;
    }
    if (rules->sends_lfnst &&
        dtt_code_bin(bins, &contexts->lfnst_idx[rules->is_dual_tree], given.lfnst_idx > 0)) {
        result.lfnst_idx =
            (uint8_t)(1 + dtt_code_bin(bins, &contexts->lfnst_idx[2], given.lfnst_idx > 1));
        return result;
    }
    // One truncated unary code runs through mts_idx and then any candidates.
    const int end = LARGEST_MTS_IDX + (has_flag ? 0 : rules->candidates);
    const int start = rules->sends_mts ? 0 : LARGEST_MTS_IDX;
    const int wanted = given.candidate ? LARGEST_MTS_IDX + given.candidate : given.mts_idx;
    int index = start;
    while (index < end && dtt_code_bin(bins,
                                       index < LARGEST_MTS_IDX ? &contexts->mts_idx[index]
                                                               : &entropy->unary[index],
                                       index < wanted))
        index++;
    if (index > LARGEST_MTS_IDX)
        result.candidate = (uint8_t)(index - LARGEST_MTS_IDX);
    else
        result.mts_idx = (uint8_t)(index - start);
    return result;
}
