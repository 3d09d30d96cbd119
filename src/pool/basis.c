#include "pool/basis.h"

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

void dtt_basis_inputs(const dtt_basis *basis, const dtt_pool_member *member, dtt_pricer *pricer,
                      float scale, float *inputs) {
    const dtt_scan *corner = pricer->corner;
    const int16_t *base =
        dtt_passes_forward(&pricer->passes, (dtt_transform){&member->row, &member->column, NULL},
                           corner->width, corner->height, NULL);
    for (int i = 0; i < member->table->shape.inputs; i++)
        inputs[i] = scale * (float)base[basis->places[i].y * corner->width + basis->places[i].x];
}
