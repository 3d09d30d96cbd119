#ifndef DTT_BASE_SORT_H
#define DTT_BASE_SORT_H

#include <stdlib.h>

static inline int dtt_compare_numbers(const void *a, const void *b) {
    const double first = *(const double *)a, second = *(const double *)b;
    return (first > second) - (first < second);
}

// Into rising order. None may be NaN.
static inline void dtt_sort_numbers(double *values, size_t count) {
    qsort(values, count, sizeof *values, dtt_compare_numbers);
}

#endif
