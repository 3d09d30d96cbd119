#include "bind/module.h"

#if LUA_VERSION_NUM != 504
#error "dttplus needs Lua 5.4"
#endif

#define REGISTER(name) luaL_setfuncs(L, dtt_##name##_functions, 0);

__attribute__((visibility("default"))) int luaopen_dttplus_core(lua_State *L) {
    luaL_checkversion(L);
    lua_newtable(L);
    DTT_BINDINGS(REGISTER)
    return 1;
}
