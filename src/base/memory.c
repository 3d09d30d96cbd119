#include "base/memory.h"

#include <string.h>

static void *checked(void *memory, size_t count, size_t size, dtt_error *error) {
    if (!memory)
        dtt_describe(error, "not enough memory for %zu items of %zu bytes", count, size);
    return memory;
}

void *dtt_allocate(size_t count, size_t size, dtt_error *error) {
    void *memory = NULL;
    if (size == 0 || count < SIZE_MAX / 2 / size) {
        const size_t units = count * size / DTT_ALIGNMENT + 1;
        memory = aligned_alloc(DTT_ALIGNMENT, units * DTT_ALIGNMENT);
    }
    return checked(memory ? memset(memory, 0, count * size) : NULL, count, size, error);
}

void *dtt_allocate_lazily(size_t count, size_t size, dtt_error *error) {
    return checked(calloc(count, size), count, size, error);
}

void dtt_buffer_append(dtt_buffer *buffer, const void *bytes, size_t size) {
    if (buffer->failed || size == 0)
        return;
    if (size > buffer->capacity - buffer->size) {
        const size_t capacity = (buffer->size + size) / 2 * 3 + 256;
        uint8_t *grown = size < SIZE_MAX / 4 ? realloc(buffer->bytes, capacity) : NULL;
        if (!grown) {
            buffer->failed = true;
            return;
        }
        buffer->bytes = grown;
        buffer->capacity = capacity;
    }
    memcpy(buffer->bytes + buffer->size, bytes, size);
    buffer->size += size;
}

void dtt_buffer_put(dtt_buffer *buffer, unsigned byte) {
    const uint8_t low = (uint8_t)byte;
    dtt_buffer_append(buffer, &low, 1);
}

bool dtt_buffer_check(const dtt_buffer *buffer, dtt_error *error) {
    return !buffer->failed || dtt_fail(error, "not enough memory past %zu bytes", buffer->size);
}

void dtt_buffer_free(dtt_buffer *buffer) {
    free(buffer->bytes);
    *buffer = (dtt_buffer){0};
}
