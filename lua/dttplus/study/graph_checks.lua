-- The checks of the paper's findings on the learned graphs.
local check = require "dttplus.study.check"
local lists = require "dttplus.study.lists"
local measured = require "dttplus.study.measured"
local statistics = require "dttplus.study.statistics"

local graph_checks = {}

local WAYS = { "row", "column" }

---@param study dttplus.Study
---@param side integer
---@return table[] graphs for rows and columns, of the modes that learned from their own blocks
local function own_graphs(study, side)
  local by_mode, graphs = measured.graphs(study, side, true), {}
  for _, mode in ipairs(lists.MODES) do
    for _, way in ipairs(WAYS) do graphs[#graphs + 1] = by_mode[mode] and by_mode[mode][way] end
  end
  return graphs
end

---@param study dttplus.Study
---@param side integer
---@return dttplus.Check
function graph_checks.loop_at_first_node(study, side)
  local firsts = lists.collect(own_graphs(study, side), function(graph)
    return graph.alpha > 0 and (graph.node == 1 and 1 or 0) or nil
  end)
  if #firsts < check.LEAST_MODES then return check.UNTESTED end
  local count = statistics.sum(firsts)
  return check.of(count >= 0.95 * #firsts, "%d of %d", count, #firsts)
end

---@param graphs table<integer, table>
---@param way "row"|"column"
---@param field "weight"|"alpha"
---@return integer? mode nil if too few directions have a graph
local function peak(graphs, way, field)
  local windows = {}
  for mode = 2, 66 do
    local near = lists.collect({ mode - 2, mode - 1, mode, mode + 1, mode + 2 }, function(other)
      return other >= 2 and graphs[other] and graphs[other][way][field] or nil
    end)
    windows[#windows + 1] = graphs[mode] and #near >= 3 and { mode = mode,
      level = statistics.spread(near).median, own = graphs[mode][way][field] } or nil
  end
  if #windows < 3 * check.LEAST_MODES then return nil end
  local best = windows[1]
  for _, each in ipairs(windows) do
    if each.level > best.level or each.level == best.level and each.own > best.own then
      best = each
    end
  end
  return best.mode
end

---@param study dttplus.Study
---@param side integer
---@return dttplus.Check
function graph_checks.peaks(study, side)
  local graphs = measured.graphs(study, side, true)
  local row, column = peak(graphs, "row", "alpha"), peak(graphs, "column", "alpha")
  if not row then return check.UNTESTED end
  return check.of(math.abs(row - 18) <= 4 and math.abs(column - 50) <= 4,
    "modes %d and %d (α/β: %d and %d)", row, column, peak(graphs, "row", "weight"),
    peak(graphs, "column", "weight"))
end

---@param graphs table<integer, table>
---@param field "alpha"|"beta"|"weight"
---@return number? ratio of the median gaps between adjacent directions and between any two
local function roughness(graphs, field)
  local adjacent, any = {}, {}
  for a = 2, 66 do
    for b = a + 1, graphs[a] and 66 or 0 do
      for _, way in ipairs(graphs[b] and WAYS or {}) do
        local one, other = graphs[a][way][field], graphs[b][way][field]
        any[#any + 1] = one == other and 0.0 or math.abs(one - other) / (one + other)
        adjacent[#adjacent + 1] = b == a + 1 and any[#any] or nil
      end
    end
  end
  if #adjacent < 2 * check.LEAST_MODES then return nil end
  local usual = statistics.spread(any).median
  return usual > 0 and statistics.spread(adjacent).median / usual or 1
end

---@param study dttplus.Study
---@param side integer
---@return dttplus.Check
function graph_checks.neighbours_alike(study, side)
  local graphs = measured.graphs(study, side, true)
  local alpha, beta = roughness(graphs, "alpha"), roughness(graphs, "beta")
  if not alpha then return check.UNTESTED end
  return check.of(alpha < 0.75 and beta < 0.75, "α %.2f, β %.2f (α/β: %.2f)", alpha, beta,
    roughness(graphs, "weight"))
end

---@param study dttplus.Study
---@return dttplus.Check[]
function graph_checks.trend_with_size(study)
  local graphs = lists.collect(study.sides, function(side) return own_graphs(study, side) end)
  for i = 1, math.max(2, #graphs) do
    if #(graphs[i] or {}) < check.LEAST_MODES then return { check.UNTESTED } end
  end
  return lists.collect({ { "alpha", "α", -1 }, { "beta", "β", 1 } }, function(trend)
    local field, symbol, direction = table.unpack(trend)
    local medians, passes = lists.collect(graphs, function(list)
      return statistics.spread(lists.collect(list, function(graph) return graph[field] end)).median
    end), true
    for i = 2, #medians do passes = passes and direction * (medians[i] - medians[i - 1]) > 0 end
    return check.of(passes, "%s: %s", symbol,
      table.concat(lists.collect(medians, function(value) return ("%.3g"):format(value) end), ", "))
  end)
end

return graph_checks
