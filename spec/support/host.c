// A program that embeds two Lua states. Its arguments are steps, run in order:
//   a CODE, b CODE   runs the code in that state, opening it first if need be
//   both CODE        runs the code in both states at once, on two threads
//   close a, close b
#include <lauxlib.h>
#include <lualib.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct guest {
    lua_State *L;
    const char *code;
} guest;

static _Noreturn void die(const char *message) {
    (void)fprintf(stderr, "host: %s\n", message);
    exit(EXIT_FAILURE);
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
        else
            run(step[0] == 'a' ? &a : &b);
    }
    close_guest(&a);
    close_guest(&b);
    return EXIT_SUCCESS;
}
