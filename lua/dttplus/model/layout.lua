-- How a model, or some of its sizes, is stored with nothing twice: kernels, non-separable tables
-- and their places, lists of candidates, and a map from modes to lists.
local kernel = require "dttplus.transform.kernel"
local nonseparable = require "dttplus.transform.nonseparable"
local plain = require "dttplus.base.plain"
local types = require "dttplus.interface.types"

---@class dttplus.Layout
---@field kernels dttplus.KernelState[] those that differ
---@field tables dttplus.NonseparableTable[]
---@field places string[] those that are not the first ranks of their list's scan
---@field lists integer[][][] each candidate is `{row, column, table?, places?}`, as indices
---@field modes table<dttplus.Size, table<integer, { list: integer, flipped: boolean }>> a flipped
---mode has the transposes of its list

---@generic T
---@param items T[]
---@return fun(key: string, item: T): integer index which it adds to the items if the key is new
local function numbering(items)
  local numbers = {}
  return function(key, item)
    if not numbers[key] then items[#items + 1], numbers[key] = item, #items + 1 end
    return numbers[key]
  end
end

---@param sizes table<dttplus.Size, table<integer, dttplus.Mode>>
---@param name_of? fun(state: dttplus.KernelState): string tells kernels apart; their integers do
---@return dttplus.Layout
return function(sizes, name_of)
  name_of = name_of or kernel.hash
  local layout = { kernels = {}, tables = {}, places = {}, lists = {}, modes = {} }
  local kernel_number, table_number = numbering(layout.kernels), numbering(layout.tables)
  local places_number, list_of, use_of = numbering(layout.places), {}, {}

  ---@param candidates dttplus.TransformState[]
  ---@return { list: integer, flipped: boolean }
  local function add_list(candidates)
    local list, key, mirror = {}, {}, {}
    for i, each in ipairs(candidates) do
      local row = kernel_number(name_of(each.row), each.row)
      local column = kernel_number(name_of(each.column), each.column)
      local own = each.transition and each.transition.table
      local places = own and each.transition.places or ""
      list[i] = { row, column, own and table_number(own.hash, own) }
      key[i] = string.pack("jjjs", row, column, list[i][3] or 0, places)
      mirror[i] = string.pack("jjjs", column, row, list[i][3] or 0, nonseparable.transposed(places))
    end
    key, mirror = table.concat(key), table.concat(mirror)
    if not list_of[key] and not list_of[mirror] then
      for i, each in ipairs(candidates) do
        local places = each.transition and each.transition.places
        if places and places ~= nonseparable.first_ranks(each.size, #places) then
          list[i][4] = places_number(places, places)
        end
      end
      table.insert(layout.lists, list)
      list_of[key] = #layout.lists
    end
    return { list = list_of[key] or list_of[mirror], flipped = not list_of[key] }
  end

  for _, size in ipairs(types.sorted_sizes(sizes)) do
    layout.modes[size] = {}
    for _, mode in ipairs(plain.sorted_keys(sizes[size])) do
      local candidates = sizes[size][mode].candidates
      use_of[candidates] = use_of[candidates] or add_list(candidates)
      layout.modes[size][mode] = use_of[candidates]
    end
  end
  return layout
end
