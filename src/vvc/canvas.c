#include "vvc/canvas.h"

#include <string.h>

bool dtt_canvas_allocate(dtt_canvas *canvas, const dtt_headers *headers, dtt_error *error) {
    // The limits are on the picture as shown; padding may take the coded one just past them.
    const int padding = DTT_PICTURE_UNIT - 1;
    const int width = dtt_max(headers->width - headers->crop_left - headers->crop_right,
                              headers->width - padding);
    const int height = dtt_max(headers->height - headers->crop_top - headers->crop_bottom,
                               headers->height - padding);
    *canvas = (dtt_canvas){.picture = {headers->width, headers->height, headers->depth, NULL}};
    if (!dtt_check_picture_shape(width, height, error))
        return false;
    const size_t samples = (size_t)headers->width * (size_t)headers->height;
    canvas->picture.samples = dtt_allocate(samples, sizeof(int16_t), error);
    canvas->cells =
        dtt_allocate(samples / DTT_LEAST_UNIT / DTT_LEAST_UNIT, sizeof(dtt_cell), error);
    return canvas->picture.samples && canvas->cells;
}

void dtt_canvas_free(dtt_canvas *canvas) {
    free(canvas->picture.samples);
    free(canvas->cells);
    *canvas = (dtt_canvas){0};
}

void dtt_canvas_crop(const dtt_canvas *canvas, const dtt_headers *headers, dtt_picture *picture) {
    for (int y = 0; y < picture->height; y++)
        memcpy(dtt_row(picture, y),
               dtt_row(&canvas->picture, y + headers->crop_top) + headers->crop_left,
               sizeof(int16_t) * (size_t)picture->width);
}

static dtt_cell *cell_at(const dtt_canvas *canvas, int x, int y) {
    const size_t stride = (size_t)canvas->picture.width / DTT_LEAST_UNIT;
    return &canvas->cells[(size_t)y / DTT_LEAST_UNIT * stride + (size_t)x / DTT_LEAST_UNIT];
}

int dtt_split_context(const dtt_canvas *canvas, dtt_square square) {
    return (square.x > 0 && cell_at(canvas, square.x - 1, square.y)->size < square.size) +
           (square.y > 0 && cell_at(canvas, square.x, square.y - 1)->size < square.size);
}

dtt_probable_modes dtt_canvas_probable_modes(const dtt_canvas *canvas, dtt_square square) {
    const int far = square.size - 1;
    return dtt_probable_modes_from(
        square.x > 0 ? cell_at(canvas, square.x - 1, square.y + far)->mode : DTT_PLANAR,
        square.y % DTT_CTU > 0 ? cell_at(canvas, square.x + far, square.y - 1)->mode : DTT_PLANAR);
}

// A sample's place in its CTU's coding order: the bits of y and x interleaved.
static int coding_order(int x, int y) {
    static const uint8_t spread[DTT_CTU / DTT_LEAST_UNIT] = {0, 1, 4, 5, 16, 17, 20, 21};
    return 2 * spread[y % DTT_CTU / DTT_LEAST_UNIT] + spread[x % DTT_CTU / DTT_LEAST_UNIT];
}

void dtt_canvas_edges(const dtt_canvas *canvas, dtt_square square, dtt_edges *edges) {
    const int x = square.x, y = square.y, size = square.size, own = coding_order(x, y);
    const bool above_right =
        y % DTT_CTU == 0 || ((x + size) % DTT_CTU > 0 && coding_order(x + size, y - 1) < own);
    const bool below_left =
        (y + size) % DTT_CTU > 0 && (x % DTT_CTU == 0 || coding_order(x - 1, y + size) < own);
    const int above = y > 0 ? dtt_min(size << above_right, canvas->picture.width - x) : 0;
    const int beside = x > 0 ? dtt_min(size << below_left, canvas->picture.height - y) : 0;
    dtt_gather_edges(edges, &canvas->picture, x, y, size, above, beside);
}

void dtt_canvas_predict(const dtt_canvas *canvas, const dtt_dsp *dsp, dtt_square square, int mode,
                        int16_t *out) {
    dtt_edges edges;
    dtt_canvas_edges(canvas, square, &edges);
    if (dtt_mode_smooths(mode, square.size))
        dtt_smooth_edges(&edges);
    dtt_predict(dsp, &edges, mode, out);
}

DTT_INLINE void paint(dtt_canvas *canvas, int x, int y, int size, int mode,
                      const int16_t *samples) {
    for (int row = 0; row < size; row++)
        memcpy(dtt_row(&canvas->picture, y + row) + x, samples + (size_t)row * size,
               sizeof *samples * (size_t)size);
    for (int row = 0; row < size; row += DTT_LEAST_UNIT) {
        dtt_cell *cells = cell_at(canvas, x, y + row);
        for (int i = 0; i < size / DTT_LEAST_UNIT; i++)
            cells[i] = (dtt_cell){(uint8_t)size, (uint8_t)mode};
    }
}

void dtt_canvas_paint(dtt_canvas *canvas, dtt_square square, int mode, const int16_t *samples) {
    // Constant sizes turn the copies into single moves.
    if (square.size == 4)
        paint(canvas, square.x, square.y, 4, mode, samples);
    else if (square.size == 8)
        paint(canvas, square.x, square.y, 8, mode, samples);
    else if (square.size == 16)
        paint(canvas, square.x, square.y, 16, mode, samples);
    else
        paint(canvas, square.x, square.y, 32, mode, samples);
}
