// Transitions from base coefficients to learned ones, one line at a time.
#include <string.h>

#include "base/integer.h"
#include "dsp/versions.h"

typedef void (*line_function)(const void *table, int length, int16_t *line);

static int lifting_step(int factor, int value) {
    return dtt_round_shift(factor * value, DTT_LIFTING_SHIFT);
}

static void rotate(const dtt_rotation *rotation, int sign, int16_t *line) {
    int16_t *a = &line[rotation->a], *b = &line[rotation->b];
    *a = (int16_t)(*a + sign * lifting_step(rotation->tangent, *b));
    *b = (int16_t)(*b - sign * lifting_step(rotation->sine, *a));
    *a = (int16_t)(*a + sign * lifting_step(rotation->tangent, *b));
}

static void lift_line(const void *table, int length, int16_t *line) {
    const dtt_lifting *lifting = table;
    int16_t working[DTT_MAX_SIDE];
    memcpy(working, line, sizeof working);
    for (int i = 0; i < lifting->count; i++)
        rotate(&lifting->rotations[i], 1, working);
    for (int i = 0; i < length; i++)
        line[i] = working[lifting->order[i]];
}

static void unlift_line(const void *table, int length, int16_t *line) {
    const dtt_lifting *lifting = table;
    int16_t ordered[DTT_MAX_SIDE];
    memcpy(ordered, line, sizeof ordered);
    for (int i = 0; i < length; i++)
        line[lifting->order[i]] = ordered[i];
    for (int i = lifting->count - 1; i >= 0; i--)
        rotate(&lifting->rotations[i], -1, line);
}

static void scale_line(const dtt_sparse *sparse, int length, int16_t *line) {
    for (int i = 0; i < length; i++)
        line[i] =
            dtt_clip16(dtt_round_shift(sparse->diagonal[i] * line[i], sparse->diagonal_shift));
}

static void mix_line(const dtt_sparse *sparse, bool transposed, int16_t *line) {
    int16_t before[DTT_MAX_SIDE];
    memcpy(before, line, sizeof before);
    for (int i = 0; i < sparse->span; i++) {
        int sum = 0;
        for (int j = 0; j < sparse->span; j++)
            sum += (transposed ? sparse->offdiagonal[j][i] : sparse->offdiagonal[i][j]) * before[j];
        line[i] = dtt_clip16(before[i] + dtt_round_shift(sum, sparse->offdiagonal_shift));
    }
}

static void sparse_forward_line(const void *table, int length, int16_t *line) {
    scale_line(table, length, line);
    mix_line(table, false, line);
}

static void sparse_inverse_line(const void *table, int length, int16_t *line) {
    mix_line(table, true, line);
    scale_line(table, length, line);
}

// Applies the function to `lines` lines that start `gap` apart and advance by `step`.
DTT_INLINE void each_line(line_function apply, const void *table, int lines, int gap, int length,
                          int step, int16_t *block) {
    int16_t line[DTT_MAX_SIDE] = {0};
    for (int l = 0; table && l < lines; l++) {
        for (int i = 0; i < length; i++)
            line[i] = block[l * gap + i * step];
        apply(table, length, line);
        for (int i = 0; i < length; i++)
            block[l * gap + i * step] = line[i];
    }
}

DTT_INLINE void both_ways(line_function apply, bool rows_first, const void *row, const void *column,
                          int width, int height, const int16_t *in, int16_t *out) {
    memmove(out, in, sizeof *out * (size_t)(width * height));
    if (rows_first)
        each_line(apply, row, height, width, width, 1, out);
    each_line(apply, column, width, 1, height, width, out);
    if (!rows_first)
        each_line(apply, row, height, width, width, 1, out);
}

static void lift(const dtt_lifting *row, const dtt_lifting *column, int width, int height,
                 const int16_t *in, int16_t *out) {
    both_ways(lift_line, true, row, column, width, height, in, out);
}

static void unlift(const dtt_lifting *row, const dtt_lifting *column, int width, int height,
                   const int16_t *in, int16_t *out) {
    both_ways(unlift_line, false, row, column, width, height, in, out);
}

static void sparse_forward(const dtt_sparse *row, const dtt_sparse *column, int width, int height,
                           const int16_t *in, int16_t *out) {
    both_ways(sparse_forward_line, true, row, column, width, height, in, out);
}

static void sparse_inverse(const dtt_sparse *row, const dtt_sparse *column, int width, int height,
                           const int16_t *in, int16_t *out) {
    both_ways(sparse_inverse_line, false, row, column, width, height, in, out);
}

void dtt_transition_scalar(dtt_dsp *dsp) {
    dsp->lift = lift;
    dsp->unlift = unlift;
    dsp->sparse_forward = sparse_forward;
    dsp->sparse_inverse = sparse_inverse;
}
