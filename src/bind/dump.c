// Text dumps of blocks.
#include <string.h>

#include "bind/module.h"
#include "bind/support.h"
#include "io/dump.h"

static void release_input(void *input) {
    dtt_input_close(input);
}

static _Noreturn void raise_for(lua_State *L, const char *path, dtt_error *error) {
    dtt_blame(error, path);
    dtt_raise(L, error);
}

static void push_survey(lua_State *L, const dtt_dump *dump) {
    lua_newtable(L);
    dtt_set_integer(L, "line", (lua_Integer)dump->first_line);
    dtt_set_integer(L, "lines", (lua_Integer)dump->rows);
    dtt_set_integer(L, "columns", dump->columns);
    dtt_set_integer(L, "longest_run", (lua_Integer)dump->longest_run);
    dtt_set_integer(L, "run_divisor", (lua_Integer)dump->run_divisor);
    lua_createtable(L, dump->names.count, 0);
    for (int i = 0; i < dump->names.count; i++) {
        const dtt_span name = dump->names.cell[i];
        lua_pushlstring(L, name.start, (size_t)(name.end - name.start));
        lua_rawseti(L, -2, i + 1);
    }
    lua_setfield(L, -2, "names");
    lua_createtable(L, dump->first_cells.count, 0);
    for (int i = 0; i < dump->first_cells.count; i++) {
        const dtt_span cell = dump->first_cells.cell[i];
        int64_t value = 0;
        if (dtt_parse_numeral(cell, &value) >= DTT_INTEGER)
            lua_pushinteger(L, value);
        else
            lua_pushlstring(L, cell.start, (size_t)(cell.end - cell.start));
        lua_rawseti(L, -2, i + 1);
    }
    lua_setfield(L, -2, "first_values");
    if (dump->title_line) {
        lua_newtable(L);
        dtt_set_integer(L, "line", (lua_Integer)dump->title_line);
        dtt_set_string(L, "text", dump->title);
        lua_setfield(L, -2, "title");
    }
}

static void push_column(lua_State *L, const char *roles, char role, const void *bytes,
                        size_t size) {
    if (strchr(roles, role))
        lua_pushlstring(L, bytes, size);
    else
        lua_pushnil(L);
}

// (path, header, depth, choose) -> blocks, and their modes and pictures if the dump has them.
// choose(survey) gives the role of each column, the width and the height.
static int read_dump(lua_State *L) {
    const char *path = dtt_to_path(L, 1);
    const dtt_counting_line told = lua_toboolean(L, 2) ? DTT_COUNTING_HEADER : DTT_COUNTING_BLOCK;
    const int depth = dtt_to_depth(L, 3);
    luaL_checktype(L, 4, LUA_TFUNCTION);
    dtt_input *input = dtt_push_guard(L, sizeof *input, release_input);
    dtt_dump *dump = dtt_push_scratch(L, 1, sizeof *dump);
    const dtt_job job = dtt_job_of(L);
    const dtt_job first = dtt_job_part(&job, 0, 0.4), second = dtt_job_part(&job, 0.4, 1);
    dtt_error error;
    if (!dtt_input_open(input, path, &error))
        dtt_raise(L, &error);
    if (!dtt_dump_survey(&first, input, lua_isnil(L, 2) ? DTT_COUNTING_UNKNOWN : told, dump,
                         &error))
        raise_for(L, path, &error);

    lua_pushvalue(L, 4);
    push_survey(L, dump);
    lua_call(L, 1, 3);
    dtt_dump_target target = {.roles = luaL_checkstring(L, -3)};
    const int width = dtt_to_int(L, -2, 1, DTT_MAX_BLOCK_SIDE),
              height = dtt_to_int(L, -1, 1, DTT_MAX_BLOCK_SIDE);
    const uint64_t blocks =
        dump->rows * dtt_dump_samples_a_row(target.roles) / (uint64_t)(width * height);
    if (!dtt_check_blocks_shape(width, height, blocks, &error))
        raise_for(L, path, &error);
    const size_t count = (size_t)dump->rows;
    target.modes = dtt_push_scratch(L, count, sizeof *target.modes);
    target.pictures = dtt_push_scratch(L, count, sizeof *target.pictures);
    target.blocks = dtt_push_blocks(L, width, height, depth, (size_t)blocks);
    if (!dtt_dump_read(&second, dump, &target, &error))
        raise_for(L, path, &error);
    push_column(L, target.roles, DTT_COLUMN_MODE, target.modes, count);
    push_column(L, target.roles, DTT_COLUMN_PICTURE, target.pictures, count * sizeof(int32_t));
    return 3;
}

// (path, blocks, separator)
static int write_dump(lua_State *L) {
    const char *path = dtt_to_path(L, 1), *separator = luaL_checkstring(L, 3);
    const dtt_blocks *blocks = dtt_to_blocks(L, 2);
    if (blocks->width * blocks->height > DTT_MAX_AREA)
        dtt_raisef(L, "a line of text holds up to %d values; save blocks of %dx%d as .npy or .npz",
                   DTT_MAX_AREA, blocks->width, blocks->height);
    const dtt_job job = dtt_job_of(L);
    dtt_output output;
    dtt_error error;
    if (!dtt_output_open(&output, path, &error) ||
        !dtt_dump_write(&job, blocks, *separator, &output, &error) ||
        !dtt_output_commit(&output, &error)) {
        dtt_output_abandon(&output);
        dtt_raise(L, &error);
    }
    return 0;
}

const luaL_Reg dtt_dump_functions[] = {
    {"read_dump", read_dump},
    {"write_dump", write_dump},
    {NULL, NULL},
};
