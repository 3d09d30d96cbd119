// The sample loops of matrix-based intra prediction (H.266, 8.4.5.2.2 to 8.4.5.2.5).
#include "dsp/versions.h"

static void reduce_edge(const int16_t *edge, int length, int count, int *out) {
    const int factor = length / count;
    for (int i = 0; i < count; i++) {
        int sum = 0;
        for (int j = 0; j < factor; j++)
            sum += edge[i * factor + j];
        out[i] = dtt_round_shift(sum, dtt_log2(factor));
    }
}

// Fills in before each of the `count` known values, which lie `factor` steps apart.
static void upsample(int before, int16_t *line, int step, int count, int factor) {
    for (int i = 0; i < count; i++, line += factor * step) {
        const int known = line[(factor - 1) * step];
        for (int j = 1; j < factor; j++)
            line[(j - 1) * step] =
                (int16_t)dtt_round_shift((factor - j) * before + j * known, dtt_log2(factor));
        before = known;
    }
}

static void mip(const dtt_boundary *boundary, const int16_t *weights, int mip_mode, int16_t *out) {
    const int width = boundary->width, height = boundary->height;
    const int size_id = dtt_mip_size_id(width, height), transposed = mip_mode & 1;
    const int half = size_id ? 4 : 2, size = size_id < 2 ? 4 : 8;
    const int across = width / size, down = height / size;
    int inputs[8];
    reduce_edge(boundary->top + 1, width, half, inputs + (transposed ? half : 0));
    reduce_edge(boundary->left + 1, height, half, inputs + (transposed ? 0 : half));
    const int first = inputs[0];
    inputs[0] = 1 << (boundary->depth - 1);

    weights += mip_mode * 2 * half * size * size;
    for (int i = 0; i < size * size; i++) {
        int sum = 0;
        for (int j = 0; j < 2 * half; j++)
            sum += weights[(j / 2 * size * size + i) * 2 + j % 2] * (inputs[j] - first);
        const int x = i % size, y = i / size;
        out[((y + 1) * down - 1) * width + (x + 1) * across - 1] =
            (int16_t)dtt_clamp(dtt_round_shift(sum, 6) + first, 0, (1 << boundary->depth) - 1);
    }
    for (int y = down - 1; y < height; y += down)
        upsample(boundary->left[1 + y], out + y * width, 1, size, across);
    for (int x = 0; x < width; x++)
        upsample(boundary->top[1 + x], out + x, width, size, down);
}

void dtt_mip_scalar(dtt_dsp *dsp) {
    dsp->intra.mip = mip;
}
