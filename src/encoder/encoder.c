// The encoder decides every CTU, then the loop filters, and only then writes, since the filters'
// parameters come first in the stream.
#include "encoder/encoder.h"

#include <string.h>

#include "encoder/alf_search.h"
#include "encoder/deblock_search.h"
#include "encoder/sao_search.h"
#include "encoder/tree_search.h"

typedef struct encoder {
    const dtt_job *job;
    const dtt_encoding *encoding;
    dtt_slice slice;
    dtt_frame source;
    dtt_picture_state picture;
    dtt_buffer slice_data;
    dtt_tree_search search;
} encoder;

// ph_joint_cbcr_sign_flag: whether the details of Cb and Cr mostly go opposite ways.
static bool chroma_is_opposed(const dtt_frame *source) {
    int64_t sum = 0;
    for (int y = 1; y < source->planes[DTT_CB].height; y++) {
        const ptrdiff_t stride = source->planes[DTT_CB].stride;
        const int16_t *cb = dtt_sample_at(&source->planes[DTT_CB], 0, y),
                      *cr = dtt_sample_at(&source->planes[DTT_CR], 0, y);
        for (int x = 1; x < source->planes[DTT_CB].width; x++)
            sum += (int64_t)(2 * cb[x] - cb[x - 1] - cb[x - stride]) *
                   (2 * cr[x] - cr[x - 1] - cr[x - stride]);
    }
    return sum < 0;
}

static bool decide_ctus(encoder *self, dtt_error *error) {
    const dtt_frame *frame = &self->picture.frame;
    const int ctus = frame->ctb_columns * frame->ctb_rows;
    for (int ctu = 0; ctu < ctus; ctu++) {
        dtt_tree_node roots[DTT_MAX_ROOTS];
        const int count =
            dtt_ctu_roots(&self->slice, ctu % frame->ctb_columns, ctu / frame->ctb_columns, roots);
        for (int i = 0; i < count; i++) {
            dtt_search_tree(&self->search, &roots[i]);
            if (!dtt_buffer_check(&self->search.units, error) ||
                !dtt_job_advance(self->job, (double)ctu / ctus, error))
                return false;
        }
    }
    return true;
}

static bool filter(encoder *self, dtt_error *error) {
    const dtt_dsp *dsp = self->job->dsp;
    const dtt_settings *settings = self->encoding->settings;
    const dtt_rdo *rdo = &self->search.rdo;
    dtt_slice *slice = &self->slice;
    dtt_picture_state *picture = &self->picture;
    const double chroma_lambda =
        slice->colour
            ? rdo->lambda / dtt_block_quantizer_for(rdo, DTT_CHROMA_RESIDUAL, 4, 4)->weight
            : rdo->lambda;
    const double lambdas[DTT_COMPONENTS] = {rdo->lambda, chroma_lambda, chroma_lambda};
    if (slice->deblocking) {
        if (settings->tools[DTT_TOOL_ALF])
            slice->deblock_offsets = dtt_deblock_offsets_before_alf(slice->colour);
        else if (!dtt_search_deblocking(dsp, &self->source, &picture->frame, picture->edges,
                                        lambdas, &slice->deblock_offsets, error))
            return false;
        dtt_deblock(dsp, picture->edges, &slice->deblock_offsets, &picture->frame);
    }
    if (settings->tools[DTT_TOOL_SAO] &&
        !(dtt_search_sao(dsp, &self->source, &picture->frame, lambdas, slice->qp, &slice->sao,
                         picture->sao, error) &&
          dtt_apply_sao(dsp, picture->sao, &picture->frame, error)))
        return false;
    dtt_alf_effort effort = settings->alf;
    effort.cross_component = settings->tools[DTT_TOOL_CC_ALF];
    return !settings->tools[DTT_TOOL_ALF] ||
           (dtt_search_alf(self->job, &self->source, &picture->frame, &effort, lambdas, slice->qp,
                           &slice->alf, picture->alf, error) &&
            dtt_apply_alf(dsp, &slice->alf, picture->alf, &picture->frame, error));
}

