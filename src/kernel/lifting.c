#include "kernel/lifting.h"

#include <math.h>
#include <string.h>

#include "base/integer.h"
#include "base/memory.h"
#include "dsp/nonseparable.h"

enum { N = DTT_MAX_SIDE, MAX_STEPS = 3 * DTT_MAX_ROTATIONS };

// Coefficients of a 10-bit residual reach 32736, which is 31 short of overflow.
static const double FULL_SWING = 32736, SPARE = 31;

// A working value, as a linear function of the base coefficients and of each step's rounding.
typedef struct working_value {
    double of_base[N], of_rounding[MAX_STEPS];
} working_value;

typedef struct headroom {
    const dtt_matrix *base;
    int steps;
    working_value values[N];
} headroom;

// Whether the value fits 16 bits beside any value of the other direction that passes this test.
// Let g be its greatest gain over residuals, as a share of full swing, A the gain on errors in its
// inputs, and e its own greatest rounding error. Base coefficients are off by at most 1, so a 2-D
// value is at most FULL_SWING g g' + A A' + A' e + e'. With g g' <= (g + g') / 2 for gains up to 1,
// A A' <= (A^2 + A'^2) / 2 and A' e <= A'^2 + e^2 / 4, the bound parts into one for each direction.
static bool fits(const headroom *self, const working_value *value) {
    const int size = self->base->size;
    double gain = 0, amplification = 0, rounding = 0;
    for (int x = 0; x < size; x++) {
        double response = 0;
        for (int k = 0; k < size; k++)
            response += value->of_base[k] * self->base->entries[k][x];
        gain += fabs(response) / (64 * size);
        amplification += fabs(value->of_base[x]);
    }
    for (int step = 0; step < self->steps; step++)
        rounding += fabs(value->of_rounding[step]) / 2;
    const double need = 1.5 * amplification * amplification + rounding * rounding / 4 + rounding;
    return gain <= 1 + 1e-12 && need <= (FULL_SWING * (1 - gain) + SPARE) / 2;
}

static bool take_step(headroom *self, working_value *to, int factor, const working_value *from) {
    const double scale = (double)factor / (1 << DTT_LIFTING_SHIFT);
    for (int k = 0; k < N; k++)
        to->of_base[k] += scale * from->of_base[k];
    for (int step = 0; step < self->steps; step++)
        to->of_rounding[step] += scale * from->of_rounding[step];
    to->of_rounding[self->steps++] = 1;
    return fits(self, to);
}

// Follows a rotation if all its steps fit.
static bool follow(headroom *self, const dtt_rotation *rotation) {
    working_value a = self->values[rotation->a], b = self->values[rotation->b];
    const int steps = self->steps;
    if (take_step(self, &a, rotation->tangent, &b) && take_step(self, &b, -rotation->sine, &a) &&
        take_step(self, &a, rotation->tangent, &b)) {
        self->values[rotation->a] = a;
        self->values[rotation->b] = b;
        return true;
    }
    self->steps = steps;
    return false;
}

static headroom *new_headroom(const dtt_kernel *kernel, dtt_error *error) {
    headroom *self = dtt_allocate(1, sizeof *self, error);
    for (int k = 0; self && k < kernel->size; k++)
        self->values[k].of_base[k] = 1;
    if (self)
        self->base = kernel->base_matrix;
    return self;
}

// A rotation that could overflow is lifted from its other side, or else made smaller.
static bool make_safe(dtt_kernel *kernel, dtt_error *error) {
    headroom *room = new_headroom(kernel, error);
    if (!room)
        return false;
    dtt_lifting *lifting = &kernel->lifting;
    int kept = 0;
    for (int i = 0; i < lifting->count; i++) {
        dtt_rotation rotation = lifting->rotations[i];
        for (int attempt = 0; rotation.tangent && !follow(room, &rotation); attempt++) {
            const int shrink = attempt % 2 * (rotation.tangent > 0 ? 2 : -2);
            rotation = dtt_rotation_of(rotation.b, rotation.a, shrink - rotation.tangent);
        }
        if (rotation.tangent)
            lifting->rotations[kept++] = rotation;
    }
    lifting->count = kept;
    free(room);
    return true;
}

bool dtt_refine_lifting(dtt_kernel *kernel, const double *penalties, dtt_rotation_limits limits,
                        int swaps, dtt_error *error) {
    if (!dtt_fit_rotations(&kernel->lifting, penalties, limits, swaps, error) ||
        !make_safe(kernel, error))
        return false;
    dtt_lifting_prepare(&kernel->lifting);
    return true;
}

