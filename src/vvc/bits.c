#include "vvc/bits.h"

#include "base/integer.h"

enum { MAX_PREFIX = 24, MAX_SKIPPED_PREFIX = 32 };

static bool is_sound(const dtt_bits *bits) {
    return !bits->cut && !bits->damaged && !bits->unsupported;
}

bool dtt_flag_bit(dtt_bits *bits, bool value) {
    const int shift = 7 - (int)(bits->position % 8);
    const size_t byte = bits->position++ / 8;
    if (bits->out) {
        if (shift == 7)
            dtt_buffer_put(bits->out, 0);
        if (!bits->out->failed)
            bits->out->bytes[bits->out->size - 1] |= (uint8_t)(value << shift);
        return value;
    }
    bits->cut |= is_sound(bits) && byte >= bits->size;
    return is_sound(bits) && (bits->in[byte] >> shift & 1);
}

int dtt_fixed_field(dtt_bits *bits, int count, int value) {
    int result = 0;
    for (int i = count - 1; i >= 0; i--)
        result = 2 * result + dtt_flag_bit(bits, value >> i & 1);
    return result;
}

int dtt_unsigned_field(dtt_bits *bits, int value, int limit) {
    dtt_expect(bits, !bits->out || value >= 0);
    const int code = dtt_clamp(value, 0, 1 << MAX_PREFIX) + 1;
    int zeros = 0;
    while (zeros < MAX_PREFIX && !dtt_flag_bit(bits, zeros == dtt_log2(code)))
        zeros++;
    const int result = (1 << zeros) - 1 + dtt_fixed_field(bits, zeros, code);
    dtt_expect(bits, zeros < MAX_PREFIX && result <= limit);
    return is_sound(bits) ? result : 0;
}

int dtt_signed_field(dtt_bits *bits, int value, int limit) {
    const int code = dtt_unsigned_field(bits, 2 * abs(value) - (value > 0), 2 * limit);
    return code % 2 ? (code + 1) / 2 : -code / 2;
}

void dtt_skip_bits(dtt_bits *bits, int count) {
    for (int i = 0; i < count && is_sound(bits); i++)
        dtt_flag_bit(bits, false);
}

void dtt_skip_exp_golomb(dtt_bits *bits, int count) {
    for (int i = 0; i < count && is_sound(bits); i++) {
        int zeros = 0;
        while (zeros < MAX_SKIPPED_PREFIX && !dtt_flag_bit(bits, true))
            zeros++;
        dtt_expect(bits, zeros < MAX_SKIPPED_PREFIX);
        dtt_skip_bits(bits, zeros);
    }
}

void dtt_require(dtt_bits *bits, bool supported, const char *feature) {
    if (!supported && is_sound(bits))
        bits->unsupported = feature;
}

void dtt_expect(dtt_bits *bits, bool valid) {
    bits->damaged |= !valid && is_sound(bits);
}

void dtt_align(dtt_bits *bits, bool stop_bit) {
    if (stop_bit)
        dtt_expect(bits, dtt_flag_bit(bits, true));
    while (bits->position % 8)
        dtt_expect(bits, !dtt_flag_bit(bits, false));
}

bool dtt_refuse(const char *feature, dtt_error *error) {
    return dtt_fail(error, "the stream uses %s: unsupported by this decoder", feature);
}

bool dtt_bits_check(const dtt_bits *bits, const char *header, dtt_error *error) {
    if (bits->unsupported)
        return dtt_refuse(bits->unsupported, error);
    return is_sound(bits) || dtt_fail(error, "the stream is %s in its %s",
                                      bits->cut ? "cut short" : "damaged", header);
}
