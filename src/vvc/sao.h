// Sample adaptive offset: its syntax (H.266, 7.3.11.3) and its filter (8.8.4).
#ifndef DTT_VVC_SAO_H
#define DTT_VVC_SAO_H

#include "dsp/dsp.h"
#include "vvc/bins.h"
#include "vvc/frame.h"

typedef enum dtt_sao_type { DTT_SAO_OFF, DTT_SAO_BAND, DTT_SAO_EDGE } dtt_sao_type;

typedef struct dtt_sao_ctb {
    uint8_t type_idx, band_position, eo_class;
    int8_t offsets[4]; // SaoOffsetVal[1..4]
} dtt_sao_ctb;

// A merged CTU holds a copy of its neighbour's parameters.
typedef struct dtt_sao_ctu {
    bool merge_left_flag, merge_up_flag;
    dtt_sao_ctb ctbs[DTT_COMPONENTS];
} dtt_sao_ctu;

typedef struct dtt_sao_slice {
    bool luma_used_flag, chroma_used_flag;
} dtt_sao_slice;

static inline int dtt_sao_largest_offset(int depth) {
    return (1 << (depth - 5)) - 1;
}

// The part of an area that takes edge offsets: where both neighbours lie within the plane.
dtt_area dtt_sao_edge_area(const dtt_plane *plane, dtt_area area, int eo_class);

// sao() for one CTU, or nothing if the slice does not use it. `ctus` has the picture's, in row
// order, and starts as zeros when reading.
void dtt_code_sao(dtt_bins *bins, dtt_contexts *contexts, const dtt_sao_slice *slice,
                  const dtt_frame *frame, dtt_sao_ctu *ctus, int column, int row);

// Filters the frame in place. It fails only for lack of memory.
bool dtt_apply_sao(const dtt_dsp *dsp, const dtt_sao_ctu *ctus, dtt_frame *frame, dtt_error *error);

#endif
