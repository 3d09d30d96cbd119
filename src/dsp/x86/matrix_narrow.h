// Matrix passes along the columns of a block that is narrower than LANES. One vector of sums then
// makes LANES / width lines of the output. Its lanes go through those lines for the first column,
// then for the second, and so on. So the table needs only a broadcast, and the block is spread out
// once for a whole tile.
#ifndef DTT_DSP_X86_MATRIX_NARROW_H
#define DTT_DSP_X86_MATRIX_NARROW_H

#include "dsp/x86/matrix_tiles.h"

enum { NARROW_SUMS = 8 };

// `count` vectors of sums for a block of this width, with their rounding shift.
typedef struct narrow_tile {
    int width, count, shift;
    vector32 *sums;
} narrow_tile;

DTT_INLINE int lines_per_sum(int width) {
    return LANES / width;
}

// The tile that makes up to `lines` lines with up to `most` sums.
DTT_INLINE narrow_tile narrow_tile_of(int width, int lines, int most, int shift, vector32 *sums) {
    return (narrow_tile){width, dtt_clamp(lines / lines_per_sum(width), 1, most), shift, sums};
}

DTT_INLINE int lines_of(narrow_tile part) {
    return part.count * lines_per_sum(part.width);
}

DTT_INLINE void set_sums(narrow_tile part, vector32 start) {
    DTT_UNROLLED_FOR (int i = 0; i < part.count; i++)
        part.sums[i] = start;
}

// `factors` has a pair for each line of the tile.
DTT_INLINE void add_lines(narrow_tile part, vector spread, const int16_t *factors) {
    const int length = 2 * lines_per_sum(part.width);
    DTT_UNROLLED_FOR (int i = 0; i < part.count; i++)
        part.sums[i] =
            multiply_add(part.sums[i], spread, load_repeated(factors + i * length, length));
}

// The lines of sum `i` and of the one after it.
DTT_INLINE vector finish_lines(narrow_tile part, int i, bool reversed) {
    const vector32 second = part.sums[dtt_min(i + 1, part.count - 1)];
    return order_spread(shift_and_pack(part.sums[i], second, part.shift), part.width, reversed);
}

DTT_INLINE bool fits_15_bits(const int16_t *values, int count) {
    vector excess = splat(0);
    for (int i = 0; i < count / 2; i += 2 * LANES)
        excess = note_excess(excess, load(values + i), load(values + count / 2 + i));
    return !has_excess(excess);
}

// Lines y and y + 1. Folded, even outputs get their sums with the mirrored lines, and odd outputs
// their differences.
DTT_INLINE vector forward_lines(const int16_t *in, int width, int height, ptrdiff_t y,
                                bool folded) {
    const vector near = spread_lines(in + y * width, width, 0, 1, false);
    if (!folded)
        return near;
    return add_and_subtract(near, spread_lines(in + (height - 2 - y) * width, width, 1, 0, false));
}

DTT_INLINE void forward_narrow_tiles(const dtt_matrix *column, int width, int height,
                                     int kept_height, bool folded, const int16_t *in,
                                     int16_t *out) {
    vector32 sums[NARROW_SUMS];
    // A tile has 16 lines at most, because MTS keeps 16 of 32.
    const int lines = dtt_min(height, 16);
    const narrow_tile part = narrow_tile_of(width, lines, NARROW_SUMS, dtt_log2(height) + 6, sums);
    const int made = height == lines ? lines : kept_height, pairs = height / (folded ? 4 : 2);
    for (ptrdiff_t k = 0; k < made; k += lines) {
        const int16_t *table = values_of(column->forward + k);
        set_sums(part, rounding(part.shift));
        DTT_PARTLY_UNROLLED_FOR (int p = 0; p < pairs; p++)
            add_lines(part, forward_lines(in, width, height, 2 * p, folded),
                      table + p * forward_stride(height));
        const int count = dtt_min(kept_height, lines) * width;
        DTT_UNROLLED_FOR (int i = 0; i < part.count; i += 2)
            if (i * LANES < count)
                store_some(out + k * width + i * LANES, i ? 2 * LANES : count,
                           finish_lines(part, i, false));
    }
}

DTT_INLINE void forward_narrow_columns(const dtt_matrix *column, int width, int height,
                                       int kept_height, const int16_t *in, int16_t *out) {
    if (height >= SMALLEST_FOLD && lines_per_sum(width) <= 4 && column->mirrored &&
        fits_15_bits(in, width * height))
        forward_narrow_tiles(column, width, height, kept_height, true, in, out);
    else
        forward_narrow_tiles(column, width, height, kept_height, false, in, out);
}

// Adds the even coefficients to one tile and the odd ones to another, which may be the same.
DTT_INLINE void add_coefficients(const int16_t *table, int height, int kept_height,
                                 const int16_t *in, narrow_tile even, narrow_tile odd) {
    const int width = even.width;
    const ptrdiff_t stride = inverse_stride(height);
    if (height == 2) {
        add_lines(even, spread_lines(in, width, 0, 1, true), table);
        return;
    }
    const int16_t *end = in + kept_height * width;
    do {
        add_lines(even, spread_lines(in, width, 0, 2, true), table);
        add_lines(odd, spread_lines(in, width, 1, 3, true), table + stride);
        in += 4 * width;
        table += 2 * stride;
    } while (in < end);
}

DTT_INLINE void inverse_narrow_mirrored(const dtt_matrix *column, int width, int height,
                                        int kept_height, const int16_t *in, int16_t *out) {
    vector32 sums[2][NARROW_SUMS / 2];
    const narrow_tile near = narrow_tile_of(width, height / 2, NARROW_SUMS / 2, 7, sums[0]);
    const narrow_tile far = {width, near.count, near.shift, sums[1]};
    for (ptrdiff_t y = 0; y < height / 2; y += lines_of(near)) {
        set_sums(near, rounding(near.shift));
        set_sums(far, (vector32){0});
        add_coefficients(values_of(column->inverse + y), height, kept_height, in, near, far);
        DTT_UNROLLED_FOR (int i = 0; i < near.count; i++) {
            const vector32 sum = near.sums[i] + far.sums[i];
            far.sums[i] = near.sums[i] - far.sums[i];
            near.sums[i] = sum;
        }
        DTT_UNROLLED_FOR (int i = 0; i < near.count; i += 2) {
            store(out + y * width + i * LANES, finish_lines(near, i, false));
            store(out + (height - y) * width - (i + 2) * LANES, finish_lines(far, i, true));
        }
    }
}

// Writes a whole vector even if the block is smaller.
DTT_INLINE void inverse_narrow_columns(const dtt_matrix *column, int width, int height,
                                       int kept_height, const int16_t *in, int16_t *out) {
    if (height >= SMALLEST_FOLD && height * width >= 4 * LANES && column->mirrored) {
        inverse_narrow_mirrored(column, width, height, kept_height, in, out);
        return;
    }
    vector32 sums[NARROW_SUMS];
    const narrow_tile part = narrow_tile_of(width, height, NARROW_SUMS, 7, sums);
    for (ptrdiff_t y = 0; y < height; y += lines_of(part)) {
        set_sums(part, rounding(part.shift));
        add_coefficients(values_of(column->inverse + y), height, kept_height, in, part, part);
        DTT_UNROLLED_FOR (int i = 0; i < part.count; i += 2)
            store(out + y * width + i * LANES, finish_lines(part, i, false));
    }
}

#endif
