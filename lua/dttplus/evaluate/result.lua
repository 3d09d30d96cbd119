-- The result of a block study. Its figures are derived from the measurements, which it stores.
local api = require "dttplus.interface.api"
local class = require "dttplus.interface.class"
local curves = require "dttplus.measure.curves"
local document = require "dttplus.storage.document"
local plain = require "dttplus.base.plain"
local results = require "dttplus.measure.output"
local text = require "dttplus.base.text"
local types = require "dttplus.interface.types"

---@class dttplus.ModeData
---@field mode integer
---@field blocks integer how many were coded
---@field chosen? integer how often the encoder chose the mode
---@field anchor dttplus.Tally[]
---@field test dttplus.Tally[]
---@field uses integer[] of each transform, over all QPs

---@class dttplus.ResultData
---@field qps integer[]
---@field depth integer
---@field index_bits boolean
---@field sizes { size: string, modes: dttplus.ModeData[], interval: number[]? }[]

local MTS_PAIRS = 5

local result = {}

result.EXAMPLE = [[
local set = dtt.extract(dtt.scene { width = 128, height = 128 }, { sizes = 8 })
local graph = dtt.graph { size = 8, alpha = 0.5 }
local model = dtt.model { { transforms = dtt.transform { row = graph, column = graph } } }
local result = dtt.evaluate(dtt.residuals { set:blocks() }, model)
]]

---@param data dttplus.ResultData
---@param size dttplus.Size
---@param modes dttplus.ModeData[]
---@param weight fun(mode: dttplus.ModeData): number
---@return dttplus.Point[] anchor
---@return dttplus.Point[] test
local function summed_curves(data, size, modes, weight)
  ---@param side string
  ---@return dttplus.Point[]
  local function curve(side)
    local sums, blocks = plain.map(data.qps, function() return { bits = 0, error = 0 } end), 0
    for _, mode in ipairs(modes) do
      blocks = blocks + weight(mode) * mode.blocks
      for q, sum in ipairs(sums) do
        sum.bits = sum.bits + weight(mode) * mode[side][q].bits
        sum.error = sum.error + weight(mode) * mode[side][q].error
      end
    end
    return curves.of(sums, data.qps, blocks * size.width * size.height, data.depth)
  end
  return curve("anchor"), curve("test")
end

---@return integer
local function once()
  return 1
end

