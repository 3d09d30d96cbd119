// A 2-D transform: both first stages, rows first, then both kernels' transitions, rows first, and
// then any non-separable transition.
#ifndef DTT_KERNEL_TRANSFORM_H
#define DTT_KERNEL_TRANSFORM_H

#include "kernel/nonseparable.h"

typedef struct dtt_transform {
    const dtt_kernel *row, *column;
    const dtt_nonseparable *nonseparable; // or NULL
} dtt_transform;

// What comes before the non-separable transition.
static inline dtt_transform dtt_separable_part(dtt_transform transform) {
    return (dtt_transform){transform.row, transform.column, NULL};
}

// Where a block stands on its way through a transform.
typedef enum dtt_domain { DTT_PIXELS, DTT_BASE_COEFFICIENTS, DTT_COEFFICIENTS } dtt_domain;

// Takes whole blocks from one domain to another, in either direction. `in` is not `out`.
void dtt_transform_blocks(const dtt_dsp *dsp, dtt_transform transform, int depth, dtt_domain from,
                          dtt_domain to, int count, const int16_t *in, int16_t *out);

// The base coefficients that a kernel reads to make its first `kept` outputs: `kept` or all.
static inline int dtt_kernel_reach(const dtt_kernel *kernel, int kept) {
    const bool further =
        kept < kernel->size && ((kernel->form == DTT_LIFTING && kernel->lifting.span > kept) ||
                                (kernel->form == DTT_SPARSE && kernel->sparse.span > kept));
    return further ? kernel->size : kept;
}

// The outputs that the standard does not zero.
static inline int dtt_kernel_outputs(const dtt_kernel *kernel) {
    const bool cut = kernel->form == DTT_STANDARD && kernel->base != DTT_DCT2;
    return cut ? dtt_min(kernel->size, DTT_MTS_EXTENT) : kernel->size;
}

// Here and below, a transition is a kernel's.
static inline bool dtt_has_transition(dtt_transform transform) {
    return transform.row->form >= DTT_SPARSE || transform.column->form >= DTT_SPARSE;
}

// The transitions alone, on width x height coefficients that cover each kernel's reach.
// `in` may be `out`.
void dtt_any_transition_forward(const dtt_dsp *dsp, dtt_transform transform, int width, int height,
                                const int16_t *in, int16_t *out);
void dtt_any_transition_inverse(const dtt_dsp *dsp, dtt_transform transform, int width, int height,
                                const int16_t *in, int16_t *out);

static inline bool dtt_is_all_lifting(dtt_transform transform) {
    return transform.row->form == DTT_LIFTING && transform.column->form == DTT_LIFTING;
}

// The same, with the usual case inline: at 8x8, one more call would add a quarter to the time.
static inline void dtt_transition_forward(const dtt_dsp *dsp, dtt_transform transform, int width,
                                          int height, const int16_t *in, int16_t *out) {
    if (dtt_is_all_lifting(transform))
        dsp->lift(&transform.row->lifting, &transform.column->lifting, width, height, in, out);
    else
        dtt_any_transition_forward(dsp, transform, width, height, in, out);
}

static inline void dtt_transition_inverse(const dtt_dsp *dsp, dtt_transform transform, int width,
                                          int height, const int16_t *in, int16_t *out) {
    if (dtt_is_all_lifting(transform))
        dsp->unlift(&transform.row->lifting, &transform.column->lifting, width, height, in, out);
    else
        dtt_any_transition_inverse(dsp, transform, width, height, in, out);
}

// Applies the standard's zero-out of 32-point DST-7 and DCT-8 to a whole block.
void dtt_transform_zero_out(dtt_transform transform, int16_t *coefficients);

#endif
