// Blocks as lists of lines, for transitions that work on a whole line at a time.
#ifndef DTT_DSP_LINES_H
#define DTT_DSP_LINES_H

#include "base/integer.h"
#include "dsp/compiler.h"
#include "dsp/tables.h"

typedef struct dtt_lines {
    int16_t *start;
    ptrdiff_t stride;
    bool reordered; // line i is at place order[i]
    const uint8_t *order;
} dtt_lines;

static const uint8_t dtt_natural_order[DTT_MAX_SIDE] = {0,  1,  2,  3,  4,  5,  6,  7,  8,  9,  10,
                                                        11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21,
                                                        22, 23, 24, 25, 26, 27, 28, 29, 30, 31};

// The lines are only as writable as the block was.
DTT_INLINE dtt_lines dtt_block_lines(const int16_t *block, int width) {
    return (dtt_lines){(int16_t *)block, width, false, NULL};
}

DTT_INLINE dtt_lines dtt_work_lines(int16_t *work) {
    return dtt_block_lines(work, DTT_MAX_SIDE);
}

DTT_INLINE dtt_lines dtt_reordered(dtt_lines lines, const uint8_t *order) {
    return (dtt_lines){lines.start, lines.stride, true, order};
}

DTT_INLINE int16_t *dtt_line(dtt_lines lines, int i) {
    return lines.start + (lines.reordered ? lines.order[i] : i) * lines.stride;
}

// Defines `name` from an inlined transition, with versions of their own for the square blocks.
#define DTT_DEFINE_TRANSITION(name, table, transition)                                             \
    DTT_TRANSITION_SHAPE(name##_4, table, transition, 4, 4)                                        \
    DTT_TRANSITION_SHAPE(name##_8, table, transition, 8, 8)                                        \
    DTT_TRANSITION_SHAPE(name##_16, table, transition, 16, 16)                                     \
    DTT_TRANSITION_SHAPE(name##_32, table, transition, 32, 32)                                     \
    DTT_TRANSITION_SHAPE(name##_any, table, transition, width, height)                             \
    static void name(const table *row, const table *column, int width, int height,                 \
                     const int16_t *in, int16_t *out) {                                            \
        (width != height ? name##_any                                                              \
         : width == 4    ? name##_4                                                                \
         : width == 8    ? name##_8                                                                \
         : width == 16   ? name##_16                                                               \
                         : name##_32)(row, column, width, height, in, out);                          \
    }

#define DTT_TRANSITION_SHAPE(name, table, transition, known_width, known_height)                   \
    DTT_APART void name(const table *row, const table *column, int width, int height,              \
                        const int16_t *in, int16_t *out) {                                         \
        (void)width, (void)height;                                                                 \
        transition(row, column, known_width, known_height, in, out);                               \
    }

#endif
