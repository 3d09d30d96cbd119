-- The figures of what was learned, as `dtt.plot` takes them.
local charts = require "dttplus.study.charts"
local dtt = require "dttplus"
local lists = require "dttplus.study.lists"
local measured = require "dttplus.study.measured"
local statistics = require "dttplus.study.statistics"

local figures = {}

local COLOURS = charts.COLOURS
local DCT2, DST7 = dtt.graph { size = 8 }, dtt.graph { size = 8, alpha = 1 }

-- The basis hardly changes past this weight, and one huge fit would flatten all the others.
local HEAVIEST = 8

-- A point of a trend stands for the directions within this many modes of its own.
local REACH = 4

---@param study dttplus.Study
---@return integer mode planar, unless that learned nothing
local function first_mode(study)
  return study.entries.dtt.models[8].modes["8x8"][1]
end

---@param study dttplus.Study
---@return table graph for the rows of the first mode
---@return string name
local function first_graph(study)
  local mode = first_mode(study)
  return measured.graphs(study, 8)[mode].row,
    ("the row graph learned for %s at 8×8"):format(mode == 0 and "planar" or "mode " .. mode)
end

---@param study dttplus.Study
---@return table figure
function figures.graphs(study)
  local graph, named = first_graph(study)
  return { DCT2, DST7, graph,
    caption = ("The graphs of DCT-2 and DST-7, and %s, each above its basis."):format(named) }
end

---@param study dttplus.Study
---@return table figure
function figures.basis_functions(study)
  local graph, named = first_graph(study)
  local bases = { { "DCT-2", DCT2, COLOURS.fixed },
    { "DST-7", DST7, COLOURS.fixed + charts.VARIANT }, { "DTT+", graph, COLOURS.dtt } }
  local figure = lists.collect({ 1, 2, 3 }, function(k)
    return { title = "Basis function " .. k, x = "sample", y = "value",
      series = lists.collect(bases, function(base)
        return { name = base[1], colour = base[3],
          points = lists.collect(base[2]:basis()[k], function(value, i) return { i, value } end) }
      end) }
  end)
  figure.caption = ("The first basis functions of %s, beside the fixed ones."):format(named)
  return figure
end

---@param study dttplus.Study
---@return table figure
function figures.transition(study)
  local graph, named = first_graph(study)
  local kernel = study.entries.int.models[8]:transforms(8, first_mode(study))[1].row
  return { kernel, graph:integer { form = "lifting" },
    caption = ("The transition kernel of %s: in the paper's sparse form%s, and then as integer "
      .. "rotations. Colour follows the square root of an entry, so that small ones show."):format(
      named, kernel:cost().adds == 0 and ", where all that is off the diagonal rounds to 0" or "") }
end

---@param study dttplus.Study
---@return table? figure nil if every sparse transition is diagonal
function figures.sparse_transition(study)
  local model = study.entries.int.models[8]
  local kernels = lists.collect(model.modes["8x8"], function(mode)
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

---Single modes scatter so widely that a line through them all shows nothing.
---@param graphs table<integer, table> by mode
---@param way "row"|"column"
---@param field "weight"|"alpha"|"beta"
---@return table series of the medians of neighbouring directions
local function trend(graphs, way, field)
  local points = {}
  for centre = 2, 66, 2 * REACH do
    local near = {}
    for mode = math.max(centre - REACH, 2), centre + REACH do
      near[#near + 1] = graphs[mode] and graphs[mode][way][field]
    end
    local median = near[1] and statistics.spread(near).median
    if field == "weight" and median then median = math.min(median, HEAVIEST) end
    points[#points + 1] = median and (median > 0 or field == "weight") and { centre, median } or nil
  end
  return { name = way, colour = way == "row" and COLOURS.first or COLOURS.second, points = points }
end

---@param study dttplus.Study
---@param field "weight"|"alpha"|"beta"
---@param axis table
---@param caption string
---@return table figure
local function trends(study, field, axis, caption)
  return charts.for_each_size(study, caption, function(side)
    local graphs = measured.graphs(study, side)
    return { x = charts.MODE_AXIS, y = axis,
      series = { trend(graphs, "row", field), trend(graphs, "column", field) } }
  end)
end

---@param study dttplus.Study
---@return table figure
function figures.weights(study)
  return trends(study, "weight", { label = "weight α/β" }, ("The weights of DTT+ by direction: the "
    .. "median of the modes within %d of each point, cut off at %d. 18 is horizontal and 50 "
    .. "vertical. At node 1, a weight of 0 is DCT-2 and 1 is DST-7."):format(REACH, HEAVIEST))
end

---@param study dttplus.Study
---@return table figure
function figures.alpha_and_beta(study)
  local figure = lists.join(trends(study, "alpha", { label = "α", log = true }, ""),
    trends(study, "beta", { label = "β", log = true }, ""))
  figure.caption = "The same medians of the self-loop α and of the edge weight β themselves."
  return figure
end

---@param study dttplus.Study
---@return table figure
function figures.operations(study)
  return charts.for_each_size(study, "Operations of a whole forward 1-D transform, with its base "
    .. "DTT if it has one: the median over modes, with the least and the most.", function(side)
    return { y = "operations", series = lists.collect({
      { "DCT-2", "fixed", dtt.kernel("dct2", side):cost() },
      { "INT-DTT+", "int", measured.cost_with_base(study, "int", side) },
      { "sep-KLT", "klt", measured.cost(study, "klt", side) },
      { "search", "search", measured.cost_with_base(study, "search-16", side) },
    }, function(each)
      return { name = each[1], style = "bars", colour = COLOURS[each[2]],
        points = lists.collect({ "multiplies", "adds" }, function(kind)
          local count = each[3][kind]
          return type(count) == "number" and { kind, count }
            or { kind, count.median, low = count.min, high = count.max }
        end) }
    end) }
  end)
end

---@param study dttplus.Study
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

---@param study dttplus.Study
---@return table figure
function figures.clusters(study)
  local points = {}
  for cluster, modes in ipairs(clusters_of(study, 6)) do
    for _, mode in ipairs(modes) do points[#points + 1] = { mode, cluster } end
  end
  return {
    { title = "Gain against clusters", x = "clusters", y = charts.GAIN_AXIS,
      series = lists.collect({ "int", "dtt", "angle", "klt" }, function(name)
        return { name = study.entries[name .. "-clusters-6"].label, colour = charts.colour_of(name),
          points = lists.collect(study.clusters, function(k)
            return { k, measured.figures(study, name .. "-clusters-" .. k, 8).bd_rate }
          end) }
      end) },
    { title = "The modes of six clusters", x = charts.MODE_AXIS, y = "cluster",
      series = { { name = "DTT+", style = "points", colour = COLOURS.dtt, points = points } } },
    caption = "Clusters at 8×8. Modes of like weight can part because their self-loops are at "
      .. "different nodes.",
  }
end

return figures
