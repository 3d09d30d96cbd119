#include "measure/inspection.h"

typedef struct inspector {
    dtt_inspection *inspection;
    const dtt_slice *slice;
} inspector;

static void start(void *context, const dtt_slice *slice) {
    ((inspector *)context)->slice = slice;
}

static void observe(void *context, const dtt_coding_unit *cu, const dtt_transform_unit *tu,
                    const int16_t *prediction, const dtt_plane *luma) {
    (void)prediction;
    (void)luma;
    const inspector *self = context;
    const dtt_bit_meter *meter = &self->inspection->meter;
    dtt_inspected_block block = {.area = tu->location.area,
                                 .luma = cu->luma,
                                 .indices = cu->indices,
                                 .is_coded = tu->levels[DTT_Y].last >= 0,
                                 .skips_transform = tu->transform_skip_flag[DTT_Y],
                                 .qp = cu->qp,
                                 .mode_bits = meter->mode_bits / cu->tu_count,
                                 .index_bits = meter->index_bits / cu->tu_count,
                                 .residual_bits = meter->residual_bits[tu - cu->tus]};
    block.area.x -= self->slice->window.x;
    block.area.y -= self->slice->window.y;
    dtt_luma_bases(self->slice, cu, block.area.width, block.area.height, &block.horizontal,
                   &block.vertical);
    dtt_buffer_append(&self->inspection->blocks, &block, sizeof block);
}

bool dtt_inspect_picture(const dtt_job *job, dtt_decoding decoding, dtt_picture *picture,
                         dtt_inspection *inspection, dtt_error *error) {
    inspector self = {.inspection = inspection};
    decoding.start = start;
    decoding.observer = (dtt_block_observer){observe, &self};
    decoding.meter = &inspection->meter;
    return dtt_decode_picture(job, &decoding, picture, error) &&
           dtt_buffer_check(&inspection->blocks, error);
}
