-- The kinds of value that arguments and options take. A class is such a type too.
local api = require "dttplus.interface.api"
local plain = require "dttplus.base.plain"
local text = require "dttplus.base.text"

local types = {}

---@param name string
---@param test fun(value: any): any
---@return dttplus.Type
function types.where(name, test)
  return { name = name, accept = function(value) if test(value) then return value end end }
end

---@param value any
---@return boolean whether it is a table and no object of ours
local function is_table(value)
  return api.describe(value) == "a table"
end

---@param low integer
---@param high integer
---@return dttplus.Type
function types.integer(low, high)
  return {
    name = ("an integer from %d to %d"):format(low, high),
    accept = function(value)
      local whole = type(value) == "number" and math.tointeger(value)
      return whole and whole >= low and whole <= high and whole or nil
    end,
  }
end

---@param low number
---@param high number
---@return dttplus.Type
function types.number(low, high)
  return types.where(("a number from %s to %s"):format(text.show(low), text.show(high)),
    function(value) return type(value) == "number" and value >= low and value <= high end)
end

---@param ... string|integer
---@return dttplus.Type
function types.choice(...)
  local choices, words = { ... }, {}
  for _, choice in ipairs(choices) do words[#words + 1] = tostring(choice) end
  return {
    name = text.series(plain.map(choices, text.show), "or"),
    accept = function(value)
      for _, choice in ipairs(choices) do
        if rawequal(value, choice) then return choice end
      end
    end,
    hint = function(value) return text.suggestion(value, words) end,
  }
end

---@param ... dttplus.Type
---@return dttplus.Type
function types.either(...)
  local kinds = { ... }
  return {
    name = text.series(plain.map(kinds, function(kind) return kind.name end), "or"),
    accept = function(value, what)
      for _, kind in ipairs(kinds) do
        local accepted = kind.accept(value, what)
        if accepted ~= nil then return accepted end
      end
    end,
  }
end

---A list with no holes and no other keys.
---@param kind dttplus.Type
---@param plural string names the items
---@param least? integer 1 by default
---@return dttplus.Type
function types.list(kind, plural, least)
  least = least or 1
  return {
    name = "a list of " .. plural,
    accept = function(value, what)
      if not is_table(value) then return nil end
      local count, items = 0, {}
      for _ in next, value do count = count + 1 end
      if count < least then
        api.fail("%s has %s; it needs at least %d", what, text.count(count, "item"), least)
      end
      for i = 1, count do
        if value[i] == nil then
          api.fail("%s must be a list of %s, with no holes or named keys", what, plural)
        end
        items[i] = api.check(kind, value[i], ("item %d of %s"):format(i, what))
      end
      return items
    end,
  }
end

---A list, or one item alone, with no item twice. It gives them in rising order.
---@param kind dttplus.Type
---@param plural string
---@param rank? fun(item: any): number the item itself by default
---@return dttplus.Type
function types.set(kind, plural, rank)
  local list = types.list(kind, plural)
  rank = rank or function(item) return item end
  return {
    name = list.name,
    accept = function(value, what)
      local items = list.accept(value, what) or { kind.accept(value, what) }
      table.sort(items, function(a, b) return rank(a) < rank(b) end)
      for i = 2, #items do
        if rank(items[i]) == rank(items[i - 1]) then
          api.fail("%s has %s twice", what, tostring(items[i]))
        end
      end
      return items[1] and items or nil
    end,
  }
end

---@class dttplus.Size one table for each size, so sizes compare with `==` and serve as keys
---@field width integer
---@field height integer
---@field name string such as "16x8"
---@field rank integer sorts by area, and then by width
---@field has_kernels boolean whether its sides are 4 to 32, as those of a transform are

local sizes, block_sizes, ALL_BLOCK_SIZES = {}, {}, {}
local printed_as_name = { __tostring = function(size) return size.name end }
for log2_area = 4, 12 do
  for log2_width = math.max(log2_area - 6, 0), math.min(log2_area, 6) do
    local width, height = 1 << log2_width, 1 << log2_area - log2_width
    local size = setmetatable({ width = width, height = height, name = width .. "x" .. height,
      has_kernels = math.min(width, height) >= 4 and math.max(width, height) <= 32,
      rank = #ALL_BLOCK_SIZES }, printed_as_name)
    ALL_BLOCK_SIZES[#ALL_BLOCK_SIZES + 1] = size
    for _, key in ipairs { size.name, width == height and width or nil } do
      block_sizes[key], sizes[key] = size, size.has_kernels and size or nil
    end
  end
end
types.ALL_BLOCK_SIZES = ALL_BLOCK_SIZES

---@param width integer
---@param height integer
---@return dttplus.Size? size that a transform can have
function types.size_of(width, height)
  return sizes[width .. "x" .. height]
end

---@param width integer
---@param height integer
---@return dttplus.Size? size that a transform block of VVC can have
function types.block_size_of(width, height)
  return block_sizes[width .. "x" .. height]
end

---@param map table<dttplus.Size, any>
---@return dttplus.Size[] its keys, smallest first
function types.sorted_sizes(map)
  local keys = {}
  for size in pairs(map) do keys[#keys + 1] = size end
  table.sort(keys, function(a, b) return a.rank < b.rank end)
  return keys
end

types.any = types.where("a value", function(value) return value ~= nil end)
types.table = types.where("a table", is_table)
types.boolean = types.where("true or false", function(value) return type(value) == "boolean" end)
types.string = types.where("a string", function(value) return type(value) == "string" end)
types.path = types.where("a path", function(value)
  return type(value) == "string" and value ~= "" and not value:find("\0", 1, true)
end)
types.size = {
  name = 'a size such as 8 or "16x8", with sides of 4, 8, 16 or 32',
  accept = function(value) return sizes[value] end,
}
types.sizes = types.set(types.size, "sizes", function(size) return size.rank end)
types.block_size = {
  name = 'a size such as 8 or "16x8", with sides of 4, 8, 16 or 32, or 1, 2 or 64 from a stream',
  accept = function(value) return block_sizes[value] end,
}
types.block_sizes = types.set(types.block_size, "sizes", function(size) return size.rank end)
types.side = types.choice(4, 8, 16, 32)
types.depth = types.choice(8, 10)
types.mode = types.integer(0, 255)
types.qp = types.integer(0, 63)
types.qps = types.set(types.qp, "QPs")
types.samples = types.integer(1, 1 << 26)
types.seed = types.integer(math.mininteger, math.maxinteger)
types.seed.name = "an integer"

local shard_pair = types.list(types.integer(1, 1 << 20), "two integers", 2)
types.shard = {
  name = "{i, n}, for part i of n",
  accept = function(value, what)
    local pair = shard_pair.accept(value, what)
    if pair and (#pair > 2 or pair[1] > pair[2]) then
      api.fail("%s must be {i, n} with i from 1 to n, not {%s}", what, table.concat(pair, ", "))
    end
    return pair
  end,
}

return types
