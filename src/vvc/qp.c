#include "vvc/qp.h"

enum { DELTA_PREFIX = 5, MAX_DELTA_ORDER = 7 };

static int predict_qp(const dtt_qp_groups *groups, const dtt_slice *slice, const dtt_unit_map *map,
                      int x, int y) {
    const int within_ctb = (1 << slice->tools.ctb_log2_size) - 1;
    if (x == 0 && y > 0 && !(y & within_ctb))
        return dtt_cell_at(map, false, x, y - 1)->qp;
    const int left = x & within_ctb ? dtt_cell_at(map, false, x - 1, y)->qp : groups->previous;
    const int above = y & within_ctb ? dtt_cell_at(map, false, x, y - 1)->qp : groups->previous;
    return (left + above + 1) >> 1;
}

void dtt_enter_qp_groups(dtt_qp_groups *groups, const dtt_slice *slice, const dtt_unit_map *map,
                         const dtt_tree_node *node) {
    if (slice->cu_qp_delta_enabled && node->qg_on_y &&
        node->cb_subdiv <= slice->cu_qp_delta_subdiv) {
        groups->qp = predict_qp(groups, slice, map, node->location.area.x, node->location.area.y);
        groups->is_delta_coded = false;
    }
    if (node->qg_on_c && node->cb_subdiv <= slice->cu_chroma_qp_offset_subdiv) {
        groups->chroma_qp_offset = 0;
        groups->is_chroma_offset_coded = false;
    }
}

// Exp-Golomb of order 0 in bypass bins, cut short where no delta could be in range.
static int code_exp_golomb(dtt_bins *bins, int value) {
    int order = 0;
    while (order < MAX_DELTA_ORDER && dtt_code_bypass(bins, value + 1 >= 2 << order, 1))
        order++;
    const int first = (1 << order) - 1;
    return first + dtt_code_bypass(bins, (uint32_t)(value - first), order);
}

bool dtt_code_qp_delta(dtt_bins *bins, dtt_contexts *contexts, const dtt_slice *slice,
                       dtt_qp_groups *groups, int qp) {
    // QpY wraps around, so a delta spans half of its range either way.
    const int offset = dtt_qp_bd_offset(slice->depth), range = DTT_MAX_QP + 1 + offset;
    const int given = (qp - groups->qp + range + range / 2) % range - range / 2;
    int size = 0;
    while (size < DELTA_PREFIX &&
           dtt_code_bin(bins, &contexts->cu_qp_delta_abs[size > 0], size < abs(given)))
        size++;
    if (size == DELTA_PREFIX)
        size += code_exp_golomb(bins, abs(given) - DELTA_PREFIX);
    const int delta = size > 0 && dtt_code_bypass(bins, given < 0, 1) ? -size : size;
    groups->is_delta_coded = true;
    if (delta < -range / 2 || delta >= range / 2)
        return false;
    groups->qp = (groups->qp + delta + range + offset) % range - offset;
    return true;
}

void dtt_code_chroma_qp_offset(dtt_bins *bins, dtt_contexts *contexts, const dtt_slice *slice,
                               dtt_qp_groups *groups, int offset) {
    int result = dtt_code_bin(bins, contexts->cu_chroma_qp_offset_flag, offset > 0);
    while (result > 0 && result < slice->chroma_qp_offset_list_len &&
           dtt_code_bin(bins, contexts->cu_chroma_qp_offset_idx, result < offset))
        result++;
    groups->chroma_qp_offset = result;
    groups->is_chroma_offset_coded = true;
}

int dtt_qp_prime(const dtt_slice *slice, int qp, int chroma_qp_offset, dtt_component component,
                 int joint_mode) {
    const int offset = dtt_qp_bd_offset(slice->depth);
    if (component == DTT_Y)
        return qp + offset;
    const int table = joint_mode == 2 ? 2 : (int)component - DTT_CB;
    const int of_unit =
        chroma_qp_offset ? slice->chroma_qp_offset_lists[table][chroma_qp_offset - 1] : 0;
    const int8_t mapped = slice->chroma_qp_tables[table][qp + DTT_MAX_QP_BD_OFFSET];
    return dtt_clamp(mapped + slice->chroma_qp_offsets[table] + of_unit, -offset, DTT_MAX_QP) +
           offset;
}
