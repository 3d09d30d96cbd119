#include "base/md5.h"

#include <string.h>

#include "base/integer.h"

enum { CHUNK = 64 };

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

DTT_INLINE uint32_t word_at(const uint8_t *bytes) {
    return bytes[0] | bytes[1] << 8 | bytes[2] << 16 | (uint32_t)bytes[3] << 24;
}

// Gives the value, and stops the compiler from moving later terms of a sum in front of it.
DTT_INLINE uint32_t computed_first(uint32_t value) {
    __asm__("" : "+r"(value));
    return value;
}

// Step i of 64. Each waits for the b of the one before, so all that needs no b comes first.
DTT_INLINE void step(uint32_t state[4], const uint8_t chunk[CHUNK], int i) {
    static const int first_word[4] = {0, 1, 5, 0}, word_step[4] = {1, 5, 3, 7};
    const int round = i / 16, turn = turns[round][i % 4];
    const uint32_t a = state[0], b = state[1], c = state[2], d = state[3];
    uint32_t sum =
        a + sines[i] + word_at(&chunk[(first_word[round] + word_step[round] * i) % 16 * 4]);
    if (round == 0)
        sum = computed_first(sum) + (d ^ (b & (c ^ d)));
    else if (round == 1)
        sum = computed_first(sum + (c & ~d)) + (b & d);
    else if (round == 2)
        sum = computed_first(sum) + (b ^ computed_first(c ^ d));
    else
        sum = computed_first(sum) + (c ^ (b | ~d));
    state[0] = d;
    state[1] = b + (sum << turn | sum >> (32 - turn));
    state[2] = b;
    state[3] = c;
}

static void absorb(uint32_t state[4], const uint8_t chunk[CHUNK]) {
    uint32_t next[4] = {state[0], state[1], state[2], state[3]};
#pragma GCC unroll 64
    for (int i = 0; i < 64; i++)
        step(next, chunk, i);
    for (int i = 0; i < 4; i++)
        state[i] += computed_first(next[i]);
}

// One hash is a single chain of dependent steps, which leaves the processor room for a second.
static void absorb_two(uint32_t state[4], const uint8_t chunk[CHUNK], uint32_t other_state[4],
                       const uint8_t other_chunk[CHUNK]) {
    uint32_t next[4] = {state[0], state[1], state[2], state[3]};
    uint32_t other[4] = {other_state[0], other_state[1], other_state[2], other_state[3]};
#pragma GCC unroll 64
    for (int i = 0; i < 64; i++) {
        step(next, chunk, i);
        step(other, other_chunk, i);
    }
    for (int i = 0; i < 4; i++) {
        state[i] += computed_first(next[i]);
        other_state[i] += computed_first(other[i]);
    }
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

// A plane whose first samples, up to (x, y), have been hashed.
typedef struct plane_hash {
    dtt_md5 md5;
    dtt_plane plane;
    int sample_size, x, y;
    size_t bytes_left;
} plane_hash;

static plane_hash start_plane(const dtt_plane *plane, int depth) {
    const int sample_size = depth > 8 ? 2 : 1;
    return (plane_hash){.md5 = dtt_md5_start(),
                        .plane = *plane,
                        .sample_size = sample_size,
                        .bytes_left = (size_t)plane->width * (size_t)plane->height * sample_size};
}

DTT_INLINE void store_samples(const int16_t *restrict samples, int count, int sample_size,
                              uint8_t *restrict bytes) {
    if (sample_size == 1) {
        for (int i = 0; i < count; i++)
            bytes[i] = (uint8_t)samples[i];
        return;
    }
    for (int i = 0; i < count; i++) {
        bytes[2 * i] = (uint8_t)samples[i];
        bytes[2 * i + 1] = (uint8_t)(samples[i] >> 8);
    }
}

// Gathers the next bytes, across the ends of rows, where an MD5 keeps an unfinished chunk.
static const uint8_t *gather(plane_hash *hash, int size) {
    for (int done = 0; done < size;) {
        if (hash->x == hash->plane.width) {
            hash->x = 0;
            hash->y++;
        }
        const int count =
            dtt_min((size - done) >> (hash->sample_size - 1), hash->plane.width - hash->x);
        store_samples(dtt_sample_at(&hash->plane, hash->x, hash->y), count, hash->sample_size,
                      hash->md5.pending + done);
        hash->x += count;
        done += count * hash->sample_size;
    }
    return hash->md5.pending;
}

DTT_INLINE const uint8_t *next_chunk(plane_hash *hash) {
    hash->bytes_left -= CHUNK;
    hash->md5.size += CHUNK;
    const int count = hash->sample_size == 1 ? CHUNK : CHUNK / 2;
    if (hash->x + count > hash->plane.width)
        return gather(hash, CHUNK);
    const int16_t *samples = dtt_sample_at(&hash->plane, hash->x, hash->y);
    hash->x += count;
    if (hash->sample_size == 1)
        store_samples(samples, CHUNK, 1, hash->md5.pending);
    else if (__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__)
        return (const uint8_t *)samples;
    else
        store_samples(samples, CHUNK / 2, 2, hash->md5.pending);
    return hash->md5.pending;
}

static void finish_plane(plane_hash *hash, uint8_t digest[DTT_MD5_SIZE]) {
    while (hash->bytes_left >= CHUNK)
        absorb(hash->md5.state, next_chunk(hash));
    gather(hash, (int)hash->bytes_left);
    hash->md5.size += hash->bytes_left;
    dtt_md5_finish(&hash->md5, digest);
}

void dtt_md5_of_planes(const dtt_plane *planes, int count, int depth,
                       uint8_t digests[][DTT_MD5_SIZE]) {
    plane_hash first = start_plane(&planes[0], depth);
    for (int i = 1; i < count; i++) {
        plane_hash other = start_plane(&planes[i], depth);
        while (first.bytes_left >= CHUNK && other.bytes_left >= CHUNK)
            absorb_two(first.md5.state, next_chunk(&first), other.md5.state, next_chunk(&other));
        finish_plane(&other, digests[i]);
    }
    finish_plane(&first, digests[0]);
}

void dtt_md5_of_picture(const dtt_picture *picture, uint8_t digest[DTT_MD5_SIZE]) {
    const dtt_plane luma = dtt_picture_plane(picture, DTT_Y);
    plane_hash hash = start_plane(&luma, picture->depth);
    finish_plane(&hash, digest);
}
