// A coding unit, its transform units and their blocks: what the syntax carries, what the encoder
// decides, and all that reconstruction needs.
#ifndef DTT_VVC_CODING_UNIT_H
#define DTT_VVC_CODING_UNIT_H

#include "vvc/modes.h"
#include "vvc/residual.h"
#include "vvc/slice.h"

typedef enum dtt_tree_type {
    DTT_SINGLE_TREE,
    DTT_DUAL_TREE_LUMA,
    DTT_DUAL_TREE_CHROMA
} dtt_tree_type;

enum {
    DTT_MAX_TUS = 16, // of 32x32 in 128x128
    DTT_MAX_UNIT_LEVELS = DTT_MAX_CTB * DTT_MAX_CTB * 3 / 2,
};

typedef struct dtt_transform_unit {
    dtt_location location; // in luma samples
    dtt_levels levels[DTT_COMPONENTS];
    bool transform_skip_flag[DTT_COMPONENTS];
    // TuCResMode. The joint residual's levels are Cb's in modes 1 and 2, and Cr's in mode 3.
    uint8_t joint_mode;
} dtt_transform_unit;

static inline dtt_transform_unit dtt_uncoded_transform_unit(void) {
    return (dtt_transform_unit){.levels = {{.last = -1}, {.last = -1}, {.last = -1}}};
}

// At most one is nonzero.
typedef struct dtt_transform_indices {
    uint8_t lfnst_idx, mts_idx;
    uint8_t candidate; // beyond the standard: a model's transform, from 1
} dtt_transform_indices;

typedef struct dtt_coding_unit {
    dtt_location location; // in luma samples
    uint8_t tree_type, cqt_depth;
    dtt_luma_mode luma;
    dtt_chroma_mode chroma;
    dtt_transform_indices indices;
    int8_t qp;                // QpY
    uint8_t chroma_qp_offset; // cu_chroma_qp_offset_idx + 1, or 0 for none
    uint8_t tu_count;
    dtt_transform_unit *tus;
} dtt_coding_unit;

static inline bool dtt_has_luma(int tree_type) {
    return tree_type != DTT_DUAL_TREE_CHROMA;
}

static inline bool dtt_has_chroma(const dtt_slice *slice, int tree_type) {
    return slice->colour && tree_type != DTT_DUAL_TREE_LUMA;
}

// Under ISP, the last transform unit holds the chroma of the whole coding unit.
static inline bool dtt_tu_has_chroma(const dtt_slice *slice, const dtt_coding_unit *cu, int index) {
    return dtt_has_chroma(slice, cu->tree_type) && (!cu->luma.isp || index == cu->tu_count - 1);
}

static inline dtt_location dtt_chroma_location(dtt_location luma) {
    const dtt_area area = luma.area;
    return (dtt_location){{area.x / 2, area.y / 2, area.width / 2, area.height / 2},
                          luma.right_end / 2,
                          luma.bottom_end / 2};
}

static inline dtt_location dtt_tu_chroma_location(const dtt_coding_unit *cu, int index) {
    return dtt_chroma_location(cu->luma.isp ? cu->location : cu->tus[index].location);
}

// A part of a block that is cut in rows, in columns or in four, and decoded in that order.
static inline dtt_location dtt_part_of(dtt_location whole, dtt_area part) {
    const dtt_area area = whole.area;
    const bool is_quarter = part.width < area.width && part.height < area.height;
    return (dtt_location){
        part, part.y == area.y ? whole.right_end : dtt_min(area.x + area.width, whole.right_end),
        part.x == area.x
            ? whole.bottom_end
            : dtt_min(is_quarter ? part.y + part.height : area.y + area.height, whole.bottom_end)};
}

// NumIntraSubPartitions.
static inline int dtt_isp_part_count(int width, int height) {
    return width * height == 32 ? 2 : 4;
}

// Sets `tu_count` and the units' locations, as transform_tree() does (H.266, 7.3.11.8).
void dtt_lay_out_transform_units(const dtt_slice *slice, dtt_coding_unit *cu);

#endif
