-- Writes a model as FOLDER/kernels.h, and beside it a C program that uses the header.
--   lua5.4 export.lua [MODEL.json [FOLDER]]
local dtt = require "dttplus"

if not arg[1] then print("No model was given, so this uses the pretrained one.") end
local model, folder = arg[1] and dtt.load(arg[1]) or dtt.pretrained(), arg[2] or "."
print(model)
model:export(folder .. "/kernels.h")

local PROGRAM = [[
#include <stdio.h>

#include "kernels.h"

enum { WIDTH = %s, HEIGHT = %s, MODE = %d, DEPTH = 8 };

int main(void) {
    int16_t ramp[WIDTH * HEIGHT], coefficients[WIDTH * HEIGHT];
    for (int i = 0; i < WIDTH * HEIGHT; i++)
        ramp[i] = (int16_t)(i %% WIDTH + i / WIDTH);
    for (int i = 0; i < dttplus_candidates(WIDTH, HEIGHT, MODE); i++) {
        dttplus_forward(dttplus_candidate(WIDTH, HEIGHT, MODE, i), DEPTH, ramp, coefficients);
        printf("candidate %%d: the first coefficient is %%d\n", i, coefficients[0]);
    }
    const int failures = dttplus_self_test();
    printf("self-test: %%d failures\n", failures);
    return failures != 0;
}
]]

local size = model.sizes[1]
local width, height = size:match("(%d+)x(%d+)")
local file <close> = assert(io.open(folder .. "/try_kernels.c", "w"))
assert(file:write(PROGRAM:format(width, height, model.modes[size][1])))
print(("Wrote %s/kernels.h. Beside it, run:"):format(folder))
print("  cc try_kernels.c -o try_kernels && ./try_kernels")
