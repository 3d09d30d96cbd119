// From orthonormal rows to the table of a non-separable transition.
#ifndef DTT_KERNEL_NONSEPARABLE_DESIGN_H
#define DTT_KERNEL_NONSEPARABLE_DESIGN_H

#include "kernel/nonseparable_table.h"

typedef struct dtt_table_goal {
    dtt_table_shape shape; // a lifting table spends up to its rotations and its layers
    const double *rows;    // outputs x inputs, orthonormal, at unit scale
    const double *weights; // how much each output matters to a lifting table, or NULL for all alike
    bool free_signs;       // a row of bytes may be negated, since they reach -128 but not 128
} dtt_table_goal;

// `table` has dtt_table_size(goal->shape) bytes. A lifting table's outputs approach the goal's up
// to their signs; dtt_table_matrix says what came of it.
bool dtt_design_nonseparable(const dtt_table_goal *goal, dtt_nonseparable_table *table,
                             dtt_error *error);

#endif
