local class = require "dttplus.interface.class"
local coding = require "spec.support.coding"
local dtt = require "dttplus"
local plain = require("spec.support.blocks").plain
local refuses = require("spec.support.blocks").refuses
local support = require "spec.support"

local ALL = { 4, 8, 16, 32 }
local scenes = coding.scenes(1, 3, 96)

describe("dtt.extract", function()
  it("tiles each picture once at each QP", function()
    local held, chosen = dtt.extract(scenes, { sizes = ALL, qps = { 20, 40 } }):counts()
    local area = 0
    for _, side in ipairs(ALL) do
      for _, count in pairs(held[side .. "x" .. side]) do area = area + count * side * side end
    end
    assert.equal(2 * 3 * 96 * 96, area)
    assert.same(held, chosen)
  end)

  it("keeps the source minus the prediction", function()
    -- With no neighbours, every mode predicts mid-grey.
    local flat = coding.picture(32, 32, 10, function() return 700 end)
    local set = dtt.extract(flat, { sizes = 32, qps = 22 })
    assert.equal(10, set.depth)
    assert.equal(1, #set:blocks())
    for _, row in ipairs(set:blocks()[1]) do
      for _, value in ipairs(row) do assert.equal(700 - 512, value) end
    end
  end)

  it("labels stripes with their direction", function()
    math.randomseed(1)
    local levels = {}
    for i = 0, 127 do levels[i] = math.random(0, 255) end
    for mode, axis in pairs { [50] = 1, [18] = 2 } do
      local stripes = coding.picture(128, 128, 8, function(...)
        return levels[select(axis, ...)]
      end)
      assert.equal(12, dtt.extract(stripes, { sizes = 32, qps = 22 }):counts()["32x32"][mode])
    end
  end)

  it("leaves out blocks that reach into the padding", function()
    local set = dtt.extract(dtt.scene { width = 3, height = 50 }, { sizes = ALL })
    assert.equal(0, #set:blocks { size = 4 } + #set:blocks { size = 8 })
  end)

  it("samples every picture alike", function()
    local path, copies = support.folder() .. "/set.npz", { scenes[1], scenes[1], scenes[1] }
    local set = dtt.extract(copies, { sizes = 4, samples = 20 })
    local held, chosen = set:counts()
    for mode, count in pairs(chosen["4x4"]) do
      assert.equal(math.min(count, 20), held["4x4"][mode])
    end
    set:save(path)
    local shares = support.run(("/usr/bin/python3 -c %s %s"):format(support.quote([[
import numpy, sys
pictures = numpy.load(sys.argv[1])["pictures_4x4"]
print(*(numpy.bincount(pictures) / len(pictures)))]]), path))
    if shares:find("numpy") or shares:find("not found") then pending("sampling: needs NumPy") end
    for _, share in ipairs { assert(shares:match("^(%S+) (%S+) (%S+)\n$")) } do
      assert.near(1 / 3, tonumber(share), 0.04)
    end
  end)

  it("depends on the seed, but not on threads or SIMD", function()
    local function saved(seed)
      return coding.saved(dtt.extract(scenes, { samples = 2, seed = seed }))
    end
    local first = saved(1)
    support.each_setting(function(label) assert.is_true(first == saved(1), label) end)
    assert.are_not.same(plain(dtt.extract(scenes, { samples = 2 }):blocks { size = 8 }),
      plain(dtt.extract(scenes, { samples = 2, seed = 2 }):blocks { size = 8 }))
  end)

  it("merges from shards, more of them than pictures too", function()
    local parts = {}
    for i = 1, 4 do parts[5 - i] = dtt.extract(scenes, { samples = 3, shard = { i, 4 } }) end
    local whole = dtt.extract(scenes, { samples = 3 })
    assert.is_true(coding.saved(whole) == coding.saved(dtt.merge(parts)))
    parts[4] = dtt.extract(coding.scenes(7, 3, 96), { samples = 3, shard = { 1, 4 } })
    refuses("inputs", dtt.merge, parts)
  end)

  it("closes the loop with a model", function()
    assert.are_not.same(plain(dtt.extract(scenes):blocks { size = 8 }),
      plain(dtt.extract(scenes, { model = coding.model("lifting") }):blocks { size = 8 }))
  end)

  it("scales 8-bit pictures up beside 10-bit ones, and says so", function()
    local shallow = coding.picture(32, 32, 8, function() return 200 end)
    local deep = coding.picture(32, 32, 10, function() return 800 end)
    local warned, set = support.warnings(function()
      return dtt.extract({ shallow, deep }, { sizes = 32, qps = 22 })
    end)
    assert.matches("8%-bit and 10%-bit pictures are mixed", warned)
    assert.same(set:blocks()[1], set:blocks()[2])
  end)

  it("records its codec, and each block's QP and flags, also in its file", function()
    local picture, options = dtt.scene { width = 64, height = 48 },
      { preset = "fast", tools = { isp = true, mip = true, mrl = true, sao = false } }
    local expected, found = {}, {}
    local function count(tally, ...)
      local key = table.concat({ ... }, " ")
      tally[key] = (tally[key] or 0) + 1
    end
    for _, qp in ipairs { 23, 35 } do
      options.qp = qp
      for _, block in ipairs(dtt.inspect(dtt.encode(picture, options)).blocks) do
        local flags = (block.mip and 1 or 0) + (block.ref_line and 2 or 0) + (block.isp and 4 or 0)
          + (block.transform ~= "none" and 16 or 0) + (block.transform == "skip" and 32 or 0)
        local size = block.width .. "x" .. block.height
        count(expected, size, block.mip and 0 or block.mode, qp, flags)
      end
    end
    options.qp, options.qps = nil, { 23, 35 }
    local path = support.folder() .. "/set.npz"
    dtt.extract(picture, options):save(path)
    local set = dtt.load(path)
    for size, group in pairs(select(2, class.of(set)).groups) do
      for i, qp in ipairs(set:qps { size = size.name }) do
        count(found, size.name, group.modes:byte(i), qp, group.flags:byte(i))
      end
    end
    assert.same(expected, found)
    assert.same({ "fast", true, false }, { set.preset, set.tools.isp, set.tools.sao })
  end)

  it("refuses a size that the quadtree lacks", function()
    refuses("quadtree makes only", dtt.extract, scenes, { sizes = "16x8" })
  end)
end)
