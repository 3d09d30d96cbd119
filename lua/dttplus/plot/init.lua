-- Objects, matrices and charts as SVG.
local api = require "dttplus.interface.api"
local core = require "dttplus.core"
local figure = require "dttplus.plot.figure"
local types = require "dttplus.interface.types"

api.define({
  name = "dtt.plot",
  topic = "Plots and reports",
  summary = "Draws an object, a matrix or a chart as one SVG.",
  details = "A chart is `{title, x, y, series}`. An axis is its label, or `{label, log, ticks, "
    .. 'signed}`. A series is `{name, style, colour, points}`, in the style "line", "points" or '
    .. '"bars". A point is '
    .. "`{x, y}`, with `low` and `high` for a whisker; one axis may have names for numbers. A "
    .. "heat map is a matrix, or `{title, x, y, matrix}`. A list of panels may have a `caption`.",
  arguments = {
    { "object", figure.type, "What to draw." },
    { "path", types.path, "Where to save it, atomically.", optional = true },
  },
  options = {
    { "title", types.string, "Goes above all the panels." },
    { "columns", types.integer(1, 16), "Panels in a row: up to 3 by default. 1 suits a phone." },
  },
  returns = "The SVG's text, if there is no path.",
  example = [[
local path = os.tmpname()
local bars = { style = "bars", points = { { "8x8", 14, low = 0, high = 22 }, { "16x16", 31 } } }
dtt.plot({ { y = "multiplies", series = { bars } }, dtt.graph { size = 8, alpha = 0.5 } }, path)
os.remove(path)]],
}, function(drawn, path, options)
  local image = figure.svg(drawn, options)
  if not path then return image end
  core.write_file(path, image)
end)
