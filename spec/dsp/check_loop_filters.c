// Cases for the deblocking filter and SAO.
#include "check.h"

#include <string.h>

enum { MARGIN = 16, MARGIN_ROWS = 4, MAX_COLUMNS = 140, MAX_ROWS = 16 };

// A plane with margins, for the scalar version and for the tested one.
typedef struct plane_pair {
    dtt_plane expected, actual;
} plane_pair;

// Slopes and noise, each often so slight that the strong and long filters apply, with small steps.
static void fill_smoothly(check_state *check, int16_t *samples, int stride, int rows, int highest) {
    const int noise = (1 << check_between(check, 0, 5)) >> 1,
              step = 1 << check_between(check, 0, 6);
    const int base = dtt_clamp(check_between(check, -highest / 4, highest * 5 / 4), 0, highest);
    const int across = check_between(check, -4, 4), down = check_between(check, -4, 4);
    const uint64_t key = dtt_random_next(&check->random);
    for (int y = 0; y < rows; y++)
        for (int x = 0; x < stride; x++) {
            const uint64_t tile = dtt_mix(key, (uint64_t)(x / 16 * 64 + (y + 12) / 16));
            const int value = base + (across * x + down * y) / 8 + (int)(tile % (uint64_t)step) +
                              check_between(check, 0, noise);
            samples[y * stride + x] = (int16_t)dtt_clamp(value, 0, highest);
        }
}

static plane_pair draw_planes(check_state *check, int width, int height, int depth) {
    const int stride = width + 2 * MARGIN, rows = height + 2 * MARGIN_ROWS;
    const int highest = (1 << depth) - 1, start = MARGIN_ROWS * stride + MARGIN;
    int16_t *samples = check_input(check, stride * rows, 0, highest);
    if (check_between(check, 0, 3))
        fill_smoothly(check, samples, stride, rows, highest);
    const check_pair pair = check_in_place(check, samples, stride * rows);
    return (plane_pair){{(int16_t *)pair.expected + start, stride, width, height},
                        {(int16_t *)pair.actual + start, stride, width, height}};
}

// Gives `count` units, `step` apart, the flags of a row of blocks. Some blocks have no edge.
static void draw_blocks(check_state *check, dtt_edge_type type, int unit_size, int count,
                        ptrdiff_t step, dtt_edge_unit *units) {
    for (int i = 0; i < count;) {
        int size = 4 << check_between(check, 0, 3);
        while (size > unit_size &&
               (i * unit_size % dtt_min(size, 16) || i * unit_size + size > count * unit_size))
            size /= 2;
        const int flags =
            (size >= 8 ? DTT_EDGE_AT_LEAST_8 : 0) | (size >= 32 ? DTT_EDGE_AT_LEAST_32 : 0);
        if (i > 0 && check_between(check, 0, 7))
            units[i * step] |= (dtt_edge_unit)(DTT_EDGE_START << type);
        for (int k = 0; k < size / unit_size; k++, i++)
            units[i * step] |= (dtt_edge_unit)(flags << type);
    }
}

static dtt_edge_unit *draw_units(check_state *check, int unit_size, int columns, int rows) {
    const ptrdiff_t stride = columns + DTT_EDGE_PADDING;
    dtt_edge_unit *units = (dtt_edge_unit *)check_input(check, (int)stride * rows, 0, 0);
    for (int i = 0; i < stride * rows; i++) {
        if (i % stride >= columns)
            units[i] = (dtt_edge_unit)check_between(check, 0, 63);
        if (check_between(check, 0, 3) == 0)
            units[i] |= DTT_EDGE_BDPCM;
    }
    for (int y = 0; y < rows; y++)
        draw_blocks(check, DTT_VERTICAL_EDGES, unit_size, columns, 1, units + y * stride);
    for (int x = 0; x < columns; x++)
        draw_blocks(check, DTT_HORIZONTAL_EDGES, unit_size, rows, stride, units + x);
    return units;
}

typedef struct edge_case {
    dtt_edge_plane expected[2], actual[2];
    int row;
    bool ctb_boundary;
} edge_case;

static void draw_edge_case(check_state *check, bool luma, dtt_edge_type type, edge_case *drawn) {
    const int size = luma ? 4 : 2, depth = check_depth(check);
    const int columns =
        2 * check_between(check, 1, check_between(check, 0, 7) ? 12 : MAX_COLUMNS / 2);
    const int rows = 2 * check_between(check, 3, MAX_ROWS / 2), stride = columns + DTT_EDGE_PADDING;
    const dtt_edge_unit *flags = draw_units(check, size, columns, rows);
    for (int c = 0; c < (luma ? 1 : 2); c++) {
        const plane_pair planes = draw_planes(check, columns * size, rows * size, depth);
        dtt_edge_unit *units =
            (dtt_edge_unit *)check_input(check, stride * rows, 0, DTT_EDGE_QPS - 1);
        for (int i = 0; i < stride * rows; i++)
            units[i] = (dtt_edge_unit)(units[i] << 8 | flags[i]);
        dtt_edge_plane *plane = &drawn->expected[c];
        *plane = (dtt_edge_plane){planes.expected, units, stride, depth, {{0}}};
        for (int i = 0; i < DTT_EDGE_QPS; i++) {
            plane->limits[i].tc =
                (int16_t)(check_between(check, 0, 395) >> check_between(check, 0, 6));
            plane->limits[i].beta = (int16_t)(check_between(check, 0, 88) << (depth - 8));
        }
        drawn->actual[c] = *plane;
        drawn->actual[c].plane = planes.actual;
    }
    const int band = DTT_EDGE_BAND * check_between(check, type, (rows - 1) / DTT_EDGE_BAND);
    const bool any_row = luma && type == DTT_HORIZONTAL_EDGES && check_between(check, 0, 1);
    drawn->row = any_row ? check_between(check, 1, rows - 1) : band;
    drawn->ctb_boundary = check_between(check, 0, 3) == 0;
    check_describe(check, "row %d of %dx%d units, %d bits", drawn->row, columns, rows, depth);
}

