// The trellis of dependent quantisation: a search for the levels that cost least in error and bits.
// It goes from a block's last level to its first, and keeps the best path into each of the four
// values of QState. Each path has its own contexts, Rice parameters and count of coded bins.
//
// Paths stay in place, in four lanes. Before an odd rank, lane n holds QState n; before an even
// rank, lanes 1 and 2 have changed places. An even level then keeps a path in its lane, and an odd
// level moves it to the other lane of the same quantiser.
#ifndef DTT_DSP_TRELLIS_H
#define DTT_DSP_TRELLIS_H

#include <stdalign.h>
#include <stdbool.h>

#include "base/integer.h"

enum {
    DTT_TRELLIS_BLOCKS = 4,
    DTT_TRELLIS_LANES = 4,
    DTT_TRELLIS_SIDE = 32,
    DTT_TRELLIS_STEPS = 16, // of a subblock
    DTT_TRELLIS_SUBBLOCKS = DTT_TRELLIS_SIDE * DTT_TRELLIS_SIDE / DTT_TRELLIS_STEPS,

    DTT_TRELLIS_BIT = 32,          // costs are in 1 / 32 bit
    DTT_TRELLIS_DEAD = UINT16_MAX, // and stop here, which marks a path that cannot be taken

    // A coefficient's size is measured in half steps of either quantiser, with this many bits of
    // fraction, so that its low 16 bits are the size modulo 4.
    DTT_TRELLIS_FRACTION = 14,
    DTT_TRELLIS_MAX_WEIGHT = 64, // in bits; it keeps a subblock's best path alive
    DTT_TRELLIS_MAX_PREFIX = 20, // the most bits that are counted for a remainder's prefix
    DTT_TRELLIS_DIAGONALS = 11,  // later diagonals have the contexts of the last of these
    DTT_TRELLIS_EXCESSES = 5,    // the values of min(locSumAbsPass1 - locNumSig, 4)
};

// The prices on one diagonal.
typedef struct dtt_diagonal_prices {
    // sig_coeff_flag by its value, at 4 max(QState - 1, 0) + min((locSumAbsPass1 + 1) / 2, 3).
    alignas(16) uint8_t significant[2][16];
    // The other flags of the first pass by parity, at 5 ((AbsLevelPass1 - 1) / 2) + the excess.
    uint8_t flags[2][16];
} dtt_diagonal_prices;

// The prices of residual_coding()'s bins for luma or for chroma, looked up once for many blocks.
typedef struct dtt_trellis_prices {
    dtt_diagonal_prices diagonals[DTT_TRELLIS_DIAGONALS];
    alignas(16) uint8_t last_flags[16];    // of the last level, by AbsLevelPass1
    uint8_t sb_coded[2][2];                // by value and context
    uint16_t last[2][7][DTT_TRELLIS_SIDE]; // by axis, log2 of the side, and position
} dtt_trellis_prices;

// What is fixed for blocks of one size at one QP.
typedef struct dtt_trellis_quantizer {
    bool dependent;
    int largest;        // greater magnitudes are quantised as this one, to keep levels legal
    float to_size;      // from a magnitude to its size
    float to_cost;      // from a squared magnitude to the cost of that error
    int weight;         // the bits that an error of a half step is worth, times 256
    int zero_up_to[2];  // by quantiser: the even level is 0, not 2, if zero costs at most this
    int last_above;     // the search starts at the last magnitude above this
    int subblock_above; // and skips a subblock that has none above this
    double lambda, energy_scale, half_step;
} dtt_trellis_quantizer;

// One block's coefficients, and what the search finds for them.
typedef struct dtt_trellis_search {
    const int16_t *coefficients, *ranks; // of the stored corner, in row order
    int width, height;                   // of that corner
    int count;           // of the leading stored values that hold all ranks to `end`
    int first_last, end; // the last level's rank lies from one to before the other

    int last;        // its rank, or -1, in which case the rest means nothing
    int lane;        // where the best path ends
    int cost;        // of that path: its bits, and its error on the coefficients that it weighed
    uint64_t energy; // the sum of their squared magnitudes, each of which is cut to `largest`
} dtt_trellis_search;

// Blocks of one size.
typedef struct dtt_trellis_batch {
    const dtt_trellis_quantizer *quantizer;
    const dtt_trellis_prices *prices;
    const uint16_t *last_x, *last_y; // the rows of `prices->last` for this size
    const uint8_t *subblocks;        // x and y of each one's first level, in scan order
    int log2_sb_width, budget;       // the budget is remBinsPass1 at the start
    int count;
    dtt_trellis_search searches[DTT_TRELLIS_BLOCKS];
} dtt_trellis_batch;

// How each lane was entered, as the bit that dtt_trellis_decision reads. Only the bits along a
// best path have a meaning.
typedef struct dtt_trellis_decisions {
    uint32_t
        odd[DTT_TRELLIS_SUBBLOCKS * DTT_TRELLIS_STEPS]; // by rank, below that of the last level
    uint32_t skipped[DTT_TRELLIS_SUBBLOCKS];
} dtt_trellis_decisions;

static inline int dtt_trellis_bit(int block, int lane) {
    return 2 * (DTT_TRELLIS_LANES * block + lane);
}

static inline int dtt_trellis_decision(uint32_t decisions, int block, int lane) {
    return (int)(decisions >> dtt_trellis_bit(block, lane) & 1);
}

// An odd level at this rank flips this bit of the lane's number. The other bit is the quantiser.
static inline int dtt_trellis_flip(int rank) {
    return 2 - (rank & 1);
}

// A subblock's scan as places in row order, by the log2 of its width.
static const uint8_t dtt_trellis_scans[5][DTT_TRELLIS_STEPS] = {
    {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15},
    {0, 2, 1, 4, 3, 6, 5, 8, 7, 10, 9, 12, 11, 14, 13, 15},
    {0, 4, 1, 8, 5, 2, 12, 9, 6, 3, 13, 10, 7, 14, 11, 15},
    {0, 8, 1, 9, 2, 10, 3, 11, 4, 12, 5, 13, 6, 14, 7, 15},
    {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15}};

static inline int dtt_trellis_size(const dtt_trellis_quantizer *quantizer, int magnitude) {
    return (int)((float)magnitude * quantizer->to_size);
}

// The cost of the error if the level is 0.
static inline int dtt_trellis_zero_cost(const dtt_trellis_quantizer *quantizer, int magnitude) {
    const float cost = (float)magnitude * (float)magnitude * quantizer->to_cost + 0.5F;
    return cost < DTT_TRELLIS_DEAD ? (int)cost : DTT_TRELLIS_DEAD;
}

// The level of this parity that is tried with quantiser Q0 or Q1: the nearest, or else 0.
static inline int dtt_trellis_level(const dtt_trellis_quantizer *quantizer, int magnitude, int q1,
                                    int odd) {
    const int whole = dtt_trellis_size(quantizer, magnitude) >> DTT_TRELLIS_FRACTION;
    const bool zero = dtt_trellis_zero_cost(quantizer, magnitude) <= quantizer->zero_up_to[q1];
    return zero && !odd ? 0 : 2 * ((whole + 2 + q1 - 2 * odd) >> 2) + odd;
}

#endif
