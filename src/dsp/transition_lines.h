// What lifting_lines.h and sparse_lines.h share. Include a vector unit's operations on lines first.
#ifndef DTT_DSP_TRANSITION_LINES_H
#define DTT_DSP_TRANSITION_LINES_H

// Copies each line from value `first` on.
DTT_INLINE void copy_lines(dtt_lines from, int first, int width, int height, dtt_lines to) {
    for (int x = first; x < width; x += CHUNK)
        DTT_PARTLY_UNROLLED_FOR (int y = 0; y < height; y++)
            store_line(dtt_line(to, y) + x, width, load_line(dtt_line(from, y) + x, width));
}

// Defines `name` from an inlined transition, with versions of their own for the square blocks.
#define DTT_DEFINE_TRANSITION(name, table, transition)                                             \
    DTT_TRANSITION_SHAPE(name##_4, table, transition, 4, 4)                                        \
    DTT_TRANSITION_SHAPE(name##_8, table, transition, 8, 8)                                        \
    DTT_TRANSITION_SHAPE(name##_16, table, transition, 16, 16)                                     \
    DTT_TRANSITION_SHAPE(name##_32, table, transition, 32, 32)                                     \
    DTT_TRANSITION_SHAPE(name##_any, table, transition, width, height)                             \
    static void name(const table *row, const table *column, int width, int height,                 \
                     const int16_t *in, int16_t *out) {                                            \
        (width != height ? name##_any                                                              \
         : width == 4    ? name##_4                                                                \
         : width == 8    ? name##_8                                                                \
         : width == 16   ? name##_16                                                               \
                         : name##_32)(row, column, width, height, in, out);                          \
    }

#define DTT_TRANSITION_SHAPE(name, table, transition, known_width, known_height)                   \
    DTT_APART void name(const table *row, const table *column, int width, int height,              \
                        const int16_t *in, int16_t *out) {                                         \
        (void)width, (void)height;                                                                 \
        transition(row, column, known_width, known_height, in, out);                               \
    }

#endif
