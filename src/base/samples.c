#include "base/samples.h"

#include <inttypes.h>

#include "base/memory.h"

bool dtt_check_blocks_shape(int64_t width, int64_t height, uint64_t count, dtt_error *error) {
    if (!dtt_is_side(width) || !dtt_is_side(height))
        return dtt_fail(error, "blocks are %" PRId64 "x%" PRId64 "; sides must be 4, 8, 16 or 32",
                        width, height);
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
