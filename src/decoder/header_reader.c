#include "decoder/header_reader.h"

#include <string.h>

// A parameter set with a feature that we lack is refused only once a picture refers to it.
typedef struct set_origin {
    size_t start; // in the stream, or 0 if no set of this id has come
    const char *unsupported;
} set_origin;

struct dtt_header_reader {
    dtt_sps sps[DTT_SPS_IDS];
    dtt_pps pps[DTT_PPS_IDS];
    dtt_alf_data alf[DTT_ALF_APS_IDS];
    dtt_lmcs_data lmcs[DTT_LMCS_APS_IDS];
    dtt_aps_table aps;
    set_origin sps_origins[DTT_SPS_IDS], pps_origins[DTT_PPS_IDS];
    size_t alf_starts[DTT_ALF_APS_IDS], lmcs_starts[DTT_LMCS_APS_IDS];

    // The picture header that awaits its slice, with its own copies of the sets that it was read
    // against, since a damaged stream may replace them in between.
    dtt_picture_headers headers;
    dtt_sps active_sps;
    dtt_pps active_pps;
    dtt_picture_units units;
};

dtt_header_reader *dtt_header_reader_new(dtt_error *error) {
    return dtt_allocate(1, sizeof(dtt_header_reader), error);
}

static bool read_sps(dtt_header_reader *reader, dtt_bits *bits, size_t start, dtt_error *error) {
    dtt_sps sps = {0};
    dtt_code_sps(bits, &sps);
    reader->sps[sps.seq_parameter_set_id] = sps;
    reader->sps_origins[sps.seq_parameter_set_id] = (set_origin){start, bits->unsupported};
    return bits->unsupported || dtt_bits_check(bits, "sequence parameter set", error);
}

static bool read_pps(dtt_header_reader *reader, dtt_bits *bits, size_t start, dtt_error *error) {
    dtt_pps pps = {0};
    dtt_code_pps(bits, &pps);
    reader->pps[pps.pic_parameter_set_id] = pps;
    reader->pps_origins[pps.pic_parameter_set_id] = (set_origin){start, bits->unsupported};
    return bits->unsupported || dtt_bits_check(bits, "picture parameter set", error);
}

static bool read_aps(dtt_header_reader *reader, dtt_bits *bits, size_t start, dtt_error *error) {
    dtt_aps aps = {0};
    dtt_code_aps(bits, &aps);
    if (!dtt_bits_check(bits, "adaptation parameter set", error))
        return false;
    const int id = aps.adaptation_parameter_set_id;
    if (aps.params_type == DTT_ALF_APS) {
        reader->alf[id] = aps.alf;
        reader->aps.alf[id] = &reader->alf[id];
        reader->alf_starts[id] = start;
    } else if (aps.params_type == DTT_LMCS_APS) {
        reader->lmcs[id] = aps.lmcs;
        reader->aps.lmcs[id] = &reader->lmcs[id];
        reader->lmcs_starts[id] = start;
    }
    return true;
}

static bool activate_sets(dtt_header_reader *reader, int pps_id, dtt_error *error) {
    const int sps_id = reader->pps[pps_id].seq_parameter_set_id;
    const set_origin *pps = &reader->pps_origins[pps_id], *sps = &reader->sps_origins[sps_id];
    if (!pps->start || !sps->start)
        return dtt_fail(error,
                        "the stream is damaged, or is not VVC: a picture has no parameter sets");
    if (sps->unsupported || pps->unsupported)
        return dtt_refuse(sps->unsupported ? sps->unsupported : pps->unsupported, error);
    reader->active_sps = reader->sps[sps_id];
    reader->active_pps = reader->pps[pps_id];
    reader->headers.sps = &reader->active_sps;
    reader->headers.pps = &reader->active_pps;
    reader->units = (dtt_picture_units){.sps = sps->start, .pps = pps->start};
    return true;
}

static bool read_picture_header(dtt_header_reader *reader, dtt_bits *bits, const char *name,
                                dtt_error *error) {
    if (dtt_awaits_slice(reader))
        return dtt_fail(error, "the stream is damaged: a picture header has no slice");
    dtt_picture_headers *headers = &reader->headers;
    memset(headers, 0, sizeof *headers);
    dtt_code_picture_header_start(bits, &headers->ph);
    if (!dtt_bits_check(bits, name, error) ||
        !activate_sets(reader, headers->ph.pic_parameter_set_id, error))
        return false;
    dtt_code_picture_header_rest(bits, headers->sps, headers->pps, &headers->ph,
                                 &headers->controls);
    return dtt_bits_check(bits, name, error);
}

bool dtt_read_header_unit(dtt_header_reader *reader, const dtt_nal_unit *unit,
                          const dtt_buffer *rbsp, dtt_error *error) {
    dtt_bits bits = {.in = rbsp->bytes, .size = rbsp->size};
    if (unit->type == DTT_NAL_SPS)
        return read_sps(reader, &bits, unit->start, error);
    if (unit->type == DTT_NAL_PPS)
        return read_pps(reader, &bits, unit->start, error);
    if (unit->type != DTT_NAL_PICTURE_HEADER)
        return read_aps(reader, &bits, unit->start, error);
    if (!read_picture_header(reader, &bits, "picture header", error))
        return false;
    reader->units.picture_header = unit->start;
    dtt_align(&bits, true);
    return dtt_bits_check(&bits, "picture header", error);
}

static dtt_picture_units units_of(const dtt_header_reader *reader, const dtt_nal_unit *unit,
                                  const dtt_slice *slice) {
    dtt_picture_units units = reader->units;
    units.slice = unit->start;
    for (int id = 0; id < DTT_ALF_APS_IDS; id++)
        if (dtt_uses_alf_aps(&slice->alf, id))
            units.alf_aps[id] = reader->alf_starts[id];
    if (slice->lmcs_used)
        units.lmcs_aps = reader->lmcs_starts[reader->headers.ph.lmcs_aps_id];
    return units;
}

bool dtt_read_slice_unit(dtt_header_reader *reader, const dtt_nal_unit *unit,
                         const dtt_buffer *rbsp, dtt_slice_unit *slice_unit, dtt_slice *slice,
                         dtt_error *error) {
    const bool has_model = slice_unit->model.version > 0;
    dtt_bits bits = {.in = rbsp->bytes,
                     .size = rbsp->size,
                     .position = has_model ? 8 * DTT_MODEL_HEADER_SIZE : 0};
    const bool holds_picture_header = dtt_flag_bit(&bits, false);
    if (holds_picture_header && !read_picture_header(reader, &bits, "slice header", error))
        return false;
    if (!holds_picture_header && !dtt_awaits_slice(reader))
        return dtt_bits_check(&bits, "slice header", error) &&
               dtt_fail(error,
                        "the stream is damaged, or is not VVC: a slice has no picture header");
    dtt_picture_headers *headers = &reader->headers;
    headers->nal_unit_type = has_model ? DTT_NAL_IDR : unit->type;
    headers->sh.picture_header_in_slice_header_flag = holds_picture_header;
    dtt_code_slice_header(&bits, headers);
    if (!dtt_bits_check(&bits, "slice header", error) ||
        !dtt_resolve_slice(headers, &reader->aps, slice, error))
        return false;
    slice_unit->headers = headers;
    slice_unit->units = units_of(reader, unit, slice);
    slice_unit->header_size = bits.position / 8;
    reader->units.picture_header = 0;
    return true;
}

bool dtt_awaits_slice(const dtt_header_reader *reader) {
    return reader->units.picture_header != 0;
}
