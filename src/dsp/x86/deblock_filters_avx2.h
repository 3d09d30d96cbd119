// The deblocking decisions and filters for 16 lines at once, one line in each lane. Every
// condition is a mask, so that neighbouring segments can take different filters.
#ifndef DTT_DSP_X86_DEBLOCK_FILTERS_AVX2_H
#define DTT_DSP_X86_DEBLOCK_FILTERS_AVX2_H

#include "dsp/compiler.h"

#define LANES 16
#include "dsp/x86/lanes.h"

typedef int16_t words __attribute__((vector_size(32)));

// Index 0 is side P, and 1 is side Q.
typedef struct segments {
    words tc, beta, highest;
    words filtered; // bS is not 0
    words wide;     // and both blocks are at least 8 across
    words large[2]; // and this side may take 7 samples
    words samples[2][8];
} segments;

DTT_INLINE bool any(words mask) {
    return _mm256_movemask_epi8((lanes)mask) != 0;
}

DTT_INLINE words absolute(words values) {
    return (words)_mm256_abs_epi16((lanes)values);
}

DTT_INLINE words average(words a, words b) {
    return (words)_mm256_avg_epu16((lanes)a, (lanes)b);
}

DTT_INLINE words choose(words mask, words yes, words no) {
    return (words)_mm256_blendv_epi8((lanes)no, (lanes)yes, (lanes)mask);
}

DTT_INLINE words within(words values, words limit) {
    return (words)_mm256_min_epi16(_mm256_max_epi16((lanes)values, (lanes)-limit), (lanes)limit);
}

// Moves samples towards values, by at most `limit`. A limit of 0 leaves a lane as it is.
DTT_INLINE words approach(words samples, words values, words limit) {
    return samples + within(values - samples, limit);
}

DTT_INLINE words add_clipped(const segments *edge, words samples, words delta) {
    return (words)clamp_samples((lanes)(samples + delta), (lanes)edge->highest);
}

// The value of one line of each luma segment, on all four of its lines.
DTT_INLINE words of_line(words values, int16_t line) {
    const words first = {0, 0, 0, 0, 4, 4, 4, 4, 0, 0, 0, 0, 4, 4, 4, 4};
    return (words)_mm256_shuffle_epi8((lanes)values, (lanes)((first + line) * 0x0202 + 0x0100));
}

DTT_INLINE words on_first_and_last(words mask) {
    return of_line(mask, 0) & of_line(mask, 3);
}

DTT_INLINE words second_difference(const words *v) {
    return absolute(v[0] - v[1] - v[1] + v[2]);
}

DTT_INLINE words has_small_step(const segments *edge) {
    return absolute(edge->samples[0][0] - edge->samples[1][0]) < (5 * edge->tc + 1) >> 1;
}

DTT_INLINE words suits_strong(const segments *edge) {
    const words *p = edge->samples[0], *q = edge->samples[1];
    return (2 * (second_difference(p) + second_difference(q)) < edge->beta >> 2) &
           (absolute(p[3] - p[0]) + absolute(q[3] - q[0]) < edge->beta >> 3) & has_small_step(edge);
}

// What `takes_long` implies of the four nearest samples, to spare loading the others.
DTT_INLINE words may_take_long(const segments *edge) {
    const words activity =
        second_difference(edge->samples[0]) + second_difference(edge->samples[1]);
    return (edge->large[0] | edge->large[1]) &
           on_first_and_last((activity < edge->beta >> 4) & has_small_step(edge));
}

DTT_INLINE words takes_long(const segments *edge, words candidates) {
    words activity = {0}, spread = {0};
    DTT_UNROLLED_FOR (int s = 0; s < 2; s++) {
        const words *v = edge->samples[s];
        const words d = second_difference(v), range = absolute(v[3] - v[0]);
        const words outer = absolute(v[4] - v[5] - v[6] + v[7]);
        activity += choose(edge->large[s], average(d, second_difference(v + 3)), d);
        spread += choose(edge->large[s], average(range + outer, absolute(v[3] - v[7])), range);
    }
    return candidates &
           on_first_and_last((2 * activity < edge->beta >> 4) & (spread < (3 * edge->beta) >> 5));
}

