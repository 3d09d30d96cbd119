#include "pool/basis.h"

#include "base/linear_algebra.h"
#include "kernel/dense.h"
#include "kernel/nonseparable_design.h"

bool dtt_round_basis(const dtt_basis *basis, int width, int height, dtt_pool_member *member,
                     dtt_error *error) {
    if (!member->table)
        return dtt_design_orthogonal_dense(width, basis->matrices[0].rows, &member->row, error) &&
               dtt_design_orthogonal_dense(height, basis->matrices[1].rows, &member->column, error);
    const dtt_table_goal goal = {member->table->shape, basis->matrices[0].rows, .free_signs = true};
    return dtt_design_nonseparable(&goal, member->table, error) &&
           dtt_nonseparable_start(&member->transition, member->table, width, height, basis->places,
                                  error);
}

// Takes the earlier rows out of row k. Returns whether enough is left to make a unit vector of.
static bool orthonormalize_row(dtt_rotation_matrix *matrix, int k) {
    const size_t size = (size_t)matrix->size;
    double *row = matrix->rows + k * matrix->size;
    for (const double *earlier = matrix->rows; earlier < row; earlier += size) {
        const double share = dtt_dot(size, row, earlier);
        for (size_t i = 0; i < size; i++)
            row[i] -= share * earlier[i];
    }
    const double square = dtt_dot(size, row, row);
    const bool is_enough = square > 0.5 / (double)size;
    for (size_t i = 0; is_enough && i < size; i++)
        row[i] /= sqrt(square);
    return is_enough;
}

// Rows that are missing, or that depend on others, come from unit vectors. One of those always
// keeps 1 / size of its energy.
static void orthonormalize(dtt_rotation_matrix *matrix) {
    const int size = matrix->size;
    for (int k = 0; k < size; k++)
        for (int unit = 0; !orthonormalize_row(matrix, k) && unit < size; unit++)
            for (int i = 0; i < size; i++)
                matrix->rows[k * size + i] = i == unit;
}

void dtt_basis_of(const dtt_pool_member *member, dtt_basis *basis) {
    memset(basis, 0, sizeof *basis);
    if (member->table) {
        const int size = basis->matrices[0].size = member->table->shape.inputs;
        memcpy(basis->places, member->transition.places, sizeof *basis->places * (size_t)size);
        dtt_table_matrix(member->table, basis->matrices[0].rows);
        orthonormalize(&basis->matrices[0]);
        return;
    }
    for (int way = 0; way < 2; way++) {
        const dtt_matrix *dense = dtt_kernel_first_stage(way ? &member->column : &member->row);
        const int size = basis->matrices[way].size = dense->size;
        for (int k = 0; k < size; k++)
            for (int i = 0; i < size; i++)
                basis->matrices[way].rows[k * size + i] =
                    dense->entries[k][i] / dtt_matrix_scale(size);
        orthonormalize(&basis->matrices[way]);
    }
}

void dtt_basis_inputs(const dtt_basis *basis, const dtt_pool_member *member, dtt_pricer *pricer,
                      float scale, float *inputs) {
    const dtt_scan *corner = pricer->corner;
    const int16_t *base =
        dtt_passes_forward(&pricer->passes, (dtt_transform){&member->row, &member->column, NULL},
                           corner->width, corner->height, NULL);
    for (int i = 0; i < member->table->shape.inputs; i++)
        inputs[i] = scale * (float)base[basis->places[i].y * corner->width + basis->places[i].x];
}