---@param data dttplus.ResultData
---@param size dttplus.Size
---@param mode dttplus.ModeData
---@return table figures
---@return string? doubt
local function figures_of_mode(data, size, mode)
  local figures, doubt = { blocks = mode.blocks, usage = 0 }
  figures.anchor, figures.test = summed_curves(data, size, { mode }, once)
  figures.bd_rate, doubt = curves.bd_rate(figures.anchor, figures.test)
  figures.shares = plain.map(mode.uses, function(uses) return uses / (mode.blocks * #data.qps) end)
  for i = MTS_PAIRS + 1, #mode.uses do figures.usage = figures.usage + figures.shares[i] end
  return figures, doubt
end

---@param data dttplus.ResultData
---@param group table one of its sizes
---@param doubts table[] gets the modes whose curves are in doubt
---@return table figures
local function figures_of_size(data, group, doubts)
  local size = types.size.accept(group.size)
  local figures = { modes = {}, blocks = 0, interval = group.interval }
  local sum, count, used, has_counts = 0, 0, 0, true
  for _, mode in ipairs(group.modes) do
    local own, doubt = figures_of_mode(data, size, mode)
    figures.modes[mode.mode], figures.blocks = own, figures.blocks + mode.blocks
    used, has_counts = used + own.usage * mode.blocks, has_counts and mode.chosen
    if own.bd_rate then sum, count = sum + own.bd_rate, count + 1 end
    doubts[#doubts + 1] = doubt
      and { name = ("mode %d of %s"):format(mode.mode, size), bd_rate = own.bd_rate, doubt = doubt }
  end
  figures.bd_rate, figures.usage = count > 0 and sum / count or nil, used / figures.blocks
  figures.anchor, figures.test = summed_curves(data, size, group.modes, once)
  if has_counts then
    figures.pooled_bd_rate = curves.bd_rate(summed_curves(data, size, group.modes, function(mode)
      return mode.chosen / mode.blocks
    end))
  end
  return figures
end

---@param figures table of one size
---@return integer in_mean the modes that have a BD-rate
---@return integer all
local function count_modes(figures)
  local in_mean, all = 0, 0
  for _, mode in pairs(figures.modes) do
    in_mean, all = in_mean + (mode.bd_rate and 1 or 0), all + 1
  end
  return in_mean, all
end

---@param self table
---@return string
local function show(self)
  local rows = { { "size", "BD-rate", "95 % interval", "pooled", "modes", "blocks", "learned" } }
  local leaves_out = false
  for _, group in ipairs(self.data.sizes) do
    local figures = self.fields[group.size]
    local in_mean, all = count_modes(figures)
    leaves_out = leaves_out or in_mean < all
    rows[#rows + 1] = { group.size, curves.percent(figures.bd_rate), curves.range(figures.interval),
      curves.percent(figures.pooled_bd_rate),
      in_mean < all and ("%d of %d"):format(in_mean, all) or tostring(all),
      tostring(figures.blocks), text.number("%.0f %%", 100 * figures.usage) }
  end
  return table.concat({
    "BD-rate in % against VVC's MTS, " .. (self.data.index_bits
      and "from streams with every bit counted" or "an estimate that leaves out the index bits"),
    text.columns(rows, 1),
    "BD-rate: the mean over the modes" .. (leaves_out and " whose curves give one." or ".")
      .. " Negative is a saving.",
    "pooled: of all blocks together, with each mode as frequent as it was before sampling.",
    "learned: the share of blocks that took one of the model's candidates, over all QPs.",
  }, "\n")
end

result.type = class.new {
  noun = "result",
  summary = "What a model saves on blocks.",
  fields = {
    { '["8x8"]', "For each size: `bd_rate`, the mean over modes in percent; `interval`, its 95 % "
      .. "`{low, high}`; `pooled_bd_rate`; the summed curves `anchor` and `test`, as lists of "
      .. "`{qp, rate, psnr}`; `blocks`; `usage`, the share of blocks that took a candidate; and "
      .. "`modes[m]`, with `bd_rate`, `anchor`, `test`, `blocks`, `usage` and each transform's "
      .. "share in `shares`." },
    { "sizes", "The sizes, smallest first, by name." },
    { "qps", "The QPs." },
    { "index_bits", "False if index bits were left out, which makes the rates estimates." },
  },
  show = show,
}

---@param data dttplus.ResultData
---@return table state
---@return table[] doubts
function result.wrap(data)
  local fields, doubts = { sizes = {}, qps = data.qps, index_bits = data.index_bits }, {}
  for i, group in ipairs(data.sizes) do
    fields.sizes[i], fields[group.size] = group.size, figures_of_size(data, group, doubts)
  end
  return result.type:wrap { data = data, fields = fields }, doubts
end

local record, required, count = document.record, document.required, types.integer(1, 1 << 53)
local MODE = record {
  required("mode", types.mode), required("blocks", types.samples), { "chosen", count },
  required("anchor", results.tallies()), required("test", results.tallies()),
  required("uses", types.list(types.integer(0, 1 << 53), "counts", MTS_PAIRS)),
}
local SIZE = record {
  required("size", types.size), required("modes", types.list(MODE, "modes")),
  { "interval", types.list(types.number(-100, 1e300), "two numbers", 2) },
}

---@param group table one size of a file
---@param qps integer[]
local function check_size(group, qps)
  local seen, interval = {}, group.interval
  if interval and (#interval > 2 or interval[1] > interval[2]) then
    api.fail("the interval of %s must be {low, high}", group.size)
  end
  for _, mode in ipairs(group.modes) do
    if seen[mode.mode] then api.fail("mode %d of %s comes twice", mode.mode, group.size) end
    if #mode.anchor ~= #qps or #mode.test ~= #qps then
      api.fail("mode %d of %s needs a point for each QP", mode.mode, group.size)
    end
    seen[mode.mode] = true
  end
end

local FORMAT = document.register {
  name = "dttplus-result",
  version = 1,
  fields = {
    required("qps", results.stored_qps), required("depth", types.depth),
    required("index_bits", types.boolean), required("sizes", types.list(SIZE, "sizes")),
  },
  open = function(data)
    local seen = {}
    for _, group in ipairs(data.sizes) do
      if seen[group.size] then api.fail("size %s comes twice", group.size) end
      seen[group.size], group.size = true, group.size.name
      check_size(group, data.qps)
    end
    return (result.wrap(data))
  end,
}

---@param self table
---@return string a row for each size, with "all" for its mode, and one for each mode
local function csv(self)
  local rows, index_bits = {}, self.data.index_bits and "counted" or "left out (estimate)"
  ---@param size string
  ---@param mode integer|string
  ---@param figures table
  local function add(size, mode, figures)
    local interval = figures.interval or {}
    rows[#rows + 1] = results.with_curves({ size = size, mode = mode, blocks = figures.blocks,
      bd_rate = figures.bd_rate, low = interval[1], high = interval[2], usage = figures.usage,
      pooled_bd_rate = figures.pooled_bd_rate, index_bits = index_bits }, figures)
  end
  for _, group in ipairs(self.data.sizes) do
    local figures = self.fields[group.size]
    add(group.size, "all", figures)
    for _, mode in ipairs(group.modes) do add(group.size, mode.mode, figures.modes[mode.mode]) end
  end
  return results.csv(results.with_curve_columns({ "size", "mode", "blocks", "bd_rate", "low",
    "high", "pooled_bd_rate", "usage", "index_bits" }, self.data.qps), rows)
end

result.type:method({
  name = "result:csv",
  topic = "Measuring",
  summary = "Every figure and curve as CSV.",
  returns = "A string.",
  example = result.EXAMPLE .. "print(result:csv())",
}, csv)

result.type:method({
  name = "result:save",
  topic = "Measuring",
  summary = "Saves it atomically: as CSV if the path ends in .csv, or as JSON for `dtt.load`.",
  arguments = { { "path", types.path, "Where to." } },
  example = result.EXAMPLE
    .. "local path = os.tmpname()\nresult:save(path)\nprint(dtt.load(path))\nos.remove(path)",
}, function(self, path)
  results.save(self, path, FORMAT, { csv = csv })
end)

return result
