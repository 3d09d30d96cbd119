// Pictures: from files, to files, generated and compared.
#include "bind/picture.h"

#include <limits.h>

#include "base/md5.h"
#include "bind/module.h"
#include "bind/support.h"
#include "codec/scene.h"
#include "io/luma.h"

// Reads nil, or {width, height, depth, chroma}. The reader refuses a shape past the limits.
static dtt_frame_layout to_layout(lua_State *L, int index) {
    dtt_frame_layout layout = {0};
    if (!lua_isnoneornil(L, index)) {
        layout.width = dtt_int_field(L, index, "width", 1, INT_MAX);
        layout.height = dtt_int_field(L, index, "height", 1, INT_MAX);
        layout.depth = dtt_int_field(L, index, "depth", 8, 16);
        layout.chroma = dtt_choice_field(L, index, "chroma", dtt_chroma_names);
    }
    return layout;
}

static void to_file_source(lua_State *L, int index, dtt_picture_source *source) {
    lua_pushliteral(L, "path");
    luaL_argcheck(L, lua_rawget(L, index) == LUA_TSTRING, index, "a source needs a path");
    source->path = dtt_to_path(L, -1);
    lua_getfield(L, index, "raw");
    source->raw = to_layout(L, -1);
    lua_getfield(L, index, "depth");
    source->info.depth = dtt_to_depth(L, -1);
    lua_pop(L, 3);
    source->info.format = dtt_choice_field(L, index, "format", dtt_picture_format_names);
    source->info.width = dtt_int_field(L, index, "width", 1, DTT_MAX_PICTURE_SIDE);
    source->info.height = dtt_int_field(L, index, "height", 1, DTT_MAX_PICTURE_SIDE);
    source->info.frames = dtt_int_field(L, index, "frames", 1, DTT_MAX_FRAMES);
    source->info.frame_stride = dtt_int_field(L, index, "frame_stride", 0, INT_MAX);
    source->frame = dtt_int_field(L, index, "frame", 1, source->info.frames);
}

void dtt_to_source(lua_State *L, int index, dtt_picture_source *source) {
    index = lua_absindex(L, index);
    luaL_checktype(L, index, LUA_TTABLE);
    luaL_checkstack(L, 6, "a source");
    *source = (dtt_picture_source){.frame = 1};
    lua_pushliteral(L, "handle");
    if (lua_rawget(L, index) == LUA_TNIL) {
        to_file_source(L, index, source);
    } else {
        const dtt_picture *picture = dtt_to_picture(L, -1);
        source->picture = picture;
        source->info = (dtt_picture_info){
            DTT_FORMAT_UNKNOWN, picture->width, picture->height, picture->depth, 1, 0};
    }
    lua_pop(L, 1);
}

// probe_picture(path[, raw]) -> {format, width, height, depth, frames, frame_stride}, or nil for a
// file of no known format
static int probe_picture(lua_State *L) {
    const dtt_job job = dtt_job_of(L);
    dtt_picture_source source = {.path = dtt_to_path(L, 1), .raw = to_layout(L, 2), .job = &job};
    dtt_error error;
    if (!dtt_probe_picture(&source, &error))
        dtt_raise(L, &error);
    if (source.info.format == DTT_FORMAT_UNKNOWN)
        return 0;
    lua_newtable(L);
    dtt_set_string(L, "format", dtt_picture_format_names[source.info.format]);
    dtt_set_integer(L, "width", source.info.width);
    dtt_set_integer(L, "height", source.info.height);
    dtt_set_integer(L, "depth", source.info.depth);
    dtt_set_integer(L, "frames", source.info.frames);
    dtt_set_integer(L, "frame_stride", source.info.frame_stride);
    return 1;
}

