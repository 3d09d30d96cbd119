-- Makes the plain tables that users get print their contents. They stay plain in every other way.
local plain = require "dttplus.base.plain"
local text = require "dttplus.base.text"

local readable = {}

local WIDTH, MOST_ROWS, DEEPEST = 100, 70, 3

-- These fields lead, in this order. The others follow by name.
local LEADING = {}
for place, name in ipairs { "name", "class", "x", "y", "width", "height", "mode", "transform", "qp",
  "bd_rate", "bd_rate_u", "bd_rate_v", "interval", "rate", "multiplies", "adds", "shifts", "min",
  "median", "max" } do
  LEADING[name] = place
end

local printed = {}

---@param value any
---@return boolean whether it is a table with no way of its own to print
local function is_plain(value)
  return type(value) == "table" and (getmetatable(value) or printed) == printed
end

---@param key any
---@return number[] rank numbers, then sizes by area, then leading fields
local function rank_of(key)
  if type(key) == "number" then return { 1, key } end
  local width, height = tostring(key):match("^(%d%d?)x(%d%d?)$")
  return width and { 2, width * height } or { 3, LEADING[key] or math.huge }
end

---@param map table
---@return any[]
local function keys_of(map)
  local keys, ranks = {}, {}
  for key in next, map do keys[#keys + 1], ranks[key] = key, rank_of(key) end
  table.sort(keys, function(a, b)
    for i = 1, 2 do
      if ranks[a][i] ~= ranks[b][i] then return ranks[a][i] < ranks[b][i] end
    end
    return tostring(a) < tostring(b)
  end)
  return keys
end

---@param keys any[] in order
---@return boolean
local function is_list(keys)
  return keys[1] == 1 and keys[#keys] == #keys
end

---@param value any no plain table
---@param field any that holds it; a BD-rate shows its sign
---@return string
local function scalar(value, field)
  if math.type(value) == "float" then
    local is_signed = tostring(field):find("bd_rate") or tostring(field):find("^interval")
    return text.number(is_signed and "%+.3f" or math.abs(value) < 1e5 and "%.5g" or "%.0f", value)
  end
  if type(value) == "string" then return (value:gsub("%c", "?")) end
  return type(value) == "table" and tostring(value) or text.show(value)
end

---@param value table
---@param keys any[]
---@param field any
---@return string? lines nil if it holds tables
local function flat(value, keys, field)
  local lines, listed = { "{" }, is_list(keys)
  for i, key in ipairs(keys) do
    if type(value[key]) == "table" then return nil end
    local item = (listed and scalar(value[key], field)
      or ("%s = %s"):format(scalar(key), scalar(value[key], key))) .. (keys[i + 1] and "," or "")
    if i > 1 and #lines[#lines] + #item > WIDTH - 8 then
      lines[#lines + 1] = " " .. item
    else
      lines[#lines] = lines[#lines] .. (i > 1 and " " or "") .. item
    end
  end
  return table.concat(lines, "\n") .. "}"
end

---@param value table
---@param keys any[]
---@return string? rows nil unless it holds records by number
local function as_columns(value, keys)
  local has, nested = {}, {}
  for i, key in ipairs(keys) do
    if type(key) ~= "number" or not is_plain(value[key]) then return nil end
    for field, item in next, i <= MOST_ROWS and value[key] or {} do
      if type(field) ~= "string" then return nil end
      (type(item) == "table" and nested or has)[field] = true
    end
  end
  local fields = keys_of(has)
  local rows = { { "", table.unpack(fields) } }
  for i = 1, math.min(#keys, MOST_ROWS) do
    rows[i + 1] = plain.map(fields, function(field)
      local item = value[keys[i]][field]
      return item == nil and "-" or scalar(item, field)
    end)
    table.insert(rows[i + 1], 1, ("[%s]"):format(scalar(keys[i])))
  end
  local lines = { text.columns(rows, has.name and 2 or 1) }
  lines[#lines + 1] = keys[MOST_ROWS + 1] and ("and %d more"):format(#keys - MOST_ROWS)
  lines[#lines + 1] = next(nested)
    and ("Each also has %s."):format(text.series(keys_of(nested), "and"))
  return table.concat(lines, "\n")
end

---@param value any
---@param field any
---@param depth integer
---@return string
local function show(value, field, depth)
  if not is_plain(value) then return scalar(value, field) end
  local keys = keys_of(value)
  local whole = flat(value, keys, field) or as_columns(value, keys)
  if whole or depth > DEEPEST then return whole or "{...}" end
  local lines = {}
  for i = 1, math.min(#keys, MOST_ROWS) do
    local key = keys[i]
    local item = show(value[key], key, depth + 1)
    local is_block = item:find("\n") and is_plain(value[key])
    lines[i] = (type(key) == "number" and "[%s]" or "%s:"):format(scalar(key))
      .. (is_block and "\n  " or " ") .. item:gsub("\n", "\n  ")
  end
  lines[#lines + 1] = keys[MOST_ROWS + 1] and ("and %d more"):format(#keys - MOST_ROWS)
  return table.concat(lines, "\n")
end

---@param value table
---@return string
function printed.__tostring(value)
  return show(value, nil, 1)
end

---Reaches every table within a value, but for objects, which hide their contents.
---@generic T
---@param value T
---@return T value
function readable.mark(value)
  if type(value) ~= "table" or getmetatable(value) == printed then return value end
  if not getmetatable(value) then setmetatable(value, printed) end
  if type(rawget(value, 1)) ~= "number" then
    for _, item in next, value do readable.mark(item) end
  end
  return value
end

---For one of several results, which the REPL prints with only a tab between them.
---@generic T: table
---@param value T
---@param title string
---@return T value
function readable.titled(value, title)
  return setmetatable(value, { __tostring = function(self)
    local contents = {}
    for key, item in next, self do contents[key] = item end
    return ("%s\n%s\n"):format(title, show(contents, nil, 1))
  end })
end

return readable
