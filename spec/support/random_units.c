#include "random_units.h"

#include <string.h>

#include "random_slice.h"
#include "vvc/residual_rules.h"
#include "vvc/transform_choice.h"

typedef struct drawing {
    dtt_random *random;
    const unit_style *style;
    const dtt_slice *slice;
    dtt_coding_unit *cu;
    int16_t *free_levels;
    int reach; // for all the unit's blocks, since LFNST needs every one to end early
} drawing;

static bool one_in(dtt_random *random, int count) {
    return between(random, 1, count) == 1;
}

static uint8_t pick(dtt_random *random, int count) {
    return (uint8_t)between(random, 0, count - 1);
}

static dtt_luma_mode random_luma_mode(dtt_random *random, const dtt_luma_mode_rules *rules) {
    if (rules->bdpcm && one_in(random, 6))
        return (dtt_luma_mode){one_in(random, 2) ? DTT_VERTICAL : DTT_HORIZONTAL, .bdpcm = true};
    if (rules->mip_modes && one_in(random, 5))
        return (dtt_luma_mode){pick(random, rules->mip_modes), .mip = true};
    const uint8_t probable = rules->mpms[pick(random, DTT_MPMS)];
    if (rules->mrl && one_in(random, 4))
        return (dtt_luma_mode){probable, .ref_line = 1 + pick(random, 2)};
    const uint8_t any = pick(random, one_in(random, 4) ? DTT_DC + 1 : DTT_MODES);
    return (dtt_luma_mode){one_in(random, 5) ? probable : any,
                           .isp = rules->isp && one_in(random, 3) ? 1 + pick(random, 2) : 0};
}

static dtt_chroma_mode random_chroma_mode(dtt_random *random, const dtt_chroma_mode_rules *rules) {
    if (rules->bdpcm && one_in(random, 6))
        return (dtt_chroma_mode){one_in(random, 2) ? DTT_VERTICAL : DTT_HORIZONTAL, true};
    if (rules->cclm && one_in(random, 2))
        return (dtt_chroma_mode){DTT_LT_CCLM + pick(random, 3), false};
    const int index = one_in(random, 2) ? DTT_CHROMA_MODES - 1 : pick(random, DTT_CHROMA_MODES);
    return (dtt_chroma_mode){(uint8_t)dtt_chroma_mode_at(index, rules->luma_mode), false};
}

static int16_t *level_at(const dtt_levels *levels, int rank) {
    const dtt_scan *scan = levels->scan;
    const dtt_place subblock = scan->subblocks[rank / DTT_SUBBLOCK_AREA];
    return levels->values + subblock.y * scan->width + subblock.x +
           scan->offsets[rank % DTT_SUBBLOCK_AREA];
}

// Turns each AbsLevel into TransCoeffLevel, by the state that it meets.
static void follow_states(const dtt_levels *levels) {
    const int transitions = dtt_state_transitions((dtt_residual_kind){.dep_quant = true});
    for (int rank = levels->last, state = 0; rank >= 0; rank--) {
        int16_t *level = level_at(levels, rank);
        const int size = abs(*level);
        if (size > 0)
            *level = (int16_t)((2 * size - (state >> 1)) * (*level < 0 ? -1 : 1));
        state = dtt_next_state(transitions, state, size);
    }
}

static void draw_levels(drawing *self, dtt_area area, bool is_regular, dtt_levels *levels) {
    dtt_random *random = self->random;
    const dtt_scan *scan = dtt_scan_for(area.width, area.height, DTT_CODED_EXTENT);
    const int count = scan->width * scan->height, gaps = 1 << pick(random, 5);
    const bool dep_quant = is_regular && self->slice->dep_quant;
    const int largest = one_in(random, self->style->large_one_in)
                            ? INT16_MAX >> dep_quant >> pick(random, 10)
                            : 1 << pick(random, 4);
    *levels =
        (dtt_levels){scan, self->free_levels, between(random, 0, dtt_min(self->reach, count) - 1)};
    self->free_levels += count;
    memset(levels->values, 0, sizeof(int16_t) * (size_t)count);
    for (int rank = 0; rank <= levels->last; rank++)
        if (rank == levels->last || one_in(random, gaps))
            *level_at(levels, rank) =
                (int16_t)(between(random, 1, largest) * (one_in(random, 2) ? -1 : 1));
    if (dep_quant)
        follow_states(levels);
}

