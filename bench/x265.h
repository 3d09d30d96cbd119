// The peer: x265's assembly for the 8-bit DCT-2, whose matrices and shifts are VVC's.
#ifndef DTT_BENCH_X265_H
#define DTT_BENCH_X265_H

#include <stdbool.h>
#include <stdint.h>

typedef void x265_function(const int16_t *in, int16_t *out, intptr_t stride);

typedef struct x265_version {
    const char *name, *extension;
    int size;
    bool inverse;
    x265_function *run;
} x265_version;

// The first version after this one, or after NULL, that the CPU runs. NULL at the end.
const x265_version *x265_next(const x265_version *after);

#endif
