#include "bind/graph.h"
#include "bind/module.h"
#include "learn/klt.h"
#include "learn/kmeans.h"
#include "learn/path_fit.h"
#include "learn/rdot.h"

enum { MAX_RUNS = 1 << 16 };

static void to_moments(lua_State *L, int index, dtt_moments *moments) {
    const dtt_job job = dtt_job_of(L);
    dtt_error error;
    if (!dtt_moments_of(&job, dtt_to_residuals(L, index), NULL, 0, moments, &error))
        dtt_raise(L, &error);
}

static void set_graphs(lua_State *L, const dtt_fit *fit) {
    dtt_push_graph(L, &fit->row);
    lua_setfield(L, -2, "row");
    dtt_push_graph(L, &fit->column);
    lua_setfield(L, -2, "column");
}

// fit(blocks, nodes, joint) -> {row = graph fields, column = graph fields, cost}
static int fit(lua_State *L) {
    const dtt_nodes nodes = luaL_checkoption(L, 2, NULL, dtt_nodes_names);
    dtt_moments moments;
    to_moments(L, 1, &moments);
    dtt_fit result;
    dtt_error error;
    if (!(lua_toboolean(L, 3) ? dtt_fit_jointly : dtt_fit_apart)(&moments, nodes, &result, &error))
        dtt_raise(L, &error);
    lua_createtable(L, 0, 3);
    set_graphs(L, &result);
    dtt_set_number(L, "cost", result.cost);
    return 1;
}

static void set_path(lua_State *L, const char *name, const dtt_path *path) {
    lua_createtable(L, 0, 2);
    dtt_push_numbers(L, path->edges, (size_t)path->size - 1);
    lua_setfield(L, -2, "edges");
    dtt_push_numbers(L, path->loops, (size_t)path->size);
    lua_setfield(L, -2, "loops");
    lua_setfield(L, -2, name);
}

// fit_paths(blocks, nodes, joint) -> {row = {edges, loops}, column = {edges, loops}, cost}
static int fit_paths(lua_State *L) {
    const dtt_nodes nodes = luaL_checkoption(L, 2, NULL, dtt_nodes_names);
    dtt_moments moments;
    to_moments(L, 1, &moments);
    dtt_path_fit result;
    dtt_error error;
    if (!dtt_fit_paths(&moments, nodes, lua_toboolean(L, 3), &result, &error))
        dtt_raise(L, &error);
    lua_createtable(L, 0, 3);
    set_path(L, "row", &result.row);
    set_path(L, "column", &result.column);
    dtt_set_number(L, "cost", result.cost);
    return 1;
}

// klt(blocks) -> row kernel, column kernel
static int klt(lua_State *L) {
    dtt_moments moments;
    to_moments(L, 1, &moments);
    dtt_kernel *row = dtt_push_kernel(L), *column = dtt_push_kernel(L);
    dtt_error error;
    if (!dtt_klt(&moments, row, column, &error))
        dtt_raise(L, &error);
    return 2;
}

// nonseparable_klt(blocks, inputs) -> rows, variances
static int nonseparable_klt(lua_State *L) {
    dtt_moments moments;
    to_moments(L, 1, &moments);
    const int most =
        dtt_min(moments.width, DTT_MTS_EXTENT) * dtt_min(moments.height, DTT_MTS_EXTENT);
    const size_t inputs = (size_t)dtt_to_int(L, 2, 1, most);
    double *rows = dtt_push_scratch(L, inputs * inputs, sizeof *rows), variances[DTT_MAX_VECTOR];
    const dtt_job job = dtt_job_of(L);
    dtt_error error;
    if (!dtt_check_variation(&moments, &error) ||
        !dtt_nonseparable_klt(&job, dtt_to_blocks(L, 1), (int)inputs, rows, variances, &error))
        dtt_raise(L, &error);
    dtt_push_matrix(L, rows, inputs, inputs);
    dtt_push_numbers(L, variances, inputs);
    return 2;
}

// kmeans(points, k, seed) -> labels from 1, centres
static int kmeans(lua_State *L) {
    const size_t k = (size_t)dtt_to_int(L, 2, 1, INT32_MAX);
    const uint64_t seed = (uint64_t)luaL_checkinteger(L, 3);
    dtt_points points;
    points.values = dtt_to_matrix(L, 1, &points.count, &points.dimensions);
    dtt_clusters clusters = {.count = k < points.count ? k : points.count};
    clusters.labels = dtt_push_scratch(L, points.count, sizeof *clusters.labels);
    clusters.centres = dtt_push_scratch(L, clusters.count * points.dimensions, sizeof(double));
    const dtt_job job = dtt_job_of(L);
    dtt_error error;
    if (!dtt_kmeans(&job, &points, seed, &clusters, &error))
        dtt_raise(L, &error);
    lua_createtable(L, (int)points.count, 0);
    for (size_t i = 0; i < points.count; i++) {
        lua_pushinteger(L, (lua_Integer)clusters.labels[i] + 1);
        lua_rawseti(L, -2, (lua_Integer)i + 1);
    }
    dtt_push_matrix(L, clusters.centres, clusters.count, points.dimensions);
    return 2;
}

