// The tables that 1-D transforms read at run time. Each has a part that defines it, which its
// maker fills, and a part derived by its `prepare` function for the SIMD versions.
// They hold no pointers, and must sit on a 64-byte boundary.
#ifndef DTT_DSP_TABLES_H
#define DTT_DSP_TABLES_H

#include <stdalign.h>
#include <stdbool.h>
#include <stdint.h>

#include "base/samples.h"

enum {
    DTT_MAX_MATRIX_SIZE = 64,
    DTT_MAX_MATRIX_ENTRY = 512,
    DTT_LIFTING_SHIFT = 8,
    DTT_MAX_ROTATIONS = 512,
    DTT_NETWORK_LAYERS = 12, // the most that a lifting's network holds
    DTT_NETWORK_SPAN = 16,
};

// Two entries side by side, as a multiply-add of 16-bit pairs takes them.
typedef struct dtt_pair {
    int16_t first, second;
} dtt_pair;

// A full matrix at VVC's scale of 64 sqrt(size), a basis vector a row. The size is a power of 2
// from 2 to 64. At 64, only the first 32 vectors exist.
typedef struct dtt_matrix {
    int size;
    bool
        mirrored; // derived: even vectors are symmetric and odd ones antisymmetric, as in the DCT-2
    // Each is within +-DTT_MAX_MATRIX_ENTRY.
    alignas(64) int16_t entries[DTT_MAX_SIDE][DTT_MAX_MATRIX_SIZE];

    int16_t transposed[DTT_MAX_MATRIX_SIZE][DTT_MAX_SIDE]; // derived, like all below
    // [p * vectors + k] holds entries 2p and 2p + 1 of basis vector k.
    dtt_pair forward[DTT_MAX_MATRIX_SIZE / 2 * DTT_MAX_SIDE];
    // [p * size + x] holds entry x of basis vectors dtt_inverse_pair(p) and its partner.
    dtt_pair inverse[DTT_MAX_SIDE / 2 * DTT_MAX_MATRIX_SIZE];
} dtt_matrix;

static inline int dtt_matrix_vectors(const dtt_matrix *matrix) {
    return matrix->size < DTT_MAX_SIDE ? matrix->size : DTT_MAX_SIDE;
}

// Inverse passes pair coefficients of one parity: (0, 2), (1, 3), (4, 6), (5, 7) and so on.
// Size 2 has only (0, 1).
static inline int dtt_inverse_pair(int pair) {
    return 2 * pair - (pair & 1);
}

static inline int dtt_inverse_partner(int size, int pair) {
    return dtt_inverse_pair(pair) + (size == 2 ? 1 : 2);
}

// Two terms of a sum of lines.
typedef struct dtt_terms {
    uint16_t first, second; // where the lines start in a block that is DTT_MAX_SIDE wide
    dtt_pair factors;
} dtt_terms;

// The nonzero entries of each row of 2^offdiagonal_shift I + F, or of its transpose. The multiple
// of I passes through the rounding exactly. A row that F leaves alone has no terms.
typedef struct dtt_mixing {
    uint8_t counts[DTT_MAX_SIDE];
    dtt_terms terms[DTT_MAX_SIDE * DTT_MAX_SIDE / 2]; // one row after another
} dtt_mixing;

// The paper's transition (I + F) K_d. With r(v, s) = (v + 2^s / 2) >> s and clips to 16 bits:
//   forward  z = clip(r(K_d y, diagonal_shift)),          q = clip(z + r(F z, offdiagonal_shift))
//   inverse  z = clip(q + r(F^T q, offdiagonal_shift)),   y = clip(r(K_d z, diagonal_shift))
typedef struct dtt_sparse {
    int size;
    int diagonal_bits, diagonal_shift;       // 1 to 15, 0 to 14
    int offdiagonal_bits, offdiagonal_shift; // 1 to 8, 0 to 7
    int16_t diagonal[DTT_MAX_SIDE];          // not negative
    int8_t offdiagonal[DTT_MAX_SIDE][DTT_MAX_SIDE];

    int span;                    // derived: coefficients from here on mix with no other
    dtt_mixing forward, inverse; // derived
    // Derived: whether K_d lies strictly between 0 and 2 throughout, and if so, 2^15 (K_d - 1).
    bool near_one;
    dtt_pair excess[DTT_MAX_SIDE];
} dtt_sparse;

// A plane rotation as three lifting steps. With r(v) = (v + 128) >> 8 and sums modulo 2^16:
//   a += r(tangent b),   b -= r(sine a),   a += r(tangent b)
// The inverse is the same three steps with += and -= exchanged.
typedef struct dtt_rotation {
    uint8_t a, b;
    int16_t tangent, sine; // 256 tan(angle / 2) and 256 sin(angle); both within +-255
} dtt_rotation;

// The rotation with this tangent, and the sine that goes with it.
dtt_rotation dtt_rotation_of(int a, int b, int tangent);

// A rotation of two whole lines. Each factor stands twice, at the scale of a rounding multiply
// that keeps the high half.
typedef struct dtt_line_rotation {
    uint16_t a, b; // where the lines start in a block that is DTT_MAX_SIDE wide
    dtt_pair tangent, sine;
} dtt_line_rotation;

// A network runs a whole layer of rotations at once, on two vectors of eight cells. A cell is one
// coefficient of four lines; at size 8, a coefficient has two cells. A stage moves the cells so
// that each `a` in the first vector faces its `b` in the second, and rotates them. Idle cells face
// each other with zero factors. One more stage moves the cells to the output order.
typedef struct dtt_stage {
    alignas(64) int64_t sources[16]; // the cell that each one comes from
    int64_t targets[16];             // the reverse
    int16_t tangents[32], sines[32]; // scaled as in dtt_line_rotation

    // At sizes 4 and 8, the same stage within 8 values of whole lines, as shuffles of bytes that
    // put each `a` in the first half and its `b` in the second.
    uint8_t line_sources[16], line_targets[16];
    int16_t line_tangents[4], line_sines[4];

} dtt_stage;

// A block of size 4 or 8 is one such pair of vectors for the columns' network. The rows' network
// needs it transposed, so its first and last moves come again here, by single values and with the
// transposes built in.
typedef struct dtt_turns {
    alignas(64) int16_t entry[64], exit[64];
} dtt_turns;

// The rotations in turn, and then a reordering: output i is working value order[i].
typedef struct dtt_lifting {
    int size, count;
    uint8_t order[DTT_MAX_SIDE];
    int span;         // derived: coefficients from here on pass through untouched
    int layers;       // derived: the longest chain of rotations that depend on each other
    bool has_network; // derived: the span and the layers are within a network's limits
    dtt_rotation rotations[DTT_MAX_ROTATIONS];

    // Derived.
    dtt_line_rotation schedule[DTT_MAX_ROTATIONS]; // the rotations, layer by layer
    dtt_turns turns[2];                            // forward and inverse
    dtt_stage network[DTT_NETWORK_LAYERS + 1];
} dtt_lifting;

void dtt_matrix_prepare(dtt_matrix *matrix);
void dtt_sparse_prepare(dtt_sparse *sparse);
void dtt_lifting_prepare(dtt_lifting *lifting);

#endif
