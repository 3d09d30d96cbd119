// The indices that end a coding unit: lfnst_idx, mts_idx (H.266, 7.3.11.5), and a model's
// candidate, which docs/streams.md fits in among them.
#ifndef DTT_CODEC_INDEX_SYNTAX_H
#define DTT_CODEC_INDEX_SYNTAX_H

#include "codec/codec_model.h"
#include "vvc/coding_unit.h"

// The standard's contexts, and those that candidates add.
typedef struct dtt_entropy {
    dtt_contexts vvc;
    dtt_context unary[DTT_MAX_TRANSFORMS];
    dtt_context is_candidate[DTT_SIDES];
    dtt_context tree[DTT_SIDES][DTT_MAX_TRANSFORMS];
} dtt_entropy;

void dtt_entropy_start(dtt_entropy *entropy, int qp);

// Which indices a unit sends, given its prediction and its levels.
typedef struct dtt_index_rules {
    bool sends_lfnst, sends_mts, is_dual_tree;
    uint8_t candidates, size_class;
    dtt_index_code code;
} dtt_index_rules;

// Adds the candidates of a transform set, which may be NULL.
static inline void dtt_offer_candidates(dtt_index_rules *rules,
                                        const dtt_transform_set *transform_set, int width,
                                        int height) {
    if (!transform_set)
        return;
    rules->candidates = (uint8_t)(transform_set->count - DTT_MTS_PAIRS);
    rules->size_class = (uint8_t)(dtt_log2(width * height) / 2 - 2);
    rules->code = transform_set->code;
    rules->sends_lfnst &= !transform_set->replaces;
    rules->sends_mts &= !transform_set->replaces;
}

// `codec_model` is NULL for plain VVC.
dtt_index_rules dtt_index_rules_for(const dtt_slice *slice, const dtt_codec_model *codec_model,
                                    const dtt_coding_unit *cu);

dtt_transform_indices dtt_code_indices(dtt_bins *bins, dtt_entropy *entropy,
                                       const dtt_index_rules *rules, dtt_transform_indices given);

#endif
