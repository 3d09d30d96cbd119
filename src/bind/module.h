// The functions that each binding file adds to `dttplus.core`.
#ifndef DTT_BIND_MODULE_H
#define DTT_BIND_MODULE_H

#include <lauxlib.h>

// clang-format off
#define DTT_BINDINGS(X) \
    X(arrays) \
    X(bd_rate) \
    X(block_coding) \
    X(blocks) \
    X(codec) \
    X(dictionary) \
    X(dump) \
    X(extract) \
    X(file) \
    X(graph) \
    X(groups) \
    X(index_bins) \
    X(inspect) \
    X(json) \
    X(kernel) \
    X(kernel_tables) \
    X(learn) \
    X(measure) \
    X(nonseparable) \
    X(picture) \
    X(pool) \
    X(settings) \
    X(stream) \
    X(transform)

// clang-format on

#define DTT_DECLARE_BINDING(name) extern const luaL_Reg dtt_##name##_functions[];
DTT_BINDINGS(DTT_DECLARE_BINDING)

#endif
