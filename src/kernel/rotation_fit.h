// Chooses the rotations and the output order of a lifting transition.
#ifndef DTT_KERNEL_ROTATION_FIT_H
#define DTT_KERNEL_ROTATION_FIT_H

#include "dsp/tables.h"

// Tangents are even and within this bound, so an angle takes 7 bits and reaches 52 degrees.
enum { DTT_MAX_TANGENT = 126 };

typedef struct dtt_rotation_limits {
    int rotations; // at most this many,
    int layers;    // in at most this many layers of disjoint ones,
    int span;      // among this many leading coefficients
} dtt_rotation_limits;

// Lowers the sum over outputs k of q_k^T S_k q_k, where q_k is the transition's row k. `penalties`
// holds the symmetric span x span matrices, with entry (i, j) of S_k at (i span + j) span + k.
// It starts from the given transition, which must be within the limits, and tries `swaps` times
// to trade weak rotations for better ones. It leaves the tables unprepared.
bool dtt_fit_rotations(dtt_lifting *lifting, const double *penalties, dtt_rotation_limits limits,
                       int swaps, dtt_error *error);

#endif
