// Usage: check [seed [function]]. Prints "level function ok" or "level function FAILED: why".
#include "check.h"

#include <inttypes.h>
#include <sanitizer/asan_interface.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { GUARD_SIZE = 128, WIDEST_VECTOR = 64, MAX_BUFFERS = 32 };

// `size` bytes at `start` within an allocation of `total`, the rest of which is `guard` bytes.
typedef struct buffer {
    uint8_t *allocation, guard;
    size_t start, size, total, item_size;
    const uint8_t *expected; // what it must hold at the end, or NULL
} buffer;

typedef struct check_ledger {
    uint64_t seed;
    const char *only; // the one function to check, or NULL
    int failures;
    buffer buffers[MAX_BUFFERS];
    int buffer_count;
    char description[200], failure[200];
} check_ledger;

int check_between(check_state *check, int low, int high) {
    return low + (int)dtt_random_below(&check->random, (uint64_t)((int64_t)high - low + 1));
}

bool check_one_in(check_state *check, int count) {
    return check_between(check, 1, count) == 1;
}

int check_side(check_state *check) {
    return 4 << check_between(check, 0, DTT_SIDES - 1);
}

int check_depth(check_state *check) {
    return 8 + 2 * check_between(check, 0, 1);
}

typedef enum pattern { NOISE, EXTREMES, WALSH, FLAT, SMALL, SPARSE, PATTERNS } pattern;

// `key` is the same for a whole fill.
static int draw(check_state *check, pattern kind, int key, int index, int low, int high) {
    const int reach = 1 << key % 12;
    switch (kind) {
    case EXTREMES:
        return check_between(check, 0, 1) ? high : low;
    case WALSH:
        return __builtin_parity((unsigned)((2 * index + 1) & key)) ? high : low;
    case FLAT:
        return key & 1 ? high : low;
    case SMALL:
        return check_between(check, -reach, reach);
    case SPARSE:
        return check_between(check, 0, reach) ? 0 : check_between(check, low, high);
    default:
        return check_between(check, low, high);
    }
}

void check_fill(check_state *check, int16_t *values, int count, int low, int high) {
    const pattern kind = (pattern)check_between(check, 0, PATTERNS - 1);
    const int key = check_between(check, 0, 2 * DTT_MAX_AREA - 1);
    for (int i = 0; i < count; i++)
        values[i] = (int16_t)dtt_clamp(draw(check, kind, key, i, low, high), low, high);
}

// AddressSanitizer also stops reads of the guards.
static void *add_buffer(check_state *check, int count, size_t item_size, const void *expected) {
    check_ledger *ledger = check->ledger;
    const size_t shift = item_size * (size_t)check_between(check, 0, WIDEST_VECTOR - 1);
    buffer made = {.guard = (uint8_t)check_between(check, 1, UINT8_MAX),
                   .start = GUARD_SIZE + shift % WIDEST_VECTOR,
                   .size = item_size * (size_t)count,
                   .item_size = item_size,
                   .expected = expected};
    made.total = made.start + made.size + GUARD_SIZE;
    made.allocation = malloc(made.total);
    if (!made.allocation || ledger->buffer_count == MAX_BUFFERS)
        abort();
    memset(made.allocation, made.guard, made.total);
    ASAN_POISON_MEMORY_REGION(made.allocation, made.total);
    ASAN_UNPOISON_MEMORY_REGION(made.allocation + made.start, made.size);
    ledger->buffers[ledger->buffer_count++] = made;
    return made.allocation + made.start;
}

static check_pair add_pair(check_state *check, uint8_t *expected, int count, size_t item_size) {
    void *actual = add_buffer(check, count, item_size, expected);
    return (check_pair){expected, memcpy(actual, expected, item_size * (size_t)count)};
}

int16_t *check_input(check_state *check, int count, int low, int high) {
    int16_t *values = add_buffer(check, count, sizeof *values, NULL);
    check_fill(check, values, count, low, high);
    return values;
}

check_pair check_output(check_state *check, int count, size_t item_size) {
    uint8_t *expected = add_buffer(check, count, item_size, NULL);
    for (size_t i = 0; i < item_size * (size_t)count; i++)
        expected[i] = (uint8_t)dtt_random_next(&check->random);
    return add_pair(check, expected, count, item_size);
}

