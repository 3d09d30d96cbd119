-- Inter residuals, on clips whose motion is known.
local clips = require "spec.support.clips"
local coding = require "spec.support.coding"
local dtt = require "dttplus"
local refuses = require("spec.support.blocks").refuses
local support = require "spec.support"

local WIDTH, HEIGHT, QP = 64, 48, 32
local STILL, ACROSS, UPRIGHT = 100, 101, 102

local TAPS = { { -1, 4, -10, 58, 17, -5, 1, 0 }, { -1, 4, -11, 40, 40, -11, 4, -1 },
  { 0, 1, -5, 17, 58, -10, 4, -1 } }

-- H.266's luma interpolation with its four cases apart, for a motion in quarter samples.
local function moved(picture, dx, dy)
  local luma, depth = clips.luma_of(picture), picture.depth
  local function whole(x, y)
    return luma(math.max(0, math.min(x, WIDTH - 1)), math.max(0, math.min(y, HEIGHT - 1)))
  end
  local function sum(phase, value)
    local total = 0
    for i, tap in ipairs(TAPS[phase]) do total = total + tap * value(i - 4) end
    return total
  end
  local shift1, shift3, fx, fy = 1 << depth - 8, 1 << 14 - depth, dx % 4, dy % 4
  local function across(x, y) return sum(fx, function(i) return whole(x + i, y) end) // shift1 end
  return function(x, y, c)
    if c > 0 then return 1 << depth - 1 end
    x, y = x + dx // 4, y + dy // 4
    local value = fx == 0 and fy == 0 and whole(x, y) * shift3 or fy == 0 and across(x, y)
      or fx == 0 and sum(fy, function(i) return whole(x, y + i) end) // shift1
      or sum(fy, function(i) return across(x, y + i) end) // 64
    return math.max(0, math.min((value + shift3 // 2) // shift3, (1 << depth) - 1))
  end
end

local function scene_of(depth)
  return dtt.scene { width = WIDTH, height = HEIGHT, depth = depth, seed = 3 }
end

local function share_of_zeros(blocks)
  local zeros = 0
  for _, block in ipairs(blocks) do
    zeros = zeros + (tostring(block):find("[1-9]") and 0 or 1)
  end
  return zeros / #blocks
end

local function inter(paths, options)
  options.prediction, options.qps = "inter", options.qps or QP
  return dtt.extract(paths, options)
end

describe('dtt.extract with prediction = "inter"', function()
  it("leaves nothing of a frame that is the coded frame before it, moved", function()
    for _, case in ipairs { { 8, 0, 0, STILL }, { 8, 21, -10, ACROSS }, { 8, 0, 7, UPRIGHT },
      { 10, -6, 0, ACROSS }, { 10, 3, 33, UPRIGHT }, { 8, -44, 8, ACROSS } } do
      local depth, dx, dy, mode = table.unpack(case)
      local scene = scene_of(depth)
      local _, coded = dtt.encode(scene, { qp = QP })
      local clip = clips.file(WIDTH, HEIGHT, depth, { moved(scene, 0, 0), moved(coded, dx, dy) })
      local set = inter(clip, { sizes = { 16, "32x16" } })
      assert.same({ depth, { [mode] = 6 } }, { set.depth, set:counts()["32x16"] })
      assert.equal(1, share_of_zeros(set:blocks { size = "32x16" }))
      assert.is_true(share_of_zeros(set:blocks { size = 16 }) >= 0.75)
    end
  end)

  it("leaves the coding error of a frame that repeats, with any preset", function()
    local still = moved(scene_of(8), 0, 0)
    local clip = clips.file(WIDTH, HEIGHT, 8, { still, still })
    for _, preset in ipairs { "basic", "fast" } do
      local first = dtt.picture(clip, { colour = true })
      local _, coded = dtt.encode(first, { qp = QP, preset = preset })
      local luma, expected, found = clips.luma_of(coded), 0, 0
      for i = 0, WIDTH * HEIGHT - 1 do
        local x, y = i % WIDTH, i // WIDTH
        expected = expected + ((still(x, y, 0) << coded.depth - 8) - luma(x, y)) ^ 2
      end
      local set = inter(clip, { sizes = 16, preset = preset })
      for _, block in ipairs(set:blocks { mode = STILL }) do
        for _, row in ipairs(block) do
          for _, value in ipairs(row) do found = found + value ^ 2 end
        end
      end
      assert.is_true(expected > 0)
      assert.equal(expected, found)
    end
  end)

  describe("on a longer clip", function()
    local clip, whole
    setup(function()
      local frames = {}
      for i = 1, 4 do frames[i] = moved(scene_of(8), 5 * i, -3 * i) end
      clip = clips.file(WIDTH, HEIGHT, 8, frames)
      whole = inter(clip, { samples = 40, qps = { 27, 37 } })
    end)

    it("takes each whole block of each chosen frame but the first, at each QP", function()
      local _, chosen = whole:counts()
      for size, each in pairs { ["8x8"] = 48, ["16x16"] = 12, ["32x32"] = 2 } do
        local total = 0
        for _, count in pairs(chosen[size]) do total = total + count end
        assert.equal(3 * 2 * each, total)
      end
      assert.equal(12, #inter(clip, { sizes = 16, every = 2 }):blocks())
      assert.equal(12, #inter(clip, { sizes = 16, frames = { 4 } }):blocks())
    end)

    it("gives the same set in shards, and at any thread count and SIMD level", function()
      local parts = {}
      for i = 1, 4 do
        local path = support.folder() .. "/part.npz"
        inter(clip, { samples = 40, qps = { 27, 37 }, shard = { i, 4 } }):save(path)
        parts[i] = dtt.load(path)
      end
      assert.equal(coding.saved(whole), coding.saved(dtt.merge(parts)))
      local first
      support.each_setting(function(label)
        local bytes = coding.saved(inter(clip, { sizes = { 4, "32x8" }, frames = 3, qps = 42 }))
        first = first or bytes
        assert.equal(first, bytes, label)
      end)
      parts[4] = dtt.extract(clip, { samples = 40, qps = { 27, 37 }, shard = { 4, 4 } })
      refuses("prediction", dtt.merge, parts)
    end)

    it("says what it is, also once saved, and trains no intra mode", function()
      local loaded = dtt.load(support.write(support.folder() .. "/set.npz", coding.saved(whole)))
      assert.equal("inter", loaded.prediction)
      assert.matches("^inter residual set", tostring(loaded))
      for _, options in ipairs { { method = "rdot" }, { candidates = 1, rounds = 1 } } do
        options.sizes = 8
        local _, model = support.warnings(function() return dtt.train(loaded, options) end)
        assert.is_true(model.modes["8x8"][1] >= STILL)
      end
    end)

    it("refuses what it cannot predict", function()
      refuses("picture 1 is a still picture", inter, scene_of(8), {})
      refuses("only first frames", inter, clip, { frames = 1 })
      refuses("sides of 4, 8, 16 or 32", inter, clip, { sizes = 64 })
      refuses("intra streams", dtt.extract, clip, { prediction = "inter", streams = "a.266" })
    end)
  end)
end)
