// The flags of a split and their contexts (H.266, 7.3.11.4, 9.3.4.2.2 and 9.3.4.2.3).
#include "vvc/splits.h"

static int is_allowed(unsigned allowed, dtt_split split) {
    return (int)(allowed >> split & 1);
}

// Either neighbour is NULL where there is none.
static int direction_context(dtt_area area, const dtt_unit_cell *left, const dtt_unit_cell *above,
                             int vertical_splits, int horizontal_splits) {
    if (vertical_splits != horizontal_splits)
        return vertical_splits > horizontal_splits ? 4 : 3;
    if (!left || !above)
        return 0;
    const int across = area.width >> above->log2_width, down = area.height >> left->log2_height;
    return across == down ? 0 : across < down ? 1 : 2;
}

dtt_split dtt_code_split(dtt_bins *bins, dtt_contexts *contexts, const dtt_unit_map *map,
                         const dtt_tree_node *node, unsigned allowed, dtt_split split) {
    if ((allowed & (allowed - 1)) == 0)
        return (dtt_split)dtt_log2((int)allowed);
    const dtt_area area = node->location.area;
    const bool chroma = !dtt_has_luma(node->tree_type);
    const dtt_unit_cell *left = area.x > 0 ? dtt_cell_at(map, chroma, area.x - 1, area.y) : NULL;
    const dtt_unit_cell *above = area.y > 0 ? dtt_cell_at(map, chroma, area.x, area.y - 1) : NULL;
    const int quad = is_allowed(allowed, DTT_SPLIT_QT);
    const int verticals =
        is_allowed(allowed, DTT_SPLIT_BT_VER) + is_allowed(allowed, DTT_SPLIT_TT_VER);
    const int horizontals =
        is_allowed(allowed, DTT_SPLIT_BT_HOR) + is_allowed(allowed, DTT_SPLIT_TT_HOR);

    if (is_allowed(allowed, DTT_NO_SPLIT)) {
        const int context = (left && 1 << left->log2_height < area.height) +
                            (above && 1 << above->log2_width < area.width) +
                            (verticals + horizontals + 2 * quad - 1) / 2 * 3;
        if (!dtt_code_bin(bins, &contexts->split_cu_flag[context], split != DTT_NO_SPLIT))
            return DTT_NO_SPLIT;
    }
    if (verticals + horizontals == 0)
        return DTT_SPLIT_QT;
    if (quad) {
        const int context = (left && left->cqt_depth > node->cqt_depth) +
                            (above && above->cqt_depth > node->cqt_depth) +
                            3 * (node->cqt_depth >= 2);
        if (dtt_code_bin(bins, &contexts->split_qt_flag[context], split == DTT_SPLIT_QT))
            return DTT_SPLIT_QT;
    }
    int vertical = horizontals == 0;
    if (verticals && horizontals) {
        const int context = direction_context(area, left, above, verticals, horizontals);
        vertical = dtt_code_bin(bins, &contexts->mtt_split_cu_vertical_flag[context],
                                dtt_is_vertical(split));
    }
    int binary = is_allowed(allowed, DTT_SPLIT_BT_HOR + vertical);
    if ((vertical ? verticals : horizontals) == 2)
        binary = dtt_code_bin(
            bins, &contexts->mtt_split_cu_binary_flag[2 * vertical + (node->mtt_depth <= 1)],
            dtt_is_binary(split));
    return (dtt_split)((binary ? DTT_SPLIT_BT_HOR : DTT_SPLIT_TT_HOR) + vertical);
}
