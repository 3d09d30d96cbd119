// Checked allocation. Everything here is released with free().
#ifndef DTT_BASE_MEMORY_H
#define DTT_BASE_MEMORY_H

#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>

#include "base/error.h"

enum { DTT_ALIGNMENT = 64 };

// Returns `count` zeroed items on a DTT_ALIGNMENT boundary, or NULL with the error set.
void *dtt_allocate(size_t count, size_t size, dtt_error *error);

// The same without the boundary. Pages of a large block take no memory until they are written, so
// this suits a size that a stream only claims.
void *dtt_allocate_lazily(size_t count, size_t size, dtt_error *error);

// The first DTT_ALIGNMENT boundary at or after an address.
static inline void *dtt_aligned(void *memory) {
    return (char *)memory + (-(uintptr_t)memory & (DTT_ALIGNMENT - 1));
}

// Bytes that grow. A failed append sets `failed` and later ones do nothing, so one check at the
// end is enough. All zeros is an empty buffer.
typedef struct dtt_buffer {
    uint8_t *bytes;
    size_t size, capacity;
    bool failed;
} dtt_buffer;

void dtt_buffer_append(dtt_buffer *buffer, const void *bytes, size_t size);
void dtt_buffer_put(dtt_buffer *buffer, unsigned byte);
bool dtt_buffer_check(const dtt_buffer *buffer, dtt_error *error);
void dtt_buffer_free(dtt_buffer *buffer);

#endif
