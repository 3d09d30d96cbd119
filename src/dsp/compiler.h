// Hints that keep GCC and Clang from undoing the shape of a hot loop.
#ifndef DTT_DSP_COMPILER_H
#define DTT_DSP_COMPILER_H

// Not inlined, so that a caller's quick paths do not pay for this one's stack frame.
#define DTT_APART static __attribute__((noinline))

#define DTT_PRAGMA(text) _Pragma(#text)

// DTT_UNROLLED_FOR is a loop over an array that should live in registers; inlining must make its
// count constant. DTT_PARTLY_UNROLLED_FOR takes any count. Given a number, Clang would unroll by it
// before inlining, and lose the constant.
#if defined(__SANITIZE_ADDRESS__) // unrolling would only slow the build
#define DTT_UNROLLED_FOR(...) for (__VA_ARGS__)
#define DTT_PARTLY_UNROLLED_FOR(...) for (__VA_ARGS__)
#elif defined(__clang__)
#define DTT_UNROLLED_FOR(...) DTT_PRAGMA(clang loop unroll(full)) for (__VA_ARGS__)
#define DTT_PARTLY_UNROLLED_FOR(...) for (__VA_ARGS__)
#else
#define DTT_UNROLLED_FOR(...) DTT_PRAGMA(GCC unroll 16) for (__VA_ARGS__)
#define DTT_PARTLY_UNROLLED_FOR(...) DTT_PRAGMA(GCC unroll 8) for (__VA_ARGS__)
#endif

// Makes later reads of the array real loads, which broadcast and insert for free, not shuffles.
static inline void dtt_keep_in_memory(const void *array) {
    __asm__("" : : "r"(array) : "memory");
}

#endif
