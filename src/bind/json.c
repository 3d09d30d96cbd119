// Plain Lua values to and from JSON. A table is a list, with keys 1 to n, or has only string keys.
// An empty one is written as a list. A null is refused: as nil, it would take a default.
#include <math.h>
#include <string.h>

#include "bind/module.h"
#include "bind/support.h"
#include "io/json.h"

// Every Jansson value hangs from `root` before anything can raise.
typedef struct conversion {
    json_t *root;
    dtt_buffer text, key;
} conversion;

static void release_conversion(void *contents) {
    conversion *self = contents;
    json_decref(self->root);
    dtt_buffer_free(&self->text);
    dtt_buffer_free(&self->key);
}

static void check_memory(lua_State *L, bool enough) {
    if (!enough)
        dtt_raisef(L, "not enough memory for the JSON");
}

static void push_string(lua_State *L, conversion *self, const char *utf8, size_t size) {
    self->text.size = 0;
    dtt_json_restore_bytes(utf8, size, &self->text);
    check_memory(L, !self->text.failed);
    lua_pushlstring(L, (const char *)self->text.bytes, self->text.size);
}

static void push_value(lua_State *L, conversion *self, json_t *value);

static void push_table(lua_State *L, conversion *self, json_t *container) {
    luaL_checkstack(L, 4, "JSON");
    lua_newtable(L);
    for (size_t i = 0; i < json_array_size(container); i++) {
        if (json_is_null(json_array_get(container, i)))
            dtt_raisef(L, "item %zu of a JSON list is null; every item needs a value", i + 1);
        push_value(L, self, json_array_get(container, i));
        lua_rawseti(L, -2, (lua_Integer)i + 1);
    }
    for (void *at = json_object_iter(container); at; at = json_object_iter_next(container, at)) {
        if (json_is_null(json_object_iter_value(at)))
            dtt_raisef(L, "field \"%.60s\" is null; it needs a value", json_object_iter_key(at));
        push_string(L, self, json_object_iter_key(at), strlen(json_object_iter_key(at)));
        push_value(L, self, json_object_iter_value(at));
        lua_rawset(L, -3);
    }
}

static void push_value(lua_State *L, conversion *self, json_t *value) {
    if (json_is_array(value) || json_is_object(value))
        push_table(L, self, value);
    else if (json_is_string(value))
        push_string(L, self, json_string_value(value), json_string_length(value));
    else if (json_is_integer(value))
        lua_pushinteger(L, json_integer_value(value));
    else if (json_is_real(value))
        lua_pushnumber(L, json_real_value(value));
    else if (json_is_boolean(value))
        lua_pushboolean(L, json_is_true(value));
    else
        lua_pushnil(L);
}

// decode_json(text) -> value
static int decode_json(lua_State *L) {
    size_t size = 0;
    const char *text = luaL_checklstring(L, 1, &size);
    conversion *self = dtt_push_guard(L, sizeof *self, release_conversion);
    dtt_error error;
    self->root = dtt_json_parse(text, size, &error);
    if (!self->root)
        dtt_raise(L, &error);
    push_value(L, self, self->root);
    return 1;
}

// count_json_items(text, key) -> the length of that list in the outermost object, without parsing
static int count_json_items(lua_State *L) {
    size_t size = 0;
    const char *text = luaL_checklstring(L, 1, &size);
    lua_pushinteger(L, (lua_Integer)dtt_json_count_items(text, size, luaL_checkstring(L, 2)));
    return 1;
}

// Returns the string at `index` as UTF-8, in the buffer, with a zero byte after it.
static const char *to_utf8(lua_State *L, int index, dtt_buffer *utf8) {
    size_t size = 0;
    const char *bytes = lua_tolstring(L, index, &size);
    utf8->size = 0;
    dtt_json_escape_bytes(bytes, size, utf8);
    dtt_buffer_put(utf8, 0);
    check_memory(L, !utf8->failed);
    utf8->size--;
    return (const char *)utf8->bytes;
}

