#include "measure/comparison.h"

#include <string.h>

#include "decoder/decoder.h"

typedef struct comparison {
    const dtt_job *job;
    const dtt_corpus *corpus;
    dtt_picture_point *points;
} comparison;

static bool round_trip(const dtt_job *job, const dtt_picture *source, dtt_picture *encoded,
                       dtt_picture *decoded, dtt_picture_point *point, dtt_error *error) {
    const dtt_encoding encoding = {source, point->settings, point->bank, point->qp};
    dtt_buffer bytes = {0};
    dtt_stream_index index = {0};
    const double start = dtt_thread_seconds();
    bool sound = dtt_encode_picture(job, &encoding, &bytes, &point->overhead, encoded, error);
    const double middle = dtt_thread_seconds();
    sound = sound && dtt_index_stream(bytes.bytes, bytes.size, &index, error) &&
            dtt_decode_picture(job, &(dtt_decoding){.index = &index, .bank = point->bank}, decoded,
                               error);
    point->decode_seconds = dtt_thread_seconds() - middle;
    point->encode_seconds = middle - start;
    point->bytes = bytes.size;
    dtt_stream_index_free(&index);
    dtt_buffer_free(&bytes);
    if (sound && memcmp(encoded->samples, decoded->samples,
                        dtt_picture_samples(decoded) * sizeof(int16_t)) != 0)
        return dtt_fail(error, "a stream did not decode to the encoder's picture; this is a bug");
    return sound;
}

static bool allocate_like(dtt_picture *picture, const dtt_picture *shape, dtt_error *error) {
    return dtt_picture_allocate(picture, shape->width, shape->height, shape->depth, shape->colour,
                                error);
}

static bool measure_point(void *context, size_t item, dtt_error *error) {
    const comparison *self = context;
    dtt_picture_point *point = &self->points[item];
    dtt_picture source, encoded = {0}, decoded = {0};
    if (!self->corpus->load(self->corpus, point->source, &source, error))
        return false;
    dtt_md5_of_picture(&source, point->hash);
    point->shape = dtt_coded_shape(point->settings, &source);
    const bool sound = allocate_like(&encoded, &point->shape, error) &&
                       allocate_like(&decoded, &point->shape, error) &&
                       round_trip(self->job, &source, &encoded, &decoded, point, error);
    for (int c = 0; sound && c < dtt_component_count(decoded.colour); c++) {
        const dtt_plane wanted = dtt_picture_plane(&source, c),
                        got = dtt_picture_plane(&decoded, c);
        point->errors[c] = dtt_squared_error_of(&wanted, source.depth, &got, decoded.depth);
    }
    free(source.samples);
    free(encoded.samples);
    free(decoded.samples);
    return sound;
}

bool dtt_measure_points(const dtt_job *job, const dtt_corpus *corpus, dtt_picture_point *points,
                        size_t count, dtt_error *error) {
    comparison self = {job, corpus, points};
    return dtt_parallel_for(job, count, measure_point, &self, error);
}
