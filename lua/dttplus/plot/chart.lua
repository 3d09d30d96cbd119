-- Charts of lines, points and bars, from the description that `dtt.plot` takes.
local api = require "dttplus.interface.api"
local document = require "dttplus.storage.document"
local frame = require "dttplus.plot.frame"
local markup = require "dttplus.base.markup"
local plain = require "dttplus.base.plain"
local scale = require "dttplus.plot.scale"
local style = require "dttplus.plot.style"
local svg = require "dttplus.plot.svg"
local text = require "dttplus.base.text"
local types = require "dttplus.interface.types"

---@class dttplus.Series
---@field name? string
---@field style "line"|"points"|"bars"
---@field colour integer its place in the palette, which also decides its marker and dash
---@field points { x: number|string, y: number|string, low: number?, high: number? }[]

---@class dttplus.Axis
---@field label? string
---@field log? boolean
---@field ticks? number[]
---@field signed? boolean
---@field min? number
---@field max? number

---@class dttplus.Chart
---@field title? string
---@field x dttplus.Axis
---@field y dttplus.Axis
---@field series dttplus.Series[]

local chart = { number = types.number(-1e100, 1e100) }

local HEIGHT, LEAST_HEIGHT, MAX_SERIES, MARKERS_ON_A_LINE = 190, 40, 24, 12

local coordinate = types.either(chart.number, types.string)
local POINT = {
  document.required("x", coordinate), document.required("y", coordinate),
  { "low", chart.number }, { "high", chart.number },
}

local point_type = {
  name = "a point {x, y}",
  accept = function(value, what)
    if not types.table.accept(value) then return nil end
    local named = {}
    for key, item in next, value do named[POINT[key] and POINT[key][1] or key] = item end
    local point = api.check_options(POINT, named, "field")
    if (point.low == nil) ~= (point.high == nil) or point.low and point.low > point.high then
      api.fail('%s needs both "low" and "high", in that order, or neither', what)
    end
    return point
  end,
}

local axis_record = document.record {
  { "label", types.string }, { "min", chart.number }, { "max", chart.number },
  { "log", types.boolean }, { "ticks", types.set(chart.number, "numbers") },
  { "signed", types.boolean },
}
chart.axis = {
  name = "a label or {label, min, max, log, ticks}",
  accept = function(value)
    return type(value) == "string" and { label = value } or axis_record.accept(value) or nil
  end,
}

local series_record = document.record {
  { "name", types.string },
  { "style", types.choice("line", "points", "bars"), default = "line" },
  { "colour", types.integer(1, MAX_SERIES) },
  document.required("points", types.list(point_type, "points", 0)),
}

local FIELDS = {
  { "title", types.string },
  { "x", chart.axis, default = {} },
  { "y", chart.axis, default = {} },
  document.required("series", types.list(series_record, "series")),
}

