#include "encoder/split_pruning.h"

// A unit that costs more bits than this most likely ends in small blocks.
enum { BUSY_BITS = 300 };

// Whether the source changes more along its rows than down its columns.
static bool has_vertical_edges(const dtt_rdo *rdo, const dtt_tree_node *node) {
    const bool chroma = !dtt_has_luma(node->tree_type);
    const dtt_area area = chroma ? dtt_chroma_location(node->location).area : node->location.area;
    const dtt_plane *plane = &rdo->source->planes[chroma ? DTT_CB : DTT_Y];
    int excess = 0;
    for (int y = 0; y < area.height - 1; y += 2) {
        const int16_t *row = dtt_sample_at(plane, area.x, area.y + y);
        for (int x = 0; x < area.width - 1; x++)
            excess += abs(row[x + 1] - row[x]) - abs(row[x + plane->stride] - row[x]);
    }
    return excess > 0;
}

void dtt_order_splits(const dtt_rdo *rdo, const dtt_tree_node *node, const dtt_split_costs *costs,
                      dtt_split order[DTT_SPLITS - 1]) {
    const float unit = costs->of[DTT_NO_SPLIT];
    const bool vertical =
        unit > 0 && costs->allowed >> DTT_SPLIT_BT_HOR && has_vertical_edges(rdo, node);
    const bool is_busy = unit == 0 || unit > BUSY_BITS * rdo->lambda;
    order[is_busy ? 0 : 2] = DTT_SPLIT_QT;
    order[is_busy + vertical] = DTT_SPLIT_BT_HOR;
    order[is_busy + !vertical] = DTT_SPLIT_BT_VER;
    order[3 + vertical] = DTT_SPLIT_TT_HOR;
    order[3 + !vertical] = DTT_SPLIT_TT_VER;
}

// A ternary split seldom wins unless the binary one of its direction came close.
static bool is_ternary_worth_trying(const dtt_tree_effort *effort, const dtt_split_costs *costs,
                                    bool vertical) {
    const dtt_split binary = vertical ? DTT_SPLIT_BT_VER : DTT_SPLIT_BT_HOR;
    const float same = costs->of[binary],
                other = costs->of[vertical ? DTT_SPLIT_BT_HOR : DTT_SPLIT_BT_VER];
    if (same == 0)
        return !(costs->allowed >> binary & 1);
    return same < effort->ternary_near * costs->best &&
           (other == 0 || same < effort->direction_near * other);
}

bool dtt_is_worth_trying(const dtt_rdo *rdo, const dtt_split_costs *costs, dtt_split split) {
    const dtt_tree_effort *effort = &rdo->settings->tree;
    const float unit = costs->of[DTT_NO_SPLIT];
    if (!(costs->allowed >> split & 1))
        return false;
    if (unit == 0)
        return true;
    if (costs->best < effort->least_split_bits * rdo->lambda)
        return false;
    if (split == DTT_SPLIT_QT) {
        const float near = effort->quad_near * unit;
        return costs->of[DTT_SPLIT_BT_HOR] < near || costs->of[DTT_SPLIT_BT_VER] < near;
    }
    if (dtt_is_binary(split))
        return costs->best_split != DTT_SPLIT_QT || costs->best >= effort->quad_lead * unit;
    return is_ternary_worth_trying(effort, costs, dtt_is_vertical(split));
}
