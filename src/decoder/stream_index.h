// The pictures of an Annex B stream, found from its headers alone.
#ifndef DTT_DECODER_STREAM_INDEX_H
#define DTT_DECODER_STREAM_INDEX_H

#include "decoder/header_reader.h"
#include "vvc/model_header.h"
#include "vvc/picture_hash.h"
#include "vvc/slice.h"

typedef struct dtt_indexed_picture {
    int poc;           // PicOrderCntVal
    int width, height; // of the conformance window
    int depth, qp;     // the QP is SliceQpY
    dtt_sps_tools tools;
    bool dep_quant;
    bool colour, has_hash;
    dtt_model_header model;
    size_t sequence; // counts the coded video sequences
    dtt_picture_units units;
    size_t hashes_end; // the SEI units with its hashes lie between its slice and here
} dtt_indexed_picture;

// It points into the stream, which must outlive it. All zeros is an index that needs no freeing.
typedef struct dtt_stream_index {
    const uint8_t *bytes;
    size_t size;
    dtt_indexed_picture *pictures; // those that are output, in output order
    size_t count;                  // at least 1
} dtt_stream_index;

// Reads and checks every header. Free the index whether or not this succeeds.
bool dtt_index_stream(const uint8_t *bytes, size_t size, dtt_stream_index *index, dtt_error *error);
void dtt_stream_index_free(dtt_stream_index *index);

// All that decoding one picture needs. All zeros is one that needs no freeing.
typedef struct dtt_coded_picture {
    dtt_slice slice;
    const uint8_t *data; // slice_data() with its trailing bits and any cabac_zero_words
    size_t size;
    dtt_picture_hashes hashes;
    dtt_buffer rbsp; // holds `data`
} dtt_coded_picture;

// `number` is from 0. Threads may share the index. `picture` need not be initialised; free it
// whether or not this succeeds.
bool dtt_load_picture(const dtt_stream_index *index, size_t number, dtt_coded_picture *picture,
                      dtt_error *error);
void dtt_coded_picture_free(dtt_coded_picture *picture);

#endif
