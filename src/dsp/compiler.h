// Hints that keep GCC and Clang from undoing the shape of a hot loop.
#ifndef DTT_DSP_COMPILER_H
#define DTT_DSP_COMPILER_H

// Not inlined, so that a caller's quick paths do not pay for this one's stack frame.
#define DTT_APART static __attribute__((noinline))

// Before a loop over an array that should live in registers.
#define DTT_UNROLLED _Pragma("GCC unroll 16")

// Makes later reads of the array real loads, which broadcast and insert for free, not shuffles.
static inline void dtt_keep_in_memory(const void *array) {
    __asm__("" : : "r"(array) : "memory");
}

#endif
