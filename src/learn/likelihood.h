// The cost that a fit lowers, -log det G + trace(G S), where G is the Laplacian of the product of
// a row graph and a column graph. It is convex in their four weights. G's eigenvalues are sums of
// theirs, and the trace is linear in the weights, so nothing here is larger than one side.
#ifndef DTT_LEARN_LIKELIHOOD_H
#define DTT_LEARN_LIKELIHOOD_H

#include <stdbool.h>

#include "base/samples.h"

// Weights come in this order: a side's alpha is at 2 * side, and its beta follows.
enum { DTT_ROW_ALPHA, DTT_ROW_BETA, DTT_COLUMN_ALPHA, DTT_COLUMN_BETA, DTT_WEIGHTS };

// One direction of a block: a path with a self-loop at one node.
typedef struct dtt_side {
    int size, node;
    double loop_energy, edge_energy; // the trace term's factors on alpha and on beta
    double poles[DTT_MAX_SIDE];      // the plain path's eigenvalues
    double z[DTT_MAX_SIDE];          // its eigenvectors at the node
} dtt_side;

// `moment` is the side's second moment, which is divided by `unit`.
dtt_side dtt_side_of(int size, int node, const double *moment, double unit);

typedef struct dtt_likelihood {
    double weights[DTT_WEIGHTS];
    double cost, gradient[DTT_WEIGHTS], hessian[DTT_WEIGHTS][DTT_WEIGHTS];
    double least_eigenvalue;
} dtt_likelihood;

// Fills in the rest from the weights, which are not negative. Fails where G is singular.
bool dtt_evaluate_likelihood(const dtt_side *row, const dtt_side *column, dtt_likelihood *point);

#endif
