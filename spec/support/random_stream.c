// Writes VVC streams of random legal syntax to standard output, for another decoder to judge ours.
// They have no picture hashes, since nothing here reconstructs.
//   random-stream any FIRST COUNT SIDE   a picture of up to SIDE x SIDE for each of COUNT seeds
//   random-stream shapes SEED DEPTH QP   a grey one with all shapes, and no loop filters
//   random-stream squares SEED DEPTH QP  every mode at every square size with every MTS pair; it
//                                        fails if it missed a combination
#include <stdio.h>
#include <string.h>

#include "codec/index_syntax.h"
#include "encoder/stream_writer.h"
#include "random_slice.h"
#include "random_units.h"
#include "vvc/transform_choice.h"

enum { COMBINATIONS = DTT_MODES * DTT_MTS_PAIRS };

typedef struct generator {
    dtt_random random;
    dtt_slice slice;
    dtt_lmcs_data lmcs;
    unit_style style;
    int split_in_8; // the odds that a node splits
    bool takes_turns;
    int turns[DTT_SIDES];
    dtt_picture_state picture;
    dtt_entropy entropy;
    dtt_syntax syntax;
    dtt_transform_unit tus[DTT_MAX_TUS];
    alignas(64) int16_t levels[DTT_MAX_UNIT_LEVELS];
} generator;

static dtt_split random_split(void *context, const dtt_tree_node *node, unsigned allowed) {
    generator *self = context;
    (void)node;
    const unsigned splits = allowed & ~(1U << DTT_NO_SPLIT);
    if (!splits || (splits != allowed && between(&self->random, 0, 7) >= self->split_in_8))
        return DTT_NO_SPLIT;
    for (;;) {
        const dtt_split split = between(&self->random, DTT_SPLIT_QT, DTT_SPLITS - 1);
        if (splits >> split & 1)
            return split;
    }
}

static void write_unit(void *context, const dtt_tree_node *node) {
    generator *self = context;
    dtt_coding_unit cu = {.tus = self->tus};
    random_unit(&self->random, &self->style, &self->syntax, node, &cu, self->levels);
    if (self->takes_turns && dtt_sends_mts_idx(&self->slice, &cu)) {
        const int turn = self->turns[dtt_log2(node->location.area.width) - 2]++;
        cu.luma.mode = (uint8_t)(turn * 29 % DTT_MODES);
        cu.indices.mts_idx = (uint8_t)(turn % DTT_MTS_PAIRS);
    }
    dtt_code_coding_unit(&self->syntax, node, &cu, self->levels);
    const dtt_index_rules rules = dtt_index_rules_for(&self->slice, NULL, &cu);
    dtt_code_indices(&self->syntax.bins, &self->entropy, &rules, cu.indices);
}

// The syntax ignores what the slice does not use.
static void draw_sao(dtt_random *random, int depth, dtt_sao_ctu *ctu) {
    const int largest = dtt_sao_largest_offset(depth);
    ctu->merge_left_flag = between(random, 0, 3) == 0;
    ctu->merge_up_flag = between(random, 0, 3) == 0;
    for (dtt_sao_ctb *ctb = ctu->ctbs; ctb < ctu->ctbs + DTT_COMPONENTS; ctb++) {
        ctb->type_idx = (uint8_t)between(random, DTT_SAO_OFF, DTT_SAO_EDGE);
        ctb->band_position = (uint8_t)between(random, 0, 31);
        ctb->eo_class = (uint8_t)between(random, 0, 3);
        for (int i = 0; i < 4; i++)
            ctb->offsets[i] = (int8_t)between(random, -largest, largest);
    }
}

static void draw_alf(dtt_random *random, const dtt_alf_slice *alf, dtt_alf_ctu *ctu) {
    const int chroma_filters = alf->aps[alf->aps_id_chroma].chroma_filter_count;
    const int counts[DTT_ALF_PARTS] = {DTT_ALF_FIXED_SETS + alf->num_aps_ids_luma, chroma_filters,
                                       chroma_filters,
                                       alf->aps[alf->cc_aps_id[0]].cc_filter_count[0],
                                       alf->aps[alf->cc_aps_id[1]].cc_filter_count[1]};
    for (dtt_alf_part part = DTT_ALF_Y; part < DTT_ALF_PARTS; part++)
        dtt_set_alf_choice(ctu, part, between(random, 0, 4) ? between(random, 0, counts[part]) : 0);
}

static uint64_t write_slice_data(generator *self, dtt_buffer *data) {
    const dtt_slice *slice = &self->slice;
    const dtt_frame *frame = &self->picture.frame;
    dtt_cabac_writer cabac = dtt_cabac_start_writing(data);
    dtt_entropy_start(&self->entropy, slice->qp);
    self->syntax = (dtt_syntax){.bins.writer = &cabac,
                                .contexts = &self->entropy.vvc,
                                .dsp = dtt_dsp_best(),
                                .slice = slice,
                                .picture = &self->picture,
                                .qp_groups = dtt_qp_groups_start(slice)};
    const dtt_tree_visitor visitor = {random_split, write_unit, self};
    for (int ctu = 0; ctu < frame->ctb_columns * frame->ctb_rows; ctu++) {
        draw_sao(&self->random, slice->depth, &self->picture.sao[ctu]);
        draw_alf(&self->random, &slice->alf, &self->picture.alf[ctu]);
        dtt_code_ctu(&self->syntax, ctu % frame->ctb_columns, ctu / frame->ctb_columns, &visitor);
    }
    dtt_cabac_finish_writing(&cabac);
    self->syntax.bins.writer = NULL;
    return cabac.bins;
}

