-- A matrix over a block's samples runs as a transition from a base that only scales them.
local api = require "dttplus.interface.api"
local kernel = require "dttplus.transform.kernel"
local nonseparable = require "dttplus.transform.nonseparable"
local plain = require "dttplus.base.plain"
local types = require "dttplus.interface.types"

local samples = {}

---@param side integer
---@param entry integer
---@return dttplus.KernelState
local function scaling(side, entry)
  local rows = {}
  for k = 1, side do
    rows[k] = {}
    for x = 1, side do rows[k][x] = k == x and entry or 0 end
  end
  return kernel.from_tables { form = "dense", size = side, matrix = rows }
end

-- Powers of two, which round nothing. They are 64 sqrt(side), but for 8: at 8x8, 128 and 256 make
-- up for each other, and in a rectangle the transition makes up for 256.
local ENTRIES = { [4] = 128, [8] = 256, [16] = 256 }

---@param size dttplus.Size with sides of up to 16
---@return dttplus.KernelState row
---@return dttplus.KernelState column
---@return number gain that the transition must add
function samples.base(size)
  local across, down = ENTRIES[size.width], ENTRIES[size.height]
  if size.name == "8x8" then across, down = 128, 256 end
  return scaling(size.width, across), scaling(size.height, down),
    64 * 64 * math.sqrt(size.width * size.height) / (across * down)
end

---@param columns integer of the matrix
---@param given? dttplus.Size
---@return dttplus.Size
function samples.size_for(columns, given)
  local side = math.tointeger(math.sqrt(columns))
  local size = given or side and types.size_of(side, side)
    or api.fail('a matrix over the samples has 16, 64 or 256 columns, not %d; option "size" names '
      .. 'a rectangle, and option "base" makes it a matrix over coefficients', columns)
  if columns ~= size.width * size.height then
    api.fail("the matrix has %d columns, but a block of %s has %d samples", columns, size,
      size.width * size.height)
  elseif math.max(size.width, size.height) > nonseparable.EXTENT then
    api.fail('a matrix over the samples takes sides of up to 16, not %s; with option "base" it '
      .. "takes the top-left 16x16 coefficients of any size", size)
  end
  return size
end

---@param size dttplus.Size
---@return string places in row order
function samples.places(size)
  local bytes = {}
  for i = 0, size.width * size.height - 1 do
    bytes[i + 1] = 16 * (i // size.width) + i % size.width
  end
  return string.char(table.unpack(bytes))
end

---@param state dttplus.TransformState
---@return number? gain of its transition, if that is over all the samples
function samples.gain_of(state)
  local size = state.size
  if not state.transition or state.transition.table.inputs < size.width * size.height
    or state.row.form ~= "dense" or state.column.form ~= "dense" then
    return nil
  end
  local row, column, gain = samples.base(size)
  local own = { [kernel.hash(state.row)] = true, [kernel.hash(state.column)] = true }
  return own[kernel.hash(row)] and own[kernel.hash(column)] and gain or nil
end

---@param lines number[][]
---@param basis number[][]
---@return number[][] coefficients of each line, as a column
local function across(lines, basis)
  return plain.map(basis, function(vector)
    return plain.map(lines, function(line)
      local sum = 0
      for x = 1, #vector do sum = sum + vector[x] * line[x] end
      return sum
    end)
  end)
end

---The same rows over the DCT-2's coefficients, which need far fewer rotations.
---@param rows number[][] over the samples at `places`
---@param places string
---@param size dttplus.Size
---@param gain number that they have
---@return number[][] rows over the first ranks of the scan
function samples.over_dct2(rows, places, size, gain)
  local horizontal = kernel.matrix(kernel.standard("dct2", size.width))
  local vertical = kernel.matrix(kernel.standard("dct2", size.height))
  local from = nonseparable.positions(places)
  local to = nonseparable.positions(nonseparable.first_ranks(size))
  return plain.map(rows, function(row)
    local image = plain.map(vertical, function() return {} end)
    for i, place in ipairs(from) do image[place[2] + 1][place[1] + 1] = row[i] / gain end
    local coefficients = across(across(image, horizontal), vertical)
    return plain.map(to, function(place) return coefficients[place[2] + 1][place[1] + 1] end)
  end)
end

return samples
