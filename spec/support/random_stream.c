// Usage: random-stream SEED DEPTH QP >OUT.266
// Writes a VVC stream of random syntax, far from what an encoder would choose: every mode at every
// size with every MTS pair, and levels up to the largest. It fails if it missed a combination.
#include <stdio.h>

#include "base/random.h"
#include "codec/bank.h"
#include "vvc/canvas.h"
#include "vvc/nal.h"

enum { WIDTH = 1240, HEIGHT = 840, COMBINATIONS = DTT_MODES * DTT_MTS_PAIRS };

typedef struct generator {
    dtt_random random;
    dtt_canvas canvas;
    dtt_tools tools;
    dtt_entropy entropy;
    dtt_cabac_writer writer;
    int covered[DTT_SIDES]; // the combinations come in turn
} generator;

static int below(generator *self, int bound) {
    return (int)dtt_random_below(&self->random, (uint64_t)bound);
}

// Mostly small levels, so that the picture keeps detail for prediction to get wrong.
static void draw_levels(generator *self, const dtt_scan *scan, dtt_levels *levels) {
    const int count = scan->width * scan->height, reach = 1 << below(self, 11),
              gaps = 1 << below(self, 5);
    const int largest = below(self, 16) ? 1 << below(self, 4) : INT16_MAX >> below(self, 10);
    levels->scan = scan;
    levels->last = -1;
    for (int i = 0; i < count; i++) {
        const bool coded = scan->ranks[i] < reach && below(self, gaps) == 0;
        levels->values[i] = (int16_t)(coded ? below(self, 2 * largest + 1) - largest : 0);
        levels->last = levels->values[i] ? dtt_max(levels->last, scan->ranks[i]) : levels->last;
    }
}

static void write_unit(generator *self, dtt_square square) {
    static const int16_t unused[DTT_MAX_AREA];
    const int side = dtt_side_index(square.size);
    const dtt_coder *coder = &self->tools.coders[side];
    int16_t values[DTT_MAX_LEVELS];
    dtt_levels levels = {.values = values};
    draw_levels(self, below(self, 4) ? coder->corner : coder->whole, &levels);
    int mode = below(self, DTT_MODES), index = 0;
    if (dtt_levels_allow_mts(&levels)) {
        mode = self->covered[side] * 29 % DTT_MODES;
        index = self->covered[side]++ % DTT_MTS_PAIRS;
    }
    const dtt_probable_modes probable = dtt_canvas_probable_modes(&self->canvas, square);
    dtt_put_mode(&(dtt_bins){.writer = &self->writer}, &self->entropy.vvc, &probable, mode);
    dtt_write_block(coder, &self->entropy, &self->writer, &self->tools.standard[side], &levels,
                    index);
    dtt_canvas_paint(&self->canvas, square, mode, unused);
}

static void write_square(generator *self, dtt_square square) {
    if (!dtt_touches(&self->canvas.picture, square))
        return;
    bool split = !dtt_lies_within(&self->canvas.picture, square);
    if (!split && square.size > DTT_LEAST_UNIT) {
        split = below(self, 4) == 0;
        dtt_cabac_write(&self->writer,
                        &self->entropy.vvc.split_cu_flag[dtt_split_context(&self->canvas, square)],
                        split);
    }
    if (!split)
        write_unit(self, square);
    for (int i = 0; split && i < 4; i++)
        write_square(self, dtt_quarter(square, i));
}

static int argument(const char *word) {
    return (int)strtol(word, NULL, 10);
}

int main(int count, char **words) {
    static generator self;
    dtt_error error;
    if (count != 4)
        return 2;
    dtt_headers headers = {
        .width = WIDTH, .height = HEIGHT, .depth = argument(words[2]), .qp = argument(words[3])};
    if (!dtt_canvas_allocate(&self.canvas, &headers, &error))
        return 1;
    self.random.state = (uint64_t)argument(words[1]);
    dtt_tools_start(&self.tools, dtt_dsp_best(), NULL, headers.depth, headers.qp);
    dtt_entropy_start(&self.entropy, headers.qp);

    dtt_buffer stream = {0}, payload = {0};
    dtt_sequence_parameter_set(&(dtt_bits){.out = &payload}, &headers);
    dtt_write_nal(&stream, DTT_NAL_SPS, &payload);
    dtt_picture_parameter_set(&(dtt_bits){.out = &payload}, &headers);
    dtt_write_nal(&stream, DTT_NAL_PPS, &payload);
    dtt_slice_header(&(dtt_bits){.out = &payload}, &headers);
    self.writer = dtt_cabac_start_writing(&payload);
    for (int y = 0; y < HEIGHT; y += DTT_CTU)
        for (int x = 0; x < WIDTH; x += DTT_CTU)
            write_square(&self, (dtt_square){x, y, DTT_CTU});
    dtt_cabac_finish_writing(&self.writer);
    dtt_write_nal(&stream, DTT_NAL_IDR, &payload);

    bool complete = fwrite(stream.bytes, 1, stream.size, stdout) == stream.size;
    for (int side = 0; side < DTT_SIDES; side++)
        complete &= self.covered[side] >= COMBINATIONS;
    dtt_buffer_free(&stream);
    dtt_buffer_free(&payload);
    dtt_canvas_free(&self.canvas);
    return complete ? 0 : 1;
}
