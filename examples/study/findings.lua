-- The paper's findings. Each is a list of checks on the measurements, and holds if they all pass.
local dtt = require "dttplus"
local published = require "study.published"
local read = require "study.read"
local util = require "study.util"

---@class study.Check
---@field passes? boolean nil if there is too little data to tell
---@field text string the numbers

---@class study.Finding
---@field claim string
---@field criterion string
---@field verdict "holds"|"fails"|"open"
---@field checks study.Check[]

local LEAST_MODES = 10
local UNTESTED = { text = "too few blocks" }
local WAYS = { "row", "column" }

---@param passes? boolean
---@param format string
---@param ... any
---@return study.Check
local function check(passes, format, ...)
  return { passes = passes, text = format:format(...) }
end

---@param test fun(study: study.Study, side: integer): study.Check
---@return fun(study: study.Study): study.Check[]
local function at_each_size(test)
  return function(study)
    return util.map(study.sides, function(side)
      local outcome = test(study, side)
      return { passes = outcome.passes, text = util.size(side) .. ": " .. outcome.text }
    end)
  end
end

---Whether a weighted sum of several entries' BD-rates, taken mode by mode, is surely below zero.
---@param study study.Study
---@param side integer
---@param factors { [1]: string, [2]: number }[]
---@return study.Check
local function below_zero(study, side, factors)
  local modes = util.map(factors, function(factor)
    return read.figures(study, factor[1], side).modes or {}
  end)
  local sums = util.map(util.MODES, function(mode)
    local terms = util.map(factors, function(factor, i)
      local bd_rate = modes[i][mode] and modes[i][mode].bd_rate
      return bd_rate and factor[2] * bd_rate
    end)
    return #terms == #factors and util.sum(terms) or nil
  end)
  if #sums < LEAST_MODES then return UNTESTED end
  local mean, margin = util.mean_and_margin(sums)
  return check(mean + margin < 0, "%s ± %.2f points", util.signed(mean), margin)
end

---@param study study.Study
---@param side integer
---@param name string
---@param reference string
---@return study.Check
local function keeps_the_gain(study, side, name, reference)
  local own, full = read.figures(study, name, side), read.figures(study, reference, side)
  return check(full.bd_rate < 0 and own.bd_rate <= 0.9 * full.bd_rate, "%s against %s %%",
    util.signed(own.bd_rate), util.signed(full.bd_rate))
end

