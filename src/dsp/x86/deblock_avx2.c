// deblock.c for AVX2. A vector holds the lines of four units along an edge: 16 of luma, or 8 of Cb
// and then 8 of Cr. Edges of one type change no sample that another reads, so any order will do.
#include "dsp/versions.h"

#ifdef __x86_64__
#include <string.h>

#include "dsp/x86/deblock_filters_avx2.h"

// Where the lines of a vector lie. `halves` point at q0 of lines 0 and 8.
typedef struct position {
    dtt_edge_type type;
    bool luma;
    int16_t *halves[2];
    ptrdiff_t stride;
    ptrdiff_t fifth_line; // the distance from line 0 to line 4 of a vertical edge
} position;

DTT_INLINE void transpose_halves(lanes rows[8]) {
    lanes pairs[8], quads[8];
    DTT_UNROLLED_FOR (int i = 0; i < 8; i += 2) {
        pairs[i] = _mm256_unpacklo_epi16(rows[i], rows[i + 1]);
        pairs[i + 1] = _mm256_unpackhi_epi16(rows[i], rows[i + 1]);
    }
    DTT_UNROLLED_FOR (int i = 0; i < 4; i++) {
        const int from = i + (i & 2);
        quads[2 * i] = _mm256_unpacklo_epi32(pairs[from], pairs[from + 2]);
        quads[2 * i + 1] = _mm256_unpackhi_epi32(pairs[from], pairs[from + 2]);
    }
    DTT_UNROLLED_FOR (int i = 0; i < 4; i++) {
        rows[2 * i] = _mm256_unpacklo_epi64(quads[i], quads[i + 4]);
        rows[2 * i + 1] = _mm256_unpackhi_epi64(quads[i], quads[i + 4]);
    }
}

// Samples by their distance from q0, so that p0 is at -1.
DTT_INLINE words *samples_at(segments *edge, int distance) {
    return distance < 0 ? &edge->samples[0][-1 - distance] : &edge->samples[1][distance];
}

DTT_INLINE ptrdiff_t row_offset(const position *at, int start, int i) {
    if (at->type == DTT_HORIZONTAL_EDGES)
        return (start + i) * at->stride;
    return start + i % 4 * at->stride + i / 4 * at->fifth_line;
}

// Reads the 8 samples of each line from `start`, and keeps those from `first` to `last`.
DTT_INLINE void load_lines(const position *at, int start, int first, int last, segments *edge) {
    lanes rows[8];
    DTT_UNROLLED_FOR (int i = 0; i < 8; i++) {
        const ptrdiff_t offset = row_offset(at, start, i);
        rows[i] = at->luma && at->type == DTT_HORIZONTAL_EDGES
                      ? load(at->halves[0] + offset)
                      : load_both_128(at->halves[0] + offset, at->halves[1] + offset);
    }
    if (at->type == DTT_VERTICAL_EDGES)
        transpose_halves(rows);
    DTT_UNROLLED_FOR (int i = first; i <= last; i++)
        *samples_at(edge, i) = (words)rows[i - start];
}

// Writes the samples from `first` to `last`, and perhaps the others of the 8 from `start`.
DTT_INLINE void store_lines(const position *at, int start, int first, int last, segments *edge) {
    const bool vertical = at->type == DTT_VERTICAL_EDGES;
    lanes rows[8];
    DTT_UNROLLED_FOR (int i = 0; i < 8; i++)
        rows[i] = (lanes)*samples_at(edge, start + i);
    if (vertical)
        transpose_halves(rows);
    DTT_UNROLLED_FOR (int i = 0; i < 8; i++) {
        const ptrdiff_t offset = row_offset(at, start, i);
        if (!vertical && (start + i < first || start + i > last))
            continue;
        if (at->luma && !vertical)
            store(at->halves[0] + offset, rows[i]);
        else
            _mm256_storeu2_m128i((void *)(at->halves[1] + offset), (void *)(at->halves[0] + offset),
                                 rows[i]);
    }
}

// Four pairs of values in each half, to the first or second of a pair on each of a unit's lines.
DTT_INLINE words spread(lanes pairs, bool luma, int16_t which) {
    const words of_luma = {0, 0, 0, 0, 2, 2, 2, 2, 4, 4, 4, 4, 6, 6, 6, 6};
    const words of_chroma = {0, 0, 2, 2, 4, 4, 6, 6, 0, 0, 2, 2, 4, 4, 6, 6};
    const words index = (luma ? of_luma : of_chroma) + which;
    return (words)_mm256_shuffle_epi8(pairs, (lanes)(index * 0x0202 + 0x0100));
}