static bool write_picture(generator *self) {
    dtt_error error = {"the stream could not be written"};
    dtt_buffer data = {0}, stream = {0};
    dtt_stream_overhead overhead = {0};
    bool written = dtt_picture_state_allocate(&self->picture, &self->slice, &error);
    if (written) {
        const uint64_t bins = write_slice_data(self, &data);
        const dtt_encoded_picture picture = {
            &self->slice, data.bytes, data.size, bins, &self->picture.frame, .lmcs = &self->lmcs};
        written = dtt_write_picture_stream(&picture, &stream, &overhead, &error) &&
                  fwrite(stream.bytes, stream.size - overhead.sei, 1, stdout) == 1;
    }
    if (!written)
        (void)fprintf(stderr, "%s\n", error.message);
    dtt_picture_state_free(&self->picture);
    dtt_buffer_free(&data);
    dtt_buffer_free(&stream);
    return written;
}

static bool bends_below_zero(const dtt_slice *slice) {
    bool bends = false;
    for (int i = 0; slice->colour && i < 3; i++)
        for (int qp = -dtt_qp_bd_offset(slice->depth); qp <= 0; qp++)
            bends |= slice->chroma_qp_tables[i][DTT_MAX_QP_BD_OFFSET + qp] != qp;
    return bends;
}

// FFmpeg refuses a chroma QP table with two negative pivots, and crops on the left only by whole
// vectors.
static void draw_slice(dtt_random *random, int side, dtt_slice *slice) {
    do
        random_slice(random, side, slice);
    while (bends_below_zero(slice));
    slice->window.width += slice->window.x;
    slice->window.x = 0;
}

static bool write_any(generator *self, int seed, int side) {
    dtt_random *random = &self->random;
    random->state = dtt_mix(1, (uint64_t)seed);
    draw_slice(random, side, &self->slice);
    if (between(random, 0, 2) == 0)
        random_lmcs(random, &self->slice, &self->lmcs);
    self->split_in_8 = between(random, 2, 6);
    const bool is_sparse = between(random, 0, 1);
    self->style.coded_in_8 = is_sparse ? between(random, 1, 4) : between(random, 3, 8);
    self->style.log2_reach = is_sparse ? between(random, 2, 4) : 11;
    self->style.large_one_in = is_sparse ? 1000 : 16;
    self->style.qp_swing = 1 << between(random, 0, 7);
    return write_picture(self);
}

static bool write_shapes(generator *self, int seed, int depth, int qp) {
    enum { SIDE = 1024 };
    self->random.state = (uint64_t)seed;
    self->slice = (dtt_slice){.width = SIDE,
                              .height = SIDE,
                              .depth = depth,
                              .window = {0, 0, SIDE, SIDE},
                              .tools = {6, 4, 64, .isp = true},
                              .split_limits = {{4, 64, 64, 8}},
                              .qp = qp};
    self->split_in_8 = 4;
    self->style = (unit_style){.coded_in_8 = 4, .log2_reach = 4, .large_one_in = 1000};
    return write_picture(self);
}

static bool write_squares(generator *self, int seed, int depth, int qp) {
    enum { WIDTH = 1240, HEIGHT = 840 };
    self->random.state = (uint64_t)seed;
    self->slice = (dtt_slice){.width = WIDTH,
                              .height = HEIGHT,
                              .depth = depth,
                              .window = {0, 0, WIDTH, HEIGHT},
                              .tools = {5, 4, 32, .mts = true, .explicit_mts_intra = true},
                              .split_limits = {{4, 4, 4, 0}},
                              .qp = qp};
    self->split_in_8 = 2;
    self->style = (unit_style){.coded_in_8 = 8, .log2_reach = 10, .large_one_in = 16};
    self->takes_turns = true;
    bool complete = write_picture(self);
    for (int side = 0; side < DTT_SIDES; side++)
        complete &= self->turns[side] >= COMBINATIONS;
    return complete;
}

int main(int count, char **words) {
    static generator self;
    int numbers[3];
    if (count != 5)
        return 2;
    for (int i = 0; i < 3; i++)
        numbers[i] = (int)strtol(words[2 + i], NULL, 10);
    if (strcmp(words[1], "shapes") == 0)
        return !write_shapes(&self, numbers[0], numbers[1], numbers[2]);
    if (strcmp(words[1], "squares") == 0)
        return !write_squares(&self, numbers[0], numbers[1], numbers[2]);
    for (int i = 0; i < numbers[1]; i++)
        if (!write_any(&self, numbers[0] + i, numbers[2]))
            return 1;
    return 0;
}
