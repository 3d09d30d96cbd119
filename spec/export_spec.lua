local dtt = require "dttplus"
local nonseparable = require "spec.support.nonseparable"
local refuses = require("spec.support.blocks").refuses
local support = require "spec.support"

local quote = support.quote

local STRICT = " -Wall -Wextra -pedantic -Werror -Wconversion -Wsign-conversion -Wshadow "
local C, CXX = "gcc -std=c99" .. STRICT, "g++ -x c++ -std=c++11" .. STRICT
local SANITIZED = C .. "-fsanitize=address,undefined -fno-sanitize-recover=all "
local DRIVER = support.read("spec/fixtures/export/driver.c")
local SELF_TEST = '#include "kernels.h"\nint main(void) { return dttplus_self_test() != 0; }\n'

local function build(folder, compiler, program)
  support.write(folder .. "/main.c", program)
  local output, built = support.run(("cd %s && %s main.c -o main"):format(quote(folder), compiler))
  assert(built and output == "", output)
  return quote(folder .. "/main")
end

local function exported(model)
  local folder = support.folder()
  model:export(folder .. "/kernels.h")
  return folder
end

local function kernels_of(size)
  local function graph(alpha, node) return dtt.graph { size = size, alpha = alpha, node = node } end
  return {
    dtt.kernel("dct2", size), dtt.kernel("dst7", size), dtt.kernel("dct8", size),
    graph(50, size // 2):integer { form = "dense" },
    graph(1.7):integer(), graph(1):integer(),
    graph(0.3, size):integer { diagonal_bits = 15, diagonal_scale = 1 << 14,
      offdiagonal_bits = 8, offdiagonal_scale = 128 },
    graph(0.2):integer { diagonal_scale = 1, offdiagonal_scale = 1 },
    graph(6, 2):integer { form = "lifting", multiplies = 3 * size },
    graph(0.4):integer { form = "lifting", multiplies = 0 },
  }
end

-- Each kernel meets every other at 8x4, and three others at the larger sizes.
local function every_form()
  local kernels, entries = {}, {}
  for _, side in ipairs { 4, 8, 16, 32 } do kernels[side] = kernels_of(side) end
  for _, size in ipairs { { 8, 4 }, { 4, 32 }, { 32, 16 }, { 16, 16 } } do
    local rows, columns = kernels[size[1]], kernels[size[2]]
    for shift = 0, size[1] == 8 and #rows - 1 or 2 do
      local straight, flipped = {}, {}
      for i, row in ipairs(rows) do
        local column = columns[(i + 3 * shift) % #columns + 1]
        straight[i] = dtt.transform { row = row, column = column }
        flipped[i] = dtt.transform { row = column, column = row }
      end
      entries[#entries + 1] = { modes = { 255 - shift }, transforms = straight }
      if size[1] == size[2] then entries[#entries + 1] = { modes = shift, transforms = flipped } end
    end
  end
  return dtt.model(entries)
end

local PATTERNS = {
  math.random,
  function(low, high) return math.random(low, high) // 64 end,
  function(low, high) return math.random(2) == 1 and low or high end,
  function(low) return low end,
  function(_, high) return high end,
}

local function block_of(width, height, pattern, low, high)
  local rows = {}
  for y = 1, height do
    rows[y] = {}
    for x = 1, width do rows[y][x] = pattern(low, high) end
  end
  return rows
end

local function packed(rows)
  local lines = {}
  for y, row in ipairs(rows) do lines[y] = ("h"):rep(#row):pack(table.unpack(row)) end
  return table.concat(lines)
end

-- What the driver should answer, by the module.
local function case_of(model, width, height, mode, candidate, depth, pattern)
  local transforms = model:transforms(width .. "x" .. height, mode)
  local transform, peak = transforms[candidate], (1 << depth) - 1
  local residual = block_of(width, height, pattern, -peak, peak)
  local wide = block_of(width, height, pattern, -32768, 32767)
  local answer = { ("h"):pack(#transforms) }
  if transform then
    local pixels = dtt.blocks({ residual }, { depth = depth })
    local blocks = dtt.blocks({ wide }, { depth = depth })
    for _, result in ipairs {
      transform:forward(pixels), transform:forward(pixels, { to = "base" }),
      transform:forward(blocks, { from = "base" }), transform:inverse(blocks),
      transform:inverse(blocks, { from = "base" }), transform:inverse(blocks, { to = "base" }),
    } do answer[#answer + 1] = packed(result[1]) end
  end
  local fields = ("hhhhh"):pack(width, height, mode, candidate - 1, depth)
  return { request = fields .. packed(residual) .. packed(wide), answer = table.concat(answer),
    name = ("%dx%d, mode %d, candidate %d, %d bits"):format(width, height, mode, candidate, depth) }
end

-- Takes every `stride`th candidate, and one past the last, with `patterns` blocks each.
local function cases_of(model, stride, patterns)
  math.randomseed(1)
  local cases, position = { case_of(model, 32, 8, 0, 1, 8, PATTERNS[1]) }, 0
  for _, size in ipairs(model.sizes) do
    local width, height = size:match("(%d+)x(%d+)")
    width, height = tonumber(width), tonumber(height)
    cases[#cases + 1] = case_of(model, width, height, 100, 1, 8, PATTERNS[1])
    for _, mode in ipairs(model.modes[size]) do
      for candidate = 1, #model:transforms(size, mode) + 1 do
        position = position + 1
        for i = 1, position % stride == 0 and patterns or 0 do
          local depth, pattern = math.random(4, 5) * 2, PATTERNS[(position + i) % #PATTERNS + 1]
          cases[#cases + 1] = case_of(model, width, height, mode, candidate, depth, pattern)
        end
      end
    end
  end
  return cases
end

local function check_against(cases, folder, compiler)
  local requests = {}
  for i, case in ipairs(cases) do requests[i] = case.request end
  local input = support.write(folder .. "/requests", table.concat(requests))
  local output, passed = support.run(("%s <%s >%s"):format(build(folder, compiler, DRIVER),
    quote(input), quote(folder .. "/answers")))
  assert(passed, "the driver or its self-test failed: " .. output)
  local answers, start = support.read(folder .. "/answers"), 1
  for _, case in ipairs(cases) do
    assert(answers:sub(start, start + #case.answer - 1) == case.answer, case.name)
    start = start + #case.answer
  end
  assert.equal(#answers, start - 1)
end

local function model_of(row, column, modes)
  return dtt.model { { modes = modes, transforms = dtt.transform { row = row, column = column } } }
end

describe("an exported header", function()
  local dst7 = dtt.kernel("dst7", 4)

  describe("with every form, mixed, in rectangles and up to label 255,", function()
    local folder, cases
    setup(function()
      local model = select(2, support.warnings(every_form))
      folder, cases = exported(model), cases_of(model, 1, 3)
    end)

    it("matches the module as C99, under the sanitizers", function()
      check_against(cases, folder, SANITIZED)
    end)

    it("matches the module as optimised C++", function()
      check_against(cases, folder, CXX .. "-O2")
    end)

    it("gives no warning when nothing in it is used", function()
      for _, compiler in ipairs { C, CXX } do
        build(folder, compiler, '#include "kernels.h"\nint main(void) { return 0; }\n')
      end
    end)

    it("tells the span past which base coefficients mix with no other", function()
      assert(select(2, support.run(build(folder, C, [[
#include "kernels.h"
int main(void) {
    for (size_t k = 0; k < DTTPLUS_COUNT(dttplus_kernels); k++) {
        const dttplus_kernel *kernel = &dttplus_kernels[k];
        int span = 0;
        for (int from = 0; from < kernel->size; from++) {
            int16_t line[32] = {0};
            line[from] = 8000;
            dttplus_transition(kernel, 0, line, 1);
            for (int to = 0; to < kernel->size; to++)
                if (to != from && line[to] && (to >= span || from >= span))
                    span = (to > from ? to : from) + 1;
        }
        if (span != kernel->span)
            return 1;
    }
    return 0;
}
]]))))
    end)
  end)

  it("matches the module with non-separable candidates and their transposes", function()
    local model = nonseparable.model({ { 4, 4 }, { 8, 4 }, { 8, 32 } },
      { replaces = true, index = "tree" })
    local folder, cases = exported(model), cases_of(model, 13, 2)
    check_against(cases, folder, SANITIZED)
    check_against(cases, folder, CXX .. "-O1")
    assert.equal(model:cost().total.matrices,
      select(2, support.read(folder .. "/kernels.h"):gsub(" dttplus_table_%d+%[", "")))
  end)

  it("maps wide angles and MIP, and gives the bins that docs/streams.md describes", function()
    local three = { dtt.mts(8)[2], dtt.mts(8)[3], dtt.mts(8)[4] }
    local function bins(options)
      return (support.run(build(exported(dtt.model({ { transforms = three } }, options)), C, [[
#include <stdio.h>
#include "kernels.h"
static int show(void *state, int context, int bin) {
    (void)state, (void)context;
    return putchar('0' + bin) - '0';
}
int main(void) {
    const dttplus_unit unit = {8, 8, 3, 1, 1, 1, 0};
    const dttplus_indices all[] = {{0, 0, 0}, {0, 0, 1}, {0, 0, 3}};
    for (int i = 0; i < 3; i++, putchar(' '))
        dttplus_code_indices(show, NULL, unit, all[i]);
    printf("%d %d %d %d", dttplus_label(67, 0), dttplus_label(-1, 0), dttplus_label(66, 0),
           dttplus_label(9, 1));
    return 0;
}
]])))
    end
    assert.equal("00 0111110 01111111 2 66 66 0", bins {})
    assert.equal("0 10 111 2 66 66 0", bins { index = "tree", replaces = true })
  end)

  it("is what an unknown extension gets, with a warning", function()
    local model, folder = model_of(dst7, dst7), support.folder()
    local function export(name)
      return (support.warnings(function() model:export(folder .. name) end))
    end
    assert.matches("m.py: this is a C header", export "/m.py", 1, true)
    assert.equal("", export "/m.HPP" .. export "/m.json" .. export "/m.npz")
    assert.equal(model.fingerprint, dtt.load(folder .. "/m.json").fingerprint)
    assert.equal("PK", support.read(folder .. "/m.npz"):sub(1, 2))
  end)

  it("matches the module for the default model, and stays moderate in size", function()
    local folder = exported(dtt.pretrained())
    assert.is_true(#support.read(folder .. "/kernels.h") < 400 * 1024)
    check_against(cases_of(dtt.pretrained(), 29, 1), folder, C)
  end)

  it("numbers more kernels than a byte can", function()
    local entries = {}
    for mode = 0, 255 do
      local function graph(node) return dtt.graph { size = 8, alpha = 0.03 * mode, node = node } end
      entries[mode + 1] =
        { modes = mode, transforms = dtt.transform { row = graph(1), column = graph(7) } }
    end
    local model = dtt.model(entries)
    assert.is_true(model:cost()["8x8"].kernels > 256)
    check_against(cases_of(model, 3, 1), exported(model), C)
  end)

  it("stores a kernel once, however many sizes and modes share it", function()
    local shared = dtt.graph { size = 8, alpha = 3 }:integer { form = "lifting" }
    local header = support.read(exported(dtt.model {
      { transforms = dtt.transform { row = shared, column = shared } },
      { transforms = dtt.transform { row = shared, column = dst7 } },
    }) .. "/kernels.h")
    assert.equal(1, select(2, header:gsub("static const dttplus_rotation ", "")))
    assert.matches("dttplus_pairs_8x8[1] =", header, 1, true)
  end)

  it("has a self-test that fails when a table, a vector or the arithmetic changes", function()
    local graph = dtt.graph { size = 4, alpha = 1.9 }
    local folder = exported(dtt.model { { modes = 0, transforms = {
      dtt.transform { row = dst7, column = dst7 },
      dtt.transform { row = graph:integer(), column = graph:integer { form = "lifting" } },
    } } })
    local header = support.read(folder .. "/kernels.h")
    local function passes(text)
      support.write(folder .. "/kernels.h", text)
      return select(2, support.run(build(folder, C, SELF_TEST)))
    end
    assert.is_true(passes(header))
    for _, place in ipairs {
      "dttplus_dst7_4%b[] = {%s*", "dttplus_diagonal_1%b[] = {%s*", "dttplus_pairs_4x4%b[] = {%s*{",
      "dttplus_rotations_2%b[] = {%s*{%d, %d, %-?", "dttplus_restored_4x4%b[] = {%s*%-?",
      "transform.column, 1, ", "dttplus_bins%b[] = {%s*",
    } do
      local changed, count = header:gsub("(" .. place .. ")(%d+)", function(before, number)
        return before .. (tonumber(number) ~ 1)
      end, 1)
      assert.equal(1, count, place)
      assert.is_false(passes(changed), place)
    end
  end)

  it("can stand beside another under a prefix, and in two files of a program", function()
    local folder = exported(model_of(dst7, dst7, 7))
    model_of(dst7, dtt.kernel("dct2", 8), 9):export(folder .. "/other.h", { prefix = "My_2" })
    assert.is_nil(support.read(folder .. "/other.h"):lower():find("dttplus_"))
    support.write(folder .. "/second.c",
      '#include "other.h"\nint second(void) { return My_2_self_test(); }\n')
    assert(select(2, support.run(build(folder, C .. "second.c", [[
#include "kernels.h"
#include "other.h"
#include "other.h"
int second(void);
int main(void) {
    return dttplus_self_test() || second() || dttplus_candidates(4, 4, 7) != 1 ||
           My_2_candidates(4, 4, 7) || My_2_candidates(4, 8, -1) || My_2_candidates(4, 8, 256) ||
           My_2_candidate(4, 8, 9, -1).row || My_2_candidate(4, 8, 9, 0).row->base != MY_2_DST7;
}
]]))))
  end)

  it("does not hide a second model under the same prefix", function()
    local folder = exported(model_of(dst7, dst7, 200))
    model_of(dst7, dst7, 201):export(folder .. "/other.h")
    assert.error_matches(function()
      build(folder, C, '#include "other.h"\n' .. SELF_TEST)
    end, "dttplus_kernels")
  end)

  it("is the same under any path, and refuses a prefix that is no identifier", function()
    local model = model_of(dst7, dst7)
    local folder = exported(model)
    local before, path = support.read(folder .. "/kernels.h"), folder .. "/it's \"%1\"\n#error.h"
    model:export(path)
    assert.equal(before, support.read(path))
    for _, prefix in ipairs { "", "1a", "a b", "a%1", "_a", "a_", "a__b", "é", ("a"):rep(33) } do
      refuses('option "prefix" must be a C identifier', model.export, model, path,
        { prefix = prefix })
    end
    refuses("no/kernels.h", model.export, model, folder .. "/no/kernels.h")
    assert.equal(before, support.read(path))
  end)

  it("is refused for one shard of a model", function()
    local set = dtt.extract(dtt.scene { width = 32, height = 32 }, { sizes = 4 })
    local part = dtt.train(set, { method = "klt", shard = { 1, 60 } })
    refuses("`dtt.merge` them all first", part.export, part, support.folder() .. "/kernels.h")
  end)
end)
