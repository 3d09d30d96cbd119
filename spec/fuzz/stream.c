// The picture decoder, with a model that has every kernel form. The best SIMD level must give what
// the scalar code gives.
#include <string.h>

#include "decoder/decoder.h"
#include "transform_sets.h"

enum { MOST_SAMPLES = 1 << 15, MOST_PICTURES = 3 };

// Gives no samples if it fails.
static dtt_picture decode_with(const dtt_dsp *dsp, const dtt_decoding *decoding) {
    const dtt_job job = {.threads = 1, .dsp = dsp};
    const dtt_indexed_picture *coded = &decoding->index->pictures[decoding->number];
    dtt_error error;
    dtt_picture picture = {0};
    if (dtt_picture_allocate(&picture, coded->width, coded->height, coded->depth, coded->colour,
                             &error) &&
        dtt_decode_picture(&job, decoding, &picture, &error))
        return picture;
    free(picture.samples);
    return (dtt_picture){0};
}

static void decode(dtt_stream_index *index, size_t number, dtt_codec_model *codec_model) {
    dtt_indexed_picture *coded = &index->pictures[number];
    if (coded->width * coded->height > MOST_SAMPLES)
        return;
    // A picture with a model must have a hash, which would fail every mutant at both levels alike.
    if (coded->model.version)
        coded->hashes_end = 0;
    memcpy(codec_model->fingerprint, coded->model.fingerprint, sizeof codec_model->fingerprint);
    memcpy(codec_model->version_1_fingerprint, codec_model->fingerprint,
           sizeof codec_model->fingerprint);
    const dtt_decoding decoding = {.index = index, .number = number, .codec_model = codec_model};
    const dtt_picture scalar = decode_with(dtt_dsp_for(DTT_SIMD_NONE), &decoding);
    const dtt_picture best = decode_with(dtt_dsp_best(), &decoding);
    if (!scalar.samples != !best.samples ||
        (best.samples &&
         memcmp(scalar.samples, best.samples, dtt_picture_samples(&best) * sizeof(int16_t)) != 0))
        abort();
    free(scalar.samples);
    free(best.samples);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static dtt_codec_model codec_model;
    if (!codec_model.suits_version_1)
        fuzz_codec_model(&codec_model);
    dtt_error error;
    dtt_stream_index index;
    if (dtt_index_stream(data, size, &index, &error))
        for (size_t number = 0; number < index.count && number < MOST_PICTURES; number++)
            decode(&index, number, &codec_model);
    dtt_stream_index_free(&index);
    return 0;
}
