#include "extract/source_check.h"

#include <math.h>

#include "vvc/quantizer.h"

// Our encoder and VVenC stay below 0.2 in both.
static const double MOST_DC_ERROR = 0.5, MOST_ERROR = 0.5;

// A picture of very few blocks may stray further, so this many perfect ones are counted with it.
enum { GRACE_BLOCKS = 8 };

void dtt_check_block(dtt_source_check *check, const dtt_slice *slice, int qp, dtt_area area,
                     const int16_t *source, const dtt_plane *luma) {
    const dtt_area window = slice->window;
    if (area.x < window.x || area.x + area.width > window.x + window.width || area.y < window.y ||
        area.y + area.height > window.y + window.height) {
        // What an encoder puts outside the window is up to it, but a small picture has no other
        // blocks.
        if (window.width > DTT_MAX_CTB && window.height > DTT_MAX_CTB)
            return;
    }
    int64_t sum = 0, squares = 0;
    for (int y = 0; y < area.height; y++) {
        const int16_t *row = dtt_sample_at(luma, area.x, area.y + y);
        for (int x = 0; x < area.width; x++) {
            const int64_t difference = *source++ - row[x];
            sum += difference;
            squares += difference * difference;
        }
    }
    // Lambda is 0.09 squared steps. At the finest steps, the transforms' own rounding matters more.
    const double squared_step = dtt_lambda_for(dtt_max(qp, 10), slice->depth) / 0.09;
    const int count = area.width * area.height;
    check->blocks++;
    check->dc_error += (double)sum * (double)sum / count / squared_step;
    check->samples += count;
    check->error += (double)squares / squared_step;
}

bool dtt_conclude_check(const dtt_source_check *check, dtt_error *error) {
    const double dc = check->dc_error / (check->blocks + GRACE_BLOCKS) / MOST_DC_ERROR;
    const double all = check->error / (check->samples + GRACE_BLOCKS * 16) / MOST_ERROR;
    return (dc <= 1 && all <= 1) || dtt_fail(error,
                                             "the stream is not of this source: it differs from it "
                                             "by %.1f times what its QP allows",
                                             sqrt(dc > all ? dc : all));
}
