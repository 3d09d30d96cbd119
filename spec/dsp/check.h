// Checks each SIMD version of a hot loop against the scalar one, bit for bit.
//
// A case draws its input, calls `scalar` and `tested`, and returns. The harness then compares the
// two halves of every output, checks the guards around every buffer, and frees them all.
#ifndef DTT_SPEC_CHECK_H
#define DTT_SPEC_CHECK_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "base/random.h"
#include "dsp/dsp.h"

typedef struct check_state {
    const dtt_dsp *scalar, *tested;
    const dtt_dsp *below; // the level that `tested` inherits from
    dtt_random random;
    struct check_ledger *ledger;
} check_state;

// Two buffers that start out the same, and must end up the same.
typedef struct check_pair {
    void *expected, *actual;
} check_pair;

typedef void (*check_case)(check_state *check);

// Runs `count` cases and prints a line, if this level has a version of its own of the function.
#define CHECK_FUNCTION(check, function, count, run)                                                \
    check_function(check, #function, (check)->tested->function != (check)->below->function, count, \
                   run)
void check_function(check_state *check, const char *name, bool own, int count, check_case run);

// Random choices. Both bounds are included.
int check_between(check_state *check, int low, int high);
bool check_one_in(check_state *check, int count);
int check_side(check_state *check);  // 4, 8, 16 or 32
int check_depth(check_state *check); // 8 or 10

// Fills with values from low to high, in a pattern drawn at random: noise, the two extremes at
// random or as a Walsh function, one extreme, small values, or a few values among zeros.
void check_fill(check_state *check, int16_t *values, int count, int low, int high);

// Buffers last until the case ends. They lie between guards, aligned only to their item size.
int16_t *check_input(check_state *check, int count, int low, int high);
check_pair check_output(check_state *check, int count, size_t item_size); // holds random bytes
check_pair check_in_place(check_state *check, const int16_t *values, int count);

// Names the case's parameters, for the report of a failure.
void check_describe(check_state *check, const char *format, ...)
    __attribute__((format(printf, 2, 3)));
void check_equal(check_state *check, const char *what, int64_t expected, int64_t actual);

void check_alf(check_state *check);
void check_intra(check_state *check);
void check_levels(check_state *check);
void check_matrix(check_state *check);
void check_loop_filters(check_state *check);
void check_pixel(check_state *check);
void check_secondary(check_state *check);
void check_nonseparable(check_state *check);
void check_standard_transforms(check_state *check);
void check_transforms(check_state *check);
void check_trellis(check_state *check);

#endif
