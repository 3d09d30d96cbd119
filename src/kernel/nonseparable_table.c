#include "kernel/nonseparable_table.h"

#include <stdlib.h>
#include <string.h>

#include "kernel/lifting.h"

enum { FEWEST_BYTE_ROWS = 8 };

bool dtt_check_table_shape(dtt_table_shape shape, dtt_error *error) {
    if (shape.inputs < 1 || shape.inputs > DTT_MAX_VECTOR)
        return dtt_fail(error, "a non-separable matrix has 1 to %d columns, not %d", DTT_MAX_VECTOR,
                        shape.inputs);
    if (shape.outputs < 1 || shape.outputs > shape.inputs)
        return dtt_fail(error, "a non-separable matrix of %d columns has 1 to %d rows, not %d",
                        shape.inputs, shape.inputs, shape.outputs);
    if (shape.form == DTT_DENSE)
        return shape.wide || shape.inputs <= DTT_MAX_SECONDARY_INPUTS ||
               dtt_fail(error, "a matrix of 8 bits has up to %d columns, not %d",
                        DTT_MAX_SECONDARY_INPUTS, shape.inputs);
    if (shape.rotations < 0 || shape.rotations > DTT_MAX_VECTOR_ROTATIONS)
        return dtt_fail(error, "there are %d rotations; the limit is %d", shape.rotations,
                        DTT_MAX_VECTOR_ROTATIONS);
    return (shape.layers >= 0 && shape.layers <= DTT_MAX_VECTOR_LAYERS) ||
           dtt_fail(error, "the rotations make %d layers; the limit is %d", shape.layers,
                    DTT_MAX_VECTOR_LAYERS);
}

static int stored_rows(dtt_table_shape shape) {
    return !shape.wide && shape.outputs <= FEWEST_BYTE_ROWS ? FEWEST_BYTE_ROWS
                                                            : dtt_vector_room(shape.outputs);
}

static size_t stored_entries(dtt_table_shape shape) {
    return (size_t)stored_rows(shape) * (size_t)dtt_vector_room(shape.inputs);
}

size_t dtt_table_size(dtt_table_shape shape) {
    const size_t storage = shape.form == DTT_LIFTING
                               ? dtt_rotations_storage(shape.inputs, shape.layers) +
                                     sizeof(dtt_rotation) * (size_t)shape.rotations +
                                     (size_t)shape.outputs
                               : stored_entries(shape) * (shape.wide ? 2 * sizeof(int16_t) : 3);
    return sizeof(dtt_nonseparable_table) + (storage + 63) / 64 * 64;
}

static dtt_md5 start_table(dtt_table_shape shape, dtt_nonseparable_table *table) {
    memset(table, 0, dtt_table_size(shape));
    table->shape = shape;
    dtt_md5 md5 = dtt_md5_start();
    dtt_md5_add_integer(&md5, (int)shape.form << 24 | shape.inputs << 12 | shape.outputs);
    return md5;
}

static bool check_entries(dtt_table_shape shape, const int16_t *entries, int shift,
                          dtt_error *error) {
    if (shape.wide ? shift < 1 || shift > DTT_MAX_WIDE_SHIFT : shift != DTT_SECONDARY_SHIFT)
        return dtt_fail(error, "the shift is out of range: it is %d for 8 bits, and 1 to %d for 16",
                        DTT_SECONDARY_SHIFT, DTT_MAX_WIDE_SHIFT);
    int column_sums[DTT_MAX_VECTOR] = {0};
    for (int k = 0; k < shape.outputs; k++)
        for (int i = 0, row_sum = 0; i < shape.inputs; i++) {
            const int entry = *entries++;
            if (!shape.wide && (entry < INT8_MIN || entry > INT8_MAX))
                return dtt_fail(error, "row %d is out of range: it must be signed bytes", k + 1);
            row_sum += abs(entry);
            column_sums[i] += abs(entry);
            if (dtt_max(row_sum, column_sums[i]) > DTT_MAX_WIDE_SUM)
                return dtt_fail(error, "row %d is out of range: a sum could overflow 32 bits",
                                k + 1);
        }
    return true;
}

bool dtt_make_dense_table(dtt_table_shape shape, const int16_t *entries, int shift,
                          dtt_nonseparable_table *table, dtt_error *error) {
    if (!dtt_check_table_shape(shape, error) || !check_entries(shape, entries, shift, error))
        return false;
    dtt_md5 md5 = start_table(shape, table);
    dtt_md5_add_integer(&md5, shift);
    const int rows = stored_rows(shape), columns = dtt_vector_room(shape.inputs);
    // What the loops read comes first.
    int8_t *derived = (int8_t *)table->storage, *bytes = derived + 2 * stored_entries(shape);
    int16_t *words = (int16_t *)table->storage, *transposed = words + stored_entries(shape);
    for (int k = 0; k < shape.outputs; k++) {
        uint8_t hashed[2 * DTT_MAX_VECTOR];
        for (int i = 0; i < shape.inputs; i++) {
            const int16_t entry = *entries++;
            hashed[2 * i] = (uint8_t)entry;
            hashed[2 * i + 1] = (uint8_t)(entry >> 8);
            if (shape.wide)
                words[k * columns + i] = transposed[i * rows + k] = entry;
            else
                bytes[k * columns + i] = (int8_t)entry;
        }
        dtt_md5_add(&md5, hashed, 2 * (size_t)shape.inputs);
    }
    dtt_md5_finish(&md5, table->digest);
    if (shape.wide) {
        table->words[0] = (dtt_wide_matrix){shape.outputs, shape.inputs, shift, words};
        table->words[1] = (dtt_wide_matrix){shape.inputs, shape.outputs, shift, transposed};
    } else {
        table->bytes = (dtt_secondary){.inputs = columns, .outputs = rows, .entries = bytes};
        dtt_secondary_prepare(&table->bytes, derived);
    }
    return true;
}

