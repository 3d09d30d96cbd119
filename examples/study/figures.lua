-- The study's figures, as `dtt.plot` takes them.
local dtt = require "dttplus"
local read = require "study.read"
local util = require "study.util"

local figures = {}

local GAIN = "BD-rate (%)"
local MODE_AXIS = { label = "mode", ticks = { 2, 18, 34, 50, 66 } }
local HEAVIEST = 8
local DCT2, DST7 = dtt.graph { size = 8 }, dtt.graph { size = 8, alpha = 1 }

---@param study study.Study
---@param caption string
---@param chart_of fun(side: integer): table
---@return table figure
local function for_each_size(study, caption, chart_of)
  local figure = util.map(study.sides, function(side)
    local chart = chart_of(side)
    chart.title = util.size(side)
    return chart
  end)
  figure.caption = caption
  return figure
end

---@param study study.Study
---@param name string
---@param side integer
---@param x number
---@return table point with the BD-rate and its interval
local function gain_at(study, name, side, x)
  local own = read.figures(study, name, side)
  return { x, own.bd_rate, low = own.interval and own.interval[1],
    high = own.interval and own.interval[2] }
end

---@param study study.Study
---@return integer mode planar, unless that learned nothing
local function first_mode(study)
  return study.entries.dtt.models[8].modes["8x8"][1]
end

---@param study study.Study
---@return table graph for the rows of the first mode
---@return string words for it
local function first_graph(study)
  local mode = first_mode(study)
  return read.graphs(study, 8)[mode].row,
    ("the row graph learned for %s at 8×8"):format(mode == 0 and "planar" or "mode " .. mode)
end

---@param study study.Study
---@return table figure
function figures.graphs(study)
  local graph, words = first_graph(study)
  return { DCT2, DST7, graph,
    caption = ("The graphs of DCT-2 and DST-7, and %s, each above its basis."):format(words) }
end

---@param study study.Study
---@return table figure
function figures.basis_functions(study)
  local graph, words = first_graph(study)
  local bases = { { "DCT-2", DCT2 }, { "DST-7", DST7 }, { "DTT+", graph } }
  local figure = util.map({ 1, 2, 3 }, function(k)
    return { title = "Basis function " .. k, x = "sample", y = "value",
      series = util.map(bases, function(base)
        return { name = base[1],
          points = util.map(base[2]:basis()[k], function(value, i) return { i, value } end) }
      end) }
  end)
  figure.caption = ("The first basis functions of %s, beside the fixed ones."):format(words)
  return figure
end

---@param study study.Study
---@return table figure
function figures.transition(study)
  local graph, words = first_graph(study)
  local kernel = study.entries.int.models[8]:transforms(8, first_mode(study))[1].row
  return { kernel, graph:integer { form = "lifting" },
    caption = ("The transition kernel of %s: in the paper's sparse form%s, and then as integer "
      .. "rotations. Colour follows the square root of an entry, so that small ones show."):format(
      words, kernel:cost().adds == 0 and ", where all that is off the diagonal rounds to 0" or "") }
end

