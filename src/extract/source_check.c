#include "extract/source_check.h"

#include <math.h>

#include "vvc/quantizer.h"

// The bounds are in squared quantisation steps. The figures beside them are the most that our
// encoder and VVenC reached, from QP 0 to 63 and with perceptual QP and temporal filtering.
//
// An encoder codes a DC level long before a block's DC error is this large. Only the excess counts.
static const double FREE_DC_ERROR = 2;
static const double MOST_DC_EXCESS = 0.02;  // a block: 0
static const double MOST_ERROR = 0.5;       // a sample: 0.18, on filtered grain
static const double MOST_SHIFT_GAIN = 1.05; // the error over that of a shifted source: 0.99

// A picture of very few blocks may stray further, so each sum is allowed this much more, and the
// one over samples eight times that.
static const double GRACE = 8;

// With delta QP, a block without levels may only have inherited its QP. The one that the encoder
// worked with is taken to be at most this far above the slice's.
enum { MOST_QP_DELTA = 12 };

typedef struct block_error {
    double dc, all;
} block_error;

// Compares an area of the coded picture with the one at (left, top) of the source.
static block_error error_of(const dtt_source_check *check, const dtt_plane *luma, dtt_area area,
                            int left, int top) {
    int64_t sum = 0, squares = 0;
    for (int y = 0; y < area.height; y++) {
        const int16_t *source = dtt_row(check->source, top + y) + left;
        const int16_t *coded = dtt_sample_at(luma, area.x, area.y + y);
        for (int x = 0; x < area.width; x++) {
            const int64_t difference = check->as_coded[source[x]] - coded[x];
            sum += difference;
            squares += difference * difference;
        }
    }
    return (block_error){(double)sum * (double)sum / (area.width * area.height), (double)squares};
}

// What an encoder puts outside the source is up to it.
static dtt_area part_in_source(const dtt_slice *slice, const dtt_picture *source, dtt_area area) {
    const dtt_area window = slice->window;
    const int x = dtt_max(area.x, window.x), y = dtt_max(area.y, window.y);
    return (dtt_area){x, y, dtt_min(area.x + area.width, window.x + source->width) - x,
                      dtt_min(area.y + area.height, window.y + source->height) - y};
}

// Returns one over the squared quantisation step; lambda is 0.09 times that square. Below QP 10,
// the transforms' own rounding matters more than the step.
static double weight_of(const dtt_slice *slice, int qp, bool is_coded) {
    const int least = slice->cu_qp_delta_enabled && !is_coded ? slice->qp + MOST_QP_DELTA : 0;
    return 0.09 / dtt_lambda_for(dtt_max(dtt_max(qp, least), 10), slice->depth);
}

void dtt_check_block(dtt_source_check *check, const dtt_slice *slice, int qp,
                     const dtt_transform_unit *tu, const dtt_plane *luma) {
    static const int8_t shifts[DTT_SOURCE_SHIFTS][2] = {{0, 0}, {-1, 0}, {1, 0}, {0, -1}, {0, 1}};
    const dtt_area area = tu->location.area;
    const dtt_area part = part_in_source(slice, check->source, area);
    if (part.width <= 0 || part.height <= 0)
        return;
    const double weight = weight_of(slice, qp, tu->levels[DTT_Y].last >= 0);
    const int left = part.x - slice->window.x, top = part.y - slice->window.y;
    const block_error found = error_of(check, luma, part, left, top);
    check->samples += part.width * part.height;
    check->error += weight * found.all;
    if (dtt_lies_in_source(slice, check->source, area, 0)) {
        check->blocks++;
        check->dc_excess += fmax(weight * found.dc - FREE_DC_ERROR, 0);
    }
    // Means are left out of these, since on a ramp an error in the mean looks like a shift.
    for (int i = 0; i < DTT_SOURCE_SHIFTS && dtt_lies_in_source(slice, check->source, area, 1);
         i++) {
        const block_error shifted =
            i ? error_of(check, luma, area, left + shifts[i][0], top + shifts[i][1]) : found;
        check->ac_errors[i] += weight * (shifted.all - shifted.dc);
    }
}

bool dtt_conclude_check(const dtt_source_check *check, dtt_error *error) {
    const char *fault = NULL;
    if (check->dc_excess > MOST_DC_EXCESS * check->blocks + GRACE ||
        check->error > MOST_ERROR * check->samples + 8 * GRACE)
        fault = "it differs from it by more than its QP allows";
    for (int i = 1; i < DTT_SOURCE_SHIFTS; i++)
        if (check->ac_errors[0] > MOST_SHIFT_GAIN * check->ac_errors[i] + GRACE)
            fault = fault ? fault : "it is nearer to a shifted copy of it";
    return !fault || dtt_fail(error,
                              "the stream is not of this source: %s; give the very file that the "
                              "encoder read",
                              fault);
}
