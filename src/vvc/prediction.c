// Planar, DC, angular and BDPCM prediction: which loop runs, and on which references.
#include <stdlib.h>
#include <string.h>

#include "vvc/angular.h"

// intraPredAngle and invAngle, by a mode's distance from the vertical or the horizontal.
static const int16_t angles[31] = {0,  1,  2,  3,   4,   6,   8,   10,  12, 14, 16,
                                   18, 20, 23, 26,  29,  32,  35,  39,  45, 51, 57,
                                   64, 73, 86, 102, 128, 171, 256, 341, 512};
static const int16_t inverse_angles[31] = {
    0,   16384, 8192, 5461, 4096, 2731, 2048, 1638, 1365, 1170, 1024, 910, 819, 712, 630, 565,
    512, 468,   420,  364,  321,  287,  256,  224,  191,  161,  128,  96,  64,  48,  32};

// intraHorVerDistThres, by nTbS less 2.
static const int8_t gaussian_distances[5] = {24, 14, 2, 0, 0};

int dtt_wide_angle_mode(int mode, int width, int height) {
    const int ratio = abs(dtt_log2(width) - dtt_log2(height));
    const int replaced = ratio > 1 ? 6 + 2 * ratio : 6;
    if (width > height && mode > DTT_DC && mode < 2 + replaced)
        return mode + 65;
    if (height > width && mode < DTT_MODES && mode > 66 - replaced)
        return mode - 67;
    return mode;
}

dtt_angular dtt_angular_for(const dtt_intra_block *block, int mode) {
    const int width = block->location.area.width, height = block->location.area.height;
    const int wide = block->cb_width ? dtt_wide_angle_mode(mode, block->cb_width, block->cb_height)
                                     : dtt_wide_angle_mode(mode, width, height);
    const bool horizontal = wide < DTT_DIAGONAL;
    // The numbers of the modes below 2 pass over planar's and DC's.
    const int offset =
        horizontal ? DTT_HORIZONTAL - wide - (wide < 0 ? 2 : 0) : wide - DTT_VERTICAL;
    const int distance = abs(offset);
    dtt_angular angular = {.angle = (int16_t)(offset < 0 ? -angles[distance] : angles[distance]),
                           .inverse_angle = inverse_angles[distance],
                           .horizontal = horizontal,
                           .filter =
                               block->component == DTT_Y ? DTT_CUBIC_FILTER : DTT_LINEAR_FILTER};
    if (block->component == DTT_Y && !block->ref_line && !block->cb_width && angular.angle % 32 &&
        distance > gaussian_distances[dtt_log2(width * height) / 2 - 2])
        angular.filter = DTT_GAUSSIAN_FILTER;

    int scale = offset < 0 ? -1 : dtt_pdpc_scale(width, height, block->ref_line);
    if (offset > 0 && scale >= 0)
        scale = dtt_min(2, dtt_log2(horizontal ? width : height) + 8 -
                               dtt_log2(3 * angular.inverse_angle - 2));
    angular.pdpc_scale = (int8_t)scale;
    return angular;
}

// The filtered references where the block has them, which are made when first wanted.
static const dtt_boundary *filtered(const dtt_dsp *dsp, dtt_references *references) {
    if (!dtt_filters_references(&references->block))
        return &references->unfiltered;
    if (!references->has_filtered)
        dsp->intra.filter_boundary(&references->unfiltered, &references->filtered);
    references->has_filtered = true;
    return &references->filtered;
}

void dtt_predict_intra(const dtt_dsp *dsp, dtt_references *references, int mode, int16_t *out) {
    if (mode == DTT_PLANAR) {
        dsp->intra.planar(filtered(dsp, references), out);
    } else if (mode == DTT_DC) {
        dsp->intra.dc(&references->unfiltered, out);
    } else {
        const dtt_angular angular = dtt_angular_for(&references->block, mode);
        dsp->intra.angular(dtt_has_whole_slope(angular) ? filtered(dsp, references)
                                                        : &references->unfiltered,
                           angular, out);
    }
}

void dtt_predict_bdpcm(const dtt_references *references, bool vertical, int16_t *out) {
    const dtt_boundary *boundary = &references->unfiltered;
    for (int y = 0; y < boundary->height; y++, out += boundary->width) {
        if (vertical)
            memcpy(out, boundary->top + 1, sizeof *out * (size_t)boundary->width);
        for (int x = 0; !vertical && x < boundary->width; x++)
            out[x] = boundary->left[1 + y];
    }
}