---@param study study.Study
---@param side integer
---@return table[] graphs for rows and columns, of the modes that learned from their own blocks
local function own_graphs(study, side)
  local by_mode, graphs = read.graphs(study, side, true), {}
  for _, mode in ipairs(util.MODES) do
    for _, way in ipairs(WAYS) do graphs[#graphs + 1] = by_mode[mode] and by_mode[mode][way] end
  end
  return graphs
end

---@param study study.Study
---@param side integer
---@return study.Check
local function loop_at_first_node(study, side)
  local firsts = util.map(own_graphs(study, side), function(graph)
    return graph.alpha > 0 and (graph.node == 1 and 1 or 0) or nil
  end)
  if #firsts < LEAST_MODES then return UNTESTED end
  return check(util.sum(firsts) >= 0.95 * #firsts, "%d of %d", util.sum(firsts), #firsts)
end

---@param graphs table<integer, table>
---@param way "row"|"column"
---@param field "weight"|"alpha"
---@return integer? mode nil if too few directions have a graph
local function peak(graphs, way, field)
  local windows = {}
  for mode = 2, 66 do
    local near = util.map({ mode - 2, mode - 1, mode, mode + 1, mode + 2 }, function(other)
      return other >= 2 and graphs[other] and graphs[other][way][field] or nil
    end)
    windows[#windows + 1] = graphs[mode] and #near >= 3
      and { mode = mode, level = util.spread(near).median, own = graphs[mode][way][field] } or nil
  end
  if #windows < 3 * LEAST_MODES then return nil end
  local best = windows[1]
  for _, each in ipairs(windows) do
    if each.level > best.level or each.level == best.level and each.own > best.own then
      best = each
    end
  end
  return best.mode
end

---@param study study.Study
---@param side integer
---@return study.Check
local function peaks(study, side)
  local graphs = read.graphs(study, side, true)
  local row, column = peak(graphs, "row", "alpha"), peak(graphs, "column", "alpha")
  if not row then return UNTESTED end
  return check(math.abs(row - 18) <= 4 and math.abs(column - 50) <= 4,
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
  if #adjacent < 2 * LEAST_MODES then return nil end
  local usual = util.spread(any).median
  return usual > 0 and util.spread(adjacent).median / usual or 1
end

---@param study study.Study
---@param side integer
---@return study.Check
local function neighbours_alike(study, side)
  local graphs = read.graphs(study, side, true)
  local alpha, beta = roughness(graphs, "alpha"), roughness(graphs, "beta")
  if not alpha then return UNTESTED end
  return check(alpha < 0.75 and beta < 0.75, "α %.2f, β %.2f (α/β: %.2f)", alpha, beta,
    roughness(graphs, "weight"))
end

---@param study study.Study
---@return study.Check[]
local function trend_with_size(study)
  local graphs = util.map(study.sides, function(side) return own_graphs(study, side) end)
  for i = 1, math.max(2, #graphs) do
    if #(graphs[i] or {}) < LEAST_MODES then return { UNTESTED } end
  end
  return util.map({ { "alpha", "α", -1 }, { "beta", "β", 1 } }, function(trend)
    local field, symbol, direction = table.unpack(trend)
    local medians, passes = util.map(graphs, function(list)
      return util.spread(util.map(list, function(graph) return graph[field] end)).median
    end), true
    for i = 2, #medians do passes = passes and direction * (medians[i] - medians[i - 1]) > 0 end
    return check(passes, "%s: %s", symbol,
      table.concat(util.map(medians, function(value) return ("%.3g"):format(value) end), ", "))
  end)
end

---@param study study.Study
---@return study.Check[]
local function needs_fewer_samples(study)
  local few = "-samples-" .. study.training_sizes[1]
  local many = "-samples-" .. study.training_sizes[#study.training_sizes]
  local outcome = below_zero(study, 8,
    { { "dtt" .. few, 1 }, { "dtt" .. many, -1 }, { "klt" .. few, -1 }, { "klt" .. many, 1 } })
  local losses = util.map({ "dtt", "klt" }, function(name)
    return util.signed(read.figures(study, name .. few, 8).bd_rate
      - read.figures(study, name .. many, 8).bd_rate)
  end)
  return { check(outcome.passes, "DTT+ changes by %s and sep-KLT by %s; difference: %s", losses[1],
    losses[2], outcome.text) }
end

---@param study study.Study
---@return study.Check[]
local function six_clusters_suffice(study)
  return util.map({ "dtt", "int" }, function(name)
    local outcome = keeps_the_gain(study, 8, name .. "-clusters-6", name)
    return check(outcome.passes, "%s: %s", study.entries[name].label, outcome.text)
  end)
end

---@param study study.Study
---@return study.Check[]
local function weights_beat_angles(study)
  local factors = {}
  for _, k in ipairs(study.clusters) do
    factors[#factors + 1] = { "dtt-clusters-" .. k, 1 / #study.clusters }
    factors[#factors + 1] = { "angle-clusters-" .. k, -1 / #study.clusters }
  end
  return { below_zero(study, 8, factors) }
end

---@param study study.Study
---@param side integer
---@return study.Check
local function memory_falls(study, side)
  local saving = 100 - 100 * read.cost(study, "int-clusters-6", side).bits
    / (6 * read.klt_bits(side))
  return check(saving >= published.memory_saving[side] - 0.5, "%.1f %%", saving)
end

---@param side integer
---@param spread { median: number, max: integer } of multiplies
---@param passes fun(ratio: number): boolean
---@return study.Check
local function against_dct2(side, spread, passes)
  local dct2 = dtt.kernel("dct2", side):cost().multiplies
  return check(passes(spread.median / dct2), "%.2f times (%g against %d; most %d)",
    spread.median / dct2, spread.median, dct2, spread.max)
end

local FINDINGS = {
  { "INT-DTT+ saves more than 3\u{A0}%", "Its BD-rate is below −3 %, with every bit counted.",
    at_each_size(function(study, side)
      local bd_rate = read.figures(study, "int", side).bd_rate
      return check(bd_rate < -3, "%s %%", util.signed(bd_rate))
    end) },
  { "The integer form loses little", "INT-DTT+ keeps 90 % of the gain of DTT+.",
    at_each_size(function(study, side) return keeps_the_gain(study, side, "int", "dtt") end) },
  { "The self-loop is at the first node", "It is there in 95 % of the graphs that have one.",
    at_each_size(loop_at_first_node) },
  { "Row weight peaks near mode 18, and column weight near mode 50",
    "The running median of α over five directions is highest within 4 modes of each.",
    at_each_size(peaks) },
  { "Neighbouring modes have similar weights", "For α and for β, the median relative difference "
    .. "between adjacent directions is under 0.75 of that between any two.",
    at_each_size(neighbours_alike) },
  { "Larger blocks have smaller self-loops and larger edge weights",
    "From each size to the next, the median α falls and the median β rises.", trend_with_size },
  { "The joint fit beats fitting rows and columns apart",
    "BD-rate of the joint fit less that of the separate one is surely below 0.",
    at_each_size(function(study, side)
      return below_zero(study, side, { { "joint", 1 }, { "apart", -1 } })
    end) },
  { "DTT+ needs fewer samples than sep-KLT", "From the largest training set to the smallest, at "
    .. "8×8, BD-rate surely rises less for DTT+ than for sep-KLT.", needs_fewer_samples },
  { "Six clusters match a kernel for each mode",
    "At 8×8, six clusters keep 90 % of the gain of a kernel for each mode.", six_clusters_suffice },
  { "Weight clustering beats grouping by angle", "BD-rate of DTT+ by weights less that by angle, "
    .. "at 8×8 and over 3 to 7 clusters, is surely below 0.", weights_beat_angles },
  { "Memory falls by 66, 82 and 94\u{A0}%",
    "Six clusters of INT-DTT+ save at least that against six sep-KLTs, to the nearest percent.",
    at_each_size(memory_falls) },
  { "The transition costs about one DCT-2",
    "Its median multiplies are at most 1.25 times the DCT-2's.",
    at_each_size(function(study, side)
      return against_dct2(side, read.cost(study, "int", side).multiplies,
        function(ratio) return ratio <= 1.25 end)
    end) },
  { "The whole transform costs less than two DCT-2s",
    "With the base DTT, its median multiplies are under twice the DCT-2's.",
    at_each_size(function(study, side)
      return against_dct2(side, read.cost_with_base(study, side).multiplies,
        function(ratio) return ratio < 2 end)
    end) },
}

---@param study study.Study
---@return study.Finding[]
return function(study)
  return util.map(FINDINGS, function(finding)
    local checks, verdict = finding[3](study), "holds"
    for _, each in ipairs(checks) do
      if each.passes == false then verdict = "fails" end
      if each.passes == nil and verdict == "holds" then verdict = "open" end
    end
    return { claim = finding[1], criterion = finding[2], checks = checks, verdict = verdict }
  end)
end
