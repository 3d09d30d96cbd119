// Quantisation parameters: their groups, their syntax and their derivation (H.266, 8.7.1).
#ifndef DTT_VVC_QP_H
#define DTT_VVC_QP_H

#include "vvc/quantizer.h"
#include "vvc/splits.h"

// The state of the current quantisation groups.
typedef struct dtt_qp_groups {
    int qp;       // qPY_PRED, with CuQpDeltaVal once that has come
    int previous; // the QpY of the last luma unit
    int chroma_qp_offset;
    bool is_delta_coded, is_chroma_offset_coded;
} dtt_qp_groups;

static inline dtt_qp_groups dtt_qp_groups_start(const dtt_slice *slice) {
    return (dtt_qp_groups){.qp = slice->qp, .previous = slice->qp};
}

// Starts the groups that start at this node.
void dtt_enter_qp_groups(dtt_qp_groups *groups, const dtt_slice *slice, const dtt_unit_map *map,
                         const dtt_tree_node *node);

// cu_qp_delta_abs and its sign, which bring the group to `qp`. Returns false if out of range.
bool dtt_code_qp_delta(dtt_bins *bins, dtt_contexts *contexts, const dtt_slice *slice,
                       dtt_qp_groups *groups, int qp);

// cu_chroma_qp_offset_flag and its index, as dtt_coding_unit's chroma_qp_offset holds them.
void dtt_code_chroma_qp_offset(dtt_bins *bins, dtt_contexts *contexts, const dtt_slice *slice,
                               dtt_qp_groups *groups, int offset);

// Qp'Y, Qp'Cb or Qp'Cr, or in joint mode 2, Qp'CbCr for both chroma components.
int dtt_qp_prime(const dtt_slice *slice, int qp, int chroma_qp_offset, dtt_component component,
                 int joint_mode);

#endif
