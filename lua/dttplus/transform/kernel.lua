-- Integer 1-D kernels: VVC's own, and the dense, sparse and lifting forms.
local api = require "dttplus.interface.api"
local class = require "dttplus.interface.class"
local core = require "dttplus.core"
local graph = require "dttplus.transform.graph"
local matrix = require "dttplus.transform.matrix"
local plain = require "dttplus.base.plain"
local text = require "dttplus.base.text"
local types = require "dttplus.interface.types"

local TOPIC = "Graphs and kernels"

-- Rounding alone leaves rotations far nearer than this to their matrix.
local INEXACT = 0.05

---@class dttplus.KernelState
---@field handle userdata
---@field size integer
---@field form "standard"|"dense"|"sparse"|"lifting"
---@field base? string nil for a dense kernel
---@field graph? dttplus.GraphState what it approximates
---@field target? number[][] what it approximates, if that is a matrix
---@field target_transition? number[][] the same, from its base
---@field object table

---A kernel's integers, as a model file holds them. Positions count from 1.
---@class dttplus.KernelTables
---@field form string
---@field size integer
---@field base? string
---@field matrix? integer[][] dense, at VVC's scale
---@field diagonal? integer[] sparse: K_d
---@field entries? integer[][] sparse: the row, column and value of each entry of F, in row order
---@field diagonal_bits? integer
---@field diagonal_shift? integer
---@field offdiagonal_bits? integer
---@field offdiagonal_shift? integer
---@field rotations? integer[][] lifting: the a, b, tangent and sine of each
---@field order? integer[] lifting

local kernel = {}

---@param state dttplus.KernelState
---@return dttplus.KernelTables
function kernel.tables(state)
  return core.kernel_tables(state.handle)
end

---@param state dttplus.KernelState
---@return string the same for kernels with the same integers
function kernel.hash(state)
  state.hash = state.hash or core.kernel_hash(state.handle)
  return state.hash
end

---@param state dttplus.KernelState
---@return boolean whether it stands for a DTT+ graph, and so has a weight and a node
function kernel.is_dtt_plus(state)
  return state.graph ~= nil and state.graph.kind == "dtt+"
end

---@param state dttplus.KernelState
---@return { multiplies: integer, adds: integer, shifts: integer, bits: integer, base: table? }
function kernel.cost(state)
  return core.kernel_cost(state.handle)
end

---@param state dttplus.KernelState
---@return number[][] basis at unit scale
function kernel.matrix(state)
  return class.matrix(core.kernel_matrix(state.handle))
end

---@param state dttplus.KernelState
---@return number[][] transition at unit scale; the identity for a standard or dense kernel
function kernel.transition(state)
  return class.matrix(core.kernel_transition(state.handle))
end

---@param state dttplus.KernelState
---@return { orthogonality: number, closeness: number, norm: number }
function kernel.quality(state)
  local target = state.target_transition or state.target
  if state.graph then
    target = state.base and graph.transition(state.graph, state.base) or graph.basis(state.graph)
  end
  return core.kernel_quality(state.handle, target)
end

---@param state dttplus.KernelState
---@return number? skew the largest entry of |Q Q^T - I|, if that is far from orthogonal
function kernel.skew(state)
  local quality = core.kernel_quality(state.handle)
  local skew = math.max(quality.orthogonality, quality.norm)
  return skew > matrix.SKEWED and skew or nil
end

---@param state dttplus.KernelState
---@return string one line
function kernel.describe(state)
  if state.form == "standard" then return ("VVC's %s of size %d"):format(state.base, state.size) end
  return ("%s kernel of size %d%s%s"):format(state.form, state.size,
    state.base and " on " .. state.base or "",
    state.graph and ", for " .. graph.describe(state.graph) or "")
end

---@param cost table
---@return string
local function operations(cost)
  return ("%d multiplies, %d adds, %d shifts"):format(cost.multiplies, cost.adds, cost.shifts)
end

