#include "arrays.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    for (size_t choice = 0; choice < 5; choice++) {
        dtt_input input;
        dtt_error error;
        if (!dtt_input_open_memory(&input, bytes, size, &error))
            return 0;
        const dtt_npy_stream stream = dtt_npy_stream_of(&input);
        read_array(&stream, choice);
        dtt_input_close(&input);
    }
    return 0;
}
