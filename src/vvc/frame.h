// A picture as it is coded: whole coding blocks, before the conformance window crops it.
#ifndef DTT_VVC_FRAME_H
#define DTT_VVC_FRAME_H

#include "base/samples.h"
#include "vvc/sizes.h"

// Samples this far to the left and right of a plane, and this many rows above and below it, may be
// read and written. They hold nothing in particular.
enum { DTT_FRAME_MARGIN = 64, DTT_FRAME_MARGIN_ROWS = 4 };

// Luma sides are multiples of 8. Every row starts on a 64-byte boundary.
typedef struct dtt_frame {
    int depth;
    bool colour; // 4:2:0, or else 4:0:0
    int ctb_log2_size, ctb_columns, ctb_rows;
    dtt_plane planes[DTT_COMPONENTS];
    int16_t *memory;
} dtt_frame;

// Free the frame whether or not this succeeds. All zeros is a frame that needs no freeing.
bool dtt_frame_allocate(dtt_frame *frame, int width, int height, int depth, bool colour,
                        int ctb_log2_size, dtt_error *error);
void dtt_frame_free(dtt_frame *frame);

// Fills the frame from a picture that is no larger and no deeper. Samples are shifted up to the
// frame's depth, and the last column and row repeat. A grey frame takes luma alone.
void dtt_frame_load(dtt_frame *frame, const dtt_picture *picture);

// Copies out the window that starts at (left, top) in luma samples and has the picture's size.
void dtt_frame_crop(const dtt_frame *frame, int left, int top, dtt_picture *picture);

// The part of a CTB that lies within the picture, in the component's samples.
dtt_area dtt_ctb_area(const dtt_frame *frame, dtt_component component, int column, int row);

#endif
