#include "measure/bd_rate.h"
#include "base/elementary.h"
#include "bind/module.h"
#include "bind/support.h"

typedef bool (*delta_function)(const dtt_point *, int, const dtt_point *, int, dtt_interpolation,
                               dtt_bd *, dtt_error *);

static int read_points(lua_State *L, int index, dtt_point *points) {
    luaL_checktype(L, index, LUA_TTABLE);
    const lua_Unsigned count = lua_rawlen(L, index);
    if (count > DTT_MAX_CURVE_POINTS)
        dtt_raisef(L, "a curve is past the limit of %d points", DTT_MAX_CURVE_POINTS);
    for (int i = 0; i < (int)count; i++) {
        lua_rawgeti(L, index, i + 1);
        points[i].rate = dtt_number_field(L, -1, "rate");
        points[i].psnr = dtt_number_field(L, -1, "psnr");
        lua_pop(L, 1);
    }
    return (int)count;
}

static int push_delta(lua_State *L, delta_function delta) {
    dtt_point anchor[DTT_MAX_CURVE_POINTS], test[DTT_MAX_CURVE_POINTS];
    const int anchor_count = read_points(L, 1, anchor), test_count = read_points(L, 2, test);
    const dtt_interpolation method = luaL_checkoption(L, 3, "pchip", dtt_interpolation_names);
    dtt_bd result;
    dtt_error error;
    if (!delta(anchor, anchor_count, test, test_count, method, &result, &error))
        dtt_raise(L, &error);
    lua_pushnumber(L, result.value);
    lua_pushnumber(L, result.overlap);
    return 2;
}

// bd_rate(anchor, test, [method]) -> percent, overlap
static int bd_rate(lua_State *L) {
    return push_delta(L, dtt_bd_rate);
}

// bd_psnr(anchor, test, [method]) -> dB, overlap
static int bd_psnr(lua_State *L) {
    return push_delta(L, dtt_bd_psnr);
}

// decibels(ratio) -> 10 log10(ratio), which math.log would not give alike on every machine
static int decibels(lua_State *L) {
    lua_pushnumber(L, 10 * dtt_log10(luaL_checknumber(L, 1)));
    return 1;
}

const luaL_Reg dtt_bd_rate_functions[] = {
    {"bd_psnr", bd_psnr},
    {"bd_rate", bd_rate},
    {"decibels", decibels},
    {NULL, NULL},
};
