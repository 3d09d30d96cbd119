// Extracting residuals from pictures and streams.
#include "extract/extract.h"

#include <string.h>

#include "bind/codec.h"
#include "bind/module.h"
#include "extract/match.h"

static void release_extraction(void *extraction) {
    dtt_extraction_free(extraction);
}

// Gives the table on top of the stack one member of every sample, as a packed list.
static void set_list(lua_State *L, const char *name, const dtt_sampler *samplers, size_t count,
                     size_t offset, size_t size) {
    luaL_Buffer buffer;
    char *next = luaL_buffinitsize(L, &buffer, count * size);
    for (const dtt_sampler *sampler = samplers; sampler < samplers + DTT_LABELS; sampler++)
        for (size_t i = 0; i < sampler->count; i++, next += size)
            memcpy(next, (const char *)&sampler->samples[i] + offset, size);
    luaL_pushresultsize(&buffer, count * size);
    lua_setfield(L, -2, name);
}

// Pushes {blocks, modes, pictures, keys, qps, flags, counts}. Each sampler goes as soon as it is
// copied, so the blocks are never held twice.
static void push_group(lua_State *L, dtt_sampler *samplers, int width, int height, int depth) {
    size_t count = 0;
    lua_newtable(L);
    lua_newtable(L);
    for (int mode = 0; mode < DTT_LABELS; mode++)
        if (samplers[mode].count > 0) {
            count += samplers[mode].count;
            lua_pushinteger(L, (lua_Integer)samplers[mode].offered);
            lua_rawseti(L, -2, mode);
        }
    lua_setfield(L, -2, "counts");
    set_list(L, "pictures", samplers, count, offsetof(dtt_sample, picture), sizeof(int32_t));
    set_list(L, "keys", samplers, count, offsetof(dtt_sample, key), sizeof(uint64_t));
    set_list(L, "qps", samplers, count, offsetof(dtt_sample, qp), 1);
    set_list(L, "flags", samplers, count, offsetof(dtt_sample, flags), 1);

    const dtt_blocks *blocks = dtt_push_blocks(L, width, height, depth, count);
    lua_setfield(L, -2, "blocks");
    luaL_Buffer buffer;
    char *modes = luaL_buffinitsize(L, &buffer, count);
    for (size_t mode = 0, b = 0; mode < DTT_LABELS; mode++) {
        dtt_sampler *sampler = &samplers[mode];
        for (size_t i = 0; i < sampler->count; i++, b++) {
            memcpy(dtt_block(blocks, b), sampler->blocks + sampler->samples[i].slot * sampler->area,
                   sampler->area * sizeof(int16_t));
            modes[b] = (char)mode;
        }
        dtt_sampler_free(sampler);
    }
    luaL_pushresultsize(&buffer, count);
    lua_setfield(L, -2, "modes");
}

// The text lives as long as the table on top of the stack holds it.
static const char *name_field(lua_State *L) {
    luaL_argcheck(L, lua_getfield(L, -1, "name") == LUA_TSTRING, 2, "an item needs a name");
    const char *name = lua_tostring(L, -1);
    lua_pop(L, 1);
    return name;
}

// Reads {source, id, qp, repeats, name} from the top of the stack, and perhaps {stream, number}
// or {reference}.
static dtt_extraction_item to_item(lua_State *L, const dtt_corpus *corpus) {
    dtt_extraction_item item = {
        .source = (size_t)dtt_int_field(L, -1, "source", 1, (int)corpus->count) - 1,
        .id = dtt_int_field(L, -1, "id", 0, INT32_MAX - 1),
        .repeat = dtt_int_field(L, -1, "repeats", 0, INT32_MAX),
        .name = name_field(L)};
    if (lua_getfield(L, -1, "stream") != LUA_TNIL) {
        item.stream = dtt_to_stream(L, -1);
        item.number = (size_t)dtt_int_field(L, -2, "number", 1, (int)item.stream->count) - 1;
    }
    lua_pop(L, 1);
    item.is_inter = dtt_flag_field(L, -1, "reference");
    if (item.is_inter)
        item.reference = (size_t)dtt_int_field(L, -1, "reference", 1, (int)corpus->count) - 1;
    item.qp = dtt_int_field(L, -1, "qp", item.stream ? -DTT_MAX_QP_BD_OFFSET : 0, DTT_MAX_QP);
    return item;
}

