#include "codec/assign.h"

#include <math.h>
#include <stdatomic.h>

#include "codec/block_stream.h"

const char *const dtt_cost_names[3] = {"l1", "rd", NULL};

enum { CHUNK = 256 };

typedef struct assignment {
    const dtt_dsp *dsp;
    const dtt_blocks *blocks;
    const dtt_transform_set *transform_set;
    uint8_t *choices;
    _Atomic uint64_t total;
} assignment;

static bool assign_chunk(void *context, size_t chunk, dtt_error *error) {
    (void)error;
    assignment *self = context;
    const dtt_blocks *blocks = self->blocks;
    dtt_passes passes;
    alignas(64) int16_t room[DTT_MAX_AREA];
    uint64_t total = 0;
    for (size_t b = chunk * CHUNK; b < (chunk + 1) * CHUNK && b < blocks->count; b++) {
        dtt_passes_start(&passes, self->dsp, blocks->depth, dtt_block(blocks, b));
        uint32_t least = UINT32_MAX;
        for (int i = 0; i < self->transform_set->count; i++) {
            const int16_t *coefficients = dtt_passes_forward(
                &passes, self->transform_set->transforms[i], blocks->width, blocks->height, room);
            const uint32_t norm =
                self->dsp->absolute_sum(coefficients, blocks->width * blocks->height);
            if (norm < least) {
                least = norm;
                self->choices[b] = (uint8_t)i;
            }
        }
        total += least;
    }
    atomic_fetch_add(&self->total, total);
    return true;
}

bool dtt_assign(const dtt_job *job, const dtt_blocks *blocks,
                const dtt_transform_set *transform_set, dtt_cost cost, int qp, uint8_t *choices,
                double *total, dtt_error *error) {
    if (cost == DTT_L1) {
        assignment self = {job->dsp, blocks, transform_set, choices, 0};
        if (!dtt_parallel_for(job, (blocks->count + CHUNK - 1) / CHUNK, assign_chunk, &self, error))
            return false;
        *total = (double)self.total *
                 sqrt(dtt_coder_for(job->dsp, blocks->width, blocks->height, blocks->depth, qp)
                          .energy_scale);
        return true;
    }
    dtt_buffer payload = {0};
    dtt_block_run run = {
        .blocks = blocks, .transform_set = transform_set, .qp = qp, .choices = choices};
    const bool coded = dtt_code_blocks(job, &run, &payload, error);
    dtt_buffer_free(&payload);
    *total = run.cost;
    return coded;
}
