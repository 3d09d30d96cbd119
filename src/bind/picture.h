// Source records, as `dttplus.sources` lists them, for bindings that read pictures in C.
#ifndef DTT_BIND_PICTURE_H
#define DTT_BIND_PICTURE_H

#include <lua.h>

#include "io/picture.h"

// The source points into the record at `index`, and lives as long as that does. Its `job` is NULL.
void dtt_to_source(lua_State *L, int index, dtt_picture_source *source);

#endif
