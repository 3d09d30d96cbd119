// Training by training.
#include "dictionary/training.h"

#include "bind/codec.h"
#include "bind/module.h"

enum { MAX_GROUPS = 256 };

// Reads {members = {{blocks, flipped}, ...}} from the top of the stack, and leaves the
// members' memory there.
static void read_group(lua_State *L, const dtt_dictionary_training *training,
                       dtt_mode_group *group) {
    const int entry = lua_gettop(L);
    luaL_checkstack(L, 8, "training");
    group->member_count = (int)dtt_list_field(L, entry, "members");
    luaL_argcheck(L, group->member_count > 0, 1, "a group is empty");
    group->members = dtt_push_scratch(L, (size_t)group->member_count, sizeof *group->members);
    for (int m = 0; m < group->member_count; m++) {
        lua_rawgeti(L, entry + 1, m + 1);
        const bool flipped = dtt_flag_field(L, -1, "flipped");
        lua_getfield(L, -1, "blocks");
        const dtt_blocks *blocks = dtt_to_residuals(L, -1);
        luaL_argcheck(L,
                      blocks->width == training->width && blocks->height == training->height &&
                          blocks->depth == training->depth && blocks->count > 0 &&
                          (!flipped || blocks->width == blocks->height),
                      1, "a member does not fit");
        group->members[m] = (dtt_member){blocks, flipped};
        lua_pop(L, 2);
    }
    lua_replace(L, entry);
    lua_settop(L, entry);
}

static void push_results(lua_State *L, const dtt_dictionary_training *training) {
    lua_newtable(L);
    for (int i = 0; i < training->dictionary_size; i++) {
        *dtt_push_kernel(L) = training->dictionary[i];
        lua_rawseti(L, -2, i + 1);
    }
    lua_newtable(L);
    for (int g = 0; g < training->group_count; g++) {
        lua_newtable(L);
        for (int c = 0; c < training->candidates; c++) {
            lua_newtable(L);
            dtt_set_integer(L, "row", training->groups[g].pairs[c].row + 1);
            dtt_set_integer(L, "column", training->groups[g].pairs[c].column + 1);
            lua_rawseti(L, -2, c + 1);
        }
        lua_rawseti(L, -2, g + 1);
    }
}

// train_dictionary{groups, width, height, ...} -> kernels, and each group's {{row, column}, ...}
static int train_dictionary(lua_State *L) {
    lua_settop(L, 1);
    dtt_dictionary_training self = {
        .width = dtt_int_field(L, 1, "width", 4, DTT_MAX_SIDE),
        .height = dtt_int_field(L, 1, "height", 4, DTT_MAX_SIDE),
        .depth = dtt_int_field(L, 1, "depth", 8, 10),
        .qps = dtt_qps_field(L, 1),
        .candidates = dtt_int_field(L, 1, "candidates", 1, DTT_MAX_PAIRINGS),
        .kernels = dtt_int_field(L, 1, "kernels", 4, DTT_MAX_DICTIONARY / 2),
        .multiplies = dtt_number_field(L, 1, "multiplies"),
        .rounds = dtt_int_field(L, 1, "rounds", 0, 1000)};
    luaL_argcheck(L, self.multiplies >= 0 && self.multiplies <= 1, 1, "not a share");
    self.group_count = (int)dtt_list_field(L, 1, "groups");
    luaL_argcheck(L, self.group_count > 0 && self.group_count <= MAX_GROUPS, 1,
                  "no groups, or too many");
    lua_getfield(L, 1, "seed");
    self.seed = (uint64_t)lua_tointeger(L, -1);
    self.dictionary = dtt_push_scratch(L, DTT_MAX_DICTIONARY, sizeof *self.dictionary);
    self.groups = dtt_push_scratch(L, (size_t)self.group_count, sizeof *self.groups);
    for (int g = 0; g < self.group_count; g++) {
        lua_rawgeti(L, 2, g + 1);
        read_group(L, &self, &self.groups[g]);
    }
    const dtt_job job = dtt_job_of(L);
    dtt_error error;
    if (!dtt_train_dictionary(&job, &self, &error))
        dtt_raise(L, &error);
    push_results(L, &self);
    return 2;
}

const luaL_Reg dtt_dictionary_functions[] = {{"train_dictionary", train_dictionary}, {NULL, NULL}};
