// NumPy files. A .npy file is opened as an archive of one array.
#include "bind/module.h"
#include "bind/support.h"
#include "io/npz.h"

#define ARRAYS "dttplus.core.arrays"

typedef struct arrays {
    dtt_input input;
    dtt_npz npz;
} arrays;

static const char *const TYPE_NAMES[] = {"uint8", "int32",   "int64",   "uint64",
                                         "int8",  "float32", "float64", NULL};
static const dtt_npy_type TYPES[] = {{'u', 1}, {'i', 4}, {'i', 8}, {'u', 8},
                                     {'i', 1}, {'f', 4}, {'f', 8}};

static int close_arrays(lua_State *L) {
    arrays *self = dtt_to_object(L, 1, ARRAYS);
    dtt_npz_close(&self->npz);
    dtt_input_close(&self->input);
    return 0;
}

// (path, is_archive) -> a file to close, and the file names of an archive's members
static int open_arrays(lua_State *L) {
    static const luaL_Reg methods[] = {
        {"__close", close_arrays}, {"__gc", close_arrays}, {NULL, NULL}};
    const char *path = dtt_to_path(L, 1);
    const bool is_archive = lua_toboolean(L, 2);
    luaL_newmetatable(L, ARRAYS);
    luaL_setfuncs(L, methods, 0);
    arrays *self = dtt_push_object(L, ARRAYS, sizeof *self, 0, NULL);
    dtt_error error;
    if (!dtt_input_open(&self->input, path, &error))
        dtt_raise(L, &error);
    if (is_archive && !dtt_npz_open(&self->npz, &self->input, &error)) {
        dtt_npz_close(&self->npz);
        dtt_input_close(&self->input);
        dtt_blame(&error, path);
        dtt_raise(L, &error);
    }
    lua_newtable(L);
    for (size_t i = 0; i < self->npz.count; i++) {
        lua_pushstring(L, dtt_npz_name(&self->npz, i));
        lua_rawseti(L, -2, (lua_Integer)i + 1);
    }
    return 2;
}

// Reads the header of the array that the first two arguments name: a file and an index.
static dtt_npy_stream start_array(lua_State *L, dtt_npy_header *header) {
    arrays *self = dtt_to_object(L, 1, ARRAYS);
    luaL_argcheck(L, self->input.file, 1, "the file is closed");
    const int index = dtt_to_int(L, 2, 1, self->npz.zip ? (int)self->npz.count : 1);
    dtt_npy_stream stream = dtt_npy_stream_of(&self->input);
    dtt_error error;
    const bool started = self->npz.zip
                             ? dtt_npz_stream(&self->npz, (size_t)index - 1, &stream, &error)
                             : dtt_input_seek(&self->input, 0, &error);
    if (!started || !dtt_npy_read_header(&stream, header, &error))
        dtt_raise(L, &error);
    return stream;
}

static void read_values(lua_State *L, const dtt_npy_stream *stream, const dtt_npy_header *header,
                        const dtt_npy_target *target) {
    const dtt_job job = dtt_job_of(L);
    dtt_error error;
    if (!dtt_npy_read_values(&job, stream, header, target, &error))
        dtt_raise(L, &error);
}

// (file, index) -> the length of each axis, the number of values, and {unsigned, fortran_order}
static int array_shape(lua_State *L) {
    dtt_npy_header header;
    start_array(L, &header);
    lua_newtable(L);
    for (int axis = 0; axis < header.rank; axis++) {
        lua_pushinteger(L, (lua_Integer)header.shape[axis]);
        lua_rawseti(L, -2, axis + 1);
    }
    lua_pushinteger(L, (lua_Integer)header.count);
    lua_newtable(L);
    lua_pushboolean(L, header.type.kind == 'u');
    lua_setfield(L, -2, "unsigned");
    lua_pushboolean(L, header.fortran_order);
    lua_setfield(L, -2, "fortran_order");
    return 3;
}

// (file, index, width, height, depth) -> blocks
static int read_block_array(lua_State *L) {
    dtt_npy_header header;
    const dtt_npy_stream stream = start_array(L, &header);
    const int width = dtt_to_int(L, 3, 1, DTT_MAX_BLOCK_SIDE),
              height = dtt_to_int(L, 4, 1, DTT_MAX_BLOCK_SIDE);
    const uint64_t area = (uint64_t)width * (uint64_t)height;
    luaL_argcheck(L, header.count % area == 0, 3, "no whole number of blocks");
    const dtt_blocks *blocks =
        dtt_push_blocks(L, width, height, dtt_to_depth(L, 5), header.count / area);
    read_values(L, &stream, &header,
                &(dtt_npy_target){{'i', 2}, INT16_MIN, INT16_MAX, width, height, blocks->samples});
    return 1;
}

// (file, index, type, high, low) -> native values in that range, as a string
static int read_list_array(lua_State *L) {
    dtt_npy_header header;
    const dtt_npy_stream stream = start_array(L, &header);
    dtt_npy_target target = {.type = TYPES[luaL_checkoption(L, 3, NULL, TYPE_NAMES)],
                             .high = luaL_checkinteger(L, 4),
                             .low = dtt_to_int(L, 5, INT8_MIN, 0)};
    luaL_argcheck(L, target.type.kind != 'f', 3, "not a type of whole numbers");
    luaL_argcheck(L, target.high >= 0 && target.high < (int64_t)1 << 53, 4, "out of range");
    luaL_argcheck(L, header.count <= DTT_MAX_BLOCK_SAMPLES, 2, "too long");
    target.values = dtt_push_scratch(L, header.count, (size_t)target.type.size);
    read_values(L, &stream, &header, &target);
    lua_pushlstring(L, target.values, header.count * (size_t)target.type.size);
    return 1;
}

