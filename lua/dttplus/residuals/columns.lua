-- What the names of a text dump's columns tell: their roles, the blocks' size and the order.
local api = require "dttplus.interface.api"
local shapes = require "dttplus.residuals.shapes"
local text = require "dttplus.base.text"
local types = require "dttplus.interface.types"

---@class dttplus.Column
---@field index integer
---@field name? string
---@field key string the name in lower case and without punctuation, or empty
---@field role string

-- The roles are letters of src/io/dump.h.
local SAMPLE, MODE, PICTURE, SIZE, SKIPPED = "s", "m", "p", "z", "-"

local columns = { SAMPLE = SAMPLE, MODE = MODE }

-- By a column's key. pandas leaves its index unnamed.
local ROLES = {
  mode = MODE, modes = MODE, intramode = MODE, label = MODE,
  picture = PICTURE, pictures = PICTURE,
  [""] = SKIPPED, unnamed0 = SKIPPED, index = SKIPPED, id = SKIPPED, block = SKIPPED,
}

-- A width's and a height's key differ in such words alone: tu_width and tu_height, log2W and log2H.
local SIDE_WORDS = { { "width", "height" }, { "cols", "rows" }, { "columns", "rows" },
  { "w", "h" }, { "sizex", "sizey" }, { "nx", "ny" } }

---@param survey dttplus.Survey
---@return dttplus.Column[]
function columns.of(survey)
  local all, seen = {}, {}
  -- R names no column for its row names.
  local unnamed = #survey.names > 0 and survey.columns - #survey.names or 0
  for index = 1, survey.columns do
    local name = index <= unnamed and "" or survey.names[index - unnamed]
    local key = (name or ""):lower():gsub("[^a-z0-9?]", "")
    local role = name and ROLES[key] or SAMPLE
    if seen[role] and (role == MODE or role == PICTURE) then
      api.fail("columns %d and %d both name the %s", seen[role], index,
        role == MODE and "mode" or "picture")
    end
    all[index], seen[role] = { index = index, name = name, key = key, role = role }, index
  end
  return all
end

