// A frame of planar video, as raw YUV and Y4M hold it: luma, and then chroma. Samples of more than
// 8 bits take two bytes, little-endian.
#ifndef DTT_IO_PLANES_H
#define DTT_IO_PLANES_H

#include "io/picture_formats.h"

uint64_t dtt_frame_bytes(const dtt_frame_layout *layout);

// Reads the frame that starts at the input's position.
bool dtt_read_frame(dtt_reading *reading, const dtt_frame_layout *layout);

// The layout has the picture's size and depth. A grey picture gets grey chroma.
bool dtt_write_frame(const dtt_writing *writing, const dtt_frame_layout *layout);

// Stores samples of 8 or 10 bits in that way. Returns the bytes that they took.
size_t dtt_pack_samples(const int16_t *samples, size_t count, int depth, uint8_t *bytes);

#endif
