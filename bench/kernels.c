// The Lua module `kernels`, which times transforms against each other and against x265's.
//
// Contenders take turns in many short rounds, so that all meet the same noise. Each round takes the
// next few blocks, puts them in the first cache, and runs through them again and again.
#include <string.h>
#include <time.h>

#include "bind/support.h"
#include "x265.h"

enum {
    DEPTH = 8,
    WINDOW = 4 * DTT_MAX_AREA,
    REPEATS = 24,
    MAX_CONTENDERS = 64,
    MAX_ROUNDS = 100000
};

typedef enum task { FORWARD, TRANSITION, INVERSE } task;
static const char *const task_names[] = {"forward", "transition", "inverse", NULL};
static const dtt_domain starts[] = {DTT_PIXELS, DTT_BASE_COEFFICIENTS, DTT_COEFFICIENTS};
static const dtt_domain ends[] = {DTT_COEFFICIENTS, DTT_COEFFICIENTS, DTT_PIXELS};

typedef struct contender {
    task task;
    dtt_transform transform;
    const dtt_dsp *dsp;
    const x265_version *x265; // in place of `dsp`
    bool batched;
    const int16_t *input; // for all blocks
} contender;

// The gap keeps the two from sharing the low 12 bits of their addresses, which would stall loads.
typedef struct workspace {
    alignas(64) int16_t in[WINDOW], gap[DTT_MAX_AREA], out[WINDOW], middle[DTT_MAX_AREA];
} workspace;

// One block a call, through the calls that the codec makes.
static void run_ours(const contender *self, int size, workspace *space) {
    const dtt_dsp *dsp = self->dsp;
    const dtt_transform transform = self->transform;
    const dtt_matrix *row = dtt_kernel_first_stage(transform.row);
    const dtt_matrix *column = dtt_kernel_first_stage(transform.column);
    int16_t *in = space->in, *middle = space->middle, *out = space->out;
    if (self->task == TRANSITION)
        for (int i = 0; i < WINDOW; i += size * size)
            dtt_transition_forward(dsp, transform, size, size, in + i, out + i);
    else if (!dtt_has_transition(transform))
        for (int i = 0; i < WINDOW; i += size * size)
            (self->task == FORWARD ? dsp->forward : dsp->inverse)(row, column, size, size, DEPTH,
                                                                  in + i, out + i);
    else if (self->task == FORWARD)
        for (int i = 0; i < WINDOW; i += size * size) {
            dsp->forward(row, column, size, size, DEPTH, in + i, middle);
            dtt_transition_forward(dsp, transform, size, size, middle, out + i);
        }
    else
        for (int i = 0; i < WINDOW; i += size * size) {
            dtt_transition_inverse(dsp, transform, size, size, in + i, middle);
            dsp->inverse(row, column, size, size, DEPTH, middle, out + i);
        }
}

static void run_x265(x265_function *function, int size, workspace *space) {
    for (int i = 0; i < WINDOW; i += size * size)
        function(space->in + i, space->out + i, size);
}

static void run_batched(const contender *self, const dtt_dsp *dsp, const int16_t *in,
                        int16_t *out) {
    const int size = self->transform.row->size;
    dtt_transform_blocks(dsp, self->transform, DEPTH, starts[self->task], ends[self->task],
                         WINDOW / (size * size), in, out);
}

static void run(const contender *self, workspace *space) {
    if (self->x265)
        run_x265(self->x265->run, self->x265->size, space);
    else if (self->batched)
        run_batched(self, self->dsp, space->in, space->out);
    else
        run_ours(self, self->transform.row->size, space);
}

static double nanoseconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec * 1e9 + (double)now.tv_nsec;
}

static double time_block(const contender *self, size_t window, workspace *space) {
    const int size = self->transform.row->size, blocks = WINDOW / (size * size);
    memcpy(space->in, self->input + window * WINDOW, sizeof space->in);
    run(self, space);
    const double start = nanoseconds();
    for (int i = 0; i < REPEATS; i++)
        run(self, space);
    return (nanoseconds() - start) / (REPEATS * blocks);
}

static bool agrees_with_scalar(const contender *self, size_t windows, workspace *space) {
    int16_t expected[WINDOW];
    for (size_t window = 0; window < windows; window++) {
        memcpy(space->in, self->input + window * WINDOW, sizeof space->in);
        memset(space->out, 0x55, sizeof space->out);
        run_batched(self, dtt_dsp_for(DTT_SIMD_NONE), space->in, expected);
        run(self, space);
        if (memcmp(space->out, expected, sizeof expected) != 0)
            return false;
    }
    return true;
}

