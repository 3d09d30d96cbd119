-- Text dumps: whether a line is a block or a row of one, and of what size.
local api = require "dttplus.interface.api"
local columns = require "dttplus.residuals.columns"
local core = require "dttplus.core"
local plain = require "dttplus.base.plain"
local shapes = require "dttplus.residuals.shapes"
local text = require "dttplus.base.text"
local types = require "dttplus.interface.types"

local dump = {}

---A run is a group of lines of numbers, with no empty line, comment or title among them.
---@class dttplus.Survey
---@field line integer the first of numbers
---@field lines integer how many there are of those
---@field columns integer
---@field names string[] from the header, if there is one
---@field first_values (integer|string)[] the first line's cells
---@field longest_run integer
---@field run_divisor integer the greatest that all runs' lengths share
---@field title? { line: integer, text: string } the first after a line of numbers

---@param survey dttplus.Survey
---@param size? dttplus.Size
---@param path string
---@return dttplus.Size? size if each line is a row of a matrix
local function size_of_matrices(survey, size, path)
  local width, run = survey.columns, survey.longest_run
  -- Lines of 16 or 32 values could be whole blocks too.
  local may_be_flat = #shapes.with_area(width) > 0
  if not types.side.accept(width) or size and size.width ~= width then return nil end
  if may_be_flat and survey.names[1] and not size then return nil end
  local several = run < survey.lines and run == survey.run_divisor
  local seen = (several or survey.lines == width and run == width and not may_be_flat)
    and types.size_of(width, run)
  if size and survey.run_divisor % size.height ~= 0 then
    api.fail("matrices of %s have %d lines each, but the lines here do not come in such groups",
      size, size.height)
  elseif not (size or seen or may_be_flat) then
    api.fail('line %d has %d samples, too few for a block; matrices need an empty line after each '
      .. 'and the same height, or the option "size"', survey.line, width)
  elseif not size and seen and may_be_flat and run ~= width then
    api.warn('%s: reading each group of %d lines as a matrix of %s; if each line is a block, give '
      .. 'the option "size"', path, run, seen)
  end
  return size or seen or nil
end

---Warns where lines that are read as blocks of 4x4 have the look of rows of larger ones.
---@param survey dttplus.Survey
---@param path string
local function doubt_flat(survey, path)
  local grouped = survey.longest_run < survey.lines and types.side.accept(survey.longest_run)
  if survey.columns == 16 and (grouped or survey.lines % 16 == 0 and not survey.names[1]) then
    api.warn('%s: these %d lines of 16 values could be rows of matrices; reading each as a block '
      .. 'of 4x4, unless the option "size" says otherwise', path, survey.lines)
  end
end

---@param survey dttplus.Survey
---@param size? dttplus.Size
---@param path string
---@return string roles a letter a column
---@return dttplus.Size
local function layout_of_flat(survey, size, path)
  ---@param count integer
  ---@return boolean
  local function is_area(count)
    return size and count == shapes.area(size) or not size and #shapes.with_area(count) > 0
  end
  local all = columns.of(survey)
  local only_samples = is_area(#columns.with_role(all, columns.SAMPLE))
  local size_columns = only_samples and {} or columns.take_sizes(all, survey)
  local skipped = columns.skip_strangers(all, is_area)
  local samples = columns.with_role(all, columns.SAMPLE)
  local has_mode = #columns.with_role(all, columns.MODE) > 0
  if #skipped > 0 and not has_mode then
    api.warn('%s: no column is named "mode"; passing over %s', path, text.series(skipped, "and"))
  elseif is_area(#samples - 1) and not has_mode then
    api.warn('%s: there are %d values a line, and no column is named "mode"; reading column %d as '
      .. "the mode", path, #samples, samples[1].index)
    table.remove(samples, 1).role = columns.MODE
  elseif not is_area(#samples) then
    api.fail("line %d has %s; a line must hold one block, of %s samples, and may have a mode",
      survey.line, text.count(#samples, "sample"),
      size and shapes.area(size) or "16, 32, 64, 128, 256, 512 or 1024")
  end
  local named = columns.check_order(samples, path)
  local listed = columns.size_from(size_columns, #samples, path)
  if named and listed and named ~= listed then
    api.fail("the header names blocks of %s, but line %d gives %s", named, survey.line, listed)
  end
  local told = named or listed
  if size and told and told ~= size then
    api.fail('the %s blocks of %s, but the option "size" is %s',
      named and "header names" or "columns give", told, size)
  end
  if not (size or told) then doubt_flat(survey, path) end
  return table.concat(plain.map(all, function(column) return column.role end)),
    size or told or shapes.of_flat(#samples, path)
end

---@param survey dttplus.Survey
---@param size? dttplus.Size
---@param path string
---@return string roles a letter a column
---@return dttplus.Size
local function layout_of(survey, size, path)
  local matrix, title = size_of_matrices(survey, size, path), survey.title
  if title and not matrix then
    api.fail("line %d is %s; each line must hold one block, unless all are matrices of one size",
      title.line, text.show(title.text))
  elseif title and title.text:lower():find("mode") then
    api.warn("%s: titles such as line %d's are passed over, and so are any modes in them", path,
      title.line)
  end
  if matrix then return columns.SAMPLE:rep(matrix.width), matrix end
  return layout_of_flat(survey, size, path)
end

---@param path string
---@param options dttplus.ReadOptions
---@return { blocks: userdata, modes: string?, pictures: string? }
function dump.read(path, options)
  core.progress("reading", 0, 1)
  local blocks, modes, pictures = core.read_dump(path, options.header, options.depth or 8,
    function(survey)
      local roles, size = api.blame(path, layout_of, survey, options.size, path)
      return roles, size.width, size.height
    end)
  return { blocks = blocks, modes = modes, pictures = pictures }
end

return dump
