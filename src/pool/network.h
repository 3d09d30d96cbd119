// Members whose table is layers of rotations. They are fitted to penalties: output k, whose row of
// the table is q, costs q^T S_k q. Entry (i, j) of S_k is at (i size + j) size + k, for i <= j.
#ifndef DTT_POOL_NETWORK_H
#define DTT_POOL_NETWORK_H

#include "pool/basis.h"

enum { DTT_MAX_NETWORK_INPUTS = DTT_MAX_SIDE };

typedef struct dtt_penalties {
    float sums[DTT_MAX_NETWORK_INPUTS * DTT_MAX_NETWORK_INPUTS * DTT_MAX_NETWORK_INPUTS];
} dtt_penalties;

static inline bool dtt_has_network(const dtt_pool_member *member) {
    return member->table && member->table->shape.form == DTT_LIFTING;
}

// Adds pulls[k] x x^T to each S_k.
static inline void dtt_add_penalties(dtt_penalties *penalties, int size, const float *x,
                                     const float *pulls) {
    for (int i = 0; i < size; i++) {
        float pulled[DTT_MAX_NETWORK_INPUTS];
        for (int k = 0; k < size; k++)
            pulled[k] = x[i] * pulls[k];
        dtt_add_outer_product(size - i, size, x + i, pulled,
                              penalties->sums + (i * size + i) * size);
    }
}

// New rotations that come near to the KLT of a covariance, whose eigenvectors the basis holds.
bool dtt_start_network(const float *covariance, const dtt_pricer *pricer, dtt_basis *basis,
                       dtt_pool_member *member, dtt_error *error);

// Improves the member's rotations. Turning a row by the angle t costs `damping` sin^2 t more.
bool dtt_improve_network(const dtt_penalties *penalties, double damping, const dtt_pricer *pricer,
                         dtt_basis *basis, dtt_pool_member *member, dtt_error *error);

#endif
