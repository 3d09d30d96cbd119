#include "vvc/scan.h"

#include <pthread.h>

#include "base/integer.h"
#include "vvc/bases.h"

static dtt_scan scans[DTT_SIDES][DTT_SIDES][2];
static pthread_once_t scans_filled = PTHREAD_ONCE_INIT;

// Each diagonal runs from the bottom left to the top right.
static void list_diagonals(int width, int height, int step, dtt_place *places) {
    for (int diagonal = 0; diagonal < width + height; diagonal += step)
        for (int x = 0; x <= diagonal; x += step)
            if (x < width && diagonal - x < height)
                *places++ = (dtt_place){(uint8_t)x, (uint8_t)(diagonal - x)};
}

static void fill_scan(dtt_scan *scan, int width, int height, int extent) {
    *scan = (dtt_scan){.block_width = width,
                       .block_height = height,
                       .width = dtt_min(width, extent),
                       .height = dtt_min(height, extent)};
    list_diagonals(width, height, 4, scan->groups);
    list_diagonals(4, 4, 1, scan->steps);
    for (int i = 0; i < DTT_GROUP_SIZE; i++)
        scan->offsets[i] = (uint8_t)(scan->steps[i].y * scan->width + scan->steps[i].x);
    for (int i = 0; i < scan->width * scan->height; i++)
        scan->diagonals[i] = (int16_t)(i % scan->width + i / scan->width);
    for (int g = 0, rows = 0; g < width * height / DTT_GROUP_SIZE; g++) {
        const dtt_place group = scan->groups[g];
        rows = dtt_clamp(group.y + 4, rows, scan->height);
        scan->rows_through[g] = (uint8_t)rows;
        for (int i = 0; i < DTT_GROUP_SIZE && group.x < scan->width && group.y < scan->height; i++)
            scan->ranks[group.y * scan->width + group.x + scan->offsets[i]] =
                (int16_t)(g * DTT_GROUP_SIZE + i);
    }
}

static void fill_scans(void) {
    for (int w = 0; w < DTT_SIDES; w++)
        for (int h = 0; h < DTT_SIDES; h++) {
            fill_scan(&scans[w][h][false], 4 << w, 4 << h, DTT_MAX_SIDE);
            fill_scan(&scans[w][h][true], 4 << w, 4 << h, DTT_MTS_EXTENT);
        }
}

const dtt_scan *dtt_scan_for(int width, int height, bool corner) {
    pthread_once(&scans_filled, fill_scans);
    return &scans[dtt_log2(width) - 2][dtt_log2(height) - 2]
                 [corner && dtt_max(width, height) > DTT_MTS_EXTENT];
}