// read_picture(record of a file) -> picture
static int read_picture(lua_State *L) {
    const dtt_job job = dtt_job_of(L);
    dtt_picture_source source;
    dtt_to_source(L, 1, &source);
    luaL_argcheck(L, !source.picture, 1, "not a file");
    source.job = &job;
    dtt_picture *picture =
        dtt_push_picture(L, source.info.width, source.info.height, source.info.depth);
    dtt_error error;
    if (!dtt_fill_picture(&source, picture, &error))
        dtt_raise(L, &error);
    return 1;
}

// save_picture(picture, path, format[, chroma])
static int save_picture(lua_State *L) {
    const dtt_picture *picture = dtt_to_picture(L, 1);
    const char *path = dtt_to_path(L, 2);
    const dtt_picture_format format = luaL_checkoption(L, 3, NULL, dtt_picture_format_names);
    const dtt_chroma chroma = luaL_checkoption(L, 4, "400", dtt_chroma_names);
    const dtt_job job = dtt_job_of(L);
    dtt_error error;
    if (!dtt_save_picture(&job, picture, path, format, chroma, &error))
        dtt_raise(L, &error);
    return 0;
}

// scene(width, height, depth, seed) -> picture
static int scene(lua_State *L) {
    const int width = dtt_to_int(L, 1, 1, INT_MAX), height = dtt_to_int(L, 2, 1, INT_MAX);
    const uint64_t seed = (uint64_t)luaL_checkinteger(L, 4);
    const dtt_job job = dtt_job_of(L);
    dtt_picture *picture = dtt_push_picture(L, width, height, dtt_to_depth(L, 3));
    dtt_error error;
    if (!dtt_draw_scene(&job, seed, picture, &error))
        dtt_raise(L, &error);
    return 1;
}

// picture_shape(picture) -> width, height, depth
static int picture_shape(lua_State *L) {
    const dtt_picture *picture = dtt_to_picture(L, 1);
    lua_pushinteger(L, picture->width);
    lua_pushinteger(L, picture->height);
    lua_pushinteger(L, picture->depth);
    return 3;
}

// picture_samples(picture) -> the bytes that raw video would hold
static int picture_samples(lua_State *L) {
    const dtt_picture *picture = dtt_to_picture(L, 1);
    const size_t size = (size_t)picture->width * (size_t)picture->height << (picture->depth > 8);
    luaL_Buffer text;
    uint8_t *bytes = (uint8_t *)luaL_buffinitsize(L, &text, size);
    for (int y = 0; y < picture->height; y++)
        bytes += dtt_pack_row(picture, y, false, bytes);
    luaL_pushresultsize(&text, size);
    return 1;
}

// picture_hash(picture) -> the MD5 of those bytes, in hexadecimal
static int picture_hash(lua_State *L) {
    uint8_t digest[DTT_MD5_SIZE];
    dtt_md5_of_picture(dtt_to_picture(L, 1), digest);
    dtt_push_hex(L, digest, sizeof digest);
    return 1;
}

// picture_squared_error(a, b) -> the sum over all samples
static int picture_squared_error(lua_State *L) {
    const dtt_picture *a = dtt_to_picture(L, 1), *b = dtt_to_picture(L, 2);
    luaL_argcheck(L, a->width == b->width && a->height == b->height, 2, "the sizes differ");
    const size_t count = (size_t)a->width * (size_t)a->height;
    lua_Integer sum = 0;
    for (size_t i = 0; i < count; i++) {
        const lua_Integer difference = a->samples[i] - b->samples[i];
        sum += difference * difference;
    }
    lua_pushinteger(L, sum);
    return 1;
}

const luaL_Reg dtt_picture_functions[] = {{"probe_picture", probe_picture},
                                          {"read_picture", read_picture},
                                          {"save_picture", save_picture},
                                          {"scene", scene},
                                          {"picture_shape", picture_shape},
                                          {"picture_samples", picture_samples},
                                          {"picture_hash", picture_hash},
                                          {"picture_squared_error", picture_squared_error},
                                          {NULL, NULL}};
