// The rules of the coding tree (H.266, 6.4.1 to 6.4.3 and 7.3.11.4), for the decoder, the writer
// and the search alike.
#ifndef DTT_VVC_SPLITS_H
#define DTT_VVC_SPLITS_H

#include "vvc/unit_map.h"

typedef enum dtt_split {
    DTT_NO_SPLIT,
    DTT_SPLIT_QT,
    DTT_SPLIT_BT_HOR,
    DTT_SPLIT_BT_VER,
    DTT_SPLIT_TT_HOR,
    DTT_SPLIT_TT_VER,
    DTT_SPLITS
} dtt_split;

// The arguments of coding_tree().
typedef struct dtt_tree_node {
    dtt_location location; // in luma samples
    uint8_t tree_type, cqt_depth, mtt_depth, depth_offset, cb_subdiv;
    uint8_t barred_split;    // in the middle of a ternary split, the binary one that it forbids
    uint8_t first_splits[2]; // MttSplitMode at depths 0 and 1
    bool qg_on_y, qg_on_c;
} dtt_tree_node;

enum { DTT_MAX_ROOTS = 8, DTT_MAX_CHILDREN = 5 };

// The trees of a CTU in decoding order: one, or luma's and chroma's for each 64x64. Returns how
// many.
int dtt_ctu_roots(const dtt_slice *slice, int column, int row, dtt_tree_node roots[DTT_MAX_ROOTS]);

// A bit for each dtt_split that the node may take. There is at least one.
unsigned dtt_allowed_splits(const dtt_slice *slice, const dtt_tree_node *node);

// The children within the picture, in decoding order. Returns how many. Where the split starts a
// local dual tree, they are luma's, and then one that covers the node's chroma and cannot split.
int dtt_split_node(const dtt_slice *slice, const dtt_tree_node *node, dtt_split split,
                   dtt_tree_node children[DTT_MAX_CHILDREN]);

// split_cu_flag and the flags that follow it.
dtt_split dtt_code_split(dtt_bins *bins, dtt_contexts *contexts, const dtt_unit_map *map,
                         const dtt_tree_node *node, unsigned allowed, dtt_split split);

// What the chroma syntax of a leaf depends on, with CclmEnabled (8.4.4). Its luma is in the map.
dtt_chroma_mode_rules dtt_chroma_mode_rules_for(const dtt_slice *slice, const dtt_unit_map *map,
                                                const dtt_tree_node *node);

static inline bool dtt_is_vertical(dtt_split split) {
    return split == DTT_SPLIT_BT_VER || split == DTT_SPLIT_TT_VER;
}

static inline bool dtt_is_binary(dtt_split split) {
    return split == DTT_SPLIT_BT_HOR || split == DTT_SPLIT_BT_VER;
}

#endif
