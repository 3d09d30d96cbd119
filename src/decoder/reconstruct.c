#include "decoder/reconstruct.h"

#include "codec/prefetch.h"
#include "vvc/qp.h"

// LMCS finds one chroma scale for each square of this side, in units of 2^-11.
enum { SCALE_REGION = 64, SCALE_SHIFT = 11 };

static void restore(dtt_reconstructor *self, const dtt_coding_unit *cu,
                    const dtt_transform_unit *tu, dtt_component component, int16_t *residual) {
    const dtt_slice *slice = self->slice;
    const dtt_levels *levels = &tu->levels[component];
    const int width = levels->scan->block_width, height = levels->scan->block_height;
    const int qp = dtt_qp_prime(slice, cu->qp, cu->chroma_qp_offset, component, tu->joint_mode);
    dtt_block_transform transform = {0};
    if (tu->transform_skip_flag[component]) {
        transform.skip = true;
        transform.bdpcm_mode = component == DTT_Y ? cu->luma.bdpcm * cu->luma.mode
                                                  : cu->chroma.bdpcm * cu->chroma.mode;
    } else if (component == DTT_Y) {
        transform = dtt_luma_transform(slice, self->codec_model, cu, width, height);
    } else if (cu->indices.lfnst_idx) {
        const int luma_mode = dtt_centre_cell(&self->picture->map, cu->location.area)->mode;
        transform.lfnst = dtt_lfnst_of(cu, true, width, height, luma_mode);
    }
    const dtt_quantizer quantizer =
        transform.skip ? dtt_ts_quantizer_for(dtt_max(qp, slice->tools.qp_prime_ts_min))
                       : dtt_quantizer_for(width, height, slice->depth, qp, slice->dep_quant);
    dtt_restore_block(self->dsp, &transform, &quantizer, slice->depth, levels, residual);
}

// `residual` may be NULL.
static void store(dtt_reconstructor *self, dtt_component component, dtt_area area,
                  const int16_t *residual) {
    const dtt_plane *plane = &self->picture->frame.planes[component];
    int16_t *target = dtt_sample_at(plane, area.x, area.y);
    if (residual)
        self->dsp->reconstruct_block(self->prediction, residual, area.width, area.height,
                                     self->slice->depth, target, plane->stride);
    else
        self->dsp->store_block(self->prediction, area.width, area.height, target, plane->stride);
}

static void predict_luma(dtt_reconstructor *self, const dtt_coding_unit *cu,
                         dtt_location location) {
    const dtt_area whole = cu->luma.isp ? cu->location.area : (dtt_area){0};
    const dtt_intra_block block = {location, DTT_Y, cu->luma.ref_line, whole.width, whole.height};
    dtt_gather_references(self->dsp, &self->picture->frame, &block, &self->references);
    if (cu->indices.candidate)
        dtt_prefetch_inverse(dtt_candidate_of(self->codec_model, cu));
    if (cu->luma.bdpcm)
        dtt_predict_bdpcm(&self->references, cu->luma.mode == DTT_VERTICAL, self->prediction);
    else if (cu->luma.mip)
        dtt_predict_mip(self->dsp, &self->references, cu->luma.mode, self->prediction);
    else
        dtt_predict_intra(self->dsp, &self->references, cu->luma.mode, self->prediction);
}

// ISP predicts four columns at a time, so a narrower block finds its prediction in the frame.
static void predict_narrow_luma(dtt_reconstructor *self, const dtt_coding_unit *cu,
                                dtt_location location) {
    const dtt_area area = location.area;
    const dtt_plane *plane = &self->picture->frame.planes[DTT_Y];
    if (area.x % 4 == 0) {
        location.area.width = 4;
        predict_luma(self, cu, location);
        store(self, DTT_Y, location.area, NULL);
    }
    self->dsp->load_block(dtt_sample_at(plane, area.x, area.y), plane->stride, area.width,
                          area.height, self->prediction);
}

static void reconstruct_luma(dtt_reconstructor *self, const dtt_coding_unit *cu,
                             const dtt_transform_unit *tu) {
    const dtt_area area = tu->location.area;
    (area.width < 4 ? predict_narrow_luma : predict_luma)(self, cu, tu->location);
    const bool is_coded = tu->levels[DTT_Y].last >= 0;
    if (is_coded)
        restore(self, cu, tu, DTT_Y, self->residuals[0]);
    store(self, DTT_Y, area, is_coded ? self->residuals[0] : NULL);
    if (self->observer)
        self->observer->observe(self->observer->context, cu, tu, self->prediction,
                                &self->picture->frame.planes[DTT_Y]);
}

