-- Helpers for the study's lists.
local lists = { MODES = {} }

for mode = 0, 66 do lists.MODES[mode + 1] = mode end

---@generic T, U
---@param list T[]
---@param convert fun(item: T, index: integer): U? nil leaves the item out
---@return U[]
function lists.collect(list, convert)
  local result = {}
  for i, item in ipairs(list) do result[#result + 1] = convert(item, i) end
  return result
end

---@param ... any[]
---@return any[]
function lists.join(...)
  local result = {}
  for _, list in ipairs { ... } do table.move(list, 1, #list, #result + 1, result) end
  return result
end

return lists
