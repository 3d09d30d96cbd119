-- Runs spec/dsp/check.c, which `make test` builds with the module's own compiler and flags.
local dtt = require "dttplus"
local support = require "spec.support"

local build = os.getenv("BUILD") or "build"

local transforms = "forward forward_rows forward_columns inverse lift unlift"
local alf = "alf.classify alf.filter_luma alf.filter_chroma alf.add_cross_component "
  .. "alf_statistics.products alf_statistics.squared_error"
local filters = "filters.luma_vertical filters.luma_horizontal filters.chroma_vertical "
  .. "filters.chroma_horizontal filters.sao_band filters.sao_edge filters.sao_tally_edges"
local sparse = "sparse_forward sparse_inverse"
local wide_loops = "quantize dequantize neighbourhoods squared_error "
  .. "absolute_sum subtract reconstruct add_moments secondary_forward secondary_inverse"

-- The functions of which each level must have a version of its own.
local required = {
  none = { "bases primary lfnst" }, -- these are compared with dense computations
  neon = { transforms, sparse },
  avx2 = {
    alf,
    filters,
    transforms,
    sparse,
    wide_loops,
    "price_levels trellis",
  },
  avx512 = { alf, transforms, wide_loops },
}

local function assert_checked(output, level)
  for name in table.concat(required[level], " "):gmatch("%S+") do
    local line = ("\n%s %s ok "):format(level, name)
    assert(("\n" .. output):find(line, 1, true), ("%s %s was not checked"):format(level, name))
  end
end

local function installed(program)
  return select(2, support.run("command -v " .. program))
end

local function offered(level)
  return (table.concat(dtt.configure().simd_levels, " ") .. " "):find(level .. " ") ~= nil
end

describe("the SIMD versions", function()
  it("give the scalar bits at each level that this CPU runs", function()
    local output, ok = support.run(support.quote(build .. "/check"))
    assert(ok, output)
    for level in pairs(required) do
      if offered(level) then assert_checked(output, level) end
    end
  end)

  it("are offered wherever Linux lists their instructions", function()
    local listing, found = support.run("grep -m 1 -E '^(flags|Features)' /proc/cpuinfo")
    if not found then return pending("CPU detection: needs /proc/cpuinfo") end
    local needs = {
      neon = "asimd",
      avx2 = "avx2",
      avx512 = "avx2 avx512f avx512bw avx512vl avx512dq avx512_vnni avx512vbmi",
    }
    for level, flags in pairs(needs) do
      local listed = true
      for flag in flags:gmatch("%S+") do
        listed = listed and listing:find("%s" .. flag .. "%s") ~= nil
      end
      assert.equal(listed, offered(level), level)
    end
  end)

  it("give the scalar bits with NEON, under emulation #unsanitized", function()
    for _, program in ipairs { "aarch64-linux-gnu-gcc", "qemu-aarch64" } do
      if not installed(program) then return pending("NEON: needs " .. program) end
    end
    local folder = support.quote(build .. "/neon")
    local output, ok = support.run(
      ("make -s CC=aarch64-linux-gnu-gcc CFLAGS=-O2 LDFLAGS=-static BUILD=%s %s/check"
        .. " && qemu-aarch64 %s/check"):format(folder, folder, folder)
    )
    assert(ok, output)
    assert_checked(output, "neon")
  end)
end)
