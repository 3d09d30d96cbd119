// Errors are values: a function that can fail returns false and says why in a dtt_error.
#ifndef DTT_BASE_ERROR_H
#define DTT_BASE_ERROR_H

#include <stdbool.h>

typedef struct dtt_error {
    char message[1024];
} dtt_error;

void dtt_describe(dtt_error *error, const char *format, ...) __attribute__((format(printf, 2, 3)));

// Sets the message and gives false. A macro, so that static analysis sees the false.
#define dtt_fail(error, ...) (dtt_describe(error, __VA_ARGS__), false)

// Puts "subject: " before the message.
void dtt_blame(dtt_error *error, const char *subject);

#endif
