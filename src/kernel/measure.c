#include "kernel/measure.h"

#include <string.h>

#include "base/linear_algebra.h"
#include "base/memory.h"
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

typedef struct separable_basis {
    dtt_transform transform;
    double row[DTT_MAX_AREA], column[DTT_MAX_AREA];
} separable_basis;

static void add_image(const separable_basis *self, dtt_place place, double factor, double *image) {
    const int width = self->transform.row->size, height = self->transform.column->size;
    if (place.x < dtt_kernel_outputs(self->transform.row) &&
        place.y < dtt_kernel_outputs(self->transform.column))
        for (int y = 0; y < height; y++)
            dtt_add_multiple((size_t)width, factor * self->column[place.y * height + y],
                             self->row + place.x * width, image + y * width);
}

bool dtt_transform_matrix(dtt_transform transform, double *matrix, dtt_error *error) {
    const int width = transform.row->size, area = width * transform.column->size;
    const dtt_nonseparable *last = transform.nonseparable;
    separable_basis basis = {.transform = transform};
    dtt_kernel_matrix(transform.row, basis.row);
    dtt_kernel_matrix(transform.column, basis.column);
    for (int i = 0; i < area && !(last && dtt_zeroes_the_rest(last)); i++)
        add_image(&basis, (dtt_place){(uint8_t)(i % width), (uint8_t)(i / width)}, 1,
                  matrix + i * area);
    if (!last)
        return true;
    double *table =
        dtt_allocate((size_t)last->outputs * (size_t)last->inputs, sizeof *table, error);
    if (!table)
        return false;
    dtt_table_matrix(last->table, table);
    for (int k = 0; k < last->outputs; k++) {
        double *image = matrix + (last->targets[k].y * width + last->targets[k].x) * area;
        memset(image, 0, sizeof *image * (size_t)area);
        for (int i = 0; i < last->inputs; i++)
            add_image(&basis, last->places[i], table[k * last->inputs + i], image);
    }
    free(table);
    return true;
}
