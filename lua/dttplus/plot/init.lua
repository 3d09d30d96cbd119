-- Objects, matrices and charts as images.
local api = require "dttplus.interface.api"
local chart = require "dttplus.plot.chart"
local figure = require "dttplus.plot.figure"
local file = require "dttplus.plot.file"
local plain = require "dttplus.base.plain"
local types = require "dttplus.interface.types"

local pixels = types.integer(100, 8000)

api.define({
  name = "dtt.plot",
  topic = "Plots and reports",
  summary = "Draws an object, a matrix or a chart as one image: SVG, PNG, PDF or EPS.",
  details = "A chart is `{title, x, y, series}`. An axis is its label, or `{label, min, max, log, "
    .. 'ticks, signed}`. A series is `{name, style, colour, points}`, in the style "line", '
    .. '"points" or "bars". A point is `{x, y}`, with `low` and `high` for a whisker; one axis may '
    .. "have names for numbers. A heat map is a matrix, or `{title, x, y, matrix}`. A list of "
    .. "panels may have a `caption`.",
  arguments = {
    { "object", figure.type, "What to draw." },
    { "path", types.path, "Where to save it, atomically. For .png, .pdf and .eps it runs "
      .. "rsvg-convert; without that program it warns, and writes SVG.", optional = true },
  },
  options = {
    { "title", types.string, "Goes above all the panels." },
    { "columns", types.integer(1, 16), "Panels in a row: up to 3 by default. 1 suits a phone." },
    { "panels", types.set(types.integer(1, 1 << 20), "numbers"),
      "Draws only these, from 1: for a comparison, 1 is the BD-rates and 2 the curves." },
    { "width", pixels, "In pixels. Charts fill the size, and other panels scale to fit." },
    { "height", pixels, "The same. With neither, a PNG has twice the SVG's width and height." },
    { "x", chart.axis, "Changes this axis of every chart, as in `{min = 0, max = 2}`." },
    { "y", chart.axis, "The same." },
  },
  returns = "The SVG's text, if there is no path.",
  example = [[
local path = os.tmpname()
local bars = { style = "bars", points = { { "8x8", 14, low = 0, high = 22 }, { "16x16", 31 } } }
dtt.plot({ { y = "multiplies", series = { bars } }, dtt.graph { size = 8, alpha = 0.5 } }, path)
os.remove(path)]],
}, function(drawn, path, options)
  drawn.panels = options.panels and plain.map(options.panels, function(number)
    return drawn.panels[number]
      or api.fail("there is no panel %d; the plot has %d", number, #drawn.panels)
  end) or drawn.panels
  local image = figure.svg(drawn, options)
  if not path then return image end
  file.save(image, path, (options.width or options.height) ~= nil)
end)
