#include "base/samples.h"

#include <inttypes.h>

#include "base/integer.h"
#include "base/memory.h"

bool dtt_check_kernel_sides(int64_t width, int64_t height, dtt_error *error) {
    return (dtt_is_side(width) && dtt_is_side(height)) ||
           dtt_fail(error, "blocks are %" PRId64 "x%" PRId64 "; sides must be 4, 8, 16 or 32",
                    width, height);
}

bool dtt_check_blocks_shape(int64_t width, int64_t height, uint64_t count, dtt_error *error) {
    if (!dtt_is_block_side(width) || !dtt_is_block_side(height) || width * height < 16)
        return dtt_check_kernel_sides(width, height, error);
    if (count > (uint64_t)(DTT_MAX_BLOCK_SAMPLES / (width * height)))
        return dtt_fail(error, "%" PRIu64 " blocks of %dx%d are past the limit of 2^30 samples",
                        count, (int)width, (int)height);
    return true;
}

bool dtt_check_picture_shape(int64_t width, int64_t height, dtt_error *error) {
    if (width < 1 || height < 1 || width > DTT_MAX_PICTURE_SIDE || height > DTT_MAX_PICTURE_SIDE ||
        width * height > DTT_MAX_PICTURE_SAMPLES)
        return dtt_fail(error,
                        "the picture is %" PRId64 "x%" PRId64
                        "; the limits are 1 to %d a side and 2^27 samples",
                        width, height, DTT_MAX_PICTURE_SIDE);
    return true;
}

bool dtt_check_residuals(const dtt_blocks *blocks, dtt_error *error) {
    const int limit = (1 << blocks->depth) - 1, area = blocks->width * blocks->height;
    for (size_t index = 0; index < blocks->count; index++) {
        const int16_t *block = dtt_block(blocks, index);
        int outside = 0;
        for (int i = 0; i < area; i++)
            outside |= (block[i] > limit) | (block[i] < -limit);
        for (int i = 0; outside && i < area; i++)
            if (abs(block[i]) > limit)
                return dtt_fail(error,
                                "block %zu, row %d, column %d is %d, out of range for %d-bit "
                                "residuals (-%d to %d)",
                                index + 1, i / blocks->width + 1, i % blocks->width + 1, block[i],
                                blocks->depth, limit, limit);
    }
    return true;
}

bool dtt_picture_allocate(dtt_picture *picture, int64_t width, int64_t height, int depth,
                          bool colour, dtt_error *error) {
    if (!dtt_check_picture_shape(width, height, error))
        return false;
    *picture = (dtt_picture){(int)width, (int)height, depth, colour, NULL};
    picture->samples = dtt_allocate(dtt_picture_samples(picture), sizeof(int16_t), error);
    return picture->samples != NULL;
}

dtt_plane dtt_picture_plane(const dtt_picture *picture, dtt_component component) {
    if (component == DTT_Y)
        return (dtt_plane){picture->samples, picture->width, picture->width, picture->height};
    const int width = (picture->width + 1) / 2, height = (picture->height + 1) / 2;
    int16_t *cb = dtt_row(picture, picture->height);
    return (dtt_plane){component == DTT_CB ? cb : cb + (size_t)width * height, width, width,
                       height};
}

size_t dtt_picture_samples(const dtt_picture *picture) {
    const size_t width = (size_t)picture->width, height = (size_t)picture->height;
    return width * height + (picture->colour ? 2 * ((width + 1) / 2) * ((height + 1) / 2) : 0);
}

uint64_t dtt_squared_error_of(const dtt_plane *a, int a_depth, const dtt_plane *b, int b_depth) {
    const int width = dtt_min(a->width, b->width), height = dtt_min(a->height, b->height);
    const int up_a = dtt_max(b_depth - a_depth, 0), up_b = dtt_max(a_depth - b_depth, 0);
    uint64_t sum = 0;
    for (int y = 0; y < height; y++) {
        const int16_t *of_a = dtt_sample_at(a, 0, y), *of_b = dtt_sample_at(b, 0, y);
        for (int x = 0; x < width; x++) {
            const int difference = (of_a[x] << up_a) - (of_b[x] << up_b);
            sum += (uint32_t)(difference * difference);
        }
    }
    return sum;
}
