// Transforms one residual by many transforms, and makes each base pass only once.
#ifndef DTT_CODEC_PASSES_H
#define DTT_CODEC_PASSES_H

#include "kernel/transform.h"
#include "vvc/scan.h"

typedef struct dtt_passes {
    const dtt_dsp *dsp;
    int depth;
    const int16_t *residual;
    uint64_t made; // a bit for each pass below
    // By base, and by whether a 32-point pass stopped at 16 outputs.
    alignas(64) int16_t rows[DTT_BASES * 2][DTT_MAX_AREA];
    int16_t both[DTT_BASES * 2 * DTT_BASES * 2][DTT_MAX_AREA];
    int16_t result[DTT_MAX_AREA];
} dtt_passes;

static inline void dtt_passes_start(dtt_passes *passes, const dtt_dsp *dsp, int depth,
                                    const int16_t *residual) {
    passes->dsp = dsp;
    passes->depth = depth;
    passes->residual = residual;
    passes->made = 0;
}

// The top-left width x height coefficients, where a side is whole or 16 of 32. They are valid
// until the next call.
const int16_t *dtt_passes_forward(dtt_passes *passes, dtt_transform transform, int width,
                                  int height);

// The top-left `columns` x `rows` of a block. `in` may be `out`.
void dtt_crop(const int16_t *in, int width, int columns, int rows, int16_t *out);

#endif
