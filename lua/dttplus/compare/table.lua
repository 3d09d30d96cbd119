-- A comparison's table, as the printout, LaTeX and HTML all lay it out.
local curves = require "dttplus.measure.curves"
local plain = require "dttplus.base.plain"
local shards = require "dttplus.storage.shards"
local sides = require "dttplus.compare.sides"
local text = require "dttplus.base.text"

---@class dttplus.TableRow the figures of a sequence, a class or the whole
---@field name string
---@field class? string
---@field is_mean? boolean

---@class dttplus.TableColumn
---@field heading string
---@field long_heading string for a table with nothing above it to give the unit
---@field kind "label"|"count"|"percent"|"range"|"ratio"
---@field value fun(row: dttplus.TableRow): any
---@field interval? string the field that holds it

---@class dttplus.Table
---@field title string
---@field noun string what a row is
---@field columns dttplus.TableColumn[]
---@field rows dttplus.TableRow[] each class's sequences and then its mean; last, the mean of all
---@field notes string[] sentences on how it was measured

local comparison_table = {}

-- With fewer sequences, a bootstrap's 95 % interval misses the true mean over one time in ten.
local FEW = 10

---@param fields table
---@param name string
---@return boolean whether any sequence has that field
local function any_has(fields, name)
  for _, sequence in ipairs(fields.sequences) do
    if sequence[name] then return true end
  end
  return false
end

---@param state table
---@return "sequence"|"picture"
function comparison_table.noun(state)
  return #state.fields.sequences < #state.fields.pictures and "sequence" or "picture"
end

