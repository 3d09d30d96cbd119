#include "io/depth.h"

#include "base/integer.h"

enum { PIECES = 256, PIECE = 1024, LEAST_PIECE = 64 };

// The bytes at even places of a piece, or those at odd places.
typedef struct lane {
    int highest, all_bits;
    int distinct;
    int lit;       // how many are not 0
    int bright;    // how many are 32 or more
    int changes;   // how many differ from the one before
    int variation; // the sum of those differences
} lane;

static lane measure(const uint8_t *bytes, size_t count) {
    lane result = {0};
    bool seen[256] = {false};
    for (size_t i = 0; i < count; i++) {
        const int value = bytes[2 * i], step = i > 0 ? abs(value - bytes[2 * i - 2]) : 0;
        result.highest = dtt_max(result.highest, value);
        result.all_bits |= value;
        result.distinct += !seen[value];
        seen[value] = true;
        result.lit += value > 0;
        result.bright += value >= 32;
        result.changes += step > 0;
        result.variation += step;
    }
    return result;
}

// Whether `high` is too small beside `low` for a picture of bytes, however dark.
static bool holds_high_bytes(lane high, lane low, int count) {
    if (high.highest > 0)
        return high.highest < 16 && low.bright > count / 4;
    const bool is_black_and_white = low.distinct <= 2 && low.highest == 255;
    return (low.bright > count / 4 && !is_black_and_white) ||
           (low.distinct > 2 && low.lit > count / 2);
}

// Whether every sample is 512 or 2048, as the chroma of grey video is at 10 or 12 bits.
static bool is_mid_grey(lane high, lane low) {
    return low.highest == 0 && high.distinct == 1 && (high.highest == 2 || high.highest == 8);
}

// In 8-bit video the two lanes are alike. In deeper video the high bytes are small, or at least far
// smoother than the low ones. Returns 1 for two bytes, -1 for one, and 0 if the piece cannot tell,
// as a flat or a dark one cannot.
static int vote(const uint8_t *bytes, size_t size) {
    const int count = (int)(size / 2);
    const lane even = measure(bytes, size / 2), odd = measure(bytes + 1, size / 2);
    if (holds_high_bytes(odd, even, count) || is_mid_grey(odd, even) ||
        holds_high_bytes(even, odd, count) || is_mid_grey(even, odd))
        return 1;
    const lane rough = even.variation > odd.variation ? even : odd;
    const int smooth_variation = dtt_min(even.variation, odd.variation);
    if (rough.changes <= count / 2)
        return 0;
    // Ordered dither can make one lane rough too, but with few values. So has P010's low byte.
    const bool could_be_low =
        rough.distinct >= 16 || (even.all_bits == 0xc0 && odd.all_bits != 0xc0);
    if (could_be_low && rough.variation > 3 * smooth_variation && rough.variation > 2 * count)
        return 1;
    return 2 * rough.variation < 3 * smooth_variation ? -1 : 0;
}

bool dtt_looks_two_byte(const dtt_input *input, bool *verdict, dtt_error *error) {
    const uint64_t all = (input->size + PIECE - 1) / PIECE;
    int votes = 0;
    for (uint64_t i = 0; i < all && i < PIECES; i++) {
        // Even steps could meet the same black bar in every frame, unlike the golden ratio's.
        const uint64_t fraction = i * 40503 % 65536;
        const uint64_t start = (all <= PIECES ? i : all * fraction / 65536) * PIECE;
        const size_t size = input->size - start < PIECE ? (size_t)(input->size - start) : PIECE;
        uint8_t bytes[PIECE];
        if (!dtt_input_seek(input, start, error) || !dtt_input_read(input, bytes, size, error))
            return false;
        votes += size >= LEAST_PIECE ? vote(bytes, size) : 0;
    }
    *verdict = votes > 0;
    return true;
}

int dtt_unscaled_depth(const dtt_values_seen *seen) {
    int count = 0, lowest = 0, highest = 0;
    for (int value = 0; value < DTT_SMALL_VALUES; value++)
        if (seen->small[value]) {
            lowest = count++ == 0 ? value : lowest;
            highest = value;
        }
    // A flat picture has few values, and a dark one scaled up from 12 bits or less has them at
    // least 16 apart.
    if (seen->large || count <= 16 || highest - lowest >= 12 * (count - 1))
        return 0;
    return highest < 256 ? 8 : highest < 1024 ? 10 : 12;
}
