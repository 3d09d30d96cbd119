// Header fields, in either direction. Each call writes the value that it is given, or reads one,
// and returns the value. So one description of a header serves the encoder and the decoder.
#ifndef DTT_VVC_BITS_H
#define DTT_VVC_BITS_H

#include "base/memory.h"

typedef struct dtt_bits {
    dtt_buffer *out; // to write; NULL to read `in`
    const uint8_t *in;
    size_t size, position; // in bytes, and in bits
    // The first thing that reading met, after which it finds only zeros.
    bool cut, damaged;
    const char *unsupported;
} dtt_bits;

int dtt_fixed_field(dtt_bits *bits, int count, int value); // up to 30 bits
bool dtt_flag_bit(dtt_bits *bits, bool value);
int dtt_unsigned_field(dtt_bits *bits, int value, int limit); // Exp-Golomb; damaged past `limit`
int dtt_signed_field(dtt_bits *bits, int value, int limit);

// Fields that do not bear on an intra picture. Zeros are written.
void dtt_skip_bits(dtt_bits *bits, int count);
void dtt_skip_exp_golomb(dtt_bits *bits, int count); // signed or not, of up to 32 bits each

// Notes that the stream uses something that this decoder lacks, unless `supported`.
void dtt_require(dtt_bits *bits, bool supported, const char *feature);

// Notes damage, unless `valid`.
void dtt_expect(dtt_bits *bits, bool valid);

// Zeros up to the end of the byte, after a one if `stop_bit`.
void dtt_align(dtt_bits *bits, bool stop_bit);

// Fails, and names a feature that the stream uses and this decoder lacks.
bool dtt_refuse(const char *feature, dtt_error *error);

// Turns what reading met into an error that names the header.
bool dtt_bits_check(const dtt_bits *bits, const char *header, dtt_error *error);

#endif
