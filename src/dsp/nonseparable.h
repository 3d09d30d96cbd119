// The loops of a model's non-separable transforms, besides the matrix of bytes (secondary.h).
// A vector has room for its length rounded up to DTT_VECTOR_STEP. What lies past its length may be
// read or written, and does not matter.
#ifndef DTT_DSP_NONSEPARABLE_H
#define DTT_DSP_NONSEPARABLE_H

#include <stddef.h>

#include "dsp/tables.h"

enum { DTT_MAX_VECTOR = 256, DTT_VECTOR_STEP = 16, DTT_MAX_WIDE_SUM = 65535 };

static inline int dtt_vector_room(int length) {
    return (length + DTT_VECTOR_STEP - 1) & -DTT_VECTOR_STEP;
}

// A matrix of 16-bit entries at a scale of 2^shift, with zeros up to the room of a vector both
// ways. The magnitudes in a row add up to DTT_MAX_WIDE_SUM at most, so every sum fits 32 bits.
typedef struct dtt_wide_matrix {
    int rows, columns, shift; // the shift is 1 to 14
    const int16_t *entries;
} dtt_wide_matrix;

// Rotations of a vector in turn, and then a choice: output k is working value order[k]. The steps
// are those of dtt_rotation, but in 32 bits, and only the results are clipped to 16. The inverse
// starts the working values that are no output at zero. It owns nothing that it points to.
typedef struct dtt_rotations {
    int inputs, outputs, count;
    const dtt_rotation *list; // tangents are within +-127, and decide the sines
    const uint8_t *order;

    // Derived.
    int layers;             // the longest chain of rotations that depend on each other
    int slots;              // of the network: 32 or 64, or 0 if there is none
    const int16_t *network; // see dtt_rotations_prepare
} dtt_rotations;

enum { DTT_MAX_VECTOR_LAYERS = 512, DTT_MAX_SLOTS = 64, DTT_MAX_SLOT_LAYERS = 32 };

// The longest chain in a list of rotations.
int dtt_count_layers(const dtt_rotation *list, int count);

// The bytes that the derived part needs, for up to this many layers: a multiple of 64.
size_t dtt_rotations_storage(int inputs, int layers);

// A network runs a layer at once. Each of its stages moves the values so that every `a`, in the
// first half of the slots, faces its `b` in the second, and rotates them. A last stage moves them
// to the output order. A stage is `slots` moves forward, `slots` moves back, and half as many
// tangents and sines, scaled as in dtt_line_rotation. A move holds the two bytes to take.
void dtt_rotations_prepare(dtt_rotations *rotations, int16_t *storage);

typedef struct dtt_nonseparable_dsp {
    // out[i] = block[offsets[i]]. The offsets fill the room of a vector, and are below `area`, a
    // power of two from 16 to 256.
    void (*gather)(const uint8_t *offsets, int count, int area, const int16_t *block, int16_t *out);
    // The product, rounded, shifted and clipped to 16 bits. All of these take any values.
    void (*multiply_wide)(const dtt_wide_matrix *matrix, const int16_t *in, int16_t *out);
    void (*rotate)(const dtt_rotations *rotations, const int16_t *in, int16_t *out);
    void (*unrotate)(const dtt_rotations *rotations, const int16_t *in, int16_t *out);
} dtt_nonseparable_dsp;

#endif
