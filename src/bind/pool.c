// Training a pool of transforms.
#include "pool/training.h"

#include "bind/codec.h"
#include "bind/module.h"
#include "bind/nonseparable.h"
#include "pool/network.h"

// A field with a byte for each block, which the table at the top of the stack keeps alive.
static const char *bytes_field(lua_State *L, const char *name, size_t count) {
    size_t length = 0;
    const char *bytes =
        lua_getfield(L, -1, name) == LUA_TSTRING ? lua_tolstring(L, -1, &length) : NULL;
    luaL_argcheck(L, !bytes || length == count, 1, "a list does not fit its blocks");
    lua_pop(L, 1);
    return bytes;
}

// Reads {blocks, qps, flags, mode, transposed, weight} from the top of the stack.
static dtt_pool_data read_data(lua_State *L, const dtt_pool_training *training, int least_mode) {
    luaL_checktype(L, -1, LUA_TTABLE);
    dtt_pool_data data = {
        .mode = dtt_int_field(L, -1, "mode", least_mode, dtt_pool_modes(training) - 1),
        .transposed = dtt_flag_field(L, -1, "transposed"),
        .weight = (float)dtt_number_field(L, -1, "weight")};
    lua_getfield(L, -1, "blocks");
    data.blocks = dtt_to_residuals(L, -1);
    lua_pop(L, 1);
    data.qps = bytes_field(L, "qps", data.blocks->count);
    data.flags = bytes_field(L, "flags", data.blocks->count);
    luaL_argcheck(L,
                  data.blocks->width == (data.transposed ? training->height : training->width) &&
                      data.blocks->height ==
                          (data.transposed ? training->width : training->height) &&
                      data.qps && data.weight > 0 && data.weight < 1e12F,
                  1, "the data does not fit");
    return data;
}

static void read_all_data(lua_State *L, dtt_pool_training *training) {
    training->data_count = (int)dtt_list_field(L, 1, "data");
    dtt_pool_data *data = dtt_push_scratch(L, (size_t)training->data_count, sizeof *data);
    for (int i = 0; i < training->data_count; i++) {
        lua_rawgeti(L, -2, i + 1);
        data[i] = read_data(L, training, i > 0 ? data[i - 1].mode : 0);
        lua_pop(L, 1);
    }
    training->data = data;
}

// The form at the top of the stack: {inputs, outputs}, {inputs, rotations, layers}, or {} for none.
static dtt_table_shape read_form(lua_State *L, const dtt_pool_training *training) {
    const bool has_table = lua_getfield(L, -1, "inputs") != LUA_TNIL;
    const bool is_dense = lua_getfield(L, -2, "rotations") == LUA_TNIL;
    lua_pop(L, 2);
    if (!has_table)
        return (dtt_table_shape){0};
    const int corner =
        dtt_min(training->width, DTT_MTS_EXTENT) * dtt_min(training->height, DTT_MTS_EXTENT);
    const int inputs = dtt_int_field(
        L, -1, "inputs", 4,
        dtt_min(corner, is_dense ? DTT_MAX_SECONDARY_INPUTS : DTT_MAX_NETWORK_INPUTS));
    luaL_argcheck(L, inputs % 4 == 0, 1, "inputs come in fours");
    if (is_dense)
        return (dtt_table_shape){DTT_DENSE, inputs,
                                 .outputs = dtt_int_field(L, -1, "outputs", 2, inputs)};
    return (dtt_table_shape){DTT_LIFTING, inputs, inputs,
                             .rotations = dtt_int_field(L, -1, "rotations", 0, DTT_MAX_ROTATIONS),
                             .layers = dtt_int_field(L, -1, "layers", 0, DTT_MAX_SLOT_LAYERS)};
}

// Reads each member's form. Pushes a list with a result for each, which so far holds only its
// table.
static void start_members(lua_State *L, dtt_pool_training *training) {
    const size_t count = dtt_list_field(L, 1, "members");
    luaL_argcheck(L, count > 0 && count <= DTT_MAX_POOL, 1, "no members, or too many");
    const int forms = lua_gettop(L);
    training->member_count = (int)count;
    training->members = dtt_push_scratch(L, count, sizeof *training->members);
    lua_newtable(L);
    for (int i = 0; i < training->member_count; i++) {
        lua_rawgeti(L, forms, i + 1);
        luaL_checktype(L, -1, LUA_TTABLE);
        const dtt_table_shape shape = read_form(L, training);
        lua_pop(L, 1);
        lua_newtable(L);
        if (shape.inputs) {
            training->members[i].table = dtt_push_table(L, shape);
            training->members[i].table->shape = shape;
            lua_setfield(L, -2, "table");
        }
        lua_rawseti(L, -2, i + 1);
    }
}

