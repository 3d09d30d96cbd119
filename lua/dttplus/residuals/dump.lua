-- Text dumps, with a block a line: what each column stands for.
local api = require "dttplus.api"
local arrays = require "dttplus.residuals.arrays"
local core = require "dttplus.core"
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

---@param survey dttplus.Survey
---@return string[] roles
---@return integer samples
local function roles_of(survey)
  local roles, samples, seen = {}, 0, {}
  -- R names no column for its row names.
  local unnamed = #survey.names > 0 and survey.columns - #survey.names or 0
  for column = 1, survey.columns do
    local name = column <= unnamed and "" or survey.names[column - unnamed]
    local role = name and ROLES[name:lower():gsub("[^a-z0-9?]", "")] or SAMPLE
    if seen[role] and (role == MODE or role == PICTURE) then
      api.fail("columns %d and %d both name the %s", seen[role], column,
        role == MODE and "mode" or "picture")
    end
    roles[column], seen[role] = role, column
    if role == SAMPLE then samples = samples + 1 end
  end
  return roles, samples
end

---@param names string[]
---@param samples integer
---@return dttplus.Size? size told by a last column such as "row8col16", as we save it
local function named_size(names, samples)
  local height, width = (names[#names] or ""):match("^row(%d%d?)col(%d%d?)$")
  local size = height and types.size_of(width, height)
  return size and shapes.area(size) == samples and size or nil
end

---@param path string
---@param survey dttplus.Survey
---@param size? dttplus.Size
---@return string roles a letter a column
---@return dttplus.Size
local function layout_of(path, survey, size)
  local roles, samples = roles_of(survey)
  local function is_area(count)
    return size and count == shapes.area(size) or not size and #shapes.with_area(count) > 0
  end
  if is_area(samples - 1) and not table.concat(roles):find(MODE) then
    local first = table.concat(roles):find(SAMPLE)
    api.warn('%s: there are %d values a line, and no column is named "mode"; reading column %d as '
      .. "the mode", path, samples, first)
    roles[first], samples = MODE, samples - 1
  elseif not is_area(samples) then
    api.fail("line %d has %s; a line must hold one block, of %s values, and may have a mode",
      survey.line, text.count(samples, "value"),
      size and shapes.area(size) or "16, 32, 64, 128, 256, 512 or 1024")
  end
  local named = named_size(survey.names, samples)
  if size and named and named ~= size then
    api.fail('the header names blocks of %s, but the option "size" is %s', named, size)
  end
  return table.concat(roles), size or named or shapes.of_flat(samples, path)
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
