// The sizes that H.266 fixes, and rectangles of samples.
#ifndef DTT_VVC_SIZES_H
#define DTT_VVC_SIZES_H

enum {
    DTT_MAX_CTB = 128,
    DTT_MAX_TB = 64,
    DTT_MAX_TB_AREA = DTT_MAX_TB * DTT_MAX_TB,
    DTT_MIN_CB = 4,

    // The sides of the top-left corner that holds all of a block's levels: always, when mts_idx is
    // sent, and when lfnst_idx is.
    DTT_CODED_EXTENT = 32,
    DTT_MTS_EXTENT = 16,
    DTT_LFNST_EXTENT = 4,
    DTT_MAX_LEVELS = DTT_CODED_EXTENT * DTT_CODED_EXTENT,
};

typedef struct dtt_area {
    int x, y, width, height;
} dtt_area;

// A block, and what precedes it in decoding order (6.4.4). In a picture of one slice and one tile,
// the decoded samples form a staircase. So the row above the block is available up to `right_end`,
// and the column to its left down to `bottom_end`, unless it lies outside the picture.
typedef struct dtt_location {
    dtt_area area;
    int right_end, bottom_end; // the first x and y that are not available
} dtt_location;

#endif
