#include "kernel/nonseparable_design.h"

#include <math.h>

#include "base/memory.h"
#include "kernel/layer_fit.h"
#include "kernel/rounding.h"

// The finest scale at which no sum of a row or a column can overflow.
static int wide_shift(const dtt_table_goal *goal) {
    const int inputs = goal->shape.inputs;
    double column_sums[DTT_MAX_VECTOR] = {0}, largest = 0;
    for (int k = 0; k < goal->shape.outputs; k++) {
        double row_sum = 0;
        for (int i = 0; i < inputs; i++) {
            row_sum += fabs(goal->rows[k * inputs + i]);
            column_sums[i] += fabs(goal->rows[k * inputs + i]);
            largest = fmax(largest, fmax(row_sum, column_sums[i]));
        }
    }
    int shift = DTT_MAX_WIDE_SHIFT;
    while (shift > 1 && largest * (1 << shift) + inputs > DTT_MAX_WIDE_SUM)
        shift--;
    return shift;
}

static bool design_dense(const dtt_table_goal *goal, dtt_nonseparable_table *table,
                         dtt_error *error) {
    const int inputs = goal->shape.inputs, count = inputs * goal->shape.outputs;
    const int shift = goal->shape.wide ? wide_shift(goal) : DTT_SECONDARY_SHIFT;
    const double highest = goal->shape.wide ? INT16_MAX : INT8_MAX;
    double *scaled = dtt_allocate((size_t)count, sizeof *scaled + sizeof(int16_t), error);
    if (!scaled)
        return false;
    int16_t *entries = (int16_t *)(scaled + count);
    for (int start = 0; start < count; start += inputs) {
        double scale = 1 << shift;
        for (int i = start; goal->free_signs && i < start + inputs; i++)
            scale = goal->rows[i] * (1 << shift) > highest ? -(1 << shift) : scale;
        for (int i = start; i < start + inputs; i++) {
            scaled[i] = goal->rows[i] * scale;
            entries[i] = (int16_t)fmin(fmax(round(scaled[i]), -highest - 1), highest);
        }
    }
    if (!goal->shape.wide)
        dtt_orthogonalize_bytes(goal->shape.outputs, inputs, scaled, NULL, entries);
    const bool made = dtt_make_dense_table(goal->shape, entries, shift, table, error);
    free(scaled);
    return made;
}

static bool design_lifting(const dtt_table_goal *goal, dtt_nonseparable_table *table,
                           dtt_error *error) {
    dtt_fitted_layers fitted = {
        .list = dtt_allocate((size_t)goal->shape.rotations + 1, sizeof(dtt_rotation), error)};
    const bool made =
        fitted.list && dtt_fit_layers(goal->shape, goal->rows, goal->weights, &fitted, error) &&
        dtt_make_lifting_table(goal->shape, fitted.list, fitted.count, fitted.order, table, error);
    free(fitted.list);
    return made;
}

bool dtt_design_nonseparable(const dtt_table_goal *goal, dtt_nonseparable_table *table,
                             dtt_error *error) {
    return dtt_check_table_shape(goal->shape, error) &&
           (goal->shape.form == DTT_DENSE ? design_dense : design_lifting)(goal, table, error);
}
