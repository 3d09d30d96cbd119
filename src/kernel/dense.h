// The dense form: a full matrix at VVC's scale, each row signed bytes times 1, 2 or 4.
#ifndef DTT_KERNEL_DENSE_H
#define DTT_KERNEL_DENSE_H

#include <math.h>

#include "kernel/kernel.h"

enum { DTT_MAX_ROW_EXPONENT = 2 };

// What VVC's matrices multiply an orthonormal basis by.
static inline double dtt_matrix_scale(int size) {
    return 64 * sqrt(size);
}

// Rounds a size x size basis at unit scale. A row that overflows a byte gets a coarser step.
bool dtt_design_dense(int size, const double *basis, dtt_kernel *kernel, dtt_error *error);

// The same, and then moves entries by a step where that makes the rows more nearly orthonormal.
bool dtt_design_orthogonal_dense(int size, const double *basis, dtt_kernel *kernel,
                                 dtt_error *error);

// The least e for which a row is signed bytes times 2^e, or -1 if there is none.
int dtt_row_exponent(const dtt_matrix *matrix, int row);

// Checks tables from outside and prepares them.
bool dtt_accept_dense(dtt_kernel *kernel, dtt_error *error);

#endif
