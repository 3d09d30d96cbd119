// A large model does not fit the processor's cache, and from a list to a candidate's integers is a
// chain of pointers. These ask for each link in turn. Do other work between them.
#ifndef DTT_CODEC_PREFETCH_H
#define DTT_CODEC_PREFETCH_H

#include <stddef.h>

#include "codec/transform_set.h"

enum { DTT_CACHE_LINE = 64 };

// Inlining is forced, since a compiler may drop a call that only prefetches.
DTT_INLINE void dtt_prefetch_lines(const void *start, int lines) {
    for (int i = 0; i < lines; i++)
        __builtin_prefetch((const char *)start + i * DTT_CACHE_LINE);
}

// Its length, and its first two dozen candidates.
DTT_INLINE void dtt_prefetch_list(const dtt_transform_set *transform_set) {
    __builtin_prefetch(transform_set);
    dtt_prefetch_lines(&transform_set->transforms[DTT_MTS_PAIRS], 10);
}

// Forms follow no pattern, so these two choose by an index, and not by a branch.
DTT_INLINE void dtt_prefetch_parts(const dtt_transform *candidate) {
    const dtt_nonseparable *transition = candidate->nonseparable;
    const void *const firsts[2] = {candidate->row, transition};
    const char *const first = firsts[transition != NULL];
    const void *const seconds[2] = {candidate->column,
                                    first + offsetof(dtt_nonseparable, target_offsets)};
    dtt_prefetch_lines(first, 2);
    dtt_prefetch_lines(seconds[transition != NULL], 2);
}

// The start of the inverse's integers, which is all that a block with few levels needs. A matrix's
// inverse follows its forward table.
DTT_INLINE void dtt_prefetch_inverse(const dtt_transform *candidate) {
    static const dtt_nonseparable_table no_table;
    static const dtt_nonseparable none = {.table = &no_table};
    const bool has_table = candidate->nonseparable != NULL;
    const dtt_nonseparable *const transitions[2] = {&none, candidate->nonseparable};
    const dtt_nonseparable *transition = transitions[has_table];
    const int skipped = (transition->form == DTT_DENSE) * transition->inputs * transition->outputs;
    const void *const firsts[2] = {candidate->row->dense.inverse, transition->table};
    const void *const seconds[2] = {candidate->column->dense.inverse,
                                    transition->table->storage + skipped};
    dtt_prefetch_lines(firsts[has_table], 2);
    dtt_prefetch_lines(seconds[has_table], 8);
}

#endif
