// VVC's primary transforms and LFNST against dense computations that follow the standard's steps.
#include <math.h>

#include "check.h"
#include "vvc/lfnst.h"
#include "vvc/lfnst_tables.h"
#include "vvc/primary.h"

enum { CASES = 600 };

static double basis_value(dtt_base base, int size, int k, int x) {
    if (base == DTT_DCT2)
        return sqrt((k ? 2.0 : 1.0) / size) * cos(M_PI * k * (2 * x + 1) / (2 * size));
    const double scale = sqrt(4.0 / (2 * size + 1)), step = M_PI * (2 * k + 1) / (2 * size + 1);
    return scale * (base == DTT_DST7 ? sin(step * (x + 1)) : cos(step * (x + 0.5)));
}

static dtt_base draw_base(check_state *check, int side) {
    return dtt_is_side(side) ? (dtt_base)check_between(check, 0, DTT_BASES - 1) : DTT_DCT2;
}

// The standard's hand-tuned entries lie within 1.5 of the exact ones.
static void bases_case(check_state *check) {
    const int size = 1 << check_between(check, 1, 6);
    const dtt_base base = draw_base(check, size);
    const int k = check_between(check, 0, dtt_min(size, DTT_CODED_EXTENT) - 1);
    check_describe(check, "vector %d of %s at size %d", k, dtt_base_names[base], size);
    for (int x = 0; x < size; x++) {
        const double exact = 64 * sqrt(size) * basis_value(base, size, k, x);
        const double error = dtt_base_matrix(base, size)->entries[k][x] - exact;
        check_equal(check, "an entry's being near", true, fabs(error) < 1.5);
    }
}

typedef struct dense_block {
    int width, height;
    int64_t values[DTT_MAX_TB][DTT_MAX_TB];
} dense_block;

static void read_block(const int16_t *from, int width, int height, dense_block *block) {
    block->width = width;
    block->height = height;
    for (int i = 0; i < width * height; i++)
        block->values[i / width][i % width] = from[i];
}

static void write_block(const dense_block *block, int16_t *to) {
    for (int i = 0; i < block->width * block->height; i++)
        to[i] = (int16_t)block->values[i / block->width][i % block->width];
}

static int64_t scaled(int64_t sum, int shift) {
    return dtt_clip16((int)floor(ldexp((double)sum, -shift) + 0.5));
}

// Turns each row, or each column, into `count` values.
static void dense_pass(const dtt_matrix *matrix, bool inverse, bool columns, int count, int shift,
                       dense_block *block) {
    int *length = columns ? &block->height : &block->width;
    for (int line = 0; line < (columns ? block->width : block->height); line++) {
        int64_t sums[DTT_MAX_TB] = {0};
        for (int i = 0; i < count; i++)
            for (int j = 0; j < *length; j++)
                sums[i] += (inverse ? matrix->entries[j][i] : matrix->entries[i][j]) *
                           (columns ? block->values[j][line] : block->values[line][j]);
        for (int i = 0; i < count; i++)
            *(columns ? &block->values[i][line] : &block->values[line][i]) = scaled(sums[i], shift);
    }
    *length = count;
}

static void dense_forward(const dtt_primary *p, dense_block *block) {
    if (p->width > 1)
        dense_pass(dtt_base_matrix(p->horizontal, p->width), false, false, p->kept_width,
                   dtt_log2(p->width) + p->depth - 9, block);
    if (p->height > 1)
        dense_pass(dtt_base_matrix(p->vertical, p->height), false, true, p->kept_height,
                   dtt_log2(p->height) + (p->width > 1 ? 6 : p->depth - 9), block);
}

static void dense_inverse(const dtt_primary *p, dense_block *block) {
    if (p->height > 1)
        dense_pass(dtt_base_matrix(p->vertical, p->height), true, true, p->height,
                   p->width > 1 ? 7 : 21 - p->depth, block);
    if (p->width > 1)
        dense_pass(dtt_base_matrix(p->horizontal, p->width), true, false, p->width,
                   (p->height > 1 ? 20 : 21) - p->depth, block);
}

