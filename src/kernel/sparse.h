// The paper's sparse form: a base transform, and then (I + F) K_d in place of the transition K.
#ifndef DTT_KERNEL_SPARSE_H
#define DTT_KERNEL_SPARSE_H

#include "graph/graph.h"
#include "kernel/kernel.h"

enum { DTT_MAX_DIAGONAL_BITS = 15, DTT_MAX_OFFDIAGONAL_BITS = 8 };

// K_d is unsigned and F signed. Each is in steps of 2^-shift, and a shift is below the most bits.
typedef struct dtt_precision {
    int diagonal_bits, diagonal_shift;
    int offdiagonal_bits, offdiagonal_shift;
} dtt_precision;

static inline int dtt_diagonal_limit(const dtt_sparse *sparse) {
    return (1 << sparse->diagonal_bits) - 1;
}

// F runs from minus this to one less than this.
static inline int dtt_offdiagonal_limit(const dtt_sparse *sparse) {
    return 1 << (sparse->offdiagonal_bits - 1);
}

// Starts a sparse kernel with zeroed tables.
void dtt_sparse_start(dtt_kernel *kernel, dtt_base base, int size, dtt_precision precision);

// Rounds and clips a basis's transition from the base. Tuning then moves each entry by at most
// 1, to lower the sum of the squares of the entries of Q Q^T - I and of Q - K.
bool dtt_design_sparse(int size, const double *basis, dtt_base base, dtt_precision precision,
                       bool tune, dtt_kernel *kernel, dtt_error *error);

// Q: the size x size transition that the tables apply, rounding aside.
void dtt_sparse_transition(const dtt_sparse *sparse, double *transition);

#endif
