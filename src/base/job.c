// Each loop starts its own threads and joins them. With no pool there is nothing for a forked child
// to wait on, and a thread that cannot start only leaves more items to the others.
#define _GNU_SOURCE // sched_getaffinity
#include "base/job.h"

#include <limits.h>
#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>
#include <stdint.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <time.h>
#include <unistd.h>

// A thread takes address space for its stack, and glibc reserves a heap for it too.
enum { STACK_BYTES = 4 << 20, HEAP_BYTES = 64 << 20 };

#ifdef DTT_ONE_THREAD
enum { MAX_THREADS = 1 };
#else
enum { MAX_THREADS = INT_MAX };
#endif

typedef struct loop {
    const dtt_job *job;
    size_t count;
    dtt_task task;
    void *context;
    atomic_size_t next, done;
    pthread_mutex_t failure_lock;
    size_t first_failure;
    dtt_error *error;
} loop;

// In its default model, glibc allocates this at a thread's first use, and aborts if it cannot.
#ifdef __GLIBC__
__attribute__((tls_model("initial-exec")))
#endif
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
    pthread_mutex_lock(&self->failure_lock);
    if (item < self->first_failure) {
        self->first_failure = item;
        *self->error = *error;
    }
    pthread_mutex_unlock(&self->failure_lock);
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

static void *run_worker(void *self) {
    take_items(self, false);
    return NULL;
}

static size_t at_most(size_t count, uintmax_t limit) {
    return count < limit ? count : (size_t)limit;
}

// Under a limit on memory, threads get half of it at most, or they would leave none for the work.
static size_t affordable_workers(size_t wanted) {
    struct rlimit limit;
    if (getrlimit(RLIMIT_AS, &limit) == 0)
        wanted = at_most(wanted, limit.rlim_cur / 2 / (STACK_BYTES + HEAP_BYTES));
    if (getrlimit(RLIMIT_DATA, &limit) == 0)
        wanted = at_most(wanted, limit.rlim_cur / 2 / STACK_BYTES);
    return wanted;
}

// Returns how many of them started.
static size_t start_workers(loop *self, pthread_t *workers, size_t wanted) {
    pthread_attr_t attributes;
    if (pthread_attr_init(&attributes) != 0)
        return 0;
    size_t started = 0;
    if (pthread_attr_setstacksize(&attributes, STACK_BYTES) == 0)
        while (started < wanted &&
               pthread_create(&workers[started], &attributes, run_worker, self) == 0)
            started++;
    pthread_attr_destroy(&attributes);
    return started;
}

bool dtt_parallel_for(const dtt_job *job, size_t count, dtt_task task, void *context,
                      dtt_error *error) {
    loop self = {job, count, task, context, 0, 0, PTHREAD_MUTEX_INITIALIZER, SIZE_MAX, error};
    const size_t threads = inside_loop || job->threads < 1
                               ? 1
                               : at_most(at_most(count, (size_t)job->threads), MAX_THREADS);
    const size_t wanted = threads > 1 ? affordable_workers(threads - 1) : 0;
    pthread_t *workers = wanted > 0 ? calloc(wanted, sizeof *workers) : NULL;
    const size_t started = workers ? start_workers(&self, workers, wanted) : 0;
    take_items(&self, !inside_loop);
    for (size_t i = 0; i < started; i++)
        pthread_join(workers[i], NULL);
    free(workers);
    pthread_mutex_destroy(&self.failure_lock);
    return self.first_failure == SIZE_MAX;
}

// A batch system or taskset may allow fewer processors than the machine has.
static long usable_processors(void) {
#ifdef CPU_COUNT
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0)
        return CPU_COUNT(&allowed);
#endif
    return sysconf(_SC_NPROCESSORS_ONLN);
}

int dtt_available_threads(void) {
    const char *setting = getenv("OMP_NUM_THREADS");
    const long asked = setting ? strtol(setting, NULL, 10) : 0;
    const long threads = asked > 0 ? asked : usable_processors();
    return threads > 1 ? (int)at_most((size_t)threads, MAX_THREADS) : 1;
}

double dtt_thread_seconds(void) {
    struct timespec now = {0};
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}
