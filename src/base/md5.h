// MD5 (RFC 1321): VVC's picture hash, and a name for content. It is no defence against forgery.
#ifndef DTT_BASE_MD5_H
#define DTT_BASE_MD5_H

#include <stddef.h>
#include <stdint.h>

#include "base/samples.h"

enum { DTT_MD5_SIZE = 16 };

typedef struct dtt_md5 {
    uint32_t state[4];
    uint64_t size;
    uint8_t pending[64];
} dtt_md5;

dtt_md5 dtt_md5_start(void);
void dtt_md5_add(dtt_md5 *md5, const void *bytes, size_t size);
void dtt_md5_add_integer(dtt_md5 *md5, int32_t value); // as four bytes, little-endian
void dtt_md5_finish(dtt_md5 *md5, uint8_t digest[DTT_MD5_SIZE]);

// The hash of each plane's samples as raw video holds them: a byte each at 8 bits, else two,
// little-endian. The later planes are hashed alongside the first, which costs little more.
void dtt_md5_of_planes(const dtt_plane *planes, int count, int depth,
                       uint8_t digests[][DTT_MD5_SIZE]);

// That hash of a picture's luma.
void dtt_md5_of_picture(const dtt_picture *picture, uint8_t digest[DTT_MD5_SIZE]);

#endif
