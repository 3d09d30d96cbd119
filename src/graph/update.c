#include "graph/update.h"

#include <math.h>
#include <stddef.h>

#include "base/eigen.h"
#include "base/elementary.h"

// A smaller weight moves no eigenvector, and a smaller entry of z is a zero that was rounded.
static const double LEAST_WEIGHT = 1e-30, LEAST_ENTRY = 1e-10;

// The base's eigenvectors that the self-loop moves: those that are not zero at its node.
typedef struct update {
    int count, places[DTT_MAX_GRAPH_SIZE];
    double weight, poles[DTT_MAX_GRAPH_SIZE], z[DTT_MAX_GRAPH_SIZE];
} update;

double dtt_base_eigenvalue(const dtt_graph *graph, int k) {
    const double root = 2 * (graph->dst7_base ? dtt_sin_pi(2 * k + 1, 4 * graph->size + 2)
                                              : dtt_sin_pi(k, 2 * graph->size));
    return root * root;
}

double dtt_base_entry(const dtt_graph *graph, int k, int x) {
    const int size = graph->size, odd = 2 * size + 1;
    if (graph->dst7_base)
        return 2 / sqrt(odd) * dtt_sin_pi((2 * k + 1) * (x + 1), odd);
    return sqrt((k ? 2.0 : 1.0) / size) * dtt_cos_pi(k * (2 * x + 1), 2 * size);
}

// Entry j of a row is z_j / (new eigenvalue - old eigenvalue j), to scale. The solver gives those
// differences themselves, since subtracting would cancel at a tiny weight.
static void fill_row(const update *self, const double *gaps, double *row) {
    double length = 0;
    for (int j = 0; j < self->count; j++)
        length += (self->z[j] / gaps[j]) * (self->z[j] / gaps[j]);
    length = sqrt(length);
    for (int j = 0; j < self->count; j++)
        row[self->places[j]] = self->z[j] / gaps[j] / length;
}

bool dtt_solve_update(const dtt_graph *graph, double *values, double *cauchy, dtt_error *error) {
    update self = {.weight = graph->alpha / graph->beta};
    int unmoved[DTT_MAX_GRAPH_SIZE], unmoved_count = 0;
    for (int k = 0; k < graph->size; k++) {
        const double z = dtt_base_entry(graph, k, graph->node);
        if (self.weight < LEAST_WEIGHT || fabs(z) < LEAST_ENTRY) {
            unmoved[unmoved_count++] = k;
            continue;
        }
        self.places[self.count] = k;
        self.poles[self.count] = dtt_base_eigenvalue(graph, k);
        self.z[self.count++] = z;
    }

    // Merges the unmoved, for which the formula is 0/0, with the roots.
    const size_t size = (size_t)graph->size;
    size_t row = 0;
    for (int i = 0, next = 0; i <= self.count; i++) {
        double root = INFINITY, gaps[DTT_MAX_GRAPH_SIZE];
        if (i < self.count &&
            !dtt_secular_root(self.count, i, self.poles, self.z, self.weight, &root, gaps))
            return dtt_fail(error, "eigenvalue %d of a graph did not converge", i + 1);
        for (; next < unmoved_count && dtt_base_eigenvalue(graph, unmoved[next]) < root; next++) {
            values[row] = dtt_base_eigenvalue(graph, unmoved[next]);
            cauchy[row++ * size + (size_t)unmoved[next]] = 1;
        }
        if (i < self.count) {
            values[row] = root;
            fill_row(&self, gaps, cauchy + row++ * size);
        }
    }
    return true;
}
