-- The figures of BD-rates, as `dtt.plot` takes them.
local charts = require "dttplus.study.charts"
local dtt = require "dttplus"
local lists = require "dttplus.study.lists"
local measured = require "dttplus.study.measured"
local published = require "dttplus.study.published"
local words = require "dttplus.study.words"

local figures = {}

local GAIN_AXIS, MODE_AXIS = charts.GAIN_AXIS, charts.MODE_AXIS

---@param study dttplus.Study
---@return table figure
function figures.answer(study)
  local names = { "int", "dtt", "klt", "search-16" }
  ---@param points_of fun(name: string): table[]
  ---@return table[] series
  local function bars(points_of)
    return lists.collect(names, function(name)
      return { name = name == "search-16" and "search" or study.entries[name].label,
        style = "bars", colour = charts.colour_of(name), points = points_of(name) }
    end)
  end
  local on_blocks = bars(function(name)
    return lists.collect(study.sides, function(side)
      return charts.gain_point(words.size(side), measured.figures(study, name, side))
    end)
  end)
  table.insert(on_blocks, 1, { name = "INT-DTT+ in the paper", style = "bars",
    colour = charts.COLOURS.first, points = lists.collect(study.sides, function(side)
      return { words.size(side), published.by_size[side].int }
    end) })
  return {
    { title = "Residual blocks", y = GAIN_AXIS, series = on_blocks },
    { title = "Whole pictures", y = GAIN_AXIS, series = bars(function(name)
      return { charts.gain_point("mean of the test pictures", study.entries[name].pictures) }
    end) },
    caption = "BD-rate against the basic tool set, with 95 % intervals. Negative is a saving.",
  }
end

---@param study dttplus.Study
---@return table figure
function figures.gain_by_mode(study)
  local names = { "int", "klt", "search-16" }
  return charts.for_each_size(study, "BD-rate of each mode. 0 is planar, 1 DC, 18 horizontal and "
    .. "50 vertical.", function(side)
    return { x = MODE_AXIS, y = GAIN_AXIS, series = lists.collect(names, function(name)
      local modes = measured.figures(study, name, side).modes
      return { name = study.entries[name].label, style = "points", colour = charts.colour_of(name),
        points = lists.collect(lists.MODES, function(mode)
          return modes[mode] and modes[mode].bd_rate and { mode, modes[mode].bd_rate }
        end) }
    end) }
  end)
end

---@param study dttplus.Study
---@return table figure
function figures.rd_curves(study)
  return charts.for_each_size(study, "Rate and distortion, summed over the modes. A gain of a "
    .. "percent or two is about the width of a line.", function(side)
    return { x = "rate (bits a sample)", y = "PSNR (dB)", series = lists.collect({
      { "int", "anchor", "anchor" }, { "int", "test" }, { "search-16", "test" },
    }, function(curve)
      local own = measured.figures(study, curve[1], side)
      return { name = curve[3] or study.entries[curve[1]].label,
        colour = charts.colour_of(curve[3] or curve[1]),
        points = lists.collect(own[curve[2]], function(point)
          return point.psnr < math.huge and { point.rate / (own.blocks * side * side), point.psnr }
            or nil
        end) }
    end) }
  end)
end

---@param study dttplus.Study
---@param caption string
---@param axis table|string
---@param groups string[][] each a series: its name, and then its entries
---@param x_of fun(name: string, side: integer): number
---@return table figure
local function gain_against(study, caption, axis, groups, x_of)
  return charts.for_each_size(study, caption, function(side)
    return { x = axis, y = GAIN_AXIS, series = lists.collect(groups, function(group)
      local points = lists.collect({ table.unpack(group, 2) }, function(name)
        return charts.gain_point(x_of(name, side), measured.figures(study, name, side))
      end)
      return { name = group[1], style = points[2] and "line" or "points", points = points,
        colour = charts.colour_of(group[2]) }
    end) }
  end)
end

---@param study dttplus.Study
---@return table figure
function figures.gain_against_candidates(study)
  return gain_against(study, "Gain against the number of candidates, with 95 % intervals. The "
    .. "control adds DST-7 again through the search's index code.",
    { label = "candidates a mode", log = true, ticks = { 1, 4, 16 } }, {
      { "search", "search-1", "search-4", "search-16" }, { "sep-KLT", "klt", "klt-4", "klt-16" },
      { "INT-DTT+", "int" }, { "control", "dst7-tree-1", "dst7-tree-16" },
    }, function(name) return tonumber(name:match("%-(%d+)$")) or 1 end)
end

---@param study dttplus.Study
---@return table figure
function figures.gain_against_multiplies(study)
  return gain_against(study, "Gain against the median multiplies that a kernel adds to the base "
    .. "DTTs, with 95 % intervals. The search has budgets of a quarter, a half and one DCT-2.",
    { label = "multiplies, in DCT-2s" }, {
      { "search, 4 candidates", "search-quarter", "search-half", "search-4" },
      { "sep-KLT, 4", "klt-4" }, { "INT-DTT+", "int" }, { "DTT+", "dtt" },
    }, function(name, side)
      return measured.cost(study, name, side).multiplies.median
        / dtt.kernel("dct2", side):cost().multiplies
    end)
end

---@param study dttplus.Study
---@return table figure
function figures.gain_against_memory(study)
  return gain_against(study, "Gain against memory, with 95 % intervals. The search has 1, 4 and 16 "
    .. "candidates. The other lines start with six clusters and go on to a kernel a mode, and for "
    .. "sep-KLT to 4 and 16.", { label = "memory (bits)", log = true }, {
      { "search", "search-1", "search-4", "search-16" },
      { "sep-KLT", "klt-clusters-6", "klt", "klt-4", "klt-16" },
      { "INT-DTT+", "int-clusters-6", "int" }, { "search, 4 from 8 kernels", "search-small" },
    }, function(name, side) return math.max(1, measured.cost(study, name, side).bits) end)
end

---@param study dttplus.Study
---@return table figure
function figures.blocks(study)
  return charts.for_each_size(study, "Blocks of each mode, after sampling.", function(side)
    return { x = MODE_AXIS, y = "blocks", series = lists.collect({
      { "training", measured.blocks(study.train, side, study.settings.samples), "first" },
      { "test", measured.blocks(study.test, side, study.test_samples[side]), "second" },
    }, function(each)
      return { name = each[1], style = "points", colour = charts.COLOURS[each[3]],
        points = lists.collect(each[2], function(count, i) return { i - 1, count } end) }
    end) }
  end)
end

return figures
