-- How one size of a model is stored with nothing twice: kernels, lists of pairs, and a mode map.
local kernel = require "dttplus.kernel"
local plain = require "dttplus.plain"

---@class dttplus.Layout
---@field kernels dttplus.KernelState[] those whose integers differ
---@field lists integer[][][] each a list of `{row, column}` indices into `kernels`
---@field modes table<integer, { list: integer, flipped: boolean }> flipped exchanges the two

---@param pairings integer[][]
---@param first integer which of the two leads
---@return string
local function key_of(pairings, first)
  return table.concat(plain.map(pairings, function(pair)
    return pair[first] .. "," .. pair[3 - first]
  end), " ")
end

---@param modes table<integer, dttplus.Mode>
---@return dttplus.Layout
return function(modes)
  local layout, kernel_of, list_of = { kernels = {}, lists = {}, modes = {} }, {}, {}
  ---@param state dttplus.KernelState
  ---@return integer
  local function index_of(state)
    local hash = kernel.hash(state)
    if not kernel_of[hash] then
      table.insert(layout.kernels, state)
      kernel_of[hash] = #layout.kernels
    end
    return kernel_of[hash]
  end
  for _, mode in ipairs(plain.sorted_keys(modes)) do
    local pairings = plain.map(modes[mode].candidates, function(each)
      return { index_of(each.row), index_of(each.column) }
    end)
    local key, mirror = key_of(pairings, 1), key_of(pairings, 2)
    if not list_of[key] and not list_of[mirror] then
      table.insert(layout.lists, pairings)
      list_of[key] = #layout.lists
    end
    layout.modes[mode] = { list = list_of[key] or list_of[mirror], flipped = not list_of[key] }
  end
  return layout
end
