#include "base/job.h"

#include <stdatomic.h>
#include <stdint.h>
#include <time.h>

#ifdef _OPENMP
#include <omp.h>
#endif

typedef struct loop {
    const dtt_job *job;
    size_t count;
    dtt_task task;
    void *context;
    atomic_size_t next, done;
    size_t first_failure;
    dtt_error *error;
} loop;

static _Thread_local bool inside_loop;

dtt_job dtt_job_part(const dtt_job *job, double from, double to) {
    dtt_job part = *job;
    part.from = job->from + from * (job->to - job->from);
    part.to = job->from + to * (job->to - job->from);
    return part;
}

bool dtt_job_continue(const dtt_job *job, dtt_error *error) {
    return !job->interrupted || !job->interrupted(job->host) || dtt_fail(error, "interrupted");
}

bool dtt_job_advance(const dtt_job *job, double share, dtt_error *error) {
    if (job->progress && !inside_loop)
        job->progress(job->host, job->from + share * (job->to - job->from));
    return dtt_job_continue(job, error);
}

static void record_failure(loop *self, size_t item, const dtt_error *error) {
    atomic_store(&self->next, self->count);
#ifdef _OPENMP
#pragma omp critical(dtt_failure)
#endif
    if (item < self->first_failure) {
        self->first_failure = item;
        *self->error = *error;
    }
}

static void take_items(loop *self, bool reports) {
    const dtt_job *job = self->job;
    const bool was_inside = inside_loop;
    inside_loop = true;
    for (size_t item; (item = atomic_fetch_add(&self->next, 1)) < self->count;) {
        dtt_error error;
        if (!dtt_job_continue(job, &error) || !self->task(self->context, item, &error))
            record_failure(self, item, &error);
        const double share = (double)(atomic_fetch_add(&self->done, 1) + 1) / (double)self->count;
        if (reports && job->progress)
            job->progress(job->host, job->from + share * (job->to - job->from));
    }
    inside_loop = was_inside;
}

bool dtt_parallel_for(const dtt_job *job, size_t count, dtt_task task, void *context,
                      dtt_error *error) {
    loop self = {job, count, task, context, 0, 0, SIZE_MAX, error};
#ifdef _OPENMP
    if (!inside_loop && job->threads > 1 && count > 1) {
#pragma omp parallel num_threads(job->threads)
        take_items(&self, omp_get_thread_num() == 0);
        return self.first_failure == SIZE_MAX;
    }
#endif
    take_items(&self, !inside_loop);
    return self.first_failure == SIZE_MAX;
}

int dtt_available_threads(void) {
#ifdef _OPENMP
    return omp_get_max_threads();
#else
    return 1;
#endif
}

double dtt_thread_seconds(void) {
    struct timespec now = {0};
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}
