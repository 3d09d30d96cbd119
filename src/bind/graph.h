// Graphs between Lua and C, as tables {size, alpha, beta, node, base} with nodes from 1.
#ifndef DTT_BIND_GRAPH_H
#define DTT_BIND_GRAPH_H

#include "bind/support.h"
#include "graph/graph.h"

dtt_graph dtt_to_graph(lua_State *L, int index);

typedef struct dtt_spectrum {
    int size;
    double *basis, *eigenvalues;
    bool is_dtt_plus; // so that dtt_to_graph takes it too
} dtt_spectrum;

// Reads the fields of a DTT+ graph, or {laplacian}. It pushes scratch space.
dtt_spectrum dtt_to_spectrum(lua_State *L, int index);

void dtt_push_graph(lua_State *L, const dtt_graph *graph);

#endif