---Shows a matrix's integers, a sparse kernel's K_d and F, or which pairs are rotated how often.
---@param tables dttplus.KernelTables
---@return string
local function pattern(tables)
  if tables.matrix then return text.matrix(tables.matrix) end
  local cells = {}
  for i = 1, tables.size do
    cells[i] = {}
    for j = 1, tables.size do cells[i][j] = 0 end
    if tables.diagonal then cells[i][i] = tables.diagonal[i] end
  end
  for _, entry in ipairs(tables.entries or {}) do cells[entry[1]][entry[2]] = entry[3] end
  for _, rotation in ipairs(tables.rotations or {}) do
    local a, b = rotation[1], rotation[2]
    cells[a][b], cells[b][a] = cells[a][b] + 1, cells[b][a] + 1
  end
  local title = tables.rotations and "rotations between each pair of base coefficients:"
    or ("K_d in 1/%d on the diagonal, and F in 1/%d off it:")
      :format(1 << tables.diagonal_shift, 1 << tables.offdiagonal_shift)
  return title .. "\n" .. text.columns(plain.map(cells, function(row)
    return plain.map(row, function(value) return value == 0 and "." or tostring(value) end)
  end))
end

---@param state dttplus.KernelState
---@return string
local function show(state)
  local cost = kernel.cost(state)
  local lines = { kernel.describe(state), ("%s, %d bits"):format(operations(cost), cost.bits) }
  if cost.base then lines[2] = ("%s; the base takes %s"):format(lines[2], operations(cost.base)) end
  if state.form ~= "standard" then lines[3] = pattern(kernel.tables(state)) end
  return table.concat(lines, "\n")
end

kernel.type = class.new {
  noun = "kernel",
  summary = "A 1-D transform in integers, at VVC's scale.",
  fields = {
    { "size", "4, 8, 16 or 32." },
    { "form", '"standard", "dense", "sparse" or "lifting".' },
    { "base", 'The DTT that runs first: "dct2", "dst7" or "dct8". A dense kernel has none.' },
    { "graph", "The graph that it approximates, if there is one." },
  },
  show = show,
}

---@param handle userdata
---@param source? dttplus.GraphState
---@return dttplus.KernelState
function kernel.wrap(handle, source)
  local size, form, base = core.kernel_shape(handle)
  if source and source.fields.size ~= size then
    api.fail("a kernel of size %d has a graph of size %d", size, source.fields.size)
  end
  return kernel.type:wrap {
    handle = handle, size = size, form = form, base = base, graph = source,
    fields = { size = size, form = form, base = base, graph = source and source.object },
  }
end

---Takes the integers as they are, and refuses any out of range.
---@param tables dttplus.KernelTables
---@param source? dttplus.GraphState
---@return dttplus.KernelState
function kernel.from_tables(tables, source)
  return kernel.wrap(core.kernel_from_tables(api.check(types.table, tables, "a kernel")), source)
end

local standards = {}

---@param base string
---@param size integer
---@return dttplus.KernelState
function kernel.standard(base, size)
  local key = base .. size
  standards[key] = standards[key]
    or kernel.from_tables { form = "standard", base = base, size = size }
  return standards[key]
end

---@param most integer
---@return dttplus.Type
local function power_of_two(most)
  local whole = types.integer(1, most)
  return {
    name = ("a power of two from 1 to %d"):format(most),
    accept = function(value)
      value = whole.accept(value)
      return value and value & (value - 1) == 0 and value or nil
    end,
  }
end

---@type dttplus.Parameter[]
kernel.integer_options = {
  { "form", types.choice("sparse", "lifting", "dense"),
    "The paper's INT-DTT+, exactly invertible rotations, or an 8-bit matrix.", default = "sparse" },
  { "base", graph.base_type,
    "Sparse: by default DCT-2 below weight 0.5, and then DST-7, or DCT-8 in the far half. "
      .. "Lifting, and other graphs than DTT+: by default the one that ends closest." },
  { "diagonal_bits", types.integer(1, 15), "Sparse: the width of K_d, unsigned.", default = 8 },
  { "diagonal_scale", power_of_two(1 << 14), "Sparse: what stands for 1 in K_d.", default = 128 },
  { "offdiagonal_bits", types.integer(1, 8), "Sparse: the width of F, signed.", default = 3 },
  { "offdiagonal_scale", power_of_two(1 << 7), "Sparse: what stands for 1 in F.", default = 4 },
  { "tune", types.boolean, "Sparse: move entries by 1 where that is better.", default = true },
  { "multiplies", types.integer(0, 1 << 20),
    "Lifting: the transition's budget. For a graph, by default the DCT-2's: 6, 22, 86 or 342. "
      .. "A matrix by default gets as many as it needs." },
}

-- The options that each form reads, besides "form".
local READS = {
  dense = {},
  lifting = { base = true, multiplies = true },
  sparse = {
    base = true, tune = true, diagonal_bits = true, diagonal_scale = true,
    offdiagonal_bits = true, offdiagonal_scale = true,
  },
}

