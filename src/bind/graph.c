#include "bind/graph.h"

#include "bind/module.h"
#include "graph/laplacian.h"
#include "kernel/design.h"

dtt_graph dtt_to_graph(lua_State *L, int index) {
    static const char *const bases[] = {"dct2", "dst7", NULL};
    dtt_graph graph;
    graph.size = dtt_int_field(L, index, "size", 2, DTT_MAX_GRAPH_SIZE);
    graph.node = dtt_int_field(L, index, "node", 1, graph.size) - 1;
    graph.alpha = dtt_number_field(L, index, "alpha");
    graph.beta = dtt_number_field(L, index, "beta");
    graph.dst7_base = dtt_choice_field(L, index, "base", bases) == 1;
    dtt_error error;
    if (!dtt_check_graph(&graph, &error))
        dtt_raise(L, &error);
    return graph;
}

static dtt_spectrum spectrum_of_laplacian(lua_State *L, int index) {
    size_t size = 0, columns = 0;
    dtt_spectrum self = {.basis = dtt_to_matrix(L, index, &size, &columns)};
    if (size != columns || size < 2 || size > DTT_MAX_GRAPH_SIZE)
        dtt_raisef(L, "the Laplacian has %zu rows of %zu; it must be square, with 2 to %d", size,
                   columns, DTT_MAX_GRAPH_SIZE);
    self.size = (int)size;
    self.eigenvalues = dtt_push_scratch(L, size, sizeof *self.eigenvalues);
    dtt_error error;
    if (!dtt_laplacian_basis(self.size, self.basis, self.eigenvalues, &error))
        dtt_raise(L, &error);
    return self;
}

dtt_spectrum dtt_to_spectrum(lua_State *L, int index) {
    luaL_checktype(L, index, LUA_TTABLE);
    if (lua_getfield(L, index, "laplacian") != LUA_TNIL)
        return spectrum_of_laplacian(L, -1);
    const dtt_graph graph = dtt_to_graph(L, index);
    const size_t size = (size_t)graph.size;
    double *basis = dtt_push_scratch(L, size * size, sizeof *basis);
    double *eigenvalues = dtt_push_scratch(L, size, sizeof *eigenvalues);
    dtt_error error;
    if (!dtt_graph_basis(&graph, eigenvalues, basis, &error))
        dtt_raise(L, &error);
    return (dtt_spectrum){graph.size, basis, eigenvalues, true};
}

void dtt_push_graph(lua_State *L, const dtt_graph *graph) {
    lua_createtable(L, 0, 5);
    dtt_set_integer(L, "size", graph->size);
    dtt_set_integer(L, "node", graph->node + 1);
    dtt_set_number(L, "alpha", graph->alpha);
    dtt_set_number(L, "beta", graph->beta);
    dtt_set_string(L, "base", dtt_base_names[graph->dst7_base ? DTT_DST7 : DTT_DCT2]);
}

// check_graph(fields)
static int check_graph(lua_State *L) {
    dtt_to_graph(L, 1);
    return 0;
}

// graph_laplacian(fields) -> matrix
static int graph_laplacian(lua_State *L) {
    const dtt_graph graph = dtt_to_graph(L, 1);
    const size_t size = (size_t)graph.size;
    double *laplacian = dtt_push_scratch(L, size * size, sizeof *laplacian);
    dtt_graph_laplacian(&graph, laplacian);
    dtt_push_matrix(L, laplacian, size, size);
    return 1;
}

// graph_basis(graph) -> matrix, eigenvalues
static int graph_basis(lua_State *L) {
    const dtt_spectrum graph = dtt_to_spectrum(L, 1);
    const size_t size = (size_t)graph.size;
    dtt_push_matrix(L, graph.basis, size, size);
    dtt_push_numbers(L, graph.eigenvalues, size);
    return 2;
}

// graph_transition(graph, base) -> matrix
static int graph_transition(lua_State *L) {
    const dtt_base base = luaL_checkoption(L, 2, NULL, dtt_base_names);
    const dtt_spectrum graph = dtt_to_spectrum(L, 1);
    const size_t size = (size_t)graph.size;
    double *transition = dtt_push_scratch(L, size * size, sizeof *transition);
    dtt_error error;
    if (!dtt_transition_from(base, graph.size, graph.basis, transition, &error))
        dtt_raise(L, &error);
    dtt_push_matrix(L, transition, size, size);
    return 1;
}

const luaL_Reg dtt_graph_functions[] = {{"check_graph", check_graph},
                                        {"graph_laplacian", graph_laplacian},
                                        {"graph_basis", graph_basis},
                                        {"graph_transition", graph_transition},
                                        {NULL, NULL}};
