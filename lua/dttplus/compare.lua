-- Whole pictures, encoded with and without a model.
local api = require "dttplus.api"
local class = require "dttplus.class"
local core = require "dttplus.core"
local corpus = require "dttplus.corpus"
local curves = require "dttplus.curves"
local document = require "dttplus.document"
local model = require "dttplus.model"
local plain = require "dttplus.plain"
local presets = require "dttplus.codec.presets"
local results = require "dttplus.results"
local shards = require "dttplus.shards"
local sources = require "dttplus.sources"
local text = require "dttplus.text"
local types = require "dttplus.types"

---@class dttplus.ComparisonData
---@field qps integer[]
---@field model string its fingerprint
---@field inputs string names the whole list of pictures
---@field shards? dttplus.Shards
---@field pictures table[] each with id, name, hash, width, height, depth, anchor and test

local compare = {}

local EXAMPLE = [[
local picture = dtt.scene { width = 96, height = 96 }
local comparison = dtt.compare(picture, dtt.pretrained("compact"))
]]

---@param pictures table[]
---@param field string
---@return number? ratio of the test's time to the anchor's
local function time_ratio(pictures, field)
  local anchor, test = 0, 0
  for _, picture in ipairs(pictures) do
    for q = 1, #picture.anchor do
      anchor, test = anchor + picture.anchor[q][field], test + picture.test[q][field]
    end
  end
  return anchor > 0 and test / anchor or nil
end

---@param name string
---@param figures table
---@return string[]
local function summary_row(name, figures)
  local row = { name, curves.percent(figures.bd_rate) }
  for i, field in ipairs { "encode_time", "decode_time" } do
    row[2 + i] = figures[field] and text.number("%.2fx", figures[field]) or "-"
  end
  return row
end

