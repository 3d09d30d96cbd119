#include "bind/pipe.h"

#include <string.h>

#include "bind/support.h"
#include "io/pipe.h"

#define PIPES "dttplus.core.pipes"

enum { MAX_NAMED_PIPES = 1024 };

typedef struct pipes {
    dtt_pipe *standard_input, *named[MAX_NAMED_PIPES];
    int count;
} pipes;

// Its address is the key of a state's pipes in the registry. Looking for them allocates nothing.
static const char key;

static void close_named(pipes *self, int keep) {
    while (self->count > keep)
        dtt_pipe_close(self->named[--self->count]);
}

static int close_all(lua_State *L) {
    pipes *self = dtt_to_object(L, 1, PIPES);
    close_named(self, 0);
    if (self->standard_input)
        dtt_pipe_close(self->standard_input);
    self->standard_input = NULL;
    return 0;
}

static pipes *find_pipes(lua_State *L) {
    const bool found = lua_rawgetp(L, LUA_REGISTRYINDEX, &key) != LUA_TNIL;
    pipes *self = found ? dtt_to_object(L, -1, PIPES) : NULL;
    lua_pop(L, 1);
    return self;
}

static pipes *make_pipes(lua_State *L) {
    luaL_newmetatable(L, PIPES);
    lua_pushcfunction(L, close_all);
    lua_setfield(L, -2, "__gc");
    lua_pop(L, 1);
    pipes *self = dtt_push_object(L, PIPES, sizeof *self, 0, NULL);
    lua_rawsetp(L, LUA_REGISTRYINDEX, &key);
    return self;
}

static dtt_pipe *find_pipe(const pipes *self, const char *path) {
    if (dtt_is_standard_input(path))
        return self->standard_input;
    for (int i = 0; i < self->count; i++)
        if (strcmp(dtt_pipe_path(self->named[i]), path) == 0)
            return self->named[i];
    return NULL;
}

static dtt_pipe *open_pipe(lua_State *L, pipes *self, const char *path) {
    if (self->count == MAX_NAMED_PIPES)
        dtt_raisef(L, "%.800s: one call reads at most %d pipes", path, MAX_NAMED_PIPES);
    dtt_error error;
    dtt_pipe *pipe = dtt_pipe_open(path, &error);
    if (!pipe)
        dtt_raise(L, &error);
    if (dtt_is_standard_input(path))
        self->standard_input = pipe;
    else
        self->named[self->count++] = pipe;
    return pipe;
}

bool dtt_receive(lua_State *L, const char *path, uint64_t size) {
    pipes *self = find_pipes(L);
    dtt_pipe *pipe = self ? find_pipe(self, path) : NULL;
    if (!pipe && !dtt_is_pipe(path))
        return true;
    const dtt_job job = dtt_job_of(L);
    if (!pipe)
        pipe = open_pipe(L, self ? self : make_pipes(L), path);
    dtt_error error;
    if (!dtt_pipe_copy(&job, pipe, size, &error))
        dtt_raise(L, &error);
    return dtt_pipe_has_ended(pipe);
}

int dtt_count_named_pipes(lua_State *L) {
    const pipes *self = find_pipes(L);
    return self ? self->count : 0;
}

void dtt_close_named_pipes(lua_State *L, int keep) {
    pipes *self = find_pipes(L);
    if (self)
        close_named(self, keep);
}
