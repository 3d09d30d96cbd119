#include "vvc/intra.h"

#include <string.h>

// By a mode's distance from the vertical or the horizontal.
static const int angles[17] = {0, 1, 2, 3, 4, 6, 8, 10, 12, 14, 16, 18, 20, 23, 26, 29, 32};
static const int inverse_angles[17] = {0,    16384, 8192, 5461, 4096, 2731, 2048, 1638, 1365,
                                       1170, 1024,  910,  819,  712,  630,  565,  512};

// By block size: the distance past which interpolation smooths.
static const int smoothing_distances[DTT_SIDES] = {24, 14, 2, 0};

static void extend(int16_t *edge, int available, int size) {
    for (int i = available + 1; i < 2 * size + 3; i++)
        edge[i] = edge[available];
}

void dtt_gather_edges(dtt_edges *edges, const dtt_picture *picture, int x, int y, int size,
                      int above, int beside) {
    int16_t *top = edges->top[0], *left = edges->left[0];
    const int16_t *origin = dtt_row(picture, y) + x;
    const ptrdiff_t stride = picture->width;
    edges->size = size;
    edges->depth = picture->depth;
    if (above)
        memcpy(top + 1, origin - stride, sizeof *top * (size_t)above);
    for (int i = 0; i < beside; i++)
        left[1 + i] = origin[i * stride - 1];

    if (above && beside)
        top[0] = origin[-stride - 1];
    else
        top[0] = (int16_t)(above ? top[1] : beside ? left[1] : 1 << (picture->depth - 1));
    left[0] = top[0];
    extend(top, above, size);
    extend(left, beside, size);
}

static void smooth(const int16_t *restrict edge, const int16_t *other, int size,
                   int16_t *restrict out) {
    out[0] = (int16_t)dtt_round_shift(other[1] + 2 * edge[0] + edge[1], 2);
    for (int i = 1; i <= 2 * size; i++)
        out[i] = (int16_t)dtt_round_shift(edge[i - 1] + 2 * edge[i] + edge[i + 1], 2);
    for (int i = 2 * size; i < 2 * size + 3; i++)
        out[i] = edge[i];
}

void dtt_smooth_edges(dtt_edges *edges) {
    smooth(edges->top[0], edges->left[0], edges->size, edges->top[1]);
    smooth(edges->left[0], edges->top[0], edges->size, edges->left[1]);
}

static dtt_direction direction_of(int mode, int size) {
    const int lean = dtt_mode_is_horizontal(mode) ? DTT_HORIZONTAL - mode : mode - DTT_VERTICAL;
    const int distance = abs(lean), log_size = dtt_log2(size);
    dtt_direction direction = {.angle = lean < 0 ? -angles[distance] : angles[distance],
                               .inverse_angle = inverse_angles[distance],
                               .smooth =
                                   distance < 16 && distance > smoothing_distances[log_size - 2],
                               .blending_scale = -1};
    if (lean == 0)
        direction.blending_scale = (2 * log_size - 2) >> 2;
    else if (lean > 0)
        direction.blending_scale =
            dtt_min(2, log_size - dtt_log2(3 * direction.inverse_angle - 2) + 8);
    return direction;
}

void dtt_predict_upright(const dtt_dsp *dsp, const dtt_edges *edges, int mode, int16_t *out) {
    const int size = edges->size;
    const bool smoothed = dtt_mode_smooths(mode, size), horizontal = dtt_mode_is_horizontal(mode);
    const int16_t *top = edges->top[smoothed], *left = edges->left[smoothed];
    if (mode == DTT_PLANAR) {
        dsp->predict_planar(top, left, size, out);
    } else if (mode == DTT_DC) {
        dsp->predict_dc(top, left, size, out);
    } else {
        const dtt_direction direction = direction_of(mode, size);
        dsp->predict_angular(horizontal ? left : top, horizontal ? top : left, &direction, size,
                             edges->depth, out);
    }
}

void dtt_predict(const dtt_dsp *dsp, const dtt_edges *edges, int mode, int16_t *out) {
    alignas(64) int16_t upright[DTT_MAX_AREA];
    dtt_predict_upright(dsp, edges, mode, dtt_mode_is_horizontal(mode) ? upright : out);
    if (dtt_mode_is_horizontal(mode))
        dsp->transpose(upright, edges->size, out);
}
