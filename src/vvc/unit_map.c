#include "vvc/unit_map.h"

#include "base/memory.h"

bool dtt_unit_map_allocate(dtt_unit_map *map, const dtt_slice *slice, dtt_error *error) {
    const size_t count = (size_t)(slice->width / 4) * (size_t)(slice->height / 4);
    *map = (dtt_unit_map){.stride = slice->width / 4};
    map->cells[0] =
        dtt_allocate_lazily(count << slice->tools.dual_tree_intra, sizeof(dtt_unit_cell), error);
    if (map->cells[0] && slice->tools.dual_tree_intra)
        map->cells[1] = map->cells[0] + count;
    return map->cells[0] != NULL;
}

void dtt_unit_map_free(dtt_unit_map *map) {
    free(map->cells[0]);
    map->cells[0] = NULL;
}

void dtt_record_unit(dtt_unit_map *map, const dtt_coding_unit *cu) {
    const dtt_area area = cu->location.area;
    dtt_unit_cell *row = map->cells[!dtt_has_luma(cu->tree_type)];
    if (!row) // nothing asks about the chroma unit of a local dual tree
        return;
    const dtt_unit_cell cell = {.log2_width = (uint8_t)dtt_log2(area.width),
                                .log2_height = (uint8_t)dtt_log2(area.height),
                                .cqt_depth = cu->cqt_depth,
                                .mip = cu->luma.mip,
                                .isp = cu->luma.isp != DTT_ISP_NONE,
                                .mode = (uint8_t)dtt_regular_mode(cu->luma),
                                .qp = cu->qp};
    const ptrdiff_t stride = map->stride;
    row += area.y / 4 * stride + area.x / 4;
    // By columns, since a loop along a short row would become slow vector code.
    for (int x = 0; x < area.width / 4; x++)
        for (int y = 0; y < area.height / 4; y++)
            row[y * stride + x] = cell;
}

void dtt_luma_mode_rules_for(const dtt_slice *slice, const dtt_unit_map *map, dtt_area area,
                             dtt_luma_mode_rules *rules) {
    const dtt_sps_tools *tools = &slice->tools;
    const bool has_row_above = area.y & ((1 << tools->ctb_log2_size) - 1);
    const int longer = dtt_max(area.width, area.height), shorter = dtt_min(area.width, area.height);
    rules->bdpcm = tools->bdpcm && longer <= tools->max_ts_size;
    rules->mrl = tools->mrl && has_row_above;
    rules->isp = tools->isp && longer <= tools->max_tb_size && longer > DTT_MIN_CB;
    rules->mip_modes = tools->mip ? dtt_mip_mode_count(area.width, area.height) : 0;
    rules->mip_context = 3;
    if (tools->mip && longer <= 2 * shorter)
        rules->mip_context = (area.x > 0 && dtt_cell_at(map, false, area.x - 1, area.y)->mip) +
                             (area.y > 0 && dtt_cell_at(map, false, area.x, area.y - 1)->mip);
    dtt_most_probable_modes(
        area.x > 0 ? dtt_cell_at(map, false, area.x - 1, area.y + area.height - 1)->mode
                   : DTT_PLANAR,
        has_row_above ? dtt_cell_at(map, false, area.x + area.width - 1, area.y - 1)->mode
                      : DTT_PLANAR,
        rules->mpms);
}
