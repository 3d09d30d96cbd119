// What an encoder chose in a picture of a stream.
#include "bind/codec.h"
#include "bind/module.h"
#include "io/preview.h"
#include "measure/inspection.h"

static const char *const kind_names[DTT_BIT_KINDS] = {
    [DTT_BITS_FILTERS] = "filters",
    [DTT_BITS_PARTITION] = "partition",
    [DTT_BITS_QP] = "qp",
    [DTT_BITS_LUMA_MODE] = "mode",
    [DTT_BITS_LUMA_INDEX] = "index",
    [DTT_BITS_LUMA_RESIDUAL] = "residual",
    [DTT_BITS_CHROMA_MODE] = "chroma_mode",
    [DTT_BITS_CHROMA_RESIDUAL] = "chroma_residual",
};

static void push_transform_name(lua_State *L, const dtt_inspected_block *block) {
    if (!block->is_coded)
        lua_pushliteral(L, "none");
    else if (block->skips_transform)
        lua_pushliteral(L, "skip");
    else if (block->indices.candidate)
        lua_pushfstring(L, "candidate %d", block->indices.candidate);
    else if (block->indices.lfnst_idx)
        lua_pushfstring(L, "lfnst %d", block->indices.lfnst_idx);
    else
        lua_pushfstring(L, "%s/%s", dtt_base_names[block->horizontal],
                        dtt_base_names[block->vertical]);
}

static void push_block(lua_State *L, const dtt_inspected_block *block) {
    const dtt_luma_mode luma = block->luma;
    lua_createtable(L, 0, 16);
    dtt_set_integer(L, "x", block->area.x);
    dtt_set_integer(L, "y", block->area.y);
    dtt_set_integer(L, "width", block->area.width);
    dtt_set_integer(L, "height", block->area.height);
    dtt_set_integer(L, "qp", block->qp);
    dtt_set_integer(L, "mode", dtt_regular_mode(luma));
    if (luma.mip)
        dtt_set_integer(L, "mip", luma.mode);
    if (luma.ref_line)
        dtt_set_integer(L, "ref_line", luma.ref_line);
    if (luma.isp)
        dtt_set_string(L, "isp", luma.isp == DTT_ISP_VERTICAL ? "vertical" : "horizontal");
    if (luma.bdpcm)
        dtt_set_string(L, "bdpcm", luma.mode == DTT_VERTICAL ? "vertical" : "horizontal");
    push_transform_name(L, block);
    lua_setfield(L, -2, "transform");
    dtt_set_number(L, "mode_bits", block->mode_bits);
    dtt_set_number(L, "index_bits", block->index_bits);
    dtt_set_number(L, "residual_bits", block->residual_bits);
    dtt_set_number(L, "bits", block->mode_bits + block->index_bits + block->residual_bits);
}

static void release_inspection(void *inspection) {
    dtt_buffer_free(&((dtt_inspection *)inspection)->blocks);
}

// inspect(stream, number, model) -> picture, its luma transform blocks, its bits by kind
static int inspect(lua_State *L) {
    const dtt_stream_index *index = dtt_to_stream(L, 1);
    const dtt_decoding decoding = {.index = index,
                                   .number = dtt_to_picture_number(L, 2, index),
                                   .codec_model = dtt_to_codec_model(L, 3)};
    const dtt_indexed_picture *shape = &index->pictures[decoding.number];
    dtt_inspection *inspection = dtt_push_guard(L, sizeof *inspection, release_inspection);
    dtt_picture *picture =
        dtt_push_picture(L, shape->width, shape->height, shape->depth, shape->colour);
    const dtt_job job = dtt_job_of(L);
    dtt_error error;
    if (!dtt_inspect_picture(&job, decoding, picture, inspection, &error))
        dtt_raise(L, &error);

    const dtt_inspected_block *blocks = (const void *)inspection->blocks.bytes;
    lua_newtable(L);
    for (size_t i = 0; i < inspection->blocks.size / sizeof *blocks; i++) {
        push_block(L, &blocks[i]);
        lua_rawseti(L, -2, (lua_Integer)i + 1);
    }
    lua_newtable(L);
    for (int kind = 0; kind < DTT_BIT_KINDS; kind++)
        dtt_set_number(L, kind_names[kind], inspection->meter.totals[kind]);
    return 3;
}

// picture_preview(picture, shrink) -> the bytes of a PNG
static int picture_preview(lua_State *L) {
    const dtt_picture *picture = dtt_to_picture(L, 1);
    const int shrink = dtt_to_int(L, 2, 1, DTT_MAX_PICTURE_SIDE);
    dtt_buffer *png = dtt_push_guarded_buffer(L);
    const dtt_job job = dtt_job_of(L);
    dtt_error error;
    if (!dtt_write_preview(&job, picture, shrink, png, &error))
        dtt_raise(L, &error);
    lua_pushlstring(L, (const char *)png->bytes, png->size);
    return 1;
}

const luaL_Reg dtt_inspect_functions[] = {
    {"inspect", inspect}, {"picture_preview", picture_preview}, {NULL, NULL}};
