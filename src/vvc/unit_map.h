// What later coding units need to know of earlier ones, for each 4x4 luma samples of a picture.
#ifndef DTT_VVC_UNIT_MAP_H
#define DTT_VVC_UNIT_MAP_H

#include "vvc/coding_unit.h"

typedef struct dtt_unit_cell {
    uint8_t log2_width : 4, log2_height : 4; // in luma samples
    uint8_t cqt_depth : 4, mip : 1, isp : 1;
    uint8_t mode; // as other units see it: planar for MIP
    int8_t qp;
} dtt_unit_cell;

typedef struct dtt_unit_map {
    ptrdiff_t stride;
    dtt_unit_cell *cells[2]; // for luma or a single tree, and for the chroma tree
} dtt_unit_map;

// Free the map whether or not this succeeds. All zeros is one that needs no freeing.
bool dtt_unit_map_allocate(dtt_unit_map *map, const dtt_slice *slice, dtt_error *error);
void dtt_unit_map_free(dtt_unit_map *map);

void dtt_record_unit(dtt_unit_map *map, const dtt_coding_unit *cu);

// The position is in luma samples.
static inline const dtt_unit_cell *dtt_cell_at(const dtt_unit_map *map, bool chroma_tree, int x,
                                               int y) {
    return &map->cells[chroma_tree][(y >> 2) * map->stride + (x >> 2)];
}

// The luma unit that chroma takes its mode and its QP from.
static inline const dtt_unit_cell *dtt_centre_cell(const dtt_unit_map *map, dtt_area area) {
    return dtt_cell_at(map, false, area.x + area.width / 2, area.y + area.height / 2);
}

// What the syntax of a luma unit at this place depends on.
void dtt_luma_mode_rules_for(const dtt_slice *slice, const dtt_unit_map *map, dtt_area area,
                             dtt_luma_mode_rules *rules);

#endif
