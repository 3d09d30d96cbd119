// NAL units in an Annex B byte stream.
#ifndef DTT_VVC_NAL_H
#define DTT_VVC_NAL_H

#include "base/memory.h"

enum {
    DTT_NAL_IDR_WITH_LEADING = 7,
    DTT_NAL_IDR = 8,
    DTT_NAL_LAST_SLICE = 11, // types up to here hold slices
    DTT_NAL_SPS = 15,
    DTT_NAL_PPS = 16,
    DTT_NAL_PICTURE_HEADER = 19,
    DTT_NAL_SUFFIX_SEI = 24,
    DTT_NAL_UNSPECIFIED = 28, // left to applications; a standard decoder discards it
};

// Appends a start code, a header and the payload with emulation prevention, and empties `payload`.
void dtt_write_nal(dtt_buffer *stream, int type, dtt_buffer *payload);

// Reads the unit at `*position` into `payload`, and moves on. Past the last one, `*type` is -1.
bool dtt_read_nal(const uint8_t *stream, size_t size, size_t *position, int *type,
                  dtt_buffer *payload, dtt_error *error);

#endif
