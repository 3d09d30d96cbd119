-- Matrices that users bring: tables of rows, or NumPy files.
local api = require "dttplus.interface.api"
local arrays = require "dttplus.residuals.arrays"
local core = require "dttplus.core"
local shapes = require "dttplus.residuals.shapes"
local text = require "dttplus.base.text"
local types = require "dttplus.interface.types"

local MAX_SIDE = 1024

-- Limits on the largest entry of |Q Q^T - I|: a warning past the first, and past the second a
-- matrix is no transform at all.
local SKEWED, NONSENSE = 0.25, 0.5

local matrix = { SKEWED = SKEWED }

---@param value any
---@return boolean
function matrix.is_path(value)
  return types.path.accept(value) ~= nil and value:lower():find("%.np[yz]$") ~= nil
end

---@param path string of a .npy file, or of a .npz file with one array
---@return number[][]
function matrix.read(path)
  local format = arrays.format_of(path)
  if format == "text" then api.fail("%s: this is not a NumPy file; numpy.save writes one", path) end
  local file <close> = arrays.open(path, format)
  if #file.names ~= 1 then
    api.fail("%s: the archive has %s; save the matrix alone, with numpy.save", path,
      text.count(#file.names, "array"))
  end
  local name = file.names[1]
  local shape, count = file:call(name, core.array_shape)
  if #shape ~= 2 or count == 0 or math.max(shape[1], shape[2]) > MAX_SIDE then
    file:fail(name, "the shape is %s; a matrix has two axes, of 1 to %d each", shapes.show(shape),
      MAX_SIDE)
  end
  return file:call(name, core.read_matrix_array)
end

-- Gives a table, whose rows are for the caller to check.
---@type dttplus.Type
matrix.type = {
  name = "a matrix",
  accept = function(value)
    return matrix.is_path(value) and matrix.read(value) or types.table.accept(value)
  end,
  hint = function(value) return type(value) == "string" and "; its file ends in .npy" or "" end,
}

---@param rows number[][]
---@return number? energy the mean squared length of a row, if every entry is whole
function matrix.whole_energy(rows)
  local energy = 0.0
  for _, row in ipairs(rows) do
    for _, value in ipairs(row) do
      if not math.tointeger(value) then return nil end
      energy = energy + value * value
    end
  end
  return energy / #rows
end

---@param skew number the largest entry of |Q Q^T - I|
---@param scale string the scale that integers may have
function matrix.check_skew(skew, scale)
  if skew <= SKEWED then return end
  local complain = skew > NONSENSE and api.fail or api.warn
  complain("the matrix is far from orthogonal: Q Q^T - I reaches %s; rows must be orthonormal, "
    .. "at unit scale or as integers at %s", text.number("%.2f", skew), scale)
end

return matrix
