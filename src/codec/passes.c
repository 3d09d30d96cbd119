#include "codec/passes.h"

#include <string.h>

void dtt_crop(const int16_t *in, int width, int columns, int rows, int16_t *out) {
    if (columns == width)
        memmove(out, in, sizeof *in * (size_t)(width * rows));
    for (size_t y = 0; columns < width && y < (size_t)rows; y++)
        memmove(out + y * DTT_MTS_EXTENT, in + y * DTT_MAX_SIDE, sizeof *in * DTT_MTS_EXTENT);
}

static bool is_made(const dtt_passes *self, int bit) {
    return self->made >> bit & 1;
}

static const int16_t *row_pass(dtt_passes *self, const dtt_kernel *row, int width, int height) {
    const int kind = dtt_pass_kind(row, width), bit = DTT_PASS_KINDS * DTT_PASS_KINDS + kind;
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

const int16_t *dtt_make_passes(dtt_passes *passes, const dtt_kernel *row, const dtt_kernel *column,
                               int width, int height) {
    if (row->form == DTT_DENSE || column->form == DTT_DENSE) {
        passes->dsp->forward(dtt_kernel_first_stage(row), dtt_kernel_first_stage(column), width,
                             height, passes->depth, passes->residual, passes->result);
        return passes->result;
    }
    const int slot = dtt_pass_kind(row, width) * DTT_PASS_KINDS + dtt_pass_kind(column, height);
    const int whole =
        dtt_pass_kind(row, row->size) * DTT_PASS_KINDS + dtt_pass_kind(column, column->size);
    if (is_made(passes, whole))
        dtt_crop(passes->both[whole], row->size, width, height, passes->both[slot]);
    else
        passes->dsp->forward_columns(column->base_matrix, width, height,
                                     row_pass(passes, row, width, column->size),
                                     passes->both[slot]);
    passes->made |= (uint64_t)1 << slot;
    return passes->both[slot];
}
