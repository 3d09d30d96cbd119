// The bins that the core writes for a unit's indices, as test vectors for an exported header.
#include "bind/module.h"
#include "bind/support.h"
#include "codec/index_syntax.h"

enum { LFNST_CONTEXTS = 3, MTS_CONTEXTS = DTT_MTS_PAIRS - 1, RUNS = 5 };

typedef struct run {
    dtt_context *contexts;
    int count;
} run;

static dtt_index_rules rules_of(lua_State *L) {
    dtt_transform_set transform_set = {
        .count = DTT_MTS_PAIRS + dtt_int_field(L, 1, "candidates", 0, DTT_MAX_CANDIDATES),
        .code = dtt_choice_field(L, 1, "index", dtt_index_code_names),
        .replaces = dtt_flag_field(L, 1, "replaces")};
    dtt_index_rules rules = {.sends_lfnst = dtt_flag_field(L, 1, "sends_lfnst"),
                             .sends_mts = dtt_flag_field(L, 1, "sends_mts"),
                             .is_dual_tree = dtt_flag_field(L, 1, "dual_tree")};
    if (transform_set.count > DTT_MTS_PAIRS && dtt_flag_field(L, 1, "allows_candidate"))
        dtt_offer_candidates(&rules, &transform_set, dtt_int_field(L, 1, "width", 4, DTT_MAX_SIDE),
                             dtt_int_field(L, 1, "height", 4, DTT_MAX_SIDE));
    rules.sends_lfnst &= transform_set.count == DTT_MTS_PAIRS || !transform_set.replaces;
    return rules;
}

// No context serves twice in a unit, and the header numbers them in the order of their use. So the
// contexts that have moved, and which way, tell the bins.
//
// index_bins(unit, lfnst_idx, mts_idx, candidate) -> {2 context + bin, ...}, or nil if the unit
// cannot send those
static int index_bins(lua_State *L) {
    const dtt_index_rules rules = rules_of(L);
    const dtt_transform_indices given = {.lfnst_idx = (uint8_t)dtt_to_int(L, 2, 0, 2),
                                         .mts_idx = (uint8_t)dtt_to_int(L, 3, 0, MTS_CONTEXTS),
                                         .candidate =
                                             (uint8_t)dtt_to_int(L, 4, 0, DTT_MAX_CANDIDATES)};
    dtt_entropy entropy;
    dtt_entropy_start(&entropy, 0);
    const run runs[RUNS] = {{entropy.is_candidate, DTT_SIDES},
                            {entropy.tree[rules.size_class], DTT_MAX_TRANSFORMS},
                            {entropy.vvc.lfnst_idx, LFNST_CONTEXTS},
                            {entropy.vvc.mts_idx, MTS_CONTEXTS},
                            {entropy.unary + MTS_CONTEXTS, DTT_MAX_CANDIDATES}};
    const int firsts[RUNS] = {0, DTT_SIDES + rules.size_class * DTT_MAX_TRANSFORMS,
                              DTT_SIDES * (1 + DTT_MAX_TRANSFORMS),
                              DTT_SIDES * (1 + DTT_MAX_TRANSFORMS) + LFNST_CONTEXTS,
                              DTT_SIDES * (1 + DTT_MAX_TRANSFORMS) + LFNST_CONTEXTS + MTS_CONTEXTS};
    const dtt_context even = entropy.is_candidate[0];
    for (int r = 0; r < RUNS; r++)
        for (int i = 0; i < runs[r].count; i++)
            runs[r].contexts[i] = even;
    dtt_cabac_writer writer = dtt_cabac_start_writing(dtt_push_guarded_buffer(L));
    const dtt_transform_indices sent =
        dtt_code_indices(&(dtt_bins){.writer = &writer}, &entropy, &rules, given);
    if (sent.lfnst_idx != given.lfnst_idx || sent.mts_idx != given.mts_idx ||
        sent.candidate != given.candidate)
        return 0;
    lua_newtable(L);
    for (int r = 0; r < RUNS; r++)
        for (int i = 0; i < runs[r].count; i++) {
            const uint32_t now = dtt_bin_price(&runs[r].contexts[i], 1),
                           before = dtt_bin_price(&even, 1);
            if (now != before) {
                lua_pushinteger(L, 2 * (firsts[r] + i) + (now < before));
                lua_rawseti(L, -2, (lua_Integer)lua_rawlen(L, -2) + 1);
            }
        }
    return 1;
}

const luaL_Reg dtt_index_bins_functions[] = {{"index_bins", index_bins}, {NULL, NULL}};
