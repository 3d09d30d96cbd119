// Assigning, coding and decoding lists of blocks.
#include "bind/codec.h"
#include "bind/module.h"
#include "codec/assign.h"
#include "codec/block_stream.h"

static void push_choices(lua_State *L, const uint8_t *choices, size_t count) {
    lua_createtable(L, (int)count, 0);
    for (size_t i = 0; i < count; i++) {
        lua_pushinteger(L, choices[i] + 1);
        lua_rawseti(L, -2, (lua_Integer)i + 1);
    }
}

// assign(blocks, kernels, {cost, qp}) -> choices, total
static int assign(lua_State *L) {
    const dtt_blocks *blocks = dtt_to_residuals(L, 1);
    const dtt_cost cost = dtt_choice_field(L, 3, "cost", dtt_cost_names);
    const int qp = dtt_int_field(L, 3, "qp", 0, DTT_MAX_QP);
    dtt_transform_set transform_set = {0};
    dtt_add_to_transform_set(L, 2, blocks->width, blocks->height, &transform_set);
    uint8_t *choices = dtt_push_scratch(L, blocks->count, 1);
    const dtt_job job = dtt_job_of(L);
    dtt_error error;
    double total = 0;
    if (!dtt_assign(&job, blocks, &transform_set, cost, qp, choices, &total, &error))
        dtt_raise(L, &error);
    push_choices(L, choices, blocks->count);
    lua_pushnumber(L, total);
    return 2;
}

// code_blocks(blocks, kernels, {qp, index}) -> stream, squared error, choices
static int code_blocks(lua_State *L) {
    const dtt_blocks *blocks = dtt_to_residuals(L, 1);
    dtt_transform_set transform_set = {.code =
                                           dtt_choice_field(L, 3, "index", dtt_index_code_names)};
    dtt_add_to_transform_set(L, 2, blocks->width, blocks->height, &transform_set);
    dtt_block_run run = {.blocks = blocks,
                         .transform_set = &transform_set,
                         .qp = dtt_int_field(L, 3, "qp", 0, DTT_MAX_QP)};
    run.choices = dtt_push_scratch(L, blocks->count, 1);
    dtt_buffer *stream = dtt_push_guarded_buffer(L);
    const dtt_job job = dtt_job_of(L);
    dtt_error error;
    if (!dtt_write_block_stream(&job, &run, stream, &error))
        dtt_raise(L, &error);
    lua_pushlstring(L, (const char *)stream->bytes, stream->size);
    lua_pushnumber(L, (double)run.error);
    push_choices(L, run.choices, blocks->count);
    return 3;
}

// decode_blocks(stream, kernels, width, height) -> blocks
static int decode_blocks(lua_State *L) {
    size_t size = 0;
    const uint8_t *stream = (const uint8_t *)luaL_checklstring(L, 1, &size);
    const int width = dtt_to_int(L, 3, 4, DTT_MAX_SIDE), height = dtt_to_int(L, 4, 4, DTT_MAX_SIDE);
    dtt_transform_set transform_set = {0};
    dtt_add_to_transform_set(L, 2, width, height, &transform_set);
    dtt_block_header header;
    dtt_error error;
    if (!dtt_open_block_stream(stream, size, &transform_set, &header, &error))
        dtt_raise(L, &error);
    transform_set.code = header.code;
    dtt_blocks *blocks = dtt_push_blocks(L, width, height, header.depth, header.count);
    const dtt_job job = dtt_job_of(L);
    if (!dtt_decode_blocks(&job, header.payload, header.payload_size, &transform_set, header.qp,
                           blocks, &error))
        dtt_raise(L, &error);
    return 1;
}

const luaL_Reg dtt_block_coding_functions[] = {{"assign", assign},
                                               {"code_blocks", code_blocks},
                                               {"decode_blocks", decode_blocks},
                                               {NULL, NULL}};
