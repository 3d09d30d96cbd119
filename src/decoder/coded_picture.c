// Loads one picture of an index, by reading again the few units that it depends on.
#include <string.h>

#include "decoder/stream_index.h"

static bool read_header_at(const dtt_stream_index *index, size_t start, dtt_header_reader *reader,
                           dtt_buffer *rbsp, dtt_error *error) {
    if (!start)
        return true;
    const dtt_nal_unit unit = dtt_nal_at(index->bytes, index->size, start, DTT_MAX_HEADER_SIZE);
    return dtt_read_rbsp(index->bytes, &unit, rbsp, error) &&
           dtt_read_header_unit(reader, &unit, rbsp, error);
}

static bool read_headers(const dtt_stream_index *index, const dtt_picture_units *units,
                         dtt_header_reader *reader, dtt_buffer *rbsp, dtt_error *error) {
    for (int id = 0; id < DTT_ALF_APS_IDS; id++)
        if (!read_header_at(index, units->alf_aps[id], reader, rbsp, error))
            return false;
    return read_header_at(index, units->lmcs_aps, reader, rbsp, error) &&
           read_header_at(index, units->sps, reader, rbsp, error) &&
           read_header_at(index, units->pps, reader, rbsp, error) &&
           read_header_at(index, units->picture_header, reader, rbsp, error);
}

// `unit` is the slice.
static bool read_hashes(const dtt_stream_index *index, dtt_nal_unit unit, size_t end,
                        dtt_coded_picture *picture, dtt_error *error) {
    while (unit.end < end) {
        if (!dtt_next_nal(index->bytes, index->size, &unit, error))
            return false;
        if (unit.type == DTT_NAL_SUFFIX_SEI &&
            !(dtt_read_rbsp(index->bytes, &unit, &picture->rbsp, error) &&
              dtt_read_hash_sei(&picture->rbsp, &picture->hashes, error)))
            return false;
    }
    return true;
}

bool dtt_load_picture(const dtt_stream_index *index, size_t number, dtt_coded_picture *picture,
                      dtt_error *error) {
    memset(picture, 0, sizeof *picture);
    if (number >= index->count)
        return dtt_fail(error, "the stream has %zu pictures, and so no picture %zu", index->count,
                        number + 1);
    const dtt_indexed_picture *entry = &index->pictures[number];
    const dtt_nal_unit unit = dtt_nal_at(index->bytes, index->size, entry->units.slice, SIZE_MAX);
    dtt_slice_unit found = {.model = entry->model};
    dtt_header_reader *reader = dtt_header_reader_new(error);
    const bool loaded =
        reader && read_headers(index, &entry->units, reader, &picture->rbsp, error) &&
        read_hashes(index, unit, entry->hashes_end, picture, error) &&
        dtt_read_rbsp(index->bytes, &unit, &picture->rbsp, error) &&
        dtt_read_slice_unit(reader, &unit, &picture->rbsp, &found, &picture->slice, error);
    free(reader);
    if (loaded) {
        picture->data = picture->rbsp.bytes + found.header_size;
        picture->size = picture->rbsp.size - found.header_size;
    }
    return loaded;
}

void dtt_coded_picture_free(dtt_coded_picture *picture) {
    dtt_buffer_free(&picture->rbsp);
    picture->data = NULL;
    picture->size = 0;
}
