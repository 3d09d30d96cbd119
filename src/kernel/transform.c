#include "kernel/transform.h"

#include <string.h>

enum { BATCH_SAMPLES = 2 * DTT_MAX_AREA };

static const dtt_lifting *lifting_of(const dtt_kernel *kernel) {
    return kernel->form == DTT_LIFTING ? &kernel->lifting : NULL;
}

static const dtt_sparse *sparse_of(const dtt_kernel *kernel) {
    return kernel->form == DTT_SPARSE ? &kernel->sparse : NULL;
}

void dtt_any_transition_forward(const dtt_dsp *dsp, dtt_transform transform, int width, int height,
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

void dtt_any_transition_inverse(const dtt_dsp *dsp, dtt_transform transform, int width, int height,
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

static void run_transitions(const dtt_dsp *dsp, dtt_transform transform, bool inverse, int count,
                            const int16_t *in, int16_t *out) {
    const int width = transform.row->size, height = transform.column->size, area = width * height;
    int done = 0;
    if (dsp->lift_batch && !sparse_of(transform.row) && !sparse_of(transform.column))
        done = dsp->lift_batch(lifting_of(transform.row), lifting_of(transform.column), inverse,
                               width, height, count, in, out);
    for (int start = done * area; start < count * area; start += area)
        (inverse ? dtt_transition_inverse : dtt_transition_forward)(dsp, transform, width, height,
                                                                    in + start, out + start);
}

// Each stage takes the whole batch, which is small enough to stay in the first cache.
static void transform_batch(const dtt_dsp *dsp, dtt_transform transform, int depth, dtt_domain from,
                            dtt_domain to, int count, const int16_t *in, int16_t *out) {
    const int width = transform.row->size, height = transform.column->size, area = width * height;
    const dtt_matrix *row = dtt_kernel_first_stage(transform.row);
    const dtt_matrix *column = dtt_kernel_first_stage(transform.column);
    const bool cut =
        dtt_kernel_outputs(transform.row) < width || dtt_kernel_outputs(transform.column) < height;
    alignas(64) int16_t scratch[BATCH_SAMPLES];
    int16_t *middle = to == DTT_PIXELS ? scratch : out;
    const int16_t *base = middle;

    if (from == DTT_PIXELS)
        for (int start = 0; start < count * area; start += area)
            dsp->forward(row, column, width, height, depth, in + start, middle + start);
    else if (from == DTT_COEFFICIENTS)
        run_transitions(dsp, transform, true, count, in, middle);
    else if (cut || to == DTT_BASE_COEFFICIENTS)
        memcpy(middle, in, sizeof *in * (size_t)(count * area));
    else
        base = in;
    for (int start = 0; cut && start < count * area; start += area)
        dtt_transform_zero_out(transform, middle + start);

    if (to == DTT_PIXELS)
        for (int start = 0; start < count * area; start += area)
            dsp->inverse(row, column, width, height, depth, base + start, out + start);
    else if (to == DTT_COEFFICIENTS && (base != out || dtt_has_transition(transform)))
        run_transitions(dsp, transform, false, count, base, out);
}

static void transform_nonseparably(const dtt_dsp *dsp, dtt_transform transform, int depth,
                                   dtt_domain from, dtt_domain to, int count, const int16_t *in,
                                   int16_t *out) {
    const int width = transform.row->size, height = transform.column->size, area = width * height;
    alignas(64) int16_t undone[BATCH_SAMPLES];
    if (from == DTT_COEFFICIENTS) {
        in = memcpy(undone, in, sizeof *in * (size_t)(count * area));
        for (int start = 0; start < count * area; start += area)
            dtt_nonseparable_inverse(dsp, transform.nonseparable, width, height, undone + start);
    }
    transform_batch(dsp, transform, depth, from, to, count, in, out);
    for (int start = 0; to == DTT_COEFFICIENTS && start < count * area; start += area)
        dtt_nonseparable_forward(dsp, transform.nonseparable, width, height, out + start,
                                 out + start);
}

void dtt_transform_blocks(const dtt_dsp *dsp, dtt_transform transform, int depth, dtt_domain from,
                          dtt_domain to, int count, const int16_t *in, int16_t *out) {
    const int area = transform.row->size * transform.column->size, batch = BATCH_SAMPLES / area;
    for (int done = 0; done < count; done += batch) {
        const size_t start = (size_t)done * (size_t)area;
        (transform.nonseparable ? transform_nonseparably : transform_batch)(
            dsp, transform, depth, from, to, dtt_min(batch, count - done), in + start, out + start);
    }
}
