// Approaches orthonormal rows by layers of disjoint rotations of a vector.
#ifndef DTT_KERNEL_LAYER_FIT_H
#define DTT_KERNEL_LAYER_FIT_H

#include "kernel/nonseparable_table.h"

typedef struct dtt_fitted_layers {
    dtt_rotation *list; // the caller's, with room for the shape's rotations
    int count;
    uint8_t order[DTT_MAX_VECTOR];
} dtt_fitted_layers;

// Raises the sum over outputs k of weights[k] (q_k . rows_k)^2, where q_k is what the rotations
// give. `weights` may be NULL. A shape with room for an exact factoring gets one, rounding aside:
// that is a rotation for each entry above the diagonal, and inputs + outputs layers.
bool dtt_fit_layers(dtt_table_shape shape, const double *rows, const double *weights,
                    dtt_fitted_layers *fitted, dtt_error *error);

#endif
