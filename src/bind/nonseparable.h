// What a trainer's binding needs to hand non-separable transitions to Lua. nonseparable.lua says
// how they become a model.
#ifndef DTT_BIND_NONSEPARABLE_H
#define DTT_BIND_NONSEPARABLE_H

#include "bind/support.h"

void dtt_push_table_copy(lua_State *L, const dtt_nonseparable_table *table);

// Pushes a string with a byte for each place: 16 y + x.
void dtt_push_places(lua_State *L, const dtt_place *places, int count);

#endif
