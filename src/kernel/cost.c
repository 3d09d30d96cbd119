#include "kernel/cost.h"

#include <stdlib.h>

#include "base/integer.h"
#include "kernel/dense.h"
#include "kernel/lifting.h"

enum { BASE_BITS = 2, FLAG_BITS = 1, DENSE_ENTRY_BITS = 8, EXPONENT_BITS = 2 };

// Adds the cost of one rounded sum of products, and returns how many terms it has.
static int add_row(dtt_kernel_cost *cost, int size, const int16_t *row) {
    bool seen[DTT_MAX_MATRIX_ENTRY + 1] = {true, true};
    int terms = 0;
    for (int x = 0; x < size; x++) {
        terms += row[x] != 0;
        cost->multiplies += !seen[abs(row[x])];
        seen[abs(row[x])] = true;
    }
    cost->adds += dtt_max(terms - 1, 0);
    cost->shifts += terms > 0;
    return terms;
}

static dtt_kernel_cost matrix_cost(const dtt_matrix *matrix, int outputs) {
    dtt_kernel_cost cost = {0};
    for (int k = 0; k < outputs; k++)
        add_row(&cost, matrix->size, matrix->entries[k]);
    return cost;
}

// Each stage folds its input in two, and makes the odd outputs by a full matrix.
static dtt_kernel_cost partial_butterfly_cost(int size) {
    dtt_kernel_cost cost = {.multiplies = 1, .shifts = size};
    for (int half = 1; half < size; half *= 2) {
        cost.multiplies += half * half;
        cost.adds += 2 * half + half * (half - 1);
    }
    return cost;
}

dtt_kernel_cost dtt_cost_of_base(dtt_base base, int size) {
    return base == DTT_DCT2 ? partial_butterfly_cost(size)
                            : matrix_cost(dtt_base_matrix(base, size), size);
}

static dtt_kernel_cost dense_cost(const dtt_matrix *dense) {
    dtt_kernel_cost cost = matrix_cost(dense, dense->size);
    bool rescaled = false;
    for (int k = 0; k < dense->size; k++)
        rescaled |= dtt_row_exponent(dense, k) > 0;
    cost.bits = dense->size * (dense->size * DENSE_ENTRY_BITS + (rescaled ? EXPONENT_BITS : 0));
    return cost;
}

static dtt_kernel_cost sparse_cost(const dtt_sparse *sparse) {
    const int size = sparse->size, places = size * (size - 1);
    dtt_kernel_cost cost = {0};
    int entries = 0;
    for (int i = 0; i < size; i++) {
        const int scale = sparse->diagonal[i];
        const bool scales = scale != 0 && scale != 1 << sparse->diagonal_shift;
        cost.multiplies += scales && scale != 1;
        cost.shifts += scales;
        int16_t row[DTT_MAX_SIDE];
        for (int j = 0; j < size; j++)
            row[j] = (int16_t)sparse->offdiagonal[i][j];
        const int terms = add_row(&cost, size, row);
        cost.adds += terms > 0;
        entries += terms;
    }
    // Positions are a counted list or a bit for each place, whichever is shorter.
    const int listed = dtt_bits_for(places + 1) + entries * 2 * dtt_bits_for(size);
    cost.bits = BASE_BITS + size * sparse->diagonal_bits + entries * sparse->offdiagonal_bits +
                FLAG_BITS + dtt_min(listed, places);
    return cost;
}

static dtt_kernel_cost lifting_cost(const dtt_lifting *lifting) {
    const int steps = DTT_ROTATION_MULTIPLIES * lifting->count;
    const int position_bits = dtt_bits_for(lifting->size);
    bool reorders = false;
    for (int k = 0; k < lifting->size; k++)
        reorders |= lifting->order[k] != k;
    const int bits = BASE_BITS + dtt_bits_for(DTT_MAX_ROTATIONS + 1) +
                     lifting->count * (DTT_ANGLE_BITS + 2 * position_bits) + FLAG_BITS +
                     (reorders ? lifting->size * position_bits : 0);
    return (dtt_kernel_cost){steps, steps, steps, bits};
}

dtt_kernel_cost dtt_cost_of_kernel(const dtt_kernel *kernel) {
    switch (kernel->form) {
    case DTT_DENSE:
        return dense_cost(&kernel->dense);
    case DTT_SPARSE:
        return sparse_cost(&kernel->sparse);
    case DTT_LIFTING:
        return lifting_cost(&kernel->lifting);
    default:
        return kernel->base == DTT_DCT2
                   ? partial_butterfly_cost(kernel->size)
                   : matrix_cost(kernel->base_matrix, dtt_min(kernel->size, DTT_MTS_EXTENT));
    }
}
