// Lists of blocks.
#include <string.h>

#include "bind/module.h"
#include "bind/support.h"
#include "blocks/covariance.h"

static size_t block_bytes(const dtt_blocks *blocks) {
    return (size_t)blocks->width * (size_t)blocks->height * sizeof(int16_t);
}

static dtt_blocks *push_like(lua_State *L, const dtt_blocks *model, size_t count) {
    return dtt_push_blocks(L, model->width, model->height, model->depth, count);
}

static bool push_list(lua_State *L, int index, size_t item, int length) {
    return lua_rawgeti(L, index, (lua_Integer)item + 1) == LUA_TTABLE &&
           lua_rawlen(L, -1) == (lua_Unsigned)length;
}

// Reads the row on top of the stack.
static void read_row(lua_State *L, const dtt_blocks *blocks, size_t index, int y) {
    int16_t *row = dtt_block(blocks, index) + (ptrdiff_t)y * blocks->width;
    for (int x = 0; x < blocks->width; x++) {
        const bool number = lua_rawgeti(L, -1, x + 1) == LUA_TNUMBER;
        int whole = 0;
        const lua_Integer value = lua_tointegerx(L, -1, &whole);
        if (!number || !whole || value < INT16_MIN || value > INT16_MAX)
            dtt_raisef(L,
                       "block %zu, row %d, column %d is %s%s; it must be a whole number from "
                       "%d to %d",
                       index + 1, y + 1, x + 1, number || lua_isnil(L, -1) ? "" : "a ",
                       number ? luaL_tolstring(L, -1, NULL) : luaL_typename(L, -1), INT16_MIN,
                       INT16_MAX);
        row[x] = (int16_t)value;
        lua_pop(L, 1);
    }
}

// (matrices, width, height, depth) -> blocks
static int blocks_from_matrices(lua_State *L) {
    luaL_checktype(L, 1, LUA_TTABLE);
    const int width = dtt_to_int(L, 2, 0, INT32_MAX), height = dtt_to_int(L, 3, 0, INT32_MAX);
    dtt_error error;
    if (lua_rawlen(L, 1) > 0 && !dtt_check_kernel_sides(width, height, &error))
        dtt_raise(L, &error);
    const dtt_blocks *blocks =
        dtt_push_blocks(L, width, height, dtt_to_depth(L, 4), lua_rawlen(L, 1));
    const dtt_job job = dtt_job_of(L);
    for (size_t index = 0; index < blocks->count; index++) {
        if (!dtt_job_continue(&job, &error))
            dtt_raise(L, &error);
        if (!push_list(L, 1, index, height))
            dtt_raisef(L, "block %zu must be a list of %d rows, for blocks of %dx%d", index + 1,
                       height, width, height);
        for (int y = 0; y < height; y++) {
            if (!push_list(L, -1, (size_t)y, width))
                dtt_raisef(L, "block %zu, row %d must be a list of %d numbers, for blocks of %dx%d",
                           index + 1, y + 1, width, width, height);
            read_row(L, blocks, index, y);
            lua_pop(L, 1);
        }
        lua_pop(L, 1);
    }
    return 1;
}

// (blocks) -> width, height, depth, count
static int blocks_shape(lua_State *L) {
    const dtt_blocks *blocks = dtt_to_blocks(L, 1);
    lua_pushinteger(L, blocks->width);
    lua_pushinteger(L, blocks->height);
    lua_pushinteger(L, blocks->depth);
    lua_pushinteger(L, (lua_Integer)blocks->count);
    return 4;
}

// (blocks, index) -> matrix
static int block_matrix(lua_State *L) {
    const dtt_blocks *blocks = dtt_to_blocks(L, 1);
    const int16_t *sample = dtt_block(blocks, (size_t)dtt_to_int(L, 2, 1, (int)blocks->count) - 1);
    lua_createtable(L, blocks->height, 0);
    for (int y = 1; y <= blocks->height; y++) {
        lua_createtable(L, blocks->width, 0);
        for (int x = 1; x <= blocks->width; x++) {
            lua_pushinteger(L, *sample++);
            lua_rawseti(L, -2, x);
        }
        lua_rawseti(L, -2, y);
    }
    return 1;
}

// (blocks, indices) -> blocks
static int select_blocks(lua_State *L) {
    const dtt_blocks *blocks = dtt_to_blocks(L, 1);
    luaL_checktype(L, 2, LUA_TTABLE);
    const dtt_blocks *chosen = push_like(L, blocks, lua_rawlen(L, 2));
    for (size_t i = 0; i < chosen->count; i++) {
        lua_rawgeti(L, 2, (lua_Integer)i + 1);
        const size_t index = (size_t)dtt_to_int(L, -1, 1, (int)blocks->count) - 1;
        memcpy(dtt_block(chosen, i), dtt_block(blocks, index), block_bytes(blocks));
        lua_pop(L, 1);
    }
    return 1;
}

