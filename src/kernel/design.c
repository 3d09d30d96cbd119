#include "kernel/design.h"

#include <string.h>

#include "base/linear_algebra.h"
#include "kernel/dense.h"
#include "kernel/layer_fit.h"
#include "kernel/lifting.h"

// An output matters as much as its variance under the graph, 1 / eigenvalue. This keeps the first
// from being all that matters.
static const double EIGENVALUE_FLOOR = 0.05;

dtt_base dtt_nearest_base(const dtt_graph *graph) {
    if (graph->dst7_base)
        return DTT_DST7;
    if (graph->alpha / graph->beta < 0.5)
        return DTT_DCT2;
    return 2 * graph->node < graph->size ? DTT_DST7 : DTT_DCT8;
}

bool dtt_base_nearest_to(int size, const double *basis, dtt_base *base, dtt_error *error) {
    if (!dtt_check_kernel_size(size, error))
        return false;
    double transition[DTT_MAX_AREA], most = -1;
    for (dtt_base tried = DTT_DCT2; tried < DTT_BASES; tried++) {
        if (!dtt_transition_from(tried, size, basis, transition, error))
            return false;
        double energy = 0;
        for (int k = 0; k < size; k++)
            energy += transition[k * size + k] * transition[k * size + k];
        *base = energy > most ? tried : *base;
        most = fmax(most, energy);
    }
    return true;
}

bool dtt_dense_from_graph(const dtt_graph *graph, dtt_kernel *kernel, dtt_error *error) {
    double basis[DTT_MAX_AREA];
    return dtt_check_kernel_size(graph->size, error) &&
           dtt_graph_basis(graph, NULL, basis, error) &&
           dtt_design_dense(graph->size, basis, kernel, error);
}

// The weighted squared distance from each output to the goal's, whatever its sign.
static double weighted_miss(const dtt_lifting_goal *goal, const dtt_lifting *lifting) {
    double reached[DTT_MAX_AREA], miss = 0;
    dtt_lifting_transition(lifting, reached);
    for (int k = 0; k < goal->size; k++) {
        double same = 0, opposite = 0;
        for (int i = k * goal->size; i < (k + 1) * goal->size; i++) {
            same += (reached[i] - goal->transition[i]) * (reached[i] - goal->transition[i]);
            opposite += (reached[i] + goal->transition[i]) * (reached[i] + goal->transition[i]);
        }
        miss += goal->weights[k] * fmin(same, opposite);
    }
    return miss;
}

typedef bool (*designer)(const dtt_lifting_goal *goal, dtt_kernel *kernel, dtt_error *error);

// Designs a kernel on the goal's base, or on each, and keeps any whose miss is below `least`.
static bool keep_closest(designer design, dtt_lifting_goal goal, const double *basis, double *least,
                         dtt_kernel *kernel, dtt_error *error) {
    const dtt_base base = goal.base;
    double transition[DTT_MAX_AREA];
    goal.transition = transition;
    for (goal.base = DTT_DCT2; goal.base < DTT_BASES; goal.base++) {
        if (base != DTT_BASES && base != goal.base)
            continue;
        dtt_kernel candidate;
        if (!dtt_transition_from(goal.base, goal.size, basis, transition, error) ||
            !design(&goal, &candidate, error))
            return false;
        const double miss = weighted_miss(&goal, &candidate.lifting);
        if (miss < *least) {
            *least = miss;
            *kernel = candidate;
        }
    }
    return true;
}

bool dtt_lifting_from_graph(const dtt_graph *graph, dtt_base base, dtt_rotation_limits limits,
                            dtt_kernel *kernel, dtt_error *error) {
    double basis[DTT_MAX_AREA], weights[DTT_MAX_SIDE], least = INFINITY;
    if (!dtt_check_kernel_size(graph->size, error) ||
        !dtt_graph_basis(graph, weights, basis, error))
        return false;
    for (int k = 0; k < graph->size; k++)
        weights[k] = 1 / (weights[k] / graph->beta + EIGENVALUE_FLOOR);
    const dtt_lifting_goal goal = {graph->size, base, NULL, weights, limits};
    return keep_closest(dtt_design_lifting, goal, basis, &least, kernel, error);
}

