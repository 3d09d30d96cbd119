// Finds the frames that a stream was made from: a first one, and then each n-th.
#ifndef DTT_EXTRACT_MATCH_H
#define DTT_EXTRACT_MATCH_H

#include "base/job.h"
#include "codec/codec_model.h"
#include "decoder/stream_index.h"
#include "extract/corpus.h"

typedef struct dtt_match {
    const dtt_stream_index *stream;
    const char *name;   // for errors
    size_t first, step; // results; the step is 0 if no run of frames has the stream's size
} dtt_match;

// Picks the runs whose first and last frames lie nearest to those of each stream. That a run is
// near enough is for extraction to check.
bool dtt_match_streams(const dtt_job *job, const dtt_corpus *frames,
                       const dtt_codec_model *codec_model, dtt_match *matches, size_t count,
                       dtt_error *error);

#endif
