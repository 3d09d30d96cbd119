// Encoding and decoding pictures.
#include "codec/stream.h"

#include "bind/codec.h"
#include "bind/module.h"

// encode(picture, qp, bank) -> stream, reconstruction
static int encode(lua_State *L) {
    const dtt_picture *source = dtt_to_picture(L, 1);
    const dtt_encoding encoding = {
        .source = source, .qp = dtt_to_int(L, 2, 0, DTT_MAX_QP), .bank = dtt_to_bank(L, 3)};
    dtt_buffer *stream = dtt_push_guarded_buffer(L);
    dtt_picture *reconstruction =
        dtt_push_picture(L, source->width, source->height, source->depth, false);
    const dtt_job job = dtt_job_of(L);
    dtt_error error;
    if (!dtt_write_stream(&job, &encoding, stream, reconstruction, &error))
        dtt_raise(L, &error);
    lua_pushlstring(L, (const char *)stream->bytes, stream->size);
    lua_insert(L, -2);
    return 2;
}

static void release_stream(void *stream) {
    dtt_close_stream(stream);
}

static dtt_stream *push_open_stream(lua_State *L) {
    size_t size = 0;
    const uint8_t *bytes = (const uint8_t *)luaL_checklstring(L, 1, &size);
    dtt_stream *stream = dtt_push_guard(L, sizeof *stream, release_stream);
    dtt_error error;
    if (!dtt_open_stream(stream, bytes, size, &error))
        dtt_raise(L, &error);
    return stream;
}

// stream_model(stream) -> the fingerprint of its model, or nil for plain VVC
static int stream_model(lua_State *L) {
    const dtt_stream *stream = push_open_stream(L);
    if (stream->has_model)
        dtt_push_hex(L, stream->fingerprint, DTT_FINGERPRINT_SIZE);
    else
        lua_pushnil(L);
    return 1;
}

// decode(stream, bank) -> picture, whether a hash vouches for it
static int decode(lua_State *L) {
    const dtt_bank *bank = dtt_to_bank(L, 2);
    dtt_stream *stream = push_open_stream(L);
    dtt_picture *picture =
        dtt_push_picture(L, stream->width, stream->height, stream->headers.depth, false);
    const dtt_job job = dtt_job_of(L);
    dtt_error error;
    if (!dtt_decode_stream(&job, stream, bank, picture, &error))
        dtt_raise(L, &error);
    lua_pushboolean(L, stream->has_hash);
    return 2;
}

const luaL_Reg dtt_stream_functions[] = {
    {"encode", encode}, {"stream_model", stream_model}, {"decode", decode}, {NULL, NULL}};
