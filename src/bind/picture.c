// Pictures: from files, to files, generated and compared.
#include "bind/picture.h"

#include <limits.h>

#include "base/integer.h"
#include "base/md5.h"
#include "bind/module.h"
#include "bind/pipe.h"
#include "bind/support.h"
#include "io/pipe.h"
#include "io/planes.h"
#include "io/scene.h"

// Reads nil, or {width, height, depth, chroma, interleaved, cr_first}. The reader refuses a shape
// past the limits.
static dtt_frame_layout to_layout(lua_State *L, int index) {
    dtt_frame_layout layout = {0};
    if (!lua_isnoneornil(L, index)) {
        layout.width = dtt_int_field(L, index, "width", 1, INT_MAX);
        layout.height = dtt_int_field(L, index, "height", 1, INT_MAX);
        layout.depth = dtt_int_field(L, index, "depth", 8, 16);
        layout.chroma = dtt_choice_field(L, index, "chroma", dtt_chroma_names);
        layout.interleaved = dtt_flag_field(L, index, "interleaved");
        layout.cr_first = dtt_flag_field(L, index, "cr_first");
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
    lua_getfield(L, index, "frame_offset");
    source->frame_offset = (uint64_t)luaL_optinteger(L, -1, 0);
    if (lua_getfield(L, index, "unscaled_depth") != LUA_TNIL)
        source->unscaled_depth = dtt_to_int(L, -1, 8, 15);
    lua_pop(L, 5);
    source->info.format = dtt_choice_field(L, index, "format", dtt_picture_format_names);
    source->info.width = dtt_int_field(L, index, "width", 1, DTT_MAX_PICTURE_SIDE);
    source->info.height = dtt_int_field(L, index, "height", 1, DTT_MAX_PICTURE_SIDE);
    source->info.colour = source->colour;
    source->info.frames = dtt_int_field(L, index, "frames", 1, DTT_MAX_FRAMES);
    source->frame = dtt_int_field(L, index, "frame", 1, source->info.frames);
}

void dtt_to_source(lua_State *L, int index, dtt_picture_source *source) {
    index = lua_absindex(L, index);
    luaL_checktype(L, index, LUA_TTABLE);
    luaL_checkstack(L, 8, "a source");
    *source = (dtt_picture_source){.frame = 1, .colour = dtt_flag_field(L, index, "colour")};
    lua_pushliteral(L, "handle");
    if (lua_rawget(L, index) == LUA_TNIL) {
        to_file_source(L, index, source);
    } else {
        const dtt_picture *picture = dtt_to_picture(L, -1);
        source->picture = picture;
        source->info = (dtt_picture_info){.format = DTT_FORMAT_UNKNOWN,
                                          .width = picture->width,
                                          .height = picture->height,
                                          .depth = picture->depth,
                                          .frames = 1,
                                          .colour = picture->colour};
    }
    lua_pop(L, 1);
}

static void release_findings(void *findings) {
    dtt_buffer_free(&((dtt_picture_findings *)findings)->frame_offsets);
}

static void set_flag(lua_State *L, const char *name, bool value) {
    lua_pushboolean(L, value);
    lua_setfield(L, -2, name);
}

// Takes more and more of a pipe, but stops at a video's `frames`: the rest could fill the disk.
static void probe_enough(lua_State *L, dtt_picture_source *source, int frames) {
    for (uint64_t size = 1 << 18;; size *= 2) {
        const bool is_whole = dtt_receive(L, source->path, size);
        release_findings(source->findings);
        *source->findings = (dtt_picture_findings){0};
        dtt_error error;
        const bool probed = dtt_probe_picture(source, &error);
        const bool is_video = dtt_is_video(source->info.format);
        if (!probed && (is_whole || is_video))
            dtt_raise(L, &error);
        if (probed && (is_whole || source->info.format == DTT_FORMAT_UNKNOWN ||
                       (is_video && source->info.frames >= frames)))
            return;
    }
}

// Returns nil and the file's first bytes.
static int push_unknown(lua_State *L, const char *path) {
    dtt_buffer *start = dtt_push_guarded_buffer(L);
    dtt_error error;
    if (!dtt_read_file(path, UINT64_MAX, 512, start, &error))
        dtt_raise(L, &error);
    lua_pushnil(L);
    lua_pushlstring(L, (const char *)start->bytes, start->size);
    return 2;
}

// probe_picture(path[, raw, frames_wanted]) -> the fields of its info and findings; or, for a file
// of no known format, nil and its first bytes
static int probe_picture(lua_State *L) {
    const dtt_job job = dtt_job_of(L);
    dtt_picture_source source = {.path = dtt_to_path(L, 1), .raw = to_layout(L, 2), .job = &job};
    const int frames = lua_isnoneornil(L, 3) ? INT_MAX : dtt_to_int(L, 3, 1, DTT_MAX_FRAMES);
    dtt_picture_findings *findings = dtt_push_guard(L, sizeof *findings, release_findings);
    source.findings = findings;
    probe_enough(L, &source, frames);
    if (source.info.format == DTT_FORMAT_UNKNOWN)
        return push_unknown(L, source.path);
    lua_newtable(L);
    dtt_set_string(L, "format", dtt_picture_format_names[source.info.format]);
    dtt_set_integer(L, "width", source.info.width);
    dtt_set_integer(L, "height", source.info.height);
    dtt_set_integer(L, "depth", source.info.depth);
    dtt_set_integer(L, "frames", source.info.frames);
    set_flag(L, "colour", source.info.colour);
    set_flag(L, "looks_two_byte", findings->looks_two_byte);
    // In a pipe, stills may well follow one another.
    set_flag(L, "needs_read_for_notes", findings->needs_read_for_notes || dtt_is_pipe(source.path));
    if (findings->note[0])
        dtt_set_string(L, "note", findings->note);
    if (findings->frame_rate > 0)
        dtt_set_number(L, "frame_rate", findings->frame_rate);
    if (findings->frame_offsets.size > 0) {
        lua_pushlstring(L, (const char *)findings->frame_offsets.bytes,
                        findings->frame_offsets.size);
        lua_setfield(L, -2, "frame_offsets");
    }
    return 1;
}

// read_picture(record of a file) -> picture, {note, unscaled_depth}
static int read_picture(lua_State *L) {
    const dtt_job job = dtt_job_of(L);
    dtt_picture_source source;
    dtt_to_source(L, 1, &source);
    luaL_argcheck(L, !source.picture, 1, "not a file");
    dtt_picture_findings findings = {0};
    source.job = &job;
    source.findings = &findings;
    dtt_picture *picture = dtt_push_picture(L, source.info.width, source.info.height,
                                            source.info.depth, dtt_gives_colour(&source));
    dtt_error error;
    if (!dtt_fill_picture(&source, picture, &error))
        dtt_raise(L, &error);
    lua_newtable(L);
    if (findings.note[0])
        dtt_set_string(L, "note", findings.note);
    if (findings.unscaled_depth && !source.unscaled_depth)
        dtt_set_integer(L, "unscaled_depth", findings.unscaled_depth);
    return 2;
}

// save_picture(picture, path, format, layout)
static int save_picture(lua_State *L) {
    const dtt_picture *picture = dtt_to_picture(L, 1);
    const dtt_picture_target target = {
        dtt_to_path(L, 2), luaL_checkoption(L, 3, NULL, dtt_picture_format_names), to_layout(L, 4)};
    luaL_argcheck(L,
                  target.layout.width == picture->width && target.layout.height == picture->height,
                  4, "the sizes differ");
    const dtt_job job = dtt_job_of(L);
    dtt_error error;
    if (!dtt_save_picture(&job, picture, &target, &error))
        dtt_raise(L, &error);
    return 0;
}

// scene(width, height, depth, seed) -> picture
static int scene(lua_State *L) {
    const int width = dtt_to_int(L, 1, 1, INT_MAX), height = dtt_to_int(L, 2, 1, INT_MAX);
    const uint64_t seed = (uint64_t)luaL_checkinteger(L, 4);
    const dtt_job job = dtt_job_of(L);
    dtt_picture *picture = dtt_push_picture(L, width, height, dtt_to_depth(L, 3), false);
    dtt_error error;
    if (!dtt_draw_scene(&job, seed, picture, &error))
        dtt_raise(L, &error);
    return 1;
}

// picture_shape(picture) -> width, height, depth, colour
static int picture_shape(lua_State *L) {
    const dtt_picture *picture = dtt_to_picture(L, 1);
    lua_pushinteger(L, picture->width);
    lua_pushinteger(L, picture->height);
    lua_pushinteger(L, picture->depth);
    lua_pushboolean(L, picture->colour);
    return 4;
}

static dtt_plane to_plane(lua_State *L, int index, const dtt_picture *picture) {
    static const char *const names[] = {"y", "u", "v", NULL};
    const dtt_component component = luaL_checkoption(L, index, "y", names);
    luaL_argcheck(L, component == DTT_Y || picture->colour, index, "the picture is grey");
    return dtt_picture_plane(picture, component);
}

// picture_samples(picture[, plane]) -> the bytes that raw video would hold
static int picture_samples(lua_State *L) {
    const dtt_picture *picture = dtt_to_picture(L, 1);
    const dtt_plane plane = to_plane(L, 2, picture);
    const size_t count = (size_t)plane.width * (size_t)plane.height;
    luaL_Buffer text;
    uint8_t *bytes = (uint8_t *)luaL_buffinitsize(L, &text, count << (picture->depth > 8));
    luaL_pushresultsize(&text, dtt_pack_samples(plane.samples, count, picture->depth, bytes));
    return 1;
}

// picture_hash(picture) -> the MD5 of those bytes for luma, in hexadecimal
static int picture_hash(lua_State *L) {
    uint8_t digest[DTT_MD5_SIZE];
    dtt_md5_of_picture(dtt_to_picture(L, 1), digest);
    dtt_push_hex(L, digest, sizeof digest);
    return 1;
}

// picture_squared_error(a, b[, plane]) -> the sum, and the count of samples. It covers the samples
// that both have, at the greater of their depths.
static int picture_squared_error(lua_State *L) {
    const dtt_picture *a = dtt_to_picture(L, 1), *b = dtt_to_picture(L, 2);
    const dtt_plane of_a = to_plane(L, 3, a), of_b = to_plane(L, 3, b);
    lua_pushinteger(L, (lua_Integer)dtt_squared_error_of(&of_a, a->depth, &of_b, b->depth));
    lua_pushinteger(L, (lua_Integer)dtt_min(of_a.width, of_b.width) *
                           dtt_min(of_a.height, of_b.height));
    return 2;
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
