// Runs one of the core's numerical routines, from doubles on stdin to doubles on stdout.
//   numerics eigen N           an N x N matrix -> its eigenvectors, and then its eigenvalues
//   numerics orthonormalize N  an N x N matrix -> the nearest orthonormal one
//   numerics NAME N            N arguments -> that elementary function of each
#include <stdio.h>
#include <string.h>

#include "base/eigen.h"
#include "base/elementary.h"
#include "base/linear_algebra.h"
#include "base/memory.h"

enum { STEPS_IN_PI = 1001 };

static double sine(double steps) {
    return dtt_sin_pi((int)steps, STEPS_IN_PI);
}

static double cosine(double steps) {
    return dtt_cos_pi((int)steps, STEPS_IN_PI);
}

static bool apply(const char *name, int size, double *values, dtt_error *error) {
    static const struct {
        const char *name;
        double (*of)(double);
    } functions[] = {{"log", dtt_log},     {"log2", dtt_real_log2}, {"log10", dtt_log10},
                     {"log1p", dtt_log1p}, {"expm1", dtt_expm1},    {"sin", sine},
                     {"cos", cosine}};
    if (strcmp(name, "eigen") == 0)
        return dtt_symmetric_eigen(size, values, values + size * size, error);
    if (strcmp(name, "orthonormalize") == 0)
        return dtt_orthonormalize(size, values, error);
    for (size_t f = 0; f < sizeof functions / sizeof *functions; f++)
        if (strcmp(name, functions[f].name) == 0) {
            for (int i = 0; i < size; i++)
                values[i] = functions[f].of(values[i]);
            return true;
        }
    return dtt_fail(error, "there is no routine %s", name);
}

int main(int count, char **words) {
    enum { ROOM = 1025 * 1024 };
    static double values[ROOM];
    if (count != 3)
        return EXIT_FAILURE;
    const int size = (int)strtol(words[2], NULL, 10);
    const size_t given = fread(values, sizeof *values, ROOM, stdin);
    const size_t results = given + (strcmp(words[1], "eigen") == 0 ? (size_t)size : 0);
    dtt_error error;
    if (!apply(words[1], size, values, &error)) {
        (void)fprintf(stderr, "%s\n", error.message);
        return EXIT_FAILURE;
    }
    return fwrite(values, sizeof *values, results, stdout) == results ? EXIT_SUCCESS : EXIT_FAILURE;
}
