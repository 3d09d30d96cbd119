#define _GNU_SOURCE // dladdr
#include "bind/module.h"

#include <dlfcn.h>

#if LUA_VERSION_NUM != 504
#error "dttplus needs Lua 5.4"
#endif

#define REGISTER(name) luaL_setfuncs(L, dtt_##name##_functions, 0);

// lua_close unloads its modules, and each new load would take more of the static thread-local
// storage that base/job.c needs. A reference that is never dropped keeps the module, on macOS too,
// whose linker has no `-z nodelete`.
static void stay_loaded(void) {
    Dl_info module;
    if (dladdr(dtt_settings_functions, &module))
        (void)dlopen(module.dli_fname, RTLD_LAZY | RTLD_NOLOAD | RTLD_NODELETE);
}

__attribute__((visibility("default"))) int luaopen_dttplus_core(lua_State *L) {
    luaL_checkversion(L);
    stay_loaded();
    lua_newtable(L);
    DTT_BINDINGS(REGISTER)
    return 1;
}
