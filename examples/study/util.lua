-- Lists, statistics and words.
local util = {}

---@generic T, U
---@param list T[]
---@param convert fun(item: T, index: integer): U? nil leaves the item out
---@return U[]
function util.map(list, convert)
  local result = {}
  for i, item in ipairs(list) do result[#result + 1] = convert(item, i) end
  return result
end

---@param ... any[]
---@return any[]
function util.join(...)
  local result = {}
  for _, list in ipairs { ... } do table.move(list, 1, #list, #result + 1, result) end
  return result
end

util.MODES = {}
for mode = 0, 66 do util.MODES[mode + 1] = mode end

---@param values number[]
---@return number
function util.sum(values)
  local sum = 0
  for _, value in ipairs(values) do sum = sum + value end
  return sum
end

---@param values number[] at least one
---@return { min: number, median: number, max: number }
function util.spread(values)
  local sorted = util.join(values)
  table.sort(sorted)
  local median = (sorted[(#sorted + 1) // 2] + sorted[#sorted // 2 + 1]) / 2
  return { min = sorted[1], max = sorted[#sorted],
    median = math.type(sorted[1]) == "integer" and math.tointeger(median) or median }
end

---@param values number[] five or more
---@return number mean
---@return number margin of its 95 % interval, by a series for Student's t
function util.mean_and_margin(values)
  local mean, freedom = util.sum(values) / #values, #values - 1
  local squares = util.sum(util.map(values, function(value) return (value - mean) ^ 2 end))
  local t = 1.96 + 2.372 / freedom + 2.823 / freedom ^ 2 + 2.556 / freedom ^ 3
  return mean, t * math.sqrt(squares / freedom / #values)
end

---@param side integer
---@return string as the library names the size
function util.key(side)
  return side .. "x" .. side
end

---@param side integer
---@return string as the page names it
function util.size(side)
  return side .. "×" .. side
end

---@param value number
---@return string
function util.signed(value)
  return (("%+.2f"):format(value):gsub("^.0%.00$", "0.00"):gsub("^%-", "−"))
end

---@param words (string|integer)[]
---@return string such as "a, b and c"
function util.series(words)
  if #words < 2 then return tostring(words[1]) end
  return table.concat(words, ", ", 1, #words - 1) .. " and " .. words[#words]
end

return util
