-- From what users give `dtt.report` to a list of sections.
local api = require "dttplus.interface.api"
local class = require "dttplus.interface.class"
local comparison = require "dttplus.compare.comparison"
local comparison_table = require "dttplus.compare.table"
local cost = require "dttplus.model.cost"
local document = require "dttplus.storage.document"
local figure = require "dttplus.plot.figure"
local grid = require "dttplus.report.grid"
local model = require "dttplus.model"
local plain = require "dttplus.base.plain"
local result = require "dttplus.evaluate.result"
local types = require "dttplus.interface.types"

---@class dttplus.Section
---@field title? string without one, it goes on with the section before
---@field text? string|string[] paragraphs
---@field table? dttplus.Grid
---@field figure? dttplus.Figure
---@field name? string for its files
---@field folded? boolean hides its table and its figure until the reader opens the caption

local sections = {}

local NO_BREAK_SPACE = "\u{A0}"

local file_name = types.where("a name of up to 64 letters, digits, - and _", function(value)
  return type(value) == "string" and #value <= 64 and value:find("^[A-Za-z0-9_-]+$")
end)

local section_record = document.record {
  { "title", types.string },
  { "text", types.either(types.string, types.list(types.string, "paragraphs", 0)) },
  { "table", grid.type },
  { "figure", figure.type },
  { "name", file_name },
  { "folded", types.boolean },
}

---@param state table
---@return table section as a user would write it
local function of_result(state)
  local fields = state.fields
  return {
    text = ("BD-rate against VVC's five transforms on residual blocks, at QP %s, %s. Negative is "
      .. "a saving."):format(table.concat(fields.qps, ", "), fields.index_bits
      and "with every bit counted" or "as an estimate that leaves out the index bits"),
    table = {
      caption = "The mean over modes, with its 95 % interval by resampling pictures. The pooled "
        .. "figure weights modes by how often the encoder chose them.",
      columns = { "Size", "BD-rate (%)", "Pooled (%)", "Blocks", "Took a candidate (%)" },
      rows = plain.map(fields.sizes, function(size)
        local own = fields[size]
        return { size, { value = own.bd_rate, interval = own.interval, signed = true },
          { value = own.pooled_bd_rate, signed = true }, own.blocks, 100.0 * own.usage }
      end),
    },
    figure = { state.object, caption = "BD-rate by mode, and the curves summed over modes." },
  }
end

---@param state table
---@return table section
local function of_comparison(state)
  local layout = comparison_table.of(state)
  ---@param row dttplus.TableRow
  ---@return table cells
  local function cells_of(row)
    return plain.map(layout.columns, function(column)
      local value = column.value(row)
      if column.kind == "label" then return value or "" end
      if column.kind == "range" then
        return value and comparison_table.range(value):gsub(" ", NO_BREAK_SPACE) or "–"
      end
      return { value = value, interval = column.interval and row[column.interval],
        signed = column.interval ~= nil }
    end)
  end
  -- The mean comes first, since a page may have hundreds of rows.
  table.insert(layout.rows, 1, table.remove(layout.rows))
  return {
    text = { layout.title .. ". Negative is a saving.", table.concat(layout.notes, " ") },
    table = {
      caption = ("A mean has its 95 %% interval by resampling %ss. Times are processor time over "
        .. "the anchor's."):format(layout.noun),
      columns = plain.map(layout.columns, function(column) return column.long_heading end),
      rows = plain.map(layout.rows, cells_of),
    },
    figure = { state.object,
      caption = ("BD-rate by %s, and the mean curves."):format(layout.noun) },
  }
end

---@param state dttplus.Model
---@return table section
local function of_model(state)
  return {
    text = ("%s, with a %s index."):format(state.fields.method
      and ('Trained by the method "%s"'):format(state.fields.method) or "Put together by hand",
      state.index),
    table = {
      caption = "Memory, and the operations of a 1-D kernel: the median, least and most.",
      columns = { "Size", "Modes", "Kernels", "Bits", "Multiplies", "Adds" },
      rows = plain.map(types.sorted_sizes(state.sizes), function(size)
        local own = cost.of { [size] = state.sizes[size] }
        local spreads = plain.map({ own.multiplies, own.adds }, function(spread)
          return { value = spread.median, interval = { spread.min, spread.max } }
        end)
        return { size.name, #state.fields.modes[size.name], own.kernels, own.bits,
          table.unpack(spreads) }
      end),
    },
    figure = next(state.sizes) and { state.object, caption = "The kernels, by mode." },
  }
end

local WRITERS =
  { [result.type] = of_result, [comparison.type] = of_comparison, [model.type] = of_model }
local reportable = types.either(result.type, comparison.type, model.type)
local items_type = types.list(types.either(result.type, comparison.type, model.type, types.table),
  "results, comparisons, models or sections")

---@param title string
---@param state table
---@return dttplus.Section
local function section_of(title, state)
  local section = WRITERS[class.of(state.object)](state)
  section.title = title
  return section_record.accept(section)
end

---Sets the BD-rates of several results and comparisons side by side.
---@param titled { title: string, state: table }[]
---@return dttplus.Section? section nil for fewer than two
local function summary_of(titled)
  local rows = {}
  ---@param title string
  ---@param data string
  ---@param own table
  local function add(title, data, own)
    rows[#rows + 1] =
      { title, data, { value = own.bd_rate, interval = own.interval, signed = true } }
  end
  local measured = 0
  for _, each in ipairs(titled) do
    local fields, kind = each.state.fields, class.of(each.state.object)
    if kind == comparison.type then add(each.title, "whole pictures", fields) end
    for _, size in ipairs(kind == result.type and fields.sizes or {}) do
      add(each.title, size .. (fields.index_bits and " blocks" or " blocks, index not counted"),
        fields[size])
    end
    measured = measured + (kind == model.type and 0 or 1)
  end
  return measured > 1 and section_record.accept { title = "Summary", table = {
    caption = "BD-rate with its 95 % interval. Negative is a saving.",
    columns = { "Name", "Measured on", "BD-rate (%)" }, rows = rows,
  } } or nil
end

---@param given table objects by name
---@param what string
---@return { title: string, state: table }[]
local function by_name(given, what)
  for key in next, given do
    if type(key) ~= "string" then api.fail("%s mixes names with other keys", what) end
  end
  return plain.map(plain.sorted_keys(given), function(name)
    return { title = name,
      state = api.check(reportable, given[name], ("%s in %s"):format(api.describe(name), what)) }
  end)
end

---@param given table
---@param what string
---@return ({ title: string, state: table }|dttplus.Section)[]
local function by_position(given, what)
  return plain.map(items_type.accept(given, what), function(item, i)
    local kind = class.of(given[i])
    if not kind then return section_record.accept(item) end
    local title = kind.noun:gsub("^.", string.upper)
    return { title = given[2] and title .. " " .. i or title, state = item }
  end)
end

---Gives a list of sections. One made of objects alone opens with their summary.
---@type dttplus.Type
sections.type = {
  name = "a result, a comparison, a model, a list of these and of sections, or a table of them "
    .. "by name",
  accept = function(value, what)
    if reportable.accept(value) then value = { value } end
    if not types.table.accept(value) then return nil end
    local items = (value[1] == nil and next(value) and by_name or by_position)(value, what)
    local only_objects = true
    local list = plain.map(items, function(item)
      only_objects = only_objects and item.state ~= nil
      return item.state and section_of(item.title, item.state) or item
    end)
    local summary = only_objects and summary_of(items)
    if summary then table.insert(list, 1, summary) end
    return list
  end,
}

return sections
