// Transforms one residual by many transforms, and makes each base pass only once.
#ifndef DTT_CODEC_PASSES_H
#define DTT_CODEC_PASSES_H

#include "kernel/transform.h"
#include "vvc/scan.h"

// A pass is known by its base, and by whether it stopped at 16 of 32 outputs.
enum { DTT_PASS_KINDS = DTT_BASES * 2 };

typedef struct dtt_passes {
    const dtt_dsp *dsp;
    int depth;
    const int16_t *residual;
    uint64_t made; // a bit for each pass below
    alignas(64) int16_t rows[DTT_PASS_KINDS][DTT_MAX_AREA];
    int16_t both[DTT_PASS_KINDS * DTT_PASS_KINDS][DTT_MAX_AREA];
    int16_t result[DTT_MAX_AREA];
} dtt_passes;

static inline void dtt_passes_start(dtt_passes *passes, const dtt_dsp *dsp, int depth,
                                    const int16_t *residual) {
    passes->dsp = dsp;
    passes->depth = depth;
    passes->residual = residual;
    passes->made = 0;
}

// The top-left `columns` x `rows` of a block. `in` may be `out`.
void dtt_crop(const int16_t *in, int width, int columns, int rows, int16_t *out);

static inline int dtt_pass_kind(const dtt_kernel *kernel, int outputs) {
    return 2 * (int)kernel->base + (outputs < kernel->size);
}

// Makes the first stage of a transform, which is not yet made.
const int16_t *dtt_make_passes(dtt_passes *passes, const dtt_kernel *row, const dtt_kernel *column,
                               int width, int height);

// The top-left width x height coefficients, where a side is whole or 16 of 32. They are valid
// until the next call. It is inline because the encoder calls it a hundred times a unit.
DTT_INLINE const int16_t *dtt_passes_forward(dtt_passes *passes, dtt_transform transform, int width,
                                             int height) {
    const dtt_kernel *row = transform.row, *column = transform.column;
    const int columns = dtt_kernel_reach(row, width), rows = dtt_kernel_reach(column, height);
    const int slot = dtt_pass_kind(row, columns) * DTT_PASS_KINDS + dtt_pass_kind(column, rows);
    const bool made =
        (passes->made >> slot & 1) && row->form != DTT_DENSE && column->form != DTT_DENSE;
    const int16_t *base =
        made ? passes->both[slot] : dtt_make_passes(passes, row, column, columns, rows);
    if (!dtt_has_transition(transform))
        return base;
    dtt_transition_forward(passes->dsp, transform, columns, rows, base, passes->result);
    if (columns > width)
        dtt_crop(passes->result, columns, width, height, passes->result);
    return passes->result;
}

#endif
