-- The fixed text of an exported header. `@name@` is filled in, and the prefix replaces "dttplus"
-- in identifiers.
return [==[
// Integer transforms for a video codec, written by dttplus @version@.
//
@summary@
//
// This header is C99 and C++, and needs no other file. It allocates nothing and keeps no state.
//
//     int16_t residual[@width@ * @height@], coefficients[@width@ * @height@];
//     for (int i = 0; i < dttplus_candidates(@width@, @height@, mode); i++) {
//         const dttplus_transform transform = dttplus_candidate(@width@, @height@, mode, i);
//         dttplus_forward(transform, depth, residual, coefficients);
//         ...quantise and dequantise, as for any MTS pair...
//         dttplus_inverse(transform, depth, coefficients, residual);
//     }
//
// A block is width x height values in row order, with no padding. Input and output may be the same
// block. `depth` is the bit depth, 8 or 10. Residuals lie within +-(2^depth - 1). Coefficients have
// VVC's scale, and may be any 16-bit values. Each direction is two steps, which also work apart:
//
//     residual      dttplus_forward_base        base  dttplus_forward_transition  coefficients
//     coefficients  dttplus_inverse_transition  base  dttplus_inverse_base        residual
//
// Functions that end in _strided take rows at any distance, and coefficients of 32 bits.
//
// A codec's own DCT-2, DST-7 and DCT-8 can stand in for the base step: each kernel's `base` says
// which. If its `span` is above 16 it needs all 32 base coefficients, where VVC stops at 16.
// The caller zeroes the final coefficients outside the top-left 16x16. dttplus_label gives a
// block's `mode`, and dttplus_code_indices the bins of its index. VVC's five pairs are not in here.
//
// In VVenC, DCT8 is 1 and DST7 is 2, the other way round from here and from H.266. Its mtsIdx
// counts transform skip as 1, so it is mts_idx + 1 for every pair but the DCT-2.
//
// dttplus_self_test() returns 0 if these functions give the library's results, bit for bit.
// docs/export.md in dttplus says where each step goes in a VVC encoder and decoder.
#ifndef DTTPLUS_H_@digest@
#define DTTPLUS_H_@digest@

#include <stddef.h>
#include <stdint.h>

// What streams from dttplus call this model, and the code of the index in them.
#define DTTPLUS_FINGERPRINT "@fingerprint@"
#define DTTPLUS_INDEX_CODE "@index@"

enum {
    DTTPLUS_MAX_SIDE = 32,
    DTTPLUS_MAX_INPUTS = 256,
    DTTPLUS_MAX_CANDIDATES = @max_candidates@,
    DTTPLUS_TREE_CODE = @tree_code@,
    DTTPLUS_REPLACES = @replaces@ // 1 if a unit with candidates has no MTS and no LFNST
};

typedef enum dttplus_form {
    DTTPLUS_STANDARD,
    DTTPLUS_DENSE,
    DTTPLUS_SPARSE,
    DTTPLUS_LIFTING
} dttplus_form;

// The first three are numbered as VVC's trType. A dense kernel has a matrix of its own.
typedef enum dttplus_base { DTTPLUS_DCT2, DTTPLUS_DST7, DTTPLUS_DCT8, DTTPLUS_OWN } dttplus_base;

typedef struct dttplus_entry {
    uint8_t row, column;
    int8_t value;
} dttplus_entry;

// The transition (I + F) K_d, with K_d and F each in units of 2^-shift.
typedef struct dttplus_sparse {
    const int16_t *diagonal;      // K_d
    const dttplus_entry *entries; // those of F that are not zero
    int count, diagonal_shift, offdiagonal_shift;
} dttplus_sparse;

// Of coefficients a and b, by 256 tan(angle / 2) and 256 sin(angle).
typedef struct dttplus_rotation {
    uint8_t a, b;
    int16_t tangent, sine;
} dttplus_rotation;

// The rotations in turn, and then a reordering: output i is working value order[i].
typedef struct dttplus_lifting {
    const dttplus_rotation *rotations;
    const uint8_t *order;
    int count;
} dttplus_lifting;

// A 1-D transform: the base matrix, and then the transition, if its form has one.
typedef struct dttplus_kernel {
    dttplus_form form;
    dttplus_base base;
    int size;
    int outputs;           // the rest are zero: 16 for VVC's own 32-point DST-7 and DCT-8
    int span;              // base coefficients from here on mix with no other
    const int16_t *matrix; // a basis vector a row, at the scale 64 sqrt(size)
    const dttplus_sparse *sparse;
    const dttplus_lifting *lifting;
} dttplus_kernel;

// A non-separable transition, from a vector to a vector: a matrix, or rotations in 32 bits. With
// fewer outputs than inputs, every other coefficient of the block is zero.
typedef struct dttplus_table {
    int inputs, outputs, shift, count;
    const int8_t *bytes;               // outputs x inputs, in units of 2^-shift,
    const int16_t *words;              // or the same in 16 bits,
    const dttplus_rotation *rotations; // or `count` of these,
    const uint8_t *order;              // after which output k is working value order[k]
} dttplus_table;

// `row` is the horizontal transform, and `column` the vertical one. Any table follows them.
typedef struct dttplus_transform {
    const dttplus_kernel *row, *column;
    const dttplus_table *table; // or NULL
    const uint8_t *places;      // 16 y + x of each input, or NULL for the first in VVC's scan
    int flipped;                // those are the places in the transposed block
} dttplus_transform;

// A candidate: its row and column in dttplus_kernels, and then its items of dttplus_tables and
// dttplus_places, or 0.
typedef @number@ dttplus_pair[4];

// A mode's candidates are `count` of its size's from `first` on. If `flipped`, they are the
// transposes of those of the transposed size.
typedef struct dttplus_mode {
    uint16_t first;
    uint8_t count, flipped;
} dttplus_mode;

typedef struct dttplus_size {
    int width, height, mode_count;
    const dttplus_mode *modes;
    const dttplus_pair *pairs[2]; // its own, and the transposed size's
} dttplus_size;

// ---- Tables ----

@tables@

// ---- Finding a candidate ----

#define DTTPLUS_COUNT(array) (sizeof(array) / sizeof *(array))

// The `mode` of a luma block in the calls below: the signalled one, or planar under MIP. A mode
// that H.266 has already mapped to a wide angle, -14 to 80, is mapped back.
static inline int dttplus_label(int intra_mode, int mip) {
    if (mip)
        return 0;
    return intra_mode < 0 ? intra_mode + 67 : intra_mode > 66 ? intra_mode - 65 : intra_mode;
}

// NULL where the model has no entry for this size and mode.
static inline const dttplus_size *dttplus_find(int width, int height, int mode) {
    for (size_t i = 0; i < DTTPLUS_COUNT(dttplus_sizes); i++) {
        const dttplus_size *size = &dttplus_sizes[i];
        if (size->width == width && size->height == height && mode >= 0 && mode < size->mode_count)
            return size;
    }
    return NULL;
}

// How many candidates a block has: 0 for a size or a mode that the model lacks.
static inline int dttplus_candidates(int width, int height, int mode) {
    const dttplus_size *size = dttplus_find(width, height, mode);
    return size ? size->modes[mode].count : 0;
}

// Counts from 0. Where there is no such candidate both kernels are NULL, and must not be used.
static inline dttplus_transform dttplus_candidate(int width, int height, int mode, int candidate) {
    const dttplus_size *size = dttplus_find(width, height, mode);
    dttplus_transform transform = {NULL, NULL, NULL, NULL, 0};
    if (size && candidate >= 0 && candidate < size->modes[mode].count) {
        const dttplus_mode own = size->modes[mode];
        const @number@ *numbers = size->pairs[own.flipped][own.first + candidate];
        transform.row = &dttplus_kernels[numbers[own.flipped]];
        transform.column = &dttplus_kernels[numbers[!own.flipped]];
        transform.table = numbers[2] ? &dttplus_tables[numbers[2]] : NULL;
        transform.places = dttplus_places[numbers[3]];
        transform.flipped = own.flipped;
    }
    return transform;
}

// ---- Arithmetic. No sum passes 32 bits. ----

// (value + 2^shift / 2) >> shift, without shifting a negative number.
static inline int32_t dttplus_round(int32_t value, int shift) {
    value += (INT32_C(1) << shift) >> 1;
    return value >= 0 ? value >> shift : -1 - ((-1 - value) >> shift);
}

static inline int16_t dttplus_clip(int32_t value) {
    return (int16_t)(value < INT16_MIN ? INT16_MIN : value > INT16_MAX ? INT16_MAX : value);
}

// Modulo 2^16, which keeps a lifting step invertible for any input.
static inline int16_t dttplus_wrap(int32_t value) {
    return (int16_t)((int32_t)(((uint32_t)value + 32768u) & 65535u) - 32768);
}

static inline int dttplus_log2(int side) {
    return side == 4 ? 2 : side == 8 ? 3 : side == 16 ? 4 : 5;
}

// ---- One line. These work in place, on values that are `step` apart. ----

static inline void dttplus_multiply(const dttplus_kernel *kernel, int inverse, int shift,
                                    int16_t *line, ptrdiff_t step) {
    int32_t sums[DTTPLUS_MAX_SIDE] = {0};
    for (int k = 0; k < kernel->outputs; k++)
        for (int x = 0; x < kernel->size; x++) {
            const int32_t entry = kernel->matrix[k * kernel->size + x];
            sums[inverse ? x : k] += entry * line[(inverse ? k : x) * step];
        }
    for (int i = 0; i < kernel->size; i++)
        line[i * step] = dttplus_clip(dttplus_round(sums[i], shift));
}

// K_d.
static inline void dttplus_scale(const dttplus_sparse *sparse, int size, int16_t *line,
                                 ptrdiff_t step) {
    for (int i = 0; i < size; i++) {
        const int32_t product = (int32_t)sparse->diagonal[i] * line[i * step];
        line[i * step] = dttplus_clip(dttplus_round(product, sparse->diagonal_shift));
    }
}

// I + F, or its transpose.
static inline void dttplus_mix(const dttplus_sparse *sparse, int size, int transposed,
                               int16_t *line, ptrdiff_t step) {
    int32_t sums[DTTPLUS_MAX_SIDE] = {0};
    for (int i = 0; i < sparse->count; i++) {
        const dttplus_entry entry = sparse->entries[i];
        const int32_t value = line[(transposed ? entry.row : entry.column) * step];
        sums[transposed ? entry.column : entry.row] += entry.value * value;
    }
    for (int i = 0; i < size; i++)
        line[i * step] =
            dttplus_clip(line[i * step] + dttplus_round(sums[i], sparse->offdiagonal_shift));
}

// `sign` is 1, or -1 to undo it. The values are side by side.
static inline void dttplus_rotate(dttplus_rotation rotation, int32_t sign, int16_t *values) {
    int16_t *a = &values[rotation.a], *b = &values[rotation.b];
    *a = dttplus_wrap(*a + sign * dttplus_round((int32_t)rotation.tangent * *b, 8));
    *b = dttplus_wrap(*b - sign * dttplus_round((int32_t)rotation.sine * *a, 8));
    *a = dttplus_wrap(*a + sign * dttplus_round((int32_t)rotation.tangent * *b, 8));
}

static inline void dttplus_lift(const dttplus_lifting *lifting, int size, int inverse,
                                int16_t *line, ptrdiff_t step) {
    int16_t working[DTTPLUS_MAX_SIDE] = {0};
    for (int i = 0; i < size; i++)
        working[inverse ? lifting->order[i] : i] = line[i * step];
    for (int i = 0; i < lifting->count; i++)
        dttplus_rotate(lifting->rotations[inverse ? lifting->count - 1 - i : i], inverse ? -1 : 1,
                       working);
    for (int i = 0; i < size; i++)
        line[i * step] = working[inverse ? i : lifting->order[i]];
}

static inline void dttplus_transition(const dttplus_kernel *kernel, int inverse, int16_t *line,
                                      ptrdiff_t step) {
    if (kernel->lifting) {
        dttplus_lift(kernel->lifting, kernel->size, inverse, line, step);
    } else if (kernel->sparse && inverse) {
        dttplus_mix(kernel->sparse, kernel->size, 1, line, step);
        dttplus_scale(kernel->sparse, kernel->size, line, step);
    } else if (kernel->sparse) {
        dttplus_scale(kernel->sparse, kernel->size, line, step);
        dttplus_mix(kernel->sparse, kernel->size, 0, line, step);
    }
    for (int i = kernel->outputs; i < kernel->size; i++)
        line[i * step] = 0;
}

@nonseparable@

// ---- Blocks. Forward, rows come first; backward, columns do. ----

static inline void dttplus_copy(dttplus_transform transform, const int16_t *in, int16_t *out) {
    for (int i = 0; i < transform.row->size * transform.column->size; i++)
        out[i] = in[i];
}

static inline void dttplus_forward_base(dttplus_transform transform, int depth,
                                        const int16_t *residual, int16_t *base) {
    const int width = transform.row->size, height = transform.column->size;
    dttplus_copy(transform, residual, base);
    for (int y = 0; y < height; y++)
        dttplus_multiply(transform.row, 0, dttplus_log2(width) + depth - 9, base + y * width, 1);
    for (int x = 0; x < width; x++)
        dttplus_multiply(transform.column, 0, dttplus_log2(height) + 6, base + x, width);
}

static inline void dttplus_forward_transition(dttplus_transform transform, const int16_t *base,
                                              int16_t *coefficients) {
    const int width = transform.row->size, height = transform.column->size;
    dttplus_copy(transform, base, coefficients);
    for (int y = 0; y < height; y++)
        dttplus_transition(transform.row, 0, coefficients + y * width, 1);
    for (int x = 0; x < width; x++)
        dttplus_transition(transform.column, 0, coefficients + x, width);
    if (transform.table)
        dttplus_nonseparable(transform, 0, coefficients);
}

static inline void dttplus_inverse_transition(dttplus_transform transform,
                                              const int16_t *coefficients, int16_t *base) {
    const int width = transform.row->size, height = transform.column->size;
    dttplus_copy(transform, coefficients, base);
    if (transform.table)
        dttplus_nonseparable(transform, 1, base);
    for (int x = 0; x < width; x++)
        dttplus_transition(transform.column, 1, base + x, width);
    for (int y = 0; y < height; y++)
        dttplus_transition(transform.row, 1, base + y * width, 1);
}

static inline void dttplus_inverse_base(dttplus_transform transform, int depth, const int16_t *base,
                                        int16_t *residual) {
    const int width = transform.row->size, height = transform.column->size;
    dttplus_copy(transform, base, residual);
    for (int x = 0; x < width; x++)
        dttplus_multiply(transform.column, 1, 7, residual + x, width);
    for (int y = 0; y < height; y++)
        dttplus_multiply(transform.row, 1, 20 - depth, residual + y * width, 1);
}

static inline void dttplus_forward(dttplus_transform transform, int depth, const int16_t *residual,
                                   int16_t *coefficients) {
    dttplus_forward_base(transform, depth, residual, coefficients);
    dttplus_forward_transition(transform, coefficients, coefficients);
}

static inline void dttplus_inverse(dttplus_transform transform, int depth,
                                   const int16_t *coefficients, int16_t *residual) {
    dttplus_inverse_transition(transform, coefficients, residual);
    dttplus_inverse_base(transform, depth, residual, residual);
}

// ---- The same with strides, which count values. Coefficients are clipped to 16 bits. ----

static inline void dttplus_load(dttplus_transform transform, const int32_t *in, ptrdiff_t stride,
                                int16_t *block) {
    for (int y = 0; y < transform.column->size; y++)
        for (int x = 0; x < transform.row->size; x++)
            *block++ = dttplus_clip(in[y * stride + x]);
}

static inline void dttplus_store(dttplus_transform transform, const int16_t *block, int32_t *out,
                                 ptrdiff_t stride) {
    for (int y = 0; y < transform.column->size; y++)
        for (int x = 0; x < transform.row->size; x++)
            out[y * stride + x] = *block++;
}

static inline void dttplus_forward_strided(dttplus_transform transform, int depth,
                                           const int16_t *residual, ptrdiff_t in_stride,
                                           int32_t *coefficients, ptrdiff_t out_stride) {
    int16_t block[DTTPLUS_MAX_SIDE * DTTPLUS_MAX_SIDE] = {0};
    for (int y = 0; y < transform.column->size; y++)
        for (int x = 0; x < transform.row->size; x++)
            block[y * transform.row->size + x] = residual[y * in_stride + x];
    dttplus_forward(transform, depth, block, block);
    dttplus_store(transform, block, coefficients, out_stride);
}

static inline void dttplus_inverse_strided(dttplus_transform transform, int depth,
                                           const int32_t *coefficients, ptrdiff_t in_stride,
                                           int16_t *residual, ptrdiff_t out_stride) {
    int16_t block[DTTPLUS_MAX_SIDE * DTTPLUS_MAX_SIDE] = {0};
    dttplus_load(transform, coefficients, in_stride, block);
    dttplus_inverse(transform, depth, block, block);
    for (int y = 0; y < transform.column->size; y++)
        for (int x = 0; x < transform.row->size; x++)
            residual[y * out_stride + x] = block[y * transform.row->size + x];
}

static inline void dttplus_forward_transition_strided(dttplus_transform transform,
                                                      const int32_t *base, ptrdiff_t in_stride,
                                                      int32_t *coefficients, ptrdiff_t out_stride) {
    int16_t block[DTTPLUS_MAX_SIDE * DTTPLUS_MAX_SIDE] = {0};
    dttplus_load(transform, base, in_stride, block);
    dttplus_forward_transition(transform, block, block);
    dttplus_store(transform, block, coefficients, out_stride);
}

static inline void dttplus_inverse_transition_strided(dttplus_transform transform,
                                                      const int32_t *coefficients,
                                                      ptrdiff_t in_stride, int32_t *base,
                                                      ptrdiff_t out_stride) {
    int16_t block[DTTPLUS_MAX_SIDE * DTTPLUS_MAX_SIDE] = {0};
    dttplus_load(transform, coefficients, in_stride, block);
    dttplus_inverse_transition(transform, block, block);
    dttplus_store(transform, block, base, out_stride);
}

@index_syntax@

// ---- Test vectors, computed by the library ----

// One block of each size in full, at 8 bits, through the first candidate of `mode`.
typedef struct dttplus_vector {
    int width, height, mode;
    const int16_t *residual, *coefficients, *restored;
} dttplus_vector;

// What dttplus_exercise gives for a candidate. Each kernel, each table and each way of placing one
// is in one of these at least.
typedef struct dttplus_check {
    uint8_t width, height, mode, candidate;
    uint32_t checksum;
} dttplus_check;

@vectors@

// A step of FNV-1a, on 16 bits at a time.
static inline uint32_t dttplus_hash(uint32_t hash, int32_t value) {
    return (hash ^ ((uint32_t)value & 65535u)) * UINT32_C(16777619);
}

static inline uint32_t dttplus_hash_block(uint32_t hash, const int16_t *block, int area) {
    for (int i = 0; i < area; i++)
        hash = dttplus_hash(hash, block[i]);
    return hash;
}

// Fills a block with the same values every time, from -peak to peak.
static inline void dttplus_noise(int32_t peak, int16_t *block, int area) {
    uint32_t state = (uint32_t)peak;
    for (int i = 0; i < area; i++) {
        state = state * UINT32_C(1664525) + UINT32_C(1013904223);
        block[i] = (int16_t)((int32_t)(state >> 8) % (2 * peak + 1) - peak);
    }
}

// Hashes both directions at both depths, on a residual, and then on values that clip and wrap.
static inline uint32_t dttplus_exercise(dttplus_transform transform) {
    const int area = transform.row->size * transform.column->size;
    int16_t in[DTTPLUS_MAX_SIDE * DTTPLUS_MAX_SIDE] = {0};
    int16_t out[DTTPLUS_MAX_SIDE * DTTPLUS_MAX_SIDE] = {0};
    uint32_t hash = UINT32_C(2166136261);
    for (int depth = 8; depth <= 10; depth += 2) {
        dttplus_noise((1 << depth) - 1, in, area);
        dttplus_forward(transform, depth, in, out);
        hash = dttplus_hash_block(hash, out, area);
        dttplus_inverse(transform, depth, out, out);
        hash = dttplus_hash_block(hash, out, area);
    }
    dttplus_noise(INT16_MAX, in, area);
    dttplus_forward_transition(transform, in, out);
    hash = dttplus_hash_block(hash, out, area);
    dttplus_inverse(transform, 10, in, out);
    return dttplus_hash_block(hash, out, area);
}

static inline uint32_t dttplus_hash_map(void) {
    uint32_t hash = UINT32_C(2166136261);
    for (size_t s = 0; s < DTTPLUS_COUNT(dttplus_sizes); s++) {
        const int width = dttplus_sizes[s].width, height = dttplus_sizes[s].height;
        for (int mode = 0; mode < dttplus_sizes[s].mode_count; mode++)
            for (int i = 0; i < dttplus_candidates(width, height, mode); i++) {
                const dttplus_transform transform = dttplus_candidate(width, height, mode, i);
                hash = dttplus_hash(hash, mode);
                hash = dttplus_hash(hash, (int32_t)(transform.row - dttplus_kernels));
                hash = dttplus_hash(hash, (int32_t)(transform.column - dttplus_kernels));
                if (transform.table)
                    hash = dttplus_hash(hash, (int32_t)(transform.table - dttplus_tables));
            }
    }
    return hash;
}

static inline int dttplus_passes(const dttplus_vector *vector) {
    const dttplus_transform transform =
        dttplus_candidate(vector->width, vector->height, vector->mode, 0);
    int16_t coefficients[DTTPLUS_MAX_SIDE * DTTPLUS_MAX_SIDE] = {0};
    int16_t restored[DTTPLUS_MAX_SIDE * DTTPLUS_MAX_SIDE] = {0};
    dttplus_forward(transform, 8, vector->residual, coefficients);
    dttplus_inverse(transform, 8, vector->coefficients, restored);
    for (int i = 0; i < vector->width * vector->height; i++)
        if (coefficients[i] != vector->coefficients[i] || restored[i] != vector->restored[i])
            return 0;
    return 1;
}

// Returns the number of tests that fail.
static inline int dttplus_self_test(void) {
    int failures = 0;
    if (dttplus_hash_map() != dttplus_map_checksum)
        return 1; // the other tests find their candidates through the map
    for (size_t i = 0; i < DTTPLUS_COUNT(dttplus_vectors); i++)
        failures += !dttplus_passes(&dttplus_vectors[i]);
    for (size_t i = 0; i < DTTPLUS_COUNT(dttplus_checks); i++) {
        const dttplus_check check = dttplus_checks[i];
        const dttplus_transform transform =
            dttplus_candidate(check.width, check.height, check.mode, check.candidate);
        failures += dttplus_exercise(transform) != check.checksum;
    }
    for (size_t i = 0; i < DTTPLUS_COUNT(dttplus_index_vectors); i++)
        for (int reads = 0; reads < 2; reads++)
            failures += !dttplus_index_passes(&dttplus_index_vectors[i], reads);
    return failures;
}

#endif
]==]
