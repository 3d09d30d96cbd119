#include "vvc/picture_hash.h"

#include <string.h>

#include "base/md5.h"

enum { HASH_MESSAGE = 132, ONE_COMPONENT = 0x80, STOP_BYTE = 0x80, HASH_HEADER = 2 };
enum { MD5, CRC, CHECKSUM };

void dtt_write_picture_hash(const dtt_picture *picture, dtt_buffer *payload) {
    const uint8_t header[] = {HASH_MESSAGE, HASH_HEADER + DTT_MD5_SIZE, MD5, ONE_COMPONENT};
    uint8_t digest[DTT_MD5_SIZE];
    dtt_md5_of_picture(picture, digest);
    dtt_buffer_append(payload, header, sizeof header);
    dtt_buffer_append(payload, digest, sizeof digest);
    dtt_buffer_put(payload, STOP_BYTE);
}

static uint32_t crc_with(uint32_t crc, unsigned byte) {
    for (int bit = 7; bit >= 0; bit--)
        crc = ((crc << 1 | (byte >> bit & 1)) ^ (crc >> 15) * 0x1021) & 0xffff;
    return crc;
}

// Returns the digest's size.
static size_t hash_of(const dtt_picture *picture, int kind, uint8_t digest[DTT_MD5_SIZE]) {
    if (kind == MD5) {
        dtt_md5_of_picture(picture, digest);
        return DTT_MD5_SIZE;
    }
    uint32_t value = kind == CRC ? 0xffff : 0;
    for (int y = 0; y < picture->height; y++)
        for (int x = 0; x < picture->width; x++)
            for (int shift = 0; shift < picture->depth; shift += 8) {
                const unsigned byte = dtt_row(picture, y)[x] >> shift & 255;
                value = kind == CRC ? crc_with(value, byte)
                                    : value + (byte ^ ((x ^ y ^ (x ^ y) >> 8) & 255));
            }
    if (kind == CRC)
        value = crc_with(crc_with(value, 0), 0) << 16;
    for (int i = 0; i < 4; i++)
        digest[i] = (uint8_t)(value >> (24 - 8 * i));
    return kind == CRC ? 2 : 4;
}

// A message's type and size are each a run of 255s and one last byte, added up.
static size_t read_sum(const dtt_buffer *payload, size_t *next) {
    size_t sum = 0;
    for (unsigned byte = 255; byte == 255 && *next < payload->size; sum += byte)
        byte = payload->bytes[(*next)++];
    return sum;
}

bool dtt_check_picture_hash(const dtt_picture *picture, const dtt_buffer *payload, bool *found,
                            dtt_error *error) {
    size_t next = 0;
    do {
        const size_t type = read_sum(payload, &next), size = read_sum(payload, &next);
        if (size >= payload->size - next)
            return dtt_fail(error, "the stream is cut short in its picture hash");
        const uint8_t *message = payload->bytes + next;
        next += size;
        if (type != HASH_MESSAGE)
            continue;
        uint8_t digest[DTT_MD5_SIZE];
        const size_t length =
            size > 0 && message[0] <= CHECKSUM ? hash_of(picture, message[0], digest) : size;
        if (size < HASH_HEADER + length || memcmp(message + HASH_HEADER, digest, length) != 0)
            return dtt_fail(error, "the stream is damaged: the picture does not match its hash");
        *found = true;
    } while (payload->bytes[next] != STOP_BYTE);
    return true;
}
