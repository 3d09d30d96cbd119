-- A model as arrays for NumPy. docs/export.md names them.
local kernel = require "dttplus.transform.kernel"
local nonseparable = require "dttplus.transform.nonseparable"
local plain = require "dttplus.base.plain"
local transform = require "dttplus.transform"
local types = require "dttplus.interface.types"

local VERSION = 1

-- A whole basis of 32x32 would take 4 MiB for each candidate.
local MOST_SAMPLES = 256

local CODES = { float64 = "d", float32 = "f", int32 = "i4" }

---@param rows number[][]
---@param kind string
---@param shape integer[] of the array, whose last two axes may be longer than the rows'
---@param filler number for those
---@return string
local function packed(rows, kind, shape, filler)
  local lines, width = {}, shape[#shape]
  local format = CODES[kind]:rep(width)
  for y = 1, shape[#shape - 1] do
    local row = rows[y] or {}
    if #row < width then row = { table.unpack(row) } end
    for x = #row + 1, width do row[x] = filler end
    lines[y] = format:pack(table.unpack(row))
  end
  return table.concat(lines)
end

---@param name string
---@param rows integer[][] which -1 pads to one length
---@return table array
local function integers(name, rows)
  local shape = { #rows, 0 }
  for _, row in ipairs(rows) do shape[2] = math.max(shape[2], #row) end
  return { name, packed(rows, "int32", shape, -1), type = "int32", shape = shape }
end

---@param name string
---@param kind string
---@param shape integer[] of three axes
---@param matrix_of fun(index: integer): number[][] which zeros pad
---@return table array
local function matrices(name, kind, shape, matrix_of)
  local parts = {}
  for i = 1, shape[1] do parts[i] = packed(matrix_of(i), kind, shape, 0) end
  return { name, table.concat(parts), type = kind, shape = shape }
end

---@param state dttplus.KernelState
---@return number[][] basis without the rows that VVC zeroes
local function applied(state)
  local is_cut = state.form == "standard" and state.base ~= "dct2"
  return table.move(kernel.matrix(state), 1, is_cut and nonseparable.EXTENT or state.size, 1, {})
end

---@param each dttplus.TransformState
---@return string the same for transforms with the same integers
local function name_of(each)
  local transition = each.transition
  return kernel.hash(each.row) .. kernel.hash(each.column)
    .. (transition and transition.table.hash .. transition.places or "")
end

---@param modes table<integer, dttplus.Mode>
---@return dttplus.TransformState[] distinct the non-separable ones first
---@return integer count of those
---@return integer[][] map
local function numbered(modes)
  local distinct, numbers, order, count, map = {}, {}, plain.sorted_keys(modes), 0, {}
  for _, is_separable in ipairs { false, true } do
    count = #distinct
    for _, mode in ipairs(order) do
      for _, each in ipairs(modes[mode].candidates) do
        if not each.transition == is_separable and not numbers[name_of(each)] then
          numbers[name_of(each)], distinct[#distinct + 1] = #distinct, each
        end
      end
    end
  end
  for mode = 0, math.max(order[#order], 66) do
    map[mode + 1] = plain.map(modes[mode] and modes[mode].candidates or {},
      function(each) return numbers[name_of(each)] end)
  end
  return distinct, count, map
end

---@param out table[]
---@param size dttplus.Size
---@param own dttplus.TransformState[] non-separable
local function add_transitions(out, size, own)
  local shape, area = { #own, 0, 0 }, size.width * size.height
  for _, each in ipairs(own) do
    shape[2] = math.max(shape[2], each.transition.table.outputs)
    shape[3] = math.max(shape[3], each.transition.table.inputs)
  end
  out[#out + 1] = matrices("transition_" .. size.name, "float64", shape,
    function(i) return nonseparable.matrix(own[i].transition.table) end)
  for _, role in ipairs { "places", "targets" } do
    out[#out + 1] = integers(role .. "_" .. size.name,
      plain.map(own, function(each) return nonseparable.offsets(each.transition[role], size) end))
  end
  if area <= MOST_SAMPLES then
    out[#out + 1] = matrices("basis_" .. size.name, "float32", { #own, area, area },
      function(i) return transform.matrix(own[i]) end)
  end
end

---@param self dttplus.Model
---@return table[] arrays as `core.write_npz` takes them
return function(self)
  local sizes = types.sorted_sizes(self.sizes)
  local out = {
    { "model_version", ("i4"):pack(VERSION), type = "int32", scalar = true },
    { "replaces", ("i4"):pack(self.replaces and 1 or 0), type = "int32", scalar = true },
    integers("sizes", plain.map(sizes, function(size) return { size.width, size.height } end)),
  }
  for _, size in ipairs(sizes) do
    local distinct, count, map = numbered(self.sizes[size])
    out[#out + 1] = integers("map_" .. size.name, map)
    for _, side in ipairs { "row", "column" } do
      local length = distinct[1][side].size
      out[#out + 1] = matrices(side .. "_" .. size.name, "float64", { #distinct, length, length },
        function(i) return applied(distinct[i][side]) end)
    end
    if count > 0 then add_transitions(out, size, table.move(distinct, 1, count, 1, {})) end
  end
  return out
end