static dtt_rdot_options to_rdot_options(lua_State *L, int index) {
    static const char *const families[] = {"graph", "klt", NULL};
    dtt_rdot_options options;
    options.family = dtt_choice_field(L, index, "family", families);
    options.candidates = dtt_int_field(L, index, "candidates", 1, DTT_MAX_CANDIDATES);
    options.cost = dtt_choice_field(L, index, "cost", dtt_cost_names);
    options.qp = dtt_int_field(L, index, "qp", 0, 63);
    options.tolerance = dtt_number_field(L, index, "tolerance");
    options.nodes = options.family == DTT_GRAPH_FAMILY
                        ? dtt_choice_field(L, index, "nodes", dtt_nodes_names)
                        : DTT_ALL_NODES;
    return options;
}

static void push_candidate(lua_State *L, dtt_family family, const dtt_rdot_candidate *candidate) {
    lua_createtable(L, 0, 4);
    dtt_set_integer(L, "blocks", (lua_Integer)candidate->blocks);
    lua_pushboolean(L, candidate->learned);
    lua_setfield(L, -2, "learned");
    if (family == DTT_GRAPH_FAMILY) {
        set_graphs(L, &candidate->fit);
        return;
    }
    *dtt_push_kernel(L) = candidate->row;
    lua_setfield(L, -2, "row");
    *dtt_push_kernel(L) = candidate->column;
    lua_setfield(L, -2, "column");
}

static void push_run(lua_State *L, const dtt_rdot_options *options, const dtt_rdot_run *run) {
    lua_createtable(L, 0, 3);
    dtt_set_integer(L, "iterations", run->iterations);
    dtt_set_number(L, "cost", run->cost);
    lua_createtable(L, options->candidates, 0);
    for (int i = 0; i < options->candidates; i++) {
        push_candidate(L, options->family, &run->candidates[i]);
        lua_rawseti(L, -2, i + 1);
    }
    lua_setfield(L, -2, "candidates");
}

// rdot({blocks, ...}, {family, candidates, cost, qp, tolerance, nodes, seeds = {seed, ...}})
//   -> {{iterations, cost, candidates = {{row, column, blocks, learned}, ...}}, ...}
// A row or a column is a graph's fields, or a dense kernel for the "klt" family.
static int rdot(lua_State *L) {
    const dtt_rdot_options options = to_rdot_options(L, 2);
    luaL_checktype(L, 1, LUA_TTABLE);
    lua_settop(L, 2);
    luaL_argcheck(L, lua_getfield(L, 2, "seeds") == LUA_TTABLE, 2, "no seeds");
    const size_t count = lua_rawlen(L, 1), each = (size_t)options.candidates;
    luaL_argcheck(L, count <= MAX_RUNS, 1, "too many lists");
    dtt_rdot_run *runs = dtt_push_scratch(L, count, sizeof *runs);
    dtt_rdot_candidate *candidates = dtt_push_scratch(L, count * each, sizeof *candidates);
    for (size_t i = 0; i < count; i++) {
        lua_rawgeti(L, 1, (lua_Integer)i + 1);
        lua_rawgeti(L, 3, (lua_Integer)i + 1);
        runs[i].blocks = dtt_to_residuals(L, -2);
        runs[i].seed = (uint64_t)luaL_checkinteger(L, -1);
        runs[i].candidates = candidates + i * each;
        lua_pop(L, 2);
    }
    const dtt_job job = dtt_job_of(L);
    dtt_error error;
    if (!dtt_rdot(&job, &options, runs, count, &error))
        dtt_raise(L, &error);
    lua_createtable(L, (int)count, 0);
    for (size_t i = 0; i < count; i++) {
        push_run(L, &options, &runs[i]);
        lua_rawseti(L, -2, (lua_Integer)i + 1);
    }
    return 1;
}

const luaL_Reg dtt_learn_functions[] = {{"fit", fit},       {"fit_paths", fit_paths},
                                        {"klt", klt},       {"nonseparable_klt", nonseparable_klt},
                                        {"kmeans", kmeans}, {"rdot", rdot},
                                        {NULL, NULL}};
