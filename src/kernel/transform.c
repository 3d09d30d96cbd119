#include "kernel/transform.h"

#include <string.h>

static const dtt_lifting *lifting_of(const dtt_kernel *kernel) {
    return kernel->form == DTT_LIFTING ? &kernel->lifting : NULL;
}

static const dtt_sparse *sparse_of(const dtt_kernel *kernel) {
    return kernel->form == DTT_SPARSE ? &kernel->sparse : NULL;
}

void dtt_transition_forward(const dtt_dsp *dsp, dtt_transform transform, int width, int height,
                            const int16_t *in, int16_t *out) {
    const dtt_sparse *row = sparse_of(transform.row), *column = sparse_of(transform.column);
    if (!row && !column) {
        dsp->lift(lifting_of(transform.row), lifting_of(transform.column), width, height, in, out);
    } else if (lifting_of(transform.row)) {
        dsp->lift(lifting_of(transform.row), NULL, width, height, in, out);
        dsp->sparse_forward(NULL, column, width, height, out, out);
    } else {
        dsp->sparse_forward(row, column, width, height, in, out);
        if (lifting_of(transform.column))
            dsp->lift(NULL, lifting_of(transform.column), width, height, out, out);
    }
}

void dtt_transition_inverse(const dtt_dsp *dsp, dtt_transform transform, int width, int height,
                            const int16_t *in, int16_t *out) {
    const dtt_sparse *row = sparse_of(transform.row), *column = sparse_of(transform.column);
    if (!row && !column) {
        dsp->unlift(lifting_of(transform.row), lifting_of(transform.column), width, height, in,
                    out);
    } else if (lifting_of(transform.column)) {
        dsp->unlift(NULL, lifting_of(transform.column), width, height, in, out);
        dsp->sparse_inverse(row, NULL, width, height, out, out);
    } else {
        dsp->sparse_inverse(row, column, width, height, in, out);
        if (lifting_of(transform.row))
            dsp->unlift(lifting_of(transform.row), NULL, width, height, out, out);
    }
}

void dtt_transform_zero_out(dtt_transform transform, int16_t *coefficients) {
    const int width = transform.row->size, height = transform.column->size;
    const int columns = dtt_kernel_outputs(transform.row),
              rows = dtt_kernel_outputs(transform.column);
    if (columns == width && rows == height)
        return;
    for (int y = 0; y < height; y++)
        for (int x = y < rows ? columns : 0; x < width; x++)
            coefficients[y * width + x] = 0;
}

void dtt_transform_block(const dtt_dsp *dsp, dtt_transform transform, int depth, dtt_domain from,
                         dtt_domain to, const int16_t *in, int16_t *out) {
    const int width = transform.row->size, height = transform.column->size;
    const dtt_matrix *row = dtt_kernel_first_stage(transform.row);
    const dtt_matrix *column = dtt_kernel_first_stage(transform.column);
    alignas(64) int16_t base[DTT_MAX_AREA];
    int16_t *middle = to == DTT_BASE_COEFFICIENTS ? out : base;

    if (from == DTT_PIXELS)
        dsp->forward(row, column, width, height, depth, in, middle);
    else if (from == DTT_COEFFICIENTS)
        dtt_transition_inverse(dsp, transform, width, height, in, middle);
    else
        memcpy(middle, in, sizeof *in * (size_t)(width * height));
    dtt_transform_zero_out(transform, middle);

    if (to == DTT_PIXELS)
        dsp->inverse(row, column, width, height, depth, middle, out);
    else if (to == DTT_COEFFICIENTS)
        dtt_transition_forward(dsp, transform, width, height, middle, out);
}
