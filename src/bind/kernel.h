// What the two bindings of kernels share.
#ifndef DTT_BIND_KERNEL_H
#define DTT_BIND_KERNEL_H

#include "bind/support.h"
#include "kernel/sparse.h"

// Reads the fields diagonal_bits, diagonal_shift, offdiagonal_bits and offdiagonal_shift.
dtt_precision dtt_to_precision(lua_State *L, int index);

#endif
