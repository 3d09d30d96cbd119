// The order in which a block's levels are coded: diagonals of 4x4 groups, and diagonals in each.
#ifndef DTT_VVC_SCAN_H
#define DTT_VVC_SCAN_H

#include "base/samples.h"

enum { DTT_GROUP_SIZE = 16, DTT_MAX_GROUPS = DTT_MAX_AREA / DTT_GROUP_SIZE };

typedef struct dtt_place {
    uint8_t x, y;
} dtt_place;

typedef struct dtt_scan {
    int block_width, block_height;
    int width, height;                    // of the levels as stored: the block, or its MTS corner
    int16_t ranks[DTT_MAX_AREA];          // of each stored level
    int16_t diagonals[DTT_MAX_AREA];      // its x + y
    dtt_place groups[DTT_MAX_GROUPS];     // the first level of each group of the block
    uint8_t rows_through[DTT_MAX_GROUPS]; // the stored rows that a group and those before it cover
    dtt_place steps[DTT_GROUP_SIZE];      // within a group
    uint8_t offsets[DTT_GROUP_SIZE];      // the same, in the stored levels
} dtt_scan;

// With `corner`, only the top-left 16x16 levels are stored, and the others are zero.
const dtt_scan *dtt_scan_for(int width, int height, bool corner);

#endif
