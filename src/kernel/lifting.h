// The lifting form: a base transform, and then rotations that approach a target.
#ifndef DTT_KERNEL_LIFTING_H
#define DTT_KERNEL_LIFTING_H

#include "kernel/kernel.h"
#include "kernel/rotation_fit.h"

enum {
    DTT_ROTATION_MULTIPLIES = 3,
    DTT_ANGLE_BITS = 7, // an angle is an even tangent, which decides the sine
};

typedef struct dtt_lifting_goal {
    int size;
    dtt_base base;
    const double *transition; // size x size and orthonormal: what should follow the base
    const double *weights;    // how much each output matters; positive
    dtt_rotation_limits limits;
} dtt_lifting_goal;

// Limits that leave a budget of rotations free to go anywhere.
dtt_rotation_limits dtt_loose_limits(int size, int rotations);

// Designs a kernel. Its outputs approach the goal's up to their signs.
bool dtt_design_lifting(const dtt_lifting_goal *goal, dtt_kernel *kernel, dtt_error *error);

// The same from the rotations and the order that the kernel has, which must be within the limits.
bool dtt_approach_goal(const dtt_lifting_goal *goal, int swaps, dtt_kernel *kernel,
                       dtt_error *error);

// Improves a lifting kernel under the penalties of dtt_fit_rotations.
bool dtt_refine_lifting(dtt_kernel *kernel, const double *penalties, dtt_rotation_limits limits,
                        int swaps, dtt_error *error);

// Checks tables from outside and prepares them. It refuses values out of range, and rotations
// that some 10-bit residual could make overflow.
bool dtt_accept_lifting(dtt_kernel *kernel, dtt_error *error);

// The matrix that rotations and an order apply, rounding aside.
void dtt_matrix_of_rotations(const dtt_rotation *list, int count, const uint8_t *order, int outputs,
                             int inputs, double *matrix);
void dtt_lifting_transition(const dtt_lifting *lifting, double *transition);

#endif