// (blocks) -> blocks
static int transpose_blocks(lua_State *L) {
    const dtt_blocks *blocks = dtt_to_blocks(L, 1);
    const int width = blocks->width, height = blocks->height;
    // NOLINTNEXTLINE(readability-suspicious-call-argument): the sides do swap
    const dtt_blocks *result = dtt_push_blocks(L, height, width, blocks->depth, blocks->count);
    for (size_t index = 0; index < blocks->count; index++) {
        const int16_t *from = dtt_block(blocks, index);
        int16_t *to = dtt_block(result, index);
        for (int y = 0; y < height; y++)
            for (int x = 0; x < width; x++)
                to[x * height + y] = from[y * width + x];
    }
    return 1;
}

static const dtt_blocks *listed_blocks(lua_State *L, size_t item) {
    lua_rawgeti(L, 1, (lua_Integer)item + 1);
    const dtt_blocks *blocks = dtt_to_blocks(L, -1);
    lua_pop(L, 1);
    return blocks;
}

// (list of blocks) -> blocks
static int concatenate_blocks(lua_State *L) {
    luaL_checktype(L, 1, LUA_TTABLE);
    const size_t parts = lua_rawlen(L, 1);
    const dtt_blocks *first = listed_blocks(L, 0);
    size_t count = 0;
    for (size_t i = 0; i < parts; i++) {
        const dtt_blocks *part = listed_blocks(L, i);
        if (part->width != first->width || part->height != first->height ||
            part->depth != first->depth)
            dtt_raisef(L, "blocks of different sizes or depths cannot be joined");
        count += part->count;
    }
    const dtt_blocks *whole = push_like(L, first, count);
    for (size_t i = 0, filled = 0; i < parts; i++) {
        const dtt_blocks *part = listed_blocks(L, i);
        memcpy(dtt_block(whole, filled), part->samples, part->count * block_bytes(part));
        filled += part->count;
    }
    return 1;
}

// (blocks) -> matrix
static int blocks_covariance(lua_State *L) {
    const dtt_blocks *blocks = dtt_to_blocks(L, 1);
    const size_t area = (size_t)blocks->width * (size_t)blocks->height;
    if (area > DTT_MAX_AREA)
        dtt_raisef(L, "blocks of %dx%d are past the limit of %d samples for a covariance",
                   blocks->width, blocks->height, DTT_MAX_AREA);
    double *matrix = dtt_push_scratch(L, area * area, sizeof *matrix);
    const dtt_job job = dtt_job_of(L);
    dtt_error error;
    if (!dtt_blocks_covariance(&job, blocks, matrix, &error))
        dtt_raise(L, &error);
    dtt_push_matrix(L, matrix, area, area);
    return 1;
}

// (blocks), raising unless they are residuals of their depth
static int check_residuals(lua_State *L) {
    dtt_error error;
    if (!dtt_check_residuals(dtt_to_blocks(L, 1), &error))
        dtt_raise(L, &error);
    return 0;
}

// (blocks) -> the lowest sample and the highest; 32767 and -32768 if there are none
static int blocks_range(lua_State *L) {
    const dtt_blocks *blocks = dtt_to_blocks(L, 1);
    const size_t samples = blocks->count * (size_t)(blocks->width * blocks->height);
    int low = INT16_MAX, high = INT16_MIN;
    for (size_t i = 0; i < samples; i++) {
        low = dtt_min(low, blocks->samples[i]);
        high = dtt_max(high, blocks->samples[i]);
    }
    lua_pushinteger(L, low);
    lua_pushinteger(L, high);
    return 2;
}

// The mean difference between neighbours along an axis of `length` samples, `stride` apart.
static double mean_step(const dtt_blocks *blocks, size_t length, size_t stride) {
    const size_t samples = blocks->count * (size_t)(blocks->width * blocks->height);
    int64_t sum = 0, steps = 0;
    for (size_t i = 0; i < samples; i++)
        if (i / stride % length > 0) {
            sum += abs(blocks->samples[i] - blocks->samples[i - stride]);
            steps++;
        }
    return steps > 0 ? (double)sum / (double)steps : 0;
}

// (blocks) -> that mean from block to block, from row to row, and from column to column
static int blocks_mean_steps(lua_State *L) {
    const dtt_blocks *blocks = dtt_to_blocks(L, 1);
    const size_t width = (size_t)blocks->width, height = (size_t)blocks->height;
    lua_pushnumber(L, mean_step(blocks, blocks->count, width * height));
    lua_pushnumber(L, mean_step(blocks, height, width));
    lua_pushnumber(L, mean_step(blocks, width, 1));
    return 3;
}

const luaL_Reg dtt_blocks_functions[] = {
    {"block_matrix", block_matrix},
    {"blocks_covariance", blocks_covariance},
    {"blocks_from_matrices", blocks_from_matrices},
    {"blocks_mean_steps", blocks_mean_steps},
    {"blocks_range", blocks_range},
    {"blocks_shape", blocks_shape},
    {"check_residuals", check_residuals},
    {"concatenate_blocks", concatenate_blocks},
    {"select_blocks", select_blocks},
    {"transpose_blocks", transpose_blocks},
    {NULL, NULL},
};
