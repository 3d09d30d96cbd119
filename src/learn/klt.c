#include "learn/klt.h"

#include "base/eigen.h"
#include "kernel/dense.h"

static bool principal_axes(int size, const double *moment, dtt_kernel *kernel, dtt_error *error) {
    double basis[DTT_MAX_AREA], negated_variances[DTT_MAX_SIDE];
    for (int i = 0; i < size * size; i++)
        basis[i] = -moment[i];
    if (!dtt_symmetric_eigen(size, basis, negated_variances, error))
        return false;
    for (int k = 0; k < size; k++) {
        double *vector = basis + k * size;
        int first = 0;
        while (first < size - 1 && fabs(vector[first]) < 1e-9)
            first++;
        const double sign = vector[first] < 0 ? -1 : 1;
        for (int x = 0; x < size; x++)
            vector[x] *= sign;
    }
    return dtt_design_dense(size, basis, kernel, error);
}

bool dtt_klt(const dtt_moments *moments, dtt_kernel *row, dtt_kernel *column, dtt_error *error) {
    return dtt_check_variation(moments, error) &&
           principal_axes(moments->width, moments->row, row, error) &&
           principal_axes(moments->height, moments->column, column, error);
}
