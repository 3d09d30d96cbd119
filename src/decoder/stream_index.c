#include "decoder/stream_index.h"

#include "decoder/picture_order.h"

typedef struct indexer {
    dtt_stream_index *index;
    dtt_header_reader *reader;
    dtt_buffer rbsp;
    dtt_slice slice;
    dtt_picture_order order;
    int layer_id;

    // The last picture in decoding order, which its hashes may still follow.
    dtt_indexed_picture picture;
    dtt_picture_hashes hashes;
    bool no_output_of_prior_pics;
    int max_num_reorder_pics;

    // Its first `settled` pictures have been output. The others wait, sorted, as in a DPB.
    dtt_buffer list;
    size_t settled;
} indexer;

static bool precedes(const dtt_indexed_picture *a, const dtt_indexed_picture *b) {
    return a->sequence != b->sequence ? a->sequence < b->sequence : a->poc < b->poc;
}

// The output process of C.5.2, as FFmpeg runs it: at most one picture leaves for each that is
// decoded, and no_output_of_prior_pics_flag spares a picture with the new one's POC.
static void add_to_output(indexer *self) {
    dtt_stream_index *index = self->index;
    if (self->order.output) {
        dtt_buffer_append(&self->list, &self->picture, sizeof self->picture);
        if (self->list.failed)
            return;
        index->pictures = (dtt_indexed_picture *)self->list.bytes;
        size_t place = index->count++;
        for (; place > self->settled && precedes(&self->picture, &index->pictures[place - 1]);
             place--)
            index->pictures[place] = index->pictures[place - 1];
        index->pictures[place] = self->picture;
    }
    if (self->no_output_of_prior_pics) {
        size_t kept = self->settled;
        for (size_t i = kept; i < index->count; i++)
            if (index->pictures[i].poc == self->picture.poc)
                index->pictures[kept++] = index->pictures[i];
        index->count = kept;
        self->list.size = kept * sizeof self->picture;
    }
    const size_t waiting = index->count - self->settled;
    if (waiting > (size_t)self->max_num_reorder_pics ||
        (waiting > 0 && index->pictures[self->settled].sequence != self->picture.sequence))
        self->settled++;
}

static bool finish_picture(indexer *self, dtt_error *error) {
    if (!self->picture.units.slice)
        return true;
    if (self->picture.model.version && !self->picture.has_hash)
        return dtt_fail(error, "the stream is cut short or damaged: it lacks its picture hash");
    add_to_output(self);
    return dtt_buffer_check(&self->list, error);
}

// An intra CTU has at least two bins of prediction, and each transform block a tu_y_coded_flag.
// No bin narrows the range by less than 4 parts in 510, so that fewer than 705 fit in a byte.
static bool check_slice_size(const dtt_slice *slice, size_t size, dtt_error *error) {
    enum { MOST_BINS_A_BYTE = 705 };
    const int ctb = 1 << slice->tools.ctb_log2_size, tb = slice->tools.max_tb_size;
    const int ctus = ((slice->width - 1) / ctb + 1) * ((slice->height - 1) / ctb + 1);
    const int blocks = ((slice->width - 1) / tb + 1) * ((slice->height - 1) / tb + 1);
    return (size_t)(2 * ctus + blocks) / MOST_BINS_A_BYTE < size ||
           dtt_fail(error,
                    "the stream is cut short or damaged: %zu bytes cannot hold %dx%d samples", size,
                    slice->width, slice->height);
}

static bool check_layer(indexer *self, const dtt_nal_unit *unit, dtt_error *error) {
    if (!self->picture.units.slice)
        self->layer_id = unit->layer_id;
    return unit->layer_id == self->layer_id || dtt_refuse("several layers", error);
}

