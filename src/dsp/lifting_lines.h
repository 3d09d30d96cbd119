// Lifting as operations on whole lines, for any vector unit. A rotation along columns is six
// operations on two rows; along rows, it is the same between two transposes. The output order costs
// nothing, as it only picks the line that a copy or a transpose reads or writes.
#ifndef DTT_DSP_LIFTING_LINES_H
#define DTT_DSP_LIFTING_LINES_H

#include "dsp/transition_lines.h"

static const uint8_t natural_order[DTT_MAX_SIDE] = {0,  1,  2,  3,  4,  5,  6,  7,  8,  9,  10,
                                                    11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21,
                                                    22, 23, 24, 25, 26, 27, 28, 29, 30, 31};

DTT_INLINE chunk step(chunk value, bool back, chunk factor, chunk other) {
    const chunk change = multiply_high(factor, other);
    return back ? subtract(value, change) : add(value, change);
}

DTT_INLINE void rotate(chunk tangent, chunk sine, bool inverse, chunk *a, chunk *b) {
    *a = step(*a, inverse, tangent, *b);
    *b = step(*b, !inverse, sine, *a);
    *a = step(*a, inverse, tangent, *b);
}

DTT_INLINE void rotate_lines(const dtt_line_rotation *rotation, bool inverse, int length,
                             int16_t *line_a, int16_t *line_b) {
    const chunk tangent = splat_factor(&rotation->tangent), sine = splat_factor(&rotation->sine);
    for (int x = 0; x < length; x += CHUNK) {
        chunk a = load_line(line_a + x, length), b = load_line(line_b + x, length);
        rotate(tangent, sine, inverse, &a, &b);
        store_line(line_b + x, length, b);
        store_line(line_a + x, length, a);
    }
}

DTT_INLINE void rotate_run(const dtt_line_rotation *first, int count, bool inverse, int length,
                           int16_t *block) {
    int16_t *a[4], *b[4];
    const int direction = inverse ? -1 : 1;
    DTT_UNROLLED_FOR (int i = 0; i < count; i++) {
        a[i] = block + first[i * direction].a;
        b[i] = block + first[i * direction].b;
    }
    DTT_UNROLLED_FOR (int i = 0; i < count; i++)
        rotate_lines(&first[i * direction], inverse, length, a[i], b[i]);
}

// Four at a time, with their addresses read first, so that no load waits to learn of a store.
DTT_INLINE void rotate_all(const dtt_lifting *lifting, bool inverse, int length, int16_t *block) {
    const dtt_line_rotation *next = lifting->schedule + (inverse ? lifting->count : 0);
    const int count = lifting->count, direction = inverse ? -1 : 1;
    for (int i = count / 4; i > 0; i--, next += 4 * direction)
        rotate_run(next - inverse, 4, inverse, length, block);
    if (count & 2) {
        rotate_run(next - inverse, 2, inverse, length, block);
        next += 2 * direction;
    }
    if (count & 1)
        rotate_run(next - inverse, 1, inverse, length, block);
}

DTT_INLINE const uint8_t *order_of(const dtt_lifting *lifting) {
    return lifting ? lifting->order : natural_order;
}

// Only the columns that rotations or the order touch go through the transposes.
DTT_INLINE int moving_columns(const dtt_lifting *row, int width) {
    return !row ? 0 : width == 32 && row->span <= 16 ? 16 : width;
}

DTT_INLINE void lift_lines(const dtt_lifting *row, const dtt_lifting *column, int width, int height,
                           const int16_t *in, int16_t *out) {
    alignas(64) int16_t turned[DTT_MAX_AREA], upright[DTT_MAX_AREA];
    const int moving = moving_columns(row, width);
    const dtt_lines source = dtt_block_lines(in, width), middle = dtt_work_lines(upright);
    if (row) {
        transpose_lines(source, moving, height, dtt_work_lines(turned));
        rotate_all(row, false, height, turned);
        transpose_lines(dtt_reordered(dtt_work_lines(turned), row->order), height, moving, middle);
    }
    copy_lines(source, moving, width, height, middle);
    if (column)
        rotate_all(column, false, width, upright);
    copy_lines(dtt_reordered(middle, order_of(column)), 0, width, height,
               dtt_block_lines(out, width));
}

DTT_INLINE void unlift_lines(const dtt_lifting *row, const dtt_lifting *column, int width,
                             int height, const int16_t *in, int16_t *out) {
    alignas(64) int16_t turned[DTT_MAX_AREA], upright[DTT_MAX_AREA];
    const int moving = moving_columns(row, width);
    const dtt_lines result = dtt_block_lines(out, width), middle = dtt_work_lines(upright);
    copy_lines(dtt_block_lines(in, width), 0, width, height,
               dtt_reordered(middle, order_of(column)));
    if (column)
        rotate_all(column, true, width, upright);
    if (row) {
        transpose_lines(middle, moving, height, dtt_reordered(dtt_work_lines(turned), row->order));
        rotate_all(row, true, height, turned);
        transpose_lines(dtt_work_lines(turned), height, moving, result);
    }
    copy_lines(middle, moving, width, height, result);
}

DTT_DEFINE_TRANSITION(lift_by_lines, dtt_lifting, lift_lines)
DTT_DEFINE_TRANSITION(unlift_by_lines, dtt_lifting, unlift_lines)

#endif
