#include "vvc/splits.h"

// The side of the blocks that a decoder's pipeline works on, which no small unit may straddle.
enum { VPDU = 64 };

static bool starts_inside(const dtt_slice *slice, dtt_area area) {
    return area.x < slice->width && area.y < slice->height;
}

static dtt_area quarter_of(dtt_area area, int i) {
    const int width = area.width / 2, height = area.height / 2;
    return (dtt_area){area.x + i % 2 * width, area.y + i / 2 * height, width, height};
}

int dtt_ctu_roots(const dtt_slice *slice, int column, int row, dtt_tree_node roots[DTT_MAX_ROOTS]) {
    const int size = 1 << slice->tools.ctb_log2_size, x = column * size, y = row * size;
    const dtt_location ctu = {{x, y, size, size}, slice->width, dtt_min(y + size, slice->height)};
    if (!slice->tools.dual_tree_intra) {
        roots[0] = (dtt_tree_node){.location = ctu, .qg_on_y = true, .qg_on_c = true};
        return 1;
    }
    const bool is_split = size > VPDU;
    int count = 0;
    for (int i = 0; i < (is_split ? 4 : 1); i++) {
        const dtt_location location = is_split ? dtt_part_of(ctu, quarter_of(ctu.area, i)) : ctu;
        for (int chroma = 0; chroma < 2 && starts_inside(slice, location.area); chroma++)
            roots[count++] = (dtt_tree_node){.location = location,
                                             .tree_type = (uint8_t)(DTT_DUAL_TREE_LUMA + chroma),
                                             .cqt_depth = is_split,
                                             .cb_subdiv = 2 * is_split,
                                             .qg_on_y = !chroma,
                                             .qg_on_c = chroma};
    }
    return count;
}

// Whether halving (or for a ternary split, quartering) a side leaves blocks that are large enough.
static bool leaves_enough(const dtt_slice *slice, const dtt_tree_node *node, bool vertical,
                          int parts) {
    const dtt_area area = node->location.area;
    if ((vertical ? area.width : area.height) < parts * slice->tools.min_cb_size)
        return false;
    // A chroma block has 16 samples or more, and 4 columns or more.
    return dtt_has_luma(node->tree_type) ||
           (area.width * area.height >= parts * 64 && (!vertical || area.width >= parts * 8));
}

static unsigned binary_splits(const dtt_slice *slice, const dtt_tree_node *node,
                              const dtt_split_limits *limits, bool past_right, bool past_bottom) {
    const int width = node->location.area.width, height = node->location.area.height;
    if (dtt_max(width, height) > limits->max_bt_size ||
        (past_right && past_bottom && width > limits->min_qt_size))
        return 0;
    const bool vertical = leaves_enough(slice, node, true, 2) && !past_bottom &&
                          !(height > VPDU && (past_right || width <= VPDU));
    const bool horizontal = leaves_enough(slice, node, false, 2) && !(past_right && !past_bottom) &&
                            !(width > VPDU && (past_bottom || height <= VPDU));
    return ((unsigned)vertical << DTT_SPLIT_BT_VER | (unsigned)horizontal << DTT_SPLIT_BT_HOR) &
           ~(1U << node->barred_split);
}

unsigned dtt_allowed_splits(const dtt_slice *slice, const dtt_tree_node *node) {
    const dtt_area area = node->location.area;
    const bool chroma = !dtt_has_luma(node->tree_type);
    if (chroma && !slice->tools.dual_tree_intra)
        return 1U << DTT_NO_SPLIT;
    const dtt_split_limits *limits = &slice->split_limits[chroma];
    const bool past_right = area.x + area.width > slice->width,
               past_bottom = area.y + area.height > slice->height;
    const bool inside = !past_right && !past_bottom;
    unsigned allowed = (unsigned)inside << DTT_NO_SPLIT;
    if (node->mtt_depth == 0 && area.width > limits->min_qt_size && !(chroma && area.width <= 8))
        allowed |= 1U << DTT_SPLIT_QT;
    if (node->mtt_depth < limits->max_mtt_depth + node->depth_offset) {
        allowed |= binary_splits(slice, node, limits, past_right, past_bottom);
        if (inside && dtt_max(area.width, area.height) <= dtt_min(limits->max_tt_size, VPDU))
            allowed |= (unsigned)leaves_enough(slice, node, true, 4) << DTT_SPLIT_TT_VER |
                       (unsigned)leaves_enough(slice, node, false, 4) << DTT_SPLIT_TT_HOR;
    }
    return allowed ? allowed : 1U << DTT_SPLIT_QT;
}

// modeTypeCondition: whether the split would leave chroma blocks that are too small.
static bool starts_local_dual_tree(const dtt_slice *slice, const dtt_tree_node *node,
                                   dtt_split split) {
    if (!slice->colour || node->tree_type != DTT_SINGLE_TREE)
        return false;
    const dtt_area area = node->location.area;
    const int parts = dtt_is_binary(split) ? 2 : 4;
    return area.width * area.height < parts * 64 ||
           (dtt_is_vertical(split) && area.width < parts * 8);
}

