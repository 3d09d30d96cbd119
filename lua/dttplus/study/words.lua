-- Sizes and numbers, as the report writes them.
local plain = require "dttplus.base.plain"
local text = require "dttplus.base.text"

local words = {}

---@param side integer
---@return string as the library names the size
function words.key(side)
  return side .. "x" .. side
end

---@param side integer
---@return string
function words.size(side)
  return side .. "×" .. side
end

---@param value number
---@return string
function words.signed(value)
  return (("%+.2f"):format(value):gsub("^.0%.00$", "0.00"):gsub("^%-", "−"))
end

---@param items (string|integer)[]
---@return string such as "a, b and c"
function words.series(items)
  return text.series(plain.map(items, tostring), "and")
end

---@param sides integer[]
---@return string such as "8×8 and 16×16"
function words.sizes(sides)
  return words.series(plain.map(sides, words.size))
end

return words
