// A "dead leaves" picture: shaded, textured shapes of many sizes lie over one another. Each layer
// is a grid with at most one leaf a cell, drawn from the cell's own seed, so tiles are independent.
#include "io/scene.h"

#include <stdlib.h>

#include "base/integer.h"
#include "base/random.h"

enum {
    TILE = 64,
    LARGEST_CELL = 8, // as powers of two, in pixels
    SMALLEST_CELL = 3,
    FINE = 4, // fraction bits of lengths, and of 8-bit brightness
    UNIT_BITS = 12,
    UNIT = 1 << UNIT_BITS, // 1.0 in directions, noise and coverage
};

typedef struct leaf {
    int x, y, reach;   // in pixels
    int cosine, sine;  // the direction of its length
    int length, width; // from the centre
    bool is_round;
    int blur, raggedness; // of its edge
    int brightness, slope_along, slope_across;
    int contrast, grain, stretch; // of its texture; the last two as powers of two
    uint32_t seed;
} leaf;

typedef struct tile {
    int left, top, width, height;
    int brightness[TILE][TILE];
} tile;

typedef struct scene {
    uint64_t seed;
    dtt_picture *picture;
} scene;

// From -UNIT to UNIT.
static int lattice_value(uint32_t seed, int x, int y) {
    uint32_t hash = seed + (uint32_t)x * 0x9e3779b1U + (uint32_t)y * 0x85ebca77U;
    hash = (hash ^ hash >> 15) * 0x2c1b3c6dU;
    hash = (hash ^ hash >> 13) * 0x297a2d39U;
    return (int)(hash >> (31 - UNIT_BITS)) - UNIT;
}

static int blend(int from, int to, int share) {
    return from + ((to - from) * share >> UNIT_BITS);
}

// The place within a cell of 2^scale, eased so that the noise has no creases.
static int eased_fraction(int position, int scale) {
    const int t = (position & ((1 << scale) - 1)) << UNIT_BITS >> scale;
    return (t * t >> UNIT_BITS) * (3 * UNIT - 2 * t) >> UNIT_BITS;
}

// Smooth noise from -UNIT to UNIT, with features 2^scale apart.
static int noise(uint32_t seed, int x, int y, int scale) {
    const int column = x >> scale, row = y >> scale, across = eased_fraction(x, scale);
    return blend(
        blend(lattice_value(seed, column, row), lattice_value(seed, column + 1, row), across),
        blend(lattice_value(seed, column, row + 1), lattice_value(seed, column + 1, row + 1),
              across),
        eased_fraction(y, scale));
}

// Three octaves of noise, the finer ones weaker.
static int texture(uint32_t seed, int x, int y, int scale) {
    return (4 * noise(seed, x, y, scale + 3) + 3 * noise(seed + 1, x, y, scale + 1) +
            2 * noise(seed + 2, x, y, scale)) /
           8;
}

static int between(dtt_random *random, int low, int high) {
    return low + (int)dtt_random_below(random, (uint64_t)(high - low) + 1);
}

// The tangent of the half angle gives both without trigonometry.
static void choose_direction(leaf *self, dtt_random *random) {
    const int tangent = between(random, -UNIT, UNIT), square = tangent * tangent >> UNIT_BITS;
    self->cosine = UNIT * (UNIT - square) / (UNIT + square);
    self->sine = UNIT * 2 * tangent / (UNIT + square);
}

static leaf make_leaf(dtt_random *random, int column, int row, int cell) {
    leaf self = {0};
    self.x = column * cell + between(random, 0, cell - 1);
    self.y = row * cell + between(random, 0, cell - 1);
    choose_direction(&self, random);
    self.length = between(random, cell << FINE >> 2, cell << FINE);
    self.width = dtt_max(self.length / between(random, 1, 8), 1 << FINE);
    self.is_round = between(random, 0, 2) == 0;
    self.blur = 20 << dtt_max(between(random, -2, 3), 0);
    self.raggedness = dtt_max(between(random, -48, 48), 0);
    self.reach = ((self.length + self.width + 2 * (self.blur + self.raggedness)) >> FINE) + 1;
    self.brightness = between(random, 40 << FINE, 215 << FINE);
    self.slope_along = between(random, -(30 << FINE), 30 << FINE);
    self.slope_across = between(random, -(30 << FINE), 30 << FINE);
    self.contrast = (2 << FINE) << between(random, 0, 4);
    self.grain = between(random, FINE, FINE + 2);
    self.stretch = between(random, 0, 3);
    self.seed = (uint32_t)dtt_random_next(random);
    return self;
}

// How far a point is inside the leaf's outline; negative outside. For an ellipse, an estimate.
static int depth_inside(const leaf *self, int along, int across) {
    if (!self->is_round)
        return dtt_min(self->length - abs(along), self->width - abs(across));
    const int64_t squeezed = (int64_t)along * self->width / self->length;
    return (int)((self->width - (squeezed * squeezed + (int64_t)across * across) / self->width) /
                 2);
}

