// The sample loops of the deblocking filter (H.266, 8.8.3.6) and of SAO (8.8.4.2).
#ifndef DTT_DSP_LOOP_FILTERS_H
#define DTT_DSP_LOOP_FILTERS_H

#include "base/samples.h"

// Describes the transform block that covers 4x4 luma or 2x2 chroma samples. The low byte has the
// flags below, and the high byte has the block's QP less DTT_EDGE_MIN_QP.
typedef uint16_t dtt_edge_unit;

// A flag for vertical edges, shifted left by DTT_HORIZONTAL_EDGES, is the same for horizontal ones.
enum {
    DTT_EDGE_START = 1,      // the unit's left or top side is an edge to filter
    DTT_EDGE_AT_LEAST_8 = 4, // the block's size across the edge
    DTT_EDGE_AT_LEAST_32 = 16,
    DTT_EDGE_BDPCM = 64 | 128,
};

typedef enum dtt_edge_type { DTT_VERTICAL_EDGES, DTT_HORIZONTAL_EDGES } dtt_edge_type;

enum {
    DTT_EDGE_MIN_QP = -12,
    DTT_EDGE_QPS = 64 - DTT_EDGE_MIN_QP,
    DTT_EDGE_BAND = 4,     // the rows of units whose vertical edges are filtered in one call
    DTT_EDGE_PADDING = 16, // the units that may be read past the end of a row
    DTT_SAO_PADDING = 16,  // the samples that may be read, and rewritten, past the end of a row
};

typedef struct dtt_edge_limits {
    int16_t tc, beta;
} dtt_edge_limits;

// One component to deblock. It has an even number of units each way, and a frame's margins.
typedef struct dtt_edge_plane {
    dtt_plane plane;
    const dtt_edge_unit *units;
    ptrdiff_t unit_stride;
    int depth;
    dtt_edge_limits limits[DTT_EDGE_QPS]; // by the edge's QP less DTT_EDGE_MIN_QP
} dtt_edge_plane;

static inline const dtt_edge_limits *dtt_limits_between(const dtt_edge_plane *plane,
                                                        dtt_edge_unit p, dtt_edge_unit q) {
    return &plane->limits[((p >> 8) + (q >> 8) + 1) >> 1];
}

// The distance to one of a sample's two neighbours in SaoEoClass. The other lies opposite.
static inline ptrdiff_t dtt_sao_neighbour(int eo_class, ptrdiff_t stride) {
    return eo_class == 0 ? 1 : stride + (eo_class == 2) - (eo_class == 3);
}

// The samples that one offset would change: how many, and the sum of the source less them.
typedef struct dtt_sao_tally {
    int64_t count, error;
} dtt_sao_tally;

typedef struct dtt_loop_filters {
    // `row` counts units. Vertical edges are filtered in a band of rows that starts there, or in
    // the half of it that the plane has. Horizontal edges are filtered along the top of that row.
    // Chroma's functions take Cb and then Cr, whose sizes, strides and flags are the same.
    void (*luma_vertical)(const dtt_edge_plane *luma, int row);
    void (*luma_horizontal)(const dtt_edge_plane *luma, int row, bool ctb_boundary);
    void (*chroma_vertical)(const dtt_edge_plane *chroma, int row);
    void (*chroma_horizontal)(const dtt_edge_plane *chroma, int row, bool ctb_boundary);

    // `offsets` is SaoOffsetVal[1..4]. For edges, `in` is a copy of `out` and its neighbours.
    void (*sao_band)(const dtt_plane *plane, int band_position, const int8_t *offsets, int depth);
    void (*sao_edge)(const int16_t *in, ptrdiff_t in_stride, int eo_class, const int8_t *offsets,
                     int depth, const dtt_plane *out);
    // Adds to the tallies of the four edge offsets. `source` has the area's stride.
    void (*sao_tally_edges)(const int16_t *source, const dtt_plane *area, int eo_class,
                            dtt_sao_tally *tallies);
} dtt_loop_filters;

#endif
