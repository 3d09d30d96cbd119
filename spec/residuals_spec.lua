local dtt = require "dttplus"
local blocks = require "dttplus.residuals.blocks"
local class = require "dttplus.interface.class"
local known = require "spec.support.blocks"
local plain = require "dttplus.base.plain"
local residuals = require "dttplus.residuals"
local support = require "spec.support"
local types = require "dttplus.interface.types"

local refuses, folder, SIZE = known.refuses, support.folder(), types.size_of(4, 4)

local function saved(set)
  set:save(folder .. "/set.npz")
  return support.read(folder .. "/set.npz")
end

describe("a residual set", function()
  local matrices = known.matrices(4, 4, 4)
  local set = dtt.residuals { blocks = matrices, modes = { 200, 3, 200, 0 } }

  it("gives its blocks by mode, and counts them", function()
    assert.same(matrices, known.plain(set:blocks()))
    assert.same({ matrices[1], matrices[3] }, known.plain(set:blocks { size = 4, mode = 200 }))
    assert.equal(0, #set:blocks { mode = 9 })
    assert.same({ { ["4x4"] = { [0] = 1, [3] = 1, [200] = 2 } } }, { set:counts() })
    assert.same({ 8, { "4x4" } }, { set.depth, set.sizes })
    assert.matches("4x4 +4 +3 +1 to 2", tostring(set))
    refuses("no blocks of 8x8; the set has 4x4", set.blocks, set, { size = 8 })
  end)

  it("takes its parts by position, as objects, and with one label", function()
    assert.equal(saved(set), saved(dtt.residuals { dtt.blocks(matrices), { 200, 3, 200, 0 } }))
    assert.same({ [0] = 4 }, dtt.residuals { matrices }:counts()["4x4"])
    assert.same({ [18] = 4 }, dtt.residuals { matrices, modes = 18 }:counts()["4x4"])
  end)

  it("refuses parts that do not fit", function()
    refuses("has 1 item, for 4 blocks", dtt.residuals, { matrices, { 1 } })
    refuses("from 0 to 255", dtt.residuals, { matrices, 256 })
    refuses('did you mean "modes"', dtt.residuals, { matrices, mode = 1 })
    refuses('the option "depth" is 10', dtt.residuals, { dtt.blocks(matrices) }, { depth = 10 })
    local loud = known.matrices(2, 4, 4)
    loud[2][1][3] = -256
    refuses("block 2, row 1, column 3 is -256", dtt.residuals, { loud })
  end)

  it("survives saving when it is empty", function()
    saved(dtt.residuals({ {} }, { size = 8 }))
    assert.same({ ["8x8"] = {} }, (dtt.residuals(folder .. "/set.npz"):counts()))
    saved(residuals.wrap { depth = 8, groups = {} }.object)
    assert.same({}, dtt.residuals(folder .. "/set.npz").sizes)
  end)

  it("saves the same bytes in any time zone", function()
    local bytes = saved(set)
    local script = ("require 'dttplus'.residuals(%q):save(%q)")
      :format(folder .. "/set.npz", folder .. "/east.npz")
    assert(select(2, support.run("TZ=EAST-11 lua5.4 -e " .. support.quote(script))))
    assert.equal(bytes, support.read(folder .. "/east.npz"))
  end)

  it("leaves the old file whole when writing fails", function()
    local own = support.folder()
    local path = support.write(own .. "/set.npz", "old")
    local script = ("require 'dttplus'.residuals('spec/fixtures/set-version-1.npz'):save(%q)")
      :format(path)
    assert.matches("set.npz: cannot write",
      (support.run("trap '' XFSZ; ulimit -f 1; lua5.4 -e " .. support.quote(script))))
    assert.same({ "old", "set.npz\n" }, { support.read(path), (support.run("ls -A " .. own)) })
  end)

  it("of format version 1 opens whole", function()
    local old = residuals.open("spec/fixtures/set-version-1.npz")
    local size = types.size_of(8, 4)
    assert.same(known.matrices(3, 8, 4), known.plain(old.object:blocks { size = "8x4" }))
    assert.same(known.matrices(1, 4, 4), known.plain(old.object:blocks { size = 4 }))
    assert.same({
      { ["4x4"] = { [66] = 1 }, ["8x4"] = { [0] = 2, [2] = 1 } },
      { ["4x4"] = { [66] = 1 }, ["8x4"] = { [0] = 5, [2] = 2 } },
    }, { old.object:counts() })
    assert.equal(10, old.depth)
    assert.equal(string.pack("i4i4i4", 1, 4, 1), old.groups[size].pictures)
    assert.equal(string.pack("i8i8i8", 5, -1, 9), old.groups[size].keys)
    assert.same({ [1] = { name = "a.png", hash = "0a" }, [4] = { name = "\xe9.png", hash = "0b" } },
      old.sources)
    assert.same({
      seed = -7, samples = 2, qps = { 22, 37 }, sizes = { SIZE, size }, model = "0c", inputs = "0d",
      shards = { count = 3, parts = { 2 } }, preset = "basic", tools = old.origin.tools,
    }, old.origin)
    for tool, is_on in pairs(old.object.tools) do assert.equal(tool == "mts", is_on, tool) end
    assert.is_true(old.object.tools.mts)
    assert.is_nil(old.object:qps { size = 4 })
  end)
end)

describe("a sample of a mode", function()
  -- Each block's picture is its own index, so the pictures tell which blocks were taken.
  local matrices = known.matrices(40, 4, 4)
  local _, set = class.of(dtt.residuals {
    matrices, plain.map(matrices, function(_, i) return i % 2 end),
    plain.map(matrices, function(_, i) return i end),
  })
  local function taken(limit, seed)
    return select(2, residuals.sample(set, SIZE, 1, limit, seed))
  end

  it("is shuffled, and is a prefix of a larger one", function()
    local handle, all = residuals.sample(set, SIZE, 1, 99, 1)
    assert.same(plain.map(all, function(i) return matrices[i] end),
      known.plain(blocks.wrap(handle).object))
    assert.same(table.move(all, 1, 7, 1, {}), taken(7, 1))
    assert.are_not.same(all, taken(99, 2))
    local sorted = plain.copy(all)
    table.sort(sorted)
    assert.are_not.same(sorted, all)
    for i = 1, 20 do assert.equal(2 * i - 1, sorted[i]) end
  end)

  it("is unbiased", function()
    local times, chi_squared = {}, 0
    for seed = 1, 2000 do
      local last = taken(3, seed)[3]
      times[last] = (times[last] or 0) + 1
    end
    for i = 1, 39, 2 do chi_squared = chi_squared + (times[i] - 100) ^ 2 / 100 end
    assert.is_true(chi_squared < 43.8) -- the 0.999 quantile, for 19 degrees of freedom
  end)
end)

describe("merging shards", function()
  local SAMPLES, chosen = 6, {}
  math.randomseed(1)
  for i, matrix in ipairs(known.matrices(90, 4, 4)) do
    chosen[i] = {
      matrix = matrix, mode = i <= 3 and 66 or i % 4, picture = i % 7, key = math.random(0),
    }
  end
  table.sort(chosen, function(a, b)
    return a.mode < b.mode or a.mode == b.mode and math.ult(a.key, b.key)
  end)

  -- Extraction as it is defined: the lowest keys among the blocks of the shard's pictures.
  local function shard(part, count, changes)
    local group, kept, sources = { modes = "", pictures = "", keys = "", counts = {} }, {}, {}
    for _, block in ipairs(chosen) do
      if block.picture % count == part - 1 then
        sources[block.picture] = { name = block.picture .. ".png", hash = "0" .. block.picture }
        group.counts[block.mode] = (group.counts[block.mode] or 0) + 1
        if group.counts[block.mode] <= SAMPLES then
          kept[#kept + 1] = block.matrix
          group.modes = group.modes .. string.char(block.mode)
          group.pictures = group.pictures .. string.pack("i4", block.picture)
          group.keys = group.keys .. string.pack("i8", block.key)
        end
      end
    end
    group.blocks = blocks.from_matrices(kept, SIZE, 8)
    local origin = { seed = 1, samples = SAMPLES, qps = { 27 }, sizes = { SIZE }, inputs = "ab",
      preset = "fast", tools = { isp = true }, shards = { count = count, parts = { part } } }
    for key, value in pairs(changes or {}) do origin[key] = value end
    saved(residuals.wrap {
      depth = 8, groups = { [SIZE] = group }, sources = sources, origin = origin,
    }.object)
    return residuals.open(folder .. "/set.npz")
  end

  it("equals the single run in any order, with empty shards too", function()
    local single = saved(shard(1, 1).object)
    assert.is_nil(shard(1, 1).origin.shards)
    for _, order in ipairs { { 1 }, { 1, 2, 3 }, { 3, 1, 2 }, { 9, 2, 8, 4, 5, 1, 7, 3, 6 } } do
      local parts = plain.map(order, function(part) return shard(part, #order) end)
      assert.equal(single, saved(residuals.merge(parts).object))
    end
  end)

  it("reports shards that are doubled, missing or foreign", function()
    local first = shard(1, 2)
    refuses("shard 1 of 2 is given twice", residuals.merge, { first, shard(2, 2), first })
    refuses("shard 2 of 2 is missing", residuals.merge, { first })
    refuses("shards 1 and 3 of 3 are missing", residuals.merge, { shard(2, 3) })
    refuses("part 2 is one of 3 shards, but part 1 is one of 2", residuals.merge,
      { first, shard(2, 3) })
    for key, value in pairs { seed = 2, samples = 7, qps = { 22 }, model = "ff", inputs = "cd",
      preset = "slow", tools = { isp = false } } do
      local parts = { first, shard(2, 2, { [key] = value }) }
      refuses(('part 2 differs from part 1 in its "%s"'):format(key), residuals.merge, parts)
    end
    local _, imported = class.of(dtt.residuals { known.matrices(1, 4, 4) })
    refuses("part 2 is no shard", residuals.merge, { first, imported })
  end)
end)
