// A kernel's integers as plain Lua tables, and back. Positions count from 1.
#include "bind/kernel.h"
#include "bind/module.h"
#include "kernel/dense.h"
#include "kernel/lifting.h"

// Appends to the list on top of the stack.
static void append_integer(lua_State *L, int value) {
    lua_pushinteger(L, value);
    lua_rawseti(L, -2, (lua_Integer)lua_rawlen(L, -2) + 1);
}

static void append_row(lua_State *L, const int16_t *values, int count) {
    lua_createtable(L, count, 0);
    for (int i = 0; i < count; i++)
        append_integer(L, values[i]);
    lua_rawseti(L, -2, (lua_Integer)lua_rawlen(L, -2) + 1);
}

static void write_dense(lua_State *L, const dtt_matrix *dense) {
    lua_newtable(L);
    for (int k = 0; k < dense->size; k++)
        append_row(L, dense->entries[k], dense->size);
    lua_setfield(L, -2, "matrix");
}

static void write_sparse(lua_State *L, const dtt_sparse *sparse) {
    dtt_set_integer(L, "diagonal_bits", sparse->diagonal_bits);
    dtt_set_integer(L, "diagonal_shift", sparse->diagonal_shift);
    dtt_set_integer(L, "offdiagonal_bits", sparse->offdiagonal_bits);
    dtt_set_integer(L, "offdiagonal_shift", sparse->offdiagonal_shift);
    lua_newtable(L);
    for (int i = 0; i < sparse->size; i++)
        append_integer(L, sparse->diagonal[i]);
    lua_setfield(L, -2, "diagonal");
    lua_newtable(L);
    for (int i = 0; i < sparse->size; i++)
        for (int j = 0; j < sparse->size; j++)
            if (sparse->offdiagonal[i][j])
                append_row(L, (int16_t[]){i + 1, j + 1, sparse->offdiagonal[i][j]}, 3);
    lua_setfield(L, -2, "entries");
}

static void write_lifting(lua_State *L, const dtt_lifting *lifting) {
    lua_newtable(L);
    for (int i = 0; i < lifting->count; i++) {
        const dtt_rotation *r = &lifting->rotations[i];
        append_row(L, (int16_t[]){r->a + 1, r->b + 1, r->tangent, r->sine}, 4);
    }
    lua_setfield(L, -2, "rotations");
    lua_newtable(L);
    for (int k = 0; k < lifting->size; k++)
        append_integer(L, lifting->order[k] + 1);
    lua_setfield(L, -2, "order");
}

// kernel_tables(kernel) -> tables
static int kernel_tables(lua_State *L) {
    const dtt_kernel *kernel = dtt_to_kernel(L, 1);
    lua_newtable(L);
    dtt_set_string(L, "form", dtt_form_names[kernel->form]);
    dtt_set_integer(L, "size", kernel->size);
    if (kernel->form == DTT_DENSE)
        write_dense(L, &kernel->dense);
    else
        dtt_set_string(L, "base", dtt_base_names[kernel->base]);
    if (kernel->form == DTT_SPARSE)
        write_sparse(L, &kernel->sparse);
    else if (kernel->form == DTT_LIFTING)
        write_lifting(L, &kernel->lifting);
    return 1;
}

static bool is_list(lua_State *L, int least, int most) {
    return lua_istable(L, -1) && lua_rawlen(L, -1) >= (lua_Unsigned)least &&
           lua_rawlen(L, -1) <= (lua_Unsigned)most;
}

// Pushes a field of the first argument, and returns its length.
static int push_list(lua_State *L, const char *name, int least, int most) {
    lua_getfield(L, 1, name);
    if (!is_list(L, least, most))
        dtt_raisef(L, "\"%s\" is out of range: it must be a list of %s%d items", name,
                   least < most ? "at most " : "", most);
    return (int)lua_rawlen(L, -1);
}

// Pushes an item of the list on top of the stack, which must be a list itself.
static void push_row(lua_State *L, const char *name, int row, int length) {
    lua_rawgeti(L, -1, row + 1);
    if (!is_list(L, length, length))
        dtt_raisef(L, "item %d of \"%s\" is out of range: it must be a list of %d integers",
                   row + 1, name, length);
}

// Reads from the list on top of the stack. An error names item `item` of the field `name`.
static int read_integer(lua_State *L, int place, const char *name, int item, int low, int high) {
    int whole = 0;
    const bool is_number = lua_rawgeti(L, -1, place + 1) == LUA_TNUMBER;
    const lua_Integer value = lua_tointegerx(L, -1, &whole);
    lua_pop(L, 1);
    if (!is_number || !whole || value < low || value > high)
        dtt_raisef(L, "item %d of \"%s\" is out of range: it needs an integer from %d to %d",
                   item + 1, name, low, high);
    return (int)value;
}

