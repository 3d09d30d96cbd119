// What an integer kernel really applies, and how far that is from ideal. Matrices are size x size,
// in row order and at unit scale, and leave the rounding of results aside.
#ifndef DTT_KERNEL_MEASURE_H
#define DTT_KERNEL_MEASURE_H

#include "kernel/transform.h"

// The whole kernel, first stage included, with no zero-out.
void dtt_kernel_matrix(const dtt_kernel *kernel, double *matrix);

// What follows the first stage: the identity for a standard or dense kernel.
void dtt_kernel_transition(const dtt_kernel *kernel, double *transition);

// The largest entries of |Q Q^T - I| off and on its diagonal, and the largest of |Q - target|.
typedef struct dtt_quality {
    double orthogonality, norm, closeness;
} dtt_quality;

// Q is a sparse or lifting kernel's transition, and any other kernel's matrix. Without a target,
// the orthonormal matrix nearest to Q serves. Lifting is compared up to the signs of its rows.
bool dtt_kernel_quality(const dtt_kernel *kernel, const double *target, dtt_quality *quality,
                        dtt_error *error);

// The basis that a transform applies, at unit scale: a row for each coefficient and a column for
// each sample, both in row order. `matrix` starts as zeros, and rows that are zeroed stay so.
bool dtt_transform_matrix(dtt_transform transform, double *matrix, dtt_error *error);

#endif