---@param self dttplus.Chart
---@param axis "x"|"y"
---@param measured boolean whether `low` and `high` lie along it
---@return (number|string)[]
local function values_along(self, axis, measured)
  local values = {}
  for _, series in ipairs(self.series) do
    for _, point in ipairs(series.points) do
      values[#values + 1] = point[axis]
      values[#values + 1] = measured and point.low or nil
      values[#values + 1] = measured and point.high or nil
    end
  end
  return values
end

---Values are measured along y, unless y has names.
---@param self dttplus.Chart
---@return "x"|"y" measured
---@return "x"|"y" other
local function axes_of(self)
  if type(values_along(self, "y", false)[1]) == "string" then return "x", "y" end
  return "y", "x"
end

---@param self dttplus.Chart
---@param axis "x"|"y"
local function check_axis(self, axis)
  local measured = axes_of(self) == axis
  local values, given = values_along(self, axis, measured), self[axis]
  local limits = { given.min or given.max, given.min and given.max }
  if limits[2] and limits[2] - limits[1] <= math.max(1e-8 * math.abs(limits[2]), 1e-99) then
    api.fail("the %s axis needs a `min` below its `max`, not %s and %s", axis,
      text.show(given.min), text.show(given.max))
  end
  local kind = (measured or given.log or given.ticks or limits[1]) and "number" or type(values[1])
  for _, list in ipairs { values, limits, given.ticks } do
    for _, value in ipairs(list) do
      if type(value) ~= kind then
        api.fail("the %s axis has %s among its %ss; one axis may have names, and then no `log`, "
          .. "`ticks` or limits", axis, text.show(value), kind == "number" and kind or "name")
      elseif given.log and value < 1e-100 then
        api.fail("the %s axis is logarithmic, so it needs values above 0, not %s", axis,
          text.show(value))
      end
    end
  end
end

---@param given table
---@return dttplus.Chart
function chart.check(given)
  local self = api.check_options(FIELDS, given, "field")
  if #self.series > MAX_SERIES then
    api.fail("the chart has %d series; the limit is %d", #self.series, MAX_SERIES)
  end
  for number, series in ipairs(self.series) do series.colour = series.colour or number end
  check_axis(self, "x")
  check_axis(self, "y")
  return self
end

---The same chart with some fields of its axes changed. An axis of names stays as it is.
---@param self dttplus.Chart
---@param axes { x: dttplus.Axis?, y: dttplus.Axis? }
---@return dttplus.Chart
function chart.with_axes(self, axes)
  local changed = plain.copy(self)
  for _, axis in ipairs { "x", "y" } do
    local is_named = type(values_along(self, axis, false)[1]) == "string"
    for field, value in pairs(not is_named and axes[axis] or {}) do changed[axis][field] = value end
    check_axis(changed, axis)
  end
  return changed
end

---@class dttplus.Lane where one series lies
---@field area dttplus.Frame
---@field at fun(point: table, share: number, shift: number?): number[] pixels, from a share of
---the measured axis and a shift in lanes
---@field share fun(value: number): number
---@field measured "x"|"y"
---@field foot number

---Series that stand side by side share the slot of each value on the other axis.
---@param self dttplus.Chart
---@param area dttplus.Frame
---@param number integer of the series
---@return dttplus.Lane
local function lane_of(self, area, number)
  local measured, other = axes_of(self)
  local lanes, own = 0, nil
  for i, series in ipairs(self.series) do
    if series.style == "bars" or series.style == "points" and area[other].named then
      lanes, own = lanes + 1, i == number and lanes + 1 or own
    end
  end
  local width = 0.8 * area[other].slot / math.max(lanes, 1)
  return { area = area, measured = measured, share = area[measured].share,
    foot = area[measured].foot,
    at = function(point, share, shift)
      local shares = { [measured] = share, [other] = area[other].share(point[other])
        + width * ((own and own - (lanes + 1) / 2 or 0) + (shift or 0)) }
      return frame.place(area, shares.x, shares.y)
    end }
end

---@param lane dttplus.Lane
---@param point table
---@param colour string
---@return string? shape nil if it lies past the limits
local function whisker(lane, point, colour)
  local ends = { lane.at(point, lane.share(point.low)), lane.at(point, lane.share(point.high)) }
  local piece = frame.clip(lane.area, ends)[1]
  if not piece then return nil end
  local cap = lane.measured == "y" and "M%s %sm-3 0h6" or "M%s %sm0-3v6"
  local data = { svg.through(piece) }
  for _, each in ipairs(ends) do
    data[#data + 1] = frame.holds(lane.area, each) and svg.data(cap, table.unpack(each)) or nil
  end
  return svg.stroke(data, colour, { class = "whisker", stroke_width = 1.2 })
end

---@param series dttplus.Series
---@param number integer
---@param lane dttplus.Lane
---@return string
local function draw_series(series, number, lane)
  local centres = plain.map(series.points, function(point)
    return lane.at(point, lane.share(point[lane.measured]))
  end)
  local colour = series.colour
  local shapes = plain.map(frame.clip(lane.area, series.style == "line" and centres or {}),
    function(piece) return style.line(colour, piece) end)
  local stride = series.style == "line" and math.ceil(#centres / MARKERS_ON_A_LINE) or 1
  local radius = math.max(1.3, style.MARKER_RADIUS * math.min(1, (30 * stride / #centres) ^ 0.4))
  for i, point in ipairs(series.points) do
    local marked = series.style ~= "bars" or series.name ~= nil or point.low ~= nil
    if series.style == "bars" then
      shapes[#shapes + 1] = style.bar(colour,
        frame.clamp(lane.area, lane.at(point, lane.foot, -0.46)),
        frame.clamp(lane.area, lane.at(point, lane.share(point[lane.measured]), 0.46)), marked)
    end
    shapes[#shapes + 1] = point.low and whisker(lane, point, style.colour(colour))
    marked = marked and frame.holds(lane.area, centres[i])
    if marked and (i - 1) % stride == (number - 1) * 2 % stride then
      shapes[#shapes + 1] = style.marker(colour, centres[i][1], centres[i][2], radius)
    end
  end
  return markup.element("g", { class = "series" }, shapes)
end

---@param self dttplus.Chart
---@return string
local function describe(self)
  local measured, other = axes_of(self)
  local sentences = { ("A chart of %s against %s."):format(self[measured].label or measured,
    self[other].label or (other == "y" and "name" or other)) }
  for number, series in ipairs(self.series) do
    local values = plain.map(series.points, function(point) return point[measured] end)
    table.sort(values)
    sentences[#sentences + 1] = values[1] and ("%s: %s from %s to %s."):format(
      series.name or "Series " .. number, text.count(#values, "value"),
      markup.number("%.4g", values[1]), markup.number("%.4g", values[#values]))
  end
  return table.concat(sentences, " ")
end

---@param self dttplus.Chart
---@param width? number of the panel
---@param height? number
---@return dttplus.Panel
function chart.draw(self, width, height)
  local measured, shapes, has_bars = axes_of(self), {}, false
  for _, series in ipairs(self.series) do has_bars = has_bars or series.style == "bars" end
  local own_width, labels = width or svg.WIDTH, {}
  local area = { top = style.legend(self.series, own_width, shapes) + 8, height = HEIGHT }
  for _, axis in ipairs { "x", "y" } do
    area[axis] = scale.new(self[axis], values_along(self, axis, axis == measured),
      has_bars and (axis == measured and "along" or "across") or nil)
    labels[axis] = self[axis].label and self[axis].label .. (self[axis].log and ", log scale" or "")
  end
  if area.y.named then
    area.height = math.max(HEIGHT / 2, #area.y.ticks * math.max(20, 10 * #self.series))
  end
  if height then
    local margins = frame.draw(area, own_width, labels, {}) - area.height
    area.height = math.max(height - margins, LEAST_HEIGHT)
  end
  local bottom = frame.draw(area, own_width, labels, shapes)
  for number, series in ipairs(self.series) do
    shapes[#shapes + 1] = draw_series(series, number, lane_of(self, area, number))
  end
  return { title = self.title, description = describe(self), width = width, height = bottom,
    shapes = shapes, chart = self }
end

return chart
