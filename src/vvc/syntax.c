#include "vvc/syntax.h"

// A coding unit with a longer side cannot use IBC, and sends its QP changes even without levels.
enum { VPDU = 64 };

void dtt_code_tree(dtt_syntax *syntax, const dtt_tree_node *node, const dtt_tree_visitor *visitor) {
    const unsigned allowed = dtt_allowed_splits(syntax->slice, node);
    const dtt_split given =
        visitor->split ? visitor->split(visitor->context, node, allowed) : DTT_NO_SPLIT;
    const dtt_split split = dtt_code_split(&syntax->bins, syntax->contexts, &syntax->picture->map,
                                           node, allowed, given);
    dtt_count_bits(syntax, DTT_BITS_PARTITION, 0);
    dtt_enter_qp_groups(&syntax->qp_groups, syntax->slice, &syntax->picture->map, node);
    if (split == DTT_NO_SPLIT) {
        visitor->leaf(visitor->context, node);
        return;
    }
    dtt_tree_node children[DTT_MAX_CHILDREN];
    const int count = dtt_split_node(syntax->slice, node, split, children);
    for (int i = 0; i < count; i++)
        dtt_code_tree(syntax, &children[i], visitor);
}

void dtt_code_ctu(dtt_syntax *syntax, int column, int row, const dtt_tree_visitor *visitor) {
    dtt_picture_state *picture = syntax->picture;
    dtt_code_sao(&syntax->bins, syntax->contexts, &syntax->slice->sao, &picture->frame,
                 picture->sao, column, row);
    dtt_code_alf_ctu(&syntax->bins, syntax->contexts, &syntax->slice->alf, &picture->frame,
                     picture->alf, column, row);
    dtt_count_bits(syntax, DTT_BITS_FILTERS, 0);
    dtt_tree_node roots[DTT_MAX_ROOTS];
    const int count = dtt_ctu_roots(syntax->slice, column, row, roots);
    // A CTU starts a luma and a chroma quantisation group, even if it is split implicitly.
    const dtt_tree_node ctu = {.location = roots[0].location, .qg_on_y = true, .qg_on_c = true};
    dtt_enter_qp_groups(&syntax->qp_groups, syntax->slice, &syntax->picture->map, &ctu);
    for (int i = 0; i < count; i++)
        dtt_code_tree(syntax, &roots[i], visitor);
}

// The state that passes from one transform unit of a coding unit to the next.
typedef struct unit_walk {
    dtt_syntax *syntax;
    dtt_coding_unit *cu;
    int16_t *free_levels;
    bool any_luma_coded, previous_luma_coded;
} unit_walk;

static void code_coded_flags(dtt_bins *bins, dtt_contexts *contexts, bool bdpcm, bool *cb,
                             bool *cr) {
    *cb = dtt_code_bin(bins, &contexts->tu_cb_coded_flag[bdpcm], *cb);
    *cr = dtt_code_bin(bins, &contexts->tu_cr_coded_flag[bdpcm ? 2 : *cb], *cr);
}

static bool code_joint_flag(dtt_bins *bins, dtt_contexts *contexts, const dtt_slice *slice, bool cb,
                            bool cr, bool joint) {
    return slice->tools.joint_cbcr && (cb || cr) &&
           dtt_code_bin(bins, &contexts->tu_joint_cbcr_residual_flag[2 * cb + cr - 1], joint);
}

uint32_t dtt_price_chroma_flags(dtt_contexts *contexts, const dtt_slice *slice, bool cb, bool cr,
                                bool joint) {
    dtt_bins bins = {0};
    code_coded_flags(&bins, contexts, false, &cb, &cr);
    code_joint_flag(&bins, contexts, slice, cb, cr, joint);
    return bins.price;
}

