-- A figure is a list of panels. It becomes one SVG, or an SVG for each panel of a page.
local api = require "dttplus.interface.api"
local chart = require "dttplus.plot.chart"
local class = require "dttplus.interface.class"
local heat_map = require "dttplus.plot.heat_map"
local markup = require "dttplus.base.markup"
local matrix = require "dttplus.transform.matrix"
local objects = require "dttplus.plot.objects"
local plain = require "dttplus.base.plain"
local svg = require "dttplus.plot.svg"
local types = require "dttplus.interface.types"

---@class dttplus.Figure
---@field panels dttplus.Panel[]
---@field caption? string

local figure = {}

local GAP, BOLD, LEAST_WIDTH = 12, 1.14, 260
local DRAWABLE =
  "a graph, a kernel, a transform, a model, a result, a comparison, an inspection, a matrix"

---@param value table
---@return boolean
local function is_matrix(value)
  return types.table.accept(value[1]) ~= nil and type(value[1][1]) == "number"
end

local panels_type = {
  name = DRAWABLE .. " or a chart",
  accept = function(value)
    local kind, state = class.of(value)
    if objects[kind] then return objects[kind](state) end
    if matrix.is_path(value) then value = matrix.read(value) end
    if not types.table.accept(value) then return nil end
    if is_matrix(value) then value = { matrix = value } end
    if value[1] ~= nil then return nil end
    local drawer = value.matrix ~= nil and heat_map or chart
    return { drawer.draw(drawer.check(value)) }
  end,
}
local several = types.list(panels_type, "panels")

---Gives a figure.
---@type dttplus.Type
figure.type = {
  name = DRAWABLE .. ", a chart or a list of these",
  accept = function(value, what)
    local self = { panels = panels_type.accept(value) }
    if not self.panels then
      if not types.table.accept(value) then return nil end
      local items = {}
      for key, item in next, value do items[key] = item end
      self.panels, items.caption = {}, nil
      self.caption = value.caption ~= nil and api.check(types.string, value.caption, "the caption")
      for _, panels in ipairs(several.accept(items, what)) do
        table.move(panels, 1, #panels, #self.panels + 1, self.panels)
      end
    end
    return self.panels[1] and self or api.fail("%s has nothing to draw", what)
  end,
}

---@param title? string
---@param width number
---@return string[] lines
local function title_lines(title, width)
  return svg.wrap(title, (width - 16) / BOLD)
end

---@param lines string[]
---@param shapes string[]
local function add_title(lines, shapes)
  for i, line in ipairs(lines) do
    shapes[#shapes + 1] = svg.label(line, 8, i * svg.LINE - 4, { font_weight = "bold" })
  end
end

---@param panels dttplus.Panel[] those that stand side by side
---@return string[] shapes
---@return number height
---@return number width
local function row_of(panels)
  local shapes, top, height, x = {}, 0, 0, 0
  for _, panel in ipairs(panels) do
    top = math.max(top, #title_lines(panel.title, panel.width or svg.WIDTH) * svg.LINE + 8)
    height = math.max(height, panel.height)
  end
  for i, panel in ipairs(panels) do
    local own, width = { svg.moved(0, top, panel.shapes) }, panel.width or svg.WIDTH
    add_title(title_lines(panel.title, width), own)
    shapes[i], x = svg.moved(x, 0, own), x + width + GAP
  end
  return shapes, top + height + 4, x - GAP
end

---@param self dttplus.Figure
---@return integer columns that leave no panel alone in a row, where that can be
function figure.columns(self)
  local count = #self.panels
  return count % 3 ~= 0 and count % 2 == 0 and 2 or math.min(count, 3)
end

---@class dttplus.PlotOptions
---@field title? string
---@field columns? integer
---@field width? integer
---@field height? integer
---@field x? dttplus.Axis
---@field y? dttplus.Axis

---Draws the charts again with the options' axes, each to fill its share of the options' size.
---@param panels dttplus.Panel[]
---@param columns integer
---@param options dttplus.PlotOptions
---@return dttplus.Panel[]
local function adjusted(panels, columns, options)
  if not (options.width or options.height or options.x or options.y) then return panels end
  local width = options.width and math.max((options.width + GAP) / columns - GAP, LEAST_WIDTH)
  local heading = #title_lines(options.title, options.width or columns * svg.WIDTH) * svg.LINE
  local rows, titles, has_chart = (#panels - 1) // columns + 1, 0, false
  for _, panel in ipairs(panels) do
    titles = math.max(titles, #title_lines(panel.title, width or svg.WIDTH) * svg.LINE + 12)
    has_chart = has_chart or panel.chart ~= nil
  end
  if (options.x or options.y) and not has_chart then
    api.warn('options "x" and "y" change charts, and this plot has none')
  end
  local height = options.height
    and (options.height - heading + (heading > 0 and 0 or GAP)) / rows - GAP - titles
  return plain.map(panels, function(panel)
    return panel.chart and chart.draw(chart.with_axes(panel.chart, options), width, height) or panel
  end)
end

---@param self dttplus.Figure
---@param options dttplus.PlotOptions
---@return string
function figure.svg(self, options)
  local columns = math.min(options.columns or figure.columns(self), #self.panels)
  local panels = adjusted(self.panels, columns, options)
  local rows, width = {}, 0
  for first = 1, #panels, columns do
    local row, height, own_width = row_of(table.move(panels, first, first + columns - 1, 1, {}))
    rows[#rows + 1], width = { shapes = row, height = height }, math.max(width, own_width)
  end
  local heading = title_lines(options.title, width)
  local shapes = {
    markup.text("title", options.title or self.caption or panels[1].title or "Plot"),
    markup.text("desc", table.concat(plain.map(panels, function(panel)
      return (panel.title and panel.title .. ". " or "") .. panel.description
    end), " ")),
    markup.element("rect", { width = "100%", height = "100%", fill = "#fff" }),
  }
  add_title(heading, shapes)
  local y = heading[1] and #heading * svg.LINE + GAP or 0
  for _, row in ipairs(rows) do
    shapes[#shapes + 1], y = svg.moved(0, y, row.shapes), y + row.height + GAP
  end
  -- What cannot be drawn again is scaled to fit.
  local height = y - GAP
  local zoom = options.width and options.width / width or (options.height or height) / height
  return markup.element("svg", { xmlns = "http://www.w3.org/2000/svg", role = "img",
    viewBox = svg.data("0 0 %s %s", width, height), width = options.width or zoom * width,
    height = options.height or zoom * height,
    font_family = "Helvetica, Arial, sans-serif", font_size = svg.FONT, fill = svg.INK },
    shapes) .. "\n"
end

return figure