static void read_dense(lua_State *L, dtt_matrix *dense) {
    push_list(L, "matrix", dense->size, dense->size);
    for (int k = 0; k < dense->size; k++) {
        push_row(L, "matrix", k, dense->size);
        for (int x = 0; x < dense->size; x++)
            dense->entries[k][x] = (int16_t)read_integer(L, x, "matrix", k, -DTT_MAX_MATRIX_ENTRY,
                                                         DTT_MAX_MATRIX_ENTRY);
        lua_pop(L, 1);
    }
    lua_pop(L, 1);
}

static void read_sparse(lua_State *L, dtt_sparse *sparse) {
    const int size = sparse->size, limit = dtt_offdiagonal_limit(sparse);
    push_list(L, "diagonal", size, size);
    for (int i = 0; i < size; i++)
        sparse->diagonal[i] =
            (int16_t)read_integer(L, i, "diagonal", i, 0, dtt_diagonal_limit(sparse));
    const int count = push_list(L, "entries", 0, size * (size - 1));
    for (int item = 0; item < count; item++) {
        push_row(L, "entries", item, 3);
        const int i = read_integer(L, 0, "entries", item, 1, size) - 1;
        const int j = read_integer(L, 1, "entries", item, 1, size) - 1;
        if (i == j || sparse->offdiagonal[i][j])
            dtt_raisef(L,
                       "item %d of \"entries\" is out of range: it needs a place of its own, "
                       "off the diagonal",
                       item + 1);
        sparse->offdiagonal[i][j] = (int8_t)read_integer(L, 2, "entries", item, -limit, limit - 1);
        lua_pop(L, 1);
    }
    lua_pop(L, 2);
    dtt_sparse_prepare(sparse);
}

static void read_lifting(lua_State *L, dtt_lifting *lifting) {
    const int size = lifting->size, limit = (1 << DTT_LIFTING_SHIFT) - 1;
    lifting->count = push_list(L, "rotations", 0, DTT_MAX_ROTATIONS);
    for (int i = 0; i < lifting->count; i++) {
        dtt_rotation *rotation = &lifting->rotations[i];
        push_row(L, "rotations", i, 4);
        rotation->a = (uint8_t)(read_integer(L, 0, "rotations", i, 1, size) - 1);
        rotation->b = (uint8_t)(read_integer(L, 1, "rotations", i, 1, size) - 1);
        rotation->tangent = (int16_t)read_integer(L, 2, "rotations", i, -limit, limit);
        rotation->sine = (int16_t)read_integer(L, 3, "rotations", i, -limit, limit);
        lua_pop(L, 1);
    }
    push_list(L, "order", size, size);
    for (int k = 0; k < size; k++)
        lifting->order[k] = (uint8_t)(read_integer(L, k, "order", k, 1, size) - 1);
    lua_pop(L, 2);
}

// kernel_from_tables(tables) -> kernel
static int kernel_from_tables(lua_State *L) {
    lua_settop(L, 1);
    const dtt_form form = dtt_choice_field(L, 1, "form", dtt_form_names);
    const dtt_base base =
        form == DTT_DENSE ? DTT_DCT2 : dtt_choice_field(L, 1, "base", dtt_base_names);
    const int size = dtt_int_field(L, 1, "size", 4, DTT_MAX_SIDE);
    dtt_error error;
    if (!dtt_check_kernel_size(size, &error))
        dtt_raise(L, &error);
    dtt_kernel *kernel = dtt_push_kernel(L);
    dtt_kernel_start(kernel, form, base, size);
    bool accepted = true;
    if (form == DTT_DENSE) {
        read_dense(L, &kernel->dense);
        accepted = dtt_accept_dense(kernel, &error);
    } else if (form == DTT_SPARSE) {
        dtt_sparse_start(kernel, base, size, dtt_to_precision(L, 1));
        read_sparse(L, &kernel->sparse);
    } else if (form == DTT_LIFTING) {
        read_lifting(L, &kernel->lifting);
        accepted = dtt_accept_lifting(kernel, &error);
    }
    if (!accepted)
        dtt_raise(L, &error);
    return 1;
}

const luaL_Reg dtt_kernel_tables_functions[] = {
    {"kernel_tables", kernel_tables}, {"kernel_from_tables", kernel_from_tables}, {NULL, NULL}};
