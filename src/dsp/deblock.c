// Decisions and filters for the edges of intra blocks (H.266, 8.8.3.6).
#include <stdlib.h>

#include "dsp/versions.h"

// The samples on one side of an edge: p0, p1 and so on, or q0, q1 and so on.
typedef int side[8];

// Four lines of luma or two of chroma that cross an edge. Index 0 is side P, and 1 is side Q.
typedef struct segment {
    int16_t *q0;
    ptrdiff_t across, along;
    int tc, beta, highest;
    int lengths[2]; // maxFilterLengthP and maxFilterLengthQ
} segment;

typedef struct line {
    side sides[2];
} line;

static int16_t *sample_of(const segment *edge, int k, int s, int i) {
    return edge->q0 + k * edge->along + (s ? i : -1 - i) * edge->across;
}

static line load_line(const segment *edge, int k) {
    line loaded = {0};
    for (int s = 0; s < 2; s++)
        for (int i = 0; i <= dtt_max(edge->lengths[s], 3); i++)
            loaded.sides[s][i] = *sample_of(edge, k, s, i);
    return loaded;
}

// Moves a sample towards a value, by at most `limit`.
static void approach(int16_t *sample, int value, int limit) {
    *sample = (int16_t)dtt_clamp(value, *sample - limit, *sample + limit);
}

static void add_clipped(const segment *edge, int16_t *sample, int delta) {
    *sample = (int16_t)dtt_clamp(*sample + delta, 0, edge->highest);
}

static int second_difference(const int *v) {
    return abs(v[0] - 2 * v[1] + v[2]);
}

static bool has_small_step(const segment *edge, const line *l) {
    return abs(l->sides[0][0] - l->sides[1][0]) < (5 * edge->tc + 1) >> 1;
}

// dSam (8.8.3.6.6 and 8.8.3.6.9), for the strong filters that change three samples on each side.
static bool suits_strong(const segment *edge, const line *l) {
    const int *p = l->sides[0], *q = l->sides[1];
    return 2 * (second_difference(p) + second_difference(q)) < edge->beta >> 2 &&
           abs(p[3] - p[0]) + abs(q[3] - q[0]) < edge->beta >> 3 && has_small_step(edge, l);
}

// dSam for the long filter.
static bool suits_long(const segment *edge, const line *l) {
    int activity = 0, spread = 0;
    for (int s = 0; s < 2; s++) {
        const int *v = l->sides[s];
        int d = second_difference(v), range = abs(v[3] - v[0]);
        if (edge->lengths[s] == 7) {
            d = (d + second_difference(v + 3) + 1) >> 1;
            range = (range + abs(v[4] - v[5] - v[6] + v[7]) + abs(v[3] - v[7]) + 1) >> 1;
        }
        activity += d;
        spread += range;
    }
    return 2 * activity < edge->beta >> 4 && spread < (3 * edge->beta) >> 5 &&
           has_small_step(edge, l);
}

// 8.8.3.6.8. No intra block has a length of 5.
static void filter_long(const segment *edge, int k) {
    static const int weights[2][7] = {{53, 32, 11}, {59, 50, 41, 32, 23, 14, 5}};
    static const int limits[2][7] = {{6, 4, 2}, {6, 5, 4, 3, 2, 1, 1}};
    const line l = load_line(edge, k);
    int sum = 8;
    for (int s = 0; s < 2; s++) {
        const int *v = l.sides[s];
        sum += edge->lengths[s] == 7 ? 2 * v[0] + v[1] + v[2] + v[3] + v[4] + v[5] + v[6]
                                     : 3 * v[0] + 3 * v[1] + 2 * v[2];
    }
    for (int s = 0; s < 2; s++) {
        const int length = edge->lengths[s], large = length == 7;
        const int outer = (l.sides[s][length - 1] + l.sides[s][length] + 1) >> 1;
        for (int i = 0; i < length; i++)
            approach(sample_of(edge, k, s, i),
                     outer + dtt_round_shift(((sum >> 4) - outer) * weights[large][i], 6),
                     (edge->tc * limits[large][i]) >> 1);
    }
}

// 8.8.3.6.7, with dE equal to 2.
static void filter_strong(const segment *edge, int k) {
    const line l = load_line(edge, k);
    for (int s = 0; s < 2; s++) {
        const int *v = l.sides[s], *other = l.sides[!s], inner = v[1] + v[0] + other[0];
        approach(sample_of(edge, k, s, 0), (v[2] + 2 * inner + other[1] + 4) >> 3, 3 * edge->tc);
        approach(sample_of(edge, k, s, 1), (v[2] + inner + 2) >> 2, 2 * edge->tc);
        approach(sample_of(edge, k, s, 2), (2 * v[3] + 3 * v[2] + inner + 4) >> 3, edge->tc);
    }
}

// 8.8.3.6.7, with dE equal to 1. `second` is dEp and dEq.
static void filter_weak(const segment *edge, int k, const bool second[2]) {
    const line l = load_line(edge, k);
    const int *p = l.sides[0], *q = l.sides[1], half = edge->tc >> 1;
    const int step = (9 * (q[0] - p[0]) - 3 * (q[1] - p[1]) + 8) >> 4;
    if (abs(step) >= 10 * edge->tc)
        return;
    for (int s = 0; s < 2; s++) {
        const int *v = l.sides[s], delta = dtt_clamp(s ? -step : step, -edge->tc, edge->tc);
        add_clipped(edge, sample_of(edge, k, s, 0), delta);
        if (second[s])
            add_clipped(edge, sample_of(edge, k, s, 1),
                        dtt_clamp((((v[2] + v[0] + 1) >> 1) - v[1] + delta) >> 1, -half, half));
    }
}

