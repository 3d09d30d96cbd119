#include "vvc/deblock.h"

#include <string.h>

#include "base/memory.h"

// A unit is 4x4 luma or 2x2 chroma samples, so all components have the same grid.
struct dtt_edge_map {
    ptrdiff_t stride;
    dtt_edge_unit *units[DTT_COMPONENTS];
    dtt_edge_unit memory[];
};

dtt_edge_map *dtt_edge_map_for(const dtt_frame *frame, dtt_error *error) {
    const dtt_plane *luma = &frame->planes[DTT_Y];
    const ptrdiff_t stride = luma->width / 4 + DTT_EDGE_PADDING;
    const size_t count = (size_t)stride * (size_t)(luma->height / 4);
    const int components = dtt_component_count(frame->colour);
    dtt_edge_map *map = dtt_allocate_lazily(
        1, sizeof *map + (size_t)components * count * sizeof(dtt_edge_unit), error);
    if (!map)
        return NULL;
    map->stride = stride;
    for (int c = 0; c < components; c++)
        map->units[c] = map->memory + (size_t)c * count;
    return map;
}

static unsigned size_flags(int size) {
    return (size >= 8 ? DTT_EDGE_AT_LEAST_8 : 0) | (size >= 32 ? DTT_EDGE_AT_LEAST_32 : 0);
}

// Rows are written in runs of 8 units. What spills over to the right falls on blocks that are yet
// to be marked, or on padding.
DTT_INLINE void mark(dtt_edge_map *map, dtt_component component, dtt_area area, int qp,
                     bool bdpcm) {
    typedef dtt_edge_unit run __attribute__((vector_size(16)));
    const int shift = component == DTT_Y ? 2 : 1;
    const ptrdiff_t stride = map->stride;
    const dtt_edge_unit inner =
        (dtt_edge_unit)((unsigned)dtt_clamp(qp - DTT_EDGE_MIN_QP, 0, DTT_EDGE_QPS - 1) << 8 |
                        size_flags(area.width) | size_flags(area.height) << DTT_HORIZONTAL_EDGES |
                        (bdpcm ? DTT_EDGE_BDPCM : 0));
    const run left = {area.x > 0 ? DTT_EDGE_START : 0};
    const dtt_edge_unit top = area.y > 0 ? DTT_EDGE_START << DTT_HORIZONTAL_EDGES : 0;
    dtt_edge_unit *row = map->units[component] + (area.y >> shift) * stride + (area.x >> shift);
    run units = (run){0} + (dtt_edge_unit)(inner | top);
    for (int y = 0; y < area.height; y += 1 << shift, row += stride) {
        const run first = units | left;
        memcpy(row, &first, sizeof first);
        if (area.width >> shift > 8)
            memcpy(row + 8, &units, sizeof units);
        units = (run){0} + inner;
    }
}

// Edges lie on a grid of 4, so a narrower ISP block marks them only if it starts on it.
void dtt_mark_luma_block(dtt_edge_map *map, dtt_area area, int qp, bool bdpcm) {
    if (((area.x | area.y) & 3) == 0)
        mark(map, DTT_Y, area, qp, bdpcm);
}

void dtt_mark_chroma_block(dtt_edge_map *map, dtt_area area, int qp_cb, int qp_cr, bool bdpcm) {
    mark(map, DTT_CB, area, qp_cb, bdpcm);
    mark(map, DTT_CR, area, qp_cr, bdpcm);
}

// tC and beta for a bS of 2 (8.8.3.6.2 and Table 43).
static dtt_edge_limits limits_for(int qp, int beta_offset_div2, int tc_offset_div2, int depth) {
    static const int16_t tc_table[66] = {
        [18] = 3, 4,  4,  4,   4,   5,   5,   5,   5,   7,   7,   8,   9,   10,  10,  11,
        13,       14, 15, 17,  19,  21,  24,  25,  29,  33,  36,  41,  45,  51,  57,  64,
        71,       80, 89, 100, 112, 125, 141, 157, 177, 198, 222, 250, 280, 314, 352, 395};
    const int tc = tc_table[dtt_clamp(qp + 2 + 2 * tc_offset_div2, 0, 65)];
    const int q = dtt_min(qp + 2 * beta_offset_div2, 63);
    const int beta = q < 16 ? 0 : dtt_max(q - 10, 2 * q - 38);
    return (dtt_edge_limits){(int16_t)dtt_round_shift(tc, 10 - depth),
                             (int16_t)(beta << (depth - 8))};
}

void dtt_deblock_strip(const dtt_dsp *dsp, const dtt_edge_map *map,
                       const dtt_deblock_offsets *offsets, int top, dtt_frame *strip) {
    dtt_edge_plane planes[DTT_COMPONENTS];
    for (int c = 0; c < dtt_component_count(strip->colour); c++) {
        planes[c] = (dtt_edge_plane){.plane = strip->planes[c],
                                     .units = map->units[c] + top / 4 * map->stride,
                                     .unit_stride = map->stride,
                                     .depth = strip->depth};
        for (int i = 0; i < DTT_EDGE_QPS; i++)
            planes[c].limits[i] = limits_for(i + DTT_EDGE_MIN_QP, offsets->beta_offset_div2[c],
                                             offsets->tc_offset_div2[c], strip->depth);
    }
    // Horizontal edges follow the vertical ones while the rows are in the cache. A luma edge reads
    // two rows of units below it, so the last row of each band waits for the next band.
    const int rows = strip->planes[DTT_Y].height / 4, ctb_mask = (1 << strip->ctb_log2_size) - 1;
    for (int band = 0, row = 1; band < rows; band += DTT_EDGE_BAND) {
        const int end = band + DTT_EDGE_BAND < rows ? band + DTT_EDGE_BAND - 1 : rows;
        dsp->filters.luma_vertical(planes, band);
        for (; row < end; row++)
            dsp->filters.luma_horizontal(planes, row, ((top + 4 * row) & ctb_mask) == 0);
        if (!strip->colour)
            continue;
        dsp->filters.chroma_vertical(&planes[DTT_CB], band);
        if (band > 0)
            dsp->filters.chroma_horizontal(&planes[DTT_CB], band,
                                           ((top + 4 * band) & ctb_mask) == 0);
    }
}

void dtt_deblock(const dtt_dsp *dsp, const dtt_edge_map *map, const dtt_deblock_offsets *offsets,
                 dtt_frame *frame) {
    dtt_deblock_strip(dsp, map, offsets, 0, frame);
}
