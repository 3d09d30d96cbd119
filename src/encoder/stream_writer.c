#include "encoder/stream_writer.h"

#include "encoder/header_choice.h"
#include "vvc/nal.h"
#include "vvc/picture_hash.h"
#include "vvc/resolve_slice.h"

typedef struct writer {
    dtt_sps sps;
    dtt_pps pps;
    dtt_picture_headers headers;
    dtt_aps_table aps;
    dtt_slice written;

    dtt_buffer rbsp, units;    // `units` are those after the SPS, which waits for their size
    dtt_access_unit_size size; // of the units so far
} writer;

// Appends `rbsp` as a NAL unit, and returns the unit's size without its start code.
static size_t put_unit(writer *self, int type, dtt_buffer *stream) {
    const size_t before = stream->size;
    const size_t size = dtt_write_nal(stream, type, &self->rbsp);
    self->size.nal_units += size;
    self->size.byte_stream += stream->size - before;
    return size;
}

static bool check_written(const dtt_bits *bits, const char *header, dtt_error *error) {
    return !bits->damaged ||
           dtt_fail(error, "H.266 cannot express this slice: a field of its %s is out of range",
                    header);
}

static bool code_sps(writer *self, dtt_error *error) {
    dtt_bits bits = {.out = &self->rbsp};
    dtt_code_sps(&bits, &self->sps);
    return check_written(&bits, "sequence parameter set", error);
}

static bool code_pps(writer *self, dtt_error *error) {
    dtt_bits bits = {.out = &self->rbsp};
    dtt_code_pps(&bits, &self->pps);
    return check_written(&bits, "picture parameter set", error);
}

static bool code_slice_header(writer *self, dtt_error *error) {
    dtt_picture_headers *headers = &self->headers;
    dtt_bits bits = {.out = &self->rbsp};
    dtt_flag_bit(&bits, headers->sh.picture_header_in_slice_header_flag);
    dtt_code_picture_header_start(&bits, &headers->ph);
    dtt_code_picture_header_rest(&bits, &self->sps, &self->pps, &headers->ph, &headers->controls);
    dtt_code_slice_header(&bits, headers);
    return check_written(&bits, "slice header", error);
}

// The PPS and the slice header each end on a whole byte, so the QP may be cheaper in either.
static bool place_qp(writer *self, dtt_error *error) {
    const int qp_minus26 = self->pps.init_qp_minus26;
    size_t sizes[2];
    for (int in_slice = 0; in_slice < 2; in_slice++) {
        self->pps.init_qp_minus26 = in_slice ? 0 : qp_minus26;
        self->headers.controls.qp_delta = in_slice ? qp_minus26 : 0;
        if (!code_pps(self, error) || !code_slice_header(self, error))
            return false;
        sizes[in_slice] = self->rbsp.size;
        self->rbsp.size = 0;
    }
    if (sizes[0] <= sizes[1]) {
        self->pps.init_qp_minus26 = qp_minus26;
        self->headers.controls.qp_delta = 0;
    }
    return true;
}

static bool put_aps(writer *self, dtt_aps *aps, dtt_error *error) {
    dtt_bits bits = {.out = &self->rbsp};
    dtt_code_aps(&bits, aps);
    if (!check_written(&bits, "adaptation parameter set", error))
        return false;
    put_unit(self, DTT_NAL_PREFIX_APS, &self->units);
    return true;
}

static bool put_lmcs_set(writer *self, const dtt_lmcs_data *data, dtt_error *error) {
    self->aps.lmcs[0] = data;
    dtt_aps aps = {
        .params_type = DTT_LMCS_APS, .chroma_present_flag = self->sps.colour, .lmcs = *data};
    return put_aps(self, &aps, error);
}

static bool put_alf_sets(writer *self, const dtt_alf_slice *alf, dtt_error *error) {
    for (int id = 0; id < DTT_ALF_APS_IDS; id++) {
        if (!dtt_uses_alf_aps(alf, id))
            continue;
        const dtt_alf_data *data = &alf->aps[id];
        const bool has_chroma =
            data->chroma_filter_count || data->cc_filter_count[0] || data->cc_filter_count[1];
        dtt_aps aps = {.params_type = DTT_ALF_APS,
                       .adaptation_parameter_set_id = id,
                       .chroma_present_flag = self->sps.colour && has_chroma,
                       .alf = *data};
        if (!put_aps(self, &aps, error))
            return false;
        self->aps.alf[id] = data;
    }
    return true;
}

