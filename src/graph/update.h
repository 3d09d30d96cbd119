// A graph as a rank-one update of its base, L, whose spectrum has a closed form.
#ifndef DTT_GRAPH_UPDATE_H
#define DTT_GRAPH_UPDATE_H

#include "graph/graph.h"

// Eigenvalue k of L, and entry x of its eigenvector: the exact DCT-2 or DST-7.
double dtt_base_eigenvalue(const dtt_graph *graph, int k);
double dtt_base_entry(const dtt_graph *graph, int k, int x);

// Gives the rising eigenvalues of the Laplacian over beta, and its eigenvectors in the base's
// coefficients: the Cauchy kernel, with rows of either sign. `cauchy` must come zeroed.
bool dtt_solve_update(const dtt_graph *graph, double *values, double *cauchy, dtt_error *error);

#endif