// (file, index) -> matrix
static int read_matrix_array(lua_State *L) {
    dtt_npy_header header;
    const dtt_npy_stream stream = start_array(L, &header);
    luaL_argcheck(L, header.rank == 2 && header.count > 0 && header.count <= DTT_MAX_BLOCK_SAMPLES,
                  2, "no matrix");
    double *values = dtt_push_scratch(L, header.count, sizeof *values);
    read_values(
        L, &stream, &header,
        &(dtt_npy_target){.type = {'f', 8}, .width = (int)header.shape[1], .values = values});
    dtt_push_matrix(L, values, header.shape[0], header.shape[1]);
    return 1;
}

static dtt_npy_array array_of_blocks(const dtt_blocks *blocks) {
    const size_t width = (size_t)blocks->width, height = (size_t)blocks->height;
    return (dtt_npy_array){.type = {'i', 2},
                           .rank = 3,
                           .shape = {blocks->count, height, width},
                           .values = blocks->samples,
                           .size = blocks->count * height * width * sizeof(int16_t)};
}

// The string stays alive in the table on top of the stack.
static const char *string_item(lua_State *L, int item, size_t *size) {
    if (lua_rawgeti(L, -1, item) != LUA_TSTRING)
        dtt_raisef(L, "item %d of an array must be a string", item);
    const char *string = lua_tolstring(L, -1, size);
    lua_pop(L, 1);
    return string;
}

// Takes the field "shape", if there is one, of the table on top of the stack.
static void take_shape(lua_State *L, dtt_npy_array *array) {
    if (lua_getfield(L, -1, "shape") == LUA_TTABLE) {
        luaL_argcheck(L, lua_rawlen(L, -1) <= DTT_NPY_MAX_RANK, 2, "too many axes");
        array->rank = (int)lua_rawlen(L, -1);
        double size = array->type.size;
        for (int axis = 0; axis < array->rank; axis++) {
            lua_rawgeti(L, -1, axis + 1);
            array->shape[axis] = (uint64_t)dtt_to_int(L, -1, 0, INT32_MAX);
            size *= (double)array->shape[axis];
            lua_pop(L, 1);
        }
        luaL_argcheck(L, size == (double)array->size, 2, "the shape does not match the bytes");
    }
    lua_pop(L, 1);
}

// Reads {name, blocks} or {name, bytes, type, scalar or shape} from the top of the stack.
static dtt_npy_array to_array(lua_State *L) {
    luaL_checktype(L, -1, LUA_TTABLE);
    dtt_npy_array array = {0};
    if (lua_rawgeti(L, -1, 2) == LUA_TUSERDATA)
        array = array_of_blocks(dtt_to_blocks(L, -1));
    lua_pop(L, 1);
    if (!array.values) {
        array.type = TYPES[dtt_choice_field(L, -1, "type", TYPE_NAMES)];
        array.rank = dtt_flag_field(L, -1, "scalar") ? 0 : 1;
        array.values = string_item(L, 2, &array.size);
        array.shape[0] = array.size / (size_t)array.type.size;
        take_shape(L, &array);
    }
    array.name = string_item(L, 1, NULL);
    return array;
}

// (path, list of arrays)
static int write_npz(lua_State *L) {
    const char *path = dtt_to_path(L, 1);
    luaL_checktype(L, 2, LUA_TTABLE);
    const size_t count = lua_rawlen(L, 2);
    luaL_argcheck(L, count >= 1 && count <= DTT_NPZ_MAX_ARRAYS, 2, "too few or too many arrays");
    dtt_npy_array *list = dtt_push_scratch(L, count, sizeof *list);
    for (size_t i = 0; i < count; i++) {
        lua_rawgeti(L, 2, (lua_Integer)i + 1);
        list[i] = to_array(L);
        lua_pop(L, 1);
    }
    const dtt_job job = dtt_job_of(L);
    dtt_output output;
    dtt_error error;
    if (!dtt_output_open(&output, path, &error) ||
        !dtt_npz_write(&job, list, count, &output, &error) || !dtt_output_commit(&output, &error)) {
        dtt_output_abandon(&output);
        dtt_raise(L, &error);
    }
    return 0;
}

// (path, blocks)
static int write_npy(lua_State *L) {
    const char *path = dtt_to_path(L, 1);
    const dtt_npy_array array = array_of_blocks(dtt_to_blocks(L, 2));
    const dtt_job job = dtt_job_of(L);
    dtt_output output;
    dtt_error error;
    if (!dtt_output_open(&output, path, &error) || !dtt_npy_write(&job, &array, &output, &error) ||
        !dtt_output_commit(&output, &error)) {
        dtt_output_abandon(&output);
        dtt_raise(L, &error);
    }
    return 0;
}

const luaL_Reg dtt_arrays_functions[] = {
    {"array_shape", array_shape},
    {"open_arrays", open_arrays},
    {"read_block_array", read_block_array},
    {"read_list_array", read_list_array},
    {"read_matrix_array", read_matrix_array},
    {"write_npy", write_npy},
    {"write_npz", write_npz},
    {NULL, NULL},
};
