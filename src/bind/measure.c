// The block study and the whole-picture comparison.
#include <math.h>
#include <string.h>

#include "bind/codec.h"
#include "bind/module.h"
#include "measure/block_study.h"
#include "measure/bootstrap.h"
#include "measure/comparison.h"

static const char *const arm_names[DTT_ARMS] = {"anchor", "test"};

static void push_interval(lua_State *L, const double interval[2]) {
    if (isnan(interval[0]))
        lua_pushnil(L);
    else
        dtt_push_numbers(L, interval, 2);
}

static size_t tally_bytes(const dtt_block_study *study, const dtt_study_list *list) {
    return (1 + list->picture_count) * (size_t)study->qps.count * sizeof(dtt_tally);
}

// Reads a field that lists numbers below the limit, and leaves their memory on the stack.
static const uint32_t *indices_field(lua_State *L, int entry, const char *name, size_t limit,
                                     size_t *count) {
    *count = dtt_list_field(L, entry, name);
    uint32_t *indices = dtt_push_scratch(L, *count, sizeof *indices);
    for (size_t i = 0; i < *count; i++) {
        lua_rawgeti(L, -2, (lua_Integer)i + 1);
        indices[i] = (uint32_t)dtt_to_int(L, -1, 0, (int)limit - 1);
        lua_pop(L, 1);
    }
    return indices;
}

// Reads {blocks, kernels, pictures, places, anchor_tallies} from the top of the stack, and leaves
// the list's memory above it.
static void read_list(lua_State *L, const dtt_block_study *study, dtt_index_code code,
                      dtt_study_list *list) {
    const int entry = lua_gettop(L);
    luaL_checkstack(L, LUA_MINSTACK, "the block study");
    dtt_list_field(L, entry, "kernels");
    lua_getfield(L, entry, "blocks");
    list->blocks = dtt_to_residuals(L, -1);
    list->transform_set = dtt_mts_set(list->blocks->width, list->blocks->height);
    list->transform_set.code = code;
    dtt_add_to_transform_set(L, -2, list->blocks->width, list->blocks->height,
                             &list->transform_set);
    lua_settop(L, entry);
    if (study->picture_count > 0) {
        size_t count = 0;
        list->pictures =
            indices_field(L, entry, "pictures", study->picture_count, &list->picture_count);
        list->places = indices_field(L, entry, "places", list->picture_count, &count);
        luaL_argcheck(L, count == list->blocks->count, 1, "each block needs a picture");
    }
    for (int arm = 0; arm < DTT_ARMS; arm++)
        list->tallies[arm] = dtt_push_scratch(L, 1, tally_bytes(study, list));
    list->anchor_known = lua_getfield(L, entry, "anchor_tallies") == LUA_TSTRING;
    if (list->anchor_known) {
        luaL_argcheck(L, lua_rawlen(L, -1) == tally_bytes(study, list), 1, "another anchor");
        memcpy(list->tallies[DTT_ANCHOR], lua_tostring(L, -1), tally_bytes(study, list));
    }
}

static void push_list(lua_State *L, const dtt_block_study *study, const dtt_study_list *list) {
    lua_newtable(L);
    for (int arm = 0; arm < DTT_ARMS; arm++) {
        lua_newtable(L);
        for (int q = 0; q < study->qps.count; q++) {
            lua_newtable(L);
            dtt_set_number(L, "bits", list->tallies[arm][q].bits);
            dtt_set_number(L, "error", list->tallies[arm][q].error);
            lua_rawseti(L, -2, q + 1);
        }
        lua_setfield(L, -2, arm_names[arm]);
    }
    lua_newtable(L);
    for (int i = 0; i < list->transform_set.count; i++) {
        lua_Integer uses = 0;
        for (int q = 0; q < study->qps.count; q++)
            uses += list->usage[q][i];
        lua_pushinteger(L, uses);
        lua_rawseti(L, -2, i + 1);
    }
    lua_setfield(L, -2, "uses");
    lua_pushlstring(L, (const char *)list->tallies[DTT_ANCHOR], tally_bytes(study, list));
    lua_setfield(L, -2, "anchor_tallies");
}

// block_study{lists, qps, index, free_index, replaces, pictures}
//     -> {{anchor, test, uses, anchor_tallies}, ...}, interval
static int block_study(lua_State *L) {
    lua_settop(L, 1);
    const dtt_index_code code = dtt_choice_field(L, 1, "index", dtt_index_code_names);
    dtt_block_study study = {.qps = dtt_qps_field(L, 1),
                             .free_index = dtt_flag_field(L, 1, "free_index"),
                             .replaces = dtt_flag_field(L, 1, "replaces"),
                             .picture_count = (size_t)dtt_int_field(L, 1, "pictures", 0, 1 << 24)};
    study.list_count = dtt_list_field(L, 1, "lists");
    study.lists = dtt_push_scratch(L, study.list_count, sizeof *study.lists);
    for (size_t i = 0; i < study.list_count; i++) {
        lua_rawgeti(L, 2, (lua_Integer)i + 1);
        read_list(L, &study, code, &study.lists[i]);
    }
    const dtt_job job = dtt_job_of(L);
    dtt_error error;
    if (!dtt_run_block_study(&job, &study, &error))
        dtt_raise(L, &error);
    lua_newtable(L);
    for (size_t i = 0; i < study.list_count; i++) {
        push_list(L, &study, &study.lists[i]);
        lua_rawseti(L, -2, (lua_Integer)i + 1);
    }
    push_interval(L, study.interval);
    return 2;
}

