#include "x265.h"

#include <string.h>

#if defined(__x86_64__)
// clang-format off
#define EACH_VERSION(X)                                                                            \
    X(dct, 4, sse2)   X(dct, 4, avx2)    X(idct, 4, sse2)  X(idct, 4, avx2)                        \
    X(dct, 8, sse2)   X(dct, 8, sse4)    X(dct, 8, avx2)   X(dct, 8, avx512)                       \
    X(idct, 8, sse2)  X(idct, 8, ssse3)  X(idct, 8, avx2)  X(idct, 8, avx512)                      \
    X(dct, 16, avx2)  X(dct, 16, avx512) X(idct, 16, avx2) X(idct, 16, avx512)                     \
    X(dct, 32, avx2)  X(dct, 32, avx512) X(idct, 32, avx2) X(idct, 32, avx512)
// clang-format on

#define DECLARE(kind, size, extension) x265_function x265_##kind##size##_##extension;
#define DESCRIBE(kind, size, extension)                                                            \
    {#kind #size "_" #extension, #extension, size, sizeof #kind == sizeof "idct",                  \
     x265_##kind##size##_##extension},

EACH_VERSION(DECLARE)
static const x265_version versions[] = {EACH_VERSION(DESCRIBE){0}};

static bool cpu_runs(const char *extension) {
    if (strcmp(extension, "avx512") == 0)
        return __builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512dq") &&
               __builtin_cpu_supports("avx512vl");
    return strcmp(extension, "avx2") == 0 ? __builtin_cpu_supports("avx2")
                                          : __builtin_cpu_supports("sse4.1");
}

const x265_version *x265_next(const x265_version *after) {
    for (const x265_version *version = after ? after + 1 : versions; version->name; version++)
        if (cpu_runs(version->extension))
            return version;
    return NULL;
}
#else
const x265_version *x265_next(const x265_version *after) {
    (void)after;
    return NULL;
}
#endif
