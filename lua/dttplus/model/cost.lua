-- The memory and operations of one size of a model.
local kernel = require "dttplus.kernel"
local layout_of = require "dttplus.model.layout"
local plain = require "dttplus.plain"

local cost = {}

---@param count integer
---@return integer bits that tell so many things apart
local function bits_for(count)
  local bits = 0
  while 1 << bits < count do bits = bits + 1 end
  return bits
end

---@param values integer[]
---@return { min: integer, median: number, max: integer }
local function spread(values)
  table.sort(values)
  local median = (values[(#values + 1) // 2] + values[#values // 2 + 1]) / 2
  return { min = values[1], median = math.tointeger(median) or median, max = values[#values] }
end

---A table costs nothing where its entries would only count up, or could hold only one value.
---@param layout dttplus.Layout
---@return integer
local function table_bits(layout)
  local slots, modes, flips, lengths = 0, 0, 0, {}
  for _, list in ipairs(layout.lists) do slots, lengths[#list] = slots + 2 * #list, true end
  for _, entry in pairs(layout.modes) do
    modes, flips = modes + 1, entry.flipped and 1 or flips
  end
  local distinct = plain.sorted_keys(lengths)
  return (slots > #layout.kernels and slots * bits_for(#layout.kernels) or 0)
    + (modes > #layout.lists and modes * (bits_for(#layout.lists) + flips) or 0)
    + (distinct[2] and #layout.lists * bits_for(distinct[#distinct]) or 0)
end

---@param modes table<integer, dttplus.Mode>
---@return { bits: integer, kernels: integer, multiplies: table, adds: table }
function cost.of_size(modes)
  local layout = layout_of(modes)
  local costs, bits = plain.map(layout.kernels, kernel.cost), table_bits(layout)
  for _, each in ipairs(costs) do bits = bits + each.bits end
  local multiplies, adds = {}, {}
  for _, entry in pairs(layout.modes) do
    for _, pair in ipairs(layout.lists[entry.list]) do
      for _, index in ipairs(pair) do
        multiplies[#multiplies + 1], adds[#adds + 1] = costs[index].multiplies, costs[index].adds
      end
    end
  end
  return { bits = bits, kernels = #costs, multiplies = spread(multiplies), adds = spread(adds) }
end

return cost
