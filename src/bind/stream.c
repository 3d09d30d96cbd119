// Encoding and decoding pictures.
#include <string.h>

#include "bind/codec.h"
#include "bind/module.h"
#include "decoder/decoder.h"
#include "encoder/encoder.h"

#define SETTINGS "dttplus.core.encoder_settings"
#define STREAM "dttplus.core.stream"

const dtt_settings *dtt_to_settings(lua_State *L, int index) {
    return dtt_to_object(L, index, SETTINGS);
}

const dtt_stream_index *dtt_to_stream(lua_State *L, int index) {
    return dtt_to_object(L, index, STREAM);
}

// encoder_settings(preset, {[tool] = boolean}) -> settings, and whether each tool is on
static int encoder_settings(lua_State *L) {
    const dtt_preset preset = luaL_checkoption(L, 1, NULL, dtt_preset_names);
    luaL_checktype(L, 2, LUA_TTABLE);
    dtt_settings *settings = dtt_push_object(L, SETTINGS, sizeof *settings, 0, NULL);
    *settings = dtt_preset_settings(preset);
    lua_newtable(L);
    for (int tool = 0; tool < DTT_TOOLS; tool++) {
        if (lua_getfield(L, 2, dtt_tool_names[tool]) != LUA_TNIL)
            settings->tools[tool] = lua_toboolean(L, -1);
        lua_pop(L, 1);
        lua_pushboolean(L, settings->tools[tool]);
        lua_setfield(L, -2, dtt_tool_names[tool]);
    }
    return 2;
}

// encode(picture, qp, settings, model) -> stream, reconstruction
static int encode(lua_State *L) {
    const dtt_encoding encoding = {.source = dtt_to_picture(L, 1),
                                   .qp = dtt_to_int(L, 2, 0, DTT_MAX_QP),
                                   .settings = dtt_to_settings(L, 3),
                                   .codec_model = dtt_to_codec_model(L, 4)};
    const dtt_picture shape = dtt_coded_shape(encoding.settings, encoding.source);
    dtt_buffer *stream = dtt_push_guarded_buffer(L);
    dtt_picture *reconstruction =
        dtt_push_picture(L, shape.width, shape.height, shape.depth, shape.colour);
    const dtt_job job = dtt_job_of(L);
    dtt_error error;
    if (!dtt_encode_picture(&job, &encoding, stream, NULL, reconstruction, &error))
        dtt_raise(L, &error);
    lua_pushlstring(L, (const char *)stream->bytes, stream->size);
    lua_insert(L, -2);
    return 2;
}

static void release_index(void *index) {
    dtt_stream_index_free(index);
}

// open_stream(bytes) -> stream, the number of its pictures
static int open_stream(lua_State *L) {
    size_t size = 0;
    const uint8_t *bytes = (const uint8_t *)luaL_checklstring(L, 1, &size);
    dtt_stream_index *found = dtt_push_guard(L, sizeof *found, release_index);
    dtt_error error;
    if (!dtt_index_stream(bytes, size, found, &error))
        dtt_raise(L, &error);
    void *pictures = NULL;
    const size_t list_size = found->count * sizeof *found->pictures;
    dtt_stream_index *index = dtt_push_object(L, STREAM, sizeof *index, list_size, &pictures);
    *index = *found;
    index->pictures = memcpy(pictures, found->pictures, list_size);
    lua_pushvalue(L, 1);
    lua_setiuservalue(L, -2, 1); // keeps the bytes alive
    lua_pushinteger(L, (lua_Integer)index->count);
    return 2;
}

size_t dtt_to_picture_number(lua_State *L, int index, const dtt_stream_index *stream) {
    const lua_Integer number = luaL_checkinteger(L, index);
    luaL_argcheck(L, number >= 1 && (size_t)number <= stream->count, index, "no such picture");
    return (size_t)number - 1;
}

static void set_flag(lua_State *L, const char *name, bool value) {
    lua_pushboolean(L, value);
    lua_setfield(L, -2, name);
}

// stream_picture(stream, number) -> what its headers say
static int stream_picture(lua_State *L) {
    const dtt_stream_index *index = dtt_to_stream(L, 1);
    const dtt_indexed_picture *picture = &index->pictures[dtt_to_picture_number(L, 2, index)];
    lua_newtable(L);
    dtt_set_integer(L, "width", picture->width);
    dtt_set_integer(L, "height", picture->height);
    dtt_set_integer(L, "depth", picture->depth);
    dtt_set_integer(L, "qp", picture->qp);
    set_flag(L, "colour", picture->colour);
    set_flag(L, "has_hash", picture->has_hash);
    if (picture->model.version) {
        dtt_push_hex(L, picture->model.fingerprint, DTT_FINGERPRINT_SIZE);
        lua_setfield(L, -2, "fingerprint");
        dtt_set_integer(L, "model_version", picture->model.version);
    }
    lua_newtable(L);
    set_flag(L, dtt_tool_names[DTT_TOOL_DEP_QUANT], picture->dep_quant);
    set_flag(L, dtt_tool_names[DTT_TOOL_MTS], picture->tools.explicit_mts_intra);
    set_flag(L, dtt_tool_names[DTT_TOOL_LFNST], picture->tools.lfnst);
    lua_setfield(L, -2, "tools");
    return 1;
}

// decode(stream, number, model) -> picture
static int decode(lua_State *L) {
    const dtt_stream_index *index = dtt_to_stream(L, 1);
    const dtt_decoding decoding = {.index = index,
                                   .number = dtt_to_picture_number(L, 2, index),
                                   .codec_model = dtt_to_codec_model(L, 3)};
    const dtt_indexed_picture *shape = &index->pictures[decoding.number];
    dtt_picture *picture =
        dtt_push_picture(L, shape->width, shape->height, shape->depth, shape->colour);
    const dtt_job job = dtt_job_of(L);
    dtt_error error;
    if (!dtt_decode_picture(&job, &decoding, picture, &error))
        dtt_raise(L, &error);
    return 1;
}

const luaL_Reg dtt_stream_functions[] = {
    {"decode", decode},
    {"encode", encode},
    {"encoder_settings", encoder_settings},
    {"open_stream", open_stream},
    {"stream_picture", stream_picture},
    {NULL, NULL},
};
