#include "base/linear_algebra.h"

#include <math.h>
#include <string.h>

#include "base/eigen.h"
#include "base/memory.h"

// A vector that projections have cut to this share of its scale is mostly rounding error.
static const double DEPENDENT = 1e-13;

double dtt_dot(size_t length, const double *a, const double *b) {
    enum { LANES = 8 }; // separate sums let the compiler use SIMD without changing the result
    double lanes[LANES] = {0}, sum = 0;
    size_t i = 0;
    for (; i + LANES <= length; i += LANES)
        for (size_t lane = 0; lane < LANES; lane++)
            lanes[lane] += a[i + lane] * b[i + lane];
    for (; i < length; i++)
        sum += a[i] * b[i];
    for (size_t lane = 0; lane < LANES; lane++)
        sum += lanes[lane];
    return sum;
}

void dtt_add_multiple(size_t length, double factor, const double *vector, double *sum) {
    for (size_t i = 0; i < length; i++)
        sum[i] += factor * vector[i];
}

void dtt_multiply_rows(int size, const double *a, const double *b, double *out) {
    enum { CACHED_ROWS = 32 };
    const size_t n = (size_t)size;
    for (size_t first = 0; first < n; first += CACHED_ROWS)
        for (size_t i = 0; i < n; i++)
            for (size_t j = first; j < n && j < first + CACHED_ROWS; j++)
                out[i * n + j] = dtt_dot(n, a + i * n, b + j * n);
}

// Solves L^T x = vector in place, where L is the lower triangle of the matrix.
static void back_substitute(size_t n, const double *lower, double *vector) {
    for (size_t i = n; i-- > 0;) {
        vector[i] /= lower[i * n + i];
        dtt_add_multiple(i, -vector[i], lower + i * n, vector);
    }
}

// Cholesky's method. Each row of the factor serves the forward substitution as soon as it is known.
bool dtt_solve_definite(int size, double *matrix, double *vector) {
    const size_t n = (size_t)size;
    for (size_t i = 0; i < n; i++) {
        double *row = matrix + i * n;
        for (size_t j = 0; j < i; j++)
            row[j] = (row[j] - dtt_dot(j, row, matrix + j * n)) / matrix[j * n + j];
        const double pivot = row[i] - dtt_dot(i, row, row);
        if (!(pivot > 0))
            return false;
        row[i] = sqrt(pivot);
        vector[i] = (vector[i] - dtt_dot(i, row, vector)) / row[i];
    }
    back_substitute(n, matrix, vector);
    return true;
}

// Takes from a vector its parts along `count` orthonormal rows, adds their sizes to `parts` unless
// that is NULL, and returns the length that is left. The second pass removes the first's rounding.
static double project_out(size_t count, size_t length, const double *rows, double *vector,
                          double *parts) {
    for (int pass = 0; pass < 2; pass++)
        for (size_t k = 0; k < count; k++) {
            const double part = dtt_dot(length, rows + k * length, vector);
            dtt_add_multiple(length, -part, rows + k * length, vector);
            if (parts)
                parts[k] += part;
        }
    return sqrt(dtt_dot(length, vector, vector));
}

static void divide(size_t length, double *vector, double divisor) {
    for (size_t i = 0; i < length; i++)
        vector[i] /= divisor;
}

// Gram-Schmidt writes the rows as L Q, and then the mix solves L^T mix = Q target.
bool dtt_least_squares(int terms, int length, double *rows, double *target, dtt_error *error) {
    const size_t n = (size_t)terms, m = (size_t)length;
    double *lower = dtt_allocate(n + 1, n * sizeof *lower, error);
    if (!lower)
        return false;
    bool independent = terms <= length;
    for (size_t k = 0; independent && k < n; k++) {
        double *row = rows + k * m;
        const double whole = sqrt(dtt_dot(m, row, row));
        const double left = lower[k * n + k] = project_out(k, m, rows, row, lower + k * n);
        independent = left > DEPENDENT * whole;
        if (independent)
            divide(m, row, left);
    }
    if (independent) {
        double *mix = lower + n * n;
        project_out(n, m, rows, target, mix);
        back_substitute(n, lower, mix);
        memcpy(target, mix, n * sizeof *mix);
    }
    free(lower);
    return independent || dtt_fail(error, "these %d values cannot decide %d terms", length, terms);
}

// Makes row k a unit vector at right angles to the rows before it. If nothing of it is left, an
// axis takes its place: the squares of what is left of the n axes add up to at least 1.
static void orthonormalize_row(size_t n, size_t k, double scale, double *rows) {
    double *row = rows + k * n, left = project_out(k, n, rows, row, NULL);
    bool found = left > DEPENDENT * scale;
    for (size_t axis = 0; !found && axis < n; axis++) {
        for (size_t i = 0; i < n; i++)
            row[i] = i == axis;
        left = project_out(k, n, rows, row, NULL);
        found = left * left > 0.5 / (double)n;
    }
    divide(n, row, left);
}

// With the singular value decomposition A = U S V^T, the answer is U V^T. The columns of U are the
// eigenvectors of A A^T, and those of V are the rows of U^T A, at unit length.
bool dtt_orthonormalize(int size, double *matrix, dtt_error *error) {
    const size_t n = (size_t)size;
    double *u = dtt_allocate(2 * n + 1, n * sizeof *u, error);
    if (!u)
        return false;
    double *v = u + n * n, *negated_squares = v + n * n;
    dtt_multiply_rows(size, matrix, matrix, u);
    for (size_t i = 0; i < n * n; i++)
        u[i] = -u[i]; // so that the largest singular value, which is the best known, comes first
    const bool solved = dtt_symmetric_eigen(size, u, negated_squares, error);
    if (solved) {
        for (size_t k = 0; k < n; k++) {
            for (size_t i = 0; i < n; i++)
                dtt_add_multiple(n, u[k * n + i], matrix + i * n, v + k * n);
            orthonormalize_row(n, k, sqrt(fabs(negated_squares[0])), v);
        }
        memset(matrix, 0, n * n * sizeof *matrix);
        for (size_t k = 0; k < n; k++)
            for (size_t i = 0; i < n; i++)
                dtt_add_multiple(n, u[k * n + i], v + k * n, matrix + i * n);
    }
    free(u);
    return solved;
}