static bool take_slice(indexer *self, const dtt_nal_unit *unit, dtt_error *error) {
    dtt_slice_unit found = {0};
    if (unit->type == DTT_NAL_UNSPECIFIED) {
        if (!dtt_read_model_header(&self->rbsp, &found.model, error))
            return false;
        if (!found.model.version)
            return true;
    }
    const dtt_slice *slice = &self->slice;
    if (!check_layer(self, unit, error) || !finish_picture(self, error) ||
        !dtt_read_slice_unit(self->reader, unit, &self->rbsp, &found, &self->slice, error) ||
        !check_slice_size(slice, self->rbsp.size - found.header_size, error) ||
        !dtt_order_picture(&self->order, found.headers, unit->temporal_id, error))
        return false;
    self->picture = (dtt_indexed_picture){.poc = self->order.poc,
                                          .width = slice->window.width,
                                          .height = slice->window.height,
                                          .depth = slice->depth,
                                          .qp = slice->qp,
                                          .tools = slice->tools,
                                          .dep_quant = slice->dep_quant,
                                          .colour = slice->colour,
                                          .model = found.model,
                                          .sequence = self->order.sequence,
                                          .units = found.units};
    self->hashes = (dtt_picture_hashes){0};
    self->no_output_of_prior_pics = found.headers->sh.no_output_of_prior_pics_flag;
    self->max_num_reorder_pics = found.headers->sps->dpb.max_num_reorder_pics;
    return true;
}

static bool take_sei(indexer *self, const dtt_nal_unit *unit, dtt_error *error) {
    if (!self->picture.units.slice)
        return true;
    if (!dtt_read_hash_sei(&self->rbsp, &self->hashes, error))
        return false;
    for (int type = 0; type < DTT_HASH_TYPES; type++)
        self->picture.has_hash |= self->hashes.components[type] > 0;
    if (self->picture.has_hash)
        self->picture.hashes_end = unit->end;
    return true;
}

static bool take_unit(indexer *self, const dtt_nal_unit *unit, dtt_error *error) {
    const uint8_t *bytes = self->index->bytes;
    const int type = unit->type;
    if (type <= DTT_NAL_RASL || dtt_is_irap_or_gdr(type) || type == DTT_NAL_UNSPECIFIED)
        return dtt_read_rbsp(bytes, unit, &self->rbsp, error) && take_slice(self, unit, error);
    if (type >= DTT_NAL_SPS && type <= DTT_NAL_PICTURE_HEADER)
        return (type != DTT_NAL_PICTURE_HEADER || check_layer(self, unit, error)) &&
               dtt_read_rbsp(bytes, unit, &self->rbsp, error) &&
               dtt_read_header_unit(self->reader, unit, &self->rbsp, error);
    if (type == DTT_NAL_SUFFIX_SEI)
        return dtt_read_rbsp(bytes, unit, &self->rbsp, error) && take_sei(self, unit, error);
    if (type == DTT_NAL_END_OF_SEQUENCE || type == DTT_NAL_END_OF_STREAM)
        self->order.in_sequence = false;
    return true;
}

static bool take_all_units(indexer *self, dtt_error *error) {
    const dtt_stream_index *index = self->index;
    for (dtt_nal_unit unit = {0};;) {
        if (!dtt_next_nal(index->bytes, index->size, &unit, error))
            return false;
        if (unit.type < 0)
            break;
        if (!take_unit(self, &unit, error))
            return false;
    }
    if (!self->picture.units.slice)
        return dtt_fail(error, "the stream is cut short or damaged: it holds no picture");
    if (dtt_awaits_slice(self->reader))
        return dtt_fail(error, "the stream is cut short: its last picture header has no slice");
    return finish_picture(self, error) &&
           (index->count > 0 ||
            dtt_fail(error, "the stream marks none of its pictures for output"));
}

bool dtt_index_stream(const uint8_t *bytes, size_t size, dtt_stream_index *index,
                      dtt_error *error) {
    *index = (dtt_stream_index){.bytes = bytes, .size = size};
    indexer *self = dtt_allocate(1, sizeof *self, error);
    if (!self)
        return false;
    self->index = index;
    self->reader = dtt_header_reader_new(error);
    const bool indexed = self->reader && take_all_units(self, error);
    free(self->reader);
    dtt_buffer_free(&self->rbsp);
    free(self);
    return indexed;
}

void dtt_stream_index_free(dtt_stream_index *index) {
    free(index->pictures);
    *index = (dtt_stream_index){0};
}