static int paint_point(const leaf *self, int x, int y, int below) {
    const int along = (x * self->cosine + y * self->sine) >> (UNIT_BITS - FINE);
    const int across = (y * self->cosine - x * self->sine) >> (UNIT_BITS - FINE);
    int inside = depth_inside(self, along, across) + self->blur / 2;
    if (inside + self->raggedness <= 0)
        return below;
    if (inside - self->raggedness < self->blur)
        inside += self->raggedness * noise(~self->seed, along, across, FINE + 3) >> UNIT_BITS;
    const int pattern = texture(self->seed, along >> self->stretch, across, self->grain);
    const int brightness = self->brightness + self->slope_along * along / self->length +
                           self->slope_across * across / self->width +
                           (self->contrast * pattern >> UNIT_BITS);
    return blend(below, brightness, dtt_clamp(inside, 0, self->blur) * UNIT / self->blur);
}

static void paint_leaf(const leaf *self, tile *area) {
    const int x = self->x - area->left, y = self->y - area->top;
    const int right = dtt_min(x + self->reach, area->width);
    const int bottom = dtt_min(y + self->reach, area->height);
    for (int row = dtt_max(y - self->reach, 0); row < bottom; row++)
        for (int column = dtt_max(x - self->reach, 0); column < right; column++)
            area->brightness[row][column] =
                paint_point(self, column - x, row - y, area->brightness[row][column]);
}

// Small leaves gather in some regions and leave others calm, as detail does in photographs.
// The top left corner is always busy, so that even a small scene has edges.
static bool has_leaf(uint64_t seed, dtt_random *random, int x, int y, int layer) {
    const int corner = UNIT * 3 / 4 - (x + y) * (UNIT / 256);
    const int clutter = dtt_max(noise((uint32_t)seed, x, y, LARGEST_CELL - 1), corner);
    const int chance = layer > 5 ? UNIT * 2 / 3 : clutter / 2 + (layer - 4) * UNIT / 8;
    return between(random, 0, UNIT) < chance;
}

static void paint_layer(uint64_t seed, int layer, tile *area) {
    const int cell = 1 << layer, margin = 2 * cell + 32; // no leaf reaches further
    for (int row = (area->top - margin) >> layer; row * cell < area->top + TILE + margin; row++)
        for (int column = (area->left - margin) >> layer;
             column * cell < area->left + TILE + margin; column++) {
            dtt_random random = {
                dtt_mix(dtt_mix(seed + (uint64_t)layer, (uint64_t)row), (uint64_t)column)};
            if (has_leaf(seed, &random, column * cell, row * cell, layer)) {
                const leaf shape = make_leaf(&random, column, row, cell);
                paint_leaf(&shape, area);
            }
        }
}

static void paint_sky(uint32_t seed, tile *area) {
    for (int y = 0; y < area->height; y++)
        for (int x = 0; x < area->width; x++) {
            const int cloud = texture(seed, area->left + x, area->top + y, 5);
            area->brightness[y][x] = (128 << FINE) + ((80 << FINE) * cloud >> UNIT_BITS);
        }
}

// Adds a sensor's noise, and rounds to the picture's depth.
static void expose(uint32_t seed, const tile *area, const dtt_picture *picture) {
    for (int y = 0; y < area->height; y++) {
        int16_t *row = dtt_row(picture, area->top + y) + area->left;
        for (int x = 0; x < area->width; x++) {
            const int speckle =
                lattice_value(seed, area->left + x, area->top + y) * 24 >> UNIT_BITS;
            const int value =
                dtt_round_shift(area->brightness[y][x] + speckle, FINE + 8 - picture->depth);
            row[x] = (int16_t)dtt_clamp(value, 0, (1 << picture->depth) - 1);
        }
    }
}

static size_t tiles_in(int side) {
    return (size_t)(side + TILE - 1) / TILE;
}

static bool draw_tile(void *context, size_t item, dtt_error *error) {
    (void)error;
    const scene *self = context;
    const size_t columns = tiles_in(self->picture->width);
    tile area = {.left = (int)(item % columns) * TILE, .top = (int)(item / columns) * TILE};
    area.width = dtt_min(TILE, self->picture->width - area.left);
    area.height = dtt_min(TILE, self->picture->height - area.top);
    paint_sky((uint32_t)dtt_mix(self->seed, 1), &area);
    for (int layer = LARGEST_CELL; layer >= SMALLEST_CELL; layer--)
        paint_layer(dtt_mix(self->seed, 2), layer, &area);
    expose((uint32_t)dtt_mix(self->seed, 3), &area, self->picture);
    return true;
}

bool dtt_draw_scene(const dtt_job *job, uint64_t seed, dtt_picture *picture, dtt_error *error) {
    scene self = {seed, picture};
    return dtt_parallel_for(job, tiles_in(picture->width) * tiles_in(picture->height), draw_tile,
                            &self, error);
}
