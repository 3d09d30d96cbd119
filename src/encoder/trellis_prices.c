// The trellis's tables of prices, from the contexts as they stand.
#include "encoder/trellis.h"

#include <string.h>

#include "vvc/residual_rules.h"

static int in_trellis_units(uint32_t price) {
    return (int)((price + DTT_BIT / DTT_TRELLIS_BIT / 2) / (DTT_BIT / DTT_TRELLIS_BIT));
}

// No single bin costs 8 bits, and a level whose flags do is too rare to matter.
static uint8_t as_byte(uint32_t price) {
    return (uint8_t)dtt_min(in_trellis_units(price), UINT8_MAX);
}

// The flags that follow sig_coeff_flag for an AbsLevelPass1 of 1 to 5.
DTT_INLINE uint8_t flags_price(const dtt_contexts *contexts, int context, int level) {
    const dtt_context *greater = &contexts->abs_level_gtx_flag[context];
    if (level == 1)
        return as_byte(dtt_bin_price(greater, 0));
    return as_byte(dtt_bin_price(greater, 1) +
                   dtt_bin_price(&contexts->par_level_flag[context], level & 1) +
                   dtt_bin_price(greater + DTT_SECOND_GTX_CONTEXTS, level > 3));
}

static void price_significance(dtt_diagonal_prices *prices, const dtt_contexts *contexts,
                               bool chroma, int diagonal) {
    for (int set = 0; set < 3; set++)
        for (int half_sum = 0; half_sum < 4; half_sum++) {
            const int context = dtt_sig_coeff_context(chroma, set + 1, half_sum, diagonal);
            for (int bin = 0; bin < 2; bin++)
                prices->significant[bin][4 * set + half_sum] =
                    as_byte(dtt_bin_price(&contexts->sig_coeff_flag[context], bin));
        }
}

static void price_flags(dtt_diagonal_prices *prices, const dtt_contexts *contexts, bool chroma,
                        int diagonal) {
    for (int excess = 0; excess < DTT_TRELLIS_EXCESSES; excess++)
        for (int level = 1; level <= 5; level++)
            prices->flags[level & 1][DTT_TRELLIS_EXCESSES * ((level - 1) / 2) + excess] =
                flags_price(contexts, dtt_level_flags_context(chroma, excess, diagonal), level);
}

// Most diagonals share their contexts with the one before.
static void price_diagonals(dtt_diagonal_prices *prices, const dtt_contexts *contexts,
                            bool chroma) {
    dtt_diagonal_prices current = {0};
    for (int d = 0; d < DTT_TRELLIS_DIAGONALS; d++) {
        if (d == 0 ||
            dtt_sig_coeff_context(chroma, 0, 0, d) != dtt_sig_coeff_context(chroma, 0, 0, d - 1))
            price_significance(&current, contexts, chroma, d);
        if (d == 0 ||
            dtt_level_flags_context(chroma, 0, d) != dtt_level_flags_context(chroma, 0, d - 1))
            price_flags(&current, contexts, chroma, d);
        prices[d] = current;
    }
}

// One coordinate of the last position: its prefix in unary, and its suffix.
static void price_last(uint8_t *prices, const dtt_context *contexts, bool chroma, int side) {
    const int count = dtt_min(side, DTT_CODED_EXTENT);
    uint32_t ones = 0;
    for (int prefix = 0, position = 0; position < count; prefix++) {
        const int suffix_bits = dtt_max(prefix / 2 - 1, 0), next = position + (1 << suffix_bits);
        const dtt_context *context = &contexts[dtt_last_prefix_context(chroma, side, prefix)];
        const uint32_t price =
            ones + (next < count ? dtt_bin_price(context, 0) : 0) + (uint32_t)suffix_bits * DTT_BIT;
        while (position < next)
            prices[position++] = as_byte(price / DTT_TRELLIS_LAST_UNIT);
        ones += next < count ? dtt_bin_price(context, 1) : 0;
    }
}

void dtt_trellis_prices_update(dtt_trellis_prices *prices, const dtt_contexts *contexts,
                               bool chroma) {
    price_diagonals(prices->diagonals, contexts, chroma);
    prices->last_flags[0] = 0;
    for (int level = 1; level < DTT_TRELLIS_SMALL; level++)
        prices->last_flags[level] =
            level <= 5 ? flags_price(contexts, dtt_last_level_flags_context(chroma), level)
                       : prices->last_flags[level - 2];
    memset(prices->last, 0, sizeof prices->last);
    for (int context = 0; context < 2; context++)
        for (int bin = 0; bin < 2; bin++)
            prices->sb_coded[bin][context] =
                as_byte(dtt_bin_price(&contexts->sb_coded_flag[2 * chroma + context], bin));
    for (int log2_side = 0; 1 << log2_side <= DTT_MAX_TB; log2_side++) {
        price_last(prices->last[0][log2_side], contexts->last_sig_coeff_x_prefix, chroma,
                   1 << log2_side);
        price_last(prices->last[1][log2_side], contexts->last_sig_coeff_y_prefix, chroma,
                   1 << log2_side);
    }
}