DTT_INLINE lanes repeat_pair(const void *pair) {
    int32_t bits;
    memcpy(&bits, pair, sizeof bits);
    return _mm256_set1_epi32(bits);
}

DTT_INLINE lanes one_of_each(const lanes repeated[4]) {
    return _mm256_blend_epi32(_mm256_blend_epi32(repeated[0], repeated[1], 0x22),
                              _mm256_blend_epi32(repeated[2], repeated[3], 0x88), 0xcc);
}

// `units` are the indices of side Q's four units, and side P's lie `across` before them.
DTT_INLINE lanes limits_of(const dtt_edge_plane *plane, const ptrdiff_t units[4],
                           ptrdiff_t across) {
    lanes repeated[4];
    DTT_UNROLLED_FOR (int i = 0; i < 4; i++)
        repeated[i] = repeat_pair(
            dtt_limits_between(plane, plane->units[units[i] - across], plane->units[units[i]]));
    return one_of_each(repeated);
}

DTT_INLINE words has_flag(words units, int flag) {
    return (units & (int16_t)flag) == (int16_t)flag;
}

// `pairs` has the units of sides P and Q.
DTT_INLINE void describe(const dtt_edge_plane *planes, const position *at, lanes pairs,
                         const ptrdiff_t units[4], ptrdiff_t across, segments *edge) {
    const words p = spread(pairs, at->luma, 0), q = spread(pairs, at->luma, 1);
    lanes limits = limits_of(planes, units, across);
    if (!at->luma)
        limits = _mm256_blend_epi32(limits, limits_of(planes + 1, units, across), 0xf0);
    edge->tc = spread(limits, at->luma, 0);
    edge->beta = spread(limits, at->luma, 1);
    edge->highest = (words)splat((1 << planes->depth) - 1);
    edge->filtered = has_flag(q, DTT_EDGE_START << at->type) & ~has_flag(p & q, DTT_EDGE_BDPCM);
    edge->wide = edge->filtered & has_flag(p & q, DTT_EDGE_AT_LEAST_8 << at->type);
    edge->large[0] = edge->wide & has_flag(p, DTT_EDGE_AT_LEAST_32 << at->type);
    edge->large[1] = edge->wide & has_flag(q, DTT_EDGE_AT_LEAST_32 << at->type);
}

DTT_INLINE void deblock_luma(const position *at, bool ctb_boundary, segments *edge) {
    if (ctb_boundary)
        edge->large[0] = (words){0};
    load_lines(at, -4, -4, 3, edge);
    const words candidates = may_take_long(edge);
    if (!any(candidates)) {
        filter_short(edge, (words){0});
        store_lines(at, -4, -3, 2, edge);
        return;
    }
    load_lines(at, -8, -8, -5, edge);
    load_lines(at, 0, 4, 7, edge);
    const words is_long = takes_long(edge, candidates);
    filter_short(edge, is_long);
    filter_long(edge, is_long);
    store_lines(at, -8, -7, -1, edge);
    store_lines(at, 0, 0, 6, edge);
}

DTT_INLINE void deblock_chroma(const position *at, bool ctb_boundary, segments *edge) {
    load_lines(at, -4, -4, 3, edge);
    if (ctb_boundary)
        edge->samples[0][2] = edge->samples[0][3] = edge->samples[0][1];
    filter_chroma(edge);
    if (ctb_boundary)
        store_lines(at, -4, -1, 2, edge);
    else
        store_lines(at, -4, -3, 2, edge);
}

// A bit for each of up to 64 columns of units, set if an edge starts there in any of the rows.
DTT_INLINE uint64_t find_edges(const dtt_edge_unit *units, const ptrdiff_t *rows, int row_count,
                               int columns, dtt_edge_type type) {
    uint64_t found = 0;
    for (int x = 0; x < dtt_min(columns, 64); x += 16) {
        lanes flags = load(units + rows[0] + x);
        DTT_UNROLLED_FOR (int i = 1; i < row_count; i++)
            flags |= load(units + rows[i] + x);
        flags = _mm256_slli_epi16(flags, 15 - (int)type);
        found |= (uint64_t)_mm_movemask_epi8(_mm_packs_epi16(HALF(flags, 0), HALF(flags, 1))) << x;
    }
    return columns < 64 ? found & ((UINT64_C(1) << columns) - 1) : found;
}

static const uint64_t every_fourth = 0x1111111111111111;