// 8.8.3.6.2. Wherever two lines suit the long filter, the clause's dL < beta holds too.
static void filter_luma(const segment *edge) {
    const line first = load_line(edge, 0), last = load_line(edge, 3);
    const int longest = dtt_max(edge->lengths[0], edge->lengths[1]);
    const bool is_long = longest == 7 && suits_long(edge, &first) && suits_long(edge, &last);
    const bool is_strong = longest > 1 && suits_strong(edge, &first) && suits_strong(edge, &last);
    int activity = 0;
    bool second[2];
    for (int s = 0; s < 2; s++) {
        const int d = second_difference(first.sides[s]) + second_difference(last.sides[s]);
        second[s] = longest > 1 && d < (edge->beta + (edge->beta >> 1)) >> 3;
        activity += d;
    }
    for (int k = 0; k < 4; k++) {
        if (is_long)
            filter_long(edge, k);
        else if (is_strong)
            filter_strong(edge, k);
        else if (activity < edge->beta)
            filter_weak(edge, k, second);
    }
}

// 8.8.3.6.4 and 8.8.3.6.10. Above a CTB boundary, p1 stands in for p2 and p3.
static void filter_chroma(const segment *edge) {
    line lines[2] = {load_line(edge, 0), load_line(edge, 1)};
    for (int k = 0; k < 2 && edge->lengths[0] == 1; k++)
        lines[k].sides[0][2] = lines[k].sides[0][3] = lines[k].sides[0][1];
    const bool is_strong =
        edge->lengths[1] == 3 && suits_strong(edge, &lines[0]) && suits_strong(edge, &lines[1]);
    for (int k = 0; k < 2; k++) {
        const int *p = lines[k].sides[0], *q = lines[k].sides[1];
        const int delta =
            dtt_clamp((4 * (q[0] - p[0]) + p[1] - q[1] + 4) >> 3, -edge->tc, edge->tc);
        for (int s = 0; s < 2; s++) {
            if (!is_strong) {
                add_clipped(edge, sample_of(edge, k, s, 0), s ? -delta : delta);
                continue;
            }
            const int *v = lines[k].sides[s], *other = lines[k].sides[!s];
            const int shared = v[3] + v[2] + v[1] + v[0] + other[0] + 4;
            const int rest[3] = {other[1] + other[2], v[3] + other[1], 2 * v[3]};
            for (int i = 0; i < edge->lengths[s]; i++)
                approach(sample_of(edge, k, s, i), (shared + v[i] + rest[i]) >> 3, edge->tc);
        }
    }
}

// The edges of one type that start in a row of units. Their bS is 2, or 0 between BDPCM blocks.
static void filter_row(const dtt_edge_plane *plane, bool luma, dtt_edge_type type, int row,
                       bool ctb_boundary) {
    const int size = luma ? 4 : 2;
    const bool vertical = type == DTT_VERTICAL_EDGES;
    const dtt_edge_unit *units = plane->units + row * plane->unit_stride;
    segment edge = {.across = vertical ? 1 : plane->plane.stride,
                    .along = vertical ? plane->plane.stride : 1,
                    .highest = (1 << plane->depth) - 1};
    for (int x = 0; x < plane->plane.width / size; x += vertical && !luma ? 4 : 1) {
        const dtt_edge_unit q = units[x];
        if (!(q >> type & DTT_EDGE_START))
            continue;
        const dtt_edge_unit p = units[x - (vertical ? 1 : plane->unit_stride)];
        if (p & q & DTT_EDGE_BDPCM)
            continue;
        const dtt_edge_limits limits = *dtt_limits_between(plane, p, q);
        const bool wide = (p & q) >> type & DTT_EDGE_AT_LEAST_8;
        edge.q0 = dtt_sample_at(&plane->plane, x * size, row * size);
        edge.tc = limits.tc;
        edge.beta = limits.beta;
        edge.lengths[0] = edge.lengths[1] = wide ? 3 : 1;
        if (luma) {
            if (wide && !ctb_boundary && p >> type & DTT_EDGE_AT_LEAST_32)
                edge.lengths[0] = 7;
            if (wide && q >> type & DTT_EDGE_AT_LEAST_32)
                edge.lengths[1] = 7;
            filter_luma(&edge);
        } else {
            if (ctb_boundary)
                edge.lengths[0] = 1;
            filter_chroma(&edge);
        }
    }
}

static void luma_vertical(const dtt_edge_plane *luma, int row) {
    for (int y = row; y < dtt_min(row + DTT_EDGE_BAND, luma->plane.height / 4); y++)
        filter_row(luma, true, DTT_VERTICAL_EDGES, y, false);
}

static void luma_horizontal(const dtt_edge_plane *luma, int row, bool ctb_boundary) {
    filter_row(luma, true, DTT_HORIZONTAL_EDGES, row, ctb_boundary);
}

static void chroma_vertical(const dtt_edge_plane *chroma, int row) {
    for (int c = 0; c < 2; c++)
        for (int y = row; y < dtt_min(row + DTT_EDGE_BAND, chroma->plane.height / 2); y++)
            filter_row(&chroma[c], false, DTT_VERTICAL_EDGES, y, false);
}

static void chroma_horizontal(const dtt_edge_plane *chroma, int row, bool ctb_boundary) {
    for (int c = 0; c < 2; c++)
        filter_row(&chroma[c], false, DTT_HORIZONTAL_EDGES, row, ctb_boundary);
}

void dtt_deblock_scalar(dtt_dsp *dsp) {
    dsp->filters.luma_vertical = luma_vertical;
    dsp->filters.luma_horizontal = luma_horizontal;
    dsp->filters.chroma_vertical = chroma_vertical;
    dsp->filters.chroma_horizontal = chroma_horizontal;
}