dtt_rotation_limits dtt_loose_limits(int size, int rotations) {
    return (dtt_rotation_limits){rotations, dtt_max(8, 6 * rotations / size), size};
}

bool dtt_approach_goal(const dtt_lifting_goal *goal, int swaps, dtt_kernel *kernel,
                       dtt_error *error) {
    const int size = goal->size, span = goal->limits.span;
    double *penalties = dtt_allocate((size_t)span * span * span, sizeof *penalties, error);
    if (!penalties)
        return false;
    // An output pays for the squared sine of its angle to the goal, which ignores its sign.
    for (int k = 0; k < span; k++) {
        const double *target = &goal->transition[(size_t)k * size];
        for (int i = 0; i < span; i++)
            for (int j = 0; j < span; j++)
                penalties[(i * span + j) * span + k] =
                    goal->weights[k] * ((i == j) - target[i] * target[j]);
    }
    const bool done = dtt_refine_lifting(kernel, penalties, goal->limits, swaps, error);
    free(penalties);
    return done;
}

bool dtt_design_lifting(const dtt_lifting_goal *goal, dtt_kernel *kernel, dtt_error *error) {
    const int span = goal->limits.span;
    dtt_kernel_start(kernel, DTT_LIFTING, goal->base, goal->size);
    for (int k = 0; k < goal->size; k++)
        kernel->lifting.order[k] = (uint8_t)k;
    return dtt_approach_goal(goal, 512 / (span * span) * 3 + 2, kernel, error);
}

static bool check_ranges(const dtt_lifting *lifting, dtt_error *error) {
    if (lifting->count < 0 || lifting->count > DTT_MAX_ROTATIONS)
        return dtt_fail(error, "there are %d rotations; the limit is %d", lifting->count,
                        DTT_MAX_ROTATIONS);
    for (int i = 0; i < lifting->count; i++) {
        const dtt_rotation *rotation = &lifting->rotations[i];
        if (rotation->a >= lifting->size || rotation->b >= lifting->size ||
            rotation->a == rotation->b)
            return dtt_fail(
                error, "rotation %d is out of range: it must join two of the coefficients 1 to %d",
                i + 1, lifting->size);
        if (abs(rotation->tangent) > DTT_MAX_TANGENT || rotation->tangent % 2)
            return dtt_fail(error,
                            "rotation %d is out of range: its tangent must be even, from -%d to %d",
                            i + 1, DTT_MAX_TANGENT, DTT_MAX_TANGENT);
        const int sine = dtt_rotation_of(0, 1, rotation->tangent).sine;
        if (rotation->sine != sine)
            return dtt_fail(error,
                            "rotation %d is out of range: its sine is %d, but its tangent needs %d",
                            i + 1, rotation->sine, sine);
    }
    uint32_t seen = 0;
    for (int k = 0; k < lifting->size; k++) {
        if (lifting->order[k] >= lifting->size || seen >> lifting->order[k] & 1)
            return dtt_fail(error, "the order is out of range: it must hold each of 1 to %d once",
                            lifting->size);
        seen |= 1U << lifting->order[k];
    }
    return true;
}

bool dtt_accept_lifting(dtt_kernel *kernel, dtt_error *error) {
    dtt_lifting *lifting = &kernel->lifting;
    headroom *room = check_ranges(lifting, error) ? new_headroom(kernel, error) : NULL;
    if (!room)
        return false;
    int safe = 0;
    while (safe < lifting->count && follow(room, &lifting->rotations[safe]))
        safe++;
    free(room);
    if (safe < lifting->count)
        return dtt_fail(error, "rotation %d is out of range: it could overflow 16 bits", safe + 1);
    dtt_lifting_prepare(lifting);
    return true;
}

void dtt_matrix_of_rotations(const dtt_rotation *list, int count, const uint8_t *order, int outputs,
                             int inputs, double *matrix) {
    const double unit = 1 << DTT_LIFTING_SHIFT;
    for (int input = 0; input < inputs; input++) {
        double values[DTT_MAX_VECTOR] = {0};
        values[input] = 1;
        for (const dtt_rotation *rotation = list; rotation < list + count; rotation++) {
            values[rotation->a] += rotation->tangent / unit * values[rotation->b];
            values[rotation->b] -= rotation->sine / unit * values[rotation->a];
            values[rotation->a] += rotation->tangent / unit * values[rotation->b];
        }
        for (int k = 0; k < outputs; k++)
            matrix[k * inputs + input] = values[order[k]];
    }
}

void dtt_lifting_transition(const dtt_lifting *lifting, double *transition) {
    dtt_matrix_of_rotations(lifting->rotations, lifting->count, lifting->order, lifting->size,
                            lifting->size, transition);
}
