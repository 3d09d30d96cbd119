// Non-separable tables, and the transitions that use them.
//
// A table's integers travel as a string. A matrix is in row order, as signed bytes, or as pairs of
// bytes with the high one first. Rotations are three bytes each, a, b and the signed tangent, and
// are followed by the order. Positions count from 0.
#include "bind/nonseparable.h"

#include <math.h>

#include "base/linear_algebra.h"
#include "bind/module.h"
#include "kernel/nonseparable_design.h"

enum { ROTATION_BYTES = 3 };

void dtt_push_table_copy(lua_State *L, const dtt_nonseparable_table *table) {
    dtt_copy_table(table, dtt_push_table(L, table->shape));
}

void dtt_push_places(lua_State *L, const dtt_place *places, int count) {
    char bytes[DTT_MAX_VECTOR];
    for (int i = 0; i < count; i++)
        bytes[i] = (char)(places[i].y * DTT_MTS_EXTENT + places[i].x);
    lua_pushlstring(L, bytes, (size_t)count);
}

static dtt_table_shape shape_of(lua_State *L, int index, int inputs, int outputs) {
    static const char *const forms[] = {"dense", "lifting", NULL};
    const bool is_dense = dtt_choice_field(L, index, "form", forms) == 0;
    return (dtt_table_shape){.form = is_dense ? DTT_DENSE : DTT_LIFTING,
                             .inputs = inputs,
                             .outputs = outputs,
                             .wide = is_dense && dtt_int_field(L, index, "bits", 8, 16) > 8};
}

// design_table(rows, {form, bits or rotations and layers}, weights or nil) -> table
static int design_table(lua_State *L) {
    lua_settop(L, 3);
    size_t rows = 0, columns = 0, count = 0;
    dtt_table_goal goal = {.rows = dtt_to_matrix(L, 1, &rows, &columns), .free_signs = true};
    goal.shape = shape_of(L, 2, (int)columns, (int)rows);
    if (goal.shape.form == DTT_LIFTING) {
        goal.shape.rotations = dtt_int_field(L, 2, "rotations", 0, DTT_MAX_VECTOR_ROTATIONS);
        goal.shape.layers = dtt_int_field(L, 2, "layers", 0, DTT_MAX_VECTOR_LAYERS);
    }
    if (!lua_isnil(L, 3)) {
        goal.weights = dtt_to_numbers(L, 3, &count);
        luaL_argcheck(L, count == rows, 3, "each row needs a weight");
        for (size_t k = 0; k < count; k++)
            luaL_argcheck(L, goal.weights[k] >= 0 && goal.weights[k] < 1e100, 3, "out of range");
    }
    for (size_t i = 0; i < rows * columns; i++)
        luaL_argcheck(L, fabs(goal.rows[i]) < 2, 1, "out of range");
    dtt_error error;
    if (!dtt_design_nonseparable(&goal, dtt_push_table(L, goal.shape), &error))
        dtt_raise(L, &error);
    return 1;
}

// matrix_skew(rows) -> the largest entry of |Q Q^T - I|
static int matrix_skew(lua_State *L) {
    size_t rows = 0, columns = 0;
    const double *matrix = dtt_to_matrix(L, 1, &rows, &columns);
    luaL_argcheck(L, rows <= DTT_MAX_VECTOR, 1, "too many rows");
    double skew = 0;
    for (size_t k = 0; k < rows; k++)
        for (size_t l = 0; l <= k; l++)
            skew = fmax(skew, fabs(dtt_dot(columns, matrix + k * columns, matrix + l * columns) -
                                   (k == l)));
    lua_pushnumber(L, skew);
    return 1;
}

