// Tells whether a coded picture was made from a given source. An encoder keeps its errors to the
// order of the quantiser's step, and most of all those in the mean of a block, which cost least to
// mend. Another picture breaks those bounds, unless the step is so coarse that it hides the
// difference. docs/residuals.md tells which near misses are caught.
#ifndef DTT_EXTRACT_SOURCE_CHECK_H
#define DTT_EXTRACT_SOURCE_CHECK_H

#include "decoder/stream_index.h"
#include "vvc/coding_unit.h"

enum { DTT_SOURCE_SHIFTS = 5 }; // none, and one sample each way

// Set the first two fields; the rest starts as zeros.
typedef struct dtt_source_check {
    const dtt_picture *source;
    const int16_t *as_coded; // what the encoder made of each sample value
    // Errors are squared, and in units of the squared step.
    double blocks, dc_excess;
    double samples, error;
    double ac_errors[DTT_SOURCE_SHIFTS];
} dtt_source_check;

// Whether the source has the coded size, or that less the padding of an odd side for 4:2:0.
static inline bool dtt_has_size_of(const dtt_indexed_picture *coded, const dtt_picture *source) {
    return coded->width == source->width + (coded->colour & source->width) &&
           coded->height == source->height + (coded->colour & source->height);
}

// Whether a block of the coded picture lies within the source, `margin` samples from its edges.
static inline bool dtt_lies_in_source(const dtt_slice *slice, const dtt_picture *source,
                                      dtt_area area, int margin) {
    const int x = area.x - slice->window.x, y = area.y - slice->window.y;
    return x >= margin && x + area.width + margin <= source->width && y >= margin &&
           y + area.height + margin <= source->height;
}

// `luma` holds the block's reconstruction.
void dtt_check_block(dtt_source_check *check, const dtt_slice *slice, int qp,
                     const dtt_transform_unit *tu, const dtt_plane *luma);

bool dtt_conclude_check(const dtt_source_check *check, dtt_error *error);

#endif
