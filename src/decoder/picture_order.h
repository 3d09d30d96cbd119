// Picture order counts, and which pictures are output (H.266, 8.1.2 and 8.3.1).
#ifndef DTT_DECODER_PICTURE_ORDER_H
#define DTT_DECODER_PICTURE_ORDER_H

#include "vvc/slice_header.h"

// All zeros is the state at the start of a stream.
typedef struct dtt_picture_order {
    // These describe the last picture.
    int poc;         // PicOrderCntVal
    bool output;     // PictureOutputFlag
    size_t sequence; // counts the coded video sequences

    bool in_sequence; // an end of sequence or of bitstream clears it
    bool no_output_before_recovery, recovering;
    int prev_tid0_poc;
    int64_t recovery_poc;
} dtt_picture_order;

// Takes the next picture in decoding order.
bool dtt_order_picture(dtt_picture_order *order, const dtt_picture_headers *headers,
                       int temporal_id, dtt_error *error);

#endif
