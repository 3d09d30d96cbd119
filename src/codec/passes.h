// Transforms one residual by many transforms, and makes each base pass only once.
#ifndef DTT_CODEC_PASSES_H
#define DTT_CODEC_PASSES_H

#include "kernel/transform.h"
#include "vvc/scan.h"

// A pass is known by its base, and by whether it stopped at 16 of 32 outputs. There is a slot for
// each pair of passes, and then one for each row pass alone.
enum {
    DTT_PASS_KINDS = DTT_BASES * 2,
    DTT_PASS_PAIRS = DTT_PASS_KINDS * DTT_PASS_KINDS,
    DTT_PASS_STORAGE = DTT_MAX_AREA * (DTT_BASES * DTT_BASES * 9 + DTT_BASES * 6) / 4,
};

// It is too large for the stack. Results follow one another in `storage`, so those of a small block
// take up little of the cache.
typedef struct dtt_passes {
    const dtt_dsp *dsp;
    int depth, used;
    const int16_t *residual;
    uint64_t made; // a bit for each slot
    uint16_t starts[DTT_PASS_PAIRS + DTT_PASS_KINDS];
    alignas(64) int16_t storage[DTT_PASS_STORAGE];
} dtt_passes;

static inline void dtt_passes_start(dtt_passes *passes, const dtt_dsp *dsp, int depth,
                                    const int16_t *residual) {
    passes->dsp = dsp;
    passes->depth = depth;
    passes->residual = residual;
    passes->made = 0;
    passes->used = 0;
}

// The top-left `columns` x `rows` of a block, where a side is whole or 16 of 32. `in` may be `out`.
void dtt_crop(const int16_t *in, int width, int columns, int rows, int16_t *out);

static inline int dtt_pass_kind(const dtt_kernel *kernel, int outputs) {
    return 2 * (int)kernel->base + (outputs < kernel->size);
}

// Makes the first stage of a transform, which is not yet made. A dense one goes to `out`.
const int16_t *dtt_make_passes(dtt_passes *passes, const dtt_kernel *row, const dtt_kernel *column,
                               int width, int height, int16_t *out);

// The top-left width x height coefficients, where a side is whole or 16 of 32. They lie in the
// passes, or in `out`, which has room for the kernels' reach. It is inline because the encoder
// calls it a hundred times a unit.
DTT_INLINE const int16_t *dtt_passes_forward(dtt_passes *passes, dtt_transform transform, int width,
                                             int height, int16_t *out) {
    const dtt_kernel *row = transform.row, *column = transform.column;
    const int columns = dtt_kernel_reach(row, width), rows = dtt_kernel_reach(column, height);
    const int slot = dtt_pass_kind(row, columns) * DTT_PASS_KINDS + dtt_pass_kind(column, rows);
    const bool made =
        (passes->made >> slot & 1) && row->form != DTT_DENSE && column->form != DTT_DENSE;
    const int16_t *base = made ? passes->storage + passes->starts[slot]
                               : dtt_make_passes(passes, row, column, columns, rows, out);
    if (dtt_has_transition(transform)) {
        dtt_transition_forward(passes->dsp, transform, columns, rows, base, out);
        if (columns > width)
            dtt_crop(out, columns, width, height, out);
        base = out;
    }
    if (!transform.nonseparable)
        return base;
    dtt_nonseparable_forward(passes->dsp, transform.nonseparable, width, height, base, out);
    return out;
}

#endif
