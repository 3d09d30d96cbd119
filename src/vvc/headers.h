// The parameter sets and the slice header (H.266, 7.3.2.4, 7.3.2.5, 7.3.2.8 and 7.3.7) of one
// 4:0:0 intra picture with 32x32 CTUs, the quadtree and explicit MTS. Each function writes or
// reads, and reading names any other tool that it finds in use.
#ifndef DTT_VVC_HEADERS_H
#define DTT_VVC_HEADERS_H

#include "vvc/bits.h"

enum { DTT_CTU = 32, DTT_PICTURE_UNIT = 8 };

typedef struct dtt_headers {
    int width, height; // as coded: multiples of DTT_PICTURE_UNIT
    int crop_left, crop_right, crop_top, crop_bottom;
    int depth, qp;

    // What later syntax depends on. All are zero in the streams that we write.
    int unused_levels; // of the quadtree, from 4x4 up
    int sps_id, pps_id, extra_order_bits;
    bool may_override_partitions, may_skip_output;
} dtt_headers;

void dtt_sequence_parameter_set(dtt_bits *bits, dtt_headers *headers);
void dtt_picture_parameter_set(dtt_bits *bits, dtt_headers *headers);
void dtt_slice_header(dtt_bits *bits, dtt_headers *headers);

#endif
