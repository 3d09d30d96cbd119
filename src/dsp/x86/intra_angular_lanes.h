// Angular prediction for AVX2 and AVX-512, in strips of up to HALF_LANES columns. The file that
// includes this one first defines:
//   is_steep       whether an angle is too large for its usual loop;
//   strip          what a strip's columns need, and strip_at, which makes that;
//   filter_rows    which interpolates some rows of a strip;
//   look_up        which picks from an edge of any length;
//   transpose.
#ifndef DTT_DSP_X86_INTRA_ANGULAR_LANES_H
#define DTT_DSP_X86_INTRA_ANGULAR_LANES_H

#include <string.h>

#include "dsp/x86/hadamard_lanes.h"
#include "dsp/x86/intra_planar_lanes.h"
#include "dsp/x86/intra_versions.h"

// A main edge with room before its corner, and past its end for whole vectors.
enum { CORNER = DTT_MAX_PREDICTED_SIDE + 32 };
typedef struct extended_edge {
    alignas(64) int16_t samples[CORNER + 2 * DTT_MAX_PREDICTED_SIDE];
} extended_edge;

// How far along the side the direction leads over each distance.
DTT_INLINE lanes reaches_of(lanes distances, dtt_angular mode) {
    return V(mulhrs_epi16)(V(slli_epi16)(distances, 15 - 9), splat(mode.inverse_angle));
}

DTT_INLINE dtt_oriented orient(const dtt_boundary *boundary, dtt_angular mode) {
    return (dtt_oriented){mode.horizontal ? boundary->left : boundary->top,
                          mode.horizontal ? boundary->top : boundary->left, mode,
                          boundary->ref_line, boundary->depth};
}

// Projects the side for a negative angle. `width` and `height` bound the oriented block's sides.
DTT_INLINE const int16_t *extend(const dtt_oriented *direction, int side_length, int width,
                                 int height, extended_edge *extended) {
    int16_t *corner = extended->samples + CORNER;
    for (int before = LANES; before < width + LANES; before += LANES) {
        const lanes distances = V(sub_epi16)(splat(before), lane_numbers());
        const lanes reaches =
            V(min_epi16)(reaches_of(distances, direction->mode), splat(side_length));
        store(corner - before,
              look_up(direction->side + 1, width, V(sub_epi16)(reaches, splat(1))));
    }
    for (int i = 0; i < height + 4; i += LANES)
        store(corner + i, load(direction->edge + i));
    return corner;
}

// The samples of the side that PDPC draws on, for the vector at (x, y).
DTT_INLINE lanes side_samples(const dtt_oriented *direction, int x, int y, int span) {
    const int16_t *side = direction->side + 1 + x;
    const int inverse_angle = direction->mode.inverse_angle;
    if (span == HALF_LANES)
        return load_halves(side + dtt_round_shift((y + 1) * inverse_angle, 9),
                           side + dtt_round_shift((y + 2) * inverse_angle, 9));
    // A row with any weight reaches no further than the block's width.
    const lanes reaches = reaches_of(V(add_epi16)(rows_of(span), splat(y + 1)), direction->mode);
    return pick(side, as_indices(V(add_epi16)(reaches, columns_of(span))));
}

DTT_INLINE void blend_rows(const dtt_oriented *direction, int x, int y, int span, int count,
                           bool slanted, lanes *vectors) {
    const int16_t *weights = pdpc_weights[1 + direction->mode.pdpc_scale];
    DTT_UNROLLED_FOR (int i = 0; i < count; i++) {
        const int row = y + i * LANES / span;
        const lanes gaps = V(sub_epi16)(side_samples(direction, x, row, span),
                                        slanted ? vectors[i] : splat(direction->side[0]));
        const lanes scaled = V(slli_epi16)(by_row(weights + row, span), 15 - 6);
        vectors[i] = V(add_epi16)(vectors[i], V(mulhrs_epi16)(gaps, scaled));
        if (!slanted)
            vectors[i] = clamp_samples(vectors[i], splat((1 << direction->depth) - 1));
    }
}

DTT_INLINE int vector_count(int span, int rows) {
    return dtt_max(span * rows / LANES, 1);
}

// Predicts `rows` rows of the strip at column x, from row y on.
DTT_INLINE void predict_rows(const dtt_oriented *direction, const strip *columns, int x, int y,
                             int span, int rows, lanes *vectors) {
    filter_rows(columns, y, span, rows, splat((1 << direction->depth) - 1), vectors);
    if (direction->mode.pdpc_scale < 0 || y >= 3 << direction->mode.pdpc_scale)
        return;
    if (direction->mode.angle)
        blend_rows(direction, x, y, span, vector_count(span, rows), true, vectors);
    else
        blend_rows(direction, x, y, span, vector_count(span, rows), false, vectors);
}

DTT_INLINE void predict_strips(dtt_oriented direction, int width, int height, int span, int rows,
                               bool steep, int16_t *out) {
    for (int x = 0; x < width; x += span) {
        const strip columns = strip_at(&direction, x, span, steep);
        for (int y = 0; y < height; y += rows) {
            lanes vectors[4];
            predict_rows(&direction, &columns, x, y, span, rows, vectors);
            if (span * rows < LANES)
                store_start(out, span * rows, vectors[0]);
            DTT_UNROLLED_FOR (int i = 0; i < span * rows / LANES; i++)
                store_strip(out + (y + i * LANES / span) * width + x, width, span, vectors[i]);
        }
    }
}

DTT_INLINE void predict_span(const dtt_oriented *direction, int width, int height, int span,
                             bool steep, int16_t *out) {
    if (height == 4)
        predict_strips(*direction, width, 4, span, 4, steep, out);
    else
        predict_strips(*direction, width, height, span, 8, steep, out);
}

DTT_INLINE void predict_oriented(const dtt_oriented *direction, int width, int height, bool steep,
                                 int16_t *out) {
    if (width == 4)
        predict_span(direction, 4, height, 4, steep, out);
    else if (HALF_LANES > 8 && width == 8)
        predict_span(direction, 8, height, 8, steep, out);
    else
        predict_span(direction, width, height, HALF_LANES, steep, out);
}

// A block of one or two rows is the start of one of four.
DTT_APART void angular(const dtt_boundary *boundary, dtt_angular mode, int16_t *out) {
    alignas(64) int16_t transposed[DTT_MAX_PREDICTED_AREA], padded[4 * DTT_MAX_PREDICTED_SIDE];
    extended_edge extended;
    const int rows = dtt_max(boundary->height, 4);
    const int width = mode.horizontal ? boundary->width : rows;
    const int height = mode.horizontal ? rows : boundary->width;
    int16_t *whole = boundary->height < 4 ? padded : out;
    int16_t *oriented = mode.horizontal ? whole : transposed;
    dtt_oriented direction = orient(boundary, mode);
    if (mode.angle < 0)
        direction.edge = extend(&direction, mode.horizontal ? width : boundary->height, width,
                                height, &extended);
    if (is_steep(mode.angle, width))
        dtt_predict_steep_avx2(&direction, width, height, oriented);
    else
        predict_oriented(&direction, width, height, false, oriented);
    if (!mode.horizontal)
        transpose(transposed, width, height, whole);
    if (boundary->height < 4)
        memcpy(out, padded, sizeof *out * (size_t)(boundary->width * boundary->height));
}

#endif
