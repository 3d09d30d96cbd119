-- What size of block an array's shape, or a row's length, stands for.
local api = require "dttplus.interface.api"
local core = require "dttplus.core"
local plain = require "dttplus.base.plain"
local text = require "dttplus.base.text"
local types = require "dttplus.interface.types"

local shapes = {}

---@param size dttplus.Size
---@return integer
function shapes.area(size)
  return size.width * size.height
end

---@param area integer
---@return dttplus.Size[] sizes with that many samples
function shapes.with_area(area)
  local sizes = {}
  for _, width in ipairs { 32, 16, 8, 4 } do
    sizes[#sizes + 1] = area % width == 0 and types.size_of(width, area // width) or nil
  end
  return sizes
end

---A flat block is taken to be square where it can be, as dumps of other shapes are rare. Since
---that is a guess, it is never silent.
---@param area integer a length that some size has
---@param subject string names the file in a warning
---@return dttplus.Size
function shapes.of_flat(area, subject)
  local sizes = shapes.with_area(area)
  if #sizes == 1 then return sizes[1] end
  local doubt = ("rows of %d values are ambiguous: they could be blocks of %s"):format(area,
    text.series(plain.map(sizes, tostring), "or"))
  for _, size in ipairs(sizes) do
    if size.width == size.height then
      api.warn('%s: %s; reading them as %s, unless the option "size" says otherwise', subject,
        doubt, size)
      return size
    end
  end
  return api.fail('%s; give the option "size"', doubt)
end

---Drops axes of length 1 after the first, such as the channel of a neural network's tensors.
---@param shape integer[]
---@return integer[]
local function squeezed(shape)
  local axes = { shape[1] }
  for i = 2, #shape do
    if shape[i] ~= 1 then axes[#axes + 1] = shape[i] end
  end
  return axes
end

---@param axes integer[]
---@param size dttplus.Size
---@return boolean
local function fits(axes, size)
  if #axes == 1 then return axes[1] % shapes.area(size) == 0 end
  if #axes == 2 and axes[2] == shapes.area(size) then return true end
  return (#axes == 2 or #axes == 3) and axes[#axes - 1] == size.height and axes[#axes] == size.width
end

---@param shape integer[]
---@return string as NumPy shows it
function shapes.show(shape)
  return ("(%s%s)"):format(table.concat(shape, ", "), #shape == 1 and "," or "")
end

local COUNT_FIRST = "if the last axis counts the blocks, as in MATLAB, move it to the front"

---@param axes integer[]
---@return boolean whether the axes before the last would make a block
local function may_count_last(axes)
  return #axes == 3 and types.size_of(axes[2], axes[1]) ~= nil
    or #axes == 2 and #shapes.with_area(axes[1]) > 0
end

---@param shape integer[]
---@param size dttplus.Size
---@param subject string
local function warn_of_axes(shape, size, subject)
  api.warn('%s: reading the shape %s as %s of %s; %s, and if not, give the option "size"',
    subject, shapes.show(shape), text.count(shape[1], "block"), size, COUNT_FIRST)
end

---Warns where an array could as well count its blocks on the last axis: where it is in Fortran
---order, as such programs write it, or where only that reading gives the usual, square blocks.
---@param shape integer[]
---@param fortran_order boolean
---@param size dttplus.Size as it is read
---@param subject string
---@return boolean undecided whether only the samples can tell
function shapes.doubt_axes(shape, fortran_order, size, subject)
  local axes = squeezed(shape)
  local one_block = #axes == 2 and axes[2] == size.width
  local square_first = #axes == 3 and axes[1] == axes[2] and axes[2] ~= axes[3]
    or #axes == 2 and axes[1] > axes[2] and types.side.accept(math.sqrt(axes[1]))
  if may_count_last(axes) and not one_block and (fortran_order or square_first) then
    warn_of_axes(shape, size, subject)
    return false
  end
  return #axes == 3 and may_count_last(axes)
end

---Neighbours within a block of residuals are alike, and separate blocks are not. So this warns
---where the samples vary clearly less along the first two axes than along the last.
---@param blocks userdata
---@param size dttplus.Size
---@param subject string
function shapes.doubt_samples(blocks, size, subject)
  local between, down, across = core.blocks_mean_steps(blocks)
  if between > 0 and math.max(between, down) < 0.75 * across then
    warn_of_axes({ select(4, core.blocks_shape(blocks)), size.height, size.width }, size, subject)
  end
end

---@param shape integer[]
---@param size? dttplus.Size what it must be, if that is known
---@param subject string names the array in a warning
---@return dttplus.Size
function shapes.of_array(shape, size, subject)
  local axes, shown = squeezed(shape), shapes.show(shape)
  local hint = may_count_last(axes) and "; " .. COUNT_FIRST or ""
  if size then
    return fits(axes, size) and size or api.fail(
      "the shape is %s; for blocks of %s it must be (N, %d, %d), (N, %d) or flat%s", shown, size,
      size.height, size.width, shapes.area(size), hint)
  end
  local shaped = (#axes == 2 or #axes == 3) and types.size_of(axes[#axes], axes[#axes - 1])
  local flat = #axes == 2 and #shapes.with_area(axes[2]) > 0
  if shaped and flat then
    api.fail('the shape %s is ambiguous: it could be one block of %s, or a block a row; give the '
      .. 'option "size"', shown, shaped)
  elseif #axes == 1 then
    api.fail('the shape %s is ambiguous, as the array is flat; give the option "size"', shown)
  end
  local stated = not shaped and #shape == 3 and types.block_size_of(shape[3], shape[2])
  if stated and flat and axes[2] == 16 then
    api.warn('%s: reading the shape %s as flat blocks of 4x4; for blocks of %s, give the option '
      .. '"size"', subject, shown, stated)
  elseif stated and not flat then
    hint = ('; for blocks of %s, give the option "size"%s'):format(stated, hint)
  end
  return shaped or flat and shapes.of_flat(axes[2], subject) or api.fail(
    "the shape is %s; it must be (N, height, width) or (N, height * width), with sides of 4, 8, "
      .. "16 or 32%s", shown, hint)
end

return shapes