// H.266 allows 32 / 3 bins for each byte of the NAL unit, and a bin for each 32 raw bits.
// Each cabac_zero_word that makes up a shortfall becomes three bytes.
static void pad_for_bins(dtt_buffer *rbsp, size_t size, const dtt_encoded_picture *picture) {
    const dtt_slice *slice = picture->slice;
    const uint64_t luma_bits = (uint64_t)slice->width * slice->height * slice->depth;
    const uint64_t free_bins = (slice->colour ? luma_bits * 3 / 2 : luma_bits) / 32;
    for (uint64_t bytes = size; 3 * picture->bins > 32 * bytes + 3 * free_bins; bytes += 3)
        dtt_buffer_append(rbsp, "\0", 2);
}

static bool put_slice(writer *self, const dtt_encoded_picture *picture, dtt_error *error) {
    const bool has_model = picture->model.version > 0;
    if (has_model)
        dtt_write_model_header(&picture->model, &self->rbsp);
    const size_t start = self->rbsp.size;
    if (!code_slice_header(self, error))
        return false;
    dtt_buffer_append(&self->rbsp, picture->data, picture->size);
    pad_for_bins(&self->rbsp, DTT_NAL_HEADER_SIZE + self->rbsp.size - start, picture);
    self->size.vcl_units =
        put_unit(self, has_model ? DTT_NAL_UNSPECIFIED : DTT_NAL_IDR, &self->units);
    return true;
}

static bool check_headers(writer *self, const dtt_encoded_picture *picture, dtt_error *error) {
    const dtt_slice *slice = picture->slice;
    const dtt_frame *frame = picture->frame;
    if (!dtt_resolve_slice(&self->headers, &self->aps, &self->written, error)) {
        dtt_blame(error, "a decoder would refuse this slice");
        return false;
    }
    if (frame->planes[DTT_Y].width != slice->width ||
        frame->planes[DTT_Y].height != slice->height || frame->depth != slice->depth ||
        frame->colour != slice->colour)
        return dtt_fail(error, "the reconstruction does not have the slice's size and format");
    return dtt_check_expressed(slice, &self->written, error);
}

static bool write_units(writer *self, const dtt_encoded_picture *picture, dtt_buffer *stream,
                        dtt_stream_overhead *overhead, dtt_error *error) {
    const dtt_slice *slice = picture->slice;
    if (!dtt_choose_headers(slice, &self->sps, &self->pps, &self->headers, error))
        return false;
    // A first SPS, at a level of the same length, only counts towards the access unit's size.
    self->sps.ptl = dtt_still_picture_level(slice->width, slice->height, self->size);
    if (!code_sps(self, error))
        return false;
    put_unit(self, DTT_NAL_SPS, &self->units);
    self->units.size = 0;

    if (!place_qp(self, error) || !code_pps(self, error))
        return false;
    put_unit(self, DTT_NAL_PPS, &self->units);
    if ((slice->lmcs_used && !put_lmcs_set(self, picture->lmcs, error)) ||
        !put_alf_sets(self, &slice->alf, error) || !put_slice(self, picture, error) ||
        !check_headers(self, picture, error))
        return false;
    const size_t before_sei = self->units.size;
    dtt_write_hash_sei(picture->frame, &self->rbsp);
    put_unit(self, DTT_NAL_SUFFIX_SEI, &self->units);
    if (overhead)
        *overhead = (dtt_stream_overhead){self->units.size - before_sei,
                                          picture->model.version > 0 ? DTT_MODEL_HEADER_SIZE : 0};

    self->sps.ptl = dtt_still_picture_level(slice->width, slice->height, self->size);
    if (!dtt_buffer_check(&self->units, error) || !code_sps(self, error))
        return false;
    dtt_write_nal(stream, DTT_NAL_SPS, &self->rbsp);
    dtt_buffer_append(stream, self->units.bytes, self->units.size);
    return dtt_buffer_check(stream, error);
}

bool dtt_write_picture_stream(const dtt_encoded_picture *picture, dtt_buffer *stream,
                              dtt_stream_overhead *overhead, dtt_error *error) {
    writer *self = dtt_allocate(1, sizeof *self, error);
    if (!self)
        return false;
    const bool written = write_units(self, picture, stream, overhead, error);
    dtt_buffer_free(&self->rbsp);
    dtt_buffer_free(&self->units);
    free(self);
    return written;
}