// Returns the number of bins.
static uint64_t write_slice_data(encoder *self) {
    dtt_entropy *entropy = &self->search.rdo.entropy;
    dtt_cabac_writer cabac = dtt_cabac_start_writing(&self->slice_data);
    dtt_list_writer writer = {.syntax = {.bins.writer = &cabac,
                                         .contexts = &entropy->vvc,
                                         .dsp = self->job->dsp,
                                         .slice = &self->slice,
                                         .picture = &self->picture,
                                         .qp_groups = dtt_qp_groups_start(&self->slice)},
                              .entropy = entropy,
                              .codec_model = self->encoding->codec_model,
                              .list = &self->search.units};
    const dtt_tree_visitor visitor = dtt_list_visitor(&writer);
    dtt_entropy_start(entropy, self->slice.qp);
    for (int row = 0; row < self->picture.frame.ctb_rows; row++)
        for (int column = 0; column < self->picture.frame.ctb_columns; column++)
            dtt_code_ctu(&writer.syntax, column, row, &visitor);
    dtt_cabac_finish_writing(&cabac);
    return cabac.bins;
}

// Release 1 reads version 1, which has the basic tools alone.
static dtt_model_header model_header_for(const dtt_encoding *encoding) {
    dtt_model_header header = {0};
    if (!encoding->codec_model)
        return header;
    const dtt_settings basic = dtt_preset_settings(DTT_BASIC);
    const bool is_basic = !encoding->settings->is_full &&
                          memcmp(encoding->settings->tools, basic.tools, sizeof basic.tools) == 0;
    header.version = is_basic && encoding->codec_model->suits_version_1 ? 1 : 2;
    memcpy(header.fingerprint, dtt_codec_model_fingerprint(encoding->codec_model, header.version),
           DTT_FINGERPRINT_SIZE);
    return header;
}

static bool encode(encoder *self, dtt_buffer *stream, dtt_stream_overhead *overhead,
                   dtt_error *error) {
    const dtt_encoding *encoding = self->encoding;
    dtt_slice *slice = &self->slice;
    dtt_start_slice(encoding->settings, encoding->source, encoding->qp, slice);
    if (!dtt_picture_state_allocate(&self->picture, slice, error) ||
        !dtt_frame_allocate(&self->source, slice->width, slice->height, slice->depth, slice->colour,
                            slice->tools.ctb_log2_size, error))
        return false;
    dtt_frame_load(&self->source, encoding->source);
    slice->joint_cbcr_sign_flag = slice->tools.joint_cbcr && chroma_is_opposed(&self->source);
    dtt_rdo *rdo = &self->search.rdo;
    rdo->dsp = self->job->dsp;
    rdo->settings = encoding->settings;
    rdo->slice = slice;
    rdo->codec_model = encoding->codec_model;
    rdo->source = &self->source;
    rdo->picture = &self->picture;
    dtt_start_tree_search(&self->search);
    if (!decide_ctus(self, error) || !filter(self, error))
        return false;
    const uint64_t bins = write_slice_data(self);
    const dtt_encoded_picture encoded = {
        slice, self->slice_data.bytes, self->slice_data.size,
        bins,  &self->picture.frame,   .model = model_header_for(encoding)};
    return dtt_buffer_check(&self->slice_data, error) &&
           dtt_write_picture_stream(&encoded, stream, overhead, error);
}

bool dtt_encode_picture(const dtt_job *job, const dtt_encoding *encoding, dtt_buffer *stream,
                        dtt_stream_overhead *overhead, dtt_picture *reconstruction,
                        dtt_error *error) {
    encoder *self = dtt_allocate(1, sizeof *self, error);
    if (!self)
        return false;
    self->job = job;
    self->encoding = encoding;
    const bool encoded = encode(self, stream, overhead, error);
    if (encoded && reconstruction)
        dtt_frame_crop(&self->picture.frame, 0, 0, reconstruction);
    dtt_frame_free(&self->source);
    dtt_picture_state_free(&self->picture);
    dtt_buffer_free(&self->slice_data);
    dtt_buffer_free(&self->search.units);
    free(self);
    return encoded;
}