---@param all dttplus.Column[]
---@param role string
---@return dttplus.Column[]
function columns.with_role(all, role)
  local found = {}
  for _, column in ipairs(all) do
    if column.role == role then found[#found + 1] = column end
  end
  return found
end

---@param column dttplus.Column
---@return string its name apart from any numbers, which r0, r1, r2... share
local function family_of(column)
  return ((column.name or ""):gsub("%d+", "#"))
end

---Skips columns such as "qp", where the names of the others show that they make a block.
---@param all dttplus.Column[]
---@param is_area fun(count: integer): boolean
---@return string[] names of the skipped
function columns.skip_strangers(all, is_area)
  local samples, members, largest, skipped = columns.with_role(all, SAMPLE), {}, nil, {}
  for _, column in ipairs(samples) do
    local family = family_of(column)
    members[family] = (members[family] or 0) + 1
    if not largest or members[family] > members[largest] then largest = family end
  end
  if is_area(#samples) or not (largest and is_area(members[largest])) then return skipped end
  for _, column in ipairs(samples) do
    if family_of(column) ~= largest then
      column.role, skipped[#skipped + 1] = SKIPPED, text.show(column.name)
    end
  end
  return skipped
end

---@param key string
---@param by_key table<string, dttplus.Column>
---@return dttplus.Column? width
---@return dttplus.Column? height of a pair whose width has this key; or either, if it stands alone
local function sides_at(key, by_key)
  for _, words in ipairs(SIDE_WORDS) do
    local before, after = key:match("^(.*)" .. words[1] .. "(.*)$")
    local height = before and by_key[before .. words[2] .. after]
    if height then return by_key[key], height end
  end
  if key:find("width$") or key:find("size$") then return by_key[key], nil end
  if key:find("height$") and not by_key[key:gsub("height$", "width")] then
    return nil, by_key[key]
  end
end

---@class dttplus.SizeColumns one or two columns that may give the blocks' size
---@field [integer] dttplus.Column
---@field width? integer as the first line has it
---@field height? integer

---Sets aside the columns that are named as sizes are.
---@param all dttplus.Column[]
---@param survey dttplus.Survey
---@return dttplus.SizeColumns[]
function columns.take_sizes(all, survey)
  ---@param column? dttplus.Column
  ---@return integer?
  local function side_in(column)
    local value = column and survey.first_values[column.index]
    return math.type(value) == "integer" and (column.key:find("log2") and 1 << value or value)
      or nil
  end
  local by_key, found, samples = {}, {}, columns.with_role(all, SAMPLE)
  for _, column in ipairs(samples) do by_key[column.key] = column end
  for _, column in ipairs(samples) do
    local width, height = sides_at(column.key, by_key)
    local each = { width or height, width and height, width = side_in(width),
      height = side_in(height) }
    if width and not height and width.key:find("size$") then
      local across, down = tostring(survey.first_values[width.index]):match("^(%d%d?)[xX](%d%d?)$")
      each.width, each.height = tonumber(across) or each.width, tonumber(down) or each.width
    end
    for _, member in ipairs(each) do member.role = SKIPPED end
    found[#found + 1] = each[1] and each
  end
  return found
end

---Finds the columns whose size has as many samples as a line, and makes the reader check them.
---@param candidates dttplus.SizeColumns[]
---@param area integer
---@param subject string names the file in a warning
---@return dttplus.Size?
function columns.size_from(candidates, area, subject)
  local misfit
  for _, each in ipairs(candidates) do
    local width = each.width or each.height and area // math.max(each.height, 1)
    local height = each.height or width and area // math.max(width, 1)
    local size_of = each.width and each.height and types.block_size_of or types.size_of
    local size = width and size_of(width, height)
    if size and shapes.area(size) == area then
      for _, column in ipairs(each) do column.role = SIZE end
      return size
    end
    -- A "size" may count the samples.
    misfit = misfit or width ~= area and each
  end
  if misfit then
    api.warn("%s: passing over column %s, which gives no block size of %d samples", subject,
      text.show(misfit[1].name), area)
  end
end

---@param column dttplus.Column
---@return number[]? place from the last two numbers in its name: row and column, or 0 and its one
---@return boolean labelled whether the name says which is the row
local function place_of(column)
  local name = (column.name or ""):lower()
  local label, first, between, second = name:match("(%a*)[^%w]*(%d+)(%D+)(%d+)%D*$")
  if not first then
    local only = name:match("%d+")
    return only and { 0, tonumber(only) }, true
  end
  local labelled = between:find("%a") ~= nil
  if labelled and (label:find("x$") or label:find("c$") or label:find("col")) then
    first, second = second, first
  end
  return { tonumber(first), tonumber(second) }, labelled
end

---@param samples dttplus.Column[]
---@param places number[][]
---@param slow 1|2 the part of a place that should change less often
---@return integer? position of the first sample that comes before the one to its left
local function first_descent(samples, places, slow)
  for i = 2, #samples do
    local before, after = places[i - 1], places[i]
    if before and after and family_of(samples[i - 1]) == family_of(samples[i]) then
      local part = before[slow] == after[slow] and 3 - slow or slow
      if before[part] > after[part] then return i end
    end
  end
end

---Samples go by position, so columns that are reversed, transposed or sorted as text (r0, r1,
---r10...) would scramble each block.
---@param samples dttplus.Column[]
---@param subject string names the file in a warning
---@return dttplus.Size? size told by names such as "row8col16"
function columns.check_order(samples, subject)
  local places, labelled, slow = {}, true, 1
  for i, column in ipairs(samples) do places[i], labelled = place_of(column) end
  local descent = first_descent(samples, places, 1)
  if descent and not labelled and not first_descent(samples, places, 2) then
    api.warn("%s: taking the numbers in names such as %s for column and row, so that the samples "
      .. "are in row order", subject, text.show(samples[2].name))
    slow = 2
  elseif descent then
    api.fail("column %d is %s, after %s; the samples must be in row order", samples[descent].index,
      text.show(samples[descent].name), text.show(samples[descent - 1].name))
  end
  local first, last = places[1], places[#samples]
  -- Any numbered names could pass for one row, so only our own form can tell a side of 1, 2 or 64.
  local size_of = (samples[1].name or ""):find("row1col1$") and types.block_size_of or types.size_of
  local size = first and last
    and size_of(last[3 - slow] - first[3 - slow] + 1, last[slow] - first[slow] + 1)
  return size and shapes.area(size) == #samples and size or nil
end

return columns
