// pthread_once for tables that hot paths ask for: once they are filled, the test costs no call.
#ifndef DTT_BASE_ONCE_H
#define DTT_BASE_ONCE_H

#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>

typedef struct dtt_once {
    pthread_once_t control;
    atomic_bool done;
} dtt_once;

#define DTT_ONCE_INIT                                                                              \
    { PTHREAD_ONCE_INIT, false }

static inline void dtt_run_once(dtt_once *once, void (*fill)(void)) {
    if (__builtin_expect(atomic_load_explicit(&once->done, memory_order_acquire), true))
        return;
    pthread_once(&once->control, fill);
    atomic_store_explicit(&once->done, true, memory_order_release);
}

#endif
