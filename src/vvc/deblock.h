// The deblocking filter of an intra picture (H.266, 8.8.3).
#ifndef DTT_VVC_DEBLOCK_H
#define DTT_VVC_DEBLOCK_H

#include "dsp/dsp.h"
#include "vvc/frame.h"

// The values in force for the slice, by component.
typedef struct dtt_deblock_offsets {
    int beta_offset_div2[DTT_COMPONENTS], tc_offset_div2[DTT_COMPONENTS];
} dtt_deblock_offsets;

// What the filter needs to know of each transform block of a picture.
typedef struct dtt_edge_map dtt_edge_map;

// Returns NULL with the error set, or a map that the caller releases with free().
dtt_edge_map *dtt_edge_map_for(const dtt_frame *frame, dtt_error *error);

// Every transform block is marked once, in decoding order, in its component's samples. A luma
// side may be 1 or 2, and a chroma height 2. `qp` is QpY; chroma's are Qp'Cb and Qp'Cr, or twice
// Qp'CbCr where TuCResMode is 2, less QpBdOffset.
void dtt_mark_luma_block(dtt_edge_map *map, dtt_area area, int qp, bool bdpcm);
void dtt_mark_chroma_block(dtt_edge_map *map, dtt_area area, int qp_cb, int qp_cr, bool bdpcm);

void dtt_deblock(const dtt_dsp *dsp, const dtt_edge_map *map, const dtt_deblock_offsets *offsets,
                 dtt_frame *frame);

// For trials: filters a copy of the picture's rows from `top`, a multiple of 16. Where the copy
// ends before the picture does, the nearest 16 rows of luma and 8 of chroma may come out wrong.
void dtt_deblock_strip(const dtt_dsp *dsp, const dtt_edge_map *map,
                       const dtt_deblock_offsets *offsets, int top, dtt_frame *strip);

#endif
