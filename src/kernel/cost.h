// What one 1-D transform takes, by the paper's count: in each row, terms of equal magnitude are
// summed before one product, and products by 1 or -1 are left out. See docs/kernels.md.
#ifndef DTT_KERNEL_COST_H
#define DTT_KERNEL_COST_H

#include "kernel/kernel.h"

typedef struct dtt_kernel_cost {
    int multiplies, adds, shifts;
    int bits; // to rebuild the kernel; VVC's own matrices are free
} dtt_kernel_cost;

// For a sparse or lifting kernel, the operations are the transition's alone.
dtt_kernel_cost dtt_cost_of_kernel(const dtt_kernel *kernel);

// All the outputs of a base transform, with no zero-out.
dtt_kernel_cost dtt_cost_of_base(dtt_base base, int size);

#endif
