-- What tells series apart: a colour, and for print and colour blindness a marker and a dash too.
local markup = require "dttplus.base.markup"
local svg = require "dttplus.plot.svg"

local style = {}

-- Okabe and Ito's palette, without the yellow that white paper hides.
local COLOURS = { "#0072b2", "#d55e00", "#009e73", "#000000", "#cc79a7", "#e69f00", "#56b4e9" }
local DASHES = { false, "6 3", "2 2.5", "8 3 2 3", "11 3" }
local MARKERS = {
  "M-1 0A1 1 0 0 0 1 0A1 1 0 0 0-1 0Z",
  "M-.9-.9H.9V.9H-.9Z",
  "M0-1.3L1.2.9H-1.2Z",
  "M0-1.3L1.1 0L0 1.3L-1.1 0Z",
  "M0 1.3L1.2-.9H-1.2Z",
  "M-.4-1.2H.4V-.4H1.2V.4H.4V1.2H-.4V.4H-1.2V-.4H-.4Z",
}

style.MARKER_RADIUS = 3.4

---@param number integer of the series
---@return string
function style.colour(number)
  return COLOURS[(number - 1) % #COLOURS + 1]
end

---Every second marker is hollow, so that one that lies on another hides less of it.
---@param number integer
---@param x number
---@param y number
---@param radius number
---@return string
function style.marker(number, x, y, radius)
  return markup.element("path", {
    class = "point", d = MARKERS[(number - 1) % #MARKERS + 1],
    transform = svg.data("translate(%s %s) scale(%s)", x, y, radius),
    fill = number % 2 == 0 and "#fff" or style.colour(number),
    fill_opacity = number % 2 == 0 and 0.6, stroke = style.colour(number), stroke_width = 0.4,
  })
end

---@param number integer
---@param points number[][]
---@return string
function style.line(number, points)
  return svg.stroke(svg.through(points), style.colour(number), { class = "line",
    stroke_width = 1.6, stroke_linejoin = "round",
    stroke_dasharray = DASHES[(number - 1) % #DASHES + 1] })
end

---@param number integer
---@param a number[] a corner
---@param b number[] the opposite one
---@param pale boolean to let markers and whiskers show
---@return string
function style.bar(number, a, b, pale)
  return markup.element("rect", { class = "bar", fill = style.colour(number),
    fill_opacity = pale and 0.4, x = math.min(a[1], b[1]), y = math.min(a[2], b[2]),
    width = math.abs(a[1] - b[1]), height = math.abs(a[2] - b[2]) })
end

---Lays the named series out in as many rows as they need.
---@param all dttplus.Series[]
---@param width number
---@param shapes string[] gets the legend
---@return number height
function style.legend(all, width, shapes)
  local x, rows, KEY = math.huge, 0, 26
  for _, series in ipairs(all) do
    if series.name then
      local number = series.colour
      local name = svg.fit(series.name, width - KEY - 24)
      if x + KEY + svg.width(name) > width - 8 then x, rows = 8, rows + 1 end
      local y = (rows - 0.5) * svg.LINE
      shapes[#shapes + 1] = markup.element("g", { class = "key" }, {
        series.style == "line" and style.line(number, { { x, y }, { x + KEY, y } })
          or series.style == "bars" and style.bar(number, { x, y - 6 }, { x + KEY, y + 6 }, true)
          or "",
        style.marker(number, x + KEY / 2, y, style.MARKER_RADIUS),
        svg.label(name, x + KEY + 4, y),
      })
      x = x + KEY + svg.width(name) + 12
    end
  end
  return rows * svg.LINE
end

return style