static bool read_matrix(lua_State *L, dtt_table_shape shape, const uint8_t *bytes, size_t size,
                        dtt_error *error) {
    const size_t count = (size_t)shape.inputs * (size_t)shape.outputs;
    if (size != count << shape.wide)
        return dtt_fail(error, "there are %zu bytes of entries; %d rows of %d take %zu", size,
                        shape.outputs, shape.inputs, count << shape.wide);
    int16_t *entries = dtt_push_scratch(L, count, sizeof *entries);
    for (size_t i = 0; i < count; i++)
        entries[i] =
            (int16_t)(shape.wide ? bytes[2 * i] << 8 | bytes[2 * i + 1] : (int8_t)bytes[i]);
    const int shift = dtt_int_field(L, 1, "shift", 1, DTT_MAX_WIDE_SHIFT);
    return dtt_make_dense_table(shape, entries, shift, dtt_push_table(L, shape), error);
}

static bool read_rotations(lua_State *L, dtt_table_shape shape, const uint8_t *bytes, size_t size,
                           dtt_error *error) {
    const size_t outputs = (size_t)shape.outputs;
    if (size < outputs || (size - outputs) % ROTATION_BYTES ||
        (size - outputs) / ROTATION_BYTES > DTT_MAX_VECTOR_ROTATIONS)
        return dtt_fail(error,
                        "there are %zu bytes; there must be 3 for each of up to %d rotations, and "
                        "%zu for the order",
                        size, DTT_MAX_VECTOR_ROTATIONS, outputs);
    shape.rotations = (int)((size - outputs) / ROTATION_BYTES);
    dtt_rotation *list = dtt_push_scratch(L, (size_t)shape.rotations, sizeof *list);
    for (int i = 0; i < shape.rotations; i++, bytes += ROTATION_BYTES)
        list[i] = (dtt_rotation){bytes[0], bytes[1], (int8_t)bytes[2], 0};
    shape.layers = dtt_count_layers(list, shape.rotations);
    return dtt_make_lifting_table(shape, list, shape.rotations, bytes, dtt_push_table(L, shape),
                                  error);
}

// table_from_bytes({form, inputs, outputs, bits, shift}, bytes) -> table
static int table_from_bytes(lua_State *L) {
    size_t size = 0;
    const uint8_t *bytes = (const uint8_t *)luaL_checklstring(L, 2, &size);
    const int inputs = dtt_int_field(L, 1, "inputs", 1, DTT_MAX_VECTOR);
    const dtt_table_shape shape = shape_of(L, 1, inputs, dtt_int_field(L, 1, "outputs", 1, inputs));
    dtt_error error;
    if (!(shape.form == DTT_DENSE ? read_matrix : read_rotations)(L, shape, bytes, size, &error))
        dtt_raise(L, &error);
    return 1;
}

// table_bytes(table) -> bytes
static int table_bytes(lua_State *L) {
    const dtt_nonseparable_table *table = dtt_to_table(L, 1);
    const dtt_table_shape shape = table->shape;
    luaL_Buffer bytes;
    luaL_buffinit(L, &bytes);
    if (shape.form == DTT_LIFTING) {
        for (int i = 0; i < table->rotations.count; i++) {
            const dtt_rotation each = table->rotations.list[i];
            luaL_addlstring(&bytes, (char[]){(char)each.a, (char)each.b, (char)each.tangent},
                            ROTATION_BYTES);
        }
        luaL_addlstring(&bytes, (const char *)table->rotations.order, (size_t)shape.outputs);
    }
    for (int i = 0; shape.form == DTT_DENSE && i < shape.inputs * shape.outputs; i++) {
        const int entry = dtt_table_entry(table, i / shape.inputs, i % shape.inputs);
        if (shape.wide)
            luaL_addchar(&bytes, (char)(entry >> 8));
        luaL_addchar(&bytes, (char)entry);
    }
    luaL_pushresult(&bytes);
    return 1;
}

// table_rotations(table) -> {{a, b, tangent, sine}, ...}
static int table_rotations(lua_State *L) {
    const dtt_nonseparable_table *table = dtt_to_table(L, 1);
    lua_newtable(L);
    for (int i = 0; table->shape.form == DTT_LIFTING && i < table->rotations.count; i++) {
        const dtt_rotation each = table->rotations.list[i];
        const int fields[] = {each.a, each.b, each.tangent, each.sine};
        lua_createtable(L, 4, 0);
        for (int field = 0; field < 4; field++) {
            lua_pushinteger(L, fields[field]);
            lua_rawseti(L, -2, field + 1);
        }
        lua_rawseti(L, -2, i + 1);
    }
    return 1;
}

