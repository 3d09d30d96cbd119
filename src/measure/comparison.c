#include "measure/comparison.h"

#include <string.h>

#include "decoder/decoder.h"
#include "io/file.h"

static dtt_source_hashes hashes_of(const dtt_picture *picture) {
    const int count = dtt_component_count(picture->colour);
    dtt_plane planes[DTT_COMPONENTS];
    uint8_t digests[DTT_COMPONENTS][DTT_MD5_SIZE];
    for (int c = 0; c < count; c++)
        planes[c] = dtt_picture_plane(picture, c);
    dtt_md5_of_planes(planes, count, picture->depth, digests);

    dtt_source_hashes hashes;
    memcpy(hashes.luma, digests[DTT_Y], DTT_MD5_SIZE);
    dtt_md5 md5 = dtt_md5_start();
    dtt_md5_add_integer(&md5, picture->width);
    dtt_md5_add_integer(&md5, picture->height);
    dtt_md5_add_integer(&md5, picture->depth);
    dtt_md5_add(&md5, digests, (size_t)count * DTT_MD5_SIZE);
    dtt_md5_finish(&md5, hashes.content);
    return hashes;
}

typedef struct hashing {
    const dtt_corpus *corpus;
    dtt_source_hashes *hashes;
} hashing;

static bool hash_source(void *context, size_t item, dtt_error *error) {
    const hashing *self = context;
    dtt_picture source;
    if (!self->corpus->load(self->corpus, item, &source, error))
        return false;
    self->hashes[item] = hashes_of(&source);
    free(source.samples);
    return true;
}

bool dtt_hash_sources(const dtt_job *job, const dtt_corpus *corpus, dtt_source_hashes *hashes,
                      dtt_error *error) {
    return dtt_parallel_for(job, corpus->count, hash_source, &(hashing){corpus, hashes}, error);
}

static void compute_check(const dtt_measurement *measurement, uint8_t check[DTT_MD5_SIZE]) {
    dtt_md5 md5 = dtt_md5_start();
    dtt_md5_add(&md5, measurement, offsetof(dtt_measurement, check));
    dtt_md5_finish(&md5, check);
}

bool dtt_read_measurement(const void *bytes, size_t size, dtt_measurement *out) {
    if (size != sizeof *out)
        return false;
    memcpy(out, bytes, size);
    uint8_t check[DTT_MD5_SIZE];
    compute_check(out, check);
    return memcmp(check, out->check, DTT_MD5_SIZE) == 0;
}

typedef struct comparison {
    const dtt_job *job;
    const dtt_corpus *corpus;
    dtt_picture_point *points;
} comparison;

static bool round_trip(const dtt_job *job, const dtt_picture *source, dtt_picture *encoded,
                       dtt_picture *decoded, dtt_picture_point *point, dtt_error *error) {
    const dtt_encoding encoding = {source, point->settings, point->codec_model, point->qp};
    dtt_buffer bytes = {0};
    dtt_stream_index index = {0};
    dtt_stream_overhead overhead = {0};
    const double start = dtt_thread_seconds();
    bool sound = dtt_encode_picture(job, &encoding, &bytes, &overhead, encoded, error);
    const double middle = dtt_thread_seconds();
    sound =
        sound && dtt_index_stream(bytes.bytes, bytes.size, &index, error) &&
        dtt_decode_picture(job, &(dtt_decoding){.index = &index, .codec_model = point->codec_model},
                           decoded, error);
    point->result.decode_seconds = dtt_thread_seconds() - middle;
    point->result.encode_seconds = middle - start;
    point->result.bytes = bytes.size - overhead.model_header;
    point->result.sei_bytes = overhead.sei;
    dtt_stream_index_free(&index);
    dtt_buffer_free(&bytes);
    if (sound && memcmp(encoded->samples, decoded->samples,
                        dtt_picture_samples(decoded) * sizeof(int16_t)) != 0)
        return dtt_fail(error, "a stream did not decode to the encoder's picture; this is a bug");
    return sound;
}

static void measure_errors(const dtt_picture *source, const dtt_picture *decoded,
                           dtt_measurement *result) {
    const int count = dtt_component_count(decoded->colour);
    result->depth = (uint64_t)decoded->depth;
    result->components = (uint64_t)count;
    for (int c = 0; c < count; c++) {
        const dtt_plane wanted = dtt_picture_plane(source, c), got = dtt_picture_plane(decoded, c);
        result->errors[c] = dtt_squared_error_of(&wanted, source->depth, &got, decoded->depth);
    }
}

static bool allocate_like(dtt_picture *picture, const dtt_picture *shape, dtt_error *error) {
    return dtt_picture_allocate(picture, shape->width, shape->height, shape->depth, shape->colour,
                                error);
}

static bool measure_point(void *context, size_t item, dtt_error *error) {
    const comparison *self = context;
    dtt_picture_point *point = &self->points[item];
    dtt_measurement *result = &point->result;
    dtt_picture source, encoded = {0}, decoded = {0};
    if (!self->corpus->load(self->corpus, point->source, &source, error))
        return false;
    *result = (dtt_measurement){0};
    const dtt_picture shape = dtt_coded_shape(point->settings, &source);
    const bool sound = allocate_like(&encoded, &shape, error) &&
                       allocate_like(&decoded, &shape, error) &&
                       round_trip(self->job, &source, &encoded, &decoded, point, error);
    if (sound) {
        const dtt_source_hashes hashes = hashes_of(&source);
        memcpy(result->content, hashes.content, DTT_MD5_SIZE);
        measure_errors(&source, &decoded, result);
        compute_check(result, result->check);
    }
    free(source.samples);
    free(encoded.samples);
    free(decoded.samples);
    return sound && (!point->path || dtt_write_file(point->path, result, sizeof *result, error));
}

bool dtt_measure_points(const dtt_job *job, const dtt_corpus *corpus, dtt_picture_point *points,
                        size_t count, dtt_error *error) {
    comparison self = {job, corpus, points};
    return dtt_parallel_for(job, count, measure_point, &self, error);
}