static bool is_exact(int size, int rotations) {
    return rotations >= size * (size - 1) / 2;
}

static dtt_rotation_limits layered_limits(int size, int rotations) {
    dtt_rotation_limits limits = dtt_loose_limits(size, dtt_min(rotations, DTT_MAX_ROTATIONS));
    limits.layers = is_exact(size, rotations) ? 2 * size : dtt_min(limits.layers, 2 * size);
    return limits;
}

// The fit of a vector's layers takes any angle and any order, so it makes a good start.
static bool lift_transition(const dtt_lifting_goal *goal, dtt_kernel *kernel, dtt_error *error) {
    dtt_kernel_start(kernel, DTT_LIFTING, goal->base, goal->size);
    dtt_lifting *lifting = &kernel->lifting;
    const dtt_table_shape shape = {
        DTT_LIFTING, goal->size, goal->size, false, goal->limits.rotations, goal->limits.layers};
    dtt_fitted_layers fitted = {.list = lifting->rotations};
    if (!dtt_fit_layers(shape, goal->transition, goal->weights, &fitted, error))
        return false;
    lifting->count = fitted.count;
    memcpy(lifting->order, fitted.order, (size_t)goal->size);
    return dtt_approach_goal(goal, 0, kernel, error);
}

// Small turns from the base suit a graph near a plain path, and the fit of layers any other.
bool dtt_lifting_from_spectrum(int size, const double *basis, const double *eigenvalues,
                               dtt_base base, int rotations, dtt_kernel *kernel, dtt_error *error) {
    if (!dtt_check_kernel_size(size, error))
        return false;
    // The middle eigenvalue of a plain path is twice its edge weight.
    const double middle = fmax(eigenvalues[size / 2], eigenvalues[size - 1] / 1024);
    double weights[DTT_MAX_SIDE], least = INFINITY;
    for (int k = 0; k < size; k++)
        weights[k] = 1 / (2 * (eigenvalues[k] / middle) + EIGENVALUE_FLOOR);
    dtt_lifting_goal goal = {size, base, NULL, weights, dtt_loose_limits(size, rotations)};
    if (!keep_closest(dtt_design_lifting, goal, basis, &least, kernel, error))
        return false;
    goal.limits = layered_limits(size, rotations);
    return keep_closest(lift_transition, goal, basis, &least, kernel, error);
}

bool dtt_lifting_from_basis(int size, const double *basis, dtt_base base, int rotations,
                            dtt_kernel *kernel, double *transition, dtt_error *error) {
    if (!dtt_check_kernel_size(size, error))
        return false;
    const dtt_rotation_limits limits = layered_limits(size, rotations);
    double exact[DTT_MAX_AREA], matrix[DTT_MAX_AREA], weights[DTT_MAX_SIDE], least = INFINITY;
    for (int k = 0; k < size; k++)
        weights[k] = is_exact(size, rotations) ? 1 : 1.0 / (k + 1);
    for (dtt_base tried = DTT_DCT2; tried < DTT_BASES; tried++) {
        if (base != DTT_BASES && base != tried)
            continue;
        const dtt_graph graph = dtt_base_graph(tried, size);
        const dtt_lifting_goal goal = {size, tried, matrix, weights, limits};
        dtt_kernel candidate;
        if (!dtt_graph_basis(&graph, NULL, exact, error))
            return false;
        dtt_multiply_rows(size, basis, exact, matrix);
        if (!lift_transition(&goal, &candidate, error))
            return false;
        const double miss = weighted_miss(&goal, &candidate.lifting);
        if (miss < least) {
            least = miss;
            *kernel = candidate;
            memcpy(transition, matrix, sizeof *matrix * (size_t)(size * size));
        }
    }
    return true;
}
