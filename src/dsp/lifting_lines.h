// Lifting as operations on whole lines, for any vector unit. A rotation along columns is six
// operations on two rows; along rows, it is the same between two transposes. The output order costs
// nothing, as it only picks the line that a copy or a transpose reads or writes.
//
// The including file defines:
//   rotate_lines(rotation, inverse, length, block)    for a block that is DTT_MAX_SIDE wide
//   and what dsp/lines.h asks for
#ifndef DTT_DSP_LIFTING_LINES_H
#define DTT_DSP_LIFTING_LINES_H

DTT_INLINE void rotate_all(const dtt_lifting *lifting, bool inverse, int length, int16_t *block) {
    const dtt_line_rotation *first = lifting->schedule, *end = first + lifting->count;
    if (inverse)
        while (end != first)
            rotate_lines(--end, true, length, block);
    else
        while (first != end)
            rotate_lines(first++, false, length, block);
}

// Only the columns that rotations or the order touch go through the transposes.
DTT_INLINE int moving_columns(const dtt_lifting *row, int width) {
    return !row ? 0 : width == 32 && row->span <= 16 ? 16 : width;
}

DTT_INLINE void lift_lines(const dtt_lifting *row, const dtt_lifting *column, int width, int height,
                           const int16_t *in, int16_t *out) {
    alignas(64) int16_t turned[DTT_MAX_AREA], upright[DTT_MAX_AREA];
    const int moving = moving_columns(row, width);
    const dtt_lines source = dtt_block_lines(in, width), middle = dtt_work_lines(upright, NULL);
    if (row) {
        transpose_lines(source, moving, height, dtt_work_lines(turned, NULL));
        rotate_all(row, false, height, turned);
        transpose_lines(dtt_work_lines(turned, row->order), height, moving, middle);
    }
    copy_lines(source, moving, width, height, middle);
    if (column)
        rotate_all(column, false, width, upright);
    copy_lines(dtt_work_lines(upright, column ? column->order : dtt_natural_order), 0, width,
               height, dtt_block_lines(out, width));
}

DTT_INLINE void unlift_lines(const dtt_lifting *row, const dtt_lifting *column, int width,
                             int height, const int16_t *in, int16_t *out) {
    alignas(64) int16_t turned[DTT_MAX_AREA], upright[DTT_MAX_AREA];
    const int moving = moving_columns(row, width);
    const dtt_lines result = dtt_block_lines(out, width), middle = dtt_work_lines(upright, NULL);
    copy_lines(dtt_block_lines(in, width), 0, width, height,
               dtt_work_lines(upright, column ? column->order : dtt_natural_order));
    if (column)
        rotate_all(column, true, width, upright);
    if (row) {
        transpose_lines(middle, moving, height, dtt_work_lines(turned, row->order));
        rotate_all(row, true, height, turned);
        transpose_lines(dtt_work_lines(turned, NULL), height, moving, result);
    }
    copy_lines(middle, moving, width, height, result);
}

DTT_APART void lift_by_lines(const dtt_lifting *row, const dtt_lifting *column, int width,
                             int height, const int16_t *in, int16_t *out) {
    DTT_WITH_CONSTANT_SQUARES(lift_lines, row, column, width, height, in, out);
}

DTT_APART void unlift_by_lines(const dtt_lifting *row, const dtt_lifting *column, int width,
                               int height, const int16_t *in, int16_t *out) {
    DTT_WITH_CONSTANT_SQUARES(unlift_lines, row, column, width, height, in, out);
}

#endif
