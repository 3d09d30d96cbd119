#include "vvc/scan.h"

#include <stdalign.h>

#include "base/integer.h"
#include "base/once.h"

enum { SIDES = 7, EXTENTS = 3 };

static const int extents[EXTENTS] = {DTT_LFNST_EXTENT, DTT_MTS_EXTENT, DTT_CODED_EXTENT};

static dtt_scan scans[SIDES][SIDES][EXTENTS];
static const dtt_scan *shared_scans[SIDES][SIDES][EXTENTS];
static alignas(64) int16_t ranks[DTT_ALL_SCANNED_LEVELS], diagonals[DTT_ALL_SCANNED_LEVELS];
static dtt_once filled = DTT_ONCE_INIT;

// Each diagonal runs from the bottom left to the top right.
static void list_diagonals(int columns, int rows, int log2_width, int log2_height,
                           dtt_place *places) {
    for (int diagonal = 0; diagonal < columns + rows; diagonal++)
        for (int x = 0; x <= diagonal; x++)
            if (x < columns && diagonal - x < rows)
                *places++ = (dtt_place){(uint8_t)(x << log2_width),
                                        (uint8_t)((diagonal - x) << log2_height)};
}

static void fill_scan(dtt_scan *scan, int width, int height, int extent, int start) {
    const int log2_sb_width = width < 4 ? dtt_log2(width) : 4 - dtt_min(dtt_log2(height), 2);
    const int log2_sb_height = 4 - log2_sb_width;
    const int columns = dtt_min(width, DTT_CODED_EXTENT) >> log2_sb_width,
              rows = dtt_min(height, DTT_CODED_EXTENT) >> log2_sb_height;
    *scan = (dtt_scan){.block_width = width,
                       .block_height = height,
                       .width = dtt_min(width, extent),
                       .height = dtt_min(height, extent),
                       .log2_sb_width = log2_sb_width,
                       .log2_sb_height = log2_sb_height,
                       .subblock_count = columns * rows,
                       .ranks = ranks + start,
                       .diagonals = diagonals + start,
                       .start = start};
    list_diagonals(columns, rows, log2_sb_width, log2_sb_height, scan->subblocks);
    list_diagonals(1 << log2_sb_width, 1 << log2_sb_height, 0, 0, scan->steps);
    for (int i = 0; i < DTT_SUBBLOCK_AREA; i++)
        scan->offsets[i] = (uint8_t)(scan->steps[i].y * scan->width + scan->steps[i].x);
    for (int i = 0; i < scan->width * scan->height; i++)
        diagonals[start + i] = (int16_t)(i % scan->width + i / scan->width);
    for (int s = 0, covered = 0; s < scan->subblock_count; s++) {
        const dtt_place first = scan->subblocks[s];
        covered = dtt_clamp(first.y + (1 << log2_sb_height), covered, scan->height);
        scan->rows_through[s] = (uint8_t)covered;
        for (int i = 0; i < DTT_SUBBLOCK_AREA && first.x < scan->width && first.y < scan->height;
             i++)
            ranks[start + first.y * scan->width + first.x + scan->offsets[i]] =
                (int16_t)(s * DTT_SUBBLOCK_AREA + i);
    }
}

static void fill_scans(void) {
    int start = 0;
    for (int w = 0; w < SIDES; w++)
        for (int h = dtt_max(4 - w, 0); h < SIDES; h++)
            for (int e = dtt_min(w, h) < 2; e < EXTENTS; e++) {
                dtt_scan *scan = &scans[w][h][e];
                const bool repeats =
                    e > (dtt_min(w, h) < 2) && 1 << dtt_max(w, h) <= extents[e - 1];
                shared_scans[w][h][e] = repeats ? shared_scans[w][h][e - 1] : scan;
                if (!repeats)
                    fill_scan(scan, 1 << w, 1 << h, extents[e], start);
                start += scan->width * scan->height;
            }
}

const int16_t *dtt_all_ranks(void) {
    dtt_run_once(&filled, fill_scans);
    return ranks;
}

const dtt_scan *dtt_scan_for(int width, int height, int extent) {
    dtt_run_once(&filled, fill_scans);
    return shared_scans[dtt_log2(width)][dtt_log2(height)][extent / DTT_MTS_EXTENT];
}
