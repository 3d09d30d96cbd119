-- How the method "pool" spends its memory and multiplies: how many transforms each shape gets, and
-- of which forms.
local api = require "dttplus.interface.api"
local neighbours = require "dttplus.train.neighbours"
local plain = require "dttplus.base.plain"
local residuals = require "dttplus.residuals"
local types = require "dttplus.interface.types"

---@class dttplus.Form of a transform; both fields are absent if it is separable
---@field inputs? integer
---@field outputs? integer

---@class dttplus.PoolPlan
---@field shape dttplus.Size no taller than wide
---@field share number of the memory
---@field members dttplus.Form[]

local budget = {}

local MAX_MEMBERS = 1024

---How often the encoder chose a size and mode, or else how many blocks the set has of them.
---@param set dttplus.Set
---@param size dttplus.Size
---@param mode integer
---@return integer
function budget.chosen(set, size, mode)
  local group = set.groups[size]
  return group and (group.counts or residuals.modes(set, size))[mode] or 0
end

---@param sizes dttplus.Size[]
---@return dttplus.Size[] shapes each size or its transpose, whichever is no taller than wide
function budget.shapes(sizes)
  local shapes = {}
  for _, size in ipairs(sizes) do
    shapes[types.size_of(math.max(size.width, size.height), math.min(size.width, size.height))] = 1
  end
  return types.sorted_sizes(shapes)
end

function budget.plan(set, sizes, options)
  local plans = {}
  for name, forms in pairs(RECIPE) do
    local members = {}
    local taken = {}
    local total = 0
    for _, f in ipairs(forms) do total = total + f[1] end
    for i = 1, total do
      local best, lag
      for k, f in ipairs(forms) do
        local l = f[1] * i / total - (taken[k] or 0)
        if not lag or l > lag then best, lag = k, l end
      end
      taken[best] = (taken[best] or 0) + 1
      members[i] = { inputs = forms[best][2], outputs = forms[best][3], rotations = forms[best][4], layers = forms[best][5] }
    end
    plans[#plans + 1] = { shape = types.size.accept(name), share = 0.1, members = members }
  end
  table.sort(plans, function(a, b) return a.shape.rank < b.shape.rank end)
  return plans
end

return budget
