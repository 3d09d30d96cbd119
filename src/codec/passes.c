#include "codec/passes.h"

#include <string.h>

void dtt_crop(const int16_t *in, int width, int columns, int rows, int16_t *out) {
    if (columns == width)
        memmove(out, in, sizeof *in * (size_t)(width * rows));
    for (size_t y = 0; columns < width && y < (size_t)rows; y++)
        memmove(out + y * DTT_MTS_EXTENT, in + y * DTT_MAX_SIDE, sizeof *in * DTT_MTS_EXTENT);
}

// NULL if the slot is not made.
static const int16_t *result_in(const dtt_passes *self, int slot) {
    return self->made >> slot & 1 ? self->storage + self->starts[slot] : NULL;
}

static int16_t *start_slot(dtt_passes *self, int slot, int count) {
    self->made |= (uint64_t)1 << slot;
    self->starts[slot] = (uint16_t)self->used;
    self->used += count;
    return self->storage + self->starts[slot];
}

static const int16_t *row_pass(dtt_passes *self, const dtt_kernel *row, int width, int height) {
    const int slot = DTT_PASS_PAIRS + dtt_pass_kind(row, width);
    const int16_t *known = result_in(self, slot), *whole = result_in(self, slot & ~1);
    if (known)
        return known;
    int16_t *out = start_slot(self, slot, width * height);
    if (whole)
        dtt_crop(whole, row->size, width, height, out);
    else
        self->dsp->forward_rows(row->base_matrix, width, height, self->depth, self->residual, out);
    return out;
}

const int16_t *dtt_make_passes(dtt_passes *passes, const dtt_kernel *row, const dtt_kernel *column,
                               int width, int height, int16_t *out) {
    if (row->form == DTT_DENSE || column->form == DTT_DENSE) {
        passes->dsp->forward(dtt_kernel_first_stage(row), dtt_kernel_first_stage(column), width,
                             height, passes->depth, passes->residual, out);
        return out;
    }
    const int16_t *whole = result_in(passes, dtt_pass_kind(row, row->size) * DTT_PASS_KINDS +
                                                 dtt_pass_kind(column, column->size));
    const int slot = dtt_pass_kind(row, width) * DTT_PASS_KINDS + dtt_pass_kind(column, height);
    int16_t *both = start_slot(passes, slot, width * height);
    if (whole)
        dtt_crop(whole, row->size, width, height, both);
    else
        passes->dsp->forward_columns(column->base_matrix, width, height,
                                     row_pass(passes, row, width, column->size), both);
    return both;
}