-- Those of one graph or kernel, whose graph decides the form.
local OWN_OPTIONS = { table.unpack(kernel.integer_options) }
OWN_OPTIONS[1] = { "form", OWN_OPTIONS[1][2], OWN_OPTIONS[1][3]
  .. ' By default "sparse", but "lifting" for a graph other than DTT+.' }

---@param source? dttplus.GraphState
---@return string
local function default_form(source)
  return source and source.kind ~= "dtt+" and "lifting" or "sparse"
end

---@param given? table
---@return table options with their defaults
local function design_options(given)
  local options = {}
  for _, option in ipairs(kernel.integer_options) do
    local name, value = option[1], (given or {})[option[1]]
    if value == nil then value = option.default end
    if name ~= "form" and value ~= option.default and not READS[options.form][name] then
      api.fail('option "%s" does not apply to form = "%s"', name, options.form)
    end
    options[name] = value
  end
  return options
end

---@param options table
---@return table precision
local function precision(options)
  return {
    diagonal_bits = options.diagonal_bits,
    diagonal_shift = math.floor(math.log(options.diagonal_scale, 2) + 0.5),
    offdiagonal_bits = options.offdiagonal_bits,
    offdiagonal_shift = math.floor(math.log(options.offdiagonal_scale, 2) + 0.5),
  }
end

---Like `from_graph`, but leaves the warning to a caller that checks `kernel.skew`.
---@param source dttplus.GraphState
---@param given? table any of `integer_options`
---@return dttplus.KernelState
function kernel.design(source, given)
  local options, definition = design_options(given), source.definition
  local handle
  if options.form == "sparse" then
    handle = core.sparse_from_graph(definition, options.base, precision(options), options.tune)
  elseif options.form == "lifting" then
    handle = core.lifting_from_graph(definition, options.base, options.multiplies)
  else
    handle = core.dense_from_graph(definition)
  end
  return kernel.wrap(handle, source)
end

---Like `design`, for a kernel with or without a graph.
---@param old dttplus.KernelState
---@param given table any of `integer_options`
---@return dttplus.KernelState
function kernel.redesign(old, given)
  if old.graph then return kernel.design(old.graph, given) end
  local options = design_options(given)
  if options.form == "sparse" then
    api.fail('form = "sparse" needs a graph, and this kernel has none; "lifting" and "dense" take '
      .. "any kernel")
  end
  local rows = old.target or core.kernel_matrix(old.handle)
  local design = options.form == "dense" and core.dense_from_matrix or core.lifting_from_matrix
  local handle, transition = design(rows, old.size, options.base, options.multiplies)
  local state = kernel.wrap(handle)
  state.target, state.target_transition = rows, transition
  local closeness = transition and not options.multiplies and kernel.quality(state).closeness or 0
  if closeness > INEXACT then
    api.warn("the rotations miss the matrix by up to %s: more of them could overflow 16 bits",
      text.number("%.2f", closeness))
  end
  return state
end

---@param state dttplus.KernelState
---@return dttplus.KernelState state
function kernel.warn_of_skew(state)
  local skew = state.form == "sparse" and kernel.skew(state)
  if skew then
    api.warn('the %s, is far from orthogonal: Q Q^T - I reaches %s; form = "lifting" suits any '
      .. "weight", kernel.describe(state), text.number("%.2f", skew))
  end
  return state
end

---@param source dttplus.GraphState
---@param options? table any of `integer_options`
---@return dttplus.KernelState
function kernel.from_graph(source, options)
  return kernel.warn_of_skew(kernel.design(source, options))
end

local rows_of_numbers = types.list(types.list(types.number(-512, 512), "numbers"), "rows")

