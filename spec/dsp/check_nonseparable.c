// Cases for a model's non-separable transforms, with any table that their header allows.
#include <math.h>
#include <string.h>

#include "check.h"
#include "kernel/nonseparable_table.h"

enum { CASES = 400, MOST_LAYERS = DTT_MAX_SLOT_LAYERS + 2 };

// What lies past a vector's length does not matter.
static void forget_the_rest(check_pair out, int count) {
    memcpy((int16_t *)out.actual + count, (int16_t *)out.expected + count,
           sizeof(int16_t) * (size_t)(dtt_vector_room(count) - count));
}

static void gather_case(check_state *check) {
    const int area = 16 << check_between(check, 0, 4), count = check_between(check, 1, area);
    uint8_t offsets[DTT_MAX_VECTOR];
    for (int i = 0; i < dtt_vector_room(count); i++)
        offsets[i] = (uint8_t)check_between(check, 0, area - 1);
    const int16_t *block = check_input(check, area, INT16_MIN, INT16_MAX);
    const check_pair out = check_output(check, dtt_vector_room(count), sizeof *block);
    check_describe(check, "%d of %d", count, area);
    check->scalar->nonseparable.gather(offsets, count, area, block, out.expected);
    check->tested->nonseparable.gather(offsets, count, area, block, out.actual);
}

static void wide_case(check_state *check) {
    const int most = check_one_in(check, 20) ? DTT_MAX_VECTOR : 40;
    const int rows = check_between(check, 1, most), columns = check_between(check, 1, most);
    const int stride = dtt_vector_room(columns),
              peak = dtt_min(DTT_MAX_WIDE_SUM / columns, INT16_MAX);
    int16_t *entries = check_input(check, dtt_vector_room(rows) * stride, -peak, peak);
    for (int i = 0; i < dtt_vector_room(rows) * stride; i++)
        entries[i] = (int16_t)(i / stride < rows && i % stride < columns ? entries[i] : 0);
    const dtt_wide_matrix matrix = {rows, columns, check_between(check, 1, DTT_MAX_WIDE_SHIFT),
                                    entries};
    const int limit = check_one_in(check, 2) ? 1 << matrix.shift >> 1 : INT16_MAX;
    const int16_t *in = check_input(check, stride, -limit - 1, limit);
    const check_pair out = check_output(check, dtt_vector_room(rows), sizeof *in);
    check_describe(check, "%d rows, %d columns, shift %d", rows, columns, matrix.shift);
    check->scalar->nonseparable.multiply_wide(&matrix, in, out.expected);
    check->tested->nonseparable.multiply_wide(&matrix, in, out.actual);
    forget_the_rest(out, rows);
}

typedef struct drawn_rotations {
    dtt_rotations table;
    dtt_rotation list[MOST_LAYERS * DTT_MAX_SLOTS];
    uint8_t order[DTT_MAX_VECTOR];
} drawn_rotations;

static void shuffle(check_state *check, uint8_t *values, int count) {
    for (int i = 0; i < count; i++) {
        const int j = check_between(check, 0, i);
        values[i] = j < i ? values[j] : 0;
        values[j] = (uint8_t)i;
    }
}

static void draw_rotations(check_state *check, drawn_rotations *drawn) {
    const int inputs = check_between(check, 1, DTT_MAX_SLOTS + 4);
    const int layers = check_between(check, 0, check_one_in(check, 4) ? MOST_LAYERS : 6);
    int count = 0;
    for (int layer = 0; layer < layers; layer++) {
        shuffle(check, drawn->order, inputs);
        for (int i = 0; i + 1 < inputs; i += 2)
            if (!check_one_in(check, 5))
                drawn->list[count++] = dtt_rotation_of(
                    drawn->order[i], drawn->order[i + 1],
                    check_between(check, -DTT_MAX_VECTOR_TANGENT, DTT_MAX_VECTOR_TANGENT));
    }
    shuffle(check, drawn->order, inputs);
    drawn->table = (dtt_rotations){
        .inputs = inputs,
        .outputs = check_one_in(check, 2) ? inputs : check_between(check, 1, inputs),
        .count = count,
        .list = drawn->list,
        .order = drawn->order};
    const int items = (int)(dtt_rotations_storage(inputs, layers) / sizeof(int16_t));
    dtt_rotations_prepare(&drawn->table, check_input(check, items + 1, INT16_MIN, INT16_MAX));
    check_describe(check, "%d inputs, %d outputs, %d layers", inputs, drawn->table.outputs, layers);
}

// Lengths lie on both sides of the most that 16 bits can take.
static const int16_t *draw_vector(check_state *check, int count) {
    const int peak = dtt_min((int)(check_between(check, 20000, 40000) / sqrt(count)), INT16_MAX);
    int16_t *values = check_input(check, dtt_vector_room(count), INT16_MIN, INT16_MAX);
    if (!check_one_in(check, 8))
        check_fill(check, values, count, -peak, peak);
    return values;
}

static void rotate_case(check_state *check) {
    drawn_rotations c;
    draw_rotations(check, &c);
    const int16_t *in = draw_vector(check, c.table.inputs);
    const check_pair out = check_output(check, dtt_vector_room(c.table.outputs), sizeof *in);
    check->scalar->nonseparable.rotate(&c.table, in, out.expected);
    check->tested->nonseparable.rotate(&c.table, in, out.actual);
    forget_the_rest(out, c.table.outputs);
}

static void unrotate_case(check_state *check) {
    drawn_rotations c;
    draw_rotations(check, &c);
    const int16_t *in = draw_vector(check, c.table.outputs);
    const check_pair out = check_output(check, dtt_vector_room(c.table.inputs), sizeof *in);
    check->scalar->nonseparable.unrotate(&c.table, in, out.expected);
    check->tested->nonseparable.unrotate(&c.table, in, out.actual);
    forget_the_rest(out, c.table.inputs);
}

void check_nonseparable(check_state *check) {
    CHECK_FUNCTION(check, nonseparable.gather, CASES, gather_case);
    CHECK_FUNCTION(check, nonseparable.multiply_wide, CASES, wide_case);
    CHECK_FUNCTION(check, nonseparable.rotate, 4 * CASES, rotate_case);
    CHECK_FUNCTION(check, nonseparable.unrotate, 4 * CASES, unrotate_case);
}
