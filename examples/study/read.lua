-- Figures out of the study's models and results.
local util = require "study.util"

local read = {}

---@param study study.Study
---@param name string
---@param side integer
---@param bits? "counted"|"free" "counted" by default
---@return table figures of the size, as in `result["8x8"]`; empty if it was not measured
function read.figures(study, name, side, bits)
  local result = study.entries[name][bits or "counted"][side]
  return result and result[util.key(side)] or {}
end

---@param study study.Study
---@param name string
---@param side integer
---@return table cost as in `model:cost()["8x8"]`
function read.cost(study, name, side)
  return study.entries[name].models[side]:cost()[util.key(side)]
end

---@param study study.Study
---@param side integer
---@param own? boolean leaves out the modes that learned from other modes' blocks too
---@return table<integer, { row: table, column: table }> graphs of DTT+, by mode
function read.graphs(study, side, own)
  local model, graphs = study.entries.dtt.models[side], {}
  local borrowed = model.borrowed[util.key(side)]
  for _, mode in ipairs(model.modes[util.key(side)]) do
    if not (own and borrowed[mode]) then
      local transform = model:transforms(side, mode)[1]
      graphs[mode] = { row = transform.row.graph, column = transform.column.graph }
    end
  end
  return graphs
end

---@param study study.Study
---@param side integer
---@return { multiplies: table, adds: table } spreads for INT-DTT+ with its base DTT
function read.cost_with_base(study, side)
  local model, multiplies, adds = study.entries.int.models[side], {}, {}
  for _, mode in ipairs(model.modes[util.key(side)]) do
    local transform = model:transforms(side, mode)[1]
    for _, cost in ipairs { transform.row:cost(), transform.column:cost() } do
      multiplies[#multiplies + 1] = cost.multiplies + cost.base.multiplies
      adds[#adds + 1] = cost.adds + cost.base.adds
    end
  end
  return { multiplies = util.spread(multiplies), adds = util.spread(adds) }
end

---@param set table
---@param side integer
---@param limit integer
---@return integer[] blocks of modes 0 to 66
function read.blocks(set, side, limit)
  local held = set:counts()[util.key(side)]
  return util.map(util.MODES, function(mode) return math.min(held[mode] or 0, limit) end)
end

---@param side integer
---@return integer bits of one sep-KLT
function read.klt_bits(side)
  return 2 * side * side * 8
end

return read