static void code_block(unit_walk *self, dtt_transform_unit *tu, dtt_component component,
                       dtt_area area) {
    dtt_syntax *syntax = self->syntax;
    const dtt_slice *slice = syntax->slice;
    dtt_bins *bins = &syntax->bins;
    dtt_levels *levels = &tu->levels[component];
    const bool chroma = component != DTT_Y;
    const bool bdpcm = chroma ? self->cu->chroma.bdpcm : self->cu->luma.bdpcm;
    bool *skip = &tu->transform_skip_flag[component];
    *skip = bdpcm || ((chroma || !self->cu->luma.isp) &&
                      dtt_allows_transform_skip(slice, area.width, area.height) &&
                      dtt_code_bin(bins, &syntax->contexts->transform_skip_flag[chroma], *skip));
    if (bins->reader)
        levels->values = self->free_levels;

    const dtt_residual_kind kind = {chroma, slice->dep_quant, slice->sign_data_hiding};
    if (*skip && !slice->ts_residual_coding_disabled) {
        levels->scan = dtt_scan_for(area.width, area.height, DTT_CODED_EXTENT);
        syntax->is_damaged |= !dtt_code_residual_ts(bins, syntax->contexts, bdpcm, levels);
    } else if (bins->reader) {
        syntax->is_damaged |= !dtt_read_residual(bins->reader, syntax->contexts, kind, area.width,
                                                 area.height, levels);
    } else {
        dtt_write_residual(syntax->dsp, bins, syntax->contexts, kind, levels);
    }
    if (bins->reader)
        self->free_levels += dtt_level_count(levels);
}

// Under ISP, the last block is known to be coded if no other is.
static bool code_luma_flag(unit_walk *self, int index) {
    const dtt_coding_unit *cu = self->cu;
    const bool is_inferred = cu->luma.isp && index == cu->tu_count - 1 && !self->any_luma_coded;
    dtt_context *context =
        dtt_luma_coded_context(self->syntax->contexts, cu->luma, self->previous_luma_coded);
    self->previous_luma_coded = is_inferred || dtt_code_bin(&self->syntax->bins, context,
                                                            cu->tus[index].levels[DTT_Y].last >= 0);
    self->any_luma_coded |= self->previous_luma_coded;
    return self->previous_luma_coded;
}

static void code_qp_changes(unit_walk *self, bool luma_is_coded, bool chroma_is_coded) {
    dtt_syntax *syntax = self->syntax;
    const dtt_slice *slice = syntax->slice;
    const dtt_coding_unit *cu = self->cu;
    dtt_qp_groups *groups = &syntax->qp_groups;
    const bool is_large = dtt_max(cu->location.area.width, cu->location.area.height) > VPDU;
    if (slice->cu_qp_delta_enabled && !groups->is_delta_coded && dtt_has_luma(cu->tree_type) &&
        (is_large || luma_is_coded || chroma_is_coded))
        syntax->is_damaged |=
            !dtt_code_qp_delta(&syntax->bins, syntax->contexts, slice, groups, cu->qp);
    if (slice->cu_chroma_qp_offset_enabled && !groups->is_chroma_offset_coded &&
        cu->tree_type != DTT_DUAL_TREE_LUMA && (is_large || chroma_is_coded))
        dtt_code_chroma_qp_offset(&syntax->bins, syntax->contexts, slice, groups,
                                  cu->chroma_qp_offset);
}

