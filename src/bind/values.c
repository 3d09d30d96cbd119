// Plain values between Lua and C, checked on the way in.
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "bind/support.h"

void dtt_raise(lua_State *L, const dtt_error *error) {
    lua_pushstring(L, error->message);
    lua_error(L);
    __builtin_unreachable();
}

void dtt_raisef(lua_State *L, const char *format, ...) {
    dtt_error error;
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(error.message, sizeof error.message, format, arguments);
    va_end(arguments);
    dtt_raise(L, &error);
}

static int named_int(lua_State *L, int index, const char *name, int low, int high) {
    int whole = 0;
    const lua_Integer value = lua_tointegerx(L, index, &whole);
    if (lua_type(L, index) != LUA_TNUMBER || !whole || value < low || value > high)
        dtt_raisef(L, "%s must be an integer from %d to %d", name, low, high);
    return (int)value;
}

static bool is_finite(lua_State *L, int index) {
    return lua_type(L, index) == LUA_TNUMBER && isfinite(lua_tonumber(L, index));
}

static double named_number(lua_State *L, int index, const char *name) {
    if (!is_finite(L, index))
        dtt_raisef(L, "%s must be a finite number", name);
    return lua_tonumber(L, index);
}

int dtt_to_int(lua_State *L, int index, int low, int high) {
    return named_int(L, index, "a value", low, high);
}

double dtt_to_number(lua_State *L, int index) {
    return named_number(L, index, "a value");
}

int dtt_to_depth(lua_State *L, int index) {
    const lua_Integer depth = lua_tointeger(L, index);
    if (depth != 8 && depth != 10)
        dtt_raisef(L, "the depth must be 8 or 10");
    return (int)depth;
}

const char *dtt_to_path(lua_State *L, int index) {
    size_t length = 0;
    const char *path = luaL_checklstring(L, index, &length);
    if (strlen(path) != length)
        dtt_raisef(L, "the path holds a zero byte after \"%s\"", path);
    return path;
}

static void push_field(lua_State *L, int index, const char *name) {
    luaL_checktype(L, index, LUA_TTABLE);
    lua_getfield(L, index, name);
}

int dtt_int_field(lua_State *L, int index, const char *name, int low, int high) {
    push_field(L, index, name);
    if (lua_isnil(L, -1))
        dtt_raisef(L, "field \"%s\" is missing; it must be an integer from %d to %d", name, low,
                   high);
    const int value = named_int(L, -1, name, low, high);
    lua_pop(L, 1);
    return value;
}

double dtt_number_field(lua_State *L, int index, const char *name) {
    push_field(L, index, name);
    const double value = named_number(L, -1, name);
    lua_pop(L, 1);
    return value;
}

bool dtt_flag_field(lua_State *L, int index, const char *name) {
    push_field(L, index, name);
    const bool value = lua_toboolean(L, -1);
    lua_pop(L, 1);
    return value;
}

int dtt_choice_field(lua_State *L, int index, const char *name, const char *const *choices) {
    push_field(L, index, name);
    if (lua_isnil(L, -1))
        dtt_raisef(L, "field \"%s\" is missing; \"%s\" is one value that is valid", name,
                   choices[0]);
    const char *given = lua_type(L, -1) == LUA_TSTRING ? lua_tostring(L, -1) : luaL_typename(L, -1);
    for (int i = 0; choices[i]; i++)
        if (strcmp(given, choices[i]) == 0) {
            lua_pop(L, 1);
            return i;
        }
    dtt_raisef(L, "%s cannot be \"%.40s\"; \"%s\" is one that is valid", name, given, choices[0]);
}

void dtt_set_integer(lua_State *L, const char *name, lua_Integer value) {
    lua_pushinteger(L, value);
    lua_setfield(L, -2, name);
}

void dtt_set_number(lua_State *L, const char *name, double value) {
    lua_pushnumber(L, value);
    lua_setfield(L, -2, name);
}

void dtt_set_string(lua_State *L, const char *name, const char *value) {
    lua_pushstring(L, value);
    lua_setfield(L, -2, name);
}

void dtt_push_numbers(lua_State *L, const double *values, size_t count) {
    lua_createtable(L, (int)count, 0);
    for (size_t i = 0; i < count; i++) {
        lua_pushnumber(L, values[i]);
        lua_rawseti(L, -2, (lua_Integer)i + 1);
    }
}

void dtt_push_matrix(lua_State *L, const double *values, size_t rows, size_t columns) {
    lua_createtable(L, (int)rows, 0);
    for (size_t i = 0; i < rows; i++) {
        dtt_push_numbers(L, values + i * columns, columns);
        lua_rawseti(L, -2, (lua_Integer)i + 1);
    }
}

// Returns the place, from 1, of the first entry that is no finite number, or 0.
static size_t read_numbers(lua_State *L, int index, double *values, size_t count) {
    for (size_t i = 0; i < count; i++) {
        lua_rawgeti(L, index, (lua_Integer)i + 1);
        const bool finite = is_finite(L, -1);
        values[i] = lua_tonumber(L, -1);
        lua_pop(L, 1);
        if (!finite)
            return i + 1;
    }
    return 0;
}

// A table with holes can claim a huge length, so lengths are limited before they size memory.
static size_t length_of(lua_State *L, int index, size_t entries_each) {
    const lua_Unsigned length = lua_istable(L, index) ? lua_rawlen(L, index) : 0;
    if (length > (1U << 26) / (entries_each ? entries_each : 1))
        dtt_raisef(L, "a table is past the limit of 2^26 numbers");
    return (size_t)length;
}

double *dtt_to_numbers(lua_State *L, int index, size_t *count) {
    index = lua_absindex(L, index);
    luaL_checktype(L, index, LUA_TTABLE);
    *count = length_of(L, index, 1);
    double *values = dtt_push_scratch(L, *count, sizeof *values);
    const size_t fault = read_numbers(L, index, values, *count);
    if (fault)
        dtt_raisef(L, "entry %zu is not a finite number", fault);
    return values;
}

double *dtt_to_matrix(lua_State *L, int index, size_t *rows, size_t *columns) {
    index = lua_absindex(L, index);
    luaL_checktype(L, index, LUA_TTABLE);
    lua_rawgeti(L, index, 1);
    *columns = length_of(L, -1, 1);
    *rows = length_of(L, index, *columns);
    lua_pop(L, 1);
    if (*columns == 0)
        dtt_raisef(L, "a matrix is a list of rows, each a list of numbers");
    double *values = dtt_push_scratch(L, *rows * *columns, sizeof *values);
    for (size_t i = 0; i < *rows; i++) {
        lua_rawgeti(L, index, (lua_Integer)i + 1);
        if (length_of(L, -1, 1) != *columns)
            dtt_raisef(L, "row %zu is not a list of %zu numbers, as row 1 is", i + 1, *columns);
        const size_t fault = read_numbers(L, lua_gettop(L), values + i * *columns, *columns);
        if (fault)
            dtt_raisef(L, "row %zu, column %zu is not a finite number", i + 1, fault);
        lua_pop(L, 1);
    }
    return values;
}

void dtt_push_hex(lua_State *L, const uint8_t *bytes, size_t size) {
    luaL_Buffer text;
    luaL_buffinit(L, &text);
    for (size_t i = 0; i < 2 * size; i++)
        luaL_addchar(&text, "0123456789abcdef"[bytes[i / 2] >> (i % 2 ? 0 : 4) & 15]);
    luaL_pushresult(&text);
}