// hash_sources(sources) -> {luma, content} for each, in hexadecimal
static int hash_sources(lua_State *L) {
    lua_settop(L, 1);
    const dtt_job job = dtt_job_of(L);
    const dtt_corpus corpus = dtt_to_corpus(L, 1, &job);
    dtt_source_hashes *hashes = dtt_push_scratch(L, corpus.count, sizeof *hashes);
    dtt_error error;
    if (!dtt_hash_sources(&job, &corpus, hashes, &error))
        dtt_raise(L, &error);
    lua_newtable(L);
    for (size_t i = 0; i < corpus.count; i++) {
        lua_newtable(L);
        dtt_push_hex(L, hashes[i].luma, DTT_MD5_SIZE);
        lua_setfield(L, -2, "luma");
        dtt_push_hex(L, hashes[i].content, DTT_MD5_SIZE);
        lua_setfield(L, -2, "content");
        lua_rawseti(L, -2, (lua_Integer)i + 1);
    }
    return 1;
}

static void push_measurement(lua_State *L, const dtt_measurement *self) {
    static const char *const errors[DTT_COMPONENTS] = {"error", "error_u", "error_v"};
    lua_newtable(L);
    dtt_set_integer(L, "depth", (lua_Integer)self->depth);
    dtt_set_integer(L, "bits", (lua_Integer)(8 * self->bytes));
    dtt_set_integer(L, "sei_bits", (lua_Integer)(8 * self->sei_bytes));
    for (size_t c = 0; c < self->components && c < DTT_COMPONENTS; c++)
        dtt_set_integer(L, errors[c], (lua_Integer)self->errors[c]);
    dtt_set_number(L, "encode_seconds", self->encode_seconds);
    dtt_set_number(L, "decode_seconds", self->decode_seconds);
    dtt_push_hex(L, self->content, DTT_MD5_SIZE);
    lua_setfield(L, -2, "content");
    lua_pushlstring(L, (const char *)self, sizeof *self);
    lua_setfield(L, -2, "saved");
}

// read_measurement(saved) -> the measurement, or nil if those bytes are damaged
static int read_measurement(lua_State *L) {
    size_t size = 0;
    const char *bytes = luaL_checklstring(L, 1, &size);
    dtt_measurement measurement;
    if (dtt_read_measurement(bytes, size, &measurement))
        push_measurement(L, &measurement);
    else
        lua_pushnil(L);
    return 1;
}

// measure_points(sources, {{source, qp, settings, model, path}, ...}) -> a measurement for each
// point. Its bits leave out the model's header, and `saved` is what goes to the point's path.
static int measure_points(lua_State *L) {
    lua_settop(L, 2);
    const dtt_job job = dtt_job_of(L);
    const dtt_corpus corpus = dtt_to_corpus(L, 1, &job);
    const size_t count = dtt_list_length(L, 2);
    dtt_picture_point *points = dtt_push_scratch(L, count, sizeof *points);
    for (size_t i = 0; i < count; i++) {
        lua_rawgeti(L, 2, (lua_Integer)i + 1);
        points[i].source = (size_t)dtt_int_field(L, -1, "source", 1, (int)corpus.count) - 1;
        points[i].qp = dtt_int_field(L, -1, "qp", 0, DTT_MAX_QP);
        lua_getfield(L, -1, "settings");
        points[i].settings = dtt_to_settings(L, -1);
        lua_getfield(L, -2, "codec_model");
        points[i].codec_model = dtt_to_codec_model(L, -1);
        if (lua_getfield(L, -3, "path") == LUA_TSTRING)
            points[i].path = dtt_to_path(L, -1);
        lua_pop(L, 4);
    }
    dtt_error error;
    if (!dtt_measure_points(&job, &corpus, points, count, &error))
        dtt_raise(L, &error);
    lua_newtable(L);
    for (size_t i = 0; i < count; i++) {
        push_measurement(L, &points[i].result);
        lua_rawseti(L, -2, (lua_Integer)i + 1);
    }
    return 1;
}

// The Makefile writes this: a checksum of the compiled core.
extern const char dtt_build_id[];

// build_id() -> a string that changes whenever the codec may have
static int build_id(lua_State *L) {
    lua_pushstring(L, dtt_build_id);
    return 1;
}

// interval_of_mean(values, weights) -> interval
static int interval_of_mean(lua_State *L) {
    lua_settop(L, 2);
    size_t count = 0, weight_count = 0;
    const double *values = dtt_to_numbers(L, 1, &count);
    const double *weights = dtt_to_numbers(L, 2, &weight_count);
    luaL_argcheck(L, weight_count == count, 2, "each value needs a weight");
    const dtt_job whole = dtt_job_of(L), job = dtt_job_part(&whole, 1, 1);
    double interval[2];
    dtt_error error;
    if (!dtt_bootstrap_mean(&job, values, weights, count, interval, &error))
        dtt_raise(L, &error);
    push_interval(L, interval);
    return 1;
}

const luaL_Reg dtt_measure_functions[] = {
    {"block_study", block_study},
    {"build_id", build_id},
    {"hash_sources", hash_sources},
    {"interval_of_mean", interval_of_mean},
    {"measure_points", measure_points},
    {"read_measurement", read_measurement},
    {NULL, NULL},
};
