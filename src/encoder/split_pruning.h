// Which splits of a node are worth a search, and in what order, from the costs found so far.
#ifndef DTT_ENCODER_SPLIT_PRUNING_H
#define DTT_ENCODER_SPLIT_PRUNING_H

#include "encoder/rdo.h"

typedef struct dtt_split_costs {
    unsigned allowed;
    // 0 until tried. That of a split whose search gave up is a forecast.
    float of[DTT_SPLITS];
    float best;
    dtt_split best_split;
} dtt_split_costs;

// Lists the splits with the most promising first, so that the others meet a tight bound. The
// node's own unit has been tried, if it may be.
void dtt_order_splits(const dtt_rdo *rdo, const dtt_tree_node *node, const dtt_split_costs *costs,
                      dtt_split order[DTT_SPLITS - 1]);

bool dtt_is_worth_trying(const dtt_rdo *rdo, const dtt_split_costs *costs, dtt_split split);

#endif