// What the children have in common. It is built in place, since a copy of fields that were just
// written must wait for them to reach the cache.
DTT_INLINE void start_child(const dtt_slice *slice, const dtt_tree_node *node, dtt_split split,
                            dtt_tree_node *child) {
    const dtt_area area = node->location.area;
    *child = *node;
    child->barred_split = DTT_NO_SPLIT;
    child->cb_subdiv += dtt_is_binary(split) ? 1 : 2;
    if (split == DTT_SPLIT_QT) {
        child->cqt_depth++;
        child->mtt_depth = child->depth_offset = 0;
        return;
    }
    if (child->mtt_depth < 2)
        child->first_splits[child->mtt_depth] = (uint8_t)split;
    child->mtt_depth++;
    if (dtt_is_binary(split)) {
        child->depth_offset += dtt_is_vertical(split) ? area.x + area.width > slice->width
                                                      : area.y + area.height > slice->height;
    } else {
        child->qg_on_y &= child->cb_subdiv <= slice->cu_qp_delta_subdiv;
        child->qg_on_c &= child->cb_subdiv <= slice->cu_chroma_qp_offset_subdiv;
    }
}

static dtt_area part_area(dtt_area area, dtt_split split, int i) {
    // Where each part starts, in quarters of the side.
    static const uint8_t starts[2][4] = {{0, 1, 3, 4}, {0, 2, 4}};
    if (split == DTT_SPLIT_QT)
        return quarter_of(area, i);
    const uint8_t *start = &starts[dtt_is_binary(split)][i];
    if (dtt_is_vertical(split))
        return (dtt_area){area.x + start[0] * area.width / 4, area.y,
                          (start[1] - start[0]) * area.width / 4, area.height};
    return (dtt_area){area.x, area.y + start[0] * area.height / 4, area.width,
                      (start[1] - start[0]) * area.height / 4};
}

int dtt_split_node(const dtt_slice *slice, const dtt_tree_node *node, dtt_split split,
                   dtt_tree_node children[DTT_MAX_CHILDREN]) {
    const int parts = split == DTT_SPLIT_QT ? 4 : dtt_is_binary(split) ? 2 : 3;
    const bool is_local_dual = starts_local_dual_tree(slice, node, split);
    int count = 0;
    for (int i = 0; i < parts; i++) {
        const dtt_area area = part_area(node->location.area, split, i);
        if (!starts_inside(slice, area))
            continue;
        start_child(slice, node, split, &children[count]);
        if (is_local_dual)
            children[count].tree_type = DTT_DUAL_TREE_LUMA;
        children[count++].location = dtt_part_of(node->location, area);
    }
    if (parts == 3) {
        children[1].cb_subdiv--;
        children[1].barred_split = dtt_is_vertical(split) ? DTT_SPLIT_BT_VER : DTT_SPLIT_BT_HOR;
    }
    if (is_local_dual)
        children[count++] = (dtt_tree_node){.location = node->location,
                                            .tree_type = DTT_DUAL_TREE_CHROMA,
                                            .cqt_depth = node->cqt_depth};
    return count;
}

// In a dual tree, CCLM needs both trees to finish each 32x32 before they start the next.
static bool trees_allow_cclm(const dtt_slice *slice, const dtt_unit_map *map,
                             const dtt_tree_node *node) {
    const int root_depth = slice->tools.ctb_log2_size - dtt_log2(VPDU);
    if (!slice->tools.dual_tree_intra || root_depth < 0)
        return true;
    const bool chroma_allows =
        node->cqt_depth > root_depth || node->mtt_depth == 0 ||
        (node->first_splits[0] == DTT_SPLIT_BT_HOR &&
         (node->mtt_depth == 1 || node->first_splits[1] == DTT_SPLIT_BT_VER));
    const dtt_area area = node->location.area;
    const dtt_unit_cell *luma = dtt_cell_at(map, false, area.x & -VPDU, area.y & -VPDU);
    const bool is_whole = 1 << dtt_min(luma->log2_width, luma->log2_height) == VPDU;
    return chroma_allows && (is_whole ? !luma->isp : luma->cqt_depth > root_depth);
}

dtt_chroma_mode_rules dtt_chroma_mode_rules_for(const dtt_slice *slice, const dtt_unit_map *map,
                                                const dtt_tree_node *node) {
    const dtt_area area = node->location.area;
    return (dtt_chroma_mode_rules){.bdpcm =
                                       slice->tools.bdpcm && dtt_max(area.width, area.height) / 2 <=
                                                                 slice->tools.max_ts_size,
                                   .cclm = slice->tools.cclm && trees_allow_cclm(slice, map, node),
                                   .luma_mode = dtt_centre_cell(map, area)->mode};
}
