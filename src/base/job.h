// How long work runs: its threads and SIMD level, and its link to whoever waits for it.
#ifndef DTT_BASE_JOB_H
#define DTT_BASE_JOB_H

#include <stddef.h>

#include "base/error.h"

typedef struct dtt_job {
    int threads;
    const struct dtt_dsp *dsp;
    bool (*interrupted)(void *host);               // optional; called from any thread
    void (*progress)(void *host, double fraction); // optional; called from the first thread only
    void *host;
    double from, to; // the share of the whole task that this job stands for
} dtt_job;

// The same job, standing for a share of its own progress.
dtt_job dtt_job_part(const dtt_job *job, double from, double to);

// Fails once the job is interrupted. A task calls it at least every tenth of a second.
bool dtt_job_continue(const dtt_job *job, dtt_error *error);

// The same, for serial work on the calling thread, which also reports the share that is done.
bool dtt_job_advance(const dtt_job *job, double share, dtt_error *error);

typedef bool (*dtt_task)(void *context, size_t item, dtt_error *error);

// Runs the task on items 0 to count - 1, in any order, and reports the failure of the lowest item.
// The calling thread takes part, with as many more as can start: none inside another such loop.
// A task may count on no more stack than the caller has, which docs/install.md gives.
bool dtt_parallel_for(const dtt_job *job, size_t count, dtt_task task, void *context,
                      dtt_error *error);

// The number in OMP_NUM_THREADS, or else the processors that this process may use.
int dtt_available_threads(void);

// Seconds of processor time that the calling thread has used.
double dtt_thread_seconds(void);

#endif
