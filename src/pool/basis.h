// A member of a pool in floating point, as training moves it.
#ifndef DTT_POOL_BASIS_H
#define DTT_POOL_BASIS_H

#include "pool/pricer.h"
#include "pool/training.h"

enum { DTT_MAX_ORDER = DTT_MAX_SECONDARY_INPUTS };

// An orthonormal matrix. Its rows are basis vectors, `size` apart.
typedef struct dtt_rotation_matrix {
    int size;
    double rows[DTT_MAX_ORDER * DTT_MAX_ORDER];
} dtt_rotation_matrix;

// A separable member has a matrix for its rows and one for its columns. Any other has one, over the
// base coefficients at `places`; its table is the first rows.
typedef struct dtt_basis {
    dtt_rotation_matrix matrices[2];
    dtt_place places[DTT_MAX_ORDER];
} dtt_basis;

// Makes the member's kernels or its table. A table's base must be in place.
bool dtt_round_basis(const dtt_basis *basis, int width, int height, dtt_pool_member *member,
                     dtt_error *error);

// The other way round, for a member that is already made.
void dtt_basis_of(const dtt_pool_member *member, dtt_basis *basis);

// The loaded residual's base coefficients at the basis's places, times `scale`.
void dtt_basis_inputs(const dtt_basis *basis, const dtt_pool_member *member, dtt_pricer *pricer,
                      float scale, float *inputs);

// sums[i][j] += a[i] b[j], for `size` columns, which are a multiple of 4.
static inline void dtt_add_outer_product(int rows, int size, const float *restrict a,
                                         const float *restrict b, float *restrict sums) {
    for (int i = 0; i < rows; i++, sums += size)
        for (int j = 0; j < size; j += 4)
            for (int lane = 0; lane < 4; lane++)
                sums[j + lane] += a[i] * b[j + lane];
}

#endif
