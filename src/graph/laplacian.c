#include "graph/laplacian.h"

#include <math.h>

#include "base/eigen.h"

// As a share of the largest entry or eigenvalue. It lets through a matrix of 32-bit floats.
static const double ROUNDING = 1e-6;
static const double TRUSTED_ENTRY = 1e-8;

static bool symmetrize(int size, double *matrix, dtt_error *error) {
    double largest = 0;
    for (int i = 0; i < size * size; i++)
        largest = fmax(largest, fabs(matrix[i]));
    if (largest == 0)
        return dtt_fail(error, "every weight is 0: such a graph has no one basis");
    for (int i = 0; i < size; i++)
        for (int j = 0; j < i; j++) {
            double *lower = &matrix[i * size + j], *upper = &matrix[j * size + i];
            if (fabs(*lower - *upper) > ROUNDING * largest)
                return dtt_fail(error,
                                "the Laplacian is not symmetric: row %d, column %d differs from "
                                "row %d, column %d",
                                j + 1, i + 1, i + 1, j + 1);
            *lower = *upper = *lower + (*upper - *lower) / 2;
        }
    return true;
}

static void start_positive(int size, double *vector) {
    int first = 0;
    while (first < size - 1 && fabs(vector[first]) < TRUSTED_ENTRY)
        first++;
    const double sign = vector[first] < 0 ? -1 : 1;
    for (int i = 0; i < size; i++)
        vector[i] = sign * vector[i] + 0; // the sum leaves no -0 to print
}

bool dtt_laplacian_basis(int size, double *matrix, double *eigenvalues, dtt_error *error) {
    if (!symmetrize(size, matrix, error) || !dtt_symmetric_eigen(size, matrix, eigenvalues, error))
        return false;
    if (eigenvalues[0] < -ROUNDING * eigenvalues[size - 1])
        return dtt_fail(error, "the matrix has a negative eigenvalue, so it is no Laplacian: that "
                               "has minus each edge's weight off the diagonal, and each node's "
                               "degree and self-loop on it");
    for (int k = 0; k < size; k++) {
        eigenvalues[k] = eigenvalues[k] > 0 ? eigenvalues[k] : 0;
        start_positive(size, matrix + k * size);
    }
    return true;
}
