// The groups of a residual set. In Lua, a group is {blocks, modes, pictures, keys, qps, flags}, by
// name.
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
    const dtt_group group = {blocks,
                             (const uint8_t *)list_field(L, index, "modes", blocks->count),
                             list_field(L, index, "pictures", blocks->count * sizeof(int32_t)),
                             list_field(L, index, "keys", blocks->count * sizeof(uint64_t)),
                             list_field(L, index, "qps", blocks->count),
                             list_field(L, index, "flags", blocks->count)};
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

// Pushes nil if there is no list.
static void push_chosen_bytes(lua_State *L, const char *list, const uint32_t *order, size_t count) {
    if (!list) {
        lua_pushnil(L);
        return;
    }
    luaL_Buffer buffer;
    char *chosen = luaL_buffinitsize(L, &buffer, count);
    for (size_t i = 0; i < count; i++)
        chosen[i] = list[order[i]];
    luaL_pushresultsize(&buffer, count);
}

// (group, index, mode[, limit, seed]) -> the mode's blocks, or a shuffled sample of them; and their
// pictures, QPs and flags, if known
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
    if (group.pictures) {
        lua_createtable(L, (int)count, 0);
        for (size_t i = 0; i < count; i++) {
            lua_pushinteger(L, dtt_group_picture(&group, order[i]));
            lua_rawseti(L, -2, (lua_Integer)i + 1);
        }
    } else {
        lua_pushnil(L);
    }
    push_chosen_bytes(L, group.qps, order, count);
    push_chosen_bytes(L, group.flags, order, count);
    return 4;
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

// Gives the table on top of the stack a list that all the parts have, of `size` bytes a block.
static void merge_list(lua_State *L, const char *name, size_t size, const dtt_group *parts,
                       const dtt_group_place *kept, size_t count) {
    const size_t part_count = lua_rawlen(L, 1);
    const char **lists = dtt_push_scratch(L, part_count, sizeof *lists);
    bool is_in_all = true;
    for (size_t i = 0; i < part_count; i++) {
        lua_rawgeti(L, 1, (lua_Integer)i + 1);
        lists[i] = list_field(L, lua_gettop(L), name, parts[i].blocks->count * size);
        is_in_all &= lists[i] != NULL;
        lua_pop(L, 1);
    }
    if (is_in_all) {
        luaL_Buffer buffer;
        char *merged = luaL_buffinitsize(L, &buffer, count * size);
        for (size_t i = 0; i < count; i++)
            memcpy(merged + i * size, lists[kept[i].part] + kept[i].block * size, size);
        luaL_pushresultsize(&buffer, count * size);
        lua_setfield(L, -3, name);
    }
    lua_pop(L, 1);
}

// (groups, samples) -> group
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
    for (size_t i = 0; i < count; i++)
        copy_block(blocks, i, parts[kept[i].part].blocks, kept[i].block);
    lua_newtable(L);
    lua_pushvalue(L, result);
    lua_setfield(L, -2, "blocks");
    merge_list(L, "modes", 1, parts, kept, count);
    merge_list(L, "pictures", sizeof(int32_t), parts, kept, count);
    merge_list(L, "keys", sizeof(uint64_t), parts, kept, count);
    merge_list(L, "qps", 1, parts, kept, count);
    merge_list(L, "flags", 1, parts, kept, count);
    return 1;
}

const luaL_Reg dtt_groups_functions[] = {
    {"blocks_of_mode", blocks_of_mode},
    {"index_modes", index_modes},
    {"merge_groups", merge_groups},
    {NULL, NULL},
};
