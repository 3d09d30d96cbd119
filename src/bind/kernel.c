// Designing and measuring kernels.
#include "bind/kernel.h"

#include "bind/graph.h"
#include "bind/module.h"
#include "kernel/cost.h"
#include "kernel/dense.h"
#include "kernel/design.h"
#include "kernel/lifting.h"
#include "kernel/measure.h"

dtt_precision dtt_to_precision(lua_State *L, int index) {
    dtt_precision precision;
    precision.diagonal_bits = dtt_int_field(L, index, "diagonal_bits", 1, DTT_MAX_DIAGONAL_BITS);
    precision.diagonal_shift =
        dtt_int_field(L, index, "diagonal_shift", 0, DTT_MAX_DIAGONAL_BITS - 1);
    precision.offdiagonal_bits =
        dtt_int_field(L, index, "offdiagonal_bits", 1, DTT_MAX_OFFDIAGONAL_BITS);
    precision.offdiagonal_shift =
        dtt_int_field(L, index, "offdiagonal_shift", 0, DTT_MAX_OFFDIAGONAL_BITS - 1);
    return precision;
}

static dtt_base optional_base(lua_State *L, int index, dtt_base otherwise) {
    return lua_isnoneornil(L, index) ? otherwise
                                     : (dtt_base)luaL_checkoption(L, index, NULL, dtt_base_names);
}

static const double *to_square(lua_State *L, int index, int size) {
    size_t rows = 0, columns = 0;
    const double *matrix = dtt_to_matrix(L, index, &rows, &columns);
    if (rows != (size_t)size || columns != rows)
        dtt_raisef(L, "the matrix has %zu rows of %zu; it must be square, with %d", rows, columns,
                   size);
    return matrix;
}

// dense_from_matrix(basis, size) -> kernel
static int dense_from_matrix(lua_State *L) {
    const int size = dtt_to_int(L, 2, 1, DTT_MAX_SIDE);
    const double *basis = to_square(L, 1, size);
    dtt_error error;
    if (!dtt_design_dense(size, basis, dtt_push_kernel(L), &error))
        dtt_raise(L, &error);
    return 1;
}

// dense_from_graph(graph) -> kernel
static int dense_from_graph(lua_State *L) {
    const dtt_spectrum graph = dtt_to_spectrum(L, 1);
    dtt_error error;
    if (!dtt_check_kernel_size(graph.size, &error) ||
        !dtt_design_dense(graph.size, graph.basis, dtt_push_kernel(L), &error))
        dtt_raise(L, &error);
    return 1;
}

// sparse_from_graph(graph, base or nil, precision, tune) -> kernel
static int sparse_from_graph(lua_State *L) {
    dtt_base base = optional_base(L, 2, DTT_BASES);
    const dtt_precision precision = dtt_to_precision(L, 3);
    const bool tune = lua_toboolean(L, 4);
    const dtt_spectrum graph = dtt_to_spectrum(L, 1);
    if (base == DTT_BASES && graph.is_dtt_plus) {
        const dtt_graph own = dtt_to_graph(L, 1);
        base = dtt_nearest_base(&own);
    }
    dtt_error error;
    if ((base == DTT_BASES && !dtt_base_nearest_to(graph.size, graph.basis, &base, &error)) ||
        !dtt_design_sparse(graph.size, graph.basis, base, precision, tune, dtt_push_kernel(L),
                           &error))
        dtt_raise(L, &error);
    return 1;
}

// lifting_from_graph(graph, base or nil, multiplies or nil) -> kernel
static int lifting_from_graph(lua_State *L) {
    lua_settop(L, 3);
    const dtt_spectrum graph = dtt_to_spectrum(L, 1);
    const dtt_base base = optional_base(L, 2, DTT_BASES);
    const int multiplies = lua_isnil(L, 3) ? dtt_cost_of_base(DTT_DCT2, graph.size).multiplies
                                           : dtt_to_int(L, 3, 0, INT32_MAX);
    const int rotations = dtt_min(multiplies / DTT_ROTATION_MULTIPLIES, DTT_MAX_ROTATIONS);
    dtt_error error;
    if (graph.is_dtt_plus) {
        const dtt_graph own = dtt_to_graph(L, 1);
        if (!dtt_lifting_from_graph(&own, base, dtt_loose_limits(own.size, rotations),
                                    dtt_push_kernel(L), &error))
            dtt_raise(L, &error);
    } else if (!dtt_lifting_from_spectrum(graph.size, graph.basis, graph.eigenvalues, base,
                                          rotations, dtt_push_kernel(L), &error)) {
        dtt_raise(L, &error);
    }
    return 1;
}

