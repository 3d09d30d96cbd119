-- The options `preset` and `tools`. spec/conformance_spec.lua decodes what they make.
local clips = require "spec.support.clips"
local coding = require "spec.support.coding"
local dtt = require "dttplus"
local refuses = require("spec.support.blocks").refuses
local support = require "spec.support"

local colour, grey = clips.scene(48, 40, 8), dtt.scene { width = 48, height = 40 }

describe("a preset", function()
  for _, preset in ipairs { "fast", "medium", "slow" } do
    it("gives one stream at every SIMD level and thread count: " .. preset, function()
      local model = preset ~= "slow" and dtt.pretrained(preset == "fast" and "best" or "vvc") or nil
      local options = { preset = preset, qp = 30, model = model }
      local stream = dtt.encode(colour, options)
      support.each_setting(function(label)
        assert.is_true(dtt.encode(colour, options) == stream, label)
      end)
    end)
  end

  it("reads a file in colour, unless it is \"basic\"", function()
    local path = clips.file(48, 40, 8, { clips.scene_samples(48, 40, 8, 1) })
    assert.is_true(dtt.encode(path, { preset = "fast" }) == dtt.encode(colour, { preset = "fast" }))
    assert.is_true(dtt.encode(path) == dtt.encode(grey))
  end)

  it("says that it rounds the odd sides of a colour picture up", function()
    assert.matches("7x3 picture is coded as 8x4", (support.warnings(function()
      dtt.encode(clips.scene(7, 3, 8), { preset = "fast" })
    end)))
  end)

  it("signals the lowest level that fits, in the main tier", function()
    -- The byte before general_level_idc holds profile 65, Main 10 Still Picture, and the tier.
    for _, case in ipairs { { 192, 192, 16 }, { 200, 192, 32 }, { 544, 8, 32 }, { 1000, 8, 35 } } do
      local flat = coding.picture(case[1], case[2], 8, function() return 99 end)
      assert.same({ 130, case[3] }, { dtt.encode(flat, { preset = "fast" }):byte(9, 10) })
    end
  end)

  it("marks a stream with a model as version 1 only if release 1 could read it", function()
    local function version(options)
      options.model = dtt.pretrained()
      return dtt.encode(grey, options):match("DTT%+(.)"):byte()
    end
    assert.same({ 1, 1, 2, 2 }, { version {}, version { tools = { mts = true } },
      version { tools = { lfnst = true } }, version { preset = "fast" } })
  end)
end)

describe("a tool that is off", function()
  local function has(field)
    return function(block) return block[field] and block[field] ~= 0 end
  end
  local function transform(pattern)
    return function(block) return block.transform:find(pattern) end
  end
  local signs = {
    mtt = function(block) return block.width ~= block.height and not block.isp end,
    mts = transform("dct8"), lfnst = transform("lfnst"), transform_skip = transform("skip"),
    mrl = has("ref_line"), mip = has("mip"), isp = has("isp"),
  }
  -- Scattered dots suit transform skip.
  local scene = clips.luma_of(dtt.scene { width = 64, height = 64 })
  local picture = coding.picture(80, 64, 8, function(x, y)
    return x < 64 and scene(x, y) or (x * x + 7 * y * y) % 23 == 0 and 200 or 90
  end)
  local function uses(sign, tools)
    for _, block in ipairs(dtt.inspect(
      dtt.encode(picture, { preset = "slow", qp = 24, tools = tools })).blocks) do
      if sign(block) then return true end
    end
    return false
  end

  for tool, sign in pairs(signs) do
    it("is in no block, though it is in some by default: " .. tool, function()
      assert.same({ true, false }, { uses(sign), uses(sign, { [tool] = false }) })
    end)
  end
end)

describe("a combination of tools", function()
  it("that VVC forbids is refused with the reason", function()
    refuses('VVC forbids tool "cc_alf" without "alf"', dtt.encode, colour,
      { preset = "slow", tools = { alf = false, cc_alf = true } })
    for _, tool in ipairs { "dual_tree", "cclm", "joint_cbcr", "cc_alf" } do
      local tools, words = { alf = true, [tool] = true }, ('"%s" in a 4:0:0 stream'):format(tool)
      for _, call in ipairs { dtt.encode, dtt.extract } do
        refuses(words, call, grey, { preset = "fast", tools = tools })
        refuses(words, call, colour, { tools = tools })
      end
    end
  end)

  it("with an unknown name or a wrong value is refused", function()
    refuses('"lfnst"', dtt.encode, grey, { tools = { lfsnt = true } })
    refuses("true or false", dtt.encode, grey, { tools = { lfnst = 1 } })
    refuses('"slow"', dtt.encode, grey, { preset = "slower" })
  end)
end)
