// The block decoder. A stream's check would stop nearly every input, so the payload is also
// decoded without it, in the shape that the first two bytes choose.
#include "codec/block_stream.h"

#include "transform_sets.h"

enum { BLOCKS = 8 };

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static int16_t samples[BLOCKS * DTT_MAX_AREA];
    if (size < 2)
        return 0;
    const int across = data[0] & 3, down = data[0] >> 2 & 3;
    const dtt_transform_set transform_set = fuzz_transform_set(across, down, data[1] >> 6 & 1);
    const dtt_job job = {.threads = 1, .dsp = dtt_dsp_for(DTT_SIMD_NONE)};
    dtt_blocks blocks = {4 << across, 4 << down, data[1] >> 7 ? 10 : 8, BLOCKS, samples};
    dtt_block_header header;
    dtt_error error;
    dtt_open_block_stream(data, size, &transform_set, &header, &error);
    dtt_decode_blocks(&job, data + 2, size - 2, &transform_set, data[1] & 63, &blocks, &error);
    return 0;
}
