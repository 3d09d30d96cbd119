-- The decoder against other people's streams, and against random ones that FFmpeg judges.
local coding = require "spec.support.coding"
local decode_elsewhere = require "spec.support.other_decoder"
local dtt = require "dttplus"
local generate = require "spec.support.random_streams"
local support = require "spec.support"

local FULL = os.getenv("DTTPLUS_FULL")

-- All the samples of a stream, as FFmpeg writes them.
local function decoded(stream)
  return coding.quietly(function()
    local parts = {}
    for picture in dtt.decode_all(stream) do parts[#parts + 1] = picture:samples("yuv") end
    return table.concat(parts)
  end)
end

local function md5_of(bytes)
  return support.run("md5sum <" .. support.write(support.folder() .. "/raw", bytes)):sub(1, 32)
end

describe("JVET's conformance streams", function()
  local table_path = support.shared("conformance/expected.csv")
  if not table_path then return pending("JVET's streams: needs ../shared") end

  local QUICK_SAMPLES = 832 * 480 * 3
  for name, count, width, height, md5 in
    support.read(table_path):gmatch("(%S+),(%d+),(%d+)x(%d+),%w+,(%x+)") do
    if FULL or count * width * height <= QUICK_SAMPLES then
      it("give their MD5 at every SIMD level: " .. name, function()
        local stream = support.read(support.shared("conformance/" .. name))
        support.each_level(function(level) assert.equal(md5, md5_of(decoded(stream)), level) end)
      end)
    end
  end
end)

describe("VVenC's streams", function()
  it("give the PSNRs that it reported", function()
    local table_path = support.shared("reference/vvenc-presets.csv")
    if not table_path then pending("VVenC's streams: needs ../shared") end
    local checked, sources = 0, {}
    for name, preset, y, u, v in
      support.read(table_path):gmatch("(%S+)%.y4m,(%a+),32,%d+,([%d.]+),([%d.]+),([%d.]+)") do
      local path = assert(support.shared(("reference/vvenc/%s-%s-32.266"):format(name, preset)))
      sources[name] = sources[name]
        or dtt.picture(support.shared("images/test-colour/" .. name .. ".y4m"), { colour = true })
      local picture = coding.quietly(dtt.decode, support.read(path))
      for plane, psnr in pairs { y = y, u = u, v = v } do
        assert.near(tonumber(psnr),
          dtt.psnr(sources[name], picture, { plane = plane, peak = "jvet" }), 1e-4, path)
      end
      checked = checked + 1
    end
    assert.equal(60, checked)
  end)
end)

describe("streams of random syntax", function()
  local SEEDS = 100
  for first = 0, FULL and 19 * SEEDS or 0, SEEDS do
    local label = (" for seeds %d to %d"):format(first, first + SEEDS - 1)

    it("decode alike at every SIMD level" .. label, function()
      local stream = generate("any", first, SEEDS, 200)
      local best = decoded(stream)
      support.each_level(function(level) assert.is_true(decoded(stream) == best, level) end)
    end)

    it("decode as in another decoder" .. label, function()
      if not decode_elsewhere then pending("random syntax: needs another VVC decoder") end
      local stream, seed, at = generate("any", first, SEEDS, 200), first, 1
      local theirs = assert(decode_elsewhere(stream))
      coding.quietly(function()
        for picture in dtt.decode_all(stream) do
          local ours = picture:samples("yuv")
          assert.is_true(theirs:sub(at, at + #ours - 1) == ours, "seed " .. seed)
          seed, at = seed + 1, at + #ours
        end
      end)
      assert.same({ first + SEEDS, #theirs + 1 }, { seed, at })
    end)
  end

  for seed, case in ipairs { { 8, 4 }, { 8, 30 }, { 10, 0 }, { 10, 23 }, { 10, 63 } } do
    it(("agree on every mode, square and MTS pair, at %d bits and QP %d")
      :format(table.unpack(case)), function()
      if not decode_elsewhere then pending("random syntax: needs another VVC decoder") end
      local stream = generate("squares", seed, table.unpack(case))
      assert.is_true(assert(decode_elsewhere(stream)) == decoded(stream))
    end)
  end
end)