// varScale (8.7.5.3), from the luma around the region, or around a unit that is larger.
static int chroma_scale_of(dtt_reconstructor *self, const dtt_coding_unit *cu) {
    const dtt_plane *luma = &self->picture->frame.planes[DTT_Y];
    const int size = dtt_min(1 << self->slice->tools.ctb_log2_size, SCALE_REGION);
    const int x = cu->location.area.x & -size, y = cu->location.area.y & -size;
    if (self->chroma_scale && x == self->scale_x && y == self->scale_y)
        return self->chroma_scale;
    int sum = 0;
    for (int i = 0; i < size && x > 0; i++)
        sum += *dtt_sample_at(luma, x - 1, dtt_min(y + i, luma->height - 1));
    for (int i = 0; i < size && y > 0; i++)
        sum += *dtt_sample_at(luma, dtt_min(x + i, luma->width - 1), y - 1);
    const int count = ((x > 0) + (y > 0)) * size;
    const int mean = count ? dtt_round_shift(sum, dtt_log2(count)) : 1 << (self->slice->depth - 1);
    self->scale_x = x;
    self->scale_y = y;
    return self->chroma_scale = self->slice->lmcs.chroma_scale[mean];
}

static void scale_chroma_residual(int scale, int depth, int count, int16_t *residual) {
    for (int i = 0; i < count; i++) {
        const int value = dtt_clamp(residual[i], -(1 << depth), (1 << depth) - 1);
        const int size = dtt_round_shift(abs(value) * scale, SCALE_SHIFT);
        residual[i] = dtt_clip16(value < 0 ? -size : size);
    }
}

static void predict_chroma(dtt_reconstructor *self, dtt_chroma_mode chroma, dtt_location location,
                           dtt_component component) {
    const dtt_frame *frame = &self->picture->frame;
    if (chroma.mode >= DTT_LT_CCLM) {
        if (component == DTT_CB)
            dtt_prepare_cclm(self->dsp, frame, location,
                             self->slice->tools.chroma_vertical_collocated, &self->cclm);
        dtt_predict_cclm(self->dsp, frame, &self->cclm, chroma.mode, component, self->prediction);
        return;
    }
    const dtt_intra_block block = {.location = location, .component = component};
    dtt_gather_references(self->dsp, frame, &block, &self->references);
    if (chroma.bdpcm)
        dtt_predict_bdpcm(&self->references, chroma.mode == DTT_VERTICAL, self->prediction);
    else
        dtt_predict_intra(self->dsp, &self->references, chroma.mode, self->prediction);
}

static void reconstruct_chroma(dtt_reconstructor *self, const dtt_coding_unit *cu, int index) {
    const dtt_transform_unit *tu = &cu->tus[index];
    const dtt_location location = dtt_tu_chroma_location(cu, index);
    const int count = location.area.width * location.area.height;
    for (int c = 0; c < 2; c++)
        if (tu->levels[DTT_CB + c].last >= 0)
            restore(self, cu, tu, DTT_CB + c, self->residuals[c]);
    if (tu->joint_mode) {
        const bool in_cr = tu->joint_mode == 3;
        dtt_derive_joint_residual(self->slice, tu->joint_mode, self->residuals[in_cr], count,
                                  self->residuals[!in_cr]);
    }
    for (int c = 0; c < 2; c++) {
        int16_t *residual =
            tu->joint_mode || tu->levels[DTT_CB + c].last >= 0 ? self->residuals[c] : NULL;
        if (residual && self->slice->chroma_residual_scale)
            scale_chroma_residual(chroma_scale_of(self, cu), self->slice->depth, count, residual);
        predict_chroma(self, cu->chroma, location, DTT_CB + c);
        store(self, DTT_CB + c, location.area, residual);
    }
}

void dtt_reconstruct_unit(dtt_reconstructor *reconstructor, const dtt_coding_unit *cu) {
    for (int i = 0; i < cu->tu_count; i++) {
        if (dtt_has_luma(cu->tree_type))
            reconstruct_luma(reconstructor, cu, &cu->tus[i]);
        if (dtt_tu_has_chroma(reconstructor->slice, cu, i))
            reconstruct_chroma(reconstructor, cu, i);
    }
}
