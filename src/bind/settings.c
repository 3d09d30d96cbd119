// What each Lua state configures: threads, SIMD level and the progress bar. Also Ctrl-C.
#include <stdio.h>
#include <time.h>
#include <unistd.h>

#include "bind/module.h"
#include "bind/support.h"

#define SETTINGS "dttplus.core.settings"

enum { MAX_THREADS = 1024, BAR_WIDTH = 24 };
static const double QUIET_SECONDS = 0.5, REDRAW_SECONDS = 0.1;

typedef struct settings {
    int threads;
    const dtt_dsp *dsp;
    bool shows_progress, bar_drawn;
    char label[32]; // empty outside a task
    double started, last_drawn, from, to;
    lua_State *main_thread;
    lua_Hook hook; // the main thread's hook when the job began
} settings;

static settings *settings_of(lua_State *L) {
    if (lua_getfield(L, LUA_REGISTRYINDEX, SETTINGS ".value") == LUA_TNIL) {
        lua_pop(L, 1);
        settings *fresh = dtt_push_object(L, SETTINGS, sizeof *fresh, 0, NULL);
        fresh->threads = dtt_min(dtt_available_threads(), MAX_THREADS);
        fresh->dsp = dtt_dsp_best();
        fresh->shows_progress = isatty(STDERR_FILENO);
        lua_rawgeti(L, LUA_REGISTRYINDEX, LUA_RIDX_MAINTHREAD);
        fresh->main_thread = lua_tothread(L, -1);
        lua_pop(L, 1);
        lua_pushvalue(L, -1);
        lua_setfield(L, LUA_REGISTRYINDEX, SETTINGS ".value");
    }
    settings *self = dtt_to_object(L, -1, SETTINGS);
    lua_pop(L, 1);
    return self;
}

static double wall_seconds(void) {
    struct timespec now = {0};
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

// The standalone interpreter answers Ctrl-C by setting a hook on the main thread. Watching for
// that needs no signal handler of ours, and so leaves a host program's handlers alone.
static bool interrupted(void *host) {
    const settings *self = host;
    return lua_gethook(self->main_thread) != self->hook;
}

static void draw_bar(void *host, double fraction) {
    settings *self = host;
    if (!self->shows_progress || !self->label[0] || fraction <= 0)
        return;
    const double now = wall_seconds(), elapsed = now - self->started;
    if (elapsed < QUIET_SECONDS || now - self->last_drawn < REDRAW_SECONDS)
        return;
    char bar[BAR_WIDTH + 1] = {0};
    for (int i = 0; i < BAR_WIDTH; i++)
        bar[i] = i < fraction * BAR_WIDTH ? '#' : '.';
    const double seconds_left = elapsed * (1 - fraction) / fraction + 0.5;
    const int left = seconds_left < 1e6 ? (int)seconds_left : 1000000;
    (void)fprintf(stderr, "\r%s [%s] %3d%%  %d:%02d left\033[K", self->label, bar,
                  (int)(100 * fraction), left / 60, left % 60);
    self->last_drawn = now;
    self->bar_drawn = true;
}

dtt_job dtt_job_of(lua_State *L) {
    settings *self = settings_of(L);
    self->hook = lua_gethook(self->main_thread);
    return (dtt_job){self->threads, self->dsp, interrupted, draw_bar, self, self->from, self->to};
}

// clear_progress([ends_task])
static int clear_progress(lua_State *L) {
    settings *self = settings_of(L);
    if (self->bar_drawn)
        (void)fputs("\r\033[K", stderr);
    self->bar_drawn = false;
    if (lua_toboolean(L, 1))
        self->label[0] = '\0';
    return 0;
}

// progress(label, from, to): the core calls that follow stand for this share of the task.
static int progress(lua_State *L) {
    settings *self = settings_of(L);
    if (!self->label[0])
        self->started = wall_seconds();
    (void)snprintf(self->label, sizeof self->label, "%s", luaL_checkstring(L, 1));
    const double from = dtt_to_number(L, 2), to = dtt_to_number(L, 3);
    luaL_argcheck(L, 0 <= from && from <= to && to <= 1, 2, "not a share");
    self->from = from;
    self->to = to;
    draw_bar(self, from);
    return 0;
}

// configure(threads, simd, progress) -> the settings, and the levels that this CPU runs
static int configure(lua_State *L) {
    settings *self = settings_of(L);
    const int threads = lua_isnoneornil(L, 1) ? self->threads : dtt_to_int(L, 1, 1, MAX_THREADS);
    const dtt_dsp *dsp =
        dtt_dsp_for(luaL_checkoption(L, 2, dtt_simd_names[self->dsp->level], dtt_simd_names));
    luaL_argcheck(L, dsp, 2, "this CPU lacks that level");
    self->threads = threads;
    self->dsp = dsp;
    if (!lua_isnoneornil(L, 3))
        self->shows_progress = lua_toboolean(L, 3);

    lua_newtable(L);
    dtt_set_integer(L, "threads", self->threads);
    dtt_set_string(L, "simd", dtt_simd_names[self->dsp->level]);
    lua_pushboolean(L, self->shows_progress);
    lua_setfield(L, -2, "progress");
    lua_newtable(L);
    for (int level = 0, count = 0; level < DTT_SIMD_LEVELS; level++)
        if (dtt_dsp_for(level)) {
            lua_pushstring(L, dtt_simd_names[level]);
            lua_rawseti(L, -2, ++count);
        }
    lua_setfield(L, -2, "simd_levels");
    return 1;
}

// now() -> seconds on a steady clock
static int now(lua_State *L) {
    lua_pushnumber(L, wall_seconds());
    return 1;
}

const luaL_Reg dtt_settings_functions[] = {{"configure", configure},
                                           {"progress", progress},
                                           {"clear_progress", clear_progress},
                                           {"now", now},
                                           {NULL, NULL}};
