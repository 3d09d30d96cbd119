#include "extract/match.h"

#include <math.h>

#include "base/random.h"
#include "decoder/decoder.h"
#include "extract/source_check.h"

// Pictures are compared at this many scattered places, at this depth.
enum { PLACES = 1 << 14, DEPTH = 10 };

typedef struct matcher {
    const dtt_job *job;
    const dtt_corpus *frames;
    const dtt_codec_model *codec_model;
    const dtt_match *matches;
    size_t ends;               // each stream has two: its first picture and its last
    int16_t (*probes)[PLACES]; // of each end
    float *distances;          // by end and then by frame
} matcher;

static size_t number_of_end(const matcher *self, size_t end) {
    return end % 2 ? self->matches[end / 2].stream->count - 1 : 0;
}

// A source with an odd side is coded one sample larger, and both must give the same places.
static void probe(const dtt_picture *picture, int16_t *values) {
    const uint64_t width = (uint64_t)(picture->width - 1) / 2 * 2 + 1,
                   height = (uint64_t)(picture->height - 1) / 2 * 2 + 1;
    dtt_random random = {1};
    for (int i = 0; i < PLACES; i++) {
        const int16_t *row = dtt_row(picture, (int)dtt_random_below(&random, height));
        values[i] = (int16_t)dtt_sample_at_depth(row[dtt_random_below(&random, width)],
                                                 picture->depth, DEPTH);
    }
}

static bool probe_end(void *context, size_t end, dtt_error *error) {
    const matcher *self = context;
    const dtt_match *match = &self->matches[end / 2];
    const dtt_decoding decoding = {.index = match->stream,
                                   .number = number_of_end(self, end),
                                   .codec_model = self->codec_model};
    const dtt_indexed_picture *coded = &match->stream->pictures[decoding.number];
    dtt_picture picture = {0};
    const bool decoded =
        dtt_picture_allocate(&picture, coded->width, coded->height, coded->depth, false, error) &&
        dtt_decode_picture(self->job, &decoding, &picture, error);
    if (decoded)
        probe(&picture, self->probes[end]);
    else
        dtt_blame(error, match->name);
    free(picture.samples);
    return decoded;
}

static bool measure_frame(void *context, size_t frame, dtt_error *error) {
    const matcher *self = context;
    dtt_picture picture;
    if (!self->frames->load(self->frames, frame, &picture, error))
        return false;
    int16_t values[PLACES];
    probe(&picture, values);
    for (size_t end = 0; end < self->ends; end++) {
        int64_t sum = 0;
        for (int i = 0; i < PLACES; i++) {
            const int64_t difference = values[i] - self->probes[end][i];
            sum += difference * difference;
        }
        const dtt_stream_index *stream = self->matches[end / 2].stream;
        self->distances[end * self->frames->count + frame] =
            dtt_has_size_of(&stream->pictures[number_of_end(self, end)], &picture) ? (float)sum
                                                                                   : INFINITY;
    }
    free(picture.samples);
    return true;
}

// Of runs that are equally near, as in a still video, the earliest and densest wins.
static void choose_run(const float *to_first, const float *to_last, size_t frames,
                       dtt_match *match) {
    const size_t gaps = match->stream->count - 1;
    float least = INFINITY;
    match->step = 0;
    for (size_t first = 0; first < frames; first++)
        for (size_t step = 1; to_first[first] < least && first + step * gaps < frames; step++) {
            const float distance = to_first[first] + to_last[first + step * gaps];
            if (distance < least) {
                least = distance;
                match->first = first;
                match->step = step;
            }
            if (gaps == 0)
                break;
        }
}

bool dtt_match_streams(const dtt_job *job, const dtt_corpus *frames,
                       const dtt_codec_model *codec_model, dtt_match *matches, size_t count,
                       dtt_error *error) {
    matcher self = {job, frames, codec_model, matches, .ends = 2 * count};
    self.probes = dtt_allocate(self.ends, sizeof *self.probes, error);
    self.distances = dtt_allocate(self.ends * frames->count, sizeof *self.distances, error);
    const dtt_job first_half = dtt_job_part(job, 0, 0.5), second_half = dtt_job_part(job, 0.5, 1);
    const bool measured =
        self.probes && self.distances &&
        dtt_parallel_for(&first_half, self.ends, probe_end, &self, error) &&
        dtt_parallel_for(&second_half, frames->count, measure_frame, &self, error);
    for (size_t i = 0; measured && i < count; i++)
        choose_run(self.distances + 2 * i * frames->count,
                   self.distances + (2 * i + 1) * frames->count, frames->count, &matches[i]);
    free(self.probes);
    free(self.distances);
    return measured;
}
