// What the harnesses for .npy and .npz share.
#ifndef DTT_FUZZ_ARRAYS_H
#define DTT_FUZZ_ARRAYS_H

#include "io/npy.h"

// Reads the array into the kind of target that `choice` picks.
static inline void read_array(const dtt_npy_stream *stream, size_t choice) {
    static const dtt_npy_target targets[] = {{{'i', 2}, INT16_MIN, INT16_MAX, 4, 4, NULL},
                                             {{'u', 1}, 0, UINT8_MAX, 0, 0, NULL},
                                             {{'i', 4}, 0, INT32_MAX, 0, 0, NULL},
                                             {{'i', 8}, 0, (int64_t)1 << 40, 0, 0, NULL},
                                             {{'u', 8}, 0, 0, 0, 0, NULL}};
    dtt_npy_target target = targets[choice % (sizeof targets / sizeof *targets)];
    dtt_npy_header header;
    dtt_error error;
    if (!dtt_npy_read_header(stream, &header, &error))
        return;
    // No slack, so that the sanitizer sees one byte too many.
    target.values = malloc(header.count ? header.count * (size_t)target.type.size : 1);
    if (target.values)
        dtt_npy_read_values(&(dtt_job){.threads = 1}, stream, &header, &target, &error);
    free(target.values);
}

#endif