static void luma_vertical_case(check_state *check) {
    edge_case drawn;
    draw_edge_case(check, true, DTT_VERTICAL_EDGES, &drawn);
    check->scalar->filters.luma_vertical(drawn.expected, drawn.row);
    check->tested->filters.luma_vertical(drawn.actual, drawn.row);
}

static void luma_horizontal_case(check_state *check) {
    edge_case drawn;
    draw_edge_case(check, true, DTT_HORIZONTAL_EDGES, &drawn);
    check->scalar->filters.luma_horizontal(drawn.expected, drawn.row, drawn.ctb_boundary);
    check->tested->filters.luma_horizontal(drawn.actual, drawn.row, drawn.ctb_boundary);
}

static void chroma_vertical_case(check_state *check) {
    edge_case drawn;
    draw_edge_case(check, false, DTT_VERTICAL_EDGES, &drawn);
    check->scalar->filters.chroma_vertical(drawn.expected, drawn.row);
    check->tested->filters.chroma_vertical(drawn.actual, drawn.row);
}

static void chroma_horizontal_case(check_state *check) {
    edge_case drawn;
    draw_edge_case(check, false, DTT_HORIZONTAL_EDGES, &drawn);
    check->scalar->filters.chroma_horizontal(drawn.expected, drawn.row, drawn.ctb_boundary);
    check->tested->filters.chroma_horizontal(drawn.actual, drawn.row, drawn.ctb_boundary);
}

// `other` has the shape of `planes`, and is the input of a function that has two.
typedef struct sao_case {
    plane_pair planes;
    const int16_t *other;
    int depth, eo_class;
    int8_t offsets[4];
} sao_case;

static sao_case draw_sao_case(check_state *check, int max_height) {
    const int width = check_between(check, 1, 128), height = check_between(check, 1, max_height);
    sao_case drawn = {.depth = check_depth(check)};
    drawn.eo_class = check_between(check, 0, 3);
    drawn.planes = draw_planes(check, width, height, drawn.depth);
    drawn.other = draw_planes(check, width, height, drawn.depth).actual.samples;
    for (int i = 0; i < 4; i++)
        drawn.offsets[i] = (int8_t)check_between(check, -31, 31);
    check_describe(check, "%dx%d, %d bits, class %d", width, height, drawn.depth, drawn.eo_class);
    return drawn;
}

static void sao_band_case(check_state *check) {
    const sao_case c = draw_sao_case(check, 4);
    const int band = *c.planes.actual.samples >> (c.depth - 5);
    const int position = (band - check_between(check, 0, 4)) & 31;
    check->scalar->filters.sao_band(&c.planes.expected, position, c.offsets, c.depth);
    check->tested->filters.sao_band(&c.planes.actual, position, c.offsets, c.depth);
}

static void sao_edge_case(check_state *check) {
    const sao_case c = draw_sao_case(check, 4);
    const ptrdiff_t stride = c.planes.actual.stride;
    check->scalar->filters.sao_edge(c.other, stride, c.eo_class, c.offsets, c.depth,
                                    &c.planes.expected);
    check->tested->filters.sao_edge(c.other, stride, c.eo_class, c.offsets, c.depth,
                                    &c.planes.actual);
}

static void sao_tally_edges_case(check_state *check) {
    const sao_case c = draw_sao_case(check, 70);
    const check_pair tallies = check_output(check, 8, sizeof(int64_t));
    memset(tallies.expected, 1, 4 * sizeof(dtt_sao_tally));
    memset(tallies.actual, 1, 4 * sizeof(dtt_sao_tally));
    check->scalar->filters.sao_tally_edges(c.other, &c.planes.actual, c.eo_class, tallies.expected);
    check->tested->filters.sao_tally_edges(c.other, &c.planes.actual, c.eo_class, tallies.actual);
}

void check_loop_filters(check_state *check) {
    CHECK_FUNCTION(check, filters.luma_vertical, 600, luma_vertical_case);
    CHECK_FUNCTION(check, filters.luma_horizontal, 1000, luma_horizontal_case);
    CHECK_FUNCTION(check, filters.chroma_vertical, 400, chroma_vertical_case);
    CHECK_FUNCTION(check, filters.chroma_horizontal, 400, chroma_horizontal_case);
    CHECK_FUNCTION(check, filters.sao_band, 300, sao_band_case);
    CHECK_FUNCTION(check, filters.sao_edge, 300, sao_edge_case);
    CHECK_FUNCTION(check, filters.sao_tally_edges, 300, sao_tally_edges_case);
}
