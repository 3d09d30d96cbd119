-- The models that `dtt.train` does not make.
local dtt = require "dttplus"
local lists = require "dttplus.study.lists"
local words = require "dttplus.study.words"

local models = {}

local LEAST_BLOCKS = 10

---The same transform for every mode, with no learning.
---@param sides integer[]
---@param kernel_of fun(side: integer): table a kernel or a graph, for rows and columns alike
---@param copies integer
---@param index "unary"|"tree"
---@return table model
function models.control(sides, kernel_of, copies, index)
  return dtt.model(lists.collect(sides, function(side)
    local transform, list = dtt.transform { row = kernel_of(side), column = kernel_of(side) }, {}
    for i = 1, copies do list[i] = transform end
    return { size = side, transforms = list }
  end), { index = index })
end

---@param parts table<integer, table> a model for each side
---@param sides integer[]
---@return table model with the sizes of them all
function models.joined(parts, sides)
  local entries = {}
  for _, side in ipairs(sides) do
    for _, mode in ipairs(parts[side].modes[words.key(side)]) do
      entries[#entries + 1] =
        { size = side, modes = mode, transforms = parts[side]:transforms(side, mode) }
    end
  end
  return dtt.model(entries, { index = parts[sides[1]].index })
end

---@param blocks table
---@param joint boolean
---@return table? transform nil if the blocks are too few or too alike to fit
local function fit(blocks, joint)
  if #blocks < LEAST_BLOCKS then return nil end
  local fitted, graphs = pcall(dtt.fit, blocks, { joint = joint })
  if not fitted and not graphs:find("no finite graph") and not graphs:find("differ") then
    error(graphs, 0)
  end
  return fitted and dtt.transform { row = graphs.row, column = graphs.column } or nil
end

---Two fits, which is where the paper's stopping rule usually ends RDOT: one to all the blocks, and
---one to those on which the first beats VVC's five transforms.
---@param blocks table
---@param joint boolean
---@return table? transform
local function fit_twice(blocks, joint)
  local first = fit(blocks, joint)
  if not first then return nil end
  local rivals = lists.join(dtt.mts(blocks.width), { first })
  local won = lists.collect(dtt.assign(blocks, rivals), function(choice, i)
    return choice == #rivals and i or nil
  end)
  return fit(blocks:select(won), joint) or first
end

---@param set table
---@param sides integer[]
---@param joint boolean false fits rows and columns apart
---@return table model
function models.fitted(set, sides, joint)
  local entries = {}
  for _, side in ipairs(sides) do
    for _, mode in ipairs(lists.MODES) do
      local transform = fit_twice(set:blocks { size = side, mode = mode }, joint)
      entries[#entries + 1] = transform and { size = side, modes = mode, transforms = transform }
    end
  end
  return dtt.model(entries)
end

return models
