#include "kernel/nonseparable.h"

#include <string.h>

int dtt_corner_places(int width, int height, dtt_place places[DTT_MAX_VECTOR]) {
    const dtt_scan *scan = dtt_scan_for(width, height, DTT_MTS_EXTENT);
    int count = 0;
    for (const dtt_place *first = scan->subblocks; first < scan->subblocks + scan->subblock_count;
         first++)
        for (int i = 0; i < DTT_SUBBLOCK_AREA && first->x < scan->width && first->y < scan->height;
             i++)
            places[count++] = (dtt_place){(uint8_t)(first->x + scan->steps[i].x),
                                          (uint8_t)(first->y + scan->steps[i].y)};
    return count;
}

static int corner_side(int side) {
    return dtt_min(side, DTT_MTS_EXTENT);
}

bool dtt_nonseparable_start(dtt_nonseparable *self, const dtt_nonseparable_table *table, int width,
                            int height, const dtt_place *places, dtt_error *error) {
    if (!dtt_check_kernel_size(width, error) || !dtt_check_kernel_size(height, error))
        return false;
    const int columns = corner_side(width), rows = corner_side(height);
    dtt_place scanned[DTT_MAX_VECTOR] = {0};
    if (table->shape.inputs > dtt_corner_places(width, height, scanned))
        return dtt_fail(
            error, "the matrix has %d columns, but can take only the %dx%d lowest coefficients",
            table->shape.inputs, columns, rows);
    *self = (dtt_nonseparable){.table = table,
                               .form = table->shape.form,
                               .inputs = table->shape.inputs,
                               .outputs = table->shape.outputs,
                               .width = width,
                               .height = height};
    bool taken[DTT_MAX_VECTOR] = {0};
    for (int i = 0; i < self->inputs; i++) {
        const dtt_place place = self->places[i] = (places ? places : scanned)[i];
        if (place.x >= columns || place.y >= rows)
            return dtt_fail(error,
                            "place %d is out of range: (%d, %d) lies outside the top-left %dx%d",
                            i + 1, place.x, place.y, columns, rows);
        const int offset = self->place_offsets[i] = (uint8_t)(place.y * columns + place.x);
        if (taken[offset])
            return dtt_fail(error, "place %d repeats (%d, %d)", i + 1, place.x, place.y);
        taken[offset] = true;
        self->rows = dtt_max(self->rows, place.y + 1);
    }
    for (int rank = 0, k = 0; k < self->outputs; rank++) {
        const dtt_place place = scanned[rank];
        const int offset = place.y * columns + place.x;
        if (dtt_zeroes_the_rest(self) || taken[offset]) {
            self->targets[k] = place;
            self->target_offsets[k++] = (uint8_t)offset;
            self->rows = dtt_max(self->rows, place.y + 1);
        }
    }
    self->area = dtt_max(columns << dtt_bits_for(self->rows), DTT_VECTOR_STEP);
    return true;
}

void dtt_nonseparable_transpose(const dtt_nonseparable *self, dtt_nonseparable *out) {
    dtt_place places[DTT_MAX_VECTOR] = {0};
    for (int i = 0; i < self->inputs; i++)
        places[i] = (dtt_place){self->places[i].y, self->places[i].x};
    dtt_error impossible;
    dtt_nonseparable_start(out, self->table, self->height, self->width, places, &impossible);
}

// Starts a block with what passes through.
static void pass_through(const dtt_nonseparable *self, int area, const int16_t *in, int16_t *out) {
    if (dtt_zeroes_the_rest(self))
        memset(out, 0, sizeof *out * (size_t)area);
    else if (in != out)
        memcpy(out, in, sizeof *out * (size_t)area);
}

void dtt_place_outputs(const dtt_nonseparable *self, const int16_t *outputs, const int16_t *base,
                       int16_t *corner) {
    pass_through(self, corner_side(self->width) * corner_side(self->height), base, corner);
    for (int k = 0; k < self->outputs; k++)
        corner[self->target_offsets[k]] = outputs[k];
}

// A block is as wide as the corner, or else 32 wide, with the corner 16 wide.
static int offset_in(int width, int offset) {
    return offset + (offset & (width > DTT_MTS_EXTENT ? -DTT_MTS_EXTENT : 0));
}

static void take(const dtt_dsp *dsp, const uint8_t *offsets, int count, int area, int width,
                 const int16_t *block, int16_t *vector) {
    if (width <= DTT_MTS_EXTENT)
        dsp->nonseparable.gather(offsets, count, area, block, vector);
    for (int i = 0; width > DTT_MTS_EXTENT && i < dtt_vector_room(count); i++)
        vector[i] = block[offset_in(width, offsets[i])];
}

static void put(const uint8_t *offsets, int count, int width, const int16_t *vector,
                int16_t *block) {
    for (int i = 0; i < count; i++)
        block[offset_in(width, offsets[i])] = vector[i];
}

void dtt_nonseparable_forward(const dtt_dsp *dsp, const dtt_nonseparable *self, int width,
                              int height, const int16_t *in, int16_t *out) {
    alignas(64) int16_t inputs[DTT_MAX_VECTOR], outputs[DTT_MAX_VECTOR];
    take(dsp, self->place_offsets, self->inputs, self->area, width, in, inputs);
    dtt_table_forward(dsp, self->table, inputs, outputs);
    pass_through(self, width * height, in, out);
    put(self->target_offsets, self->outputs, width, outputs, out);
}

void dtt_nonseparable_inverse(const dtt_dsp *dsp, const dtt_nonseparable *self, int width,
                              int height, int16_t *block) {
    alignas(64) int16_t inputs[DTT_MAX_VECTOR], outputs[DTT_MAX_VECTOR];
    take(dsp, self->target_offsets, self->outputs, self->area, width, block, outputs);
    int used = self->outputs;
    for (uint64_t four = 0; used % 4 == 0 && used > 4; used -= 4) {
        memcpy(&four, outputs + used - 4, sizeof four);
        if (four)
            break;
    }
    dtt_table_inverse(dsp, self->table, used, outputs, inputs);
    pass_through(self, width * height, block, block);
    put(self->place_offsets, self->inputs, width, inputs, block);
}

void dtt_nonseparable_hash(const dtt_nonseparable *self, dtt_md5 *md5) {
    dtt_md5_add(md5, self->table->digest, sizeof self->table->digest);
    dtt_md5_add(md5, self->place_offsets, (size_t)self->inputs);
}
