-- What the results of `dtt.evaluate` and `dtt.compare` share: CSV, saving and warnings.
local api = require "dttplus.api"
local core = require "dttplus.core"
local document = require "dttplus.document"
local plain = require "dttplus.plain"
local text = require "dttplus.text"
local types = require "dttplus.types"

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

---Adds a row's curves to it, as columns such as "anchor_rate_22".
---@param row table
---@param source { anchor: dttplus.Point[], test: dttplus.Point[] }
---@return table row
function results.with_curves(row, source)
  for _, arm in ipairs { "anchor", "test" } do
    for _, point in ipairs(source[arm]) do
      row[("%s_rate_%d"):format(arm, point.qp)] = point.rate
      row[("%s_psnr_%d"):format(arm, point.qp)] = point.psnr
    end
  end
  return row
end

---@param columns string[]
---@param qps integer[]
---@return string[] columns
function results.with_curve_columns(columns, qps)
  for _, qp in ipairs(qps) do
    for _, name in ipairs { "anchor_rate_", "anchor_psnr_", "test_rate_", "test_psnr_" } do
      columns[#columns + 1] = name .. qp
    end
  end
  return columns
end

---Gives one warning for the curves that were refused, and one for those that barely overlap.
---@param doubts { name: string, bd_rate: number?, doubt: string }[]
---@param noun string what has a curve
function results.warn_of(doubts, noun)
  for _, refused in ipairs { true, false } do
    local some = {}
    for _, each in ipairs(doubts) do
      if (each.bd_rate == nil) == refused then some[#some + 1] = each end
    end
    if some[1] then
      api.warn("the mean %s %s, such as %s: %s", refused and "leaves out" or "is doubtful for",
        text.count(#some, noun), some[1].name, some[1].doubt)
    end
  end
end

---Declares `:csv()` and `:save(path)` for a class whose states keep their measurements in `data`.
---@param Class dttplus.Class
---@param format dttplus.Format
---@param csv fun(state: table): string
---@param setup string an example's first lines
function results.declare_output(Class, format, csv, setup)
  local noun = Class.noun
  Class:method({
    name = noun .. ":csv",
    topic = "Measuring",
    summary = "Every figure and curve as CSV.",
    returns = "A string.",
    example = setup .. ("print(%s:csv())"):format(noun),
  }, csv)
  Class:method({
    name = noun .. ":save",
    topic = "Measuring",
    summary = "Saves it atomically: as CSV if the path ends in .csv, or as JSON for `dtt.load`.",
    arguments = { { "path", types.path, "Where to." } },
    example = setup .. ("local path = os.tmpname()\n%s:save(path)\nprint(dtt.load(path))\n"
      .. "os.remove(path)"):format(noun),
  }, function(self, path)
    if path:lower():find("%.csv$") then
      core.write_file(path, csv(self))
    else
      document.save(format, plain.copy(self.data), path)
    end
  end)
end

return results
