-- Non-separable transitions: a table, and the places of the base coefficients that it takes.
--
-- A trainer's binding returns kernels, tables and places (bind/nonseparable.h), which join so:
--
--   local own = nonseparable.wrap_table(handle) -- once, however many transforms share it
--   local transition = nonseparable.place(own, size, places)
--   local candidate = transform.new(kernel.wrap(row), kernel.wrap(column), transition)
--   sizes[size][mode] = { candidates = list } -- modes may share a list
--   sizes[transposed_size][mirrored_mode] = { candidates = plain.map(list, transform.transposed) }
--   model.wrap { sizes = sizes, index = "tree", replaces = true, training = training }
--
-- Files, costs and exports find equal kernels, tables and lists by their content.
local api = require "dttplus.interface.api"
local core = require "dttplus.core"
local matrix = require "dttplus.transform.matrix"
local plain = require "dttplus.base.plain"
local text = require "dttplus.base.text"
local types = require "dttplus.interface.types"

---@class dttplus.NonseparableTable
---@field handle userdata
---@field form "dense"|"lifting"
---@field inputs integer
---@field outputs integer
---@field hash string the same for tables with the same integers
---@field bits? 8|16 dense: of an entry
---@field shift? integer dense: 2^shift stands for 1
---@field rotations? integer lifting
---@field layers? integer lifting
---@field target? number[][] what it approximates
---@field weights? number[] how much each output matters
---@field placed? table<string, dttplus.Transition> by size and places

---@class dttplus.Transition
---@field handle userdata
---@field table dttplus.NonseparableTable
---@field places string of the inputs, a byte each: 16 y + x
---@field targets string of the outputs

-- Up to the safe shift, no orthonormal matrix has a sum that could overflow.
local MAX_BYTE_INPUTS, BYTE_SHIFT, SAFE_SHIFT, MAX_SHIFT = 64, 7, 11, 15
local MAX_ROTATIONS, ROTATION_MULTIPLIES, TANGENT_BITS, COUNT_BITS = 1 << 15, 3, 8, 16

local nonseparable = { EXTENT = 16, MAX_INPUTS = 256, MAX_LAYERS = 512 }

---@param handle userdata
---@return dttplus.NonseparableTable
function nonseparable.wrap_table(handle)
  local own = core.table_shape(handle)
  own.handle = handle
  return own
end

---Equal transitions are one object, which keeps a large model within the processor's cache.
---@param own dttplus.NonseparableTable
---@param size dttplus.Size
---@param places? string the first ranks of the scan by default
---@return dttplus.Transition
function nonseparable.place(own, size, places)
  local key = size.name .. " " .. (places or "")
  own.placed = own.placed or {}
  if not own.placed[key] then
    local handle, taken, targets = core.nonseparable(own.handle, size.width, size.height, places)
    own.placed[key] = { handle = handle, table = own, places = taken, targets = targets }
  end
  return own.placed[key]
end

---@param size dttplus.Size
---@param count? integer all by default
---@return string places the first ranks of the scan in the top-left 16x16
function nonseparable.first_ranks(size, count)
  return core.corner_places(size.width, size.height):sub(1, count)
end

