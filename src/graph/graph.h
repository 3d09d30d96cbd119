// DTT+ graphs: beta L + alpha e e^T, where L is a path's Laplacian and e picks one node.
// Matrices are size x size, in row order.
#ifndef DTT_GRAPH_GRAPH_H
#define DTT_GRAPH_GRAPH_H

#include "base/error.h"

enum { DTT_MAX_GRAPH_SIZE = 1024 };

// The limit of alpha / beta. By then the self-loop has cut the path in two.
#define DTT_MAX_WEIGHT 1e9

typedef struct dtt_graph {
    int size, node; // the node counts from 0
    double alpha, beta;
    bool dst7_base; // L has a unit self-loop of its own at the first node
} dtt_graph;

// Refuses a size, node or weight out of range.
bool dtt_check_graph(const dtt_graph *graph, dtt_error *error);

void dtt_graph_laplacian(const dtt_graph *graph, double *laplacian);

// Basis vectors are rows, by rising eigenvalue, each with a first entry that is positive in exact
// arithmetic. `eigenvalues` may be NULL.
bool dtt_graph_basis(const dtt_graph *graph, double *eigenvalues, double *basis, dtt_error *error);

// The kernel K that takes the coefficients of `base` to those of a basis of the same size, with
// rows signed to make its diagonal non-negative. Across one self-loop, it is the Cauchy kernel.
bool dtt_graph_transition(const double *basis, const dtt_graph *base, double *transition,
                          dtt_error *error);

#endif
