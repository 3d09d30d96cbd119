#include "kernel/dense.h"

#include "base/integer.h"
#include "kernel/rounding.h"

// Fails if an entry does not fit a signed byte at this step.
static bool round_row(int size, const double *vector, int step, int16_t *row) {
    for (int x = 0; x < size; x++) {
        const double byte = round(vector[x] * dtt_matrix_scale(size) / step);
        if (!(byte >= INT8_MIN && byte <= INT8_MAX))
            return false;
        row[x] = (int16_t)((int)byte * step);
    }
    return true;
}

bool dtt_design_dense(int size, const double *basis, dtt_kernel *kernel, dtt_error *error) {
    if (!dtt_check_kernel_size(size, error))
        return false;
    dtt_kernel_start(kernel, DTT_DENSE, DTT_DCT2, size);
    for (int k = 0; k < size; k++)
        for (int step = 1; !round_row(size, basis + k * size, step, kernel->dense.entries[k]);
             step *= 2)
            if (step == 1 << DTT_MAX_ROW_EXPONENT)
                return dtt_fail(error, "row %d is far longer than a unit vector", k + 1);
    dtt_matrix_prepare(&kernel->dense);
    return true;
}

bool dtt_design_orthogonal_dense(int size, const double *basis, dtt_kernel *kernel,
                                 dtt_error *error) {
    if (!dtt_design_dense(size, basis, kernel, error))
        return false;
    double exact[DTT_MAX_AREA];
    int16_t entries[DTT_MAX_AREA];
    int steps[DTT_MAX_SIDE];
    for (int k = 0; k < size; k++) {
        steps[k] = 1 << dtt_max(dtt_row_exponent(&kernel->dense, k), 0);
        for (int x = 0; x < size; x++) {
            exact[k * size + x] = basis[k * size + x] * dtt_matrix_scale(size);
            entries[k * size + x] = kernel->dense.entries[k][x];
        }
    }
    dtt_orthogonalize_bytes(size, size, exact, steps, entries);
    for (int i = 0; i < size * size; i++)
        kernel->dense.entries[i / size][i % size] = entries[i];
    dtt_matrix_prepare(&kernel->dense);
    return true;
}

int dtt_row_exponent(const dtt_matrix *matrix, int row) {
    for (int exponent = 0; exponent <= DTT_MAX_ROW_EXPONENT; exponent++) {
        const int step = 1 << exponent;
        bool fits = true;
        for (int x = 0; x < matrix->size; x++) {
            const int entry = matrix->entries[row][x];
            fits &= entry % step == 0 && entry / step >= INT8_MIN && entry / step <= INT8_MAX;
        }
        if (fits)
            return exponent;
    }
    return -1;
}

bool dtt_accept_dense(dtt_kernel *kernel, dtt_error *error) {
    for (int k = 0; k < kernel->size; k++)
        if (dtt_row_exponent(&kernel->dense, k) < 0)
            return dtt_fail(error,
                            "row %d of the matrix is out of range: it must be signed bytes, all "
                            "times 1, 2 or 4",
                            k + 1);
    dtt_matrix_prepare(&kernel->dense);
    return true;
}
