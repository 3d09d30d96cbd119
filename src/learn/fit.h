// The most likely pair of DTT+ graphs for some blocks, on the plain path.
#ifndef DTT_LEARN_FIT_H
#define DTT_LEARN_FIT_H

#include "graph/graph.h"
#include "learn/moments.h"

typedef enum dtt_nodes { DTT_ALL_NODES, DTT_FIRST_NODE } dtt_nodes;

// "all" and "first", and then NULL.
extern const char *const dtt_nodes_names[3];

typedef struct dtt_fit {
    dtt_graph row, column;
    double cost; // -log det G + trace(G S), for the Laplacian G of the whole block
} dtt_fit;

// Finds the least cost over all pairs of nodes. Where the best beta is 0, it gives the least that
// a graph can have. It allocates nothing, and fails only for blocks with no finite optimum.
bool dtt_fit_jointly(const dtt_moments *moments, dtt_nodes nodes, dtt_fit *fit, dtt_error *error);

// Fits the rows and the columns each on their own, and scales both by the best common factor.
bool dtt_fit_apart(const dtt_moments *moments, dtt_nodes nodes, dtt_fit *fit, dtt_error *error);

#endif
