#include "encoder/unit_list.h"

#include <string.h>

// A split is as wide as a pointer, so that the records after it stay aligned.
typedef uintptr_t split_record;

void dtt_append_split(dtt_buffer *list, dtt_split split) {
    const split_record record = split;
    dtt_buffer_append(list, &record, sizeof record);
}

void dtt_append_unit(dtt_buffer *list, const dtt_coding_unit *cu) {
    dtt_append_split(list, DTT_NO_SPLIT);
    dtt_buffer_append(list, cu, sizeof *cu);
    dtt_buffer_append(list, cu->tus, sizeof *cu->tus * cu->tu_count);
    for (int i = 0; i < cu->tu_count; i++)
        for (const dtt_levels *levels = cu->tus[i].levels;
             levels < cu->tus[i].levels + DTT_COMPONENTS; levels++)
            if (levels->last >= 0)
                dtt_buffer_append(list, levels->values,
                                  sizeof(int16_t) * (size_t)dtt_level_count(levels));
}

void dtt_drop_units(dtt_buffer *list, size_t start, size_t end) {
    if (end > start)
        memmove(list->bytes + start, list->bytes + end, list->size - end);
    list->size -= end - start;
}

static void *take(dtt_buffer *list, size_t *position, size_t size) {
    *position += size;
    return list->bytes + *position - size;
}

static dtt_split take_split(dtt_buffer *list, size_t *position) {
    return (dtt_split) * (split_record *)take(list, position, sizeof(split_record));
}

static dtt_coding_unit *take_unit(dtt_buffer *list, size_t *position) {
    dtt_coding_unit *cu = take(list, position, sizeof *cu);
    cu->tus = take(list, position, sizeof *cu->tus * cu->tu_count);
    for (int i = 0; i < cu->tu_count; i++)
        for (dtt_levels *levels = cu->tus[i].levels; levels < cu->tus[i].levels + DTT_COMPONENTS;
             levels++)
            levels->values =
                take(list, position, sizeof(int16_t) * (size_t)dtt_level_count(levels));
    return cu;
}

void dtt_record_units(dtt_buffer *list, size_t start, dtt_unit_map *map) {
    while (start < list->size && !list->failed)
        if (take_split(list, &start) == DTT_NO_SPLIT)
            dtt_record_unit(map, take_unit(list, &start));
}

static dtt_split give_split(void *context, const dtt_tree_node *node, unsigned allowed) {
    (void)node;
    (void)allowed;
    dtt_list_writer *self = context;
    return take_split(self->list, &self->position);
}

static void write_unit(void *context, const dtt_tree_node *node) {
    dtt_list_writer *self = context;
    dtt_syntax *syntax = &self->syntax;
    dtt_coding_unit *cu = take_unit(self->list, &self->position);
    dtt_code_coding_unit(syntax, node, cu, NULL);
    const dtt_index_rules rules = dtt_index_rules_for(syntax->slice, self->codec_model, cu);
    dtt_code_indices(&syntax->bins, self->entropy, &rules, cu->indices);
    if (self->marks_edges)
        dtt_mark_edges(syntax->picture, syntax->slice, cu);
}

dtt_tree_visitor dtt_list_visitor(dtt_list_writer *writer) {
    return (dtt_tree_visitor){give_split, write_unit, writer};
}
