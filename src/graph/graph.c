#include "graph/graph.h"

#include <math.h>

#include "base/linear_algebra.h"
#include "base/memory.h"
#include "graph/update.h"

static const double TRUSTED_ENTRY = 1e-8;

bool dtt_check_graph(const dtt_graph *graph, dtt_error *error) {
    if (graph->size < 2 || graph->size > DTT_MAX_GRAPH_SIZE)
        return dtt_fail(error, "a graph has size %d; valid are 2 to %d", graph->size,
                        DTT_MAX_GRAPH_SIZE);
    if (graph->node < 0 || graph->node >= graph->size)
        return dtt_fail(error, "node %d is outside the graph; valid are 1 to %d", graph->node + 1,
                        graph->size);
    if (!(graph->beta > 0 && isfinite(graph->beta)))
        return dtt_fail(error, "beta must be above 0: without edges a graph has no one basis");
    if (!(graph->alpha >= 0 && graph->alpha / graph->beta <= DTT_MAX_WEIGHT))
        return dtt_fail(error, "the weight, alpha / beta, must be from 0 to 1e9");
    return true;
}

// The diagonal of L.
static double base_degree(const dtt_graph *graph, int node) {
    return (node > 0 || graph->dst7_base) + (node < graph->size - 1);
}

// The diagonal of the Laplacian over beta, which has the same basis and -1 beside its diagonal.
static double degree(const dtt_graph *graph, int node) {
    return base_degree(graph, node) + (node == graph->node ? graph->alpha / graph->beta : 0);
}

void dtt_graph_laplacian(const dtt_graph *graph, double *laplacian) {
    const int size = graph->size;
    for (int i = 0; i < size; i++) {
        for (int j = 0; j < size; j++)
            laplacian[i * size + j] = abs(i - j) == 1 ? -graph->beta : 0;
        laplacian[i * size + i] =
            graph->beta * base_degree(graph, i) + (i == graph->node ? graph->alpha : 0);
    }
}

static void negate(int size, double *vector) {
    for (int i = 0; i < size; i++)
        vector[i] = 0 - vector[i]; // unlike -x, this leaves no -0 to print
}

// The first entry can be lost in rounding, or underflow. So follow the signs that a positive first
// entry implies, by the ratio of each entry to the one before, up to an entry that can be trusted.
static bool starts_positive(const dtt_graph *graph, double eigenvalue, const double *vector) {
    bool positive = true;
    double ratio = INFINITY;
    int node = 0;
    for (; node < graph->size - 1 && fabs(vector[node]) < TRUSTED_ENTRY; node++) {
        ratio = degree(graph, node) - eigenvalue - (ratio == 0 ? INFINITY : 1 / ratio);
        positive ^= ratio < 0;
    }
    return positive == (vector[node] > 0);
}

// The self-loop is a rank-one update of L. A general eigensolver loses the small eigenvalues to a
// large weight; the update's own solver does not.
bool dtt_graph_basis(const dtt_graph *graph, double *eigenvalues, double *basis, dtt_error *error) {
    if (!dtt_check_graph(graph, error))
        return false;
    const size_t size = (size_t)graph->size;
    double *cauchy = dtt_allocate(2 * size * size, sizeof *cauchy, error);
    if (!cauchy)
        return false;
    double *base_columns = cauchy + size * size, values[DTT_MAX_GRAPH_SIZE];
    const bool ok = dtt_solve_update(graph, values, cauchy, error);
    if (ok) {
        for (int x = 0; x < graph->size; x++)
            for (int k = 0; k < graph->size; k++)
                base_columns[x * graph->size + k] = dtt_base_entry(graph, k, x);
        dtt_multiply_rows(graph->size, cauchy, base_columns, basis);
    }
    for (size_t k = 0; ok && k < size; k++) {
        if (!starts_positive(graph, values[k], basis + k * size))
            negate(graph->size, basis + k * size);
        if (eigenvalues)
            eigenvalues[k] = graph->beta * values[k];
    }
    free(cauchy);
    return ok;
}

// The product of the two bases serves for any base, even one that is two self-loops away.
bool dtt_graph_transition(const double *basis, const dtt_graph *base, double *transition,
                          dtt_error *error) {
    const size_t size = (size_t)base->size;
    double *from = dtt_allocate(size * size, sizeof *from, error);
    const bool ok = from && dtt_graph_basis(base, NULL, from, error);
    if (ok)
        dtt_multiply_rows(base->size, basis, from, transition);
    for (size_t i = 0; ok && i < size; i++)
        if (transition[i * size + i] < 0)
            negate(base->size, transition + i * size);
    free(from);
    return ok;
}
