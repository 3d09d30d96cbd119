// A model's non-separable transforms.
#include "dsp/versions.h"

static void gather(const uint8_t *offsets, int count, int area, const int16_t *block,
                   int16_t *out) {
    (void)area;
    for (int i = 0; i < dtt_vector_room(count); i++)
        out[i] = block[offsets[i]];
}

static void multiply_wide(const dtt_wide_matrix *matrix, const int16_t *in, int16_t *out) {
    const int stride = dtt_vector_room(matrix->columns);
    for (int k = 0; k < matrix->rows; k++) {
        int sum = 0;
        for (int i = 0; i < matrix->columns; i++)
            sum += matrix->entries[k * stride + i] * in[i];
        out[k] = dtt_clip16(dtt_round_shift(sum, matrix->shift));
    }
}

// No product overflows. A vector starts no longer than 2^19, a layer lengthens it by under 0.3 %,
// and so 512 layers and the first step of one more leave every value below 2^22.
static int step(int factor, int value) {
    return dtt_round_shift(factor * value, DTT_LIFTING_SHIFT);
}

void dtt_rotate_scalar(const dtt_rotations *rotations, const int16_t *in, int16_t *out) {
    int values[DTT_MAX_VECTOR];
    for (int i = 0; i < rotations->inputs; i++)
        values[i] = in[i];
    for (int i = 0; i < rotations->count; i++) {
        const dtt_rotation each = rotations->list[i];
        values[each.a] += step(each.tangent, values[each.b]);
        values[each.b] -= step(each.sine, values[each.a]);
        values[each.a] += step(each.tangent, values[each.b]);
    }
    for (int k = 0; k < rotations->outputs; k++)
        out[k] = dtt_clip16(values[rotations->order[k]]);
}

void dtt_unrotate_scalar(const dtt_rotations *rotations, const int16_t *in, int16_t *out) {
    int values[DTT_MAX_VECTOR] = {0};
    for (int k = 0; k < rotations->outputs; k++)
        values[rotations->order[k]] = in[k];
    for (int i = rotations->count - 1; i >= 0; i--) {
        const dtt_rotation each = rotations->list[i];
        values[each.a] -= step(each.tangent, values[each.b]);
        values[each.b] += step(each.sine, values[each.a]);
        values[each.a] -= step(each.tangent, values[each.b]);
    }
    for (int i = 0; i < rotations->inputs; i++)
        out[i] = dtt_clip16(values[i]);
}

void dtt_nonseparable_scalar(dtt_dsp *dsp) {
    dsp->nonseparable =
        (dtt_nonseparable_dsp){gather, multiply_wide, dtt_rotate_scalar, dtt_unrotate_scalar};
}
