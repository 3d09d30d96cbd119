#include "vvc/picture_hash.h"

#include <string.h>

enum { HASH_MESSAGE = 132, SINGLE_COMPONENT_FLAG = 0x80, STOP_BYTE = 0x80, HASH_HEADER = 2 };

static const size_t DIGEST_SIZES[DTT_HASH_TYPES] = {DTT_MD5_SIZE, 2, 4};

void dtt_write_hash_sei(const dtt_frame *frame, dtt_buffer *rbsp) {
    const int components = dtt_component_count(frame->colour), size = components * DTT_MD5_SIZE;
    const uint8_t header[] = {HASH_MESSAGE, (uint8_t)(HASH_HEADER + size), DTT_MD5,
                              frame->colour ? 0 : SINGLE_COMPONENT_FLAG};
    uint8_t digests[DTT_COMPONENTS][DTT_MD5_SIZE];
    dtt_md5_of_planes(frame->planes, components, frame->depth, digests);
    dtt_buffer_append(rbsp, header, sizeof header);
    dtt_buffer_append(rbsp, digests, (size_t)size);
    dtt_buffer_put(rbsp, STOP_BYTE);
}

// A message's type and size are each a run of 255s and one last byte, added up.
static size_t read_sum(const dtt_buffer *rbsp, size_t *next) {
    size_t sum = 0;
    for (unsigned byte = 255; byte == 255 && *next < rbsp->size; sum += byte)
        byte = rbsp->bytes[(*next)++];
    return sum;
}

// Returns false if the message is too short, or contradicts an earlier one.
static bool read_hash(const uint8_t *message, size_t size, dtt_picture_hashes *hashes) {
    if (size < HASH_HEADER)
        return false;
    const int type = message[0];
    if (type >= DTT_HASH_TYPES) // reserved, and so to be ignored
        return true;
    const size_t length = DIGEST_SIZES[type];
    const int components = message[1] & SINGLE_COMPONENT_FLAG ? 1 : DTT_COMPONENTS;
    if (size < HASH_HEADER + components * length)
        return false;
    for (int c = 0; c < components; c++) {
        const uint8_t *digest = message + HASH_HEADER + c * length;
        if (c < hashes->components[type] && memcmp(hashes->digests[type][c], digest, length) != 0)
            return false;
        memcpy(hashes->digests[type][c], digest, length);
    }
    if (components > hashes->components[type])
        hashes->components[type] = components;
    return true;
}

bool dtt_read_hash_sei(const dtt_buffer *rbsp, dtt_picture_hashes *hashes, dtt_error *error) {
    size_t next = 0;
    do {
        const size_t type = read_sum(rbsp, &next), size = read_sum(rbsp, &next);
        if (size >= rbsp->size - next)
            return dtt_fail(error, "the stream is cut short in its picture hash");
        if (type == HASH_MESSAGE && !read_hash(rbsp->bytes + next, size, hashes))
            return dtt_fail(error, "the stream is damaged in its picture hash");
        next += size;
    } while (next + 1 < rbsp->size || rbsp->bytes[next] != STOP_BYTE);
    return true;
}

// The remainder by x^16 + x^12 + x^5 + 1, a byte at a time.
static uint32_t crc_with(uint32_t crc, uint32_t byte) {
    uint32_t quotient = crc >> 8 ^ byte;
    quotient ^= quotient >> 4;
    return (crc << 8 ^ quotient << 12 ^ quotient << 5 ^ quotient) & 0xffff;
}

static uint32_t crc_of(const dtt_plane *plane, int depth) {
    uint32_t crc = 0x1d0f; // H.274 starts from 0xffff and appends two zero bytes, to the same end
    for (int y = 0; y < plane->height; y++) {
        const int16_t *row = dtt_sample_at(plane, 0, y);
        for (int x = 0; x < plane->width; x++) {
            crc = crc_with(crc, row[x] & 255);
            if (depth > 8)
                crc = crc_with(crc, row[x] >> 8 & 255);
        }
    }
    return crc;
}

static uint32_t checksum_of(const dtt_plane *plane, int depth) {
    uint32_t sum = 0;
    for (int y = 0; y < plane->height; y++) {
        const int16_t *row = dtt_sample_at(plane, 0, y);
        for (int x = 0; x < plane->width; x++) {
            const int mask = (x ^ y ^ (x ^ y) >> 8) & 255;
            sum += (uint32_t)(((row[x] & 255) ^ mask) + (depth > 8 ? row[x] >> 8 ^ mask : 0));
        }
    }
    return sum;
}

static void hash_frame(const dtt_frame *frame, dtt_hash_type type, int components,
                       uint8_t digests[][DTT_MD5_SIZE]) {
    if (type == DTT_MD5) {
        dtt_md5_of_planes(frame->planes, components, frame->depth, digests);
        return;
    }
    for (int c = 0; c < components; c++) {
        uint32_t value = (type == DTT_CRC ? crc_of : checksum_of)(&frame->planes[c], frame->depth);
        for (size_t i = DIGEST_SIZES[type]; i-- > 0; value >>= 8)
            digests[c][i] = (uint8_t)value;
    }
}

bool dtt_check_frame_hashes(const dtt_frame *frame, const dtt_picture_hashes *hashes,
                            dtt_error *error) {
    for (dtt_hash_type type = 0; type < DTT_HASH_TYPES; type++) {
        if (hashes->components[type] == 0)
            continue;
        const int components = frame->colour ? hashes->components[type] : 1;
        uint8_t digests[DTT_COMPONENTS][DTT_MD5_SIZE];
        hash_frame(frame, type, components, digests);
        for (int c = 0; c < components; c++)
            if (memcmp(digests[c], hashes->digests[type][c], DIGEST_SIZES[type]) != 0)
                return dtt_fail(error,
                                "the stream is damaged: the picture does not match its hash");
    }
    return true;
}
