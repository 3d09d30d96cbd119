#include "base/error.h"

#include <stdarg.h>
#include <stdio.h>

void dtt_describe(dtt_error *error, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(error->message, sizeof error->message, format, arguments);
    va_end(arguments);
}

void dtt_blame(dtt_error *error, const char *subject) {
    const dtt_error cause = *error;
    dtt_describe(error, "%.500s: %.500s", subject, cause.message);
}
