-- A report's tables, as HTML and as CSV.
local api = require "dttplus.interface.api"
local chart = require "dttplus.plot.chart"
local document = require "dttplus.storage.document"
local markup = require "dttplus.base.markup"
local plain = require "dttplus.base.plain"
local results = require "dttplus.measure.output"
local text = require "dttplus.base.text"
local types = require "dttplus.interface.types"

---@class dttplus.Cell
---@field value? number|string
---@field interval? number[]
---@field reference? number
---@field signed? boolean shows a plus sign, which marks a loss in a BD-rate

---@class dttplus.Grid
---@field caption? string
---@field columns string[]
---@field rows dttplus.Cell[][]
---@field reference string names the cells' reference values

local grid = {}

-- A table with longer text than this is prose, which a phone shows as a list.
local LONGEST_LABEL = 60

local value_type = types.either(chart.number, types.string)
local cell_record = document.record {
  { "value", value_type }, { "reference", chart.number }, { "signed", types.boolean },
  { "interval", types.list(chart.number, "two numbers", 2) },
}
local cell_type = {
  name = "a number, a string or {value, interval, reference}",
  accept = function(value)
    return value_type.accept(value) and { value = value } or cell_record.accept(value) or nil
  end,
}

local FIELDS = {
  { "caption", types.string },
  document.required("columns", types.list(types.string, "headings")),
  document.required("rows", types.list(types.list(cell_type, "cells"), "rows", 0)),
  { "reference", types.string, default = "reference" },
}

---@type dttplus.Type
grid.type = {
  name = "a table {caption, columns, rows}",
  accept = function(value)
    local self = types.table.accept(value) and api.check_options(FIELDS, value, "field")
    for i, row in ipairs(self and self.rows or {}) do
      if #row ~= #self.columns then
        api.fail("row %d of the table has %s, for %s; {} is an empty cell", i,
          text.count(#row, "cell"), text.count(#self.columns, "column"))
      end
    end
    return self
  end,
}

---@param self dttplus.Grid
---@param column integer
---@param test fun(cell: dttplus.Cell): any
---@return boolean
local function any_cell(self, column, test)
  for _, row in ipairs(self.rows) do
    if test(row[column]) then return true end
  end
  return false
end

---@param value? number|string
---@param signed? boolean
---@return string
local function shown(value, signed)
  if type(value) ~= "number" then return value or "–" end
  local digits = markup.number(math.type(value) == "integer" and "%d" or "%.2f", value)
  return (signed and value > 0 and digits:find("[1-9]") and "+" or "") .. digits
end

---@param cell dttplus.Cell
---@param reference string
---@return string
local function cell_html(cell, reference)
  local signed, ends = cell.signed, cell.interval
  local interval = ends and shown(ends[1], signed) .. " to " .. shown(ends[2], signed)
  return shown(cell.value, signed):gsub("[^\n]+", markup.escape):gsub("\n", "<br/>")
    .. (interval and " " .. markup.text("small", interval) or "")
    .. (cell.reference and " " .. markup.text("small",
      reference .. " " .. shown(cell.reference, signed), { class = "reference" }) or "")
end

---@param self dttplus.Grid
---@param caption string markup
---@param folded? boolean
---@return string
function grid.html(self, caption, folded)
  local is_prose = false
  local classes = plain.map(self.columns, function(_, c)
    is_prose = is_prose or any_cell(self, c, function(cell)
      return #shown(cell.value) > LONGEST_LABEL
    end)
    return not any_cell(self, c, function(cell) return type(cell.value) == "string" end)
      and "number"
  end)
  local headings = plain.map(self.columns, function(heading, c)
    return markup.text("th", heading, { scope = "col", class = classes[c] })
  end)
  local rows = plain.map(self.rows, function(row)
    return markup.element("tr", {}, table.concat(plain.map(row, function(cell, c)
      return markup.element(c == 1 and "th" or "td", { scope = c == 1 and "row", class = classes[c],
        data_label = is_prose and c > 1 and self.columns[c] }, cell_html(cell, self.reference))
    end)))
  end)
  return markup.element(folded and "details" or "figure", {
    class = is_prose and "prose" or "numbers",
  }, {
    markup.element(folded and "summary" or "figcaption", {}, caption),
    markup.element("div", { class = "scroll", tabindex = "0" }, markup.element("table", {}, {
      markup.element("thead", {}, markup.element("tr", {}, table.concat(headings))),
      markup.element("tbody", {}, rows),
    })),
  })
end

---Intervals and reference values get columns of their own.
---@param self dttplus.Grid
---@return string
function grid.csv(self)
  local parts = {
    { " low", function(cell) return cell.interval and cell.interval[1] end },
    { " high", function(cell) return cell.interval and cell.interval[2] end },
    { " " .. self.reference, function(cell) return cell.reference end },
  }
  local headings, rows = {}, plain.map(self.rows, function() return {} end)
  ---@param heading string
  ---@param column integer
  ---@param read fun(cell: dttplus.Cell): number|string|nil
  local function add(heading, column, read)
    headings[#headings + 1] = heading
    for r, row in ipairs(self.rows) do rows[r][#headings] = read(row[column]) or "" end
  end
  for c, heading in ipairs(self.columns) do
    add(heading, c, function(cell) return cell.value end)
    for _, part in ipairs(parts) do
      if any_cell(self, c, part[2]) then add(heading .. part[1], c, part[2]) end
    end
  end
  return results.csv_line(headings) .. table.concat(plain.map(rows, results.csv_line))
end

return grid