---@param study study.Study
---@return table? figure nil if every sparse transition is diagonal
function figures.sparse_transition(study)
  local model = study.entries.int.models[8]
  local kernels = util.map(model.modes["8x8"], function(mode)
    local kernel = model:transforms(8, mode)[1].row
    local adds = kernel:cost().adds
    return adds > 0 and { kernel = kernel, mode = mode, adds = adds } or nil
  end)
  table.sort(kernels, function(a, b)
    return a.adds < b.adds or a.adds == b.adds and a.mode < b.mode
  end)
  local median = kernels[(#kernels + 1) // 2]
  return median and { median.kernel, caption = ("The sparse row kernel of mode %d, which has the "
    .. "median cost of the %d that are not diagonal."):format(median.mode, #kernels) }
end

---@param study study.Study
---@return table figure
function figures.alpha_and_beta(study)
  local figure = { caption = "The self-loop α and the edge weight β themselves. An α of 0 is left "
    .. "out." }
  for _, field in ipairs { { "alpha", "α" }, { "beta", "β" } } do
    for _, side in ipairs(study.sides) do
      local graphs = read.graphs(study, side)
      figure[#figure + 1] = { title = util.size(side) .. ": " .. field[2], x = MODE_AXIS,
        y = { label = field[2], log = true }, series = util.map({ "row", "column" }, function(way)
          return { name = way, points = util.map(util.MODES, function(mode)
            local value = graphs[mode] and graphs[mode][way][field[1]] or 0
            return value > 0 and { mode, value } or nil
          end) }
        end) }
    end
  end
  return figure
end

---@param study study.Study
---@return table figure
function figures.operations(study)
  return for_each_size(study, "Operations of a forward 1-D transform: the median over modes, with "
    .. "the least and the most.", function(side)
    return { y = "operations", series = util.map({
      { "DCT-2", dtt.kernel("dct2", side):cost() },
      { "sep-KLT", read.cost(study, "klt", side) },
      { "INT-DTT+ transition", read.cost(study, "int", side) },
      { "INT-DTT+ with base", read.cost_with_base(study, side) },
      { "search transition", read.cost(study, "search-16", side) },
    }, function(each)
      return { name = each[1], style = "bars",
        points = util.map({ "multiplies", "adds" }, function(kind)
          local count = each[2][kind]
          return type(count) == "number" and { kind, count }
            or { kind, count.median, low = count.min, high = count.max }
        end) }
    end) }
  end)
end

---@param study study.Study
---@param k integer
---@return integer[][] modes of each cluster at 8x8
local function clusters_of(study, k)
  local model, groups, group_of = study.entries["dtt-clusters-" .. k].models[8], {}, {}
  for _, mode in ipairs(model.modes["8x8"]) do
    local transform = model:transforms(8, mode)[1]
    local key = ("%s %s"):format(transform.row.graph, transform.column.graph)
    if not group_of[key] then
      group_of[key] = {}
      groups[#groups + 1] = group_of[key]
    end
    table.insert(group_of[key], mode)
  end
  return groups
end

---@param study study.Study
---@return table figure
function figures.clusters(study)
  local graphs, groups = read.graphs(study, 8), clusters_of(study, 6)
  ---@param point_of fun(mode: integer, cluster: integer): table
  ---@return table[] series
  local function by_cluster(point_of)
    return util.map(groups, function(modes, cluster)
      return { name = tostring(cluster), style = "points",
        points = util.map(modes, function(mode) return point_of(mode, cluster) end) }
    end)
  end
  return {
    { title = "Each mode's weights, by cluster", x = "row weight α/β", y = "column weight α/β",
      series = by_cluster(function(mode)
        return { math.min(graphs[mode].row.weight, HEAVIEST),
          math.min(graphs[mode].column.weight, HEAVIEST) }
      end) },
    { title = "Each cluster's modes", x = MODE_AXIS, y = "cluster",
      series = by_cluster(function(mode, cluster) return { mode, cluster } end) },
    { title = "Gain against clusters", x = "clusters", y = GAIN,
      series = util.map({ "klt", "dtt", "int", "angle" }, function(name)
        return { name = study.entries[name .. "-clusters-6"].label,
          points = util.map(study.clusters, function(k)
            return { k, read.figures(study, name .. "-clusters-" .. k, 8).bd_rate }
          end) }
      end) },
    caption = ("Six clusters of DTT+ at 8×8. Weights are cut off at %d. Modes of like weight can "
      .. "part because their self-loops are at different nodes."):format(HEAVIEST),
  }
end

---@param study study.Study
---@return table figure
function figures.gain_by_mode(study)
  local names = { "int", "klt", "search-16" }
  return for_each_size(study, "BD-rate of each mode. 0 is planar, 1 DC, 18 horizontal and 50 "
    .. "vertical.", function(side)
    return { x = MODE_AXIS, y = GAIN, series = util.map(names, function(name)
      local modes = read.figures(study, name, side).modes
      return { name = study.entries[name].label, points = util.map(util.MODES, function(mode)
        return modes[mode] and modes[mode].bd_rate and { mode, modes[mode].bd_rate }
      end) }
    end) }
  end)
end

---@param study study.Study
---@return table figure
function figures.rd_curves(study)
  return for_each_size(study, "Rate and distortion, summed over the modes. A gain of a percent or "
    .. "two is about the width of a line.", function(side)
    return { x = "rate (bits a sample)", y = "PSNR (dB)", series = util.map({
      { "int", "anchor", "VVC's MTS" }, { "int", "test" }, { "search-16", "test" },
    }, function(curve)
      local own = read.figures(study, curve[1], side)
      return { name = curve[3] or study.entries[curve[1]].label,
        points = util.map(own[curve[2]], function(point)
          return point.psnr < math.huge and { point.rate / (own.blocks * side * side), point.psnr }
            or nil
        end) }
    end) }
  end)
end

---@param study study.Study
---@param caption string
---@param axis table|string
---@param groups string[][] each a series: its name, and then its entries
---@param x_of fun(name: string, side: integer): number
---@return table figure
local function gain_against(study, caption, axis, groups, x_of)
  return for_each_size(study, caption, function(side)
    return { x = axis, y = GAIN, series = util.map(groups, function(group)
      local points = util.map({ table.unpack(group, 2) }, function(name)
        return gain_at(study, name, side, x_of(name, side))
      end)
      return { name = group[1], style = points[2] and "line" or "points", points = points }
    end) }
  end)
end

---@param study study.Study
---@return table figure
function figures.gain_against_candidates(study)
  return gain_against(study, "Gain against the number of candidates, with 95 % intervals. The "
    .. "control adds DST-7 again through the search's index code.",
    { label = "candidates a mode", log = true, ticks = { 1, 4, 16 } }, {
      { "search", "search-1", "search-4", "search-16" }, { "sep-KLT", "klt", "klt-4", "klt-16" },
      { "INT-DTT+", "int" }, { "control", "dst7-tree-1", "dst7-tree-16" },
    }, function(name) return tonumber(name:match("%-(%d+)$")) or 1 end)
end

---@param study study.Study
---@return table figure
function figures.gain_against_multiplies(study)
  return gain_against(study, "Gain against the median multiplies that a kernel adds to the base "
    .. "DTTs, with 95 % intervals. The search has budgets of a quarter, a half and one DCT-2.",
    { label = "multiplies, in DCT-2s" }, {
      { "search, 4 candidates", "search-quarter", "search-half", "search-4" },
      { "sep-KLT, 4", "klt-4" }, { "INT-DTT+", "int" }, { "DTT+", "dtt" },
    }, function(name, side)
      return read.cost(study, name, side).multiplies.median
        / dtt.kernel("dct2", side):cost().multiplies
    end)
end

---@param study study.Study
---@return table figure
function figures.gain_against_memory(study)
  return gain_against(study, "Gain against memory, with 95 % intervals. The search has 1, 4 and 16 "
    .. "candidates. The other lines start with six clusters and go on to a kernel a mode, and for "
    .. "sep-KLT to 4 and 16.", { label = "memory (bits)", log = true }, {
      { "search", "search-1", "search-4", "search-16" },
      { "sep-KLT", "klt-clusters-6", "klt", "klt-4", "klt-16" },
      { "INT-DTT+", "int-clusters-6", "int" }, { "search, 4 from 8 kernels", "search-small" },
    }, function(name, side) return math.max(1, read.cost(study, name, side).bits) end)
end

---@param study study.Study
---@return table figure
function figures.blocks(study)
  return for_each_size(study, "Blocks of each mode, after sampling.", function(side)
    return { x = MODE_AXIS, y = "blocks", series = util.map({
      { "training", read.blocks(study.train, side, study.settings.samples) },
      { "test", read.blocks(study.test, side, study.test_samples[side]) },
    }, function(each)
      return { name = each[1],
        points = util.map(each[2], function(count, i) return { i - 1, count } end) }
    end) }
  end)
end

return figures
