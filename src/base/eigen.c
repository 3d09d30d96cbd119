// Householder reflections make the matrix tridiagonal, and implicit QL steps then make it diagonal.
// Vectors are rows throughout, so that every inner loop runs along memory.
#include "base/eigen.h"

#include <float.h>
#include <math.h>

#include "base/linear_algebra.h"
#include "base/memory.h"

enum { MAX_STEPS = 100 }; // for one eigenvalue, which usually takes two

// Beside a largest entry near 1, this is far below rounding, yet its square does not underflow.
static const double NEGLIGIBLE = 0x1p-200;

typedef struct problem {
    size_t size;
    double *rows, *diagonal;
    double *beside; // beside[i] joins i and i + 1
    double *work;
} problem;

// Brings the largest entry near 1, so that no square overflows. A power of two rounds nothing.
static bool scale_down(size_t count, double *entries, int *exponent) {
    double largest = 0;
    for (size_t i = 0; i < count; i++) {
        if (!isfinite(entries[i]))
            return false;
        largest = fmax(largest, fabs(entries[i]));
    }
    (void)frexp(largest, exponent);
    for (size_t i = 0; i < count; i++)
        entries[i] = ldexp(entries[i], -*exponent);
    return true;
}

// Replaces x by the v for which I - v v^T reflects x onto its last axis, and returns the last entry
// of that image. If x lies there already, v is zero.
static double make_reflector(size_t length, double *x) {
    const double last = x[length - 1], others = dtt_dot(length - 1, x, x);
    double image = last, factor = 0;
    if (others > NEGLIGIBLE * NEGLIGIBLE) {
        image = -copysign(sqrt(others + last * last), last);
        x[length - 1] -= image;
        factor = 1 / sqrt(image * (image - last));
    }
    for (size_t i = 0; i < length; i++)
        x[i] *= factor;
    return image;
}

// Works from the last row up. Row k keeps its reflector v, and the block A above it becomes
// (I - v v^T) A (I - v v^T), which is A - v w^T - w v^T for w = A v - (v^T A v / 2) v.
static void tridiagonalize(const problem *self) {
    const size_t n = self->size;
    double *w = self->work;
    for (size_t k = n - 1; k > 0; k--) {
        double *v = self->rows + k * n;
        self->diagonal[k] = v[k];
        self->beside[k - 1] = make_reflector(k, v);
        for (size_t i = 0; i < k; i++)
            w[i] = dtt_dot(k, self->rows + i * n, v);
        dtt_add_multiple(k, -dtt_dot(k, v, w) / 2, v, w);
        for (size_t i = 0; i < k; i++) {
            double *row = self->rows + i * n;
            const double v_i = v[i], w_i = w[i];
            for (size_t j = 0; j < k; j++)
                row[j] -= v_i * w[j] + w_i * v[j];
        }
    }
    self->diagonal[0] = self->rows[0];
}

// Replaces the reflectors by their product, which grows from the top left corner.
static void multiply_reflectors(const problem *self) {
    const size_t n = self->size;
    for (size_t k = 0; k < n; k++) {
        double *v = self->rows + k * n;
        for (size_t i = 0; i < k; i++) {
            double *row = self->rows + i * n;
            dtt_add_multiple(k, -dtt_dot(k, row, v), v, row);
        }
        for (size_t j = 0; j < n; j++)
            v[j] = j == k;
    }
}

static void rotate(size_t length, double cosine, double sine, double *restrict first,
                   double *restrict second) {
    for (size_t i = 0; i < length; i++) {
        const double a = first[i], b = second[i];
        first[i] = cosine * a - sine * b;
        second[i] = sine * a + cosine * b;
    }
}

// The length of (x, y), even where their squares would underflow.
static double length_of(double x, double y) {
    const double larger = fmax(fabs(x), fabs(y));
    if (larger > NEGLIGIBLE)
        return sqrt(x * x + y * y);
    return larger == 0 ? 0 : larger * sqrt(x / larger * (x / larger) + y / larger * (y / larger));
}

