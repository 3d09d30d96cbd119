-- The paper's findings. Each is a list of checks on the measurements, and holds if they all pass.
local check = require "dttplus.study.check"
local dtt = require "dttplus"
local graph_checks = require "dttplus.study.graph_checks"
local lists = require "dttplus.study.lists"
local measured = require "dttplus.study.measured"
local published = require "dttplus.study.published"
local statistics = require "dttplus.study.statistics"
local words = require "dttplus.study.words"

---@class dttplus.Finding
---@field claim string
---@field criterion string
---@field verdict "holds"|"fails"|"open"
---@field checks dttplus.Check[]

---@param test fun(study: dttplus.Study, side: integer): dttplus.Check
---@return fun(study: dttplus.Study): dttplus.Check[]
local function at_each_size(test)
  return function(study)
    return lists.collect(study.sides, function(side)
      local outcome = test(study, side)
      return { passes = outcome.passes, text = words.size(side) .. ": " .. outcome.text }
    end)
  end
end

---Whether a weighted sum of several entries' BD-rates, taken mode by mode, is surely below zero.
---@param study dttplus.Study
---@param side integer
---@param factors { [1]: string, [2]: number }[]
---@return dttplus.Check
local function below_zero(study, side, factors)
  local modes = lists.collect(factors, function(factor)
    return measured.figures(study, factor[1], side).modes or {}
  end)
  local sums = lists.collect(lists.MODES, function(mode)
    local terms = lists.collect(factors, function(factor, i)
      local bd_rate = modes[i][mode] and modes[i][mode].bd_rate
      return bd_rate and factor[2] * bd_rate
    end)
    return #terms == #factors and statistics.sum(terms) or nil
  end)
  if #sums < check.LEAST_MODES then return check.UNTESTED end
  local mean, margin = statistics.mean_and_margin(sums)
  return check.of(mean + margin < 0, "%s ± %.2f points", words.signed(mean), margin)
end

---@param study dttplus.Study
---@param side integer
---@param name string
---@param reference string
---@return dttplus.Check
local function keeps_the_gain(study, side, name, reference)
  local own, full = measured.figures(study, name, side), measured.figures(study, reference, side)
  return check.of(full.bd_rate < 0 and own.bd_rate <= 0.9 * full.bd_rate, "%s against %s %%",
    words.signed(own.bd_rate), words.signed(full.bd_rate))
end

---@param study dttplus.Study
---@return dttplus.Check[]
local function needs_fewer_samples(study)
  local few = "-samples-" .. study.training_sizes[1]
  local many = "-samples-" .. study.training_sizes[#study.training_sizes]
  local outcome = below_zero(study, 8,
    { { "dtt" .. few, 1 }, { "dtt" .. many, -1 }, { "klt" .. few, -1 }, { "klt" .. many, 1 } })
  local losses = lists.collect({ "dtt", "klt" }, function(name)
    return words.signed(measured.figures(study, name .. few, 8).bd_rate
      - measured.figures(study, name .. many, 8).bd_rate)
  end)
  return { check.of(outcome.passes, "DTT+ changes by %s and sep-KLT by %s; difference: %s",
    losses[1], losses[2], outcome.text) }
end

---@param study dttplus.Study
---@return dttplus.Check[]
local function six_clusters_suffice(study)
  return lists.collect({ "dtt", "int" }, function(name)
    local outcome = keeps_the_gain(study, 8, name .. "-clusters-6", name)
    return check.of(outcome.passes, "%s: %s", study.entries[name].label, outcome.text)
  end)
end

---@param study dttplus.Study
---@return dttplus.Check[]
local function weights_beat_angles(study)
  local factors = {}
  for _, k in ipairs(study.clusters) do
    factors[#factors + 1] = { "dtt-clusters-" .. k, 1 / #study.clusters }
    factors[#factors + 1] = { "angle-clusters-" .. k, -1 / #study.clusters }
  end
  return { below_zero(study, 8, factors) }
end

---@param study dttplus.Study
---@param side integer
---@return dttplus.Check
local function memory_falls(study, side)
  local saving = 100 - 100 * measured.cost(study, "int-clusters-6", side).bits
    / (6 * measured.klt_bits(side))
  return check.of(saving >= published.memory_saving[side] - 0.5, "%.1f %%", saving)
end

---@param side integer
---@param spread { median: number, max: integer } of multiplies
---@param passes fun(ratio: number): boolean
---@return dttplus.Check
local function against_dct2(side, spread, passes)
  local dct2 = dtt.kernel("dct2", side):cost().multiplies
  return check.of(passes(spread.median / dct2), "%.2f times (%g against %d; most %d)",
    spread.median / dct2, spread.median, dct2, spread.max)
end

local FINDINGS = {
  { "INT-DTT+ saves more than 3\u{A0}%", "Its BD-rate is below −3 %, with every bit counted.",
    at_each_size(function(study, side)
      local bd_rate = measured.figures(study, "int", side).bd_rate
      return check.of(bd_rate < -3, "%s %%", words.signed(bd_rate))
    end) },
  { "The integer form loses little", "INT-DTT+ keeps 90 % of the gain of DTT+.",
    at_each_size(function(study, side) return keeps_the_gain(study, side, "int", "dtt") end) },
  { "The self-loop is at the first node", "It is there in 95 % of the graphs that have one.",
    at_each_size(graph_checks.loop_at_first_node) },
  { "Row weight peaks near mode 18, and column weight near mode 50",
    "The running median of α over five directions is highest within 4 modes of each.",
    at_each_size(graph_checks.peaks) },
  { "Neighbouring modes have similar weights", "For α and for β, the median relative difference "
    .. "between adjacent directions is under 0.75 of that between any two.",
    at_each_size(graph_checks.neighbours_alike) },
  { "Larger blocks have smaller self-loops and larger edge weights",
    "From each size to the next, the median α falls and the median β rises.",
    graph_checks.trend_with_size },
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
      return against_dct2(side, measured.cost(study, "int", side).multiplies,
        function(ratio) return ratio <= 1.25 end)
    end) },
  { "The whole transform costs less than two DCT-2s",
    "With the base DTT, its median multiplies are under twice the DCT-2's.",
    at_each_size(function(study, side)
      return against_dct2(side, measured.cost_with_base(study, "int", side).multiplies,
        function(ratio) return ratio < 2 end)
    end) },
}

---@param study dttplus.Study
---@return dttplus.Finding[]
return function(study)
  return lists.collect(FINDINGS, function(finding)
    local checks, verdict = finding[3](study), "holds"
    for _, each in ipairs(checks) do
      if each.passes == false then verdict = "fails" end
      if each.passes == nil and verdict == "holds" then verdict = "open" end
    end
    return { claim = finding[1], criterion = finding[2], checks = checks, verdict = verdict }
  end)
end
