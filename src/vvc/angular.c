#include "vvc/angular.h"

#include <pthread.h>
#include <stdlib.h>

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
    const bool smooths = block->component == DTT_Y && !block->ref_line && !block->cb_width;
    const bool has_filtered = smooths && width * height > 32;
    if (mode <= DTT_DC)
        return (dtt_angular){.filtered = has_filtered && mode == DTT_PLANAR};
    const int wide = block->cb_width ? dtt_wide_angle_mode(mode, block->cb_width, block->cb_height)
                                     : dtt_wide_angle_mode(mode, width, height);
    const bool horizontal = wide < DTT_DIAGONAL;
    // Wide angles go on from mode 2 to mode -1, since 0 and 1 are planar and DC.
    const int offset =
        horizontal ? DTT_HORIZONTAL - wide - (wide < 0 ? 2 : 0) : wide - DTT_VERTICAL;
    const int distance = abs(offset);
    dtt_angular angular = {.angle = (int16_t)(offset < 0 ? -angles[distance] : angles[distance]),
                           .inverse_angle = inverse_angles[distance],
                           .horizontal = horizontal,
                           .filter =
                               block->component == DTT_Y ? DTT_CUBIC_FILTER : DTT_LINEAR_FILTER};
    if (angular.angle % 32 == 0)
        angular.filtered = has_filtered && angular.angle;
    else if (smooths && distance > gaussian_distances[dtt_log2(width * height) / 2 - 2])
        angular.filter = DTT_GAUSSIAN_FILTER;

    int scale = offset < 0 ? -1 : dtt_pdpc_scale(width, height, block->ref_line);
    if (offset > 0 && scale >= 0)
        scale = dtt_min(2, dtt_log2(horizontal ? width : height) + 8 -
                               dtt_log2(3 * angular.inverse_angle - 2));
    angular.pdpc_scale = (int8_t)scale;
    return angular;
}

// The table's blocks are luma on line 0, luma on another line, or chroma.
enum { NEAREST_LINE, FURTHER_LINE, CHROMA, KINDS, WIDTHS = 5, HEIGHTS = 6 };
static dtt_angular table[KINDS][WIDTHS][HEIGHTS][DTT_MODES];
static pthread_once_t table_filled = PTHREAD_ONCE_INIT;

static void fill_table(void) {
    for (int kind = 0; kind < KINDS; kind++)
        for (int w = 0; w < WIDTHS; w++)
            for (int h = kind == CHROMA ? 0 : 1; h < HEIGHTS; h++) {
                const dtt_intra_block block = {.location.area = {0, 0, 4 << w, 2 << h},
                                               .component = kind == CHROMA ? DTT_CB : DTT_Y,
                                               .ref_line = kind == FURTHER_LINE};
                // No block is over 16 times as wide as it is high.
                for (int mode = 0; w - h < 4 && mode < DTT_MODES; mode++)
                    table[kind][w][h][mode] = dtt_angular_for(&block, mode);
            }
}

const dtt_angular *dtt_angulars_for(const dtt_intra_block *block) {
    const dtt_area *area = &block->location.area;
    const int kind = block->component != DTT_Y ? CHROMA
                     : block->ref_line         ? FURTHER_LINE
                                               : NEAREST_LINE;
    pthread_once(&table_filled, fill_table);
    return table[kind][dtt_log2(area->width) - 2][dtt_log2(area->height) - 1];
}
