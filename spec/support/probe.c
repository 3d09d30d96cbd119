// The Lua module `probe`: conditions that Lua code cannot arrange.
#include <lauxlib.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdlib.h>
#include <sys/time.h>

static lua_State *_Atomic watched;

// These two do what the standalone interpreter does on Ctrl-C.
static void stop(lua_State *L, lua_Debug *activation) {
    (void)activation;
    lua_sethook(L, NULL, 0, 0);
    if (watched)
        luaL_error(L, "interrupted!");
}

static void on_timer(int number) {
    (void)number;
    lua_State *L = watched;
    if (L)
        lua_sethook(L, stop, LUA_MASKCALL | LUA_MASKRET | LUA_MASKLINE | LUA_MASKCOUNT, 1);
}

static void set_timer(lua_Integer milliseconds) {
    const struct itimerval timer = {
        .it_value = {(time_t)(milliseconds / 1000), (suseconds_t)(milliseconds % 1000 * 1000)}};
    setitimer(ITIMER_VIRTUAL, &timer, NULL);
}

// Calls the function at `index` with the values above it, and leaves what pcall would return.
static void protected_call(lua_State *L, int index) {
    const int status = lua_pcall(L, lua_gettop(L) - index, LUA_MULTRET, 0);
    lua_pushboolean(L, status == LUA_OK);
    lua_insert(L, index);
}

// interrupt(milliseconds, f, ...) -> as pcall, with a Ctrl-C after that much processor time
static int interrupt(lua_State *L) {
    const lua_Integer milliseconds = luaL_checkinteger(L, 1);
    struct sigaction action = {.sa_handler = on_timer, .sa_flags = SA_RESTART};
    sigaction(SIGVTALRM, &action, NULL);
    watched = L;
    set_timer(milliseconds);
    protected_call(L, 2);
    watched = NULL;
    set_timer(0);
    lua_sethook(L, NULL, 0, 0);
    return lua_gettop(L) - 1;
}

typedef struct ration {
    lua_Alloc allocate;
    void *context;
    lua_Integer allowed, asked;
    bool userdata_only;
} ration;

static void *rationed(void *context, void *block, size_t old_size, size_t size) {
    ration *self = context;
    // For a new block, Lua passes the type of the object in place of the old size.
    const bool grows = block ? size > old_size : size > 0;
    if (grows && (!self->userdata_only || (!block && old_size == LUA_TUSERDATA)))
        self->asked++;
    if (grows && self->asked > self->allowed)
        return NULL;
    return self->allocate(self->context, block, old_size, size);
}

// starve(allowed, userdata_only, f, ...) -> the allocations counted, and then as pcall.
// Once more than `allowed` are counted, every allocation fails.
static int starve(lua_State *L) {
    ration self = {.allowed = luaL_checkinteger(L, 1), .userdata_only = lua_toboolean(L, 2)};
    self.allocate = lua_getallocf(L, &self.context);
    lua_setallocf(L, rationed, &self);
    protected_call(L, 3);
    lua_setallocf(L, self.allocate, self.context);
    lua_pushinteger(L, self.asked);
    lua_replace(L, 2);
    return lua_gettop(L) - 1;
}

// setenv(name, [value])
static int set_variable(lua_State *L) {
    const char *name = luaL_checkstring(L, 1), *value = luaL_optstring(L, 2, NULL);
    return luaL_fileresult(L, (value ? setenv(name, value, 1) : unsetenv(name)) == 0, name);
}

__attribute__((visibility("default"))) int luaopen_probe(lua_State *L) {
    static const luaL_Reg functions[] = {
        {"interrupt", interrupt}, {"setenv", set_variable}, {"starve", starve}, {NULL, NULL}};
    luaL_newlib(L, functions);
    return 1;
}
