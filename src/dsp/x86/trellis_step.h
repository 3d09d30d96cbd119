// One step of the trellis, for four states of four blocks.
//
// A path remembers a level as a byte, its mark: 8 min(level, 31), plus 1 if it is not 0. Marks add
// up, with saturation, to all that the contexts need of the neighbours. A shuffle that says where
// each state's path came from has its sign bits set for a path that has just begun, which so gets
// zeros.
#ifndef DTT_DSP_X86_TRELLIS_STEP_H
#define DTT_DSP_X86_TRELLIS_STEP_H

#include "dsp/x86/trellis_subblock.h"

enum { BIT = DTT_TRELLIS_BIT, NOTHING = -128 }; // a shuffle gives 0 for this index

// What the quantiser and the batch fix.
typedef struct rules {
    lanes sent;     // each candidate's size modulo 4
    lanes rounding; // what is added to a size before it is cut to the candidate's pair of levels
    lanes weight, zero_up_to;
    lanes last_from; // the zero cost above which a candidate may be the last level
    lanes first_last, last_flags;
    lanes entry_scale, entry_offset; // from a level to twice |TransCoeffLevel|
    lanes sets;                      // twice the first context of sig_coeff_flag, by state
    lanes in_q1;                     // by state, as a mask
    lanes most_bins;                 // above which a path has no more context-coded bins
} rules;

// GCC builds such constants anew in every step, unless they are in memory that it cannot see into.
typedef struct constants {
    lanes one, four, five, seven, fifteen, twenty_six, low_byte, all_but_one, odd_candidates, dead;
} constants;

static constants known;

static void fill_constants(void) {
    known = (constants){splat(1),    splat(4),  splat(5),
                        splat(7),    splat(15), splat(26),
                        splat(0xff), splat(~1), by_state(0, 0, 1, 1),
                        splat(DEAD)};
}

typedef struct paths {
    lanes cost, bins, last;
    lanes empty_cost; // of the path that has no level yet
} paths;

// The prices of the two ways on from each state, and what is added to them for each candidate.
typedef struct branches {
    lanes even, odd;
    lanes own, as_last;
    lanes marks;
} branches;

// What the five neighbours say.
typedef struct neighbours {
    lanes sum, nonzero;
} neighbours;

#define TABLE(...) V(setr_epi8)(__VA_ARGS__, __VA_ARGS__)

DTT_INLINE lanes plus(lanes a, lanes b) {
    return V(adds_epi16)(a, b);
}

DTT_INLINE lanes above(lanes values, int bound) {
    return V(cmpgt_epi16)(values, splat(bound));
}

// By bytes. GCC 12 adds a needless comparison to the intrinsic.
DTT_INLINE lanes either(lanes mask, lanes if_set, lanes if_clear) {
    lanes result;
    __asm__("vpblendvb %3, %2, %1, %0" : "=x"(result) : "x"(if_clear), "xm"(if_set), "x"(mask));
    return result;
}

DTT_INLINE lanes other_parity(lanes candidates) {
    return V(shuffle_epi32)(candidates, 0xb1);
}

// From candidates to the states that may take them.
DTT_INLINE lanes for_states(lanes candidates, int odd) {
    return pick(candidates, from_states(2 * odd, 2 * odd, 2 * odd + 1, 2 * odd + 1));
}

DTT_INLINE lanes price(const uint8_t *table, lanes indexes) {
    return pick(repeat_128(load_128(table)), indexes);
}

// The context-coded flags, for levels that are small.
DTT_INLINE void price_flags(branches *self, const rules *fixed, const dtt_diagonal_prices *prices,
                            neighbours near, lanes levels) {
    const lanes rows =
        pick(TABLE(NOTHING, 0, 0, 5, 5, 10, 5, 10, 5, 10, 5, 10, 5, 10, 5, 10), levels);
    const lanes even_rows = for_states(rows, 0), odd_rows = for_states(rows, 1);
    const lanes contexts = V(avg_epu8)(V(min_epi16)(near.sum, known.five), fixed->sets);
    const lanes excess = V(min_epi16)(V(sub_epi16)(near.sum, near.nonzero), known.four);
    const lanes significant = price(prices->significant[1], contexts);
    self->even =
        V(add_epi16)(either(even_rows, price(prices->significant[0], contexts), significant),
                     price(prices->flags[0], V(add_epi16)(even_rows, excess)));
    self->odd = V(add_epi16)(significant, price(prices->flags[1], V(add_epi16)(odd_rows, excess)));
}

