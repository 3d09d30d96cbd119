-- The memory and operations of a model.
local kernel = require "dttplus.transform.kernel"
local layout_of = require "dttplus.model.layout"
local nonseparable = require "dttplus.transform.nonseparable"
local plain = require "dttplus.base.plain"
local readable = require "dttplus.base.readable"
local text = require "dttplus.base.text"
local types = require "dttplus.interface.types"

---@alias dttplus.Spread { min: number, median: number, max: number }

---@class dttplus.Cost
---@field bits integer
---@field bytes integer
---@field kernels integer
---@field matrices integer non-separable tables
---@field multiplies dttplus.Spread of a 1-D kernel
---@field adds dttplus.Spread
---@field multiplies_per_sample dttplus.Spread of a candidate, past its base

local PLACE_BITS = 8

local bits_for = plain.bits_for

local cost = {}

---@param values number[]
---@return dttplus.Spread
local function spread(values)
  if not values[1] then return { min = 0, median = 0, max = 0 } end
  table.sort(values)
  local median = (values[(#values + 1) // 2] + values[#values // 2 + 1]) / 2
  return { min = values[1], median = math.tointeger(median) or median, max = values[#values] }
end

---What the lists of candidates take. Where that is shorter, a model with tables names each size's
---candidates once, and its lists hold their numbers.
---@param layout dttplus.Layout
---@return integer
local function list_bits(layout)
  local candidates, direct, numbered, counted = 0, 0, 0, {}
  local kernel_bits = 2 * bits_for(#layout.kernels)
  for _, size in ipairs(types.sorted_sizes(layout.modes)) do
    local distinct, entries = {}, 0
    for _, use in pairs(layout.modes[size]) do
      for _, each in ipairs(counted[use.list] and {} or layout.lists[use.list]) do
        local key = table.concat(each, " ")
        local bits = kernel_bits + bits_for(#layout.tables + 1)
          + (each[3] and bits_for(#layout.places + 1) or 0)
        direct, numbered = direct + bits, numbered + (distinct[key] and 0 or bits)
        distinct[key], entries = true, entries + 1
      end
      counted[use.list] = true
    end
    candidates = candidates + entries
    numbered = numbered + entries * bits_for(#plain.sorted_keys(distinct))
  end
  if 2 * candidates <= #layout.kernels then return direct - candidates * kernel_bits end
  return layout.tables[1] and math.min(direct, numbered) or direct
end

---A map costs nothing where its entries would only count up, or could hold only one value.
---@param layout dttplus.Layout
---@return integer
local function map_bits(layout)
  local modes, flips, lengths = 0, 0, {}
  for _, list in ipairs(layout.lists) do lengths[#list] = true end
  for _, uses in pairs(layout.modes) do
    for _, use in pairs(uses) do modes, flips = modes + 1, use.flipped and 1 or flips end
  end
  local distinct = plain.sorted_keys(lengths)
  return list_bits(layout)
    + (modes > #layout.lists and modes * (bits_for(#layout.lists) + flips) or 0)
    + (distinct[2] and #layout.lists * bits_for(distinct[#distinct]) or 0)
end

---@param sizes table<dttplus.Size, table<integer, dttplus.Mode>>
---@return dttplus.Cost cost of all those sizes together
function cost.of(sizes)
  local layout = layout_of(sizes)
  local kernels = plain.map(layout.kernels, kernel.cost)
  local tables = plain.map(layout.tables, nonseparable.cost)
  local bits = map_bits(layout) + PLACE_BITS * #table.concat(layout.places)
  for _, costs in ipairs { kernels, tables } do
    for _, each in ipairs(costs) do bits = bits + each.bits end
  end
  local multiplies, adds, per_sample = {}, {}, {}
  for size, uses in pairs(layout.modes) do
    for _, use in pairs(uses) do
      for _, each in ipairs(layout.lists[use.list]) do
        local share = each[3] and tables[each[3]].multiplies / (size.width * size.height) or 0
        for side = 1, 2 do
          local own = kernels[each[side]]
          multiplies[#multiplies + 1], adds[#adds + 1] = own.multiplies, own.adds
          share = share + (own.base and own.multiplies / layout.kernels[each[side]].size or 0)
        end
        per_sample[#per_sample + 1] = math.tointeger(share) or share
      end
    end
  end
  return { bits = bits, bytes = (bits + 7) // 8, kernels = #kernels, matrices = #tables,
    multiplies = spread(multiplies), adds = spread(adds),
    multiplies_per_sample = spread(per_sample) }
end

---@param values { min: number, max: number }
---@return string
function cost.range(values)
  local low, high = text.number("%.4g", values.min), text.number("%.4g", values.max)
  return low == high and low or low .. " to " .. high
end

---The total is no key of the result, since programs go through its sizes with `pairs`.
---@param sizes table<dttplus.Size, table<integer, dttplus.Mode>>
---@return table<string, dttplus.Cost>
function cost.by_size(sizes)
  local costs, names = {}, plain.map(types.sorted_sizes(sizes), tostring)
  for size, modes in pairs(sizes) do costs[size.name] = cost.of { [size] = modes } end
  names[#names + 1] = "total"
  ---@param self table
  ---@return string
  local function show(self)
    local rows = plain.map(names, function(name)
      local own = self[name]
      return { name, tostring(own.kernels), tostring(own.matrices), tostring(own.bytes),
        cost.range(own.multiplies_per_sample) }
    end)
    table.insert(rows, 1,
      { "size", "kernels", "matrices", "bytes", "multiplies a sample past the base" })
    return text.columns(rows, 1)
  end
  return setmetatable(costs, { __index = { total = readable.mark(cost.of(sizes)) },
    __tostring = show })
end

return cost
