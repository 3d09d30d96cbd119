// The linear algebra that LAPACK does for us. Matrices are in row order and must be finite.
// LAPACK ends the process on a bad argument, so every size is checked here first.
#ifndef DTT_BASE_LAPACK_H
#define DTT_BASE_LAPACK_H

#include "base/error.h"

// Turns the matrix into its eigenvectors, as rows of either sign, by rising eigenvalue.
bool dtt_symmetric_eigen(int size, double *matrix, double *values, dtt_error *error);

// Finds eigenvalue `index` of diag(poles) + weight z z^T, and each pole minus it to full relative
// precision. Poles rise strictly, z has unit length and no zero, weight > 0 and size > 1.
bool dtt_secular_root(int size, int index, const double *poles, const double *z, double weight,
                      double *root, double *gaps);

// Replaces `vector` by the solution and destroys the matrix. Fails if that is not definite.
bool dtt_solve_definite(int size, double *matrix, double *vector);

// Finds the mix of `terms` rows, each of `length` values, that is nearest to the target, and
// leaves it at the start of the target. Destroys the rows.
bool dtt_least_squares(int terms, int length, double *rows, double *target, dtt_error *error);

// Replaces a square matrix by the nearest orthonormal one.
bool dtt_orthonormalize(int size, double *matrix, dtt_error *error);

// out = a b^T, for square matrices: entry (i, j) is row i of a times row j of b.
void dtt_multiply_rows(int size, const double *a, const double *b, double *out);

#endif
