// The groups of a residual set. In Lua, a group is {blocks, modes, pictures, keys}, by name.
#include <string.h>

#include "base/random.h"
#include "bind/module.h"
#include "bind/support.h"
#include "blocks/group.h"

#define INDEX "dttplus.core.mode_index"

// Returns NULL if the group lacks the list. What it returns lives as long as the group holds it.
static const char *list_field(lua_State *L, int index, const char *name, size_t size) {
    lua_pushstring(L, name);
    const int type = lua_rawget(L, index);
    if (type != LUA_TNIL && (type != LUA_TSTRING || lua_rawlen(L, -1) != size))
        dtt_raisef(L, "a group's %s must be a string of %zu bytes", name, size);
    const char *list = lua_tostring(L, -1);
    lua_pop(L, 1);
    return list;
}

static dtt_group to_group(lua_State *L, int index) {
    index = lua_absindex(L, index);
    luaL_checktype(L, index, LUA_TTABLE);
    lua_pushliteral(L, "blocks");
    lua_rawget(L, index);
    const dtt_blocks *blocks = dtt_to_blocks(L, -1);
    lua_pop(L, 1);
    const dtt_group group = {blocks, (const uint8_t *)list_field(L, index, "modes", blocks->count),
                             list_field(L, index, "pictures", blocks->count * sizeof(int32_t)),
                             list_field(L, index, "keys", blocks->count * sizeof(uint64_t))};
    if (!group.modes)
        dtt_raisef(L, "a group needs modes");
    return group;
}

static void copy_block(const dtt_blocks *to, size_t place, const dtt_blocks *from, size_t block) {
    memcpy(dtt_block(to, place), dtt_block(from, block),
           (size_t)from->width * (size_t)from->height * sizeof(int16_t));
}

// (group) -> its index, and the number of blocks of each mode that has any
static int index_modes(lua_State *L) {
    const dtt_group group = to_group(L, 1);
    void *order = NULL;
    dtt_mode_index *index =
        dtt_push_object(L, INDEX, sizeof *index, group.blocks->count * sizeof(uint32_t), &order);
    index->order = order;
    dtt_index_modes(group.modes, group.blocks->count, index);
    lua_newtable(L);
    for (int mode = 0; mode < DTT_LABELS; mode++)
        if (index->starts[mode + 1] > index->starts[mode]) {
            lua_pushinteger(L, (lua_Integer)(index->starts[mode + 1] - index->starts[mode]));
            lua_rawseti(L, -2, mode);
        }
    return 2;
}

// (group, index, mode[, limit, seed]) -> the mode's blocks, or a shuffled sample of them; and the
// picture of each, if known
static int blocks_of_mode(lua_State *L) {
    const dtt_group group = to_group(L, 1);
    const dtt_blocks *all = group.blocks;
    const dtt_mode_index *index = dtt_to_object(L, 2, INDEX);
    luaL_argcheck(L, index->starts[DTT_LABELS] == all->count, 2, "of another group");
    const int mode = dtt_to_int(L, 3, 0, DTT_LABELS - 1);
    const bool shuffles = !lua_isnoneornil(L, 4);
    const size_t held = index->starts[mode + 1] - index->starts[mode];
    const size_t limit = shuffles ? (size_t)luaL_checkinteger(L, 4) : held;
    const uint64_t seed = shuffles ? (uint64_t)luaL_checkinteger(L, 5) : 0;
    const size_t count = limit < held ? limit : held;

    uint32_t *order = dtt_push_scratch(L, held, sizeof *order);
    memcpy(order, index->order + index->starts[mode], held * sizeof *order);
    if (shuffles)
        dtt_shuffle_front(order, held, count,
                          dtt_mix(seed, (uint64_t)(all->width << 16 | all->height << 8 | mode)));
    const dtt_blocks *chosen = dtt_push_blocks(L, all->width, all->height, all->depth, count);
    for (size_t i = 0; i < count; i++)
        copy_block(chosen, i, all, order[i]);
    if (!group.pictures)
        return 1;
    lua_createtable(L, (int)count, 0);
    for (size_t i = 0; i < count; i++) {
        lua_pushinteger(L, dtt_group_picture(&group, order[i]));
        lua_rawseti(L, -2, (lua_Integer)i + 1);
    }
    return 2;
}

static const dtt_group *to_parts(lua_State *L, size_t count) {
    dtt_group *parts = dtt_push_scratch(L, count, sizeof *parts);
    for (size_t i = 0; i < count; i++) {
        lua_rawgeti(L, 1, (lua_Integer)i + 1);
        parts[i] = to_group(L, -1);
        lua_pop(L, 1);
        if (!parts[i].keys || !parts[i].pictures ||
            parts[i].blocks->width != parts[0].blocks->width ||
            parts[i].blocks->height != parts[0].blocks->height)
            dtt_raisef(L, "groups to merge need keys, pictures and one size");
    }
    return parts;
}

// (groups, samples) -> the blocks, modes, pictures and keys of their merger
static int merge_groups(lua_State *L) {
    luaL_checktype(L, 1, LUA_TTABLE);
    const size_t part_count = lua_rawlen(L, 1), samples = (size_t)dtt_to_int(L, 2, 1, INT32_MAX);
    luaL_argcheck(L, part_count >= 1 && part_count <= 1 << 20, 1, "too few or too many groups");
    const dtt_group *parts = to_parts(L, part_count);
    const dtt_blocks *first = parts[0].blocks;
    const size_t count = dtt_merged_count(parts, part_count, samples);
    const dtt_blocks *blocks = dtt_push_blocks(L, first->width, first->height, first->depth, count);
    const int result = lua_gettop(L);

    dtt_group_place *kept = dtt_push_scratch(L, count, sizeof *kept);
    const dtt_job job = dtt_job_of(L);
    dtt_error error;
    if (!dtt_merge_groups(&job, parts, part_count, samples, kept, &error))
        dtt_raise(L, &error);
    uint8_t *modes = dtt_push_scratch(L, count, sizeof *modes);
    int32_t *pictures = dtt_push_scratch(L, count, sizeof *pictures);
    uint64_t *keys = dtt_push_scratch(L, count, sizeof *keys);
    for (size_t i = 0; i < count; i++) {
        const dtt_group *part = &parts[kept[i].part];
        copy_block(blocks, i, part->blocks, kept[i].block);
        modes[i] = part->modes[kept[i].block];
        pictures[i] = dtt_group_picture(part, kept[i].block);
        keys[i] = dtt_group_key(part, kept[i].block);
    }
    lua_pushvalue(L, result);
    lua_pushlstring(L, (const char *)modes, count * sizeof *modes);
    lua_pushlstring(L, (const char *)pictures, count * sizeof *pictures);
    lua_pushlstring(L, (const char *)keys, count * sizeof *keys);
    return 4;
}

const luaL_Reg dtt_groups_functions[] = {
    {"blocks_of_mode", blocks_of_mode},
    {"index_modes", index_modes},
    {"merge_groups", merge_groups},
    {NULL, NULL},
};
