#include "decoder/decoder.h"

#include <string.h>

#include "codec/index_syntax.h"
#include "codec/prefetch.h"
#include "vvc/syntax.h"

typedef struct decoder {
    dtt_coded_picture coded;
    dtt_picture_state picture;
    dtt_cabac_reader reader;
    dtt_entropy entropy;
    dtt_syntax syntax;
    dtt_bit_meter *meter;
    dtt_reconstructor reconstructor;
    dtt_transform_unit tus[DTT_MAX_TUS];
    alignas(64) int16_t levels[DTT_MAX_UNIT_LEVELS];
} decoder;

static void decode_unit(void *context, const dtt_tree_node *node) {
    decoder *self = context;
    const dtt_slice *slice = &self->coded.slice;
    dtt_coding_unit cu = {.tus = self->tus};
    dtt_code_unit_prediction(&self->syntax, node, &cu);
    const dtt_area area = cu.location.area;
    const dtt_transform_set *transform_set =
        dtt_has_luma(cu.tree_type) ? dtt_transform_set_for(self->reconstructor.codec_model,
                                                           area.width, area.height, cu.luma)
                                   : NULL;
    if (transform_set)
        dtt_prefetch_list(transform_set);
    dtt_code_unit_residual(&self->syntax, &cu, self->levels);
    const dtt_index_rules rules = dtt_index_rules_for(slice, self->reconstructor.codec_model, &cu);
    cu.indices = dtt_code_indices(&self->syntax.bins, &self->entropy, &rules, cu.indices);
    dtt_count_bits(&self->syntax,
                   dtt_has_luma(cu.tree_type) ? DTT_BITS_LUMA_INDEX : DTT_BITS_CHROMA_RESIDUAL, 0);
    if (cu.indices.candidate)
        dtt_prefetch_parts(dtt_candidate_of(self->reconstructor.codec_model, &cu));
    dtt_mark_edges(&self->picture, slice, &cu);
    dtt_reconstruct_unit(&self->reconstructor, &cu);
}

static bool check_ctu(const decoder *self, dtt_area ctu, dtt_error *error) {
    // What follows an IBC block is misread, and may well seem cut short.
    if (self->syntax.uses_ibc)
        return dtt_fail(error,
                        "the stream uses intra block copy (IBC) in the CTU at (%d, %d): "
                        "unsupported, or it is damaged",
                        ctu.x, ctu.y);
    if (dtt_cabac_overran(&self->reader))
        return dtt_fail(error,
                        "the stream is cut short or damaged: its slice ends in the CTU at (%d, %d)",
                        ctu.x, ctu.y);
    return !self->syntax.is_damaged ||
           dtt_fail(error, "the stream is damaged in the CTU at (%d, %d)", ctu.x, ctu.y);
}

static bool decode_slice_data(const dtt_job *job, decoder *self, dtt_error *error) {
    const dtt_slice *slice = &self->coded.slice;
    const dtt_frame *frame = &self->picture.frame;
    self->reader = dtt_cabac_start_reading(self->coded.data, self->coded.size);
    dtt_entropy_start(&self->entropy, slice->qp);
    self->syntax = (dtt_syntax){.bins.reader = &self->reader,
                                .contexts = &self->entropy.vvc,
                                .dsp = job->dsp,
                                .slice = slice,
                                .picture = &self->picture,
                                .qp_groups = dtt_qp_groups_start(slice),
                                .meter = self->meter};
    const dtt_tree_visitor visitor = {.leaf = decode_unit, .context = self};
    for (int row = 0; row < frame->ctb_rows; row++) {
        for (int column = 0; column < frame->ctb_columns; column++) {
            dtt_code_ctu(&self->syntax, column, row, &visitor);
            if (!check_ctu(self, dtt_ctb_area(frame, DTT_Y, column, row), error))
                return false;
        }
        if (!dtt_job_continue(job, error))
            return false;
    }
    return dtt_cabac_finish_reading(&self->reader) ||
           dtt_fail(error, "the stream is damaged: its slice does not end after the last CTU");
}

static bool filter(const dtt_dsp *dsp, const dtt_slice *slice, dtt_picture_state *picture,
                   dtt_error *error) {
    dtt_frame *frame = &picture->frame;
    if (slice->lmcs_used)
        dtt_map_luma(slice->lmcs.inverse, &frame->planes[DTT_Y]);
    if (slice->deblocking)
        dtt_deblock(dsp, picture->edges, &slice->deblock_offsets, frame);
    return dtt_apply_sao(dsp, picture->sao, frame, error) &&
           dtt_apply_alf(dsp, &slice->alf, picture->alf, frame, error);
}

static bool decode(const dtt_job *job, const dtt_decoding *decoding, decoder *self,
                   dtt_picture *picture, dtt_error *error) {
    const dtt_model_header *model = &decoding->index->pictures[decoding->number].model;
    const dtt_codec_model *codec_model = model->version ? decoding->codec_model : NULL;
    const uint8_t *offered =
        codec_model ? dtt_codec_model_fingerprint(codec_model, model->version) : NULL;
    if (model->version &&
        (!offered || memcmp(offered, model->fingerprint, DTT_FINGERPRINT_SIZE) != 0))
        return dtt_fail(error, "the stream needs the model that it was made with");
    const dtt_slice *slice = &self->coded.slice;
    if (!dtt_load_picture(decoding->index, decoding->number, &self->coded, error) ||
        !dtt_picture_state_allocate(&self->picture, slice, error))
        return false;
    self->reconstructor.dsp = job->dsp;
    self->reconstructor.slice = slice;
    self->reconstructor.codec_model = codec_model;
    self->reconstructor.picture = &self->picture;
    self->reconstructor.observer = decoding->observer.observe ? &decoding->observer : NULL;
    self->meter = decoding->meter;
    if (decoding->start)
        decoding->start(decoding->observer.context, slice);
    if (!decode_slice_data(job, self, error) || !filter(job->dsp, slice, &self->picture, error) ||
        !dtt_check_frame_hashes(&self->picture.frame, &self->coded.hashes, error))
        return false;
    if (picture)
        dtt_frame_crop(&self->picture.frame, slice->window.x, slice->window.y, picture);
    return true;
}

bool dtt_decode_picture(const dtt_job *job, const dtt_decoding *decoding, dtt_picture *picture,
                        dtt_error *error) {
    decoder *self = dtt_allocate(1, sizeof *self, error);
    if (!self)
        return false;
    const bool decoded = decode(job, decoding, self, picture, error);
    dtt_coded_picture_free(&self->coded);
    dtt_picture_state_free(&self->picture);
    free(self);
    return decoded;
}
