// Transform sets, models and corpora from Lua's tables.
#include "bind/codec.h"

#include "bind/module.h"
#include "bind/picture.h"

#define CODEC_MODEL "dttplus.core.codec_model"

enum { MAX_LIST = 1 << 24, POLL_INTERVAL = 1024 };

void dtt_add_to_transform_set(lua_State *L, int index, int width, int height,
                              dtt_transform_set *transform_set) {
    transform_set->count +=
        dtt_to_transforms(L, index, width, height, transform_set->transforms + transform_set->count,
                          DTT_MAX_TRANSFORMS - transform_set->count);
    if (transform_set->count == 0)
        dtt_raisef(L, "there must be at least one transform");
}

const dtt_codec_model *dtt_to_codec_model(lua_State *L, int index) {
    return lua_isnoneornil(L, index) ? NULL : dtt_to_object(L, index, CODEC_MODEL);
}

size_t dtt_list_length(lua_State *L, int index) {
    luaL_checktype(L, index, LUA_TTABLE);
    if (lua_rawlen(L, index) > MAX_LIST)
        dtt_raisef(L, "a list is past the limit of 2^24 items");
    return (size_t)lua_rawlen(L, index);
}

size_t dtt_list_field(lua_State *L, int index, const char *name) {
    luaL_checktype(L, index, LUA_TTABLE);
    lua_getfield(L, index, name);
    return dtt_list_length(L, -1);
}

dtt_qps dtt_qps_field(lua_State *L, int index) {
    dtt_qps qps = {.count = (int)dtt_list_field(L, index, "qps")};
    if (qps.count < 1 || qps.count > DTT_MAX_QP + 1)
        dtt_raisef(L, "there must be 1 to %d QPs", DTT_MAX_QP + 1);
    for (int i = 0; i < qps.count; i++) {
        lua_rawgeti(L, -1, i + 1);
        qps.values[i] = dtt_to_int(L, -1, 0, DTT_MAX_QP);
        lua_pop(L, 1);
    }
    lua_pop(L, 1);
    return qps;
}

static bool load_source(const dtt_corpus *corpus, size_t index, dtt_picture *picture,
                        dtt_error *error) {
    return dtt_read_picture((const dtt_picture_source *)corpus->sources + index, picture, error);
}

dtt_corpus dtt_to_corpus(lua_State *L, int index, const dtt_job *job) {
    const size_t count = dtt_list_length(L, index);
    dtt_picture_source *sources = dtt_push_scratch(L, count, sizeof *sources);
    for (size_t i = 0; i < count; i++) {
        lua_rawgeti(L, index, (lua_Integer)i + 1);
        dtt_to_source(L, lua_gettop(L), &sources[i]);
        sources[i].job = job;
        lua_pop(L, 1);
    }
    return (dtt_corpus){count, load_source, sources};
}

// Reads {width, height, modes, transforms} into a transform set, and gives it to those modes.
static void add_to_codec_model(lua_State *L, int index, dtt_transform_set *transform_set,
                               dtt_codec_model *self) {
    const int width = dtt_int_field(L, index, "width", 4, DTT_MAX_SIDE),
              height = dtt_int_field(L, index, "height", 4, DTT_MAX_SIDE);
    luaL_argcheck(L, dtt_is_side(width) && dtt_is_side(height), 3, "no such size");
    *transform_set = dtt_mts_set(width, height);
    transform_set->code = self->code;
    transform_set->replaces = self->replaces;
    dtt_list_field(L, index, "transforms");
    dtt_add_to_transform_set(L, -1, width, height, transform_set);
    const size_t count = dtt_list_field(L, index, "modes");
    for (size_t i = 1; i <= count && transform_set->count > DTT_MTS_PAIRS; i++) {
        lua_rawgeti(L, -1, (lua_Integer)i);
        const int mode = dtt_to_int(L, -1, 0, DTT_MODES - 1);
        self->transform_sets[dtt_log2(width) - 2][dtt_log2(height) - 2][mode] = transform_set;
        lua_pop(L, 1);
    }
    lua_pop(L, 2);
}

// model(index_code, replaces, {{width, height, modes, transforms}, ...})
//   -> model, fingerprint, version 1's fingerprint or nil
static int codec_model(lua_State *L) {
    const dtt_index_code code = luaL_checkoption(L, 1, NULL, dtt_index_code_names);
    const bool replaces = lua_toboolean(L, 2);
    const size_t count = dtt_list_length(L, 3);
    void *transform_sets = NULL;
    dtt_codec_model *self = dtt_push_object(L, CODEC_MODEL, sizeof *self,
                                            count * sizeof(dtt_transform_set), &transform_sets);
    lua_pushvalue(L, 3);
    lua_setiuservalue(L, -2, 1); // keeps the transforms alive
    self->code = code;
    self->replaces = replaces;
    for (size_t i = 0; i < count; i++) {
        lua_rawgeti(L, 3, (lua_Integer)i + 1);
        add_to_codec_model(L, lua_gettop(L), (dtt_transform_set *)transform_sets + i, self);
        lua_pop(L, 1);
    }
    dtt_codec_model_seal(self);
    dtt_push_hex(L, self->fingerprint, DTT_FINGERPRINT_SIZE);
    if (!self->suits_version_1)
        return 2;
    dtt_push_hex(L, self->version_1_fingerprint, DTT_FINGERPRINT_SIZE);
    return 3;
}

static int push_hash(lua_State *L, dtt_md5 *md5) {
    uint8_t digest[DTT_MD5_SIZE];
    dtt_md5_finish(md5, digest);
    dtt_push_hex(L, digest, sizeof digest);
    return 1;
}

// kernel_hash(kernel) -> a name for its integers
static int kernel_hash(lua_State *L) {
    dtt_md5 md5 = dtt_md5_start();
    dtt_kernel_hash(dtt_to_kernel(L, 1), &md5);
    return push_hash(L, &md5);
}

// blocks_hash(blocks) -> a name for their values, on machines of one byte order
static int blocks_hash(lua_State *L) {
    const dtt_blocks *blocks = dtt_to_blocks(L, 1);
    const size_t block_size = (size_t)(blocks->width * blocks->height) * sizeof(int16_t);
    const dtt_job job = dtt_job_of(L);
    dtt_error error;
    dtt_md5 md5 = dtt_md5_start();
    for (size_t b = 0; b < blocks->count; b++) {
        if (b % POLL_INTERVAL == 0 && !dtt_job_continue(&job, &error))
            dtt_raise(L, &error);
        dtt_md5_add(&md5, dtt_block(blocks, b), block_size);
    }
    return push_hash(L, &md5);
}

const luaL_Reg dtt_codec_functions[] = {{"blocks_hash", blocks_hash},
                                        {"codec_model", codec_model},
                                        {"kernel_hash", kernel_hash},
                                        {NULL, NULL}};