// For small levels, small neighbours and paths that have bins left.
DTT_INLINE branches usual_branches(const rules *fixed, const dtt_diagonal_prices *prices,
                                   neighbours near, lanes levels, lanes errors) {
    const lanes sign_and_remainder =
        TABLE(0, BIT, BIT, BIT, 2 * BIT, 2 * BIT, 3 * BIT, 3 * BIT, -4 * BIT, -4 * BIT, -3 * BIT,
              -3 * BIT, -2 * BIT, -2 * BIT, -BIT, -BIT); // as bytes, up to 7 bits
    branches self = {.own = plus(errors, pick(sign_and_remainder, levels))};
    self.as_last = plus(self.own, pick(fixed->last_flags, levels));
    self.marks =
        pick(TABLE(0, 9, 17, 25, 33, 41, 49, 57, 65, 73, 81, 89, 97, 105, 113, 121), levels);
    price_flags(&self, fixed, prices, near, levels);
    return self;
}

// 1 << rice, for `rice` up to 3.
DTT_INLINE lanes power_of_two(lanes rice) {
    return pick(V(set1_epi32)(0x08040201), rice | splat(NOTHING * 256));
}

DTT_INLINE lanes rice_cost(lanes values, lanes rice) {
    const lanes inverse = pick(V(set1_epi32)(0x10204080), V(slli_epi16)(rice, 8) | splat(0x80));
    const lanes prefix = V(mulhi_epu16)(V(add_epi16)(values, values), inverse);
    const lanes sixteens = V(srli_epi16)(V(subs_epu16)(prefix, splat(4)), 4);
    // The bits after the first.
    const lanes few = pick(TABLE(0, 1, 2, 3, 4, 5, 7, 7, 9, 9, 9, 9, 11, 11, 11, 11),
                           V(min_epi16)(prefix, splat(15)));
    const lanes many = pick(TABLE(0, 13, 15, 15, 17, 17, 17, 17, 19, 19, 19, 19, 19, 19, 19, 19),
                            V(min_epi16)(sixteens, splat(15)));
    return V(mullo_epi16)(V(add_epi16)(V(max_epi16)(few, many), V(add_epi16)(rice, splat(1))),
                          splat(BIT));
}

DTT_INLINE lanes remainders(lanes levels) {
    return V(srli_epi16)(V(subs_epu16)(levels, splat(4)), 1);
}

// How many of three masks are set.
DTT_INLINE lanes count_masks(lanes a, lanes b, lanes c) {
    return V(abs_epi16)(V(add_epi16)(V(add_epi16)(a, b), c));
}

// Adds the remainder to the flags' price, or gives that of dec_abs_level in `bypass`.
DTT_INLINE lanes price_in_full(const rules *fixed, lanes flags, lanes levels, lanes sum,
                               lanes bypass) {
    const lanes stopped = above(sum, DTT_TRELLIS_MAX_SUM - 1);
    const lanes remainder_rice =
        count_masks(above(sum, 26), stopped, stopped & above(levels, DTT_TRELLIS_SMALL - 1));
    const lanes rice = count_masks(above(sum, 6), above(sum, 13), above(sum, 27));
    const lanes zero_position = power_of_two(rice);
    const lanes zero = V(add_epi16)(zero_position, zero_position & fixed->in_q1);
    const lanes whole =
        either(above(levels, 0), V(add_epi16)(levels, ~V(cmpgt_epi16)(levels, zero)), zero);
    const lanes cost =
        rice_cost(either(bypass, whole, remainders(levels)), either(bypass, rice, remainder_rice));
    return either(bypass, cost, V(add_epi16)(flags, cost & above(levels, 3)));
}

DTT_INLINE branches any_branches(const rules *fixed, const dtt_diagonal_prices *prices,
                                 neighbours near, lanes levels, lanes errors, lanes bypass) {
    const lanes nonzero = above(levels, 0);
    const lanes first_pass = V(min_epi16)(levels, by_state(4, 4, 5, 5));
    const lanes remainder = rice_cost(remainders(levels), splat(0)) & above(levels, 3);
    branches self = {.own = plus(errors, nonzero & splat(BIT))};
    self.as_last = plus(plus(self.own, remainder), pick(fixed->last_flags, first_pass));
    self.marks =
        V(sub_epi16)(V(slli_epi16)(V(min_epi16)(levels, splat(DTT_TRELLIS_MAX_SUM)), 3), nonzero);
    price_flags(&self, fixed, prices, near, first_pass);
    self.even = price_in_full(fixed, self.even, for_states(levels, 0), near.sum, bypass);
    self.odd = price_in_full(fixed, self.odd, for_states(levels, 1), near.sum, bypass);
    return self;
}