static const x265_version *read_x265(lua_State *L, int index, int size) {
    const char *name = lua_getfield(L, index, "x265") == LUA_TSTRING ? lua_tostring(L, -1) : NULL;
    const x265_version *version = x265_next(NULL);
    while (name && version && (strcmp(version->name, name) != 0 || version->size != size))
        version = x265_next(version);
    if (name && !version)
        dtt_raisef(L, "this CPU runs no x265 %s of size %d", name, size);
    lua_pop(L, 1);
    return name ? version : NULL;
}

// Reads the table on top of the stack, and leaves the contender's input above it.
static contender read_contender(lua_State *L, const dtt_blocks *blocks) {
    const int index = lua_gettop(L), size = blocks->width;
    contender self = {.task = (task)dtt_choice_field(L, index, "task", task_names),
                      .x265 = read_x265(L, index, size),
                      .input = blocks->samples};
    if (!self.x265) {
        self.dsp = dtt_dsp_for((dtt_simd)dtt_choice_field(L, index, "simd", dtt_simd_names));
        self.batched = dtt_flag_field(L, index, "batched");
    }
    lua_getfield(L, index, "kernels");
    if (dtt_to_transforms(L, -1, size, size, &self.transform, 1) != 1 || !(self.x265 || self.dsp))
        dtt_raisef(L, "a contender needs two kernels, and a SIMD level that this CPU runs");
    if (self.task != FORWARD) {
        int16_t *input = dtt_push_scratch(L, blocks->count, sizeof *input * (size_t)(size * size));
        dtt_transform_blocks(dtt_dsp_for(DTT_SIMD_NONE), self.transform, DEPTH, DTT_PIXELS,
                             starts[self.task], (int)blocks->count, blocks->samples, input);
        self.input = input;
    }
    return self;
}

// race(blocks, {{task, kernels = {row, column}, simd and batched, or x265}, ...}, rounds)
//   -> for each contender, the nanoseconds a block in each round
static int race(lua_State *L) {
    const dtt_blocks *blocks = dtt_to_residuals(L, 1);
    const size_t windows = blocks->count * (size_t)(blocks->width * blocks->height) / WINDOW;
    luaL_argcheck(L, blocks->width == blocks->height && blocks->depth == DEPTH && windows > 0, 1,
                  "not 4096 or more samples in square 8-bit blocks");
    const lua_Integer count = luaL_len(L, 2);
    luaL_argcheck(L, count >= 1 && count <= MAX_CONTENDERS, 2, "not 1 to 64 contenders");
    const size_t rounds = (size_t)dtt_to_int(L, 3, 1, MAX_ROUNDS);
    workspace *space = dtt_push_scratch(L, 1, sizeof *space);
    double *times = dtt_push_scratch(L, (size_t)count * rounds, sizeof *times);

    contender contenders[MAX_CONTENDERS];
    for (int i = 0; i < count; i++) {
        luaL_checkstack(L, LUA_MINSTACK, "the contenders");
        luaL_argcheck(L, lua_geti(L, 2, i + 1) == LUA_TTABLE, 2, "a contender is not a table");
        contenders[i] = read_contender(L, blocks);
        if (!agrees_with_scalar(&contenders[i], windows, space))
            dtt_raisef(L, "contender %d of size %d differs from the scalar code", i + 1,
                       blocks->width);
    }
    for (size_t round = 0; round < rounds; round++)
        for (int i = 0; i < count; i++)
            times[(size_t)i * rounds + round] = time_block(&contenders[i], round % windows, space);
    dtt_push_matrix(L, times, (size_t)count, rounds);
    return 1;
}

// x265_versions() -> {{name, extension, size, task}, ...} of those that this CPU runs
static int x265_versions(lua_State *L) {
    lua_newtable(L);
    for (const x265_version *version = x265_next(NULL); version; version = x265_next(version)) {
        lua_newtable(L);
        dtt_set_string(L, "name", version->name);
        dtt_set_string(L, "extension", version->extension);
        dtt_set_integer(L, "size", version->size);
        dtt_set_string(L, "task", task_names[version->inverse ? INVERSE : FORWARD]);
        lua_rawseti(L, -2, luaL_len(L, -2) + 1);
    }
    return 1;
}

__attribute__((visibility("default"))) int luaopen_kernels(lua_State *L) {
    static const luaL_Reg functions[] = {
        {"race", race}, {"x265_versions", x265_versions}, {NULL, NULL}};
    luaL_newlib(L, functions);
    dtt_set_string(L, "best_simd", dtt_simd_names[dtt_dsp_best()->level]);
    return 1;
}
