// Symmetric eigenproblems, with the same bits on every CPU: see linear_algebra.h.
#ifndef DTT_BASE_EIGEN_H
#define DTT_BASE_EIGEN_H

#include "base/error.h"

// Turns a symmetric matrix into its eigenvectors, as rows of either sign, by rising eigenvalue.
// Both triangles must be filled. Errors are a few roundings of the largest eigenvalue in size.
bool dtt_symmetric_eigen(int size, double *matrix, double *values, dtt_error *error);

// Finds eigenvalue `index` of diag(poles) + weight z z^T, and each pole minus it to full relative
// precision. Poles rise strictly, z has unit length and no zero, and weight > 0.
bool dtt_secular_root(int size, int index, const double *poles, const double *z, double weight,
                      double *root, double *gaps);

#endif
