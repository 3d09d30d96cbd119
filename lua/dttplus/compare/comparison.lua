-- The object that `dtt.compare` returns.
local api = require "dttplus.interface.api"
local class = require "dttplus.interface.class"
local comparison_table = require "dttplus.compare.table"
local figures = require "dttplus.compare.figures"
local plain = require "dttplus.base.plain"
local results = require "dttplus.measure.output"
local shards = require "dttplus.storage.shards"
local sides = require "dttplus.compare.sides"

---@class dttplus.PictureTally: dttplus.Tally
---@field error_u? number
---@field error_v? number
---@field encode_seconds number
---@field decode_seconds number

---@class dttplus.ComparedPicture
---@field id integer its place in the whole list, from 0
---@field name string
---@field sequence string
---@field class? string
---@field frame_rate? number of its file
---@field hash string of its luma
---@field width integer
---@field height integer
---@field depth integer of the source
---@field anchor dttplus.PictureTally[] for each QP
---@field test dttplus.PictureTally[]

---@class dttplus.ComparisonData
---@field qps integer[]
---@field every integer
---@field test dttplus.Side
---@field anchor dttplus.Side
---@field inputs string names the whole list of pictures
---@field pictures dttplus.ComparedPicture[]
---@field shards? dttplus.Shards
---@field reused? { anchor: integer, test: integer }
---@field counts_model_header? boolean as files of version 1 do

local comparison = {}

comparison.EXAMPLE = [[
local picture = dtt.scene { width = 96, height = 96 }
local comparison = dtt.compare(picture, dtt.pretrained("compact"))
]]

comparison.type = class.new {
  noun = "comparison",
  summary = "What a test saves against an anchor on whole pictures, and what it costs in time.",
  fields = {
    { "bd_rate", "Luma's, in percent, from the sizes of real streams: the mean over sequences, or "
      .. 'with "basic" on both sides over pictures.' },
    { "bd_rate_u", "The same for Cb; nil if no chroma was coded." },
    { "bd_rate_v", "The same for Cr." },
    { "interval", "The 95 % interval `{low, high}` of `bd_rate`, by resampling sequences; nil for "
      .. "one sequence." },
    { "interval_u", "The same for `bd_rate_u`." },
    { "interval_v", "The same for `bd_rate_v`." },
    { "encode_time", "Processor time over the anchor's." },
    { "decode_time", "The same for decoding." },
    { "pictures", "A list, each with `name`, the three BD-rates, the two times, and the curves "
      .. "`anchor` and `test`: lists of `{qp, rate, psnr, psnr_u, psnr_v}`, with rates in bits." },
    { "sequences", "The same for each file, with its `class`, `width`, `height`, coded `frames` "
      .. "and `frame_rate`. A point has the bits of all those frames, their mean PSNR, and `kbps` "
      .. "if the frame rate is known." },
    { "classes", "For each folder, its `name`, and its BD-rates, intervals and times." },
    { "test", "Its `name` as printed, its `preset`, the `tools` that differ from the preset's, and "
      .. "the fingerprint of its `model`." },
    { "anchor", "The same for the anchor." },
    { "reused", "How many points of the `anchor` and of the `test` an earlier call had coded." },
    { "qps", "The QPs." },
  },
  show = comparison_table.text,
}

---@param data dttplus.ComparisonData
---@return table state
---@return table<string, dttplus.Doubt[]> doubts
function comparison.wrap(data)
  local fields, doubts = figures.of(data)
  fields.qps, fields.reused = data.qps, data.reused or { anchor = 0, test = 0 }
  for _, side in ipairs(sides.NAMES) do
    fields[side] = sides.identity(data[side])
    fields[side].name = sides.describe(data[side])
  end
  return comparison.type:wrap { data = data, fields = fields }, doubts
end

local MEANS = { [""] = "the mean", _u = "the mean of U", _v = "the mean of V" }

---Wraps new measurements, and tells of the curves that give no sound BD-rate.
---@param data dttplus.ComparisonData
---@return table state
function comparison.conclude(data)
  local state, doubts = comparison.wrap(data)
  local noun = sides.follow_jvet(data) and comparison_table.noun(state) or "picture"
  local first = doubts[""][1]
  if not state.fields.bd_rate and not data.shards and first then
    api.fail("no %s has curves that give a BD-rate; for %s, %s", noun, first.name, first.doubt)
  end
  for _, plane in ipairs(figures.PLANES) do results.warn_of(doubts[plane], noun, MEANS[plane]) end
  return state
end

---@param part { data: dttplus.ComparisonData }
---@return table settings that all shards of one call share
local function settings_of(part)
  local data, settings = part.data, sides.identity(part.data.test)
  settings.qps, settings.every, settings.inputs = data.qps, data.every, data.inputs
  settings.anchor = sides.identity(data.anchor)
  settings["format version"] = data.counts_model_header
  return settings
end

---@param parts { data: dttplus.ComparisonData }[]
---@return table state
function comparison.merge(parts)
  shards.check_complete(plain.map(parts, function(part) return part.data.shards or false end))
  shards.check_alike(plain.map(parts, settings_of))
  local data = plain.copy(parts[1].data)
  data.pictures, data.shards, data.reused = {}, nil, nil
  for _, part in ipairs(parts) do
    table.move(part.data.pictures, 1, #part.data.pictures, #data.pictures + 1, data.pictures)
    for side, count in pairs(part.data.reused or {}) do
      data.reused = data.reused or { anchor = 0, test = 0 }
      data.reused[side] = data.reused[side] + count
    end
  end
  table.sort(data.pictures, function(a, b) return a.id < b.id end)
  return comparison.conclude(data)
end

return comparison
