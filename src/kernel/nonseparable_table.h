// The table of a non-separable transition: a matrix, or layers of rotations, that maps a vector to
// a vector. It knows nothing of blocks, so transforms of any size and orientation can share it.
#ifndef DTT_KERNEL_NONSEPARABLE_TABLE_H
#define DTT_KERNEL_NONSEPARABLE_TABLE_H

#include "dsp/dsp.h"
#include "kernel/kernel.h"

enum { DTT_MAX_WIDE_SHIFT = 14, DTT_MAX_VECTOR_TANGENT = 127, DTT_MAX_VECTOR_ROTATIONS = 1 << 15 };

typedef struct dtt_table_shape {
    dtt_form form;         // DTT_DENSE or DTT_LIFTING
    int inputs, outputs;   // 1 <= outputs <= inputs <= DTT_MAX_VECTOR
    bool wide;             // dense: 16-bit entries. Without it: bytes, and 64 inputs at most.
    int rotations, layers; // lifting: at most so many
} dtt_table_shape;

// A table is one piece of dtt_table_size(shape) bytes on a 64-byte boundary, as dtt_allocate gives,
// and owns nothing else. It points into itself, so it may not be moved, but it may be made anew.
typedef struct dtt_nonseparable_table {
    dtt_table_shape shape;
    union {
        dtt_secondary bytes;      // with zeros up to the sizes that it allows
        dtt_wide_matrix words[2]; // the matrix, and its transpose
        dtt_rotations rotations;
    };
    uint8_t digest[DTT_MD5_SIZE]; // of all that decides its outputs; streams depend on it
    alignas(64) uint8_t storage[];
} dtt_nonseparable_table;

bool dtt_check_table_shape(dtt_table_shape shape, dtt_error *error);

// A multiple of 64.
size_t dtt_table_size(dtt_table_shape shape);

// These make a table of integers, and check them. `entries` is outputs x inputs in row order, at a
// scale of 2^shift; bytes have DTT_SECONDARY_SHIFT. The sines of `list` follow from its tangents.
bool dtt_make_dense_table(dtt_table_shape shape, const int16_t *entries, int shift,
                          dtt_nonseparable_table *table, dtt_error *error);
bool dtt_make_lifting_table(dtt_table_shape shape, const dtt_rotation *list, int count,
                            const uint8_t *order, dtt_nonseparable_table *table, dtt_error *error);

// `to` has dtt_table_size(from->shape) bytes.
void dtt_copy_table(const dtt_nonseparable_table *from, dtt_nonseparable_table *to);

static inline int dtt_table_shift(const dtt_nonseparable_table *table) {
    return table->shape.wide ? table->words[0].shift : DTT_SECONDARY_SHIFT;
}

static inline int dtt_table_entry(const dtt_nonseparable_table *table, int output, int input) {
    const int at = output * dtt_vector_room(table->shape.inputs) + input;
    return table->shape.wide ? table->words[0].entries[at] : table->bytes.entries[at];
}

// The outputs x inputs matrix that the table applies, at unit scale, rounding aside.
void dtt_table_matrix(const dtt_nonseparable_table *table, double *matrix);

// Both take and give vectors as dsp/nonseparable.h has them. The inverse may count on zeros from
// input `used` on, up to the vector's room.
static inline void dtt_table_forward(const dtt_dsp *dsp, const dtt_nonseparable_table *table,
                                     const int16_t *in, int16_t *out) {
    if (table->shape.form == DTT_LIFTING)
        dsp->nonseparable.rotate(&table->rotations, in, out);
    else if (table->shape.wide)
        dsp->nonseparable.multiply_wide(&table->words[0], in, out);
    else
        dsp->secondary_forward(&table->bytes, in, out);
}

void dtt_table_inverse(const dtt_dsp *dsp, const dtt_nonseparable_table *table, int used,
                       const int16_t *in, int16_t *out);

#endif
