// A block starts from its neighbours' motion. Stars of whole-sample steps move it by the sum of
// absolute differences, and then half and quarter steps by the Hadamard cost.
#include "extract/motion.h"

#include <math.h>
#include <stdalign.h>

#include "base/memory.h"
#include "dsp/dsp.h"
#include "vvc/quantizer.h"

enum {
    WHOLE = 4, // a sample, in the unit of a motion vector
    LONGEST_STEP = 64 * WHOLE,
    MAX_STARS = 8,
    MARGIN = DTT_MAX_SIDE + DTT_LUMA_TAPS, // a block may lie wholly outside the picture
};

typedef struct searcher {
    const dtt_motion_search *search;
    const dtt_dsp *dsp;
    dtt_plane reference; // with its edges repeated for a margin around it
    double lambda;
    int x, y;
    dtt_mv predictor, best;
    double least;
    bool is_fine; // the search has gone on to fractions
    alignas(64) int16_t block[DTT_MAX_AREA];
    alignas(64) int16_t prediction[DTT_MAX_AREA];
    alignas(64) int16_t residual[DTT_MAX_AREA];
} searcher;

// The bins of one component in mvd_coding: two flags, a first-order Exp-Golomb code and a sign.
static int mvd_bins(int difference) {
    return difference == 0 ? 1 : 3 + 2 * dtt_log2(abs(difference));
}

static void predict(searcher *self, dtt_mv mv) {
    const dtt_motion_search *search = self->search;
    const dtt_plane *reference = &self->reference;
    if (mv.x % WHOLE == 0 && mv.y % WHOLE == 0)
        self->dsp->load_block(
            dtt_sample_at(reference, self->x + mv.x / WHOLE, self->y + mv.y / WHOLE),
            reference->stride, search->width, search->height, self->prediction);
    else
        dtt_interpolate_luma(dtt_sample_at(reference, self->x, self->y), reference->stride, mv,
                             search->width, search->height, search->source->depth,
                             self->prediction);
}

static uint32_t distortion(searcher *self) {
    const int width = self->search->width, height = self->search->height;
    if (self->is_fine)
        return self->dsp->intra.hadamard_cost(self->block, self->prediction, width, height);
    self->dsp->subtract(self->block, self->prediction, width * height, self->residual);
    return self->dsp->absolute_sum(self->residual, width * height);
}

static void try_motion(searcher *self, dtt_mv mv) {
    const int x = self->x * WHOLE + mv.x, y = self->y * WHOLE + mv.y;
    if (x < -self->search->width * WHOLE || x > self->reference.width * WHOLE ||
        y < -self->search->height * WHOLE || y > self->reference.height * WHOLE)
        return;
    const double price =
        self->lambda * (mvd_bins(mv.x - self->predictor.x) + mvd_bins(mv.y - self->predictor.y));
    if (price >= self->least)
        return;
    predict(self, mv);
    const double cost = price + distortion(self);
    if (cost < self->least) {
        self->least = cost;
        self->best = mv;
    }
}

static void try_around(searcher *self, dtt_mv centre, int step) {
    for (int y = -step; y <= step; y += step)
        for (int x = -step; x <= step; x += step)
            if (x != 0 || y != 0)
                try_motion(self, (dtt_mv){centre.x + x, centre.y + y});
}

static dtt_mv nearest_whole(dtt_mv mv) {
    return (dtt_mv){dtt_round_shift(mv.x, 2) * WHOLE, dtt_round_shift(mv.y, 2) * WHOLE};
}

static int median(int a, int b, int c) {
    return dtt_clamp(c, dtt_min(a, b), dtt_max(a, b));
}

// `near` has the motion of the blocks to the left, above, and above to the right.
static dtt_mv search_block(searcher *self, const dtt_mv near[3]) {
    self->predictor =
        (dtt_mv){median(near[0].x, near[1].x, near[2].x), median(near[0].y, near[1].y, near[2].y)};
    self->least = INFINITY;
    self->is_fine = false;
    try_motion(self, (dtt_mv){0, 0});
    for (int i = 0; i < 3; i++)
        try_motion(self, nearest_whole(near[i]));
    double before = INFINITY;
    for (int stars = 0; stars < MAX_STARS && self->least < before; stars++) {
        const dtt_mv centre = self->best;
        before = self->least;
        for (int step = WHOLE; step <= LONGEST_STEP; step *= 2)
            try_around(self, centre, step);
    }
    self->least = INFINITY;
    self->is_fine = true;
    try_motion(self, self->best);
    try_around(self, self->best, WHOLE / 2);
    try_around(self, self->best, WHOLE / 4);
    try_motion(self, self->predictor);
    for (int i = 0; i < 3; i++)
        try_motion(self, near[i]);
    return self->best;
}

static void pad_reference(const dtt_picture *picture, const dtt_plane *padded) {
    for (int y = -MARGIN; y < picture->height + MARGIN; y++) {
        const int16_t *row = dtt_row(picture, dtt_clamp(y, 0, picture->height - 1));
        for (int x = -MARGIN; x < picture->width + MARGIN; x++)
            *dtt_sample_at(padded, x, y) = row[dtt_clamp(x, 0, picture->width - 1)];
    }
}

// `motion` has an entry for each block of a row, and a zero at either end. Those from the current
// block on are still of the row above.
static bool search_row(searcher *self, dtt_mv *motion, dtt_error *error) {
    const dtt_motion_search *search = self->search;
    const dtt_picture *source = search->source;
    for (self->x = 0; self->x + search->width <= source->width; self->x += search->width) {
        self->dsp->load_block(dtt_row(source, self->y) + self->x, source->width, search->width,
                              search->height, self->block);
        const dtt_mv mv = search_block(self, motion);
        *++motion = mv;
        predict(self, mv);
        self->dsp->subtract(self->block, self->prediction, search->width * search->height,
                            self->residual);
        if (!search->observer(search->context, self->x, self->y, mv, self->residual, error))
            return false;
    }
    return true;
}

bool dtt_search_motion(const dtt_job *job, const dtt_motion_search *search, dtt_error *error) {
    const dtt_picture *source = search->source, *reference = search->reference;
    const size_t stride = (size_t)reference->width + 2 * MARGIN;
    int16_t *padded =
        dtt_allocate(stride * (size_t)(reference->height + 2 * MARGIN), sizeof *padded, error);
    dtt_mv *motion =
        dtt_allocate((size_t)(source->width / search->width) + 2, sizeof *motion, error);
    bool done = padded && motion;
    if (done) {
        searcher self = {.search = search,
                         .dsp = job->dsp,
                         .reference = {padded + MARGIN * (stride + 1), (ptrdiff_t)stride,
                                       reference->width, reference->height},
                         .lambda = sqrt(dtt_lambda_for(search->qp, source->depth))};
        pad_reference(reference, &self.reference);
        for (; done && self.y + search->height <= source->height; self.y += search->height)
            done = dtt_job_continue(job, error) && search_row(&self, motion, error);
    }
    free(padded);
    free(motion);
    return done;
}
