// Planar, DC and angular prediction (H.266, 8.4.5.2.10 to 8.4.5.2.15), and CCLM's sample loops.
#include "dsp/versions.h"

#define GAUSSIAN_AT(p) {16 - (p) / 2, 32 - (p) / 2, 16 + (p) / 2, (p) / 2},
#define LINEAR_AT(p) {0, 64 - 2 * (p), 2 * (p), 0},
#define FOUR(taps, p) taps(p) taps((p) + 1) taps((p) + 2) taps((p) + 3)
#define SIXTEEN(taps, p) FOUR(taps, p) FOUR(taps, (p) + 4) FOUR(taps, (p) + 8) FOUR(taps, (p) + 12)

// clang-format off
alignas(64) const int16_t dtt_intra_taps[3][32][4] = {
    {{0, 64, 0, 0},    {-1, 63, 2, 0},   {-2, 62, 4, 0},   {-2, 60, 7, -1},
     {-2, 58, 10, -2}, {-3, 57, 12, -2}, {-4, 56, 14, -2}, {-4, 55, 15, -2},
     {-4, 54, 16, -2}, {-5, 53, 18, -2}, {-6, 52, 20, -2}, {-6, 49, 24, -3},
     {-6, 46, 28, -4}, {-5, 44, 29, -4}, {-4, 42, 30, -4}, {-4, 39, 33, -4},
     {-4, 36, 36, -4}, {-4, 33, 39, -4}, {-4, 30, 42, -4}, {-4, 29, 44, -5},
     {-4, 28, 46, -6}, {-3, 24, 49, -6}, {-2, 20, 52, -6}, {-2, 18, 53, -5},
     {-2, 16, 54, -4}, {-2, 15, 55, -4}, {-2, 14, 56, -4}, {-2, 12, 57, -3},
     {-2, 10, 58, -2}, {-1, 7, 60, -2},  {0, 4, 62, -2},   {0, 2, 63, -1}},
    {SIXTEEN(GAUSSIAN_AT, 0) SIXTEEN(GAUSSIAN_AT, 16)},
    {SIXTEEN(LINEAR_AT, 0) SIXTEEN(LINEAR_AT, 16)}};
// clang-format on

static int16_t clip_sample(int value, int depth) {
    return (int16_t)dtt_clamp(value, 0, (1 << depth) - 1);
}

static void filter_edge(const int16_t *restrict edge, const int16_t *other, int length,
                        int16_t *restrict out) {
    out[0] = (int16_t)dtt_round_shift(other[1] + 2 * edge[0] + edge[1], 2);
    for (int i = 1; i < length; i++)
        out[i] = (int16_t)dtt_round_shift(edge[i - 1] + 2 * edge[i] + edge[i + 1], 2);
    out[length] = out[length + 1] = out[length + 2] = edge[length];
}

static void filter_boundary(const dtt_boundary *in, dtt_boundary *out) {
    filter_edge(in->top, in->left, 2 * in->width, out->top);
    filter_edge(in->left, in->top, 2 * in->height, out->left);
}

// PDPC's weight, out of 64, for an edge at this distance.
static int pdpc_weight(int distance, int scale) {
    return 32 >> dtt_min(distance << 1 >> scale, 6);
}

static void blend_both_edges(const dtt_boundary *boundary, int16_t *block) {
    const int width = boundary->width, height = boundary->height;
    const int scale = dtt_pdpc_scale(width, height, boundary->ref_line);
    for (int y = 0; scale >= 0 && y < height; y++)
        for (int x = 0; x < width; x++) {
            const int value = block[y * width + x];
            const int pull = pdpc_weight(x, scale) * (boundary->left[1 + y] - value) +
                             pdpc_weight(y, scale) * (boundary->top[1 + x] - value);
            block[y * width + x] = (int16_t)(value + dtt_round_shift(pull, 6));
        }
}

static void planar(const dtt_boundary *boundary, int16_t *out) {
    const int width = boundary->width, height = boundary->height;
    const int16_t *top = boundary->top + 1, *left = boundary->left + 1;
    for (int y = 0; y < height; y++)
        for (int x = 0; x < width; x++) {
            const int down = (height - 1 - y) * top[x] + (y + 1) * left[height];
            const int across = (width - 1 - x) * left[y] + (x + 1) * top[width];
            out[y * width + x] = (int16_t)dtt_round_shift(down * width + across * height,
                                                          dtt_log2(width * height) + 1);
        }
    blend_both_edges(boundary, out);
}

