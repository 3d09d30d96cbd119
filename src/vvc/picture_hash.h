// The decoded picture hash SEI message (H.274, 8.8).
#ifndef DTT_VVC_PICTURE_HASH_H
#define DTT_VVC_PICTURE_HASH_H

#include "base/md5.h"
#include "base/memory.h"
#include "vvc/frame.h"

// dph_sei_hash_type.
typedef enum dtt_hash_type { DTT_MD5, DTT_CRC, DTT_CHECKSUM, DTT_HASH_TYPES } dtt_hash_type;

// A picture's hashes by type. A CRC or a checksum fills the start of its digest.
typedef struct dtt_picture_hashes {
    int components[DTT_HASH_TYPES]; // 1 or 3, or 0 for a type that is absent
    uint8_t digests[DTT_HASH_TYPES][DTT_COMPONENTS][DTT_MD5_SIZE];
} dtt_picture_hashes;

// Appends the RBSP of an SEI NAL unit with the frame's MD5.
void dtt_write_hash_sei(const dtt_frame *frame, dtt_buffer *rbsp);

// Adds the hashes in an SEI NAL unit to `hashes`, and passes over its other messages.
bool dtt_read_hash_sei(const dtt_buffer *rbsp, dtt_picture_hashes *hashes, dtt_error *error);

// Fails unless the frame matches every hash that is present.
bool dtt_check_frame_hashes(const dtt_frame *frame, const dtt_picture_hashes *hashes,
                            dtt_error *error);

#endif
