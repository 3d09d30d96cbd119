-- Figures out of the study's models and results.
local lists = require "dttplus.study.lists"
local statistics = require "dttplus.study.statistics"
local words = require "dttplus.study.words"

local measured = {}

---@param study dttplus.Study
---@param name string
---@param side integer
---@param bits? "counted"|"free" "counted" by default
---@return table figures of the size, as in `result["8x8"]`; empty if it was not measured
function measured.figures(study, name, side, bits)
  local result = study.entries[name][bits or "counted"][side]
  return result and result[words.key(side)] or {}
end

---@param study dttplus.Study
---@param name string
---@param side integer
---@return table cost as in `model:cost()["8x8"]`
function measured.cost(study, name, side)
  return study.entries[name].models[side]:cost()[words.key(side)]
end

---@param study dttplus.Study
---@param side integer
---@param own? boolean leaves out the modes that learned from other modes' blocks too
---@return table<integer, { row: table, column: table }> graphs of DTT+, by mode
function measured.graphs(study, side, own)
  local model, graphs = study.entries.dtt.models[side], {}
  local borrowed = model.borrowed[words.key(side)]
  for _, mode in ipairs(model.modes[words.key(side)]) do
    if not (own and borrowed[mode]) then
      local transform = model:transforms(side, mode)[1]
      graphs[mode] = { row = transform.row.graph, column = transform.column.graph }
    end
  end
  return graphs
end

---@param study dttplus.Study
---@param name string
---@param side integer
---@return { multiplies: table, adds: table } spreads over the kernels, each with its base DTT
function measured.cost_with_base(study, name, side)
  local model, multiplies, adds = study.entries[name].models[side], {}, {}
  for _, mode in ipairs(model.modes[words.key(side)]) do
    for _, transform in ipairs(model:transforms(side, mode)) do
      for _, cost in ipairs { transform.row:cost(), transform.column:cost() } do
        multiplies[#multiplies + 1] = cost.multiplies + cost.base.multiplies
        adds[#adds + 1] = cost.adds + cost.base.adds
      end
    end
  end
  return { multiplies = statistics.spread(multiplies), adds = statistics.spread(adds) }
end

---@param set table
---@param side integer
---@param limit number
---@return integer[] blocks of modes 0 to 66
function measured.blocks(set, side, limit)
  local held = set:counts()[words.key(side)] or {}
  return lists.collect(lists.MODES, function(mode) return math.min(held[mode] or 0, limit) end)
end

---@param side integer
---@return integer bits of one sep-KLT
function measured.klt_bits(side)
  return 2 * side * side * 8
end

return measured
