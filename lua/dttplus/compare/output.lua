-- A comparison as CSV, LaTeX, HTML and JSON.
local FORMAT = require "dttplus.compare.file"
local comparison = require "dttplus.compare.comparison"
local comparison_table = require "dttplus.compare.table"
local latex = require "dttplus.compare.latex"
local plain = require "dttplus.base.plain"
local report = require "dttplus.report"
local results = require "dttplus.measure.output"
local sections = require "dttplus.report.sections"
local sides = require "dttplus.compare.sides"
local types = require "dttplus.interface.types"

local TOPIC = "Measuring"

---@param qps integer[]
---@param with_more boolean the columns that follow release 1's
---@return string[]
local function csv_columns(qps, with_more)
  local columns = results.with_curve_columns(
    { "picture", "bd_rate", "low", "high", "encode_time", "decode_time" }, qps)
  if not with_more then return columns end
  local more = { "class", "frames", "bd_rate_u", "low_u", "high_u", "bd_rate_v", "low_v", "high_v" }
  table.move(more, 1, #more, #columns + 1, columns)
  return results.with_curve_columns(columns, qps, { "kbps", "psnr_u", "psnr_v" })
end

---@param figures table of a picture, a sequence or a mean
---@return table row
local function csv_row(figures)
  local row = plain.copy(figures)
  row.picture = figures.name
  for _, plane in ipairs { "", "_u", "_v" } do
    row["low" .. plane], row["high" .. plane] = table.unpack(figures["interval" .. plane] or {})
  end
  return figures.is_mean and row or results.with_curves(row, figures)
end

---@param self table
---@param options? { rows: string? }
---@return string
local function csv(self, options)
  local follows_jvet = sides.follow_jvet(self.data)
  local by = options and options.rows or follows_jvet and "sequences" or "pictures"
  local rows = comparison_table.of(self).rows
  if by == "pictures" then
    local pictures = self.fields.pictures
    rows = table.move(pictures, 1, #pictures, 1, { [#pictures + 1] = rows[#rows] })
  end
  return results.csv(csv_columns(self.data.qps, follows_jvet or by == "sequences"),
    plain.map(rows, csv_row))
end

---@param self table
---@return string
local function html(self)
  local list = sections.type.accept(self.object, "the comparison")
  list[1].title = nil
  return (report.page(list, "Comparison"))
end

comparison.type:method({
  name = "comparison:csv",
  topic = TOPIC,
  summary = "Every figure and curve as CSV.",
  options = {
    { "rows", types.choice("sequences", "pictures"), 'By default "sequences", with the means of '
      .. 'classes; with "basic" on both sides, "pictures". The last row is the mean of all.' },
  },
  returns = "A string.",
  example = comparison.EXAMPLE .. "print(comparison:csv())",
}, csv)

comparison.type:method({
  name = "comparison:latex",
  topic = TOPIC,
  summary = "The printed table as a LaTeX `tabular`, which needs no package.",
  details = "Comments above it name the anchor, and give the intervals, for your caption.",
  returns = "A string.",
  example = comparison.EXAMPLE .. "print(comparison:latex())",
}, latex.of)

comparison.type:method({
  name = "comparison:save",
  topic = TOPIC,
  summary = "Saves it atomically: as .csv, .tex or .html by the path, or as JSON for `dtt.load`.",
  arguments = { { "path", types.path, "Where to." } },
  example = comparison.EXAMPLE
    .. "local path = os.tmpname()\ncomparison:save(path)\nprint(dtt.load(path))\nos.remove(path)",
}, function(self, path)
  results.save(self, path, FORMAT, { csv = csv, tex = latex.of, html = html, htm = html })
end)
