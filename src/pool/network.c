#include "pool/network.h"

#include "base/memory.h"
#include "kernel/rotation_fit.h"

enum { N = DTT_MAX_NETWORK_INPUTS };

// Outputs with less than this share of the energy are seldom coded, and so all matter alike.
static const double WEAK_SHARE = 0.01;

typedef struct network_fit {
    dtt_lifting lifting;
    double penalties[N * N * N];
} network_fit;

static bool finish_fit(network_fit *self, int swaps, const dtt_pricer *pricer, dtt_basis *basis,
                       dtt_pool_member *member, dtt_error *error) {
    const dtt_table_shape shape = member->table->shape;
    const dtt_rotation_limits limits = {shape.rotations, shape.layers, shape.inputs};
    const bool fitted = dtt_fit_rotations(&self->lifting, self->penalties, limits, swaps, error) &&
                        dtt_make_lifting_table(shape, self->lifting.rotations, self->lifting.count,
                                               self->lifting.order, member->table, error) &&
                        dtt_nonseparable_start(&member->transition, member->table, pricer->width,
                                               pricer->height, basis->places, error);
    if (fitted)
        dtt_table_matrix(member->table, basis->matrices[0].rows);
    free(self);
    return fitted;
}

// The tangent of the sum of the logarithms of the outputs' variances, at the KLT.
bool dtt_start_network(const float *covariance, const dtt_pricer *pricer, dtt_basis *basis,
                       dtt_pool_member *member, dtt_error *error) {
    const int size = member->table->shape.inputs;
    network_fit *self = dtt_allocate(1, sizeof *self, error);
    if (!self)
        return false;
    double least = 1e-30;
    for (int i = 0; i < size; i++)
        least += WEAK_SHARE * covariance[i * size + i];
    for (int k = 0; k < size; k++) {
        const double *row = basis->matrices[0].rows + k * size;
        double variance = least;
        for (int i = 0; i < size * size; i++)
            variance += row[i / size] * covariance[i] * row[i % size];
        for (int i = 0; i < size * size; i++)
            self->penalties[i * size + k] = covariance[i] / variance;
        self->lifting.order[k] = (uint8_t)k;
    }
    return finish_fit(self, 0, pricer, basis, member, error);
}

bool dtt_improve_network(const dtt_penalties *penalties, double damping, const dtt_pricer *pricer,
                         dtt_basis *basis, dtt_pool_member *member, dtt_error *error) {
    const dtt_rotations *now = &member->table->rotations;
    const int size = now->inputs;
    network_fit *self = dtt_allocate(1, sizeof *self, error);
    if (!self)
        return false;
    self->lifting.count = now->count;
    memcpy(self->lifting.rotations, now->list, sizeof *now->list * (size_t)now->count);
    memcpy(self->lifting.order, now->order, (size_t)size);
    const double *rows = basis->matrices[0].rows;
    for (int i = 0; i < size; i++)
        for (int j = 0; j < size; j++)
            for (int k = 0; k < size; k++)
                self->penalties[(i * size + j) * size + k] =
                    penalties->sums[(dtt_min(i, j) * size + dtt_max(i, j)) * size + k] -
                    damping * rows[k * size + i] * rows[k * size + j];
    return finish_fit(self, 1, pricer, basis, member, error);
}
