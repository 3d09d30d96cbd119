// The sparse transition as operations on whole lines (see lines.h). It multiplies only by the
// entries of F that are not zero.
#ifndef DTT_DSP_SPARSE_LINES_H
#define DTT_DSP_SPARSE_LINES_H

#include "dsp/transition_lines.h"

DTT_INLINE chunk scale(const dtt_sparse *sparse, bool near_one, int line, chunk values) {
    if (near_one)
        return add_saturating(values, multiply_high(values, splat_factor(&sparse->excess[line])));
    const dtt_pair factors = {sparse->diagonal[line], 0};
    const int shift = sparse->diagonal_shift;
    return finish_sum(add_terms(start_sum(shift), values, values, &factors), shift);
}

DTT_INLINE void scale_lines(const dtt_sparse *sparse, int length, int lines, dtt_lines from,
                            dtt_lines to) {
    const bool near_one = sparse->near_one;
    for (int y = 0; y < lines; y++)
        for (int x = 0; x < length; x += CHUNK)
            store_line(dtt_line(to, y) + x, length,
                       scale(sparse, near_one, y, load_line(dtt_line(from, y) + x, length)));
}

DTT_INLINE chunk mix(const dtt_terms *terms, int count, int shift, int length,
                     const int16_t *work) {
    wide_sum sum = start_sum(shift);
    for (int i = 0; i < count; i++)
        sum = add_terms(sum, load_line(work + terms[i].first, length),
                        load_line(work + terms[i].second, length), &terms[i].factors);
    return finish_sum(sum, shift);
}

DTT_INLINE void mix_lines(const dtt_mixing *mixing, int shift, int length, int lines,
                          const int16_t *work, dtt_lines to) {
    const dtt_terms *terms = mixing->terms;
    for (int y = 0; y < lines; y++) {
        const int count = mixing->counts[y];
        for (int x = 0; x < length; x += CHUNK)
            store_line(dtt_line(to, y) + x, length,
                       count ? mix(terms, count, shift, length, work + x)
                             : load_line(work + y * DTT_MAX_SIDE + x, length));
        terms += count;
    }
}

// One direction, across `lines` lines. It may change the work block.
DTT_INLINE void apply_sparse(const dtt_sparse *sparse, bool inverse, int length, int lines,
                             int16_t *work, dtt_lines to) {
    const dtt_lines from = dtt_work_lines(work);
    if (!sparse) {
        copy_lines(from, 0, length, lines, to);
    } else if (inverse) {
        mix_lines(&sparse->inverse, sparse->offdiagonal_shift, length, lines, work, to);
        scale_lines(sparse, length, lines, to, to);
    } else {
        scale_lines(sparse, length, lines, from, from);
        mix_lines(&sparse->forward, sparse->offdiagonal_shift, length, lines, work, to);
    }
}

DTT_INLINE void sparse_forward_lines(const dtt_sparse *row, const dtt_sparse *column, int width,
                                     int height, const int16_t *in, int16_t *out) {
    alignas(64) int16_t work[DTT_MAX_AREA], turned[DTT_MAX_AREA];
    transpose_lines(dtt_block_lines(in, width), width, height, dtt_work_lines(work));
    apply_sparse(row, false, height, width, work, dtt_work_lines(turned));
    transpose_lines(dtt_work_lines(turned), height, width, dtt_work_lines(work));
    apply_sparse(column, false, width, height, work, dtt_block_lines(out, width));
}

DTT_INLINE void sparse_inverse_lines(const dtt_sparse *row, const dtt_sparse *column, int width,
                                     int height, const int16_t *in, int16_t *out) {
    alignas(64) int16_t work[DTT_MAX_AREA], done[DTT_MAX_AREA];
    copy_lines(dtt_block_lines(in, width), 0, width, height, dtt_work_lines(work));
    apply_sparse(column, true, width, height, work, dtt_work_lines(done));
    transpose_lines(dtt_work_lines(done), width, height, dtt_work_lines(work));
    apply_sparse(row, true, height, width, work, dtt_work_lines(done));
    transpose_lines(dtt_work_lines(done), height, width, dtt_block_lines(out, width));
}

DTT_DEFINE_TRANSITION(sparse_forward_by_lines, dtt_sparse, sparse_forward_lines)
DTT_DEFINE_TRANSITION(sparse_inverse_by_lines, dtt_sparse, sparse_inverse_lines)

#endif
