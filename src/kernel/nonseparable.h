// A non-separable transition: a table, and the coefficients of a block that it takes and gives.
//
// They all lie in the corner, the top-left min(width, 16) x min(height, 16). With as many outputs
// as inputs, the outputs go to the same places, in the order of the scan, and other coefficients
// pass through. With fewer, they go to the corner's first ranks, and every other coefficient is
// zero, as in LFNST.
#ifndef DTT_KERNEL_NONSEPARABLE_H
#define DTT_KERNEL_NONSEPARABLE_H

#include "kernel/nonseparable_table.h"
#include "vvc/scan.h"

// It may be copied, and the table must outlive it.
typedef struct dtt_nonseparable {
    const dtt_nonseparable_table *table;
    dtt_form form; // these three are the table's
    int inputs, outputs;
    int width, height;

    int rows; // derived: those that hold all places and targets
    int area; // derived: of those rows of a stored corner, as a power of two
    uint8_t place_offsets[DTT_MAX_VECTOR];  // derived: where they lie in a stored corner
    uint8_t target_offsets[DTT_MAX_VECTOR]; // derived
    dtt_place places[DTT_MAX_VECTOR];       // of each input
    dtt_place targets[DTT_MAX_VECTOR];      // derived: of each output, by rising rank
} dtt_nonseparable;

// `places` has one for each input, all different, or is NULL for the corner's first ranks.
bool dtt_nonseparable_start(dtt_nonseparable *self, const dtt_nonseparable_table *table, int width,
                            int height, const dtt_place *places, dtt_error *error);

// The same table for a transposed block. `out` is not `self`.
void dtt_nonseparable_transpose(const dtt_nonseparable *self, dtt_nonseparable *out);

// The corner's places in the order of the scan. Returns how many there are.
int dtt_corner_places(int width, int height, dtt_place places[DTT_MAX_VECTOR]);

static inline bool dtt_zeroes_the_rest(const dtt_nonseparable *self) {
    return self->outputs < self->inputs;
}

// From a stored corner of base coefficients to a vector, with room for dtt_vector_room(outputs).
static inline void dtt_nonseparable_outputs(const dtt_dsp *dsp, const dtt_nonseparable *self,
                                            const int16_t *base, int16_t *outputs) {
    alignas(64) int16_t inputs[DTT_MAX_VECTOR];
    dsp->nonseparable.gather(self->place_offsets, self->inputs, self->area, base, inputs);
    dtt_table_forward(dsp, self->table, inputs, outputs);
}

// Makes the whole corner of the outputs and of what passes through. `base` may be `corner`.
void dtt_place_outputs(const dtt_nonseparable *self, const int16_t *outputs, const int16_t *base,
                       int16_t *corner);

// The transition on the top-left width x height coefficients. Going forward they cover the corner,
// and `in` may be `out`. The inverse works in place, and needs only the transition's `rows`,
// rounded up to a power of two and to 4.
void dtt_nonseparable_forward(const dtt_dsp *dsp, const dtt_nonseparable *self, int width,
                              int height, const int16_t *in, int16_t *out);
void dtt_nonseparable_inverse(const dtt_dsp *dsp, const dtt_nonseparable *self, int width,
                              int height, int16_t *block);

// Adds all that decides its output to a hash. Streams depend on this never changing.
void dtt_nonseparable_hash(const dtt_nonseparable *self, dtt_md5 *md5);

#endif