static void code_transform_unit(unit_walk *self, int index) {
    dtt_syntax *syntax = self->syntax;
    const dtt_coding_unit *cu = self->cu;
    dtt_transform_unit *tu = &cu->tus[index];
    if (syntax->bins.reader)
        *tu = (dtt_transform_unit){tu->location,
                                   .levels = {{.last = -1}, {.last = -1}, {.last = -1}}};
    bool cb = false, cr = false;
    if (dtt_tu_has_chroma(syntax->slice, cu, index)) {
        cb = tu->levels[DTT_CB].last >= 0;
        cr = tu->levels[DTT_CR].last >= 0 || tu->joint_mode == 2;
        code_coded_flags(&syntax->bins, syntax->contexts, cu->chroma.bdpcm, &cb, &cr);
        dtt_count_bits(syntax, DTT_BITS_CHROMA_RESIDUAL, 0);
    }
    const bool luma = dtt_has_luma(cu->tree_type) && code_luma_flag(self, index);
    dtt_count_bits(syntax, DTT_BITS_LUMA_RESIDUAL, index);
    code_qp_changes(self, luma, cb || cr);
    dtt_count_bits(syntax, DTT_BITS_QP, 0);
    if (code_joint_flag(&syntax->bins, syntax->contexts, syntax->slice, cb, cr, tu->joint_mode))
        tu->joint_mode = cb ? 1 + cr : 3;
    dtt_count_bits(syntax, DTT_BITS_CHROMA_RESIDUAL, 0);
    if (luma)
        code_block(self, tu, DTT_Y, tu->location.area);
    dtt_count_bits(syntax, DTT_BITS_LUMA_RESIDUAL, index);
    if (cb)
        code_block(self, tu, DTT_CB, dtt_tu_chroma_location(cu, index).area);
    if (cr && tu->joint_mode != 2)
        code_block(self, tu, DTT_CR, dtt_tu_chroma_location(cu, index).area);
    dtt_count_bits(syntax, DTT_BITS_CHROMA_RESIDUAL, 0);
}

static void code_luma_prediction(dtt_syntax *syntax, dtt_coding_unit *cu) {
    const dtt_area area = cu->location.area;
    // ctxInc is 0 for both flags, since decoding stops at the first unit that sets one.
    if (syntax->slice->tools.ibc && dtt_max(area.width, area.height) <= VPDU &&
        (dtt_code_bin(&syntax->bins, syntax->contexts->cu_skip_flag, 0) ||
         dtt_code_bin(&syntax->bins, syntax->contexts->pred_mode_ibc_flag, 0)))
        syntax->uses_ibc |= !syntax->is_damaged && !dtt_cabac_overran(syntax->bins.reader);
    dtt_luma_mode_rules rules;
    dtt_luma_mode_rules_for(syntax->slice, &syntax->picture->map, area, &rules);
    cu->luma = dtt_code_luma_mode(&syntax->bins, syntax->contexts, &rules, cu->luma);
    dtt_count_bits(syntax, DTT_BITS_LUMA_MODE, 0);
}

void dtt_code_unit_prediction(dtt_syntax *syntax, const dtt_tree_node *node, dtt_coding_unit *cu) {
    const bool has_luma = dtt_has_luma(node->tree_type);
    cu->location = node->location;
    cu->tree_type = node->tree_type;
    cu->cqt_depth = node->cqt_depth;
    if (has_luma)
        code_luma_prediction(syntax, cu);
    if (dtt_has_chroma(syntax->slice, node->tree_type)) {
        dtt_chroma_mode_rules rules =
            dtt_chroma_mode_rules_for(syntax->slice, &syntax->picture->map, node);
        if (has_luma) // this unit is not in the map yet
            rules.luma_mode = dtt_regular_mode(cu->luma);
        cu->chroma = dtt_code_chroma_mode(&syntax->bins, syntax->contexts, &rules, cu->chroma);
        dtt_count_bits(syntax, DTT_BITS_CHROMA_MODE, 0);
    }
}

void dtt_code_unit_residual(dtt_syntax *syntax, dtt_coding_unit *cu, int16_t *levels) {
    const bool has_luma = dtt_has_luma(cu->tree_type);
    dtt_lay_out_transform_units(syntax->slice, cu);
    unit_walk walk = {.syntax = syntax, .cu = cu, .free_levels = levels};
    for (int i = 0; i < cu->tu_count; i++)
        code_transform_unit(&walk, i);

    dtt_qp_groups *groups = &syntax->qp_groups;
    if (has_luma)
        groups->previous = groups->qp;
    cu->qp = (int8_t)(has_luma ? groups->qp
                               : dtt_centre_cell(&syntax->picture->map, cu->location.area)->qp);
    cu->chroma_qp_offset = (uint8_t)groups->chroma_qp_offset;
    dtt_record_unit(&syntax->picture->map, cu);
}
