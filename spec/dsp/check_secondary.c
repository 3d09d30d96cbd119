// Cases for the non-separable transforms, with any table that their header allows.
#include "check.h"

enum { CASES = 500, MAX_ENTRIES = DTT_MAX_SECONDARY_INPUTS * DTT_MAX_SECONDARY_INPUTS };

typedef struct secondary_case {
    dtt_secondary table;
    int8_t entries[MAX_ENTRIES];
} secondary_case;

static void draw_secondary(check_state *check, secondary_case *drawn) {
    const int inputs = 16 * check_between(check, 1, 4);
    const int outputs = dtt_max(8, 16 * check_between(check, 0, inputs / 16));
    const int16_t *values = check_input(check, inputs * outputs, INT8_MIN, INT8_MAX);
    for (int i = 0; i < inputs * outputs; i++)
        drawn->entries[i] = (int8_t)values[i];
    drawn->table = (dtt_secondary){.inputs = inputs, .outputs = outputs, .entries = drawn->entries};
    const int items = (int)(dtt_secondary_storage(inputs, outputs) / sizeof *values);
    dtt_secondary_prepare(&drawn->table, (int8_t *)check_input(check, items, 0, 0));
    check_describe(check, "%d inputs, %d outputs", inputs, outputs);
}

static void forward_case(check_state *check) {
    secondary_case c;
    draw_secondary(check, &c);
    const int16_t *in = check_input(check, c.table.inputs, INT16_MIN, INT16_MAX);
    const check_pair out = check_output(check, c.table.outputs, sizeof *in);
    check->scalar->secondary_forward(&c.table, in, out.expected);
    check->tested->secondary_forward(&c.table, in, out.actual);
}

static void inverse_case(check_state *check) {
    secondary_case c;
    draw_secondary(check, &c);
    const int16_t *in = check_input(check, c.table.outputs, INT16_MIN, INT16_MAX);
    const check_pair out = check_output(check, c.table.inputs, sizeof *in);
    check->scalar->secondary_inverse(&c.table, in, out.expected);
    check->tested->secondary_inverse(&c.table, in, out.actual);
}

void check_secondary(check_state *check) {
    CHECK_FUNCTION(check, secondary_forward, CASES, forward_case);
    CHECK_FUNCTION(check, secondary_inverse, CASES, inverse_case);
}
