// Chooses the splits of a coding tree, depth first, and with them its units.
#ifndef DTT_ENCODER_TREE_SEARCH_H
#define DTT_ENCODER_TREE_SEARCH_H

#include "encoder/chroma_search.h"
#include "encoder/luma_search.h"
#include "encoder/unit_list.h"

// Each split at least halves the area, from 128x128 down to 4x4.
enum { DTT_MAX_TREE_DEPTH = 12 };

// What is known of a block that some path through the tree has reached.
typedef struct dtt_known_block {
    unsigned stamp;    // it holds nothing unless this is the search's
    float best_cost;   // 0 until known
    uint8_t mtt_depth; // at which that was found
    dtt_luma_hints hints;
} dtt_known_block;

// Blocks of up to 64x64 lie on a grid of 4x4 samples.
enum { DTT_BLOCK_SIDES = 5, DTT_BLOCK_PLACES = DTT_MAX_TB / DTT_MIN_CB };

typedef struct dtt_tree_search {
    dtt_rdo rdo;
    dtt_buffer units; // the picture's decisions so far
    unsigned stamp;
    dtt_decision decision;
    dtt_luma_search luma;
    dtt_chroma_search chroma;
    dtt_entropy saved_contexts[DTT_MAX_TREE_DEPTH];
    alignas(64) int16_t saved_samples[DTT_MAX_TREE_DEPTH][DTT_MAX_TB_AREA * 3 / 2];
    dtt_known_block known[DTT_BLOCK_SIDES][DTT_BLOCK_SIDES][DTT_BLOCK_PLACES][DTT_BLOCK_PLACES];
} dtt_tree_search;

// The search is zeros, but for the first fields of `rdo`.
void dtt_start_tree_search(dtt_tree_search *search);

// Decides a root of a CTU and appends it to `units`. The picture's state and the contexts are left
// as a decoder has them after it.
void dtt_search_tree(dtt_tree_search *search, const dtt_tree_node *root);

#endif