local TRANSPOSED = {}
for byte = 0, 255 do TRANSPOSED[string.char(byte)] = string.char(byte % 16 * 16 + byte // 16) end

---@param places string
---@return string
function nonseparable.transposed(places)
  return (places:gsub(".", TRANSPOSED))
end

---@param places string
---@return integer[][] positions each `{x, y}`
function nonseparable.positions(places)
  return plain.map({ places:byte(1, -1) }, function(byte) return { byte % 16, byte // 16 } end)
end

---@param places string
---@param size dttplus.Size
---@return integer[] offsets where each lies in a block in row order, from 0
function nonseparable.offsets(places, size)
  return plain.map({ places:byte(1, -1) }, function(byte)
    return byte // 16 * size.width + byte % 16
  end)
end

local positions = types.list(types.list(types.integer(0, 15), "two integers", 2), "places {x, y}")

-- Gives places as a string.
---@type dttplus.Type
nonseparable.places = {
  name = positions.name,
  accept = function(value, what)
    local list = positions.accept(value, what)
    return list and table.concat(plain.map(list, function(place, i)
      if place[3] then api.fail("item %d of %s must be {x, y}", i, what) end
      return string.char(16 * place[2] + place[1])
    end))
  end,
}

---@param rows number[][] orthonormal
---@param shape { form: string, bits: integer?, rotations: integer?, layers: integer? }
---@param weights? number[]
---@return dttplus.NonseparableTable
function nonseparable.design(rows, shape, weights)
  local own = nonseparable.wrap_table(core.design_table(rows, shape, weights))
  own.target, own.weights = rows, weights
  return own
end

---@param rows number[][]
---@param factor number
---@return number[][]
local function scaled(rows, factor)
  return plain.map(rows, function(row)
    return plain.map(row, function(value) return value * factor end)
  end)
end

---@param rows integer[][]
---@param shift integer
---@return dttplus.NonseparableTable
local function from_integers(rows, shift)
  local bits = shift == BYTE_SHIFT and #rows[1] <= MAX_BYTE_INPUTS and 8 or 16
  for _, row in ipairs(rows) do
    if math.max(table.unpack(row)) > 127 or math.min(table.unpack(row)) < -128 then bits = 16 end
  end
  local format = (bits == 8 and "b" or ">h"):rep(#rows[1])
  return nonseparable.wrap_table(core.table_from_bytes(
    { form = "dense", inputs = #rows[1], outputs = #rows, bits = bits, shift = shift },
    table.concat(plain.map(rows, function(row) return format:pack(table.unpack(row)) end))))
end

local rows_of_numbers = types.list(types.list(types.number(-32768, 32768), "numbers"), "rows")

---@param given table
---@return number[][] rows of one length, and no more of them than a table can have
function nonseparable.check_rows(given)
  local columns = types.table.accept(given[1]) and #given[1] or 0
  if columns > nonseparable.MAX_INPUTS then
    api.fail("the matrix has %d columns; the limit is %d, the top-left 16x16 of a base", columns,
      nonseparable.MAX_INPUTS)
  end
  local rows = api.check(rows_of_numbers, given, "the matrix")
  for i, row in ipairs(rows) do
    if #row ~= columns then
      api.fail("row %d of the matrix has a length of %d, but row 1 has %d", i, #row, columns)
    end
  end
  if #rows > columns then
    api.fail("the matrix has %d rows of %d; each row is a basis vector, so transpose it", #rows,
      columns)
  end
  return rows
end

---A user's matrix. Integers at a power of two are kept as they are.
---@param rows number[][] checked
---@param gain number makes up for the scale of the base
---@return dttplus.NonseparableTable
function nonseparable.from_rows(rows, gain)
  local energy, shift = matrix.whole_energy(rows) or 0, 0
  while shift < MAX_SHIFT and energy > 2 << 2 * shift do shift = shift + 1 end
  local unit = scaled(rows, 1 / (1 << shift))
  matrix.check_skew(core.matrix_skew(unit), "a power of two, such as 128")
  if shift > 0 and shift <= SAFE_SHIFT and gain == 1 then return from_integers(rows, shift) end
  return nonseparable.design(scaled(unit, gain), { form = "dense", bits = 16 })
end

---@param own dttplus.NonseparableTable
---@return number[][] matrix that it applies, at unit scale
function nonseparable.matrix(own)
  return core.table_matrix(own.handle)
end

---@param own dttplus.NonseparableTable
---@param options { form: string, multiplies: integer?, layers: integer? }
---@return boolean whether `redesign` has anything to do
function nonseparable.would_change(own, options)
  if options.form == "dense" then
    return own.form ~= "dense" or own.bits > 8 and own.inputs <= MAX_BYTE_INPUTS
  end
  return options.form == "lifting"
    and (own.form ~= "lifting" or (options.multiplies or options.layers) ~= nil)
end

---@param rows number[][] orthonormal
---@param options { form: "dense"|"lifting", multiplies: integer?, layers: integer? }
---@param weights? number[] by default they fall as 1 / k
---@return dttplus.NonseparableTable
function nonseparable.redesign(rows, options, weights)
  local inputs = #rows[1]
  if options.form == "dense" then
    return nonseparable.design(rows,
      { form = "dense", bits = inputs <= MAX_BYTE_INPUTS and 8 or 16 }, weights)
  end
  local rotations = math.min((options.multiplies or math.maxinteger) // ROTATION_MULTIPLIES,
    MAX_ROTATIONS, (options.layers or MAX_ROTATIONS) * (inputs // 2))
  local is_exact = rotations >= #rows * inputs - #rows * (#rows + 1) // 2
  -- Layers two thirds full leave each rotation more choice.
  local layers = options.layers or is_exact and inputs + #rows or 3 * rotations // inputs + 1
  return nonseparable.design(rows,
    { form = "lifting", rotations = rotations, layers = math.min(layers, nonseparable.MAX_LAYERS) },
    weights or plain.map(rows, function(_, k) return 1 / k end))
end

---@param own dttplus.NonseparableTable
---@return { multiplies: integer, adds: integer, bits: integer } cost for one block
function nonseparable.cost(own)
  if own.form == "dense" then
    local entries = own.inputs * own.outputs
    return { multiplies = entries, adds = entries - own.outputs, bits = own.bits * entries }
  end
  local position, steps = plain.bits_for(own.inputs), ROTATION_MULTIPLIES * own.rotations
  return { multiplies = steps, adds = steps,
    bits = COUNT_BITS + own.rotations * (TANGENT_BITS + 2 * position) + own.outputs * position }
end

---@param own dttplus.NonseparableTable
---@return string one line
function nonseparable.describe(own)
  local form = own.form == "dense" and ("a matrix of %d bits"):format(own.bits)
    or ("%s in %s"):format(text.count(own.rotations, "rotation"), text.count(own.layers, "layer"))
  return ("%s, from %s to %d"):format(form, text.count(own.inputs, "coefficient"), own.outputs)
end

return nonseparable
