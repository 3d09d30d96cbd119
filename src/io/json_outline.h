// What one pass over JSON text tells, with no allocation and no recursion. A parsed value takes up
// to a hundred times the bytes of its text, so text that no file of ours resembles is refused
// first.
#ifndef DTT_IO_JSON_OUTLINE_H
#define DTT_IO_JSON_OUTLINE_H

#include <stddef.h>

#include "base/error.h"

enum { DTT_MAX_JSON_DEPTH = 64 };

// Checks the text against the limits in docs/models.md, but not its syntax.
bool dtt_json_check_outline(const char *text, size_t size, dtt_error *error);

// The items in the list that the outermost object has under this key, or 0 if there is none.
size_t dtt_json_count_items(const char *text, size_t size, const char *key);

#endif
