// The statistics from which the encoder designs ALF filters.
#include "dsp/versions.h"

static void tap_inputs(const dtt_alf_block *blocks, int count, ptrdiff_t stride, int taps,
                       int clips, int depth, dtt_alf_input *inputs) {
    for (int input = 0; input < taps * clips; input++) {
        const int tap = input / clips, clip = dtt_alf_clip_value(input % clips, depth);
        int16_t *out = inputs[input].values;
        for (int row = 0; row < 4 * count; row++, out += 4) {
            const int16_t *in = blocks[row / 4].samples + row % 4 * stride;
            const ptrdiff_t step = blocks[row / 4].steps->to[tap][row % 4];
            for (int x = 0; x < 4; x++)
                out[x] = (int16_t)(dtt_clamp(in[x + step] - in[x], -clip, clip) +
                                   dtt_clamp(in[x - step] - in[x], -clip, clip));
        }
    }
}

static void products(const dtt_alf_input *inputs, int size, int count,
                     int32_t (*sums)[DTT_ALF_INPUTS]) {
    for (int i = 0; i < size; i++)
        for (int j = 0; j <= (i | 3); j++) {
            int32_t sum = 0;
            for (int k = 0; k < 16 * count; k++)
                sum += inputs[i].values[k] * inputs[j].values[k];
            sums[i][j] = sum;
        }
}

static uint64_t squared_error(const int16_t *a, ptrdiff_t a_stride, const int16_t *b,
                              ptrdiff_t b_stride, int width, int height) {
    uint64_t total = 0;
    for (int y = 0; y < height; y++, a += a_stride, b += b_stride) {
        int32_t sum = 0;
        for (int x = 0; x < width; x++)
            sum += (a[x] - b[x]) * (a[x] - b[x]);
        total += (uint64_t)sum;
    }
    return total;
}

void dtt_alf_statistics_scalar(dtt_dsp *dsp) {
    dsp->alf_statistics.tap_inputs = tap_inputs;
    dsp->alf_statistics.products = products;
    dsp->alf_statistics.squared_error = squared_error;
}
