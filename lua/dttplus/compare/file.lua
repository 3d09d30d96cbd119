-- A comparison as JSON. It holds the measurements; the figures are worked out on loading.
local api = require "dttplus.interface.api"
local comparison = require "dttplus.compare.comparison"
local document = require "dttplus.storage.document"
local presets = require "dttplus.codec.presets"
local results = require "dttplus.measure.output"
local sides = require "dttplus.compare.sides"
local text = require "dttplus.base.text"
local types = require "dttplus.interface.types"

local required, seconds, amount = document.required, types.number(0, 1e9), types.number(0, 1e30)
local length, count = types.integer(1, 1 << 14), types.integer(0, 1 << 31)

local TALLIES = results.tallies(required("encode_seconds", seconds),
  required("decode_seconds", seconds), { "error_u", amount }, { "error_v", amount })
local PICTURE = document.record {
  required("id", count), required("name", types.string), required("hash", types.string),
  required("width", length), required("height", length), required("depth", types.depth),
  required("anchor", TALLIES), required("test", TALLIES),
  { "sequence", types.string }, { "class", types.string },
  { "frame_rate", types.number(1e-18, 1e18) },
}
local SIDE = document.record {
  required("preset", presets.name), required("tools", presets.tools),
  { "model", types.string }, { "model_name", types.string },
}

---@param record table
---@param ... string the fields that its version must have
local function require_fields(record, ...)
  for _, name in ipairs { ... } do
    if record[name] == nil then api.fail('field "%s" is missing', name) end
  end
end

---Version 1 had one codec and one anchor, and told a frame's sequence only by its name.
---@param data table
local function upgrade(data)
  require_fields(data, "model")
  data.test = { preset = "basic", tools = {}, model = data.model }
  data.anchor = { preset = "basic", tools = {} }
  data.every, data.counts_model_header = 1, true
  for _, picture in ipairs(data.pictures) do
    picture.sequence = picture.name:gsub(" frame %d+$", "")
  end
end

---@param data dttplus.ComparisonData
local function check_pictures(data)
  local seen, has_chroma = {}, {}
  for _, picture in ipairs(data.pictures) do
    local name, sequence = text.show(picture.name), picture.sequence
    require_fields(picture, "sequence")
    if seen[picture.id] then api.fail("%s comes twice", name) end
    seen[picture.id] = true
    if has_chroma[sequence] == nil then has_chroma[sequence] = picture.test[1].error_u ~= nil end
    for _, side in ipairs(sides.NAMES) do
      if #picture[side] ~= #data.qps then api.fail("%s needs a point for each QP", name) end
      for _, tally in ipairs(picture[side]) do
        if (tally.error_u ~= nil) ~= has_chroma[sequence]
          or (tally.error_v ~= nil) ~= has_chroma[sequence] then
          api.fail("%s needs both chroma errors at every point of its sequence, or at none", name)
        end
      end
    end
  end
end

return document.register {
  name = "dttplus-comparison",
  version = 2,
  fields = {
    required("qps", results.stored_qps), required("inputs", types.string),
    required("pictures", types.list(PICTURE, "pictures", 0)), { "shards", document.shards },
    { "test", SIDE }, { "anchor", SIDE }, { "every", types.integer(1, 1 << 20) },
    { "reused", document.record { required("anchor", count), required("test", count) } },
    { "counts_model_header", types.boolean }, { "model", types.string },
  },
  open = function(data)
    if data.version == 1 then upgrade(data) end
    data.model = nil
    require_fields(data, "test", "anchor", "every")
    check_pictures(data)
    return (comparison.wrap(data))
  end,
}
