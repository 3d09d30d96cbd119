// Tells whether a coded picture was made from a given source. Any encoder keeps its errors to the
// order of the quantiser's step, and most of all those in the mean of a block, which cost least to
// mend. Another picture, even the next frame of the same video, breaks those bounds.
#ifndef DTT_EXTRACT_SOURCE_CHECK_H
#define DTT_EXTRACT_SOURCE_CHECK_H

#include "decoder/stream_index.h"

// All zeros starts a check. Errors are squared, and in units of the squared step.
typedef struct dtt_source_check {
    double blocks, dc_error;
    double samples, error;
} dtt_source_check;

// Whether the source has the coded size, or that less the padding of an odd side for 4:2:0.
static inline bool dtt_has_size_of(const dtt_indexed_picture *coded, const dtt_picture *source) {
    return coded->width == source->width + (coded->colour & source->width) &&
           coded->height == source->height + (coded->colour & source->height);
}

// `source` is the block as the encoder saw it, and `luma` holds its reconstruction.
void dtt_check_block(dtt_source_check *check, const dtt_slice *slice, int qp, dtt_area area,
                     const int16_t *source, const dtt_plane *luma);

bool dtt_conclude_check(const dtt_source_check *check, dtt_error *error);

#endif