static void dc(const dtt_boundary *boundary, int16_t *out) {
    const int width = boundary->width, height = boundary->height;
    const int above = width >= height ? width : 0, beside = height >= width ? height : 0;
    int sum = 0;
    for (int x = 0; x < above; x++)
        sum += boundary->top[1 + boundary->ref_line + x];
    for (int y = 0; y < beside; y++)
        sum += boundary->left[1 + boundary->ref_line + y];
    for (int i = 0; i < width * height; i++)
        out[i] = (int16_t)dtt_round_shift(sum, dtt_log2(above + beside));
    blend_both_edges(boundary, out);
}

// PDPC for a vertical mode.
static void blend_side(const int16_t *side, dtt_angular mode, int width, int height, int depth,
                       int16_t *block) {
    for (int y = 0; y < height; y++)
        for (int x = 0; x < width && x < 3 << mode.pdpc_scale; x++) {
            const int value = block[y * width + x];
            const int reach = dtt_round_shift((x + 1) * mode.inverse_angle, 9);
            const int gap = side[1 + y + reach] - (mode.angle ? value : side[0]);
            const int pull = dtt_round_shift(pdpc_weight(x, mode.pdpc_scale) * gap, 6);
            block[y * width + x] = clip_sample(value + pull, depth);
        }
}

static void transpose(const int16_t *in, int width, int height, int16_t *out) {
    for (int y = 0; y < height; y++)
        for (int x = 0; x < width; x++)
            out[x * height + y] = in[y * width + x];
}

static void angular(const dtt_boundary *boundary, dtt_angular mode, int16_t *out) {
    const int16_t *edge = mode.horizontal ? boundary->left : boundary->top;
    const int16_t *side = mode.horizontal ? boundary->top : boundary->left;
    const int length = mode.horizontal ? boundary->height : boundary->width;
    const int lines = mode.horizontal ? boundary->width : boundary->height;
    int16_t transposed[DTT_MAX_PREDICTED_AREA];

    // A negative angle reads past the corner, where the side edge is projected onto the main one.
    int16_t extended[2 * DTT_MAX_PREDICTED_SIDE + 4];
    if (mode.angle < 0) {
        int16_t *corner = extended + DTT_MAX_PREDICTED_SIDE;
        for (int i = 0; i < length + boundary->ref_line + 2; i++)
            corner[i] = edge[i];
        for (int i = 1; i <= lines; i++)
            corner[-i] = side[dtt_min(dtt_round_shift(i * mode.inverse_angle, 9), lines)];
        edge = corner;
    }
    for (int y = 0; y < lines; y++) {
        const int position = (y + 1 + boundary->ref_line) * mode.angle;
        const int16_t *taps = dtt_intra_taps[mode.filter][position & 31];
        const int16_t *near = edge + (position >> 5) + boundary->ref_line;
        int16_t *restrict line = (mode.horizontal ? transposed : out) + y * length;
        for (int x = 0; x < length; x++) {
            const int sum = taps[0] * near[x] + taps[1] * near[x + 1] + taps[2] * near[x + 2] +
                            taps[3] * near[x + 3];
            line[x] = clip_sample(dtt_round_shift(sum, 6), boundary->depth);
        }
    }
    if (mode.pdpc_scale >= 0)
        blend_side(side, mode, length, lines, boundary->depth, mode.horizontal ? transposed : out);
    if (mode.horizontal)
        transpose(transposed, length, lines, out);
}

static void downsample_luma(const dtt_collocated_luma *luma, int width, int height, int16_t *out) {
    for (int y = 0; y < height; y++)
        for (int x = 0; x < width; x++)
            out[y * width + x] = (int16_t)dtt_downsampled_luma(luma, x, y);
}

static void apply_linear_model(const int16_t *luma, dtt_linear_model model, int count, int depth,
                               int16_t *out) {
    for (int i = 0; i < count; i++)
        out[i] = clip_sample(((luma[i] * model.a) >> model.k) + model.b, depth);
}

void dtt_intra_scalar(dtt_dsp *dsp) {
    dsp->intra.filter_boundary = filter_boundary;
    dsp->intra.planar = planar;
    dsp->intra.dc = dc;
    dsp->intra.angular = angular;
    dsp->intra.transpose = transpose;
    dsp->intra.downsample_luma = downsample_luma;
    dsp->intra.apply_linear_model = apply_linear_model;
}
