// What an encoder chose for each luma transform block of a picture, and what that cost.
#ifndef DTT_MEASURE_INSPECTION_H
#define DTT_MEASURE_INSPECTION_H

#include "decoder/decoder.h"

typedef struct dtt_inspected_block {
    dtt_area area; // from the corner of the conformance window
    dtt_luma_mode luma;
    dtt_transform_indices indices;
    dtt_base horizontal, vertical;
    bool is_coded, skips_transform;
    int qp;
    // A coding unit's mode and indices are shared equally among its blocks.
    double mode_bits, index_bits, residual_bits;
} dtt_inspected_block;

// All zeros is an inspection that needs no freeing.
typedef struct dtt_inspection {
    dtt_buffer blocks; // of dtt_inspected_block, in decoding order
    dtt_bit_meter meter;
} dtt_inspection;

// Decodes into `picture`, as dtt_decode_picture does; the decoding's observer is not used. The
// inspection starts as zeros. Free its blocks whether or not this succeeds.
bool dtt_inspect_picture(const dtt_job *job, dtt_decoding decoding, dtt_picture *picture,
                         dtt_inspection *inspection, dtt_error *error);

#endif