// Reads a list of {width, height} from the top of the stack, into the log2 of each.
static void to_log2_size(lua_State *L, size_t place, int *w, int *h) {
    lua_rawgeti(L, -1, (lua_Integer)place + 1);
    *w = dtt_log2(dtt_int_field(L, -1, "width", 1, DTT_MAX_TB));
    *h = dtt_log2(dtt_int_field(L, -1, "height", 1, DTT_MAX_TB));
    lua_pop(L, 1);
}

// extract(sources, items, {sizes, samples, depth, seed, settings, model})
//     -> a group for each size, and the hash of each item's source
static int extract(lua_State *L) {
    lua_settop(L, 3);
    const dtt_job job = dtt_job_of(L);
    dtt_extraction *self = dtt_push_guard(L, sizeof *self, release_extraction);
    self->corpus = dtt_to_corpus(L, 1, &job);
    self->item_count = dtt_list_length(L, 2);
    self->items = dtt_push_scratch(L, self->item_count, sizeof *self->items);
    for (size_t i = 0; i < self->item_count; i++) {
        lua_rawgeti(L, 2, (lua_Integer)i + 1);
        self->items[i] = to_item(L, &self->corpus);
        lua_pop(L, 1);
    }
    const size_t samples = (size_t)dtt_int_field(L, 3, "samples", 1, INT32_MAX);
    lua_getfield(L, 3, "settings");
    self->settings = *dtt_to_settings(L, -1);
    lua_getfield(L, 3, "codec_model");
    self->codec_model = dtt_to_codec_model(L, -1);
    lua_getfield(L, 3, "depth");
    self->depth = dtt_to_depth(L, -1);
    lua_getfield(L, 3, "seed");
    self->seed = (uint64_t)lua_tointeger(L, -1);
    const size_t sizes = dtt_list_field(L, 3, "sizes");
    int w = 0, h = 0;
    for (size_t i = 0; i < sizes; i++) {
        to_log2_size(L, i, &w, &h);
        self->samples[w][h] = samples;
    }
    dtt_error error;
    if (!dtt_extract(&job, self, &error))
        dtt_raise(L, &error);

    lua_newtable(L);
    lua_insert(L, -2);
    for (size_t i = 0; i < sizes; i++) {
        to_log2_size(L, i, &w, &h);
        push_group(L, self->samplers[w][h], 1 << w, 1 << h, self->depth);
        lua_rawseti(L, -3, (lua_Integer)i + 1);
    }
    lua_pop(L, 1);
    lua_newtable(L);
    for (size_t i = 0; i < self->item_count; i++) {
        dtt_push_hex(L, self->items[i].hash, DTT_MD5_SIZE);
        lua_rawseti(L, -2, (lua_Integer)i + 1);
    }
    return 2;
}

// match_streams(frames, {{stream, name}, ...}, model) -> for each, {first, step} or false
static int match_streams(lua_State *L) {
    lua_settop(L, 3);
    const dtt_job job = dtt_job_of(L);
    const dtt_corpus frames = dtt_to_corpus(L, 1, &job);
    const size_t count = dtt_list_length(L, 2);
    dtt_match *matches = dtt_push_scratch(L, count, sizeof *matches);
    for (size_t i = 0; i < count; i++) {
        luaL_argcheck(L, lua_rawgeti(L, 2, (lua_Integer)i + 1) == LUA_TTABLE, 2, "not a record");
        matches[i].name = name_field(L);
        lua_getfield(L, -1, "stream");
        matches[i].stream = dtt_to_stream(L, -1);
        lua_pop(L, 2);
    }
    dtt_error error;
    if (!dtt_match_streams(&job, &frames, dtt_to_codec_model(L, 3), matches, count, &error))
        dtt_raise(L, &error);
    lua_newtable(L);
    for (size_t i = 0; i < count; i++) {
        if (matches[i].step) {
            lua_newtable(L);
            dtt_set_integer(L, "first", (lua_Integer)matches[i].first + 1);
            dtt_set_integer(L, "step", (lua_Integer)matches[i].step);
        } else {
            lua_pushboolean(L, false);
        }
        lua_rawseti(L, -2, (lua_Integer)i + 1);
    }
    return 1;
}

const luaL_Reg dtt_extract_functions[] = {
    {"extract", extract}, {"match_streams", match_streams}, {NULL, NULL}};
