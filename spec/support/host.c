// A program that embeds two Lua states. Its arguments are steps, run in order:
//   a CODE, b CODE   runs the code in that state, opening it first if need be
//   both CODE        runs the code in both states at once, on two threads
//   close a, close b
//   fork CODE        runs the code in state a in a child process, and waits for it
//   threads N        lets only N more threads start
#define _GNU_SOURCE // RTLD_NEXT
#include <dlfcn.h>
#include <errno.h>
#include <lauxlib.h>
#include <limits.h>
#include <lualib.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

typedef struct guest {
    lua_State *L;
    const char *code;
} guest;

static _Noreturn void die(const char *message) {
    (void)fprintf(stderr, "host: %s\n", message);
    exit(EXIT_FAILURE);
}

static atomic_long threads_left = LONG_MAX;

// The module finds this one before the C library's, whose parameters have reserved names.
// NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name)
__attribute__((visibility("default"))) int pthread_create(pthread_t *thread,
                                                          const pthread_attr_t *attributes,
                                                          void *(*start)(void *), void *argument) {
    int (*create)(pthread_t *, const pthread_attr_t *, void *(*)(void *), void *);
    *(void **)&create = dlsym(RTLD_NEXT, "pthread_create");
    return threads_left-- > 0 ? create(thread, attributes, start, argument) : EAGAIN;
}

static void *run(void *argument) {
    guest *self = argument;
    if (!self->L) {
        self->L = luaL_newstate();
        if (!self->L)
            die("no memory for a state");
        luaL_openlibs(self->L);
    }
    if (luaL_dostring(self->L, self->code))
        die(luaL_tolstring(self->L, -1, NULL));
    return NULL;
}

static void run_both(guest *a, guest *b) {
    pthread_t thread;
    if (pthread_create(&thread, NULL, run, b) != 0)
        die("no second thread");
    run(a);
    pthread_join(thread, NULL);
}

static void run_in_child(guest *self) {
    enum { PATIENCE_SECONDS = 120 };
    (void)fflush(NULL);
    const pid_t child = fork();
    if (child == 0) {
        alarm(PATIENCE_SECONDS);
        run(self);
        (void)fflush(NULL);
        _exit(EXIT_SUCCESS);
    }
    int status = 0;
    if (child < 0 || waitpid(child, &status, 0) != child || status != 0)
        die("the child failed");
}

static void close_guest(guest *self) {
    if (self->L)
        lua_close(self->L);
    self->L = NULL;
}

int main(int count, char **words) {
    guest a = {0}, b = {0};
    for (int i = 1; i + 1 < count; i += 2) {
        const char *step = words[i], *operand = words[i + 1];
        a.code = b.code = operand;
        if (strcmp(step, "close") == 0)
            close_guest(operand[0] == 'a' ? &a : &b);
        else if (strcmp(step, "both") == 0)
            run_both(&a, &b);
        else if (strcmp(step, "fork") == 0)
            run_in_child(&a);
        else if (strcmp(step, "threads") == 0)
            threads_left = strtol(operand, NULL, 10);
        else
            run(step[0] == 'a' ? &a : &b);
    }
    close_guest(&a);
    close_guest(&b);
    if (threads_left < 0)
        puts("threads were refused");
    return EXIT_SUCCESS;
}
