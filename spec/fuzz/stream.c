// The picture decoder, with a bank that has every kernel form.
#include <string.h>

#include "decoder/decoder.h"
#include "menus.h"

enum { MOST_SAMPLES = 1 << 18, MOST_PICTURES = 3 };

static void decode(const dtt_stream_index *index, size_t number, dtt_bank *bank) {
    const dtt_job job = {.threads = 1, .dsp = dtt_dsp_for(DTT_SIMD_NONE)};
    const dtt_indexed_picture *coded = &index->pictures[number];
    dtt_error error;
    dtt_picture picture = {0};
    memcpy(bank->fingerprint, coded->model.fingerprint, sizeof bank->fingerprint);
    memcpy(bank->version_1_fingerprint, bank->fingerprint, sizeof bank->fingerprint);
    if (coded->width * coded->height <= MOST_SAMPLES &&
        dtt_picture_allocate(&picture, coded->width, coded->height, coded->depth, coded->colour,
                             &error))
        dtt_decode_picture(&job, &(dtt_decoding){.index = index, .number = number, .bank = bank},
                           &picture, &error);
    free(picture.samples);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static dtt_bank bank;
    if (!bank.suits_version_1)
        fuzz_bank(&bank);
    dtt_error error;
    dtt_stream_index index;
    if (dtt_index_stream(data, size, &index, &error))
        for (size_t number = 0; number < index.count && number < MOST_PICTURES; number++)
            decode(&index, number, &bank);
    dtt_stream_index_free(&index);
    return 0;
}