// Wilkinson's shift: the eigenvalue of the top 2x2 block that is nearer to its first entry.
static double shift_at(const problem *self, size_t top) {
    const double half = (self->diagonal[top + 1] - self->diagonal[top]) / 2, b = self->beside[top];
    return self->diagonal[top] - b * b / (half + copysign(length_of(half, b), half));
}

// The first rotation is that of the shifted matrix's QL factorisation. It puts an entry outside the
// three diagonals, the bulge, which each further rotation moves up by a row until it leaves.
static void ql_step(const problem *self, size_t top, size_t bottom) {
    const size_t n = self->size;
    double *diagonal = self->diagonal, *beside = self->beside;
    double bulge = beside[bottom - 1], below = diagonal[bottom] - shift_at(self, top);
    for (size_t i = bottom; i-- > top;) {
        const double length = length_of(bulge, below);
        const double cosine = length > 0 ? below / length : 1;
        const double sine = length > 0 ? bulge / length : 0;
        if (i + 1 < bottom)
            beside[i + 1] = length;
        const double mixed = sine * (diagonal[i] - diagonal[i + 1]) + 2 * cosine * beside[i];
        diagonal[i] -= sine * mixed;
        diagonal[i + 1] += sine * mixed;
        below = beside[i] = cosine * mixed - beside[i];
        if (i > top) {
            bulge = sine * beside[i - 1];
            beside[i - 1] *= cosine;
        }
        rotate(n, cosine, sine, self->rows + i * n, self->rows + (i + 1) * n);
    }
}

// The last row of the block that starts at `top` and that no negligible entry splits. An entry is
// judged against the whole matrix, since the reflections have left errors of that size anyway.
static size_t block_end(const problem *self, size_t top, size_t steps) {
    // Between equal neighbours, a shift by an entry below their last bit is lost, and QL stalls.
    const double negligible = steps < MAX_STEPS ? DBL_EPSILON / 4 : 16 * DBL_EPSILON;
    size_t end = top;
    while (end + 1 < self->size && fabs(self->beside[end]) > negligible)
        end++;
    return end;
}

static bool diagonalize(const problem *self) {
    for (size_t top = 0; top < self->size; top++)
        for (size_t steps = 0, bottom; (bottom = block_end(self, top, steps)) > top; steps++) {
            if (steps == (size_t)2 * MAX_STEPS)
                return false;
            ql_step(self, top, bottom);
        }
    return true;
}

static void swap(size_t length, double *a, double *b) {
    for (size_t i = 0; i < length; i++) {
        const double kept = a[i];
        a[i] = b[i];
        b[i] = kept;
    }
}

// By selection, which moves few rows, and which orders equal values alike in every C library.
static void sort_by_value(const problem *self) {
    const size_t n = self->size;
    for (size_t k = 0; k < n; k++) {
        size_t least = k;
        for (size_t i = k + 1; i < n; i++)
            least = self->diagonal[i] < self->diagonal[least] ? i : least;
        swap(1, self->diagonal + k, self->diagonal + least);
        swap(n, self->rows + k * n, self->rows + least * n);
    }
}

bool dtt_symmetric_eigen(int size, double *matrix, double *values, dtt_error *error) {
    if (size < 1)
        return dtt_fail(error, "a matrix has size %d; it must be at least 1", size);
    const size_t n = (size_t)size;
    int exponent = 0;
    if (!scale_down(n * n, matrix, &exponent))
        return dtt_fail(error, "a matrix has an entry that is not finite");
    double *beside = dtt_allocate(2 * n, sizeof *beside, error);
    if (!beside)
        return false;
    const problem self = {n, matrix, values, beside, beside + n};
    tridiagonalize(&self);
    multiply_reflectors(&self);
    const bool converged = diagonalize(&self);
    sort_by_value(&self);
    for (size_t k = 0; k < n; k++)
        values[k] = ldexp(values[k], exponent);
    free(beside);
    return converged || dtt_fail(error, "the eigenvalues of a matrix did not converge");
}
