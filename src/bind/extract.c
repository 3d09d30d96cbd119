// Extracting residuals from pictures.
#include "codec/extract.h"

#include <string.h>

#include "bind/codec.h"
#include "bind/module.h"

static void release_extraction(void *extraction) {
    dtt_extraction_free(extraction);
}

static void set_bytes(lua_State *L, int table, const char *name, const void *bytes, size_t size) {
    lua_pushlstring(L, bytes, size);
    lua_setfield(L, table, name);
}

// Pushes {blocks, modes, pictures, keys, counts}. Each sampler goes as soon as it is copied, so
// the blocks are never held twice.
static void push_group(lua_State *L, dtt_sampler *samplers, int side, int depth) {
    size_t count = 0;
    lua_newtable(L);
    const int group = lua_gettop(L);
    lua_newtable(L);
    for (int mode = 0; mode < DTT_MODES; mode++)
        if (samplers[mode].count > 0) {
            count += samplers[mode].count;
            lua_pushinteger(L, (lua_Integer)samplers[mode].offered);
            lua_rawseti(L, -2, mode);
        }
    lua_setfield(L, group, "counts");

    const dtt_blocks *blocks = dtt_push_blocks(L, side, side, depth, count);
    lua_setfield(L, group, "blocks");
    uint8_t *modes = dtt_push_scratch(L, count, sizeof *modes);
    int32_t *pictures = dtt_push_scratch(L, count, sizeof *pictures);
    uint64_t *keys = dtt_push_scratch(L, count, sizeof *keys);
    for (size_t mode = 0, b = 0; mode < DTT_MODES; mode++) {
        dtt_sampler *sampler = &samplers[mode];
        for (size_t i = 0; i < sampler->count; i++, b++) {
            const dtt_sample *sample = &sampler->samples[i];
            memcpy(dtt_block(blocks, b), sampler->blocks + sample->slot * sampler->area,
                   sampler->area * sizeof(int16_t));
            modes[b] = (uint8_t)mode;
            pictures[b] = sample->picture;
            keys[b] = sample->key;
        }
        dtt_sampler_free(sampler);
    }
    set_bytes(L, group, "modes", modes, count * sizeof *modes);
    set_bytes(L, group, "pictures", pictures, count * sizeof *pictures);
    set_bytes(L, group, "keys", keys, count * sizeof *keys);
    lua_settop(L, group);
}

static const int32_t *push_ids(lua_State *L, size_t count) {
    int32_t *ids = dtt_push_scratch(L, count, sizeof *ids);
    for (size_t i = 0; i < count; i++) {
        lua_rawgeti(L, 1, (lua_Integer)i + 1);
        ids[i] = dtt_int_field(L, -1, "id", 0, INT32_MAX - 1);
        lua_pop(L, 1);
    }
    return ids;
}

// extract(sources, {qps, depth, seed, [side] = samples}, bank) -> {[side] = group}, hashes
static int extract(lua_State *L) {
    lua_settop(L, 3);
    const dtt_job job = dtt_job_of(L);
    dtt_extraction *self = dtt_push_guard(L, sizeof *self, release_extraction);
    self->corpus = dtt_to_corpus(L, 1, dtt_qps_field(L, 2), &job);
    self->ids = push_ids(L, self->corpus.count);
    self->hashes = dtt_push_scratch(L, self->corpus.count, DTT_MD5_SIZE);
    self->bank = dtt_to_bank(L, 3);
    lua_getfield(L, 2, "depth");
    self->depth = dtt_to_depth(L, -1);
    lua_getfield(L, 2, "seed");
    self->seed = (uint64_t)lua_tointeger(L, -1);
    for (int side = 0; side < DTT_SIDES; side++) {
        if (lua_rawgeti(L, 2, 4 << side) != LUA_TNIL)
            self->samples[side] = (size_t)dtt_to_int(L, -1, 1, INT32_MAX);
        lua_pop(L, 1);
    }
    dtt_error error;
    if (!dtt_extract(&job, self, &error))
        dtt_raise(L, &error);

    lua_newtable(L);
    for (int side = 0; side < DTT_SIDES; side++)
        if (self->samples[side] > 0) {
            push_group(L, self->samplers[side], 4 << side, self->depth);
            lua_rawseti(L, -2, 4 << side);
        }
    lua_newtable(L);
    for (size_t i = 0; i < self->corpus.count; i++) {
        dtt_push_hex(L, self->hashes[i], DTT_MD5_SIZE);
        lua_rawseti(L, -2, (lua_Integer)i + 1);
    }
    return 2;
}

const luaL_Reg dtt_extract_functions[] = {{"extract", extract}, {NULL, NULL}};
