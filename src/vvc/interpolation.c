#include "vvc/interpolation.h"

#include "base/integer.h"

enum { FILTER_SHIFT = 6, INTERNAL_DEPTH = 14, BEFORE = DTT_LUMA_TAPS / 2 - 1 };

// fL[p] at p = 0, 4, 8 and 12. The first row gives what the standard does for a whole position.
static const int16_t FILTERS[4][DTT_LUMA_TAPS] = {{0, 0, 0, 64, 0, 0, 0, 0},
                                                  {-1, 4, -10, 58, 17, -5, 1, 0},
                                                  {-1, 4, -11, 40, 40, -11, 4, -1},
                                                  {0, 1, -5, 17, 58, -10, 4, -1}};

static int filter(const int16_t *taps, const int16_t *first, ptrdiff_t step) {
    int sum = 0;
    for (int i = 0; i < DTT_LUMA_TAPS; i++)
        sum += taps[i] * first[i * step];
    return sum;
}

void dtt_interpolate_luma(const int16_t *origin, ptrdiff_t stride, dtt_mv mv, int width, int height,
                          int depth, int16_t *prediction) {
    const int16_t *corner = origin + ((mv.y >> 2) - BEFORE) * stride + (mv.x >> 2) - BEFORE;
    int16_t rows[(DTT_MAX_SIDE + DTT_LUMA_TAPS - 1) * DTT_MAX_SIDE] = {0};
    for (int y = 0; y < height + DTT_LUMA_TAPS - 1; y++)
        for (int x = 0; x < width; x++)
            rows[y * width + x] =
                (int16_t)(filter(FILTERS[mv.x & 3], corner + y * stride + x, 1) >> (depth - 8));
    for (int i = 0; i < width * height; i++) {
        const int sample = filter(FILTERS[mv.y & 3], rows + i, width) >> FILTER_SHIFT;
        prediction[i] = (int16_t)dtt_clamp(dtt_round_shift(sample, INTERNAL_DEPTH - depth), 0,
                                           (1 << depth) - 1);
    }
}