static bool check_rotations(dtt_table_shape shape, const dtt_rotation *list, int count,
                            const uint8_t *order, dtt_error *error) {
    for (int i = 0; i < count; i++) {
        if (list[i].a >= shape.inputs || list[i].b >= shape.inputs || list[i].a == list[i].b)
            return dtt_fail(error, "rotation %d is out of range: it must join two of the %d inputs",
                            i + 1, shape.inputs);
        if (abs(list[i].tangent) > DTT_MAX_VECTOR_TANGENT)
            return dtt_fail(error, "rotation %d is out of range: its tangent must be -%d to %d",
                            i + 1, DTT_MAX_VECTOR_TANGENT, DTT_MAX_VECTOR_TANGENT);
    }
    if (count > shape.rotations || dtt_count_layers(list, count) > shape.layers)
        return dtt_fail(error, "the table has room for %d rotations in %d layers", shape.rotations,
                        shape.layers);
    bool seen[DTT_MAX_VECTOR] = {0};
    for (int k = 0; k < shape.outputs; k++) {
        if (order[k] >= shape.inputs || seen[order[k]])
            return dtt_fail(error,
                            "the order is out of range: it must name %d of the %d inputs once each",
                            shape.outputs, shape.inputs);
        seen[order[k]] = true;
    }
    return true;
}

bool dtt_make_lifting_table(dtt_table_shape shape, const dtt_rotation *list, int count,
                            const uint8_t *order, dtt_nonseparable_table *table, dtt_error *error) {
    if (!dtt_check_table_shape(shape, error) || !check_rotations(shape, list, count, order, error))
        return false;
    dtt_md5 md5 = start_table(shape, table);
    dtt_rotation *own =
        (dtt_rotation *)(table->storage + dtt_rotations_storage(shape.inputs, shape.layers));
    for (int i = 0; i < count; i++) {
        own[i] = dtt_rotation_of(list[i].a, list[i].b, list[i].tangent);
        dtt_md5_add_integer(&md5, own[i].a << 16 | own[i].b << 8 | (uint8_t)own[i].tangent);
    }
    dtt_md5_add(&md5, order, (size_t)shape.outputs);
    dtt_md5_finish(&md5, table->digest);
    table->rotations = (dtt_rotations){.inputs = shape.inputs,
                                       .outputs = shape.outputs,
                                       .count = count,
                                       .list = own,
                                       .order = memcpy(own + count, order, (size_t)shape.outputs)};
    dtt_rotations_prepare(&table->rotations, (int16_t *)table->storage);
    return true;
}

static const void *moved(const void *pointer, const void *from, const void *to) {
    return (const char *)to + ((const char *)pointer - (const char *)from);
}

void dtt_copy_table(const dtt_nonseparable_table *from, dtt_nonseparable_table *to) {
    memcpy(to, from, dtt_table_size(from->shape));
    if (from->shape.form == DTT_LIFTING) {
        to->rotations.list = moved(from->rotations.list, from, to);
        to->rotations.order = moved(from->rotations.order, from, to);
        to->rotations.network = moved(from->rotations.network, from, to);
    } else if (from->shape.wide) {
        for (int i = 0; i < 2; i++)
            to->words[i].entries = moved(from->words[i].entries, from, to);
    } else {
        to->bytes.entries = moved(from->bytes.entries, from, to);
        to->bytes.forward = moved(from->bytes.forward, from, to);
        to->bytes.inverse = moved(from->bytes.inverse, from, to);
    }
}

void dtt_table_matrix(const dtt_nonseparable_table *table, double *matrix) {
    const int inputs = table->shape.inputs, outputs = table->shape.outputs;
    if (table->shape.form == DTT_LIFTING) {
        const dtt_rotations *rotations = &table->rotations;
        dtt_matrix_of_rotations(rotations->list, rotations->count, rotations->order, outputs,
                                inputs, matrix);
        return;
    }
    for (int i = 0; i < outputs * inputs; i++)
        matrix[i] =
            (double)dtt_table_entry(table, i / inputs, i % inputs) / (1 << dtt_table_shift(table));
}

void dtt_table_inverse(const dtt_dsp *dsp, const dtt_nonseparable_table *table, int used,
                       const int16_t *in, int16_t *out) {
    if (table->shape.form == DTT_LIFTING) {
        dsp->nonseparable.unrotate(&table->rotations, in, out);
    } else if (table->shape.wide) {
        dsp->nonseparable.multiply_wide(&table->words[1], in, out);
    } else {
        // The inverse's table is in the order of the outputs, so it can be cut short.
        dtt_secondary leading = table->bytes;
        leading.outputs = used <= FEWEST_BYTE_ROWS ? FEWEST_BYTE_ROWS : dtt_vector_room(used);
        dsp->secondary_inverse(&leading, in, out);
    }
}
