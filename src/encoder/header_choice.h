// The parameter sets and headers that describe a slice in few bits.
#ifndef DTT_ENCODER_HEADER_CHOICE_H
#define DTT_ENCODER_HEADER_CHOICE_H

#include "vvc/slice_header.h"

// Fills all three for one IDR picture, but for the level. The slice's QP stands in the PPS. What
// cannot be expressed shows only when they are written and resolved.
bool dtt_choose_headers(const dtt_slice *slice, dtt_sps *sps, dtt_pps *pps,
                        dtt_picture_headers *headers, dtt_error *error);

// Fails if slice data that was coded for `wanted` would be misread under `written`.
bool dtt_check_expressed(const dtt_slice *wanted, const dtt_slice *written, dtt_error *error);

#endif
