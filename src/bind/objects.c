// Memory that the collector owns.
#include <string.h>

#include "bind/support.h"

#define BLOCKS "dttplus.core.blocks"
#define PICTURE "dttplus.core.picture"
#define KERNEL "dttplus.core.kernel"
#define TABLE "dttplus.core.table"
#define NONSEPARABLE "dttplus.core.nonseparable"
#define SCRATCH "dttplus.core.scratch"
#define GUARD "dttplus.core.guard"

typedef struct guard {
    void (*release)(void *);
    void *contents;
} guard;

void *dtt_push_object(lua_State *L, const char *type, size_t head, size_t tail, void **tail_start) {
    luaL_checkstack(L, 4, "an object");
    char *object = dtt_aligned(lua_newuserdatauv(L, head + tail + (size_t)2 * DTT_ALIGNMENT, 1));
    memset(object, 0, head);
    if (tail_start)
        *tail_start = dtt_aligned(object + head);
    luaL_newmetatable(L, type);
    lua_setmetatable(L, -2);
    return object;
}

void *dtt_to_object(lua_State *L, int index, const char *type) {
    return dtt_aligned(luaL_checkudata(L, index, type));
}

dtt_blocks *dtt_push_blocks(lua_State *L, int width, int height, int depth, size_t count) {
    dtt_error error;
    if (!dtt_check_blocks_shape(width, height, count, &error))
        dtt_raise(L, &error);
    void *samples = NULL;
    const size_t bytes = count * (size_t)(width * height) * sizeof(int16_t);
    dtt_blocks *blocks = dtt_push_object(L, BLOCKS, sizeof *blocks, bytes, &samples);
    *blocks = (dtt_blocks){width, height, depth, count, samples};
    return blocks;
}

dtt_picture *dtt_push_picture(lua_State *L, int width, int height, int depth, bool colour) {
    dtt_error error;
    if (!dtt_check_picture_shape(width, height, &error))
        dtt_raise(L, &error);
    void *samples = NULL;
    const dtt_picture shape = {width, height, depth, colour, NULL};
    const size_t bytes = dtt_picture_samples(&shape) * sizeof(int16_t);
    dtt_picture *picture = dtt_push_object(L, PICTURE, sizeof *picture, bytes, &samples);
    *picture = (dtt_picture){width, height, depth, colour, samples};
    return picture;
}

dtt_kernel *dtt_push_kernel(lua_State *L) {
    return dtt_push_object(L, KERNEL, sizeof(dtt_kernel), 0, NULL);
}

const dtt_blocks *dtt_to_blocks(lua_State *L, int index) {
    return dtt_to_object(L, index, BLOCKS);
}

const dtt_blocks *dtt_to_residuals(lua_State *L, int index) {
    const dtt_blocks *blocks = dtt_to_blocks(L, index);
    dtt_error error;
    if (!dtt_check_kernel_sides(blocks->width, blocks->height, &error) ||
        !dtt_check_residuals(blocks, &error))
        dtt_raise(L, &error);
    return blocks;
}

const dtt_picture *dtt_to_picture(lua_State *L, int index) {
    return dtt_to_object(L, index, PICTURE);
}

const dtt_kernel *dtt_to_kernel(lua_State *L, int index) {
    return dtt_to_object(L, index, KERNEL);
}

dtt_nonseparable_table *dtt_push_table(lua_State *L, dtt_table_shape shape) {
    dtt_error error;
    if (!dtt_check_table_shape(shape, &error))
        dtt_raise(L, &error);
    return dtt_push_object(L, TABLE, dtt_table_size(shape), 0, NULL);
}

dtt_nonseparable *dtt_push_nonseparable(lua_State *L, int table_index) {
    table_index = lua_absindex(L, table_index);
    dtt_nonseparable *self = dtt_push_object(L, NONSEPARABLE, sizeof *self, 0, NULL);
    lua_pushvalue(L, table_index);
    lua_setiuservalue(L, -2, 1);
    return self;
}

const dtt_nonseparable_table *dtt_to_table(lua_State *L, int index) {
    return dtt_to_object(L, index, TABLE);
}

const dtt_nonseparable *dtt_to_nonseparable(lua_State *L, int index) {
    return dtt_to_object(L, index, NONSEPARABLE);
}

int dtt_to_transforms(lua_State *L, int index, int width, int height, dtt_transform *transforms,
                      int capacity) {
    index = lua_absindex(L, index);
    luaL_checktype(L, index, LUA_TTABLE);
    const lua_Unsigned count = lua_rawlen(L, index) / 3;
    if (count > (lua_Unsigned)capacity)
        dtt_raisef(L, "there are %llu transforms; the limit is %d", (unsigned long long)count,
                   capacity);
    for (int i = 0; i < (int)count; i++) {
        for (int part = 1; part <= 3; part++)
            lua_rawgeti(L, index, 3 * i + part);
        const dtt_nonseparable *last = lua_toboolean(L, -1) ? dtt_to_nonseparable(L, -1) : NULL;
        transforms[i] = (dtt_transform){dtt_to_kernel(L, -3), dtt_to_kernel(L, -2), last};
        lua_pop(L, 3);
        if (last && (last->width != width || last->height != height))
            dtt_raisef(L, "the matrix of transform %d is for another size", i + 1);
        if (transforms[i].row->size != width || transforms[i].column->size != height)
            dtt_raisef(L, "transform %d is %dx%d, but the blocks are %dx%d", i + 1,
                       transforms[i].row->size, transforms[i].column->size, width, height);
    }
    return (int)count;
}

void *dtt_push_scratch(lua_State *L, size_t count, size_t size) {
    if (size > 0 && count > SIZE_MAX / 2 / size)
        dtt_raisef(L, "not enough memory for %zu items of %zu bytes", count, size);
    return dtt_push_object(L, SCRATCH, count * size, 0, NULL);
}

static int release_guard(lua_State *L) {
    guard *self = dtt_to_object(L, 1, GUARD);
    void (*release)(void *) = self->release;
    self->release = NULL;
    if (release)
        release(self->contents);
    return 0;
}

void *dtt_push_guard(lua_State *L, size_t size, void (*release)(void *)) {
    // An error that ends a coroutine closes nothing, so the collector is the second line.
    static const luaL_Reg methods[] = {
        {"__close", release_guard}, {"__gc", release_guard}, {NULL, NULL}};
    luaL_checkstack(L, 4, "a guard");
    luaL_newmetatable(L, GUARD);
    luaL_setfuncs(L, methods, 0);
    lua_pop(L, 1);

    void *contents = NULL;
    guard *self = dtt_push_object(L, GUARD, sizeof *self, size, &contents);
    *self = (guard){release, memset(contents, 0, size)};
    lua_toclose(L, -1);
    return contents;
}

static void release_buffer(void *buffer) {
    dtt_buffer_free(buffer);
}

dtt_buffer *dtt_push_guarded_buffer(lua_State *L) {
    return dtt_push_guard(L, sizeof(dtt_buffer), release_buffer);
}
