// Blocks as lists of lines, for transitions that work on a whole line at a time. Those are
// written once, in lifting_lines.h and sparse_lines.h, over what each vector unit provides:
//   chunk, CHUNK                    a vector of 16-bit values, and how many
//   load_line, store_line           the first chunk of a line, or all of a shorter line
//   splat_factor                    a chunk full of a factor, from a pair that holds it twice
//   add, subtract, add_saturating
//   multiply_high                   (a b + 2^14) >> 15
//   start_sum, add_terms, finish_sum   a wide_sum of 32 bits, then rounded, shifted and clipped
//   transpose_lines(from, width, height, to)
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

#endif