// Tells the two kinds of table apart, for the one on top of the stack.
static bool is_list(lua_State *L) {
    const lua_Unsigned length = lua_rawlen(L, -1);
    lua_Unsigned keys = 0, names = 0, places = 0;
    for (lua_pushnil(L); lua_next(L, -2); lua_pop(L, 1)) {
        keys++;
        names += lua_type(L, -2) == LUA_TSTRING && strlen(lua_tostring(L, -2)) == lua_rawlen(L, -2);
        places += lua_isinteger(L, -2) && (lua_Unsigned)lua_tointeger(L, -2) - 1 < length;
    }
    if (names != keys && (places != keys || length != keys))
        dtt_raisef(L, "a table for JSON must be a list without holes, or have only text keys");
    return names == 0;
}

// Converts the value on top of the stack, leaving a table empty. NULL is a lack of memory.
static json_t *new_value(lua_State *L, conversion *self) {
    switch (lua_type(L, -1)) {
    case LUA_TTABLE:
        return is_list(L) ? json_array() : json_object();
    case LUA_TSTRING: {
        const char *utf8 = to_utf8(L, -1, &self->text);
        return json_stringn(utf8, self->text.size);
    }
    case LUA_TNUMBER:
        if (!isfinite(lua_tonumber(L, -1)))
            dtt_raisef(L, "JSON cannot hold an infinity or a NaN");
        return lua_isinteger(L, -1) ? json_integer(lua_tointeger(L, -1))
                                    : json_real(lua_tonumber(L, -1));
    case LUA_TBOOLEAN:
        return json_boolean(lua_toboolean(L, -1));
    default:
        dtt_raisef(L, "JSON cannot hold a %s value", luaL_typename(L, -1));
    }
}

// Gives `value` the members of the table on top of the stack, if it is one.
static void add_members(lua_State *L, conversion *self, json_t *value, int depth) {
    if (!lua_istable(L, -1))
        return;
    if (depth >= DTT_MAX_JSON_DEPTH)
        dtt_raisef(L, "the JSON nests past the limit of %d levels", DTT_MAX_JSON_DEPTH);
    luaL_checkstack(L, 4, "JSON");
    if (json_is_array(value)) {
        for (lua_Integer i = 1; lua_rawgeti(L, -1, i) != LUA_TNIL; i++, lua_pop(L, 1)) {
            json_t *item = new_value(L, self);
            check_memory(L, json_array_append_new(value, item) == 0);
            add_members(L, self, item, depth + 1);
        }
        lua_pop(L, 1);
        return;
    }
    for (lua_pushnil(L); lua_next(L, -2); lua_pop(L, 1)) {
        const char *key = to_utf8(L, -2, &self->key);
        json_t *item = new_value(L, self);
        check_memory(L, json_object_set_new(value, key, item) == 0);
        add_members(L, self, item, depth + 1);
    }
}

// encode_json(value) -> text
static int encode_json(lua_State *L) {
    lua_settop(L, 1);
    conversion *self = dtt_push_guard(L, sizeof *self, release_conversion);
    lua_pushvalue(L, 1);
    self->root = new_value(L, self);
    check_memory(L, self->root != NULL);
    add_members(L, self, self->root, 0);
    self->text.size = 0;
    dtt_error error;
    // What would not be read again is not written either.
    if (!dtt_json_format(self->root, &self->text, &error) ||
        !dtt_json_check_outline((const char *)self->text.bytes, self->text.size, &error))
        dtt_raise(L, &error);
    lua_pushlstring(L, (const char *)self->text.bytes, self->text.size);
    return 1;
}

const luaL_Reg dtt_json_functions[] = {{"count_json_items", count_json_items},
                                       {"decode_json", decode_json},
                                       {"encode_json", encode_json},
                                       {NULL, NULL}};
