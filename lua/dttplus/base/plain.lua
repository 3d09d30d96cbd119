-- Helpers for plain tables.
local plain = {}

---@generic T
---@param value T
---@param is_leaf? fun(value: table): boolean picks tables to share rather than copy
---@return T
function plain.copy(value, is_leaf)
  if type(value) ~= "table" or (is_leaf and is_leaf(value)) then return value end
  local result = {}
  for key, item in next, value do result[key] = plain.copy(item, is_leaf) end
  return setmetatable(result, getmetatable(value))
end

---@param a any
---@param b any
---@return boolean
function plain.equal(a, b)
  if type(a) ~= "table" or type(b) ~= "table" then return a == b end
  for key, item in next, a do
    if not plain.equal(item, b[key]) then return false end
  end
  for key in next, b do
    if a[key] == nil then return false end
  end
  return true
end

---@generic K
---@param map table<K, any> with keys all numbers or all strings
---@return K[]
function plain.sorted_keys(map)
  local keys = {}
  for key in pairs(map) do keys[#keys + 1] = key end
  table.sort(keys)
  return keys
end

---@generic T, U
---@param list T[]
---@param convert fun(item: T, index: integer): U
---@return U[]
function plain.map(list, convert)
  local result = {}
  for i, item in ipairs(list) do result[i] = convert(item, i) end
  return result
end

---@param count integer
---@return integer bits that tell so many things apart
function plain.bits_for(count)
  local bits = 0
  while 1 << bits < count do bits = bits + 1 end
  return bits
end

return plain
