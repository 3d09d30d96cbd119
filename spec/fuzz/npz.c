#include "io/npz.h"
#include "arrays.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    dtt_input input;
    dtt_error error;
    if (!dtt_input_open_memory(&input, bytes, size, &error))
        return 0;
    dtt_npz npz;
    const bool opened = dtt_npz_open(&npz, &input, &error);
    for (size_t index = 0; opened && index < npz.count; index++) {
        dtt_npy_stream stream;
        if (*dtt_npz_name(&npz, index) && dtt_npz_stream(&npz, index, &stream, &error))
            read_array(&stream, index);
    }
    dtt_npz_close(&npz);
    dtt_input_close(&input);
    return 0;
}
