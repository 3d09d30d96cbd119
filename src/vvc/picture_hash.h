// The decoded picture hash SEI message (H.274, 8.8).
#ifndef DTT_VVC_PICTURE_HASH_H
#define DTT_VVC_PICTURE_HASH_H

#include "base/memory.h"
#include "base/samples.h"

// Appends the payload of an SEI NAL unit with the picture's MD5.
void dtt_write_picture_hash(const dtt_picture *picture, dtt_buffer *payload);

// Checks any hash, of any of the three kinds, in an SEI NAL unit, and sets `found` if there is one.
bool dtt_check_picture_hash(const dtt_picture *picture, const dtt_buffer *payload, bool *found,
                            dtt_error *error);

#endif