static void primary_case(check_state *check) {
    dtt_primary p = {.depth = check_depth(check)};
    while (p.width * p.height < 16) {
        p.width = 1 << check_between(check, 0, 6);
        p.height = 1 << check_between(check, 0, 6);
    }
    p.horizontal = draw_base(check, p.width);
    p.vertical = draw_base(check, p.height);
    p.kept_width = dtt_min(p.width, check_side(check));
    p.kept_height = dtt_min(p.height, check_side(check));
    check_describe(check, "%dx%d, keeping %dx%d", p.width, p.height, p.kept_width, p.kept_height);
    const int area = p.width * p.height, kept = p.kept_width * p.kept_height;
    dense_block block;

    const int16_t *residual = check_input(check, area, 1 - (1 << p.depth), (1 << p.depth) - 1);
    check_pair out = check_output(check, kept, sizeof *residual);
    read_block(residual, p.width, p.height, &block);
    dense_forward(&p, &block);
    write_block(&block, out.expected);
    dtt_forward_primary(check->tested, &p, residual, out.actual);

    const int16_t *coefficients = check_input(check, kept, INT16_MIN, INT16_MAX);
    out = check_output(check, area, sizeof *residual);
    read_block(coefficients, p.kept_width, p.kept_height, &block);
    dense_inverse(&p, &block);
    write_block(&block, out.expected);
    dtt_inverse_primary(check->tested, &p, coefficients, out.actual);
}

// The table of lfnstTrSetIdx in 8.7.4.3.
static int lfnst_set(int mode) {
    static const int last_modes[] = {-1, 1, 12, 23, 44, 55, 80}, sets[] = {1, 0, 1, 2, 3, 2, 1};
    int range = 0;
    while (mode > last_modes[range])
        range++;
    return sets[range];
}

// The weight of the primary coefficient at (x, y) in the level at `place` of a 4x4 block.
static int lfnst_weight(const dtt_lfnst *lfnst, int place, int x, int y) {
    int rank = 0;
    for (int other = 0; other < 16; other++) {
        const int nearer = place % 4 + place / 4 - (other % 4 + other / 4);
        rank += nearer > 0 || (nearer == 0 && other > place);
    }
    const int area = lfnst->width * lfnst->height, set = lfnst_set(lfnst->mode);
    if (rank >= 8 && (area == 16 || (lfnst->width == 8 && lfnst->height == 8)))
        return 0;
    const int u = lfnst->mode > 34 ? y : x, v = lfnst->mode > 34 ? x : y;
    if (lfnst->width == 4 || lfnst->height == 4)
        return dtt_lfnst_4x4[set][lfnst->idx - 1][rank][u + 4 * v];
    if (u >= 4 && v >= 4)
        return 0;
    return dtt_lfnst_8x8[set][lfnst->idx - 1][rank][v < 4 ? u + 8 * v : 32 + u + 4 * (v - 4)];
}

static void lfnst_case(check_state *check) {
    dtt_lfnst lfnst = {.width = 4 << check_between(check, 0, 2)};
    lfnst.height = 4 << check_between(check, 0, 2);
    lfnst.mode = check_between(check, -14, 80);
    lfnst.idx = check_between(check, 1, 2);
    check_describe(check, "%dx%d, mode %d", lfnst.width, lfnst.height, lfnst.mode);
    const int side = dtt_lfnst_side(lfnst.width, lfnst.height), stride = lfnst.width;
    const int16_t *primary = check_input(check, side * stride, INT16_MIN, INT16_MAX);
    const int16_t *secondary = check_input(check, 16, INT16_MIN, INT16_MAX);
    int64_t forward[16] = {0}, inverse[64] = {0};
    for (int place = 0; place < 16; place++)
        for (int i = 0; i < side * side; i++) {
            const int64_t weight = lfnst_weight(&lfnst, place, i % side, i / side);
            forward[place] += weight * primary[i / side * stride + i % side];
            inverse[i] += weight * secondary[place];
        }
    const check_pair levels = check_output(check, 16, sizeof *primary);
    const check_pair corner = check_output(check, side * side, sizeof *primary);
    for (int i = 0; i < 16; i++)
        ((int16_t *)levels.expected)[i] = (int16_t)scaled(forward[i], 7);
    for (int i = 0; i < side * side; i++)
        ((int16_t *)corner.expected)[i] = (int16_t)scaled(inverse[i], 7);
    dtt_forward_lfnst(check->tested, &lfnst, primary, stride, levels.actual);
    dtt_inverse_lfnst(check->tested, &lfnst, secondary, corner.actual);
}

void check_standard_transforms(check_state *check) {
    check_function(check, "bases", check->tested == check->scalar, CASES, bases_case);
    check_function(check, "primary", true, CASES, primary_case);
    check_function(check, "lfnst", true, CASES, lfnst_case);
}
