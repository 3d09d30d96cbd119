// Dense linear algebra. Matrices are in row order and must be finite.
//
// These routines and those of eigen.h are our own, because LAPACK's results depend on which BLAS is
// installed and on the kernels that it picks for the CPU. A last bit can decide an integer table,
// and shards from different machines must equal one run. Here the order of every sum is fixed.
#ifndef DTT_BASE_LINEAR_ALGEBRA_H
#define DTT_BASE_LINEAR_ALGEBRA_H

#include <stddef.h>

#include "base/error.h"

double dtt_dot(size_t length, const double *a, const double *b);

// sum += factor * vector
void dtt_add_multiple(size_t length, double factor, const double *vector, double *sum);

// out = a b^T, for square matrices: entry (i, j) is row i of a times row j of b.
void dtt_multiply_rows(int size, const double *a, const double *b, double *out);

// Replaces `vector` by the solution and destroys the matrix. Fails if that is not definite.
bool dtt_solve_definite(int size, double *matrix, double *vector);

// Finds the mix of `terms` rows, each of `length` values, that is nearest to the target, and
// leaves it at the start of the target. Destroys the rows, and fails if they are dependent.
bool dtt_least_squares(int terms, int length, double *rows, double *target, dtt_error *error);

// Replaces a square matrix by the nearest orthonormal one, or by one of them if it is singular.
bool dtt_orthonormalize(int size, double *matrix, dtt_error *error);

#endif
