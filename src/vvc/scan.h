// The order in which a transform block's levels are coded (H.266, 6.5.3 and 7.3.11.11): diagonals
// of subblocks, and diagonals within each. A level's rank is its place in that order.
#ifndef DTT_VVC_SCAN_H
#define DTT_VVC_SCAN_H

#include <stdint.h>

#include "vvc/sizes.h"

// Every intra block has 16 samples or more, so a subblock is 4x4, 2x8, 8x2, 1x16 or 16x1.
enum { DTT_SUBBLOCK_AREA = 16, DTT_MAX_SUBBLOCKS = DTT_MAX_LEVELS / DTT_SUBBLOCK_AREA };

typedef struct dtt_place {
    uint8_t x, y;
} dtt_place;

// Levels are stored in row order, but only the top-left width x height, and the others are zero.
// Ranks are those of the whole block, whatever is stored.
typedef struct dtt_scan {
    int block_width, block_height;
    int width, height;
    int log2_sb_width, log2_sb_height;
    int subblock_count;                      // of the block, within DTT_CODED_EXTENT
    dtt_place subblocks[DTT_MAX_SUBBLOCKS];  // the position of each one's first level
    uint8_t rows_through[DTT_MAX_SUBBLOCKS]; // the stored rows that it and those before it cover
    dtt_place steps[DTT_SUBBLOCK_AREA];      // the positions within a subblock
    uint8_t offsets[DTT_SUBBLOCK_AREA];      // the same, in the stored levels
    const int16_t *ranks, *diagonals;        // of each stored level; a diagonal is x + y
    int start;                               // of `ranks` among those of all scans
} dtt_scan;

// The stored sides add up to 1 + 2 + ... + 32 + 32, and likewise for the two smaller extents.
enum { DTT_ALL_SCANNED_LEVELS = 95 * 95 + 63 * 63 + 20 * 20 };

// The ranks of all scans, one after another, for tables that follow them.
const int16_t *dtt_all_ranks(void);

// Sides are 1 to 64. `extent` limits the stored sides: DTT_CODED_EXTENT, DTT_MTS_EXTENT, or
// DTT_LFNST_EXTENT where both sides are 4 or more. Equal scans have equal addresses.
const dtt_scan *dtt_scan_for(int width, int height, int extent);

#endif
