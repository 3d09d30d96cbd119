-- Streams have blocks with a side of 1, 2 or 64. No kernel fits those, so every function either
-- takes them or says so.
local coding = require "spec.support.coding"
local dtt = require "dttplus"
local known = require "spec.support.blocks"
local random_stream = require "spec.support.random_streams"
local support = require "spec.support"

local refuses = known.refuses

local stream = random_stream("shapes", 1, 8, 30)
local all = dtt.extract(coding.quietly(dtt.decode, stream), { streams = stream, samples = 1 })

for _, shape in ipairs { { 1, 16 }, { 32, 1 }, { 2, 8 }, { 64, 4 }, { 64, 64 } } do
  local width, height = table.unpack(shape)
  local size = width .. "x" .. height

  describe("blocks of " .. size, function()
    local blocks = all:blocks({ size = size }):select { 1, 2, 3 }
    local matrices = known.plain(blocks)
    local set = dtt.residuals { blocks = blocks, modes = { 0, 18, 18 } }

    it("can be read, selected and counted", function()
      assert.same({ matrices[3] }, known.plain(blocks:select { 3 }))
      assert.same({ matrices[2], matrices[3] }, known.plain(set:blocks { size = size, mode = 18 }))
      assert.same({ [size] = { [0] = 1, [18] = 2 } }, (set:counts()))
      assert.matches(size, tostring(set))
    end)

    it("come back from an archive", function()
      local path = support.folder() .. "/b.npz"
      blocks:save(path)
      assert.same(matrices, known.plain(dtt.blocks(path)))
      set:save(path)
      assert.is_true(coding.saved(dtt.load(path)) == coding.saved(set))
    end)

    it("come back from an array with their size, and never silently without it", function()
      local path = support.folder() .. "/b.npy"
      blocks:save(path)
      assert.same(matrices, known.plain(dtt.blocks(path, { size = size })))
      local warned, ok, cause = support.warnings(function() return pcall(dtt.blocks, path) end)
      assert.matches('give the option "size"', ok and warned or cause, 1, true)
    end)

    it("come back from text, unless a line would be too long", function()
      for _, name in ipairs { "/b.csv", "/b.txt" } do
        local path = support.folder() .. name
        if width * height > 1024 then return refuses(size, blocks.save, blocks, path) end
        blocks:save(path)
        assert.same(matrices, known.plain(dtt.residuals(path):blocks()))
      end
    end)

    it("are refused by what needs a kernel, with their size", function()
      local transform = dtt.mts(8)[2]
      for _, call in ipairs { { dtt.fit, blocks }, { dtt.klt, blocks },
        { dtt.assign, blocks, transform }, { dtt.code, blocks, transform },
        { transform.forward, transform, blocks }, { transform.inverse, transform, blocks },
        { dtt.mts, size }, { dtt.train, set, { sizes = size } }, { dtt.blocks, matrices } } do
        refuses(size, table.unpack(call))
      end
      for _, method in ipairs { "search", "rdot", "klt" } do
        refuses("no blocks with sides of 4 to 32", dtt.train, set, { method = method })
      end
      refuses(size, dtt.evaluate, set, dtt.pretrained())
    end)

    it("have a covariance, unless it would be huge", function()
      if width * height > 1024 then return refuses(size, blocks.covariance, blocks) end
      local a, b, c = matrices[1][height][width], matrices[2][height][width],
        matrices[3][height][width]
      assert.near((a * a + b * b + c * c) / 3 - ((a + b + c) / 3) ^ 2,
        blocks:covariance()[width * height][width * height], 1e-9)
    end)
  end)
end

describe("a set that also has other sizes", function()
  it("trains, clusters, evaluates and plots as if it had only those", function()
    local picture = dtt.scene { width = 96, height = 64 }
    local function outcome(sizes)
      local set = dtt.extract(picture, { qps = 27, tools = { isp = true }, sizes = sizes })
      assert.is_true(#set:blocks { size = sizes[1] } > 0)
      return coding.quietly(function()
        local model = dtt.train(set, { method = "rdot" }):cluster(2, { set = set })
        local result = dtt.evaluate(set, model)
        return { model.fingerprint, result:csv(), dtt.plot(result) }
      end)
    end
    assert.same(outcome { 8 }, outcome { "8x2", "2x8", 8, 64 })
  end)
end)
