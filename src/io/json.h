// JSON text, through Jansson, the same in every locale.
#ifndef DTT_IO_JSON_H
#define DTT_IO_JSON_H

#include <jansson.h>

#include "base/memory.h"
#include "io/json_outline.h"

// Returns a new reference, or NULL with an error that gives the line and column. It passes over a
// UTF-8 byte-order mark, and refuses a key given twice and an outline past the limits.
json_t *dtt_json_parse(const char *text, size_t size, dtt_error *error);

// Appends the value with its keys in byte order, and doubles in digits that read back exactly.
// A list or object of plain values takes one line; any other takes a line for each member.
bool dtt_json_format(const json_t *value, dtt_buffer *text, dtt_error *error);

// JSON holds Unicode, but a file name is any bytes. A byte that is no part of valid UTF-8 travels
// as a private-use character, U+EF80 to U+EFFF, so that every string comes back as it was.
void dtt_json_escape_bytes(const char *bytes, size_t size, dtt_buffer *utf8);
void dtt_json_restore_bytes(const char *utf8, size_t size, dtt_buffer *bytes);

#endif
