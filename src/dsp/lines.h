// Blocks as lists of lines, for transitions that work on a whole line at a time.
#ifndef DTT_DSP_LINES_H
#define DTT_DSP_LINES_H

#include "base/integer.h"
#include "dsp/compiler.h"
#include "dsp/tables.h"

typedef struct dtt_lines {
    int16_t *start;
    ptrdiff_t stride;
    const uint8_t *order; // line i is stored at place order[i]; NULL for place i
} dtt_lines;

static const uint8_t dtt_natural_order[DTT_MAX_SIDE] = {0,  1,  2,  3,  4,  5,  6,  7,  8,  9,  10,
                                                        11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21,
                                                        22, 23, 24, 25, 26, 27, 28, 29, 30, 31};

// The lines are only as writable as the block was.
DTT_INLINE dtt_lines dtt_block_lines(const int16_t *block, int width) {
    return (dtt_lines){(int16_t *)block, width, NULL};
}

DTT_INLINE dtt_lines dtt_work_lines(int16_t *work, const uint8_t *order) {
    return (dtt_lines){work, DTT_MAX_SIDE, order};
}

DTT_INLINE int16_t *dtt_line(dtt_lines lines, int i) {
    return lines.start + (lines.order ? lines.order[i] : i) * lines.stride;
}

// Calls an inlined transition with constant sides if the block is square.
#define DTT_WITH_CONSTANT_SQUARES(transition, row, column, width, height, in, out)                 \
    switch ((width) == (height) ? (width) : 0) {                                                   \
    case 4:                                                                                        \
        transition(row, column, 4, 4, in, out);                                                    \
        break;                                                                                     \
    case 8:                                                                                        \
        transition(row, column, 8, 8, in, out);                                                    \
        break;                                                                                     \
    case 16:                                                                                       \
        transition(row, column, 16, 16, in, out);                                                  \
        break;                                                                                     \
    case 32:                                                                                       \
        transition(row, column, 32, 32, in, out);                                                  \
        break;                                                                                     \
    default:                                                                                       \
        transition(row, column, width, height, in, out);                                           \
    }

#endif
