-- The kernels of an exported header, as C tables. Positions there count from 0.
local kernel = require "dttplus.transform.kernel"
local plain = require "dttplus.base.plain"
local source = require "dttplus.export.source"

local MTS_EXTENT = 16
local CONSTANTS = {
  standard = "DTTPLUS_STANDARD", dense = "DTTPLUS_DENSE", sparse = "DTTPLUS_SPARSE",
  lifting = "DTTPLUS_LIFTING", dct2 = "DTTPLUS_DCT2", dst7 = "DTTPLUS_DST7", dct8 = "DTTPLUS_DCT8",
}

---@param base string
---@param size integer
---@return integer[] VVC's integers, in row order
local function base_matrix(base, size)
  return plain.map(source.flatten(kernel.matrix(kernel.standard(base, size))), function(value)
    return math.floor(value * 64 * math.sqrt(size) + 0.5)
  end)
end

---@param tables dttplus.KernelTables
---@return integer span the last position that the transition mixes or moves, or 0
local function span_of(tables)
  local span = 0
  for _, link in ipairs(tables.entries or tables.rotations or {}) do
    span = math.max(span, link[1], link[2])
  end
  for output, position in ipairs(tables.order or {}) do
    if position ~= output then span = math.max(span, output) end
  end
  return span
end

---@param out string[]
---@param kind string
---@param name string
---@param links integer[][] each two positions, and then values
---@return string name or NULL, if there are none
local function add_links(out, kind, name, links)
  if not links[1] then return "NULL" end
  out[#out + 1] = source.array(kind, name, plain.map(links, function(link)
    return source.braces { link[1] - 1, link[2] - 1, table.unpack(link, 3) }
  end))
  return name
end

---@param out string[]
---@param form string
---@param number integer
---@param fields (string|integer)[]
---@return string address
local function add_transition(out, form, number, fields)
  local name = ("dttplus_%s_%d"):format(form, number)
  out[#out + 1] = ("static const dttplus_%s %s =\n    %s;"):format(form, name,
    source.braces(fields))
  return "&" .. name
end

---@param out string[]
---@param tables dttplus.KernelTables
---@param number integer
---@return string address
local function add_sparse(out, tables, number)
  local diagonal = "dttplus_diagonal_" .. number
  out[#out + 1] = source.array("int16_t", diagonal, tables.diagonal)
  local entries = add_links(out, "dttplus_entry", "dttplus_entries_" .. number, tables.entries)
  return add_transition(out, "sparse", number,
    { diagonal, entries, #tables.entries, tables.diagonal_shift, tables.offdiagonal_shift })
end

---@param out string[]
---@param tables dttplus.KernelTables
---@param number integer
---@return string address
local function add_lifting(out, tables, number)
  local order = "dttplus_order_" .. number
  local rotations =
    add_links(out, "dttplus_rotation", "dttplus_rotations_" .. number, tables.rotations)
  out[#out + 1] =
    source.array("uint8_t", order, plain.map(tables.order, function(at) return at - 1 end))
  return add_transition(out, "lifting", number, { rotations, order, #tables.rotations })
end

---@param out string[]
---@param tables dttplus.KernelTables
---@param number integer
---@param written table<string, boolean> the matrices so far, since kernels share their bases
---@return string name
local function add_matrix(out, tables, number, written)
  local name = tables.base and ("dttplus_%s_%d"):format(tables.base, tables.size)
    or "dttplus_dense_" .. number
  if not written[name] then
    local values = tables.base and base_matrix(tables.base, tables.size)
      or source.flatten(tables.matrix)
    out[#out + 1], written[name] = source.array("int16_t", name, values, tables.size), true
  end
  return name
end

---@param kernels dttplus.KernelState[]
---@return string definitions that end with the array `dttplus_kernels`
return function(kernels)
  local out, written = {}, {}
  local rows = plain.map(kernels, function(state, position)
    local tables, number, form = kernel.tables(state), position - 1, state.form
    local is_cut = form == "standard" and state.base ~= "dct2"
    return source.braces {
      CONSTANTS[form], CONSTANTS[state.base] or "DTTPLUS_OWN", state.size,
      is_cut and math.min(state.size, MTS_EXTENT) or state.size, span_of(tables),
      add_matrix(out, tables, number, written),
      form == "sparse" and add_sparse(out, tables, number) or "NULL",
      form == "lifting" and add_lifting(out, tables, number) or "NULL",
    }
  end)
  out[#out + 1] = source.array("dttplus_kernel", "dttplus_kernels", rows, 1)
  return table.concat(out, "\n\n")
end
