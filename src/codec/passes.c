#include "codec/passes.h"

#include <string.h>

enum { KINDS = DTT_BASES * 2 };

void dtt_crop(const int16_t *in, int width, int columns, int rows, int16_t *out) {
    if (columns == width)
        memmove(out, in, sizeof *in * (size_t)(width * rows));
    for (size_t y = 0; columns < width && y < (size_t)rows; y++)
        memmove(out + y * DTT_MTS_EXTENT, in + y * DTT_MAX_SIDE, sizeof *in * DTT_MTS_EXTENT);
}

static int kind_of(const dtt_kernel *kernel, int outputs) {
    return 2 * (int)kernel->base + (outputs < kernel->size);
}

static bool is_made(const dtt_passes *self, int bit) {
    return self->made >> bit & 1;
}

static const int16_t *row_pass(dtt_passes *self, const dtt_kernel *row, int width, int height) {
    const int kind = kind_of(row, width), bit = KINDS * KINDS + kind;
    if (is_made(self, bit))
        return self->rows[kind];
    if (is_made(self, bit & ~1))
        dtt_crop(self->rows[kind & ~1], row->size, width, height, self->rows[kind]);
    else
        self->dsp->forward_rows(row->base_matrix, width, height, self->depth, self->residual,
                                self->rows[kind]);
    self->made |= (uint64_t)1 << bit;
    return self->rows[kind];
}

static const int16_t *first_stage(dtt_passes *self, dtt_transform transform, int width,
                                  int height) {
    const dtt_kernel *row = transform.row, *column = transform.column;
    if (row->form == DTT_DENSE || column->form == DTT_DENSE) {
        self->dsp->forward(dtt_kernel_first_stage(row), dtt_kernel_first_stage(column), width,
                           height, self->depth, self->residual, self->result);
        return self->result;
    }
    const int slot = kind_of(row, width) * KINDS + kind_of(column, height);
    const int whole = kind_of(row, row->size) * KINDS + kind_of(column, column->size);
    if (is_made(self, slot))
        return self->both[slot];
    if (is_made(self, whole))
        dtt_crop(self->both[whole], row->size, width, height, self->both[slot]);
    else
        self->dsp->forward_columns(column->base_matrix, width, height,
                                   row_pass(self, row, width, column->size), self->both[slot]);
    self->made |= (uint64_t)1 << slot;
    return self->both[slot];
}

const int16_t *dtt_passes_forward(dtt_passes *passes, dtt_transform transform, int width,
                                  int height) {
    const int columns = dtt_kernel_reach(transform.row, width),
              rows = dtt_kernel_reach(transform.column, height);
    const int16_t *base = first_stage(passes, transform, columns, rows);
    if (!dtt_has_transition(transform))
        return base;
    dtt_transition_forward(passes->dsp, transform, columns, rows, base, passes->result);
    if (columns > width)
        dtt_crop(passes->result, columns, width, height, passes->result);
    return passes->result;
}
