// The block study and the whole-picture comparison.
#include <math.h>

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

// Reads {blocks, kernels, pictures} from the top of the stack, and leaves the pictures' memory
// there.
static void read_list(lua_State *L, const dtt_block_study *study, dtt_index_code code,
                      dtt_study_list *list) {
    const int entry = lua_gettop(L);
    luaL_checkstack(L, 8, "the block study");
    dtt_list_field(L, entry, "kernels");
    lua_getfield(L, entry, "blocks");
    list->blocks = dtt_to_residuals(L, -1);
    list->menu = dtt_mts_menu(list->blocks->width, list->blocks->height);
    list->menu.code = code;
    dtt_add_to_menu(L, -2, list->blocks->width, list->blocks->height, &list->menu);
    lua_settop(L, entry);
    if (study->picture_count == 0)
        return;
    size_t count = 0;
    lua_getfield(L, entry, "pictures");
    list->pictures = dtt_to_numbers(L, -1, &count);
    bool valid = count == list->blocks->count;
    for (size_t i = 0; i < count; i++)
        valid &= list->pictures[i] >= 0 && list->pictures[i] < (double)study->picture_count;
    luaL_argcheck(L, valid, 1, "each block needs a picture");
    lua_replace(L, entry);
    lua_settop(L, entry);
}

static void push_list(lua_State *L, const dtt_block_study *study, const dtt_study_list *list) {
    lua_newtable(L);
    for (int arm = 0; arm < DTT_ARMS; arm++) {
        lua_newtable(L);
        for (int q = 0; q < study->qps.count; q++) {
            lua_newtable(L);
            dtt_set_number(L, "bits", list->totals[q][arm].bits);
            dtt_set_number(L, "error", list->totals[q][arm].error);
            lua_rawseti(L, -2, q + 1);
        }
        lua_setfield(L, -2, arm_names[arm]);
    }
    lua_newtable(L);
    for (int i = 0; i < list->menu.count; i++) {
        lua_Integer uses = 0;
        for (int q = 0; q < study->qps.count; q++)
            uses += list->usage[q][i];
        lua_pushinteger(L, uses);
        lua_rawseti(L, -2, i + 1);
    }
    lua_setfield(L, -2, "uses");
}

// block_study{lists, qps, index, free_index, pictures} -> {{anchor, test, uses}, ...}, interval
static int block_study(lua_State *L) {
    lua_settop(L, 1);
    const dtt_index_code code = dtt_choice_field(L, 1, "index", dtt_index_code_names);
    dtt_block_study study = {.qps = dtt_qps_field(L, 1),
                             .free_index = dtt_flag_field(L, 1, "free_index"),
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

static void push_arm(lua_State *L, const dtt_picture_point *points, int count) {
    lua_newtable(L);
    for (int q = 0; q < count; q++) {
        const dtt_picture_point *point = &points[(size_t)q * DTT_ARMS];
        lua_newtable(L);
        dtt_set_integer(L, "bits", 8 * (lua_Integer)point->bytes);
        dtt_set_integer(L, "error", (lua_Integer)point->error);
        dtt_set_number(L, "encode_seconds", point->encode_seconds);
        dtt_set_number(L, "decode_seconds", point->decode_seconds);
        lua_rawseti(L, -2, q + 1);
    }
}

// compare(sources, {qps}, bank) -> {{hash, anchor, test}, ...}
static int compare(lua_State *L) {
    lua_settop(L, 3);
    const dtt_job job = dtt_job_of(L);
    const dtt_corpus corpus = dtt_to_corpus(L, 1, dtt_qps_field(L, 2), &job);
    const size_t each = (size_t)corpus.qps.count * DTT_ARMS;
    dtt_picture_point *points = dtt_push_scratch(L, corpus.count * each, sizeof *points);
    uint8_t(*hashes)[DTT_MD5_SIZE] = dtt_push_scratch(L, corpus.count, DTT_MD5_SIZE);
    dtt_error error;
    if (!dtt_compare(&job, &corpus, dtt_to_bank(L, 3), points, hashes, &error))
        dtt_raise(L, &error);
    lua_newtable(L);
    for (size_t i = 0; i < corpus.count; i++) {
        lua_newtable(L);
        dtt_push_hex(L, hashes[i], DTT_MD5_SIZE);
        lua_setfield(L, -2, "hash");
        for (int arm = 0; arm < DTT_ARMS; arm++) {
            push_arm(L, points + i * each + arm, corpus.qps.count);
            lua_setfield(L, -2, arm_names[arm]);
        }
        lua_rawseti(L, -2, (lua_Integer)i + 1);
    }
    return 1;
}

// interval_of_mean(values) -> interval
static int interval_of_mean(lua_State *L) {
    size_t count = 0;
    const double *values = dtt_to_numbers(L, 1, &count);
    const dtt_job whole = dtt_job_of(L), job = dtt_job_part(&whole, 1, 1);
    double interval[2];
    dtt_error error;
    if (!dtt_bootstrap_mean(&job, values, count, interval, &error))
        dtt_raise(L, &error);
    push_interval(L, interval);
    return 1;
}

const luaL_Reg dtt_measure_functions[] = {{"block_study", block_study},
                                          {"compare", compare},
                                          {"interval_of_mean", interval_of_mean},
                                          {NULL, NULL}};
