#include "picture.h"

// The first four bytes choose the geometry.
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (size < 4)
        return 0;
    const dtt_frame_layout raw = {data[0],         data[1],
                                  8 + data[2] % 9, data[3] % 64 % (DTT_CHROMA_444 + 1),
                                  data[3] & 64,    data[3] & 128};
    return fuzz_picture(data + 4, size - 4, DTT_FORMAT_YUV, raw);
}
