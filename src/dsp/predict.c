// The sample loops of VVC's intra prediction (H.266, 8.4.5.2.11 to 8.4.5.2.15).
#include "base/integer.h"
#include "dsp/versions.h"

#define GAUSSIAN(k)                                                                                \
    {16 - (k), 32 - (k), 16 + (k), k}, {                                                           \
        16 - (k), 32 - (k), 16 + (k), k                                                            \
    }

// clang-format off
const int16_t dtt_intra_filters[2][32][4] = {
    {{0, 64, 0, 0},    {-1, 63, 2, 0},   {-2, 62, 4, 0},   {-2, 60, 7, -1},
     {-2, 58, 10, -2}, {-3, 57, 12, -2}, {-4, 56, 14, -2}, {-4, 55, 15, -2},
     {-4, 54, 16, -2}, {-5, 53, 18, -2}, {-6, 52, 20, -2}, {-6, 49, 24, -3},
     {-6, 46, 28, -4}, {-5, 44, 29, -4}, {-4, 42, 30, -4}, {-4, 39, 33, -4},
     {-4, 36, 36, -4}, {-4, 33, 39, -4}, {-4, 30, 42, -4}, {-4, 29, 44, -5},
     {-4, 28, 46, -6}, {-3, 24, 49, -6}, {-2, 20, 52, -6}, {-2, 18, 53, -5},
     {-2, 16, 54, -4}, {-2, 15, 55, -4}, {-2, 14, 56, -4}, {-2, 12, 57, -3},
     {-2, 10, 58, -2}, {-1, 7, 60, -2},  {0, 4, 62, -2},   {0, 2, 63, -1}},
    {GAUSSIAN(0), GAUSSIAN(1), GAUSSIAN(2),  GAUSSIAN(3),  GAUSSIAN(4),  GAUSSIAN(5),
     GAUSSIAN(6), GAUSSIAN(7), GAUSSIAN(8),  GAUSSIAN(9),  GAUSSIAN(10), GAUSSIAN(11),
     GAUSSIAN(12), GAUSSIAN(13), GAUSSIAN(14), GAUSSIAN(15)}};
// clang-format on

// PDPC's weight, out of 64, for an edge at this distance.
static int edge_weight(int distance, int scale) {
    return 32 >> dtt_min(distance << 1 >> scale, 6);
}

static void blend_both_edges(const int16_t *top, const int16_t *left, int size, int16_t *block) {
    const int scale = (2 * dtt_log2(size) - 2) >> 2;
    for (int y = 0; y < size; y++)
        for (int x = 0; x < size; x++) {
            const int value = block[y * size + x];
            const int pull = edge_weight(x, scale) * (left[1 + y] - value) +
                             edge_weight(y, scale) * (top[1 + x] - value);
            block[y * size + x] = (int16_t)(value + dtt_round_shift(pull, 6));
        }
}

static void predict_planar(const int16_t *top, const int16_t *left, int size, int16_t *out) {
    for (int y = 0; y < size; y++)
        for (int x = 0; x < size; x++) {
            const int down = (size - 1 - y) * top[1 + x] + (y + 1) * left[1 + size];
            const int across = (size - 1 - x) * left[1 + y] + (x + 1) * top[1 + size];
            out[y * size + x] = (int16_t)dtt_round_shift(down + across, dtt_log2(size) + 1);
        }
    blend_both_edges(top, left, size, out);
}

static void predict_dc(const int16_t *top, const int16_t *left, int size, int16_t *out) {
    int sum = 0;
    for (int i = 1; i <= size; i++)
        sum += top[i] + left[i];
    for (int i = 0; i < size * size; i++)
        out[i] = (int16_t)dtt_round_shift(sum, dtt_log2(size) + 1);
    blend_both_edges(top, left, size, out);
}

static void blend_side(const int16_t *side, const dtt_direction *direction, int size, int depth,
                       int16_t *block) {
    const int scale = direction->blending_scale;
    for (int y = 0; y < size; y++)
        for (int x = 0; x < dtt_min(size, 3 << scale); x++) {
            const int value = block[y * size + x];
            const int reach = dtt_round_shift((x + 1) * direction->inverse_angle, 9);
            const int gap = side[1 + y + reach] - (direction->angle ? value : side[0]);
            const int blended = value + dtt_round_shift(edge_weight(x, scale) * gap, 6);
            block[y * size + x] = (int16_t)dtt_clamp(blended, 0, (1 << depth) - 1);
        }
}

static void predict_angular(const int16_t *main, const int16_t *side,
                            const dtt_direction *direction, int size, int depth, int16_t *out) {
    // A negative angle reads past the corner, where the side edge is projected onto the main one.
    int16_t extended[3 * DTT_MAX_SIDE + 3] = {0}, *edge = extended + DTT_MAX_SIDE;
    for (int i = 0; i < 2 * size + 3; i++)
        edge[i] = main[i];
    for (int i = 1; direction->angle < 0 && i <= size; i++)
        edge[-i] = side[dtt_min(dtt_round_shift(i * direction->inverse_angle, 9), size)];

    for (int y = 0; y < size; y++) {
        const int position = (y + 1) * direction->angle;
        const int16_t *taps = dtt_intra_filters[direction->smooth][position & 31];
        for (int x = 0; x < size; x++) {
            const int16_t *near = &edge[x + (position >> 5)];
            const int sum =
                taps[0] * near[0] + taps[1] * near[1] + taps[2] * near[2] + taps[3] * near[3];
            out[y * size + x] = (int16_t)dtt_clamp(dtt_round_shift(sum, 6), 0, (1 << depth) - 1);
        }
    }
    if (direction->blending_scale >= 0)
        blend_side(side, direction, size, depth, out);
}

void dtt_predict_scalar(dtt_dsp *dsp) {
    dsp->predict_planar = predict_planar;
    dsp->predict_dc = predict_dc;
    dsp->predict_angular = predict_angular;
}
