// Designs one ALF or CC-ALF filter from the moments of its inputs.
//
// Throughout the ALF search, squared errors are divided by lambda, so that every cost is in bits.
// A cost is relative to leaving the samples alone, and is negative where filtering pays.
#ifndef DTT_ENCODER_ALF_WIENER_H
#define DTT_ENCODER_ALF_WIENER_H

#include "dsp/alf.h"

// Gains below this many bits are not worth another pass, and may be rounding errors.
#define DTT_ALF_NEGLIGIBLE 0.05

typedef struct dtt_alf_shape {
    int taps;
    int clips;            // how many clipping indices the moments cover: 1 or DTT_ALF_CLIPS
    bool clip_flag;       // whether filters have clipping indices
    bool cross_component; // whether coefficients are powers of two
} dtt_alf_shape;

typedef struct dtt_alf_design {
    int16_t coeff[DTT_ALF_LUMA_TAPS];
    uint8_t clip_idx[DTT_ALF_LUMA_TAPS];
} dtt_alf_design;

// Moments are the sums of products of a filter's inputs, as a packed lower triangle. Input
// clips * j + k is tap j at clipping index k, and the last is the error to correct.
static inline int dtt_triangle(int row) {
    return row * (row + 1) / 2;
}

static inline int dtt_alf_moment_count(dtt_alf_shape shape) {
    return dtt_triangle(shape.taps * shape.clips + 1);
}

// For given clipping indices, coefficients c change the error by c^T matrix c - 2 c^T vector.
typedef struct dtt_alf_system {
    int size;
    double matrix[DTT_ALF_LUMA_TAPS][DTT_ALF_LUMA_TAPS]; // the lower triangle
    double vector[DTT_ALF_LUMA_TAPS];
} dtt_alf_system;

void dtt_alf_system_of(dtt_alf_shape shape, const double *moments, const uint8_t *clip_idx,
                       dtt_alf_system *system);
void dtt_alf_add_to_luma_system(dtt_alf_shape shape, const double *moments, double weight,
                                const uint8_t *clip_idx, dtt_alf_system *system);

// Rewrites the system as L D L^T, with D on the diagonal, and its vector as the solution of
// L D x = vector. Returns the change in error from the best real coefficients.
double dtt_alf_factor(dtt_alf_system *system);

// Improves the clipping indices for real coefficients, and returns the change in error.
double dtt_alf_fit_clips(dtt_alf_shape shape, const double *moments, uint8_t *clip_idx);

// The change in error that a filter makes, but for the rounding and clamping of its output.
double dtt_alf_error_change(dtt_alf_shape shape, const double *moments,
                            const dtt_alf_design *filter);

#endif
