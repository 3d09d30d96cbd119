#include "codec/extract.h"

#include <pthread.h>

#include "base/random.h"
#include "codec/stream.h"

typedef struct extractor {
    const dtt_job *job;
    dtt_extraction *extraction;
    pthread_mutex_t locks[DTT_SIDES][DTT_MODES];
} extractor;

typedef struct pass {
    extractor *shared;
    int32_t picture;
    uint64_t seed;
} pass;

static bool offer(void *context, dtt_square square, int mode, const int16_t *residual,
                  dtt_error *error) {
    const pass *self = context;
    const int side = dtt_side_index(square.size);
    dtt_sampler *sampler = &self->shared->extraction->samplers[side][mode];
    if (sampler->limit == 0)
        return true;
    const uint64_t key = dtt_mix(self->seed, (uint64_t)square.y << 32 | (uint64_t)square.x);
    pthread_mutex_lock(&self->shared->locks[side][mode]);
    const bool taken = dtt_sampler_offer(sampler, key, self->picture, residual, error);
    pthread_mutex_unlock(&self->shared->locks[side][mode]);
    return taken;
}

static void deepen(dtt_picture *picture, int depth) {
    const size_t count = (size_t)picture->width * (size_t)picture->height;
    for (size_t i = 0; i < count && depth > picture->depth; i++)
        picture->samples[i] = (int16_t)(picture->samples[i] << (depth - picture->depth));
    picture->depth = dtt_max(depth, picture->depth);
}

// An item is one picture at one QP, which balances threads better than whole pictures do.
static bool extract_item(void *context, size_t item, dtt_error *error) {
    extractor *self = context;
    const dtt_extraction *extraction = self->extraction;
    const dtt_corpus *corpus = &extraction->corpus;
    const size_t index = item % corpus->count;
    const int qp = corpus->qps.values[item / corpus->count];
    dtt_picture picture;
    if (!corpus->load(corpus, index, &picture, error))
        return false;
    if (item == index)
        dtt_md5_of_picture(&picture, extraction->hashes[index]);
    deepen(&picture, extraction->depth);

    const int32_t id = extraction->ids[index];
    pass observer = {self, id, dtt_mix(dtt_mix(extraction->seed, (uint64_t)id), (uint64_t)qp)};
    const dtt_encoding encoding = {&picture, extraction->bank, qp, offer, &observer};
    dtt_buffer stream = {0};
    const bool encoded = picture.depth == extraction->depth
                             ? dtt_write_stream(self->job, &encoding, &stream, NULL, error)
                             : dtt_fail(error, "picture %d changed while it was read", id + 1);
    dtt_buffer_free(&stream);
    free(picture.samples);
    return encoded;
}

bool dtt_extract(const dtt_job *job, dtt_extraction *extraction, dtt_error *error) {
    extractor self = {.job = job, .extraction = extraction};
    for (int side = 0; side < DTT_SIDES; side++)
        for (int mode = 0; mode < DTT_MODES; mode++) {
            extraction->samplers[side][mode] =
                (dtt_sampler){.area = (size_t)16 << 2 * side, .limit = extraction->samples[side]};
            pthread_mutex_init(&self.locks[side][mode], NULL);
        }
    const size_t items = extraction->corpus.count * (size_t)extraction->corpus.qps.count;
    const bool extracted = dtt_parallel_for(job, items, extract_item, &self, error);
    for (int side = 0; side < DTT_SIDES; side++)
        for (int mode = 0; mode < DTT_MODES; mode++) {
            dtt_sampler_sort(&extraction->samplers[side][mode]);
            pthread_mutex_destroy(&self.locks[side][mode]);
        }
    return extracted;
}

void dtt_extraction_free(dtt_extraction *extraction) {
    for (int side = 0; side < DTT_SIDES; side++)
        for (int mode = 0; mode < DTT_MODES; mode++)
            dtt_sampler_free(&extraction->samplers[side][mode]);
}
