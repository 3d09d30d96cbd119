// Non-separable transforms.
#include "dsp/versions.h"

void dtt_secondary_prepare(dtt_secondary *secondary, int8_t *storage) {
    const int inputs = secondary->inputs, outputs = secondary->outputs;
    int8_t *forward = storage, *inverse = storage + inputs * outputs;
    for (int k = 0; k < outputs; k++)
        for (int i = 0; i < inputs; i++) {
            const int8_t entry = secondary->entries[k * inputs + i];
            forward[(i / 2 * outputs + k) * 2 + i % 2] = entry;
            inverse[(k / 2 * inputs + i) * 2 + k % 2] = entry;
        }
    secondary->forward = forward;
    secondary->inverse = inverse;
}

static void secondary_forward(const dtt_secondary *secondary, const int16_t *in, int16_t *out) {
    for (int k = 0; k < secondary->outputs; k++) {
        int sum = 0;
        for (int i = 0; i < secondary->inputs; i++)
            sum += secondary->entries[k * secondary->inputs + i] * in[i];
        out[k] = dtt_clip16(dtt_round_shift(sum, DTT_SECONDARY_SHIFT));
    }
}

static void secondary_inverse(const dtt_secondary *secondary, const int16_t *in, int16_t *out) {
    for (int i = 0; i < secondary->inputs; i++) {
        int sum = 0;
        for (int k = 0; k < secondary->outputs; k++)
            sum += secondary->entries[k * secondary->inputs + i] * in[k];
        out[i] = dtt_clip16(dtt_round_shift(sum, DTT_SECONDARY_SHIFT));
    }
}

void dtt_secondary_scalar(dtt_dsp *dsp) {
    dsp->secondary_forward = secondary_forward;
    dsp->secondary_inverse = secondary_inverse;
}
