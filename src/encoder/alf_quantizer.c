// The taps' inputs are so alike that rounding each coefficient alone loses much. So a beam search
// rounds them in turn, each making up for those before it, and small moves then improve the result.
#include "encoder/alf_quantizer.h"

#include <stdlib.h>
#include <string.h>

enum { TAPS = DTT_ALF_LUMA_TAPS, BEAM_WIDTH = 3, MOVES = 3 };

static int coefficient_bits(dtt_alf_shape shape, int value) {
    return (shape.cross_component ? 3 : 2 * dtt_log2(abs(value) + 1) + 1) + (value != 0);
}

int dtt_alf_filter_bits(dtt_alf_shape shape, const dtt_alf_design *filter) {
    int bits = shape.clip_flag ? 2 * shape.taps : 0;
    for (int j = 0; j < shape.taps; j++)
        bits += coefficient_bits(shape, filter->coeff[j]);
    return bits;
}

static int largest_value(dtt_alf_shape shape) {
    return shape.cross_component ? 64 : 127;
}

// The next value that the syntax allows, upwards for a direction of 1 and downwards for -1.
static int next_value(dtt_alf_shape shape, int value, int direction) {
    int next = value + direction;
    if (shape.cross_component && value)
        next = value * direction > 0 ? 2 * value : value / 2;
    return dtt_clamp(next, -largest_value(shape), largest_value(shape));
}

static int round_towards_zero(dtt_alf_shape shape, double ideal) {
    const double size = ideal < 0 ? -ideal : ideal;
    int whole = size < largest_value(shape) ? (int)size : largest_value(shape);
    if (shape.cross_component && whole)
        whole = 1 << dtt_log2(whole);
    return ideal < 0 ? -whole : whole;
}

typedef struct path {
    double cost;
    int16_t coeff[TAPS];
} path;

typedef struct beam {
    int count;
    path paths[BEAM_WIDTH]; // the cheapest first
} beam;

static void offer(beam *next, const path *from, int tap, int value, double cost) {
    if (next->count == BEAM_WIDTH && cost >= next->paths[BEAM_WIDTH - 1].cost)
        return;
    next->count = dtt_min(next->count + 1, BEAM_WIDTH);
    int place = next->count - 1;
    for (; place > 0 && cost < next->paths[place - 1].cost; place--)
        next->paths[place] = next->paths[place - 1];
    next->paths[place] = *from;
    next->paths[place].cost = cost;
    next->paths[place].coeff[tap] = (int16_t)value;
}

static void extend(dtt_alf_shape shape, const dtt_alf_system *factors, const path *from, int tap,
                   beam *next) {
    double ideal = factors->vector[tap];
    for (int j = tap + 1; j < shape.taps; j++)
        ideal -= factors->matrix[j][tap] * from->coeff[j];
    const int inner = round_towards_zero(shape, ideal);
    const int outer = next_value(shape, inner, ideal < 0 ? -1 : 1);
    const int values[] = {outer, inner, 0};
    for (int i = outer == inner; i < (inner ? 3 : 2); i++) {
        const double miss = values[i] - ideal;
        offer(next, from, tap, values[i],
              from->cost + factors->matrix[tap][tap] * miss * miss +
                  coefficient_bits(shape, values[i]));
    }
}

static void round_in_turn(dtt_alf_shape shape, dtt_alf_system system, int16_t *coeff) {
    dtt_alf_factor(&system);
    beam beams[2] = {{.count = 1}}, *now = &beams[0], *next = &beams[1];
    for (int tap = shape.taps - 1; tap >= 0; tap--) {
        next->count = 0;
        for (int i = 0; i < now->count; i++)
            extend(shape, &system, &now->paths[i], tap, next);
        beam *const spare = now;
        now = next;
        next = spare;
    }
    memcpy(coeff, now->paths[0].coeff, sizeof now->paths[0].coeff);
}

typedef struct move {
    double step, cost;
} move;

// A coefficient may go up, down or to zero.
static void list_moves(dtt_alf_shape shape, const dtt_alf_system *system, const int16_t *coeff,
                       int tap, move *moves) {
    double slope = -system->vector[tap];
    for (int j = 0; j < shape.taps; j++)
        slope += system->matrix[dtt_max(tap, j)][dtt_min(tap, j)] * coeff[j];
    const int value = coeff[tap];
    const int values[MOVES] = {next_value(shape, value, 1), next_value(shape, value, -1), 0};
    for (int i = 0; i < MOVES; i++) {
        const double step = values[i] - value;
        const int bits = coefficient_bits(shape, values[i]) - coefficient_bits(shape, value);
        moves[i] = (move){step, step * (2 * slope + step * system->matrix[tap][tap]) + bits};
    }
}

// Makes the best move of one coefficient or two, if any gains.
static bool improve(dtt_alf_shape shape, const dtt_alf_system *system, int16_t *coeff) {
    move moves[TAPS * MOVES];
    double best = -DTT_ALF_NEGLIGIBLE;
    int first = -1, second = -1;
    for (int i = 0; i < shape.taps * MOVES; i++) {
        if (i % MOVES == 0)
            list_moves(shape, system, coeff, i / MOVES, &moves[i]);
        if (moves[i].cost < best) {
            best = moves[i].cost;
            first = i;
            second = -1;
        }
        for (int tap = 0; tap < i / MOVES; tap++) {
            const double coupling = 2 * moves[i].step * system->matrix[i / MOVES][tap];
            for (int j = MOVES * tap; j < MOVES * (tap + 1); j++) {
                const double cost = moves[i].cost + moves[j].cost + coupling * moves[j].step;
                if (cost < best) {
                    best = cost;
                    first = i;
                    second = j;
                }
            }
        }
    }
    if (first >= 0)
        coeff[first / MOVES] += (int16_t)moves[first].step;
    if (second >= 0)
        coeff[second / MOVES] += (int16_t)moves[second].step;
    return first >= 0;
}

static double cost_of(dtt_alf_shape shape, const double *moments, const dtt_alf_design *filter) {
    return dtt_alf_error_change(shape, moments, filter) + dtt_alf_filter_bits(shape, filter);
}

double dtt_alf_quantize(dtt_alf_shape shape, const double *moments, dtt_alf_design *filter) {
    enum { MOST_MOVES = 32 };
    dtt_alf_system system;
    dtt_alf_system_of(shape, moments, filter->clip_idx, &system);
    round_in_turn(shape, system, filter->coeff);
    for (int i = 0; i < MOST_MOVES && improve(shape, &system, filter->coeff); i++)
        continue;
    return cost_of(shape, moments, filter);
}

double dtt_alf_quantize_with_clips(dtt_alf_shape shape, const double *moments,
                                   dtt_alf_design *filter) {
    double best = cost_of(shape, moments, filter);
    const int trials = shape.clip_flag ? shape.taps * DTT_ALF_CLIPS : 0;
    for (int i = 0, settled = 0; settled < trials; i = (i + 1) % trials, settled++) {
        if (filter->clip_idx[i / DTT_ALF_CLIPS] == i % DTT_ALF_CLIPS)
            continue;
        dtt_alf_design trial = *filter;
        trial.clip_idx[i / DTT_ALF_CLIPS] = (uint8_t)(i % DTT_ALF_CLIPS);
        const double cost = dtt_alf_quantize(shape, moments, &trial);
        if (cost < best - DTT_ALF_NEGLIGIBLE) {
            best = cost;
            *filter = trial;
            settled = 0;
        }
    }
    return best;
}