// What a step leaves for the later ones.
typedef struct choice {
    lanes from;  // a shuffle
    lanes marks; // of the chosen levels, in both bytes
} choice;

// The low bytes of `near` hold the sum of the neighbours' marks. `rank` is in every lane of
// `ranks`.
DTT_INLINE choice take_step(paths *self, const rules *fixed, const dtt_trellis_prices *prices,
                            const subblock *input, int slot, int step, lanes near, lanes ranks,
                            void *entries) {
    const lanes sizes = repeat_128(load_128(input->sizes[slot]));
    const lanes zero_cost = spread(repeat_128(load_128(input->zero_costs[slot])), 0);
    const lanes nonzero = V(cmpgt_epi16)(zero_cost, fixed->zero_up_to);
    const lanes halves = V(srli_epi16)(V(add_epi16)(spread(sizes, 1), fixed->rounding), 1);
    const lanes levels = ((halves & known.all_but_one) | known.odd_candidates) & nonzero;
    const lanes error = V(sub_epi16)(spread(sizes, 0), fixed->sent);
    const lanes errors =
        either(nonzero, V(mulhrs_epi16)(V(mulhi_epi16)(error, error), fixed->weight), zero_cost);
    const lanes doubled =
        V(subs_epu16)(V(mullo_epi16)(levels, fixed->entry_scale), fixed->entry_offset);

    const dtt_diagonal_prices *diagonal = &prices->diagonals[input->diagonals[step]];
    const neighbours around = {V(srli_epi16)(near & known.low_byte, 3), near & known.seven};
    const lanes bypass = V(cmpgt_epi16)(self->bins, fixed->most_bins);
    const bool usual = !V(movemask_epi8)(bypass | V(cmpgt_epi16)(around.sum, known.twenty_six) |
                                         V(cmpgt_epi16)(levels, known.fifteen));
    const branches next = __builtin_expect(usual, true)
                              ? usual_branches(fixed, diagonal, around, levels, errors)
                              : any_branches(fixed, diagonal, around, levels, errors, bypass);

    // In the order of the states that they lead to.
    const lanes even = pick(plus(self->cost, next.even), from_states(0, 2, 1, 3));
    const lanes odd = pick(plus(self->cost, next.odd), from_states(1, 3, 0, 2));
    const lanes going_on = plus(V(blend_epi32)(even, odd, 0xaa), next.own);
    const lanes second = plus(V(blend_epi32)(odd, even, 0xaa), other_parity(next.own));

    const lanes may_be_last = V_WHOLE(andnot)(V(cmpgt_epi16)(fixed->first_last, ranks),
                                              V(cmpgt_epi16)(zero_cost, fixed->last_from));
    const lanes beginning = either(
        may_be_last, plus(plus(self->empty_cost, splat(input->last_costs[step])), next.as_last),
        known.dead);
    const lanes first = V(min_epi16)(going_on, beginning);
    const lanes takes_second = V(cmpgt_epi16)(first, second);
    store(entries, either(takes_second, other_parity(doubled) | known.one, doubled));

    const choice made = {either(takes_second, from_states(1, 3, 1, 3),
                                from_states(0, 2, 0, 2) | V(cmpgt_epi16)(going_on, beginning)),
                         either(takes_second,
                                pick(next.marks, from_states(2, 3, 0, 1) & V(set1_epi8)(~1)),
                                pick(next.marks, from_states(0, 1, 2, 3) & V(set1_epi8)(~1)))};
    // Marks of 0, 9 and 17 stand for 1, 2 and 4 bins.
    const lanes more_bins = pick(TABLE(0, 3, 0, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0, 0),
                                 V(min_epu8)(made.marks, splat(17)));
    self->cost = V(min_epi16)(first, second);
    self->bins = V(add_epi16)(V(add_epi16)(pick(self->bins, made.from), known.one), more_bins);
    self->last = V(max_epi16)(pick(self->last, made.from), ranks);
    self->empty_cost = plus(self->empty_cost, zero_cost);
    return made;
}

#endif
