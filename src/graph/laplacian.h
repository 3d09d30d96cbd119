// The basis of any graph, from its generalised Laplacian.
#ifndef DTT_GRAPH_LAPLACIAN_H
#define DTT_GRAPH_LAPLACIAN_H

#include "base/error.h"

// Replaces a size x size Laplacian by its basis: a vector a row, by rising eigenvalue, each with a
// positive first entry among those that rounding leaves. Refuses a matrix that is not symmetric,
// is all zeros, or has a negative eigenvalue.
bool dtt_laplacian_basis(int size, double *matrix, double *eigenvalues, dtt_error *error);

#endif
