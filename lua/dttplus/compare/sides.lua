-- The two sides of a comparison, the test and the anchor: what each codes with, and its name.
local api = require "dttplus.interface.api"
local model = require "dttplus.model"
local plain = require "dttplus.base.plain"
local presets = require "dttplus.codec.presets"
local text = require "dttplus.base.text"
local types = require "dttplus.interface.types"

---@class dttplus.Coder
---@field codec dttplus.Codec
---@field model? dttplus.Model
---@field codec_model? userdata
---@field fingerprint? string of the model, as new streams name it

---@alias dttplus.Coders { test: dttplus.Coder, anchor: dttplus.Coder }

---@class dttplus.Side what a comparison records of a coder
---@field preset string
---@field tools table<string, boolean> those that differ from the preset's
---@field model? string its fingerprint
---@field model_name? string of a pretrained one

local sides = { NAMES = { "anchor", "test" } }

sides.model = types.either(model.type,
  types.where("false", function(value) return value == false end))

local ANCHOR = {
  { "model", sides.model, "The anchor's model. By default it has none." },
  { "preset", presets.name, "The anchor's preset. By default the test's." },
  { "tools", presets.tools, "Where the anchor's tools differ from the test's." },
}

---@type dttplus.Type
sides.anchor = {
  name = "a table {model, preset, tools}",
  members = ANCHOR,
  accept = function(value, what)
    return types.table.accept(value) and api.blame(what, api.check_options, ANCHOR, value, "field")
  end,
}

---@param coder dttplus.Coder
---@return dttplus.Side
function sides.record(coder)
  local tools, usual = {}, presets.codec(coder.codec.preset).tools
  for name, on in pairs(coder.codec.tools) do
    if on ~= usual[name] then tools[name] = on end
  end
  return { preset = coder.codec.preset, tools = tools, model = coder.fingerprint,
    model_name = coder.model and coder.model.name }
end

---@param side dttplus.Side
---@return table identity equal for two sides that code alike
function sides.identity(side)
  return { preset = side.preset, tools = side.tools, model = side.model }
end

---@param side dttplus.Side
---@return string such as "fast without lfnst, with model best-1"
function sides.describe(side)
  local with, without = {}, {}
  for _, name in ipairs(plain.sorted_keys(side.tools)) do
    table.insert(side.tools[name] and with or without, name)
  end
  with[#with + 1] = side.model and "model " .. (side.model_name or side.model)
  return side.preset .. (without[1] and " without " .. text.series(without, "and") or "")
    .. (with[1] and (without[1] and ", with " or " with ") .. text.series(with, "and") or "")
end

---@param data { test: dttplus.Side, anchor: dttplus.Side }
---@return boolean whether JVET's rules apply; with "basic" on both sides, release 1's do
function sides.follow_jvet(data)
  return data.test.preset ~= "basic" or data.anchor.preset ~= "basic"
end

---@param given dttplus.Model|false|nil
---@param preset string
---@param tools? table<string, boolean>
---@return dttplus.Coder
local function coder_of(given, preset, tools)
  local coder = { codec = presets.codec(preset, tools) }
  if given then
    coder.model, coder.codec_model = given, model.codec_model_for_pictures(given, coder.codec)
    -- That of version 1 ignores rectangles, so it would take two models for one.
    coder.fingerprint = model.fingerprint(given, 2)
  end
  return coder
end

---@param of_test? table<string, boolean>
---@param own? table<string, boolean>
---@return table<string, boolean>
local function anchor_tools(of_test, own)
  local tools = plain.copy(of_test or {})
  -- CC-ALF is part of ALF, so an anchor without ALF does not inherit it.
  if own and own.alf == false then tools.cc_alf = nil end
  for name, on in pairs(own or {}) do tools[name] = on end
  return tools
end

---@param tested dttplus.Model|false
---@param options { preset: string, tools: table?, anchor: table? }
---@return dttplus.Coders
function sides.coders(tested, options)
  local own, coders = options.anchor or {}, {}
  coders.test = coder_of(tested, options.preset, options.tools)
  coders.anchor = api.blame("the anchor", coder_of, own.model, own.preset or options.preset,
    anchor_tools(options.tools, own.tools))
  local test, anchor = sides.record(coders.test), sides.record(coders.anchor)
  if plain.equal(sides.identity(test), sides.identity(anchor)) then
    api.warn('the test and the anchor are both %s, so nothing can differ; the anchor has the '
      .. "test's preset and tools, except where option \"anchor\" gives others",
      sides.describe(test))
  end
  return coders
end

---@param coders dttplus.Coders
---@param has_chroma boolean whether any picture is read with chroma
function sides.check_chroma(coders, has_chroma)
  local test, anchor = coders.test.codec, coders.anchor.codec
  local tool = test.chroma_tool or anchor.chroma_tool
  if tool and test.is_full ~= anchor.is_full then
    api.fail('tool "%s" works on chroma, but against preset "basic" both sides code luma alone',
      tool)
  end
  presets.check_chroma(test, has_chroma)
  api.blame("the anchor", presets.check_chroma, anchor, has_chroma)
end

---Warns where either model would mislead on these pictures.
---@param coders dttplus.Coders
---@param depth integer of the sources
---@param pictures { name: string, hash: string }[]
function sides.check_test_data(coders, depth, pictures)
  local checked = {}
  for _, side in ipairs(sides.NAMES) do
    local used, is_full = coders[side].model, coders[side].codec.is_full
    if used and used.training and not checked[used] then
      -- A full preset codes at 10 bits, so a model trained at 10 suits any source.
      model.check_test_data(used, is_full and used.training.depth == 10 and 10 or depth, pictures)
      checked[used] = true
    end
  end
end

return sides
