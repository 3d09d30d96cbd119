#include "measure/comparison.h"

#include <string.h>

#include "codec/stream.h"

typedef struct comparison {
    const dtt_job *job;
    const dtt_corpus *corpus;
    const dtt_bank *bank;
    dtt_picture_point *points;
    uint8_t (*hashes)[DTT_MD5_SIZE];
} comparison;

static size_t samples_in(const dtt_picture *picture) {
    return (size_t)picture->width * (size_t)picture->height;
}

static uint64_t squared_error(const dtt_picture *a, const dtt_picture *b) {
    uint64_t sum = 0;
    for (size_t i = 0; i < samples_in(a); i++)
        sum += (uint32_t)((a->samples[i] - b->samples[i]) * (a->samples[i] - b->samples[i]));
    return sum;
}

static bool round_trip(const dtt_job *job, const dtt_encoding *encoding, dtt_picture *encoded,
                       dtt_picture *decoded, dtt_picture_point *point, dtt_error *error) {
    dtt_buffer bytes = {0};
    dtt_stream stream = {0};
    const double start = dtt_thread_seconds();
    bool sound = dtt_write_stream(job, encoding, &bytes, encoded, error);
    const double middle = dtt_thread_seconds();
    sound = sound && dtt_open_stream(&stream, bytes.bytes, bytes.size, error) &&
            dtt_decode_stream(job, &stream, encoding->bank, decoded, error);
    const double end = dtt_thread_seconds();
    *point = (dtt_picture_point){bytes.size, squared_error(encoding->source, decoded),
                                 middle - start, end - middle};
    dtt_close_stream(&stream);
    dtt_buffer_free(&bytes);
    if (sound &&
        memcmp(encoded->samples, decoded->samples, samples_in(decoded) * sizeof(int16_t)) != 0)
        return dtt_fail(error, "a stream did not decode to the encoder's picture; this is a bug");
    return sound;
}

static bool compare_item(void *context, size_t item, dtt_error *error) {
    const comparison *self = context;
    const dtt_qps *qps = &self->corpus->qps;
    const size_t index = item / (size_t)qps->count, q = item % (size_t)qps->count;
    dtt_picture source, encoded = {0}, decoded = {0};
    if (!self->corpus->load(self->corpus, index, &source, error))
        return false;
    if (q == 0)
        dtt_md5_of_picture(&source, self->hashes[index]);
    bool sound =
        dtt_picture_allocate(&encoded, source.width, source.height, source.depth, false, error) &&
        dtt_picture_allocate(&decoded, source.width, source.height, source.depth, false, error);
    // The two take turns to go first, so that warm caches favour neither.
    for (size_t turn = 0; sound && turn < 2; turn++) {
        const size_t is_test = (turn + index + q) % 2;
        const dtt_encoding encoding = {
            .source = &source, .bank = is_test ? self->bank : NULL, .qp = qps->values[q]};
        sound = round_trip(self->job, &encoding, &encoded, &decoded,
                           &self->points[2 * item + is_test], error);
    }
    free(source.samples);
    free(encoded.samples);
    free(decoded.samples);
    return sound;
}

bool dtt_compare(const dtt_job *job, const dtt_corpus *corpus, const dtt_bank *bank,
                 dtt_picture_point *points, uint8_t (*hashes)[DTT_MD5_SIZE], dtt_error *error) {
    comparison self = {job, corpus, bank, points, hashes};
    return dtt_parallel_for(job, corpus->count * (size_t)corpus->qps.count, compare_item, &self,
                            error);
}
