// Opens an input with libtiff, whose messages then go to the reading instead of stderr.
#ifndef DTT_IO_TIFF_FILE_H
#define DTT_IO_TIFF_FILE_H

#include <tiffio.h>

#include "io/picture_formats.h"

typedef struct dtt_tiff_file {
    dtt_reading *reading;
    TIFF *tiff;
    bool complained; // and the reading's error has the first complaint
} dtt_tiff_file;

// `self` must stay where it is until TIFFClose.
bool dtt_tiff_open(dtt_tiff_file *self, dtt_reading *reading);

// Gives false, with libtiff's own complaint if it has made one, or else with `cause`.
bool dtt_tiff_fail(dtt_tiff_file *self, const char *cause);

#endif
