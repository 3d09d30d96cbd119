-- What the study's figures share. A method has one colour in all of them.
local lists = require "dttplus.study.lists"
local words = require "dttplus.study.words"

local charts = {}

charts.MODE_AXIS = { label = "mode", ticks = { 2, 18, 34, 50, 66 } }
charts.GAIN_AXIS = { label = "BD-rate (%)", signed = true }

-- Places in the palette. "fixed" is for VVC's own transforms, and the last two for no method.
charts.COLOURS = { search = 1, int = 2, dtt = 3, fixed = 4, klt = 5, first = 6, second = 7 }

-- Added to a place, this keeps its colour and changes its marker and its dash.
charts.VARIANT = 7

---@param name string of an entry, such as "klt-clusters-6"
---@return integer
function charts.colour_of(name)
  if name:find("^angle") then return charts.COLOURS.dtt + charts.VARIANT end
  if name == "search-small" then return charts.COLOURS.search + charts.VARIANT end
  return charts.COLOURS[name:match("^%l+")] or charts.COLOURS.fixed
end

---@param x number|string
---@param figures table with `bd_rate` and `interval`
---@return table point
function charts.gain_point(x, figures)
  local interval = figures.interval or {}
  return { x, figures.bd_rate, low = interval[1], high = interval[2] }
end

---@param study dttplus.Study
---@param caption string
---@param chart_of fun(side: integer): table
---@return table figure
function charts.for_each_size(study, caption, chart_of)
  local figure = lists.collect(study.sides, function(side)
    local chart = chart_of(side)
    chart.title = words.size(side)
    return chart
  end)
  figure.caption = caption
  return figure
end

return charts
