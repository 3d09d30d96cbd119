-- What the results of `dtt.evaluate` and `dtt.compare` share: CSV, saving and warnings.
local api = require "dttplus.interface.api"
local core = require "dttplus.core"
local document = require "dttplus.storage.document"
local extension = require "dttplus.storage.extension"
local plain = require "dttplus.base.plain"
local text = require "dttplus.base.text"
local types = require "dttplus.interface.types"

local results = {}

local amount = types.number(0, 1e30)

---@param ... dttplus.Parameter more fields of each point
---@return dttplus.Type
function results.tallies(...)
  local fields = { document.required("bits", amount), document.required("error", amount), ... }
  return types.list(document.record(fields), "points", 2)
end

---@type dttplus.Type
results.qps = {
  name = "a list of two or more QPs",
  accept = function(value, what)
    local qps = types.qps.accept(value, what)
    return qps and qps[2] and qps or nil
  end,
}

---A file's points follow its QPs by position, so sorting these would mislabel them.
---@type dttplus.Type
results.stored_qps = {
  name = "a list of two or more QPs in rising order",
  accept = function(value, what)
    local qps = results.qps.accept(value, what)
    return qps and plain.equal(qps, value) and qps or nil
  end,
}

---@param value string|number|nil
---@return string
local function cell(value)
  if type(value) == "number" then return text.number("%.10g", value) end
  -- A spreadsheet would run text that starts like a formula.
  value = (value or ""):gsub("^[=+%-@\t\r]", "'%0")
  -- It may also split a line at any of these separators, not only at commas.
  return value:find('[",;|\t\r\n]') and '"' .. value:gsub('"', '""') .. '"' or value
end

---@param cells (string|number)[]
---@return string
function results.csv_line(cells)
  return table.concat(plain.map(cells, cell), ",") .. "\n"
end

---@param columns string[]
---@param rows table[] with a field for each column
---@return string
function results.csv(columns, rows)
  return results.csv_line(columns) .. table.concat(plain.map(rows, function(row)
    return results.csv_line(plain.map(columns, function(name) return row[name] or "" end))
  end))
end

local RATE_AND_PSNR = { "rate", "psnr" }

---Adds a row's curves to it, as columns such as "anchor_rate_22".
---@param row table
---@param source { anchor: dttplus.Point[], test: dttplus.Point[] }
---@return table row
function results.with_curves(row, source)
  for _, side in ipairs { "anchor", "test" } do
    for _, point in ipairs(source[side]) do
      for field, value in pairs(point) do
        row[("%s_%s_%d"):format(side, field, point.qp)] = value
      end
    end
  end
  return row
end

---@param columns string[]
---@param qps integer[]
---@param fields? string[] of a point; its rate and its PSNR by default
---@return string[] columns
function results.with_curve_columns(columns, qps, fields)
  for _, qp in ipairs(qps) do
    for _, side in ipairs { "anchor", "test" } do
      for _, field in ipairs(fields or RATE_AND_PSNR) do
        columns[#columns + 1] = ("%s_%s_%d"):format(side, field, qp)
      end
    end
  end
  return columns
end

---Gives one warning for the curves that were refused, and one for those that barely overlap.
---@param doubts { name: string, bd_rate: number?, doubt: string }[]
---@param noun string what has a curve
---@param mean? string names the mean that they affect
function results.warn_of(doubts, noun, mean)
  for _, refused in ipairs { true, false } do
    local some = {}
    for _, each in ipairs(doubts) do
      if (each.bd_rate == nil) == refused then some[#some + 1] = each end
    end
    if some[1] then
      api.warn("%s %s %s, such as %s: %s", mean or "the mean",
        refused and "leaves out" or "is doubtful for", text.count(#some, noun), some[1].name,
        some[1].doubt)
    end
  end
end

---@alias dttplus.Writer fun(state: table): string

---Saves a state that keeps its measurements in `data`, as the path's extension says.
---@param state table
---@param path string
---@param format dttplus.Format for any extension without a writer
---@param writers table<string, dttplus.Writer> by extension
function results.save(state, path, format, writers)
  local write = writers[extension.of(path)]
  if write then return core.write_file(path, write(state)) end
  document.save(format, plain.copy(state.data), path)
  extension.warn_unless(path, "json", "this is saved as JSON; the other formats are ."
    .. table.concat(plain.sorted_keys(writers), ", ."))
end

return results
