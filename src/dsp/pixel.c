// Sums and differences over blocks of samples.
#include <stdlib.h>
#include <string.h>

#include "base/integer.h"
#include "dsp/versions.h"

static uint64_t squared_error(const int16_t *a, const int16_t *b, int count) {
    uint64_t sum = 0;
    for (int i = 0; i < count; i++) {
        const int difference = dtt_clamp(a[i] - b[i], -INT16_MAX, INT16_MAX);
        sum += (uint32_t)(difference * difference);
    }
    return sum;
}

static uint32_t absolute_sum(const int16_t *values, int count) {
    uint32_t sum = 0;
    for (int i = 0; i < count; i++)
        sum += (uint32_t)abs(values[i]);
    return sum;
}

static void subtract(const int16_t *a, const int16_t *b, int count, int16_t *out) {
    for (int i = 0; i < count; i++)
        out[i] = (int16_t)(a[i] - b[i]);
}

static void reconstruct(const int16_t *prediction, const int16_t *residual, int count, int depth,
                        int16_t *out) {
    for (int i = 0; i < count; i++)
        out[i] = (int16_t)dtt_clamp(prediction[i] + residual[i], 0, (1 << depth) - 1);
}

static void load_block(const int16_t *plane, ptrdiff_t stride, int width, int height,
                       int16_t *block) {
    for (int y = 0; y < height; y++)
        memcpy(block + y * width, plane + y * stride, sizeof *block * (size_t)width);
}

static void store_block(const int16_t *block, int width, int height, int16_t *plane,
                        ptrdiff_t stride) {
    for (int y = 0; y < height; y++)
        memcpy(plane + y * stride, block + y * width, sizeof *block * (size_t)width);
}

static void reconstruct_block(const int16_t *prediction, const int16_t *residual, int width,
                              int height, int depth, int16_t *plane, ptrdiff_t stride) {
    for (int y = 0; y < height; y++)
        reconstruct(prediction + y * width, residual + y * width, width, depth, plane + y * stride);
}

// Adds the products of each pair of lines, which start `gap` apart and advance by `step`.
DTT_INLINE void add_products(const int16_t *block, int lines, int gap, int length, int step,
                             int64_t *moment) {
    for (int i = 0; i < lines; i++)
        for (int j = 0; j < lines; j++) {
            int sum = 0;
            for (int k = 0; k < length; k++)
                sum += block[i * gap + k * step] * block[j * gap + k * step];
            moment[i * lines + j] += sum;
        }
}

static void add_moments(const int16_t *blocks, size_t block_count, int width, int height,
                        int64_t *row_moment, int64_t *column_moment) {
    for (size_t i = 0; i < block_count; i++) {
        const int16_t *block = blocks + i * (size_t)(width * height);
        add_products(block, width, 1, height, width, row_moment);
        add_products(block, height, width, width, 1, column_moment);
    }
}

void dtt_pixel_scalar(dtt_dsp *dsp) {
    dsp->squared_error = squared_error;
    dsp->absolute_sum = absolute_sum;
    dsp->subtract = subtract;
    dsp->reconstruct = reconstruct;
    dsp->load_block = load_block;
    dsp->store_block = store_block;
    dsp->reconstruct_block = reconstruct_block;
    dsp->add_moments = add_moments;
}
