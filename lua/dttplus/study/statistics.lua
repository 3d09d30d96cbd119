-- Sums, medians and intervals.
local lists = require "dttplus.study.lists"

local statistics = {}

---@param values number[]
---@return number
function statistics.sum(values)
  local sum = 0
  for _, value in ipairs(values) do sum = sum + value end
  return sum
end

---@param values number[] at least one
---@return { min: number, median: number, max: number }
function statistics.spread(values)
  local sorted = lists.join(values)
  table.sort(sorted)
  local median = (sorted[(#sorted + 1) // 2] + sorted[#sorted // 2 + 1]) / 2
  return { min = sorted[1], max = sorted[#sorted],
    median = math.type(sorted[1]) == "integer" and math.tointeger(median) or median }
end

---@param values number[] five or more
---@return number mean
---@return number margin of its 95 % interval, by a series for Student's t
function statistics.mean_and_margin(values)
  local mean, freedom = statistics.sum(values) / #values, #values - 1
  local squares = statistics.sum(lists.collect(values, function(x) return (x - mean) ^ 2 end))
  local t = 1.96 + 2.372 / freedom + 2.823 / freedom ^ 2 + 2.556 / freedom ^ 3
  return mean, t * math.sqrt(squares / freedom / #values)
end

return statistics
