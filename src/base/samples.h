// The two containers of samples, and their limits.
#ifndef DTT_BASE_SAMPLES_H
#define DTT_BASE_SAMPLES_H

#include <stddef.h>
#include <stdint.h>

#include "base/error.h"

enum {
    DTT_MAX_SIDE = 32, // of a kernel
    DTT_MAX_AREA = DTT_MAX_SIDE * DTT_MAX_SIDE,
    DTT_SIDES = 4, // 4, 8, 16 and 32
    DTT_MAX_BLOCK_SIDE = 64,
    DTT_MAX_PICTURE_SIDE = 16384,
    DTT_MAX_PICTURE_SAMPLES = 1 << 27,
    DTT_MAX_BLOCK_SAMPLES = 1 << 30, // in one list of blocks
};

// Blocks of one size, each in row order, one after another: residuals or coefficients.
typedef struct dtt_blocks {
    int width, height, depth;
    size_t count;
    int16_t *samples;
} dtt_blocks;

// Luma in row order with no padding. In a colour picture, Cb and Cr follow it as 4:2:0, each with
// half its sides, rounded up. Samples are 0 to 2^depth - 1.
typedef struct dtt_picture {
    int width, height, depth;
    bool colour;
    int16_t *samples;
} dtt_picture;

// H.266's cIdx.
typedef enum dtt_component { DTT_Y, DTT_CB, DTT_CR, DTT_COMPONENTS } dtt_component;

// A view of one component's samples. It does not own them.
typedef struct dtt_plane {
    int16_t *samples;
    ptrdiff_t stride;
    int width, height;
} dtt_plane;

static inline bool dtt_is_side(int64_t side) {
    return side == 4 || side == 8 || side == 16 || side == 32;
}

// VVC also has transform blocks with a side of 1, 2 or 64. Sets hold them, but no kernel fits them.
static inline bool dtt_is_block_side(int64_t side) {
    return dtt_is_side(side) || side == 1 || side == 2 || side == DTT_MAX_BLOCK_SIDE;
}

static inline int16_t *dtt_block(const dtt_blocks *blocks, size_t index) {
    return blocks->samples + index * (size_t)(blocks->width * blocks->height);
}

static inline int16_t *dtt_row(const dtt_picture *picture, int y) {
    return picture->samples + (size_t)y * (size_t)picture->width;
}

static inline int16_t *dtt_sample_at(const dtt_plane *plane, int x, int y) {
    return plane->samples + y * plane->stride + x;
}

static inline int dtt_component_count(bool colour) {
    return colour ? DTT_COMPONENTS : 1;
}

dtt_plane dtt_picture_plane(const dtt_picture *picture, dtt_component component);

// The samples of all its planes.
size_t dtt_picture_samples(const dtt_picture *picture);

// Over the samples that both have, at the greater of their depths.
uint64_t dtt_squared_error_of(const dtt_plane *a, int a_depth, const dtt_plane *b, int b_depth);

// Refuse what is past the limits. Call them before allocating.
bool dtt_check_kernel_sides(int64_t width, int64_t height, dtt_error *error);
bool dtt_check_blocks_shape(int64_t width, int64_t height, uint64_t count, dtt_error *error);
bool dtt_check_picture_shape(int64_t width, int64_t height, dtt_error *error);

// Refuses blocks with a value that no residual of their depth has, and says where it is.
bool dtt_check_residuals(const dtt_blocks *blocks, dtt_error *error);

// Allocates zeroed samples, which the caller frees.
bool dtt_picture_allocate(dtt_picture *picture, int64_t width, int64_t height, int depth,
                          bool colour, dtt_error *error);

#endif