static bool fits_form(dtt_transform transform, const dtt_nonseparable_table *form) {
    const dtt_form kernels = form ? DTT_STANDARD : DTT_DENSE;
    if (transform.row->form != kernels || transform.column->form != kernels ||
        !transform.nonseparable != !form)
        return false;
    const dtt_nonseparable_table *table = form ? transform.nonseparable->table : NULL;
    return !form || (table->shape.form == form->shape.form && !table->shape.wide &&
                     table->shape.inputs == form->shape.inputs &&
                     table->shape.outputs == form->shape.outputs);
}

// Copies the transforms in the field `start`, if there is one, to the members.
static void read_start(lua_State *L, dtt_pool_training *training) {
    const int top = lua_gettop(L);
    training->goes_on = lua_getfield(L, 1, "start") != LUA_TNIL;
    dtt_transform *transforms = dtt_push_scratch(L, DTT_MAX_POOL, sizeof *transforms);
    const int count = training->goes_on
                          ? dtt_to_transforms(L, top + 1, training->width, training->height,
                                              transforms, training->member_count)
                          : 0;
    luaL_argcheck(L, !training->goes_on || count == training->member_count, 1, "too few to start");
    for (int i = 0; i < count; i++) {
        dtt_pool_member *member = &training->members[i];
        const dtt_nonseparable *transition = transforms[i].nonseparable;
        luaL_argcheck(L, fits_form(transforms[i], member->table), 1, "a start has another form");
        member->row = *transforms[i].row;
        member->column = *transforms[i].column;
        if (!transition)
            continue;
        dtt_error error;
        const dtt_rotations *rotations = &transition->table->rotations;
        if (transition->form == DTT_DENSE)
            dtt_copy_table(transition->table, member->table);
        else if (!dtt_make_lifting_table(member->table->shape, rotations->list, rotations->count,
                                         rotations->order, member->table, &error))
            dtt_raise(L, &error);
        member->transition = *transition;
        member->transition.table = member->table;
    }
    lua_settop(L, top);
}

static void finish_members(lua_State *L, const dtt_pool_training *training) {
    for (int i = 0; i < training->member_count; i++) {
        const dtt_pool_member *member = &training->members[i];
        lua_rawgeti(L, -1, i + 1);
        *dtt_push_kernel(L) = member->row;
        lua_setfield(L, -2, "row");
        *dtt_push_kernel(L) = member->column;
        lua_setfield(L, -2, "column");
        if (member->table) {
            dtt_push_places(L, member->transition.places, member->transition.inputs);
            lua_setfield(L, -2, "places");
        }
        lua_pop(L, 1);
    }
}

static void push_lists(lua_State *L, const dtt_pool_training *training) {
    lua_newtable(L);
    for (int mode = 0; mode < dtt_pool_modes(training); mode++) {
        lua_newtable(L);
        for (int i = 0; i < training->lists[mode].count; i++) {
            lua_pushinteger(L, training->lists[mode].members[i] + 1);
            lua_rawseti(L, -2, i + 1);
        }
        lua_rawseti(L, -2, mode);
    }
}

// train_pool{width, height, settings, data, members, ...} -> each member's {row, column, table,
// places}, and each mode's list of them; or nothing, if no block has anything to code
static int train_pool(lua_State *L) {
    lua_settop(L, 1);
    dtt_pool_training *self = dtt_push_scratch(L, 1, sizeof *self);
    self->width = dtt_int_field(L, 1, "width", 4, DTT_MAX_SIDE);
    self->height = dtt_int_field(L, 1, "height", 4, DTT_MAX_SIDE);
    luaL_argcheck(L, dtt_is_side(self->width) && dtt_is_side(self->height), 1, "not a size");
    self->candidates = dtt_int_field(L, 1, "candidates", 1, DTT_MAX_CANDIDATES);
    self->planar_candidates = dtt_int_field(L, 1, "planar_candidates", 1, DTT_MAX_CANDIDATES);
    self->rounds = dtt_int_field(L, 1, "rounds", 0, 1000);
    lua_getfield(L, 1, "seed");
    self->seed = (uint64_t)lua_tointeger(L, -1);
    lua_getfield(L, 1, "settings");
    self->settings = dtt_to_settings(L, -1);
    read_all_data(L, self);
    start_members(L, self);
    read_start(L, self);
    const dtt_job job = dtt_job_of(L);
    dtt_error error;
    if (!dtt_train_pool(&job, self, &error))
        dtt_raise(L, &error);
    if (self->lists[DTT_PLANAR].count == 0)
        return 0;
    finish_members(L, self);
    push_lists(L, self);
    return 2;
}

const luaL_Reg dtt_pool_functions[] = {{"train_pool", train_pool}, {NULL, NULL}};
