-- The options `preset` and `tools`, which choose the codec.
local api = require "dttplus.interface.api"
local core = require "dttplus.core"
local plain = require "dttplus.base.plain"
local types = require "dttplus.interface.types"

---@class dttplus.Codec
---@field preset string
---@field tools table<string, boolean> every tool
---@field is_full boolean whether it codes at 10 bits and with chroma
---@field chroma_tool? string one that was asked for, and that needs chroma
---@field settings userdata

local presets = { name = types.choice("basic", "fast", "medium", "slow", "thorough") }

local CHROMA_TOOLS = { "dual_tree", "cclm", "joint_cbcr", "cc_alf" }
local TOOLS = plain.map(plain.sorted_keys(select(2, core.encoder_settings("basic", {}))),
  function(name) return { name, types.boolean } end)

---@type dttplus.Type
presets.tools = {
  name = "a table such as {lfnst = false}",
  accept = function(value)
    return types.table.accept(value) and api.check_options(TOOLS, value, "tool")
  end,
}

presets.PRESET_OPTION = { "preset", presets.name, '"basic" codes luma with a quadtree, 67 modes '
  .. "and MTS. The others use all of VVC's tools that pay, at 10 bits and in colour. "
  .. '"thorough" is "slow" with about as much more time as a large model takes.',
  default = "basic" }
presets.TOOLS_OPTION = { "tools", presets.tools, "Switches tools on or off: "
  .. table.concat(plain.map(TOOLS, function(tool) return "`" .. tool[1] .. "`" end), ", ") .. "." }

---@param preset string
---@param switched? table<string, boolean>
---@return dttplus.Codec
function presets.codec(preset, switched)
  switched = plain.copy(switched or {})
  local _, tools = core.encoder_settings(preset, switched)
  if not tools.alf then
    if switched.cc_alf then
      api.fail('VVC forbids tool "cc_alf" without "alf": its flag is sent only when ALF is on')
    end
    switched.cc_alf = false
  end
  local codec = { preset = preset, is_full = preset ~= "basic" }
  codec.settings, codec.tools = core.encoder_settings(preset, switched)
  for _, tool in ipairs(CHROMA_TOOLS) do
    codec.chroma_tool = codec.chroma_tool or switched[tool] and tool or nil
  end
  return codec
end

---@param codec dttplus.Codec
---@param has_chroma boolean whether any of the pictures has
function presets.check_chroma(codec, has_chroma)
  if codec.chroma_tool and not (codec.is_full and has_chroma) then
    api.fail('VVC forbids tool "%s" in a 4:0:0 stream, since it works on chroma; %s',
      codec.chroma_tool, codec.is_full and "give a colour picture"
        or 'preset "basic" codes luma alone')
  end
end

return presets
