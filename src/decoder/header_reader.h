// Reads the parameter sets of a stream as they come, and each slice's headers against them.
#ifndef DTT_DECODER_HEADER_READER_H
#define DTT_DECODER_HEADER_READER_H

#include "vvc/model_header.h"
#include "vvc/nal.h"
#include "vvc/resolve_slice.h"

// No header is this long before its extension data, which is never read.
enum { DTT_MAX_HEADER_SIZE = 1 << 17 };

// Where the payloads of a picture's NAL units start in the stream, or 0 for one that it lacks.
typedef struct dtt_picture_units {
    size_t sps, pps, alf_aps[DTT_ALF_APS_IDS], lmcs_aps, picture_header, slice;
} dtt_picture_units;

// What reading a slice's headers gives, beside the dtt_slice.
typedef struct dtt_slice_unit {
    dtt_model_header model;
    const dtt_picture_headers *headers; // valid until the next unit is read
    dtt_picture_units units;
    size_t header_size; // the bytes of the RBSP before slice_data()
} dtt_slice_unit;

typedef struct dtt_header_reader dtt_header_reader;

// Returns NULL with the error set, or a reader that the caller releases with free().
dtt_header_reader *dtt_header_reader_new(dtt_error *error);

// Takes an SPS, a PPS, an APS or a picture header.
bool dtt_read_header_unit(dtt_header_reader *reader, const dtt_nal_unit *unit,
                          const dtt_buffer *rbsp, dtt_error *error);

// Takes a slice, which follows a model header if `slice_unit->model` has a version.
bool dtt_read_slice_unit(dtt_header_reader *reader, const dtt_nal_unit *unit,
                         const dtt_buffer *rbsp, dtt_slice_unit *slice_unit, dtt_slice *slice,
                         dtt_error *error);

// Whether a picture header has come and its slice has not.
bool dtt_awaits_slice(const dtt_header_reader *reader);

#endif
