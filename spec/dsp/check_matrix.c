// Cases for the matrix passes, with any matrices and shapes that their headers allow.
#include <string.h>

#include "check.h"
#include "vvc/bases.h"

enum { CASES = 4000 };

// A standard matrix, or a random one: mirrored, mirrored but for one entry, or neither.
static const dtt_matrix *draw_matrix(check_state *check, int size, dtt_matrix *matrix) {
    if (check_one_in(check, 3))
        return dtt_base_matrix(
            (dtt_base)check_between(check, 0, dtt_is_side(size) ? DTT_BASES - 1 : 0), size);
    const int limit = check_one_in(check, 2) ? DTT_MAX_MATRIX_ENTRY : INT8_MAX;
    const bool mirrored = check_one_in(check, 2);
    memset(matrix, 0, sizeof *matrix);
    matrix->size = size;
    for (int k = 0; k < dtt_matrix_vectors(matrix); k++) {
        int16_t *vector = matrix->entries[k];
        check_fill(check, vector, size, -limit, limit);
        for (int x = 0; mirrored && x < size / 2; x++)
            vector[size - 1 - x] = (int16_t)(k % 2 ? -vector[x] : vector[x]);
    }
    if (check_one_in(check, 4))
        matrix->entries[check_between(check, 0, dtt_matrix_vectors(matrix) - 1)]
                       [check_between(check, 0, size - 1)] = 1;
    dtt_matrix_prepare(matrix);
    return matrix;
}

typedef struct matrix_case {
    dtt_matrix storage[2];
    const dtt_matrix *row, *column;
    int width, height, kept_width, kept_height, depth;
} matrix_case;

static int draw_kept_side(check_state *check, int side) {
    const int most = dtt_min(side, DTT_MAX_SIDE);
    return side <= 4 || check_one_in(check, 2) ? most
                                               : 1 << check_between(check, 2, dtt_log2(most));
}

static void draw_matrix_case(check_state *check, int least_height, matrix_case *drawn) {
    do {
        drawn->width = 1 << check_between(check, 1, 6);
        drawn->height = 1 << check_between(check, dtt_log2(least_height), 6);
    } while (drawn->width * drawn->height < 16);
    drawn->kept_width = draw_kept_side(check, drawn->width);
    drawn->kept_height = draw_kept_side(check, drawn->height);
    drawn->depth = check_depth(check);
    drawn->row = draw_matrix(check, drawn->width, &drawn->storage[0]);
    drawn->column =
        drawn->height == 1 ? NULL : draw_matrix(check, drawn->height, &drawn->storage[1]);
    check_describe(check, "%dx%d, keeping %dx%d, %d bits", drawn->width, drawn->height,
                   drawn->kept_width, drawn->kept_height, drawn->depth);
}

static const int16_t *draw_residual(check_state *check, const matrix_case *drawn) {
    const int peak = (1 << drawn->depth) - 1;
    return check_input(check, drawn->width * drawn->height, -peak, peak);
}

// Also at, and just past, the 15 bits up to which mirrored lines may be added first.
static const int16_t *draw_coefficients(check_state *check, int count) {
    if (check_one_in(check, 2))
        return check_input(check, count, INT16_MIN, INT16_MAX);
    int16_t *values =
        check_input(check, count, -16384 - check_one_in(check, 4), 16383 + check_one_in(check, 4));
    if (check_one_in(check, 4))
        values[check_between(check, 0, count - 1)] = check_one_in(check, 2) ? INT16_MIN : INT16_MAX;
    return values;
}

static void forward_case(check_state *check) {
    matrix_case c;
    draw_matrix_case(check, 2, &c);
    const int16_t *in = draw_residual(check, &c);
    const check_pair out = check_output(check, c.kept_width * c.kept_height, sizeof *in);
    check->scalar->forward(c.row, c.column, c.kept_width, c.kept_height, c.depth, in, out.expected);
    check->tested->forward(c.row, c.column, c.kept_width, c.kept_height, c.depth, in, out.actual);
}

static void forward_rows_case(check_state *check) {
    matrix_case c;
    draw_matrix_case(check, 1, &c);
    const int16_t *in = draw_residual(check, &c);
    const check_pair out = check_output(check, c.kept_width * c.height, sizeof *in);
    check->scalar->forward_rows(c.row, c.kept_width, c.height, c.depth, in, out.expected);
    check->tested->forward_rows(c.row, c.kept_width, c.height, c.depth, in, out.actual);
}

static void forward_columns_case(check_state *check) {
    matrix_case c;
    draw_matrix_case(check, 2, &c);
    const int16_t *in = draw_coefficients(check, c.kept_width * c.height);
    const check_pair out = check_output(check, c.kept_width * c.kept_height, sizeof *in);
    check->scalar->forward_columns(c.column, c.kept_width, c.kept_height, in, out.expected);
    check->tested->forward_columns(c.column, c.kept_width, c.kept_height, in, out.actual);
}

static void inverse_case(check_state *check) {
    matrix_case c;
    draw_matrix_case(check, 1, &c);
    const int16_t *in = draw_coefficients(check, c.kept_width * c.kept_height);
    const check_pair out = check_output(check, c.width * c.height, sizeof *in);
    check->scalar->inverse(c.row, c.column, c.kept_width, c.kept_height, c.depth, in, out.expected);
    check->tested->inverse(c.row, c.column, c.kept_width, c.kept_height, c.depth, in, out.actual);
}

void check_matrix(check_state *check) {
    CHECK_FUNCTION(check, forward, CASES, forward_case);
    CHECK_FUNCTION(check, forward_rows, CASES, forward_rows_case);
    CHECK_FUNCTION(check, forward_columns, CASES, forward_columns_case);
    CHECK_FUNCTION(check, inverse, CASES, inverse_case);
}
