// Each matrix has a copy for each way in which it is used. A copy has the transposition, the scan
// and nonZeroSize built in, so that both of its vectors are in row order.
#include "vvc/lfnst.h"

#include <string.h>

#include "base/once.h"
#include "vvc/lfnst_tables.h"

// Of an 8x8 corner, LFNST takes the upper half and the lower left quarter.
enum { OUTPUTS = 16, UPPER_HALF = 32, MAX_INPUTS = 48 };

// Where the diagonal scan (6.5.3) puts each output in a 4x4 block.
static const uint8_t scan_places[OUTPUTS] = {0, 4, 1, 8, 5, 2, 12, 9, 6, 3, 13, 10, 7, 14, 11, 15};

typedef struct variant {
    bool large;      // the corner is 8x8
    bool halved;     // nonZeroSize is 8
    bool transposed; // the mode is past the diagonal
    int set, matrix;
} variant;

enum { VARIANTS = 2 * 2 * 2 * DTT_LFNST_SETS * 2 };

static dtt_secondary tables[VARIANTS];
static dtt_once tables_filled = DTT_ONCE_INIT;

static int index_of(variant of) {
    return of.large | of.halved << 1 | of.transposed << 2 | of.matrix << 3 | of.set << 4;
}

static variant variant_at(int index) {
    return (variant){index & 1, index >> 1 & 1, index >> 2 & 1, index >> 4, index >> 3 & 1};
}

// The place of the coefficient at (x, y) among the inputs.
static int input_at(int side, int x, int y) {
    return y < 4 ? y * side + x : UPPER_HALF + (y - 4) * 4 + x;
}

static void permute_matrix(variant of, int inputs, int8_t *entries) {
    const int side = of.large ? 8 : 4;
    for (int k = 0; k < (of.halved ? OUTPUTS / 2 : OUTPUTS); k++) {
        const int8_t *vector =
            of.large ? dtt_lfnst_8x8[of.set][of.matrix][k] : dtt_lfnst_4x4[of.set][of.matrix][k];
        for (int y = 0; y < side; y++)
            for (int x = 0; x < (y < 4 ? side : 4); x++)
                entries[scan_places[k] * inputs + input_at(side, x, y)] =
                    vector[of.transposed ? input_at(side, y, x) : input_at(side, x, y)];
    }
}

static void fill_tables(void) {
    static int8_t entries[VARIANTS][OUTPUTS * MAX_INPUTS];
    alignas(64) static int8_t derived[VARIANTS][2 * OUTPUTS * MAX_INPUTS];
    for (int i = 0; i < VARIANTS; i++) {
        const variant of = variant_at(i);
        tables[i] = (dtt_secondary){
            .inputs = of.large ? MAX_INPUTS : 16, .outputs = OUTPUTS, .entries = entries[i]};
        permute_matrix(of, tables[i].inputs, entries[i]);
        dtt_secondary_prepare(&tables[i], derived[i]);
    }
}

// lfnstTrSetIdx. Past planar and DC, it goes by the distance from the diagonal mode 34.
static int set_of(int mode) {
    const int distance = dtt_max(mode - 34, 34 - mode);
    return mode == 0 || mode == 1 ? 0 : 1 + (distance <= 21) + (distance <= 10);
}

DTT_INLINE const dtt_secondary *table_for(const dtt_lfnst *lfnst) {
    dtt_run_once(&tables_filled, fill_tables);
    return &tables[index_of((variant){dtt_lfnst_side(lfnst->width, lfnst->height) == 8,
                                      dtt_lfnst_level_count(lfnst->width, lfnst->height) == 8,
                                      lfnst->mode > 34, set_of(lfnst->mode), lfnst->idx - 1})];
}

DTT_INLINE void copy_rows(const int16_t *from, int from_stride, int width, int16_t *to,
                          int to_stride) {
    for (int y = 0; y < 4; y++)
        memcpy(to + y * to_stride, from + y * from_stride, (size_t)width * sizeof *to);
}

void dtt_forward_lfnst(const dtt_dsp *dsp, const dtt_lfnst *lfnst, const int16_t *primary,
                       int stride, int16_t secondary[16]) {
    const dtt_secondary *table = table_for(lfnst);
    int16_t inputs[MAX_INPUTS];
    if (table->inputs == MAX_INPUTS) {
        copy_rows(primary, stride, 8, inputs, 8);
        copy_rows(primary + 4 * stride, stride, 4, inputs + UPPER_HALF, 4);
    } else {
        copy_rows(primary, stride, 4, inputs, 4);
    }
    dsp->secondary_forward(table, inputs, secondary);
}

void dtt_inverse_lfnst(const dtt_dsp *dsp, const dtt_lfnst *lfnst, const int16_t secondary[16],
                       int16_t *primary) {
    const dtt_secondary *table = table_for(lfnst);
    dsp->secondary_inverse(table, secondary, primary);
    if (table->inputs != MAX_INPUTS)
        return;
    int16_t quarter[16];
    memcpy(quarter, primary + UPPER_HALF, sizeof quarter);
    memset(primary + UPPER_HALF, 0, UPPER_HALF * sizeof *primary);
    copy_rows(quarter, 4, 4, primary + UPPER_HALF, 8);
}
