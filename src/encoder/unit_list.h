// The encoder's decisions in decoding order: each node's split, and after a leaf's, its coding
// unit. A stretch of the list may be moved, since pointers are set only as it is read.
#ifndef DTT_ENCODER_UNIT_LIST_H
#define DTT_ENCODER_UNIT_LIST_H

#include "base/memory.h"
#include "codec/index_syntax.h"
#include "vvc/syntax.h"

void dtt_append_split(dtt_buffer *list, dtt_split split);

// Appends DTT_NO_SPLIT and the unit, with its transform units and levels.
void dtt_append_unit(dtt_buffer *list, const dtt_coding_unit *cu);

// Removes the bytes from `start` up to `end`.
void dtt_drop_units(dtt_buffer *list, size_t start, size_t end);

// Records the units from `start` on in the map.
void dtt_record_units(dtt_buffer *list, size_t start, dtt_unit_map *map);

// Puts a list through the syntax, from `position` on: to write it, or to adapt the contexts.
typedef struct dtt_list_writer {
    dtt_syntax syntax;
    dtt_entropy *entropy;
    const dtt_codec_model *codec_model;
    dtt_buffer *list;
    size_t position;
    bool marks_edges;
} dtt_list_writer;

dtt_tree_visitor dtt_list_visitor(dtt_list_writer *writer);

#endif
