// A picture's luma as a small PNG in memory, to lie under a plot.
#ifndef DTT_IO_PREVIEW_H
#define DTT_IO_PREVIEW_H

#include "base/job.h"
#include "base/memory.h"
#include "base/samples.h"

// Appends an 8-bit PNG. Each of its samples is the mean of a square of `shrink` by `shrink`.
bool dtt_write_preview(const dtt_job *job, const dtt_picture *picture, int shrink, dtt_buffer *png,
                       dtt_error *error);

#endif
