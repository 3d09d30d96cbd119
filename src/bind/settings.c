// What each Lua state configures: threads, SIMD level and the progress bar. Also Ctrl-C.
#include <math.h>
#include <stdio.h>
#include <sys/ioctl.h>
#include <time.h>
#include <unistd.h>

#include "bind/module.h"
#include "bind/pipe.h"
#include "bind/support.h"

#define SETTINGS "dttplus.core.settings"

enum { MAX_THREADS = 1024, BAR_WIDTH = 24, MAX_COLUMNS = 80 };
static const double QUIET_SECONDS = 0.5, REDRAW_SECONDS = 0.1;

typedef struct settings {
    int threads;
    const dtt_dsp *dsp;
    bool shows_progress;
    int drawn;      // the columns that the bar now covers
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

static int do_nothing(lua_State *L) {
    (void)L;
    return 0;
}

// A Ctrl-C's hook waits for the main thread to run, which it does not during C code or a coroutine.
// This lets it run, and returns whether it raised an error, which is then on top of the stack.
static bool take_interrupt(lua_State *L, const settings *self) {
    lua_State *main_thread = self->main_thread;
    if (!lua_gethook(main_thread) || lua_status(main_thread) != LUA_OK ||
        !lua_checkstack(main_thread, 1) || !lua_checkstack(L, 1))
        return false;
    lua_pushcfunction(main_thread, do_nothing);
    if (lua_pcall(main_thread, 0, 0, 0) == LUA_OK)
        return false;
    lua_xmove(main_thread, L, 1);
    return true;
}

// A line that reaches the last column may wrap, and a carriage return would not undo that.
static int usable_columns(void) {
    struct winsize window = {0};
    if (ioctl(STDERR_FILENO, TIOCGWINSZ, &window) != 0 || window.ws_col == 0)
        return MAX_COLUMNS - 1;
    return dtt_min(window.ws_col, MAX_COLUMNS) - 1;
}

// Spaces cover the old line, since not every terminal knows escape sequences.
static void redraw(settings *self, const char *line) {
    const int columns = usable_columns();
    const int written = fprintf(stderr, "\r%-*.*s%s", dtt_min(self->drawn, columns), columns, line,
                                line[0] ? "" : "\r");
    self->drawn = line[0] ? written - 1 : 0;
}

static void draw_bar(void *host, double fraction) {
    settings *self = host;
    if (!self->shows_progress || !self->label[0] || !(fraction > 0 && fraction <= 1))
        return;
    const double now = wall_seconds(), elapsed = now - self->started;
    if (elapsed < QUIET_SECONDS || now - self->last_drawn < REDRAW_SECONDS)
        return;
    const int left = (int)fmin(elapsed * (1 - fraction) / fraction + 0.5, 1e6);
    char figures[32], bar[BAR_WIDTH + 1] = {0}, line[2 * MAX_COLUMNS];
    (void)snprintf(figures, sizeof figures, "%3d%%  %d:%02d left", (int)(100 * fraction), left / 60,
                   left % 60);
    const int words = snprintf(NULL, 0, "%s [] %s", self->label, figures);
    const int width = dtt_min(BAR_WIDTH, usable_columns() - words);
    for (int i = 0; i < width; i++)
        bar[i] = i < fraction * width ? '#' : '.';
    (void)snprintf(line, sizeof line, "%s [%s] %s", self->label, bar, figures);
    redraw(self, width > 0 ? line : figures);
    self->last_drawn = now;
}

dtt_job dtt_job_of(lua_State *L) {
    settings *self = settings_of(L);
    // A hook that is still there after its turn is a debugger's, not a Ctrl-C's.
    self->hook = lua_gethook(self->main_thread);
    if (take_interrupt(L, self))
        lua_error(L);
    return (dtt_job){self->threads, self->dsp, interrupted, draw_bar, self, self->from, self->to};
}

// clear_progress(): makes way for a message. The bar comes back while the task goes on.
static int clear_progress(lua_State *L) {
    settings *self = settings_of(L);
    if (self->drawn > 0)
        redraw(self, "");
    return 0;
}

static int end_task(lua_State *L, int status, lua_KContext outer_pipes) {
    luaL_checkstack(L, LUA_MINSTACK, "results");
    dtt_close_named_pipes(L, (int)outer_pipes);
    settings *self = settings_of(L);
    clear_progress(L);
    self->label[0] = '\0';
    const bool succeeded = status == LUA_OK || status == LUA_YIELD;
    if (!succeeded && take_interrupt(L, self))
        lua_replace(L, 1);
    lua_pushboolean(L, succeeded);
    lua_insert(L, 1);
    return lua_gettop(L);
}

// run_task(f, ...) -> as pcall, with the bar cleared. In Lua, a Ctrl-C could come between the two.
static int run_task(lua_State *L) {
    luaL_checktype(L, 1, LUA_TFUNCTION);
    settings_of(L); // made now, so that the end of the task needs no memory
    const int pipes = dtt_count_named_pipes(L);
    return end_task(L, lua_pcallk(L, lua_gettop(L) - 1, LUA_MULTRET, 0, pipes, end_task), pipes);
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
    return take_interrupt(L, self) ? lua_error(L) : 0;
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

const luaL_Reg dtt_settings_functions[] = {
    {"configure", configure}, {"progress", progress}, {"clear_progress", clear_progress},
    {"run_task", run_task},   {"now", now},           {NULL, NULL}};
