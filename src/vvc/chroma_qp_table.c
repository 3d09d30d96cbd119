#include "vvc/chroma_qp_table.h"

#include <limits.h>

#include "base/integer.h"
#include "vvc/quantizer.h"

enum { ORIGIN = DTT_MAX_QP_BD_OFFSET, START_BIAS = 26 };

void dtt_code_qp_pivots(dtt_bits *bits, int depth, dtt_qp_pivots *pivots) {
    // sps_qp_table_start_minus26 and sps_num_points_in_qp_table_minus1
    int in = START_BIAS + dtt_signed_field(bits, pivots->in[0] - START_BIAS, START_BIAS + ORIGIN);
    int out = in;
    dtt_expect(bits, in >= -dtt_qp_bd_offset(depth) && in < DTT_MAX_QP);
    pivots->in[0] = pivots->out[0] = (int8_t)in;
    pivots->count = 2 + dtt_unsigned_field(bits, pivots->count - 2, DTT_MAX_QP - 1 - in);
    for (int j = 1; j < pivots->count; j++) {
        const int delta_in_minus1 =
            dtt_unsigned_field(bits, pivots->in[j] - in - 1, DTT_MAX_QP - 1 - in);
        const int diff = dtt_unsigned_field(bits, delta_in_minus1 ^ (pivots->out[j] - out), 127);
        in += delta_in_minus1 + 1;
        out += delta_in_minus1 ^ diff;
        dtt_expect(bits, out <= DTT_MAX_QP);
        pivots->in[j] = (int8_t)in;
        pivots->out[j] = (int8_t)out;
    }
}

// How far the table has risen `step` entries into a segment.
static int interpolate(int rise, int length, int step) {
    return (rise * step + length / 2) / length;
}

void dtt_fill_chroma_qp_table(const dtt_qp_pivots *pivots, int depth,
                              int8_t table[DTT_QP_TABLE_SIZE]) {
    int8_t *mapped = table + ORIGIN;
    for (int qp = -ORIGIN; qp <= pivots->in[0]; qp++)
        mapped[qp] = (int8_t)dtt_max(qp, -dtt_qp_bd_offset(depth));
    for (int j = 1; j < pivots->count; j++) {
        const int from = (int)pivots->in[j - 1], length = pivots->in[j] - from;
        const int rise = pivots->out[j] - pivots->out[j - 1];
        for (int step = 1; step <= length; step++)
            mapped[from + step] = (int8_t)(mapped[from] + interpolate(rise, length, step));
    }
    for (int qp = pivots->in [pivots->count - 1] + 1; qp <= DTT_MAX_QP; qp++)
        mapped[qp] = (int8_t)dtt_min(mapped[qp - 1] + 1, DTT_MAX_QP);
}

static int exp_golomb_bits(int value) {
    return 2 * dtt_log2(value + 1) + 1;
}

// The bits of one segment between two entries, or 0 if it misses an entry between them.
static int segment_bits(const int8_t *mapped, int from, int to) {
    const int length = to - from, rise = mapped[to] - mapped[from];
    for (int step = 1; step < length; step++)
        if (mapped[from + step] != mapped[from] + interpolate(rise, length, step))
            return 0;
    return rise < 0 ? 0 : exp_golomb_bits(length - 1) + exp_golomb_bits((length - 1) ^ rise);
}

// The cheapest list of pivots that ends at some entry.
typedef struct pivot_path {
    int bits, count, previous;
} pivot_path;

static void keep_cheaper(pivot_path *best, pivot_path path) {
    if (path.bits < best->bits)
        *best = path;
}

// A shortest path, which leaves the few bits of the count aside. `ends` has the paths of two
// pivots or more, and `onward` also those of one.
bool dtt_find_qp_pivots(const int8_t table[DTT_QP_TABLE_SIZE], int depth, dtt_qp_pivots *pivots) {
    const int8_t *mapped = table + ORIGIN;
    const int lowest = -dtt_qp_bd_offset(depth);
    pivot_path ends[DTT_QP_TABLE_SIZE] = {0}, onward[DTT_QP_TABLE_SIZE] = {0};
    bool identity = true;
    for (int to = lowest; to <= DTT_MAX_QP; to++) {
        pivot_path best = {INT_MAX, 0, 0};
        for (int from = lowest; from < to; from++) {
            const pivot_path *path = &onward[ORIGIN + from];
            const int bits = path->count ? segment_bits(mapped, from, to) : 0;
            if (bits)
                keep_cheaper(&best, (pivot_path){path->bits + bits, path->count + 1, from});
        }
        ends[ORIGIN + to] = best;
        identity &= mapped[to] == to;
        if (identity)
            keep_cheaper(&best, (pivot_path){exp_golomb_bits(2 * abs(to - START_BIAS)), 1, 0});
        onward[ORIGIN + to] = best;
    }
    // The last pivot may lie wherever the table only climbs by ones from there on.
    int last = DTT_MAX_QP;
    for (int qp = DTT_MAX_QP - 1;
         qp > lowest && mapped[qp + 1] == dtt_min(mapped[qp] + 1, DTT_MAX_QP); qp--)
        if (ends[ORIGIN + qp].bits < ends[ORIGIN + last].bits)
            last = qp;
    const pivot_path *path = &ends[ORIGIN + last];
    pivots->count = path->count;
    for (int j = pivots->count - 1, qp = last; j >= 0; j--) {
        pivots->in[j] = (int8_t)qp;
        pivots->out[j] = mapped[qp];
        qp = path->previous;
        path = &onward[ORIGIN + qp];
    }
    return pivots->count > 0 && mapped[DTT_MAX_QP] <= DTT_MAX_QP;
}
