// Filters a random picture with known parameters, and gives the result to a search as its source.
// Prints, for each component, the share of the squared error that the parameters it finds leave.
// Usage: filter_search deblocking|sao|alf-quick|alf-thorough DEPTH CTB_LOG2_SIZE
#include <stdio.h>
#include <string.h>

#include "base/random.h"
#include "encoder/alf_search.h"
#include "encoder/deblock_search.h"
#include "encoder/sao_search.h"

// Neither side is a whole number of CTBs, or of the strips that the searches work on.
enum { WIDTH = 200, HEIGHT = 136, BLOCK = 8, QP = 37, MOST_CTUS = 7 * 5 };

typedef struct trial {
    dtt_job job;
    dtt_frame source, input;
    double lambdas[DTT_COMPONENTS];
    dtt_error error;
} trial;

// Blocks of several levels, each with noise of its own strength.
static void draw(const dtt_frame *frame) {
    for (int c = 0; c < DTT_COMPONENTS; c++) {
        const dtt_plane *plane = &frame->planes[c];
        for (int y = 0; y < plane->height; y++)
            for (int x = 0; x < plane->width; x++) {
                const uint64_t block = dtt_mix(c, y / BLOCK * WIDTH + x / BLOCK);
                const uint64_t noise = dtt_mix(block, y * WIDTH + x) % (8 + block / 100 % 48);
                *dtt_sample_at(plane, x, y) =
                    (int16_t)((400 + block % 100 + noise) >> (10 - frame->depth));
            }
    }
}

static double squared_error(const trial *self, dtt_component component) {
    const dtt_plane *a = &self->source.planes[component], *b = &self->input.planes[component];
    double sum = 0;
    for (int y = 0; y < a->height; y++)
        for (int x = 0; x < a->width; x++) {
            const int difference = *dtt_sample_at(a, x, y) - *dtt_sample_at(b, x, y);
            sum += difference * difference;
        }
    return sum;
}

static bool try_deblocking(trial *self) {
    dtt_edge_map *map = dtt_edge_map_for(&self->input, &self->error);
    if (!map)
        return false;
    for (int y = 0; y < HEIGHT; y += BLOCK)
        for (int x = 0; x < WIDTH; x += BLOCK) {
            dtt_mark_luma_block(map, (dtt_area){x, y, BLOCK, BLOCK}, QP, false);
            dtt_mark_chroma_block(map, (dtt_area){x / 2, y / 2, BLOCK / 2, BLOCK / 2}, QP, QP,
                                  false);
        }
    dtt_deblock_offsets found;
    dtt_deblock(self->job.dsp, map, &(dtt_deblock_offsets){{5, 0, 0}, {-4, 2, -2}}, &self->source);
    const bool ok = dtt_search_deblocking(self->job.dsp, &self->source, &self->input, map,
                                          self->lambdas, &found, &self->error);
    if (ok)
        dtt_deblock(self->job.dsp, map, &found, &self->input);
    free(map);
    return ok;
}

static bool try_sao(trial *self) {
    dtt_sao_ctu known[MOST_CTUS] = {0}, found[MOST_CTUS];
    for (int i = 0; i < MOST_CTUS; i++)
        for (int c = 0; c < DTT_COMPONENTS; c++)
            known[i].ctbs[c] = (i + (c > 0)) % 3
                                   ? (dtt_sao_ctb){DTT_SAO_EDGE, 0, i / 3 % 4, {7, c, -1, -5}}
                                   : (dtt_sao_ctb){DTT_SAO_BAND, 12 + i % 2, 0, {-3, 7, c, 2}};
    dtt_sao_slice slice;
    return dtt_apply_sao(self->job.dsp, known, &self->source, &self->error) &&
           dtt_search_sao(self->job.dsp, &self->source, &self->input, self->lambdas, QP, &slice,
                          found, &self->error) &&
           dtt_apply_sao(self->job.dsp, found, &self->input, &self->error);
}

static bool try_alf(trial *self, dtt_alf_effort effort) {
    static const dtt_alf_slice known = {
        .enabled_flag = {true, true, true},
        .cc_enabled_flag = {true, true},
        .num_aps_ids_luma = 1,
        .aps = {{.luma_filter_count = 2,
                 .chroma_filter_count = 1,
                 .cc_filter_count = {1, 1},
                 .luma_clip_flag = true,
                 .luma_coeff_delta_idx = {1, 1, 1, 1, 1},
                 .luma_coeff = {{0, 0, -9, 0, 0, 12, 40, 0, 0, 0, 0, 25},
                                {5, 0, 0, 0, 0, 0, -30, 20, 0, 0, 14, 0}},
                 .luma_clip_idx = {{[6] = 3, [11] = 2}},
                 .chroma_coeff = {{0, 9, 30, 0, -8, 20}},
                 .cc_coeff = {{{16, 0, -32, 0, 4}}, {{0, 32, 0, 0, -16}}}}}};
    dtt_alf_ctu ctus[MOST_CTUS];
    for (int i = 0; i < MOST_CTUS; i++)
        ctus[i] = (dtt_alf_ctu){{true, true, true}, DTT_ALF_FIXED_SETS, {0, 0}, {1, 1}};
    static dtt_alf_slice found;
    return dtt_apply_alf(self->job.dsp, &known, ctus, &self->source, &self->error) &&
           dtt_search_alf(&self->job, &self->source, &self->input, &effort, self->lambdas, QP,
                          &found, ctus, &self->error) &&
           dtt_apply_alf(self->job.dsp, &found, ctus, &self->input, &self->error);
}

static bool try_named(trial *self, const char *name) {
    if (strcmp(name, "deblocking") == 0)
        return try_deblocking(self);
    if (strcmp(name, "sao") == 0)
        return try_sao(self);
    const dtt_alf_effort quick = {.cross_component = true, .sampling = 4, .rounds = 1};
    const dtt_alf_effort thorough = {true, true, 1, DTT_ALF_FIXED_SETS, 3};
    return try_alf(self, strcmp(name, "alf-quick") == 0 ? quick : thorough);
}

static void print_shares(const trial *self) {
    double left[DTT_COMPONENTS];
    for (int c = 0; c < DTT_COMPONENTS; c++)
        left[c] = squared_error(self, c);
    draw(&self->input);
    for (int c = 0; c < DTT_COMPONENTS; c++)
        printf("%.4f\n", left[c] / squared_error(self, c));
}

int main(int count, char **arguments) {
    if (count != 4)
        return EXIT_FAILURE;
    const int depth = (int)strtol(arguments[2], NULL, 10);
    const int ctb_log2_size = (int)strtol(arguments[3], NULL, 10);
    trial self = {.job = {.threads = 1, .dsp = dtt_dsp_best()}, .lambdas = {1, 1, 1}};
    bool ok =
        dtt_frame_allocate(&self.source, WIDTH, HEIGHT, depth, true, ctb_log2_size, &self.error) &&
        dtt_frame_allocate(&self.input, WIDTH, HEIGHT, depth, true, ctb_log2_size, &self.error);
    if (ok) {
        draw(&self.source);
        draw(&self.input);
        ok = try_named(&self, arguments[1]);
    }
    if (ok)
        print_shares(&self);
    dtt_frame_free(&self.source);
    dtt_frame_free(&self.input);
    return ok ? EXIT_SUCCESS : EXIT_FAILURE;
}
