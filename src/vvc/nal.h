// NAL units in an Annex B byte stream.
#ifndef DTT_VVC_NAL_H
#define DTT_VVC_NAL_H

#include "base/memory.h"

// nal_unit_type (H.266, table 5).
enum {
    DTT_NAL_TRAIL = 0,
    DTT_NAL_RADL = 2,
    DTT_NAL_RASL = 3,
    DTT_NAL_IDR_WITH_LEADING = 7,
    DTT_NAL_IDR = 8,
    DTT_NAL_CRA = 9,
    DTT_NAL_GDR = 10,
    DTT_NAL_LAST_SLICE = 11, // types up to here hold slices
    DTT_NAL_SPS = 15,
    DTT_NAL_PPS = 16,
    DTT_NAL_PREFIX_APS = 17,
    DTT_NAL_SUFFIX_APS = 18,
    DTT_NAL_PICTURE_HEADER = 19,
    DTT_NAL_END_OF_SEQUENCE = 21,
    DTT_NAL_END_OF_STREAM = 22,
    DTT_NAL_SUFFIX_SEI = 24,
    DTT_NAL_UNSPECIFIED = 28, // left to applications; a standard decoder discards it
};

enum { DTT_NAL_HEADER_SIZE = 2 };

typedef struct dtt_nal_unit {
    int type, layer_id, temporal_id;
    size_t start, end; // of its payload in the stream
} dtt_nal_unit;

static inline bool dtt_is_idr(int type) {
    return type == DTT_NAL_IDR_WITH_LEADING || type == DTT_NAL_IDR;
}

// Whether a coded video sequence may start at this type of slice.
static inline bool dtt_is_irap_or_gdr(int type) {
    return type >= DTT_NAL_IDR_WITH_LEADING && type <= DTT_NAL_GDR;
}

// Appends a start code, a header and the payload with emulation prevention, and empties `payload`.
// Returns NumBytesInNalUnit, which leaves out the start code.
size_t dtt_write_nal(dtt_buffer *stream, int type, dtt_buffer *payload);

// Moves on to the next unit, or from all zeros to the first. Past the last one, the type is -1.
// Units with a reserved value in their header are passed over.
bool dtt_next_nal(const uint8_t *stream, size_t size, dtt_nal_unit *unit, dtt_error *error);

// The unit whose payload starts at `start`, cut off after `limit` bytes.
dtt_nal_unit dtt_nal_at(const uint8_t *stream, size_t size, size_t start, size_t limit);

// Replaces `rbsp` by the unit's payload without emulation prevention.
bool dtt_read_rbsp(const uint8_t *stream, const dtt_nal_unit *unit, dtt_buffer *rbsp,
                   dtt_error *error);

#endif
