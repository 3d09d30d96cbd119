-- Text dumps, with a block a line: what each column stands for.
local api = require "dttplus.api"
local arrays = require "dttplus.residuals.arrays"
local core = require "dttplus.core"
local plain = require "dttplus.plain"
local shapes = require "dttplus.residuals.shapes"
local text = require "dttplus.text"
local types = require "dttplus.types"

local dump = {}

local SAMPLE, MODE, PICTURE, SKIPPED = "s", "m", "p", "-"

-- By a column's name, in lower case and without punctuation. pandas leaves its index unnamed.
local ROLES = {
  mode = MODE, modes = MODE, intramode = MODE, label = MODE,
  picture = PICTURE, pictures = PICTURE,
  [""] = SKIPPED, unnamed0 = SKIPPED, index = SKIPPED, id = SKIPPED, block = SKIPPED,
}

---@class dttplus.Survey
---@field line integer the first that holds a block
---@field columns integer
---@field names string[] from the header, if there is one

---@class dttplus.Column
---@field index integer
---@field name? string
---@field role string

---@param survey dttplus.Survey
---@return dttplus.Column[]
local function columns_of(survey)
  local columns, seen = {}, {}
  -- R names no column for its row names.
  local unnamed = #survey.names > 0 and survey.columns - #survey.names or 0
  for index = 1, survey.columns do
    local name = index <= unnamed and "" or survey.names[index - unnamed]
    local role = name and ROLES[name:lower():gsub("[^a-z0-9?]", "")] or SAMPLE
    if seen[role] and (role == MODE or role == PICTURE) then
      api.fail("columns %d and %d both name the %s", seen[role], index,
        role == MODE and "mode" or "picture")
    end
    columns[index], seen[role] = { index = index, name = name, role = role }, index
  end
  return columns
end

---@param columns dttplus.Column[]
---@param role string
---@return dttplus.Column[]
local function with_role(columns, role)
  local found = {}
  for _, column in ipairs(columns) do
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
---@param columns dttplus.Column[]
---@param is_area fun(count: integer): boolean
---@return string[] names of the skipped
local function skip_strangers(columns, is_area)
  local samples, members, largest, skipped = with_role(columns, SAMPLE), {}, nil, {}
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

---@param column dttplus.Column
---@return number? number in its name, if it has just one
local function number_of(column)
  return tonumber((column.name or ""):match("^%D*(%d+)%D*$") or "")
end

---Samples go by position, so columns sorted as text (r0, r1, r10...) would scramble each block.
---@param samples dttplus.Column[]
local function check_order(samples)
  for i = 2, #samples do
    local before, after = samples[i - 1], samples[i]
    local first, second = number_of(before), number_of(after)
    if first and second and first > second and family_of(before) == family_of(after) then
      api.fail("column %d is %s, after %s; the samples must be in row order", after.index,
        text.show(after.name), text.show(before.name))
    end
  end
end

---@param samples dttplus.Column[]
---@return dttplus.Size? size told by a last column such as "row8col16", as we save it
local function named_size(samples)
  local height, width = (samples[#samples].name or ""):match("^row(%d%d?)col(%d%d?)$")
  local size = height and types.size_of(width, height)
  return size and shapes.area(size) == #samples and size or nil
end

---@param path string
---@param survey dttplus.Survey
---@param size? dttplus.Size
---@return string roles a letter a column
---@return dttplus.Size
local function layout_of(path, survey, size)
  ---@param count integer
  ---@return boolean
  local function is_area(count)
    return size and count == shapes.area(size) or not size and #shapes.with_area(count) > 0
  end
  local columns = columns_of(survey)
  local skipped = skip_strangers(columns, is_area)
  local samples, has_mode = with_role(columns, SAMPLE), #with_role(columns, MODE) > 0
  if #skipped > 0 and not has_mode then
    api.warn('%s: no column is named "mode"; passing over %s', path, text.series(skipped, "and"))
  elseif is_area(#samples - 1) and not has_mode then
    api.warn('%s: there are %d values a line, and no column is named "mode"; reading column %d as '
      .. "the mode", path, #samples, samples[1].index)
    table.remove(samples, 1).role = MODE
  elseif not is_area(#samples) then
    api.fail("line %d has %s; a line must hold one block, of %s samples, and may have a mode",
      survey.line, text.count(#samples, "sample"),
      size and shapes.area(size) or "16, 32, 64, 128, 256, 512 or 1024")
  end
  check_order(samples)
  local named = named_size(samples)
  if size and named and named ~= size then
    api.fail('the header names blocks of %s, but the option "size" is %s', named, size)
  end
  return table.concat(plain.map(columns, function(column) return column.role end)),
    size or named or shapes.of_flat(#samples, path)
end

---@param path string
---@param options dttplus.ReadOptions
---@return { blocks: userdata, modes: string?, pictures: string? }
function dump.read(path, options)
  core.progress("reading", 0, 1)
  local blocks, modes, pictures = core.read_dump(path, options.header, options.depth or 8,
    function(survey)
      local roles, size = arrays.blame(path, layout_of, path, survey, options.size)
      return roles, size.width, size.height
    end)
  return { blocks = blocks, modes = modes, pictures = pictures }
end

return dump
