// The pipes that a Lua state has read. A binding that is the first to look at a path calls
// `dtt_receive`, after which the core can open that path as a file.
#ifndef DTT_BIND_PIPE_H
#define DTT_BIND_PIPE_H

#include <lua.h>
#include <stdbool.h>
#include <stdint.h>

// Waits for the first `size` bytes of a pipe, and does nothing for another path. Returns whether
// there are no more to come.
bool dtt_receive(lua_State *L, const char *path, uint64_t size);

// A public call closes the named pipes that it opened, so that the next call reads new data.
// Standard input cannot be opened again, and lasts as long as the state.
int dtt_count_named_pipes(lua_State *L);
void dtt_close_named_pipes(lua_State *L, int keep);

#endif