---@param row dttplus.TableRow
---@return number[]? range of the test's kbit/s, from the highest QP to the lowest
local function rate_range(row)
  local curve = row.test
  return row.frame_rate and { curve[#curve].kbps, curve[1].kbps }
end

---@param range number[]
---@return string
function comparison_table.range(range)
  return table.concat(plain.map(range, function(rate)
    return text.number(rate < 100 and "%.1f" or "%.0f", rate)
  end), " to ")
end

---@param state table
---@return dttplus.TableColumn[]
local function columns_of(state)
  local fields, noun, columns = state.fields, comparison_table.noun(state), {}
  ---@param field string|function
  ---@param kind string
  ---@param heading string
  ---@param long_heading string
  local function add(field, kind, heading, long_heading)
    columns[#columns + 1] = { kind = kind, heading = heading, long_heading = long_heading,
      value = type(field) == "function" and field or function(row) return row[field] end,
      interval = kind == "percent" and field:gsub("bd_rate", "interval") or nil }
  end
  if fields.classes[2] then add("class", "label", "class", "Class") end
  add("name", "label", noun, (noun:gsub("^.", string.upper)))
  if noun == "sequence" then add("frames", "count", "frames", "Frames") end
  if any_has(fields, "bd_rate_u") or any_has(fields, "bd_rate_v") then
    add("bd_rate", "percent", "Y", "Y (%)")
    add("bd_rate_u", "percent", "U", "U (%)")
    add("bd_rate_v", "percent", "V", "V (%)")
  else
    add("bd_rate", "percent", "BD-rate", "BD-rate (%)")
  end
  if any_has(fields, "frame_rate") then add(rate_range, "range", "kbit/s", "kbit/s") end
  add("encode_time", "ratio", "encode", "Encode time")
  add("decode_time", "ratio", "decode", "Decode time")
  return columns
end

---@param means table
---@param class? string
---@return dttplus.TableRow
local function mean_row(means, class)
  local row = { name = "mean", class = class, is_mean = true }
  for field, value in pairs(means) do
    if field:find("^bd_rate") or field:find("^interval") or field:find("_time$") then
      row[field] = value
    end
  end
  return row
end

---@param fields table
---@return dttplus.TableRow[]
local function rows_of(fields)
  local rows, classes = {}, fields.classes[2] and fields.classes or {}
  for _, class in ipairs(classes) do
    for _, sequence in ipairs(fields.sequences) do
      rows[#rows + 1] = sequence.class == class.name and sequence or nil
    end
    rows[#rows + 1] = mean_row(class, class.name)
  end
  for _, sequence in ipairs(fields.sequences) do
    rows[#rows + 1] = not (classes[1] and sequence.class) and sequence or nil
  end
  rows[#rows + 1] = mean_row(fields, classes[1] and "all" or nil)
  return rows
end

---@param state table
---@return string[]
local function notes_of(state)
  local data, fields, notes = state.data, state.fields, {}
  local is_video = comparison_table.noun(state) == "sequence"
  notes[1] = fields.interval and #fields.sequences < FEW
    and ("With only %s, the interval is too narrow."):format(
      text.count(#fields.sequences, comparison_table.noun(state))) or nil
  notes[#notes + 1] = ("QP %s%s."):format(table.concat(data.qps, ", "),
    data.every > 1 and ("; one frame in %d"):format(data.every) or "")
  if sides.follow_jvet(data) then
    notes[#notes + 1] = "As in JVET, rates leave out SEI, and PSNR at 10 bits has a peak of 1020."
  elseif is_video then
    notes[#notes + 1] = 'With "basic" on both sides, a mean is over frames.'
  end
  if (data.test.preset == "basic") ~= (data.anchor.preset == "basic") then
    notes[#notes + 1] = 'Both sides code luma alone, since "basic" has no chroma.'
  end
  if any_has(fields, "frame_rate") then
    notes[#notes + 1] = "kbit/s is the test's, from the highest QP to the lowest."
  end
  if data.counts_model_header then
    notes[#notes + 1] = "The test's rates include the 13 bytes that name its model."
  end
  if data.reused then
    notes[#notes + 1] = ("%d of %d points were coded, and timed, by an earlier call.")
      :format(data.reused.anchor + data.reused.test, 2 * #data.qps * #data.pictures)
  end
  return notes
end

---@param state table
---@return dttplus.Table
function comparison_table.of(state)
  return {
    title = ("BD-rate in %% and time of %s, against the anchor: %s%s"):format(
      state.fields.test.name, state.fields.anchor.name, shards.describe(state.data.shards)),
    noun = comparison_table.noun(state), columns = columns_of(state), rows = rows_of(state.fields),
    notes = notes_of(state),
  }
end

local CELLS = {
  label = function(value) return (value:gsub("%c", "?")) end,
  count = tostring,
  percent = curves.percent,
  range = comparison_table.range,
  ratio = function(value) return text.number("%.2fx", value) end,
}

---@param column dttplus.TableColumn
---@param row dttplus.TableRow
---@return string
function comparison_table.cell(column, row)
  local value = column.value(row)
  if value then return CELLS[column.kind](value) end
  local is_due = column.kind == "percent" or column.kind == "ratio"
    or column.kind == "range" and not row.is_mean
  return is_due and "-" or ""
end

---@param self dttplus.Table
---@return string? the intervals of the mean of all
function comparison_table.intervals(self)
  local parts, mean = {}, self.rows[#self.rows]
  for _, column in ipairs(self.columns) do
    local interval = column.interval and mean[column.interval]
    parts[#parts + 1] = interval
      and (#column.heading == 1 and column.heading .. " " or "") .. curves.range(interval)
  end
  return parts[1] and "95 % interval: " .. table.concat(parts, ", ")
end

---@param state table
---@return string
function comparison_table.text(state)
  local self = comparison_table.of(state)
  local rows = { plain.map(self.columns, function(column) return column.heading end) }
  for i, row in ipairs(self.rows) do
    rows[i + 1] = plain.map(self.columns, function(column)
      return comparison_table.cell(column, row)
    end)
  end
  local lines = { CELLS.label(self.title), text.columns(rows, state.fields.classes[2] and 2 or 1) }
  lines[#lines + 1] = comparison_table.intervals(self)
  return table.concat(table.move(self.notes, 1, #self.notes, #lines + 1, lines), "\n")
end

return comparison_table
