-- A matrix as coloured cells: blue below zero, white at zero and orange above.
local api = require "dttplus.interface.api"
local chart = require "dttplus.plot.chart"
local markup = require "dttplus.base.markup"
local matrices = require "dttplus.transform.matrix"
local plain = require "dttplus.base.plain"
local svg = require "dttplus.plot.svg"
local types = require "dttplus.interface.types"

---@class dttplus.HeatMap
---@field title? string
---@field x? string
---@field y? string
---@field matrix number[][]
---@field limit? number the magnitude of the strongest colour; by default the largest entry's
---@field power? number below 1, it makes small entries show

local heat_map = {}

local LEFT, TOP, SIDE, BAR = 52, 8, 236, 10
local MOST_CELLS, SHADES = 128, 32
local NEGATIVE, POSITIVE = { 0, 84, 150 }, { 200, 76, 0 }

local ROWS = types.list(types.list(chart.number, "numbers"), "rows")
local FIELDS = {
  { "title", types.string },
  { "x", types.string, default = "column" },
  { "y", types.string, default = "row" },
  { "matrix", matrices.type, required = true },
}

---@param given table
---@return dttplus.HeatMap
function heat_map.check(given)
  local self = api.check_options(FIELDS, given, "field")
  self.matrix = api.check(ROWS, self.matrix, 'field "matrix"')
  for i, row in ipairs(self.matrix) do
    if #row ~= #self.matrix[1] then
      api.fail("row %d of the matrix has a length of %d, but row 1 has %d", i, #row,
        #self.matrix[1])
    end
  end
  return self
end

---@param shade integer from -SHADES to SHADES
---@return string
local function colour(shade)
  return "#" .. table.concat(plain.map(shade < 0 and NEGATIVE or POSITIVE, function(channel)
    return ("%02x"):format(255 + (channel - 255) * math.abs(shade) // SHADES)
  end))
end

---A matrix with more entries than pixels shows each patch's entry of largest magnitude.
---@param matrix number[][]
---@return number[][] cells
---@return number largest magnitude
local function pooled(matrix)
  local rows, columns, cells, largest = #matrix, #matrix[1], {}, 0
  for i, row in ipairs(matrix) do
    local r = (i - 1) * math.min(rows, MOST_CELLS) // rows + 1
    cells[r] = cells[r] or {}
    for j, value in ipairs(row) do
      local c, size = (j - 1) * math.min(columns, MOST_CELLS) // columns + 1, math.abs(value + 0.0)
      if not cells[r][c] or size > math.abs(cells[r][c] + 0.0) then cells[r][c] = value end
      largest = math.max(largest, size)
    end
  end
  return cells, largest
end

---@param value number
---@param limit number
---@return string
local function entry_label(value, limit)
  if value % 1 == 0 or limit >= 10 then return markup.number("%.0f", value) end
  return (markup.number(math.abs(value) < 0.995 and "%.2f" or "%.1f", value):gsub("^(%D*)0", "%1"))
end

---@param cells number[][]
---@param limit number
---@param power number
---@param shapes string[]
---@param box? { x: number, y: number, width: number, height: number } for cells without labels
function heat_map.add_cells(cells, limit, power, shapes, box)
  local labelled = not box
  box = box or { x = LEFT, y = TOP, width = SIDE, height = SIDE }
  local width, height, by_shade, labels = box.width / #cells[1], box.height / #cells, {}, {}
  labelled = labelled and #cells <= 8 and #cells[1] <= 8 and limit >= 0.1 and limit < 999
  for i, row in ipairs(cells) do
    for j, value in ipairs(row) do
      local x, y = box.x + (j - 1) * width, box.y + (i - 1) * height
      local depth = math.floor(SHADES * math.min(1, math.abs(value / limit)) ^ power + 0.5)
      local shade = value < 0 and -depth or depth
      by_shade[shade] = by_shade[shade] or {}
      table.insert(by_shade[shade], svg.data("M%s %sH%sV%sH%sZ", x, y, x + width, y + height, x))
      if labelled and entry_label(value, limit):find("[1-9]") then
        labels[#labels + 1] = svg.label(entry_label(value, limit), x + width / 2, y + height / 2,
          { fill = depth > 0.8 * SHADES and "#fff" })
      end
    end
  end
  for _, shade in ipairs(plain.sorted_keys(by_shade)) do
    shapes[#shapes + 1] = markup.element("path", { class = "cells", fill = colour(shade),
      d = table.concat(by_shade[shade]), shape_rendering = "crispEdges" })
  end
  shapes[#shapes + 1] = markup.element("g", { font_size = 10, text_anchor = "middle" }, labels)
end

---@param limit number
---@param power number
---@param shapes string[]
local function add_colour_bar(limit, power, shapes)
  local x, step = LEFT + SIDE + 8, SIDE / (2 * SHADES + 1)
  local is_plain = limit >= 0.02 and limit < 1e5
  local format = not is_plain and "%.1e" or limit >= 100 and "%.0f" or "%.2g"
  for shade = SHADES, -SHADES, -1 do
    shapes[#shapes + 1] = markup.element("rect", { x = x, y = TOP + (SHADES - shade) * step,
      width = BAR, height = step + 0.1, fill = colour(shade), shape_rendering = "crispEdges" })
  end
  for share = -1, 1, 0.5 do
    local value = limit * math.abs(share) ^ (1 / power) * (share < 0 and -1 or 1)
    shapes[#shapes + 1] = svg.label(share == 0 and "0" or markup.number(format, value),
      x + BAR + 3, TOP + SIDE / 2 - share * SHADES * step, { font_size = is_plain and 11 or 9 })
  end
end

---@param count integer
---@return table<integer, number> share of the side, for the indices that get a label
local function indices(count)
  local step, shares = 1, { 0.5 / count }
  while count / step > (count > 99 and 4 or 8) do step = 2 * step end
  for index = step, count, step do shares[index] = (index - 0.5) / count end
  if step == 2 then shares[1] = nil end
  return shares
end

---@param self dttplus.HeatMap
---@param shapes string[]
local function add_axes(self, shapes)
  local rows, columns = indices(#self.matrix), indices(#self.matrix[1])
  for _, index in ipairs(plain.sorted_keys(rows)) do
    shapes[#shapes + 1] =
      svg.label(tostring(index), LEFT - 4, TOP + rows[index] * SIDE, { text_anchor = "end" })
  end
  for _, index in ipairs(plain.sorted_keys(columns)) do
    shapes[#shapes + 1] = svg.label(tostring(index), LEFT + columns[index] * SIDE, TOP + SIDE + 12,
      { text_anchor = "middle" })
  end
  shapes[#shapes + 1] = svg.stroke(svg.data("M%s %sh%sv%sH%sZ", LEFT, TOP, SIDE, SIDE, LEFT),
    svg.RULE)
  shapes[#shapes + 1] = svg.upright_label(svg.fit(self.y, SIDE), 10, TOP + SIDE / 2)
  shapes[#shapes + 1] = svg.label(svg.fit(self.x, SIDE + LEFT), LEFT + SIDE / 2, TOP + SIDE + 30,
    { text_anchor = "middle" })
end

---@param self dttplus.HeatMap
---@return dttplus.Panel
function heat_map.draw(self)
  local cells, largest = pooled(self.matrix)
  local limit, power, shapes = self.limit or largest > 0 and largest or 1, self.power or 1, {}
  heat_map.add_cells(cells, limit, power, shapes)
  add_colour_bar(limit, power, shapes)
  add_axes(self, shapes)
  return { title = self.title, height = TOP + SIDE + 38, shapes = shapes,
    description = ("A heat map of %d rows (%s) and %d columns (%s). The largest magnitude is %s.")
      :format(#self.matrix, self.y, #self.matrix[1], self.x, markup.number("%.4g", largest)) }
end

return heat_map
