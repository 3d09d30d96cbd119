// What the trellis's paths chose in earlier subblocks. It stays where it was written, and only the
// shuffles that lead back to it follow the paths.
#ifndef DTT_DSP_X86_TRELLIS_HISTORY_H
#define DTT_DSP_X86_TRELLIS_HISTORY_H

#include "dsp/x86/trellis_step.h"

// A subblock's neighbours are among the 16 before it.
enum { RECORDS = 16, GRID = 9, CELLS = 3 * sizeof(lanes) };

typedef struct record {
    lanes states;       // a shuffle to those that today's paths were in at the subblock's end
    lanes coded;        // sb_coded_flag as a mask
    lanes marks[STEPS]; // by place
} record;

typedef struct history {
    record records[RECORDS];
    int count;
    uint8_t numbers[CELLS]; // by row and column: the count after that subblock, or 0
} history;

// GCC would clear these few bytes with a slow string instruction.
DTT_INLINE void start_history(history *self) {
    self->count = 0;
    DTT_UNROLLED_FOR (size_t i = 0; i < sizeof self->numbers; i += sizeof(lanes))
        store(self->numbers + i, splat(0));
}

DTT_INLINE int cell_of(const dtt_trellis_batch *batch, int index) {
    return GRID * (batch->subblocks[2 * index + 1] >> (4 - batch->log2_sb_width)) +
           (batch->subblocks[2 * index] >> batch->log2_sb_width);
}

DTT_INLINE const record *record_at(const history *self, int cell) {
    static const record none;
    const unsigned number = self->numbers[cell];
    return number ? &self->records[(number - 1) % RECORDS] : &none;
}

// Whether each path has coded the subblock to the right or the one below.
DTT_INLINE lanes has_coded_neighbour(const history *self, int cell) {
    const record *right = record_at(self, cell + 1), *below = record_at(self, cell + GRID);
    return pick(right->coded, right->states) | pick(below->coded, below->states);
}

DTT_INLINE void sum_outer_marks_for(const history *self, int cell, int log2_width, lanes *sums) {
    const int width = 1 << log2_width, height = STEPS >> log2_width;
    const record *records[2][2] = {
        {NULL, record_at(self, cell + 1)},
        {record_at(self, cell + GRID), record_at(self, cell + GRID + 1)}};
    DTT_UNROLLED_FOR (int step = 0; step < STEPS; step++) {
        const int place = dtt_trellis_scans[log2_width][step];
        lanes sum = splat(0);
        bool any = false;
        DTT_UNROLLED_FOR (int i = 0; i < DTT_TRELLIS_NEIGHBOURS; i++) {
            const int x = place % width + dtt_trellis_across[i];
            const int y = place / width + dtt_trellis_down[i];
            // A subblock that is one level thick has none beside it.
            if ((x < width && y < height) || (x >= width && width == 1) ||
                (y >= height && height == 1))
                continue;
            const record *from = records[y >= height][x >= width];
            const lanes marks = pick(from->marks[y % height * width + x % width], from->states);
            sum = any ? V(adds_epu8)(sum, marks) : marks;
            any = true;
        }
        sums[step] = sum;
    }
}

// For each step, the sum of the marks of those neighbours that lie in other subblocks.
DTT_APART void sum_outer_marks(const history *self, int cell, int log2_width,
                               lanes *restrict sums) {
    if (log2_width == 2)
        sum_outer_marks_for(self, cell, 2, sums);
    else if (log2_width == 0)
        sum_outer_marks_for(self, cell, 0, sums);
    else if (log2_width == 1)
        sum_outer_marks_for(self, cell, 1, sums);
    else if (log2_width == 3)
        sum_outer_marks_for(self, cell, 3, sums);
    else
        sum_outer_marks_for(self, cell, 4, sums);
}

// Goes one shuffle further back. Paths that had not begun keep their sign bits.
DTT_INLINE lanes follow(lanes earlier, lanes later) {
    return ~pick(~earlier, later);
}

// Records a subblock from the choices of its steps, up to `top`.
DTT_INLINE void remember(history *self, int cell, const uint8_t *places, const choice *choices,
                         int top, lanes skips) {
    const lanes same = from_states(0, 1, 2, 3);
    record *latest = &self->records[(unsigned)self->count % RECORDS];
    lanes states = same | skips;
    if (top < STEPS - 1)
        DTT_UNROLLED_FOR (int place = 0; place < STEPS; place++)
            latest->marks[place] = splat(0);
    for (int step = 0; step <= top; step++) {
        latest->marks[places[step]] = pick(choices[step].marks, states);
        states = follow(choices[step].from, states);
    }
    states = either(skips, same, states);
    for (int i = 0; i < dtt_min(self->count, RECORDS); i++)
        self->records[i].states = follow(self->records[i].states, states);
    latest->states = same;
    latest->coded = ~skips;
    self->numbers[cell] = (uint8_t)++self->count;
}

#endif
