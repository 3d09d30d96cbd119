#include "picture.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    return fuzz_picture(data, size, DTT_FORMAT_TIFF, (dtt_frame_layout){0});
}
