#include "bind/module.h"
#include "bind/support.h"
#include "kernel/measure.h"

enum { CHUNK = 256 };

typedef struct journey {
    const dtt_dsp *dsp;
    dtt_transform transform;
    dtt_domain from, to;
    const dtt_blocks *in, *out;
} journey;

static bool transform_chunk(void *context, size_t chunk, dtt_error *error) {
    (void)error;
    const journey *self = context;
    const size_t first = chunk * CHUNK, left = self->in->count - first;
    dtt_transform_blocks(self->dsp, self->transform, self->in->depth, self->from, self->to,
                         left < CHUNK ? (int)left : CHUNK, dtt_block(self->in, first),
                         dtt_block(self->out, first));
    return true;
}

// transform_blocks(blocks, {row, column, nonseparable}, from, to) -> blocks
static int transform_blocks(lua_State *L) {
    static const char *const domains[] = {"pixels", "base", "coefficients", NULL};
    const dtt_job job = dtt_job_of(L);
    journey self = {.dsp = job.dsp};
    self.from = luaL_checkoption(L, 3, NULL, domains);
    self.to = luaL_checkoption(L, 4, NULL, domains);
    const dtt_blocks *in = self.from == DTT_PIXELS ? dtt_to_residuals(L, 1) : dtt_to_blocks(L, 1);
    luaL_argcheck(L, dtt_to_transforms(L, 2, in->width, in->height, &self.transform, 1) == 1, 2,
                  "no transform");
    self.in = in;
    self.out = dtt_push_blocks(L, in->width, in->height, in->depth, in->count);
    dtt_error error;
    if (!dtt_parallel_for(&job, (in->count + CHUNK - 1) / CHUNK, transform_chunk, &self, &error))
        dtt_raise(L, &error);
    return 1;
}

// transform_matrix({row, column, nonseparable}, width, height) -> matrix
static int transform_matrix(lua_State *L) {
    const int width = dtt_to_int(L, 2, 4, DTT_MAX_SIDE), height = dtt_to_int(L, 3, 4, DTT_MAX_SIDE);
    dtt_transform transform;
    luaL_argcheck(L, dtt_to_transforms(L, 1, width, height, &transform, 1) == 1, 1, "no transform");
    const size_t area = (size_t)width * (size_t)height;
    double *matrix = dtt_push_scratch(L, area * area, sizeof *matrix);
    dtt_error error;
    if (!dtt_transform_matrix(transform, matrix, &error))
        dtt_raise(L, &error);
    dtt_push_matrix(L, matrix, area, area);
    return 1;
}

const luaL_Reg dtt_transform_functions[] = {
    {"transform_blocks", transform_blocks}, {"transform_matrix", transform_matrix}, {NULL, NULL}};
