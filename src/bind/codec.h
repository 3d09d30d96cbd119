// What the bindings of the codec share.
#ifndef DTT_BIND_CODEC_H
#define DTT_BIND_CODEC_H

#include "bind/support.h"
#include "codec/codec_model.h"
#include "decoder/stream_index.h"
#include "encoder/settings.h"
#include "extract/corpus.h"

// Adds a list of transforms, as dtt_to_transforms reads it, to a transform set.
void dtt_add_to_transform_set(lua_State *L, int index, int width, int height,
                              dtt_transform_set *transform_set);

// A model, or NULL for nil.
const dtt_codec_model *dtt_to_codec_model(lua_State *L, int index);

const dtt_settings *dtt_to_settings(lua_State *L, int index);
const dtt_stream_index *dtt_to_stream(lua_State *L, int index);

// Reads the number of one of its pictures, from 1, and returns it from 0.
size_t dtt_to_picture_number(lua_State *L, int index, const dtt_stream_index *stream);

// Reads the field "qps".
dtt_qps dtt_qps_field(lua_State *L, int index);

// Reads a list of source records, and pushes what must stay on the stack.
dtt_corpus dtt_to_corpus(lua_State *L, int index, const dtt_job *job);

size_t dtt_list_length(lua_State *L, int index);

// Pushes a field that must be a list, and returns its length.
size_t dtt_list_field(lua_State *L, int index, const char *name);

#endif
