// A picture under reconstruction, and what a coding unit needs to know of its neighbours.
#ifndef DTT_VVC_CANVAS_H
#define DTT_VVC_CANVAS_H

#include "vvc/headers.h"
#include "vvc/intra.h"

enum { DTT_LEAST_UNIT = 4 };

// A square of the quadtree.
typedef struct dtt_square {
    int x, y, size;
} dtt_square;

typedef struct dtt_cell {
    uint8_t size, mode; // of the coding unit over these 4x4 samples
} dtt_cell;

typedef struct dtt_canvas {
    dtt_picture picture; // as coded, with its padding
    dtt_cell *cells;
} dtt_canvas;

bool dtt_canvas_allocate(dtt_canvas *canvas, const dtt_headers *headers, dtt_error *error);
void dtt_canvas_free(dtt_canvas *canvas);

// Copies out the conformance window. `picture` has its size.
void dtt_canvas_crop(const dtt_canvas *canvas, const dtt_headers *headers, dtt_picture *picture);

static inline dtt_square dtt_quarter(dtt_square square, int i) {
    const int half = square.size / 2;
    return (dtt_square){square.x + i % 2 * half, square.y + i / 2 * half, half};
}

static inline bool dtt_touches(const dtt_picture *picture, dtt_square square) {
    return square.x < picture->width && square.y < picture->height;
}

// A square that does not lie within the coded picture is split without a flag.
static inline bool dtt_lies_within(const dtt_picture *picture, dtt_square square) {
    return square.x + square.size <= picture->width && square.y + square.size <= picture->height;
}

int dtt_split_context(const dtt_canvas *canvas, dtt_square square);
dtt_probable_modes dtt_canvas_probable_modes(const dtt_canvas *canvas, dtt_square square);

// Gathers the reference samples that precede the square in coding order.
void dtt_canvas_edges(const dtt_canvas *canvas, dtt_square square, dtt_edges *edges);

void dtt_canvas_predict(const dtt_canvas *canvas, const dtt_dsp *dsp, dtt_square square, int mode,
                        int16_t *out);

// Stores a reconstructed coding unit.
void dtt_canvas_paint(dtt_canvas *canvas, dtt_square square, int mode, const int16_t *samples);

#endif
