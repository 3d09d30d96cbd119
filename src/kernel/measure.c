#include "kernel/measure.h"

#include <string.h>

#include "base/linear_algebra.h"
#include "kernel/dense.h"
#include "kernel/lifting.h"
#include "kernel/sparse.h"

void dtt_kernel_transition(const dtt_kernel *kernel, double *transition) {
    if (kernel->form == DTT_SPARSE)
        dtt_sparse_transition(&kernel->sparse, transition);
    else if (kernel->form == DTT_LIFTING)
        dtt_lifting_transition(&kernel->lifting, transition);
    else
        for (int i = 0; i < kernel->size; i++)
            for (int j = 0; j < kernel->size; j++)
                transition[i * kernel->size + j] = i == j;
}

void dtt_kernel_matrix(const dtt_kernel *kernel, double *matrix) {
    const int size = kernel->size;
    const dtt_matrix *first_stage = dtt_kernel_first_stage(kernel);
    double transition[DTT_MAX_AREA], columns[DTT_MAX_AREA];
    dtt_kernel_transition(kernel, transition);
    for (int k = 0; k < size; k++)
        for (int x = 0; x < size; x++)
            columns[x * size + k] = first_stage->entries[k][x] / dtt_matrix_scale(size);
    dtt_multiply_rows(size, transition, columns, matrix);
}

static double row_distance(int size, const double *row, double sign, const double *target) {
    double largest = 0;
    for (int x = 0; x < size; x++)
        largest = fmax(largest, fabs(sign * row[x] - target[x]));
    return largest;
}

bool dtt_kernel_quality(const dtt_kernel *kernel, const double *target, dtt_quality *quality,
                        dtt_error *error) {
    const int size = kernel->size;
    double q[DTT_MAX_AREA], gram[DTT_MAX_AREA], nearest[DTT_MAX_AREA];
    if (kernel->form == DTT_SPARSE || kernel->form == DTT_LIFTING)
        dtt_kernel_transition(kernel, q);
    else
        dtt_kernel_matrix(kernel, q);
    if (!target) {
        target = memcpy(nearest, q, sizeof *q * (size_t)(size * size));
        if (!dtt_orthonormalize(size, nearest, error))
            return false;
    }
    dtt_multiply_rows(size, q, q, gram);
    *quality = (dtt_quality){0};
    for (int i = 0; i < size; i++) {
        for (int j = 0; j < i; j++)
            quality->orthogonality = fmax(quality->orthogonality, fabs(gram[i * size + j]));
        quality->norm = fmax(quality->norm, fabs(gram[i * size + i] - 1));
        double distance = row_distance(size, q + i * size, 1, target + i * size);
        if (kernel->form == DTT_LIFTING)
            distance = fmin(distance, row_distance(size, q + i * size, -1, target + i * size));
        quality->closeness = fmax(quality->closeness, distance);
    }
    return true;
}