check_pair check_in_place(check_state *check, const int16_t *values, int count) {
    void *expected = add_buffer(check, count, sizeof *values, NULL);
    memcpy(expected, values, sizeof *values * (size_t)count);
    return add_pair(check, expected, count, sizeof *values);
}

void check_describe(check_state *check, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(check->ledger->description, sizeof check->ledger->description, format,
                    arguments);
    va_end(arguments);
}

void check_equal(check_state *check, const char *what, int64_t expected, int64_t actual) {
    check_ledger *ledger = check->ledger;
    if (actual != expected && !ledger->failure[0])
        (void)snprintf(ledger->failure, sizeof ledger->failure, "%s is %" PRId64 ", not %" PRId64,
                       what, actual, expected);
}

static void compare_output(check_ledger *ledger, const buffer *output) {
    const uint8_t *actual = output->allocation + output->start;
    if (ledger->failure[0] || memcmp(actual, output->expected, output->size) == 0)
        return;
    size_t first = 0;
    while (actual[first] == output->expected[first])
        first++;
    (void)snprintf(ledger->failure, sizeof ledger->failure, "an output differs at item %zu",
                   first / output->item_size);
}

static void compare_guards(check_state *check, const buffer *guarded) {
    ASAN_UNPOISON_MEMORY_REGION(guarded->allocation, guarded->total);
    int before = 0, after = 0;
    for (size_t i = 0; i < guarded->start; i++)
        before += guarded->allocation[i] != guarded->guard;
    for (size_t i = guarded->start + guarded->size; i < guarded->total; i++)
        after += guarded->allocation[i] != guarded->guard;
    check_equal(check, "the count of bytes written before a buffer", 0, before);
    check_equal(check, "the count of bytes written after a buffer", 0, after);
}

// Last to first, since an output comes after the buffer that it is compared with.
static void finish_case(check_state *check) {
    check_ledger *ledger = check->ledger;
    while (ledger->buffer_count > 0) {
        const buffer *last = &ledger->buffers[--ledger->buffer_count];
        if (last->expected)
            compare_output(ledger, last);
        compare_guards(check, last);
        free(last->allocation);
    }
}

void check_function(check_state *check, const char *name, bool own, int count, check_case run) {
    check_ledger *ledger = check->ledger;
    if (!own || (ledger->only && strcmp(ledger->only, name) != 0))
        return;
    printf("%s %s ", dtt_simd_names[check->tested->level], name);
    (void)fflush(stdout); // so that a crash names its function
    ledger->description[0] = ledger->failure[0] = '\0';
    for (int i = 0; i < count; i++) {
        check->random.state = dtt_mix(ledger->seed, (uint64_t)i);
        run(check);
        finish_case(check);
        if (ledger->failure[0]) {
            printf("FAILED: %s in case %d (%s)\n", ledger->failure, i, ledger->description);
            ledger->failures++;
            return;
        }
    }
    printf("ok (%d cases)\n", count);
}

static void check_level(check_state *check) {
    check_matrix(check);
    check_secondary(check);
    check_nonseparable(check);
    check_standard_transforms(check);
    check_transforms(check);
    check_alf(check);
    check_levels(check);
    check_trellis(check);
    check_loop_filters(check);
    check_pixel(check);
    check_intra(check);
}

int main(int count, char **arguments) {
    check_ledger ledger = {.seed = count > 1 ? strtoull(arguments[1], NULL, 10) : 1,
                           .only = count > 2 ? arguments[2] : NULL};
    const dtt_dsp *scalar = dtt_dsp_for(DTT_SIMD_NONE);
    check_state check = {.scalar = scalar, .below = scalar, .ledger = &ledger};
    for (dtt_simd level = DTT_SIMD_NONE; level < DTT_SIMD_LEVELS; level++) {
        check.tested = dtt_dsp_for(level);
        if (!check.tested)
            continue;
        check_level(&check);
        check.below = check.tested;
    }
    return ledger.failures ? EXIT_FAILURE : EXIT_SUCCESS;
}