---@param given table a basis at unit scale, or in integers at VVC's
---@return dttplus.KernelState
function kernel.from_matrix(given)
  local rows = api.check(rows_of_numbers, given, "the matrix")
  local size = api.check(types.side, #rows, "the number of rows")
  local state
  if (matrix.whole_energy(rows) or 0) > 64 * size then
    state = kernel.from_tables { form = "dense", size = size, matrix = rows }
  else
    state = kernel.wrap(core.dense_from_matrix(rows, size))
    state.target = rows
  end
  matrix.check_skew(kernel.skew(state) or 0, "64 sqrt(n)")
  return state
end

-- Gives a kernel's state. A graph or a matrix runs as a dense kernel.
---@type dttplus.Type
kernel.source = {
  name = "a kernel, a graph or a matrix",
  accept = function(value)
    local source = graph.type.accept(value)
    if source then return kernel.design(source, { form = "dense" }) end
    local rows = matrix.type.accept(value)
    return rows and kernel.from_matrix(rows) or kernel.type.accept(value)
  end,
}

local name_or_matrix = types.either(matrix.type, graph.base_type)
name_or_matrix.hint = graph.base_type.hint

api.define({
  name = "dtt.kernel",
  topic = TOPIC,
  summary = "Gives one of VVC's kernels, or makes an 8-bit dense kernel from a matrix.",
  details = "A matrix has an orthonormal basis vector in each row. Integers that are already at "
    .. "VVC's scale, 64 sqrt(n), are kept as they are.",
  arguments = {
    { "source", name_or_matrix, "The name of a DTT, or a matrix, or its .npy file." },
    { "size", types.side, "The size of a named kernel.", optional = true },
  },
  returns = "A kernel.",
  example = 'print(dtt.kernel("dst7", 8))\nprint(dtt.kernel(dtt.graph { size = 4 }:basis()))',
}, function(source, size)
  if type(source) == "string" then
    return kernel.standard(source, api.check(types.side, size, 'argument "size"')).object
  end
  if size and size ~= #source then api.fail("the matrix has %d rows, not %d", #source, size) end
  return kernel.from_matrix(source).object
end)

graph.type:method({
  name = "graph:integer",
  topic = TOPIC,
  summary = "Makes an integer kernel for a graph of size 4, 8, 16 or 32.",
  details = "The sparse form warns when it is far from orthogonal, as it is at large weights. "
    .. "For a graph over the samples of a block, see `matrix` in `dtt.transform`.",
  options = OWN_OPTIONS,
  returns = "A kernel.",
  example = "local graph = dtt.graph { size = 8, alpha = 1.6 }\nprint(graph:integer())\n"
    .. 'print(graph:integer { form = "lifting" })',
}, function(source, options)
  options.form = options.form or default_form(source)
  return kernel.from_graph(source, options).object
end)

kernel.type:method({
  name = "kernel:integer",
  topic = TOPIC,
  summary = "Makes the kernel anew in another form, from its graph or else from its matrix.",
  details = "The lifting form takes any orthonormal matrix, and may change the signs of its rows. "
    .. "The sparse form needs a graph.",
  options = OWN_OPTIONS,
  returns = "A kernel.",
  example = "local kernel = dtt.kernel(dtt.graph { size = 4, alpha = 3 }:basis())\n"
    .. 'print(kernel:integer { form = "lifting" })',
}, function(self, options)
  options.form = options.form or default_form(self.graph)
  return kernel.warn_of_skew(kernel.redesign(self, options)).object
end)

kernel.type:method({
  name = "kernel:matrix",
  topic = TOPIC,
  summary = "The basis that the kernel really applies, its integer base included.",
  details = "It has every row, also the 16 that VVC zeroes in its 32-point DST-7 and DCT-8.",
  returns = "A matrix at unit scale, with a basis vector a row.",
  example = 'print(dtt.kernel("dct2", 4):matrix())',
}, kernel.matrix)

kernel.type:method({
  name = "kernel:cost",
  topic = TOPIC,
  summary = "The operations in one 1-D transform, and the bits that store the kernel.",
  returns = "`{multiplies, adds, shifts, bits}`. For a sparse or lifting kernel these are the "
    .. "transition's alone, and `base` holds the same for its base.",
  example = "print(dtt.graph { size = 8, alpha = 1.6 }:integer():cost().multiplies)",
}, kernel.cost)

kernel.type:method({
  name = "kernel:quality",
  topic = TOPIC,
  summary = "How far the integer kernel Q is from ideal; 0 is perfect.",
  details = "Q is the transition of a sparse or lifting kernel, and the matrix of any other. Its "
    .. "target is its graph, matrix or DTT, or else the orthonormal matrix nearest to it.",
  returns = "`{orthogonality, closeness, norm}`: the largest entries of |Q Q^T| off the diagonal, "
    .. "of |Q - target|, and of |Q Q^T - I| on the diagonal.",
  example = "print(dtt.graph { size = 8, alpha = 1.6 }:integer():quality().orthogonality)",
}, kernel.quality)

return kernel
