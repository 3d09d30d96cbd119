#include "vvc/mip.h"

#include <pthread.h>

// By mipSizeId. The largest size needs the most room.
static alignas(64) int16_t weights[3][12 * 64 * 8];
static pthread_once_t weights_filled = PTHREAD_ONCE_INIT;

// A matrix of 7 inputs gets a first one with no weight.
static void arrange(const uint8_t *matrix, int size, int inputs, bool transposed, int16_t *out) {
    for (int i = 0; i < size * size; i++) {
        const int output = transposed ? i % size * size + i / size : i;
        for (int j = 0; j < inputs; j++) {
            const int input = j + inputs % 2;
            out[(input / 2 * size * size + output) * 2 + input % 2] =
                (int16_t)(matrix[i * inputs + j] - 32);
        }
    }
}

static void fill_weights(void) {
    for (int mode = 0; mode < 32; mode++)
        arrange(dtt_mip_matrices_0[mode / 2], 4, 4, mode % 2, weights[0] + mode * 16 * 4);
    for (int mode = 0; mode < 16; mode++)
        arrange(dtt_mip_matrices_1[mode / 2], 4, 8, mode % 2, weights[1] + mode * 16 * 8);
    for (int mode = 0; mode < 12; mode++)
        arrange(dtt_mip_matrices_2[mode / 2], 8, 7, mode % 2, weights[2] + mode * 64 * 8);
}

const int16_t *dtt_mip_weights(int width, int height) {
    pthread_once(&weights_filled, fill_weights);
    return weights[dtt_mip_size_id(width, height)];
}

void dtt_predict_mip(const dtt_dsp *dsp, dtt_references *references, int mip_mode, int16_t *out) {
    const dtt_boundary *boundary = references->boundaries;
    dsp->intra.mip(boundary, dtt_mip_weights(boundary->width, boundary->height), mip_mode, out);
}
