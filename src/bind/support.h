// What every binding shares. A Lua error unwinds by longjmp, so memory goes to the collector before
// anything can raise: in an object, in scratch space, or behind a guard.
//
// The module `dttplus.core` is private to the Lua layer, which checks users' arguments and words
// the errors. Still, no value passed to it may crash the interpreter.
#ifndef DTT_BIND_SUPPORT_H
#define DTT_BIND_SUPPORT_H

#include <lauxlib.h>
#include <lua.h>

#include "base/job.h"
#include "base/memory.h"
#include "base/samples.h"
#include "kernel/transform.h"

// Raises the message as it is; the Lua layer adds the caller's line.
_Noreturn void dtt_raise(lua_State *L, const dtt_error *error);
_Noreturn void dtt_raisef(lua_State *L, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

// Objects are aligned userdata with their data inside, so the collector feels their size and
// none needs a finaliser. `head` bytes are zeroed; `tail` more follow on an aligned boundary.
void *dtt_push_object(lua_State *L, const char *type, size_t head, size_t tail, void **tail_start);
void *dtt_to_object(lua_State *L, int index, const char *type);

dtt_blocks *dtt_push_blocks(lua_State *L, int width, int height, int depth, size_t count);
dtt_picture *dtt_push_picture(lua_State *L, int width, int height, int depth, bool colour);
dtt_kernel *dtt_push_kernel(lua_State *L);
const dtt_blocks *dtt_to_blocks(lua_State *L, int index);
const dtt_blocks *dtt_to_residuals(lua_State *L,
                                   int index); // checks the range, and that kernels fit
const dtt_picture *dtt_to_picture(lua_State *L, int index);
const dtt_kernel *dtt_to_kernel(lua_State *L, int index);

// A table has room for this shape, which must be valid. A transition keeps alive the table at
// `table_index`.
dtt_nonseparable_table *dtt_push_table(lua_State *L, dtt_table_shape shape);
dtt_nonseparable *dtt_push_nonseparable(lua_State *L, int table_index);
const dtt_nonseparable_table *dtt_to_table(lua_State *L, int index);
const dtt_nonseparable *dtt_to_nonseparable(lua_State *L, int index);

// Reads a list {row, column, nonseparable or false, row, ...} for blocks of one size, and returns
// how many transforms it held. They live as long as the list does.
int dtt_to_transforms(lua_State *L, int index, int width, int height, dtt_transform *transforms,
                      int capacity);

// Pushes zeroed, aligned memory that lives while it is on the stack.
void *dtt_push_scratch(lua_State *L, size_t count, size_t size);

// Pushes a zeroed struct for core code to fill with memory or files of its own. `release` gets it
// once, when the calling function returns or raises. Leave it on the stack.
void *dtt_push_guard(lua_State *L, size_t size, void (*release)(void *));
dtt_buffer *dtt_push_guarded_buffer(lua_State *L);

// Checked values, from the stack or from a field of the table at `index`. Numbers must be finite.
int dtt_to_int(lua_State *L, int index, int low, int high);
double dtt_to_number(lua_State *L, int index);
int dtt_to_depth(lua_State *L, int index);
const char *dtt_to_path(lua_State *L, int index);
int dtt_int_field(lua_State *L, int index, const char *name, int low, int high);
double dtt_number_field(lua_State *L, int index, const char *name);
bool dtt_flag_field(lua_State *L, int index, const char *name);
int dtt_choice_field(lua_State *L, int index, const char *name, const char *const *choices);

// Set a field of the table on top of the stack.
void dtt_set_integer(lua_State *L, const char *name, lua_Integer value);
void dtt_set_number(lua_State *L, const char *name, double value);
void dtt_set_string(lua_State *L, const char *name, const char *value);

// Lists of numbers, and matrices as lists of rows. The readers push scratch space for the values.
void dtt_push_numbers(lua_State *L, const double *values, size_t count);
void dtt_push_matrix(lua_State *L, const double *values, size_t rows, size_t columns);
double *dtt_to_numbers(lua_State *L, int index, size_t *count);
double *dtt_to_matrix(lua_State *L, int index, size_t *rows, size_t *columns);

// Pushes the bytes as lower-case hexadecimal.
void dtt_push_hex(lua_State *L, const uint8_t *bytes, size_t size);

// A job with this Lua state's threads, SIMD level, progress bar and Ctrl-C.
dtt_job dtt_job_of(lua_State *L);

#endif