// lifting_from_matrix(basis, size, base or nil, multiplies or nil) -> kernel, exact transition
static int lifting_from_matrix(lua_State *L) {
    const int size = dtt_to_int(L, 2, 1, DTT_MAX_SIDE);
    const dtt_base base = optional_base(L, 3, DTT_BASES);
    const int multiplies = lua_isnoneornil(L, 4) ? INT32_MAX : dtt_to_int(L, 4, 0, INT32_MAX);
    const double *basis = to_square(L, 1, size);
    for (int i = 0; i < size * size; i++)
        luaL_argcheck(L, fabs(basis[i]) < 2, 1, "out of range");
    double transition[DTT_MAX_AREA];
    dtt_error error;
    if (!dtt_lifting_from_basis(size, basis, base, multiplies / DTT_ROTATION_MULTIPLIES,
                                dtt_push_kernel(L), transition, &error))
        dtt_raise(L, &error);
    dtt_push_matrix(L, transition, (size_t)size, (size_t)size);
    return 2;
}

// kernel_shape(kernel) -> size, form, base or nil
static int kernel_shape(lua_State *L) {
    const dtt_kernel *kernel = dtt_to_kernel(L, 1);
    lua_pushinteger(L, kernel->size);
    lua_pushstring(L, dtt_form_names[kernel->form]);
    lua_pushstring(L, kernel->base_matrix ? dtt_base_names[kernel->base] : NULL);
    return 3;
}

static int push_matrix_of(lua_State *L, void (*fill)(const dtt_kernel *, double *)) {
    const dtt_kernel *kernel = dtt_to_kernel(L, 1);
    double matrix[DTT_MAX_AREA];
    fill(kernel, matrix);
    dtt_push_matrix(L, matrix, (size_t)kernel->size, (size_t)kernel->size);
    return 1;
}

// kernel_matrix(kernel) -> matrix
static int kernel_matrix(lua_State *L) {
    return push_matrix_of(L, dtt_kernel_matrix);
}

// kernel_transition(kernel) -> matrix
static int kernel_transition(lua_State *L) {
    return push_matrix_of(L, dtt_kernel_transition);
}

static void push_cost(lua_State *L, dtt_kernel_cost cost) {
    lua_createtable(L, 0, 5);
    dtt_set_integer(L, "multiplies", cost.multiplies);
    dtt_set_integer(L, "adds", cost.adds);
    dtt_set_integer(L, "shifts", cost.shifts);
    dtt_set_integer(L, "bits", cost.bits);
}

// kernel_cost(kernel) -> {multiplies, adds, shifts, bits, base = the same or nil}
static int kernel_cost(lua_State *L) {
    const dtt_kernel *kernel = dtt_to_kernel(L, 1);
    push_cost(L, dtt_cost_of_kernel(kernel));
    if (kernel->form == DTT_SPARSE || kernel->form == DTT_LIFTING) {
        push_cost(L, dtt_cost_of_base(kernel->base, kernel->size));
        lua_setfield(L, -2, "base");
    }
    return 1;
}

// kernel_quality(kernel, [target]) -> {orthogonality, closeness, norm}
static int kernel_quality(lua_State *L) {
    const dtt_kernel *kernel = dtt_to_kernel(L, 1);
    const double *target = lua_isnoneornil(L, 2) ? NULL : to_square(L, 2, kernel->size);
    double exact[DTT_MAX_AREA];
    dtt_error error;
    if (kernel->form == DTT_STANDARD) {
        const dtt_graph graph = dtt_base_graph(kernel->base, kernel->size);
        if (!dtt_graph_basis(&graph, NULL, exact, &error))
            dtt_raise(L, &error);
        target = exact;
    }
    dtt_quality quality;
    if (!dtt_kernel_quality(kernel, target, &quality, &error))
        dtt_raise(L, &error);
    lua_createtable(L, 0, 3);
    dtt_set_number(L, "orthogonality", quality.orthogonality);
    dtt_set_number(L, "closeness", quality.closeness);
    dtt_set_number(L, "norm", quality.norm);
    return 1;
}

const luaL_Reg dtt_kernel_functions[] = {{"dense_from_matrix", dense_from_matrix},
                                         {"dense_from_graph", dense_from_graph},
                                         {"sparse_from_graph", sparse_from_graph},
                                         {"lifting_from_graph", lifting_from_graph},
                                         {"lifting_from_matrix", lifting_from_matrix},
                                         {"kernel_shape", kernel_shape},
                                         {"kernel_matrix", kernel_matrix},
                                         {"kernel_transition", kernel_transition},
                                         {"kernel_cost", kernel_cost},
                                         {"kernel_quality", kernel_quality},
                                         {NULL, NULL}};