// A hidden sign needs no care: the writer leaves it out, and any decoder infers it.
static void draw_block(drawing *self, dtt_transform_unit *tu, dtt_component c, dtt_area area) {
    const dtt_coding_unit *cu = self->cu;
    const bool may_skip = (c != DTT_Y || !cu->luma.isp) &&
                          dtt_allows_transform_skip(self->slice, area.width, area.height);
    const bool skip =
        (c == DTT_Y ? cu->luma.bdpcm : cu->chroma.bdpcm) || (may_skip && one_in(self->random, 4));
    tu->transform_skip_flag[c] = skip;
    draw_levels(self, area, !skip || self->slice->ts_residual_coding_disabled, &tu->levels[c]);
}

static bool is_coded(drawing *self) {
    return pick(self->random, 8) < self->style->coded_in_8;
}

static void draw_chroma(drawing *self, int index) {
    dtt_transform_unit *tu = &self->cu->tus[index];
    const dtt_area area = dtt_tu_chroma_location(self->cu, index).area;
    const bool cb = is_coded(self), cr = is_coded(self);
    if (self->slice->tools.joint_cbcr && (cb || cr) && one_in(self->random, 2))
        tu->joint_mode = cb ? 1 + cr : 3;
    if (cb)
        draw_block(self, tu, DTT_CB, area);
    if (cr && tu->joint_mode != 2)
        draw_block(self, tu, DTT_CR, area);
}

static void draw_transform_units(drawing *self) {
    dtt_coding_unit *cu = self->cu;
    for (int i = 0; i < DTT_MAX_TUS; i++)
        cu->tus[i] = dtt_uncoded_transform_unit();
    dtt_lay_out_transform_units(self->slice, cu);
    bool owes_levels = cu->luma.isp;
    for (int i = 0; i < cu->tu_count; i++) {
        if (dtt_has_luma(cu->tree_type) &&
            (is_coded(self) || (owes_levels && i == cu->tu_count - 1))) {
            draw_block(self, &cu->tus[i], DTT_Y, cu->tus[i].location.area);
            owes_levels = false;
        }
        if (dtt_tu_has_chroma(self->slice, cu, i))
            draw_chroma(self, i);
    }
}

void random_unit(dtt_random *random, const unit_style *style, const dtt_syntax *syntax,
                 const dtt_tree_node *node, dtt_coding_unit *cu, int16_t *levels) {
    const dtt_slice *slice = syntax->slice;
    const dtt_unit_map *map = &syntax->picture->map;
    cu->location = node->location;
    cu->tree_type = node->tree_type;
    if (dtt_has_luma(node->tree_type)) {
        dtt_luma_mode_rules rules;
        dtt_luma_mode_rules_for(slice, map, node->location.area, &rules);
        cu->luma = random_luma_mode(random, &rules);
    }
    if (dtt_has_chroma(slice, node->tree_type)) {
        dtt_chroma_mode_rules rules = dtt_chroma_mode_rules_for(slice, map, node);
        if (dtt_has_luma(node->tree_type))
            rules.luma_mode = dtt_regular_mode(cu->luma);
        cu->chroma = random_chroma_mode(random, &rules);
    }
    const int qp = slice->qp + between(random, -style->qp_swing, style->qp_swing);
    cu->qp = (int8_t)dtt_clamp(qp, -dtt_qp_bd_offset(slice->depth), DTT_MAX_QP);
    cu->chroma_qp_offset = pick(random, slice->chroma_qp_offset_list_len + 1);
    drawing self = {random, style, slice, cu, levels, 1 << between(random, 1, style->log2_reach)};
    draw_transform_units(&self);
    // Each is sent only where the unit allows it.
    cu->indices.lfnst_idx = pick(random, 3);
    cu->indices.mts_idx = pick(random, DTT_MTS_PAIRS);
}