---@param self table
---@return string
local function show(self)
  local rows = { { "picture", "BD-rate", "encode", "decode" } }
  for i, each in ipairs(self.fields.pictures) do
    rows[i + 1] = summary_row(each.name:gsub("%c", "?"), each)
  end
  rows[#rows + 1] = summary_row("mean", self.fields)
  return ("BD-rate in %% and time against plain VVC, on whole pictures%s\n%s%s"):format(
    shards.describe(self.data.shards), text.columns(rows, 1),
    self.fields.interval and "\n95 % interval: " .. curves.range(self.fields.interval) or "")
end

compare.type = class.new {
  noun = "comparison",
  summary = "What a model saves on whole pictures, and what it costs in time.",
  fields = {
    { "bd_rate", "The mean over pictures, in percent, from the sizes of real streams." },
    { "interval", "Its 95 % interval `{low, high}`, by resampling pictures; nil for one picture." },
    { "encode_time", "Processor time over the anchor's." },
    { "decode_time", "The same for decoding." },
    { "pictures", "A list, each with `name`, `bd_rate`, `encode_time`, `decode_time`, and the "
      .. "curves `anchor` and `test` as lists of `{qp, rate, psnr}`, with rates in bits." },
    { "qps", "The QPs." },
  },
  show = show,
}

---@param data dttplus.ComparisonData
---@return table state
---@return table[] doubts
local function wrap(data)
  local values, sum, doubts = {}, 0, {}
  local pictures = plain.map(data.pictures, function(picture)
    local samples = picture.width * picture.height
    local own, doubt = { name = picture.name,
      anchor = curves.of(picture.anchor, data.qps, samples, picture.depth),
      test = curves.of(picture.test, data.qps, samples, picture.depth),
      encode_time = time_ratio({ picture }, "encode_seconds"),
      decode_time = time_ratio({ picture }, "decode_seconds") }
    own.bd_rate, doubt = curves.bd_rate(own.anchor, own.test)
    values[#values + 1], sum = own.bd_rate, sum + (own.bd_rate or 0)
    doubts[#doubts + 1] = doubt and { name = own.name, bd_rate = own.bd_rate, doubt = doubt }
    return own
  end)
  return compare.type:wrap { data = data, fields = {
    bd_rate = values[1] and sum / #values, interval = core.interval_of_mean(values),
    encode_time = time_ratio(data.pictures, "encode_seconds"),
    decode_time = time_ratio(data.pictures, "decode_seconds"),
    pictures = pictures, qps = data.qps,
  } }, doubts
end

---@param data dttplus.ComparisonData
---@return table state
local function conclude(data)
  local state, doubts = wrap(data)
  if not state.fields.bd_rate and not data.shards and doubts[1] then
    api.fail("no picture has curves that give a BD-rate; for %s, %s", doubts[1].name,
      doubts[1].doubt)
  end
  results.warn_of(doubts, "picture")
  return state
end

---@param parts { data: dttplus.ComparisonData }[]
---@return table state
function compare.merge(parts)
  shards.check_complete(plain.map(parts, function(part) return part.data.shards or false end))
  local settings = plain.map(parts, function(part)
    return { qps = part.data.qps, model = part.data.model, inputs = part.data.inputs }
  end)
  shards.check_alike(settings)
  local data = settings[1]
  data.pictures = {}
  for _, part in ipairs(parts) do
    table.move(part.data.pictures, 1, #part.data.pictures, #data.pictures + 1, data.pictures)
  end
  table.sort(data.pictures, function(a, b) return a.id < b.id end)
  return conclude(data)
end

api.define({
  name = "dtt.compare",
  topic = "Measuring",
  summary = "Measures what a model saves on whole pictures, against plain VVC.",
  details = "Both use the same search. Every stream is decoded and checked. Rates leave out "
    .. "the 13 bytes by which a stream names its model.",
  arguments = {
    { "paths", sources.type, "Other pictures than the model was trained on." },
    { "model", model.type, "The candidates." },
  },
  options = {
    { "qps", results.qps, "The points of each curve.", default = curves.QPS },
    { "shard", types.shard, "Only part i of n of the pictures, for `dtt.merge`." },
    table.unpack(sources.options),
  },
  returns = "A comparison.",
  example = EXAMPLE .. "print(comparison)",
}, function(paths, tested, options)
  local pictures = corpus.open(paths, options, "each is coded at its own depth")
  local settings, bank = presets.codec("basic").settings, model.bank_for_pictures(tested)
  local points, measured = {}, {}
  for i, source in ipairs(pictures.own) do
    measured[i] = { anchor = {}, test = {} }
    for _, field in ipairs { "id", "name", "width", "height", "depth" } do
      measured[i][field] = source[field]
    end
    for q, qp in ipairs(options.qps) do
      -- The two take turns to go first, so that warm caches favour neither.
      for turn = 0, 1 do
        local arm = (turn + i + q) % 2 == 0 and "anchor" or "test"
        points[#points + 1] = { source = i, q = q, qp = qp, arm = arm, settings = settings,
          bank = arm == "test" and bank or nil }
      end
    end
  end
  core.progress("compare", 0, 1)
  for i, got in ipairs(core.measure_points(pictures.own, points)) do
    local point, picture = points[i], measured[points[i].source]
    picture.hash, picture[point.arm][point.q] = got.hash, { bits = got.bits, error = got.error,
      encode_seconds = got.encode_seconds, decode_seconds = got.decode_seconds }
  end
  model.check_test_data(tested, pictures.depth, measured)
  return conclude { qps = options.qps, model = model.fingerprint(tested), pictures = measured,
    inputs = pictures.identity, shards = shards.record(options.shard) }.object
end)

local required, seconds, side = document.required, types.number(0, 1e9), types.integer(1, 1 << 14)
local TALLIES =
  results.tallies(required("encode_seconds", seconds), required("decode_seconds", seconds))
local PICTURE = document.record {
  required("id", types.integer(0, 1 << 31)), required("name", types.string),
  required("hash", types.string), required("width", side), required("height", side),
  required("depth", types.depth), required("anchor", TALLIES), required("test", TALLIES),
}

local FORMAT = document.register {
  name = "dttplus-comparison",
  version = 1,
  fields = {
    required("qps", results.stored_qps), required("model", types.string),
    required("inputs", types.string), required("pictures", types.list(PICTURE, "pictures", 0)),
    { "shards", document.shards },
  },
  open = function(data)
    local seen = {}
    for _, picture in ipairs(data.pictures) do
      if seen[picture.id] then api.fail("%s comes twice", text.show(picture.name)) end
      seen[picture.id] = true
      if #picture.anchor ~= #data.qps or #picture.test ~= #data.qps then
        api.fail("%s needs a point for each QP", text.show(picture.name))
      end
    end
    return (wrap(data))
  end,
}

---@param self table
---@return string a row for each picture, and a last one for the mean
local function csv(self)
  local fields, interval = self.fields, self.fields.interval or {}
  local rows = plain.map(fields.pictures, function(each)
    return results.with_curves({ picture = each.name, bd_rate = each.bd_rate,
      encode_time = each.encode_time, decode_time = each.decode_time }, each)
  end)
  rows[#rows + 1] = { picture = "mean", bd_rate = fields.bd_rate, low = interval[1],
    high = interval[2], encode_time = fields.encode_time, decode_time = fields.decode_time }
  return results.csv(results.with_curve_columns(
    { "picture", "bd_rate", "low", "high", "encode_time", "decode_time" }, fields.qps), rows)
end

results.declare_output(compare.type, FORMAT, csv, EXAMPLE)

return compare
