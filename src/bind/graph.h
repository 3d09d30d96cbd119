// Graphs between Lua and C, as tables {size, alpha, beta, node, base} with nodes from 1.
#ifndef DTT_BIND_GRAPH_H
#define DTT_BIND_GRAPH_H

#include "bind/support.h"
#include "graph/graph.h"

dtt_graph dtt_to_graph(lua_State *L, int index);
void dtt_push_graph(lua_State *L, const dtt_graph *graph);

#endif
