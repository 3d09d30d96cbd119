// The trellis of dependent quantisation: a search for the levels that cost least in error and bits.
// It goes from a block's last level to its first, and keeps the best path into each of the four
// values of QState. Each path has its own contexts, Rice parameters and count of coded bins.
//
// Four levels are tried at each rank: candidate n has the quantiser Q(n % 2) and the parity n / 2.
// State n is entered from state 2 (n % 2) by candidate n, or from the state after that one by
// candidate n ^ 2. RDOQ is the same search with Q0 throughout, and its states only keep paths
// apart.
#ifndef DTT_DSP_TRELLIS_H
#define DTT_DSP_TRELLIS_H

#include <stdalign.h>
#include <stdbool.h>

#include "base/integer.h"

enum {
    DTT_TRELLIS_BLOCKS = 4,
    DTT_TRELLIS_STATES = 4,
    DTT_TRELLIS_SIDE = 32,
    DTT_TRELLIS_STEPS = 16, // of a subblock
    DTT_TRELLIS_RANKS = DTT_TRELLIS_SIDE * DTT_TRELLIS_SIDE,
    DTT_TRELLIS_SUBBLOCKS = DTT_TRELLIS_RANKS / DTT_TRELLIS_STEPS,

    DTT_TRELLIS_BIT = 32,         // costs are in 1 / 32 bit
    DTT_TRELLIS_DEAD = INT16_MAX, // and stop here, which marks a path that cannot be taken
    DTT_TRELLIS_LAST_UNIT = 4,    // the last position's prices are in multiples of this cost

    // A coefficient's size is measured in half steps of either quantiser, with this many bits of
    // fraction, so that its low 16 bits are the size modulo 4.
    DTT_TRELLIS_FRACTION = 14,
    DTT_TRELLIS_MAX_WEIGHT = 32, // in bits; it keeps a subblock's best path alive
    DTT_TRELLIS_MAX_PREFIX = 20, // the most bits that are counted for a remainder's prefix
    DTT_TRELLIS_MAX_SUM = 31,    // the sum of five neighbouring levels stops here
    DTT_TRELLIS_SMALL = 16,      // levels below this are priced by tables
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
    uint8_t last_flags[DTT_TRELLIS_SMALL]; // those of the first pass, by the last level
    // By axis, log2 of the side, and position. A vector may be read from any position.
    uint8_t last[2][7][DTT_TRELLIS_SIDE + DTT_TRELLIS_STEPS];
    uint8_t sb_coded[2][2]; // by value and context
} dtt_trellis_prices;

// What is fixed for blocks of one size at one QP.
typedef struct dtt_trellis_quantizer {
    bool dependent;
    int16_t largest; // greater magnitudes are quantised as this one, to keep levels legal
    int16_t weight;  // the bits that an error of a half step is worth, times 256
    // The search starts at the last magnitude above this, and skips subblocks that have none.
    int16_t negligible;
    int16_t zero_up_to[DTT_TRELLIS_STATES]; // a candidate is 0 if that costs at most this
    float to_size;                          // from a magnitude to its size
    float to_cost;                          // from a squared magnitude to the cost of that error
    double lambda, energy_scale, half_step;
} dtt_trellis_quantizer;

// One block's coefficients, and what the search finds for them.
typedef struct dtt_trellis_search {
    const int16_t *coefficients, *ranks; // of the stored corner, in row order
    int width, height;                   // of that corner
    int count;           // of the leading stored values that hold all ranks to `end`
    int first_last, end; // the last level's rank lies from one to before the other

    int last;        // its rank, or -1, in which case the rest means nothing
    int state;       // where the best path ends
    int cost;        // of that path: its bits, and its error on the coefficients that it weighed
    uint64_t energy; // the sum of their squared magnitudes, each of which is cut to `largest`
} dtt_trellis_search;

// Blocks of one size.
typedef struct dtt_trellis_batch {
    const dtt_trellis_quantizer *quantizer;
    const dtt_trellis_prices *prices;
    const uint8_t *last_x, *last_y; // the rows of `prices->last` for this size
    const uint8_t *subblocks;       // x and y of each one's first level, in scan order
    int log2_sb_width, budget;      // the budget is remBinsPass1 at the start
    int count;
    dtt_trellis_search searches[DTT_TRELLIS_BLOCKS];
} dtt_trellis_batch;

// Twice |TransCoeffLevel| at one rank, plus 1 if the state was entered in the second of its ways.
typedef uint16_t dtt_trellis_entries[DTT_TRELLIS_BLOCKS][DTT_TRELLIS_STATES];

// What is needed to follow a best path back. Only the entries along it have a meaning.
typedef struct dtt_trellis_decisions {
    alignas(32) dtt_trellis_entries entries[DTT_TRELLIS_RANKS];
    uint32_t skipped[DTT_TRELLIS_SUBBLOCKS]; // at the bit that dtt_trellis_bit names
} dtt_trellis_decisions;

static inline int dtt_trellis_bit(int block, int state) {
    return 2 * (DTT_TRELLIS_STATES * block + state);
}

// A subblock's scan as places in row order, by the log2 of its width.
static const uint8_t dtt_trellis_scans[5][DTT_TRELLIS_STEPS] = {
    {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15},
    {0, 2, 1, 4, 3, 6, 5, 8, 7, 10, 9, 12, 11, 14, 13, 15},
    {0, 4, 1, 8, 5, 2, 12, 9, 6, 3, 13, 10, 7, 14, 11, 15},
    {0, 8, 1, 9, 2, 10, 3, 11, 4, 12, 5, 13, 6, 14, 7, 15},
    {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15}};

// How far to the right and down a level's five neighbours lie.
enum { DTT_TRELLIS_NEIGHBOURS = 5 };
static const int dtt_trellis_across[DTT_TRELLIS_NEIGHBOURS] = {1, 2, 0, 1, 0};
static const int dtt_trellis_down[DTT_TRELLIS_NEIGHBOURS] = {0, 0, 1, 1, 2};

#endif
