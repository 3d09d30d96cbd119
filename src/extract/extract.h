// Samples the luma residuals that an encoder met: its source, less the predictions that the decoder
// makes from its stream. The encoder is ours, or any other. Blocks that reach into the padding
// around the source are left out. Inter residuals come from a motion search instead.
#ifndef DTT_EXTRACT_EXTRACT_H
#define DTT_EXTRACT_EXTRACT_H

#include "base/job.h"
#include "blocks/group.h"
#include "codec/codec_model.h"
#include "decoder/stream_index.h"
#include "encoder/settings.h"
#include "extract/corpus.h"
#include "extract/sampler.h"

// One coded picture.
typedef struct dtt_extraction_item {
    size_t source; // in the corpus
    bool is_inter;
    size_t reference; // inter: the source to code at `qp`, and to predict this one from
    int32_t id;       // the source's number in the whole input, of which this may be a shard
    int qp;
    int repeat;                     // how many earlier items have the same id and QP
    const dtt_stream_index *stream; // NULL to encode the source at `qp`
    size_t number;                  // of the picture in the stream
    const char *name;               // of the picture, for errors
    uint8_t hash[DTT_MD5_SIZE];     // gets the source's
} dtt_extraction_item;

// The modes of inter blocks: no motion, mostly horizontal motion, and the rest.
enum { DTT_MODE_STILL = 100, DTT_MODE_ACROSS, DTT_MODE_UPRIGHT };

enum { DTT_BLOCK_SIDE_COUNT = 7 }; // 1 to 64, by their log2

typedef struct dtt_extraction {
    dtt_corpus corpus;
    dtt_extraction_item *items;
    size_t item_count;
    dtt_settings settings;
    const dtt_codec_model *codec_model;
    int depth; // of every coded picture
    uint64_t seed;
    // The limit for each mode, by width and height. 0 skips a size.
    size_t samples[DTT_BLOCK_SIDE_COUNT][DTT_BLOCK_SIDE_COUNT];
    dtt_sampler samplers[DTT_BLOCK_SIDE_COUNT][DTT_BLOCK_SIDE_COUNT][DTT_LABELS];
} dtt_extraction;

// Fills the samplers, sorted. Free them whether or not this succeeds.
bool dtt_extract(const dtt_job *job, dtt_extraction *extraction, dtt_error *error);
void dtt_extraction_free(dtt_extraction *extraction);

#endif