// Half a band is filtered as a whole one whose second half is the first again.
DTT_INLINE void filter_vertical(const dtt_edge_plane *planes, bool luma, int row) {
    const int size = luma ? 4 : 2, columns = planes->plane.width / size;
    const bool whole = (row + DTT_EDGE_BAND) * size <= planes->plane.height;
    const ptrdiff_t stride = planes->plane.stride, next = planes->unit_stride;
    const ptrdiff_t first = row * next, third = whole ? first + 2 * next : first;
    const ptrdiff_t rows[4] = {first, first + next, third, third + next};
    int16_t *low = dtt_sample_at(&planes->plane, 0, row * size);
    int16_t *high =
        luma ? low + (whole ? 8 * stride : 0) : dtt_sample_at(&planes[1].plane, 0, row * size);
    for (int left = 0; left < columns; left += 64) {
        uint64_t edges =
            find_edges(planes->units + left, rows, 4, columns - left, DTT_VERTICAL_EDGES);
        for (edges &= luma ? UINT64_MAX : every_fourth; edges; edges &= edges - 1) {
            const ptrdiff_t x = left + __builtin_ctzll(edges);
            const ptrdiff_t units[4] = {rows[0] + x, rows[1] + x, rows[2] + x, rows[3] + x};
            const position at = {DTT_VERTICAL_EDGES,
                                 luma,
                                 {low + size * x, high + size * x},
                                 stride,
                                 luma || whole ? 4 * stride : 0};
            lanes pairs[4];
            DTT_UNROLLED_FOR (int i = 0; i < 4; i++)
                pairs[i] = repeat_pair(planes->units + units[i] - 1);
            segments edge;
            describe(planes, &at, one_of_each(pairs), units, 1, &edge);
            if (luma)
                deblock_luma(&at, false, &edge);
            else
                deblock_chroma(&at, false, &edge);
        }
    }
}

DTT_INLINE void filter_horizontal(const dtt_edge_plane *planes, bool luma, int row,
                                  bool ctb_boundary) {
    const int size = luma ? 4 : 2, columns = planes->plane.width / size;
    const ptrdiff_t stride = planes->plane.stride, across = planes->unit_stride;
    const ptrdiff_t first = row * across;
    int16_t *low = dtt_sample_at(&planes->plane, 0, row * size);
    int16_t *high = luma ? low + 8 : dtt_sample_at(&planes[1].plane, 0, row * size);
    for (int left = 0; left < columns; left += 64) {
        uint64_t edges =
            find_edges(planes->units + left, &first, 1, columns - left, DTT_HORIZONTAL_EDGES);
        edges |= edges >> 1;
        for (edges = (edges | edges >> 2) & every_fourth; edges; edges &= edges - 1) {
            const ptrdiff_t x = left + __builtin_ctzll(edges);
            const ptrdiff_t units[4] = {first + x, first + x + 1, first + x + 2, first + x + 3};
            const position at = {
                DTT_HORIZONTAL_EDGES, luma, {low + size * x, high + size * x}, stride, 0};
            const dtt_edge_unit *q = planes->units + first + x;
            __m128i pairs = _mm_unpacklo_epi16(load_64(q - across), load_64(q));
            if (x + 4 > columns) // the last two units are padding
                pairs = _mm_move_epi64(pairs);
            segments edge;
            describe(planes, &at, repeat_128(pairs), units, across, &edge);
            if (luma)
                deblock_luma(&at, ctb_boundary, &edge);
            else
                deblock_chroma(&at, ctb_boundary, &edge);
        }
    }
}

static void luma_vertical(const dtt_edge_plane *luma, int row) {
    filter_vertical(luma, true, row);
}

static void luma_horizontal(const dtt_edge_plane *luma, int row, bool ctb_boundary) {
    filter_horizontal(luma, true, row, ctb_boundary);
}

static void chroma_vertical(const dtt_edge_plane *chroma, int row) {
    filter_vertical(chroma, false, row);
}

static void chroma_horizontal(const dtt_edge_plane *chroma, int row, bool ctb_boundary) {
    filter_horizontal(chroma, false, row, ctb_boundary);
}

void dtt_deblock_avx2(dtt_dsp *dsp) {
    dsp->filters.luma_vertical = luma_vertical;
    dsp->filters.luma_horizontal = luma_horizontal;
    dsp->filters.chroma_vertical = chroma_vertical;
    dsp->filters.chroma_horizontal = chroma_horizontal;
}
#endif
