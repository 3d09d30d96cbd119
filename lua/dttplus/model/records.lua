-- Kernels and non-separable tables as a model file holds them. Large ones are hexadecimal text.
local api = require "dttplus.interface.api"
local core = require "dttplus.core"
local document = require "dttplus.storage.document"
local graph = require "dttplus.transform.graph"
local kernel = require "dttplus.transform.kernel"
local nonseparable = require "dttplus.transform.nonseparable"
local plain = require "dttplus.base.plain"
local types = require "dttplus.interface.types"

local required = document.required

local records = {}

local DIGITS, BYTES = {}, {}
for byte = 0, 255 do
  local digits = ("%02x"):format(byte)
  DIGITS[string.char(byte)], BYTES[digits] = digits, string.char(byte)
end

---@param bytes string
---@return string
function records.hex(bytes)
  return (bytes:gsub(".", DIGITS))
end

-- Gives the bytes.
---@type dttplus.Type
records.bytes = {
  name = "text with two hexadecimal digits a byte",
  accept = function(value)
    local bytes = type(value) == "string" and value:lower():gsub("..", BYTES)
    return bytes and 2 * #bytes == #value and bytes or nil
  end,
}

---@param rows integer[][] each signed bytes times 1, 2 or 4
---@return string hex of each row's step, and then its bytes
local function pack_matrix(rows)
  local format = ("b"):rep(#rows + 1)
  return records.hex(table.concat(plain.map(rows, function(row)
    local step, low, high = 1, math.min(table.unpack(row)), math.max(table.unpack(row))
    while low < -128 * step or high > 127 * step do step = 2 * step end
    return format:pack(step, table.unpack(plain.map(row, function(value) return value // step end)))
  end)))
end

---@param hex any
---@param size any
---@return integer[][]
local function unpack_matrix(hex, size)
  local bytes, rows = api.check(records.bytes, hex, 'field "matrix"'), {}
  size = api.check(types.side, size, 'field "size"')
  if #bytes ~= size * (size + 1) then
    api.fail('field "matrix" has %d bytes; size %d takes %d', #bytes, size, size * (size + 1))
  end
  local format = ("b"):rep(size)
  for k = 1, size do
    local first = (k - 1) * (size + 1) + 1
    local row, step = { format:unpack(bytes, first + 1) }, bytes:byte(first)
    if step ~= 1 and step ~= 2 and step ~= 4 then
      api.fail("row %d of the matrix is out of range: its step must be 1, 2 or 4", k)
    end
    for x = 1, step > 1 and size or 0 do row[x] = row[x] * step end
    rows[k], row[size + 1] = row, nil
  end
  return rows
end

---@param state dttplus.KernelState
---@param version integer of the file
---@return table
function records.of_kernel(state, version)
  local tables = kernel.tables(state)
  if version > 1 and tables.matrix then tables.matrix = pack_matrix(tables.matrix) end
  tables.graph = state.graph and graph.options_of(state.graph)
  return tables
end

---@param tables table
---@param version integer of the file
---@return dttplus.KernelState
function records.to_kernel(tables, version)
  local declared = version > 1 and graph.stored_options or graph.dtt_plus_options
  local fields = tables.graph and api.check_options(declared, tables.graph, "field")
  tables.graph = nil
  if type(tables.matrix) == "string" then
    tables.matrix = unpack_matrix(tables.matrix, tables.size)
  end
  return kernel.from_tables(tables, fields and graph.from_options(fields))
end

local length = types.integer(1, nonseparable.MAX_INPUTS)
local LIFTING = { required("form", types.choice("dense", "lifting")), required("inputs", length),
  required("outputs", length), required("bytes", records.bytes) }
local DENSE = { required("bits", types.choice(8, 16)), required("shift", types.integer(1, 14)),
  table.unpack(LIFTING) }

---@param own dttplus.NonseparableTable
---@return table
function records.of_table(own)
  return { form = own.form, inputs = own.inputs, outputs = own.outputs, bits = own.bits,
    shift = own.shift, bytes = records.hex(core.table_bytes(own.handle)) }
end

---@param given table
---@return dttplus.NonseparableTable
function records.to_table(given)
  local fields = api.check_options(given.form == "lifting" and LIFTING or DENSE, given, "field")
  return nonseparable.wrap_table(core.table_from_bytes(fields, fields.bytes))
end

return records
