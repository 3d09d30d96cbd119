#include "base/md5.h"

#include <string.h>

// The integer part of 2^32 |sin(i + 1)|.
static const uint32_t sines[64] = {
    0xd76aa478, 0xe8c7b756, 0x242070db, 0xc1bdceee, 0xf57c0faf, 0x4787c62a, 0xa8304613, 0xfd469501,
    0x698098d8, 0x8b44f7af, 0xffff5bb1, 0x895cd7be, 0x6b901122, 0xfd987193, 0xa679438e, 0x49b40821,
    0xf61e2562, 0xc040b340, 0x265e5a51, 0xe9b6c7aa, 0xd62f105d, 0x02441453, 0xd8a1e681, 0xe7d3fbc8,
    0x21e1cde6, 0xc33707d6, 0xf4d50d87, 0x455a14ed, 0xa9e3e905, 0xfcefa3f8, 0x676f02d9, 0x8d2a4c8a,
    0xfffa3942, 0x8771f681, 0x6d9d6122, 0xfde5380c, 0xa4beea44, 0x4bdecfa9, 0xf6bb4b60, 0xbebfbc70,
    0x289b7ec6, 0xeaa127fa, 0xd4ef3085, 0x04881d05, 0xd9d4d039, 0xe6db99e5, 0x1fa27cf8, 0xc4ac5665,
    0xf4292244, 0x432aff97, 0xab9423a7, 0xfc93a039, 0x655b59c3, 0x8f0ccc92, 0xffeff47d, 0x85845dd1,
    0x6fa87e4f, 0xfe2ce6e0, 0xa3014314, 0x4e0811a1, 0xf7537e82, 0xbd3af235, 0x2ad7d2bb, 0xeb86d391};
static const uint8_t turns[4][4] = {
    {7, 12, 17, 22}, {5, 9, 14, 20}, {4, 11, 16, 23}, {6, 10, 15, 21}};

static void absorb(uint32_t state[4], const uint8_t chunk[64]) {
    static const int first_word[4] = {0, 1, 5, 0}, word_step[4] = {1, 5, 3, 7};
    uint32_t a = state[0], b = state[1], c = state[2], d = state[3];
#pragma GCC unroll 64
    for (int i = 0; i < 64; i++) {
        const int round = i / 16, turn = turns[round][i % 4];
        const uint32_t mixes[4] = {d ^ (b & (c ^ d)), c ^ (d & (b ^ c)), b ^ c ^ d, c ^ (b | ~d)};
        const uint8_t *word = &chunk[(first_word[round] + word_step[round] * i) % 16 * 4];
        const uint32_t sum = a + sines[i] +
                             (word[0] | word[1] << 8 | word[2] << 16 | (uint32_t)word[3] << 24) +
                             mixes[round];
        a = d;
        d = c;
        c = b;
        b += sum << turn | sum >> (32 - turn);
    }
    state[0] += a;
    state[1] += b;
    state[2] += c;
    state[3] += d;
}

dtt_md5 dtt_md5_start(void) {
    return (dtt_md5){.state = {0x67452301, 0xefcdab89, 0x98badcfe, 0x10325476}};
}

void dtt_md5_add(dtt_md5 *md5, const void *bytes, size_t size) {
    for (const uint8_t *next = bytes; size > 0;) {
        const size_t held = md5->size % 64, taken = size < 64 - held ? size : 64 - held;
        memcpy(md5->pending + held, next, taken);
        if (held + taken == 64)
            absorb(md5->state, md5->pending);
        md5->size += taken;
        next += taken;
        size -= taken;
    }
}

void dtt_md5_add_integer(dtt_md5 *md5, int32_t value) {
    const uint32_t bits = (uint32_t)value;
    const uint8_t bytes[4] = {bits & 255, bits >> 8 & 255, bits >> 16 & 255, bits >> 24};
    dtt_md5_add(md5, bytes, sizeof bytes);
}

void dtt_md5_finish(dtt_md5 *md5, uint8_t digest[DTT_MD5_SIZE]) {
    static const uint8_t padding[64] = {0x80};
    const uint64_t bits = md5->size * 8;
    dtt_md5_add(md5, padding, 1 + (119 - md5->size % 64) % 64);
    dtt_md5_add_integer(md5, (int32_t)bits);
    dtt_md5_add_integer(md5, (int32_t)(bits >> 32));
    for (int i = 0; i < DTT_MD5_SIZE; i++)
        digest[i] = (uint8_t)(md5->state[i / 4] >> (i % 4 * 8));
}

void dtt_md5_of_picture(const dtt_picture *picture, uint8_t digest[DTT_MD5_SIZE]) {
    uint8_t bytes[2 * DTT_MAX_PICTURE_SIDE];
    const size_t width = (size_t)picture->width;
    dtt_md5 md5 = dtt_md5_start();
    for (int y = 0; y < picture->height; y++) {
        const int16_t *row = dtt_row(picture, y);
        if (picture->depth == 8) {
            for (size_t x = 0; x < width; x++)
                bytes[x] = (uint8_t)row[x];
        } else {
            for (size_t x = 0; x < width; x++) {
                bytes[2 * x] = (uint8_t)row[x];
                bytes[2 * x + 1] = (uint8_t)(row[x] >> 8);
            }
        }
        dtt_md5_add(&md5, bytes, picture->depth == 8 ? width : 2 * width);
    }
    dtt_md5_finish(&md5, digest);
}
