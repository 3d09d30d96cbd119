// Cases for the transitions, with any tables that their headers allow.
#include <string.h>

#include "check.h"

enum { CASES = 1500 };

// Squares have code of their own, so they come up more often than by chance.
static int other_side(check_state *check, int side) {
    return check_one_in(check, 2) ? side : check_side(check);
}

static int kept_side(check_state *check, int side) {
    return side == 32 && check_one_in(check, 2) ? 16 : side;
}

// A table for `side` coefficients: of that size, or of size 32 with a span that fits.
typedef struct extent {
    int size, span;
} extent;

static extent draw_extent(check_state *check, int side) {
    const int span =
        check_one_in(check, 2) ? kept_side(check, side) : check_between(check, 2, side);
    return (extent){side == 16 && check_one_in(check, 3) ? 32 : side, span};
}

static int16_t draw_factor(check_state *check) {
    const int limit = (1 << DTT_LIFTING_SHIFT) - 1;
    return (int16_t)dtt_clamp(check_between(check, -limit - 32, limit + 32), -limit, limit);
}

static const dtt_lifting *draw_lifting(check_state *check, int side, dtt_lifting *lifting) {
    if (check_one_in(check, 8))
        return NULL;
    const extent reach = draw_extent(check, side);
    memset(lifting, 0, sizeof *lifting);
    lifting->size = reach.size;
    lifting->count = check_one_in(check, 30)
                         ? DTT_MAX_ROTATIONS
                         : check_between(check, 0, reach.span << check_between(check, 0, 2));
    for (int i = 0; i < lifting->count; i++) {
        dtt_rotation *rotation = &lifting->rotations[i];
        rotation->a = (uint8_t)check_between(check, 0, reach.span - 1);
        rotation->b =
            (uint8_t)((rotation->a + check_between(check, 1, reach.span - 1)) % reach.span);
        rotation->tangent = draw_factor(check);
        rotation->sine = draw_factor(check);
    }
    const int shuffled =
        check_one_in(check, 3)
            ? 0
            : check_between(check, reach.span, check_one_in(check, 4) ? side : reach.span);
    for (int i = 0; i < reach.size; i++) {
        const int other = i < shuffled ? check_between(check, 0, i) : i;
        lifting->order[i] = lifting->order[other];
        lifting->order[other] = (uint8_t)i;
    }
    dtt_lifting_prepare(lifting);
    return lifting;
}

static const dtt_sparse *draw_sparse(check_state *check, int side, dtt_sparse *sparse) {
    if (check_one_in(check, 8))
        return NULL;
    const extent reach = draw_extent(check, side);
    memset(sparse, 0, sizeof *sparse);
    sparse->size = reach.size;
    sparse->diagonal_bits = check_between(check, 1, 15);
    sparse->diagonal_shift =
        check_one_in(check, 2) ? sparse->diagonal_bits - 1 : check_between(check, 0, 14);
    sparse->offdiagonal_bits = check_between(check, 1, 8);
    sparse->offdiagonal_shift = check_between(check, 0, 7);
    check_fill(check, sparse->diagonal, reach.size, 0, (1 << sparse->diagonal_bits) - 1);
    const int limit = 1 << (sparse->offdiagonal_bits - 1), rarity = 1 << check_between(check, 0, 6);
    for (int i = 0; i < reach.span; i++)
        for (int j = 0; j < reach.span; j++)
            if (check_one_in(check, rarity))
                sparse->offdiagonal[i][j] = (int8_t)check_between(check, -limit, limit - 1);
    dtt_sparse_prepare(sparse);
    return sparse;
}

typedef struct transition_case {
    int width, height;
    const int16_t *scalar_in, *tested_in;
    check_pair out;
} transition_case;

static transition_case draw_transition_case(check_state *check) {
    const int width = check_side(check), height = other_side(check, width);
    const int16_t *in = check_input(check, width * height, INT16_MIN, INT16_MAX);
    const bool in_place = check_one_in(check, 2);
    check_describe(check, "%dx%d%s", width, height, in_place ? ", in place" : "");
    if (!in_place)
        return (transition_case){width, height, in, in,
                                 check_output(check, width * height, sizeof *in)};
    const check_pair out = check_in_place(check, in, width * height);
    return (transition_case){width, height, out.expected, out.actual, out};
}

#define TRANSITION_CASE(function, table, draw)                                                     \
    static void function##_case(check_state *check) {                                              \
        table storage[2];                                                                          \
        const transition_case c = draw_transition_case(check);                                     \
        const table *row = draw(check, c.width, &storage[0]);                                      \
        const table *column = draw(check, c.height, &storage[1]);                                  \
        check->scalar->function(row, column, c.width, c.height, c.scalar_in, c.out.expected);      \
        check->tested->function(row, column, c.width, c.height, c.tested_in, c.out.actual);        \
    }

TRANSITION_CASE(lift, dtt_lifting, draw_lifting)
TRANSITION_CASE(unlift, dtt_lifting, draw_lifting)
TRANSITION_CASE(sparse_forward, dtt_sparse, draw_sparse)
TRANSITION_CASE(sparse_inverse, dtt_sparse, draw_sparse)

static void lift_batch_case(check_state *check) {
    dtt_lifting storage[2];
    const int width = check_side(check), height = other_side(check, width), area = width * height;
    const int count = check_between(check, 1, 2 * DTT_MAX_AREA / area);
    const bool inverse = check_one_in(check, 2);
    const dtt_lifting *row = draw_lifting(check, width, &storage[0]);
    const dtt_lifting *column = draw_lifting(check, height, &storage[1]);
    const int16_t *in = check_input(check, count * area, INT16_MIN, INT16_MAX);
    const check_pair out = check_in_place(check, in, count * area);
    check_describe(check, "%d of %dx%d%s", count, width, height, inverse ? ", inverse" : "");
    const int done =
        check->tested->lift_batch(row, column, inverse, width, height, count,
                                  check_one_in(check, 2) ? in : out.actual, out.actual);
    for (int i = 0; i < done; i++)
        (inverse ? check->scalar->unlift : check->scalar->lift)(
            row, column, width, height, in + i * area, (int16_t *)out.expected + i * area);
}

void check_transforms(check_state *check) {
    CHECK_FUNCTION(check, lift, CASES, lift_case);
    CHECK_FUNCTION(check, unlift, CASES, unlift_case);
    CHECK_FUNCTION(check, lift_batch, CASES, lift_batch_case);
    CHECK_FUNCTION(check, sparse_forward, CASES, sparse_forward_case);
    CHECK_FUNCTION(check, sparse_inverse, CASES, sparse_inverse_case);
}