// table_shape(table) -> {form, inputs, outputs, hash, and bits and shift or rotations and layers}
static int table_shape(lua_State *L) {
    const dtt_nonseparable_table *table = dtt_to_table(L, 1);
    const bool is_dense = table->shape.form == DTT_DENSE;
    lua_newtable(L);
    dtt_set_string(L, "form", dtt_form_names[table->shape.form]);
    dtt_set_integer(L, "inputs", table->shape.inputs);
    dtt_set_integer(L, "outputs", table->shape.outputs);
    dtt_set_integer(L, is_dense ? "bits" : "rotations",
                    is_dense ? 8 << table->shape.wide : table->rotations.count);
    dtt_set_integer(L, is_dense ? "shift" : "layers",
                    is_dense ? dtt_table_shift(table) : table->rotations.layers);
    dtt_push_hex(L, table->digest, sizeof table->digest);
    lua_setfield(L, -2, "hash");
    return 1;
}

// table_matrix(table) -> matrix
static int table_matrix(lua_State *L) {
    const dtt_nonseparable_table *table = dtt_to_table(L, 1);
    const size_t rows = (size_t)table->shape.outputs, columns = (size_t)table->shape.inputs;
    double *matrix = dtt_push_scratch(L, rows * columns, sizeof *matrix);
    dtt_table_matrix(table, matrix);
    dtt_push_matrix(L, matrix, rows, columns);
    return 1;
}

// nonseparable(table, width, height, places or nil) -> transition, places, targets
static int nonseparable(lua_State *L) {
    const dtt_nonseparable_table *table = dtt_to_table(L, 1);
    const int width = dtt_to_int(L, 2, 4, DTT_MAX_SIDE), height = dtt_to_int(L, 3, 4, DTT_MAX_SIDE);
    size_t count = 0;
    const uint8_t *bytes = (const uint8_t *)luaL_optlstring(L, 4, NULL, &count);
    if (bytes && count != (size_t)table->shape.inputs)
        dtt_raisef(L, "there are %zu places, but the matrix has %d columns", count,
                   table->shape.inputs);
    dtt_place places[DTT_MAX_VECTOR];
    for (size_t i = 0; bytes && i < count; i++)
        places[i] = (dtt_place){bytes[i] % DTT_MTS_EXTENT, bytes[i] / DTT_MTS_EXTENT};
    dtt_nonseparable *self = dtt_push_nonseparable(L, 1);
    dtt_error error;
    if (!dtt_nonseparable_start(self, table, width, height, bytes ? places : NULL, &error))
        dtt_raise(L, &error);
    dtt_push_places(L, self->places, self->inputs);
    dtt_push_places(L, self->targets, self->outputs);
    return 3;
}

// corner_places(width, height) -> places, in the order of the scan
static int corner_places(lua_State *L) {
    const int width = dtt_to_int(L, 1, 4, DTT_MAX_SIDE), height = dtt_to_int(L, 2, 4, DTT_MAX_SIDE);
    luaL_argcheck(L, dtt_is_side(width) && dtt_is_side(height), 1, "no such size");
    dtt_place places[DTT_MAX_VECTOR];
    dtt_push_places(L, places, dtt_corner_places(width, height, places));
    return 1;
}

const luaL_Reg dtt_nonseparable_functions[] = {
    {"corner_places", corner_places}, {"design_table", design_table},
    {"matrix_skew", matrix_skew},     {"nonseparable", nonseparable},
    {"table_bytes", table_bytes},     {"table_from_bytes", table_from_bytes},
    {"table_matrix", table_matrix},   {"table_rotations", table_rotations},
    {"table_shape", table_shape},     {NULL, NULL}};
