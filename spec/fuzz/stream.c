// The picture decoder, with a bank that has every kernel form.
#include "codec/stream.h"

#include <string.h>

#include "menus.h"

enum { MOST_SAMPLES = 1 << 18 };

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static dtt_bank bank;
    if (bank.menus[0][0].count == 0)
        for (int side = 0; side < DTT_SIDES; side++)
            for (int mode = 0; mode < DTT_MODES; mode++)
                bank.menus[side][mode] = fuzz_menu(side, side, mode % 2);
    const dtt_job job = {.threads = 1, .dsp = dtt_dsp_for(DTT_SIMD_NONE)};
    dtt_error error;
    dtt_stream stream;
    dtt_picture picture = {0};
    if (dtt_open_stream(&stream, data, size, &error) &&
        stream.width * stream.height <= MOST_SAMPLES &&
        dtt_picture_allocate(&picture, stream.width, stream.height, stream.headers.depth, false,
                             &error)) {
        memcpy(bank.fingerprint, stream.fingerprint, sizeof bank.fingerprint);
        dtt_decode_stream(&job, &stream, &bank, &picture, &error);
    }
    free(picture.samples);
    dtt_close_stream(&stream);
    return 0;
}