DTT_INLINE void filter_long(segments *edge, words chosen) {
    // The weights are in 1 / 2^15, for a multiplication that rounds as the standard does.
    static const int16_t weights[2][7] = {
        {53 << 9, 32 << 9, 11 << 9},
        {59 << 9, 50 << 9, 41 << 9, 32 << 9, 23 << 9, 14 << 9, 5 << 9}};
    static const int16_t limits[2][7] = {{6, 4, 2}, {6, 5, 4, 3, 2, 1, 1}};
    words sum = (words)splat(8);
    DTT_UNROLLED_FOR (int s = 0; s < 2; s++) {
        const words *v = edge->samples[s];
        sum += 2 * v[0] + v[1] + v[2] +
               choose(edge->large[s], v[3] + v[4] + v[5] + v[6], v[0] + 2 * v[1] + v[2]);
    }
    DTT_UNROLLED_FOR (int s = 0; s < 2; s++) {
        words *v = edge->samples[s];
        const words large = edge->large[s], tc = edge->tc & chosen;
        const words outer = choose(large, average(v[6], v[7]), average(v[2], v[3]));
        DTT_UNROLLED_FOR (int i = 0; i < 7; i++) {
            words weight = (words)splat(weights[1][i]), limit = (tc & large) * limits[1][i];
            if (i < 3) {
                weight = choose(large, weight, (words)splat(weights[0][i]));
                limit |= (tc & ~large) * limits[0][i];
            }
            const lanes part = _mm256_mulhrs_epi16((lanes)((sum >> 4) - outer), (lanes)weight);
            v[i] = approach(v[i], outer + (words)part, limit >> 1);
        }
    }
}

DTT_INLINE void filter_strong(segments *edge, words chosen) {
    const words tc = edge->tc & chosen;
    const words nearest[2][2] = {{edge->samples[0][0], edge->samples[0][1]},
                                 {edge->samples[1][0], edge->samples[1][1]}};
    DTT_UNROLLED_FOR (int s = 0; s < 2; s++) {
        words *v = edge->samples[s];
        const words inner = v[1] + v[0] + nearest[!s][0] + 2, four = v[2] + inner;
        v[0] = approach(v[0], (four + inner + nearest[!s][1]) >> 3, 3 * tc);
        v[1] = approach(v[1], four >> 2, 2 * tc);
        v[2] = approach(v[2], (2 * (v[3] + v[2] + 1) + four) >> 3, tc);
    }
}

// `activities` is dp and dq.
DTT_INLINE void filter_weak(segments *edge, words chosen, const words activities[2]) {
    const words *p = edge->samples[0], *q = edge->samples[1];
    const words step = (9 * (q[0] - p[0]) - 3 * (q[1] - p[1]) + 8) >> 4;
    const words tc = edge->tc & chosen & (absolute(step) < 10 * edge->tc);
    const words deltas[2] = {within(step, tc), -within(step, tc)};
    DTT_UNROLLED_FOR (int s = 0; s < 2; s++) {
        words *v = edge->samples[s];
        const words second = edge->wide & (activities[s] < (edge->beta + (edge->beta >> 1)) >> 3);
        const words delta = (average(v[2], v[0]) - v[1] + deltas[s]) >> 1;
        v[1] = add_clipped(edge, v[1], within(delta, (tc >> 1) & second));
        v[0] = add_clipped(edge, v[0], deltas[s]);
    }
}

// Filters the segments that `is_long` leaves. Those that it has may have been filtered already.
DTT_INLINE void filter_short(segments *edge, words is_long) {
    words activities[2];
    DTT_UNROLLED_FOR (int s = 0; s < 2; s++) {
        const words d = second_difference(edge->samples[s]);
        activities[s] = of_line(d, 0) + of_line(d, 3);
    }
    const words is_strong = edge->wide & ~is_long & on_first_and_last(suits_strong(edge));
    const words is_weak =
        edge->filtered & ~(is_long | is_strong) & (activities[0] + activities[1] < edge->beta);
    filter_weak(edge, is_weak, activities);
    filter_strong(edge, is_strong);
}

// Above a CTB boundary, p1 stands in for p2 and p3, and only p0 may be stored.
DTT_INLINE void filter_chroma(segments *edge) {
    typedef uint32_t pairs __attribute__((vector_size(32)));
    const words is_strong = edge->wide & (words)((pairs)suits_strong(edge) == UINT32_MAX);
    const words *p = edge->samples[0], *q = edge->samples[1], tc = edge->tc & is_strong;
    const words delta =
        within((4 * (q[0] - p[0]) + p[1] - q[1] + 4) >> 3, edge->tc & edge->filtered & ~is_strong);
    const words nearest[2][3] = {{p[0], p[1], p[2]}, {q[0], q[1], q[2]}};
    DTT_UNROLLED_FOR (int s = 0; s < 2; s++) {
        words *v = edge->samples[s];
        const words *other = nearest[!s], shared = v[3] + v[2] + v[1] + v[0] + other[0] + 4;
        const words rest[3] = {other[1] + other[2], v[3] + other[1], 2 * v[3]};
        DTT_UNROLLED_FOR (int i = 0; i < 3; i++)
            v[i] = approach(v[i], (shared + v[i] + rest[i]) >> 3, tc);
        v[0] = add_clipped(edge, v[0], s ? -delta : delta);
    }
}

#endif
