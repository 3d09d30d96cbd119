-- 2-D transforms: a kernel along the rows, one down the columns, and then perhaps a non-separable
-- transition.
local api = require "dttplus.interface.api"
local blocks = require "dttplus.residuals.blocks"
local class = require "dttplus.interface.class"
local core = require "dttplus.core"
local graph = require "dttplus.transform.graph"
local kernel = require "dttplus.transform.kernel"
local matrix = require "dttplus.transform.matrix"
local nonseparable = require "dttplus.transform.nonseparable"
local plain = require "dttplus.base.plain"
local samples = require "dttplus.transform.samples"
local types = require "dttplus.interface.types"

local TOPIC = "Blocks and transforms"
local MAX_TRANSFORMS = 64
local MTS_PAIRS = {
  { "dct2", "dct2" }, { "dst7", "dst7" }, { "dct8", "dst7" }, { "dst7", "dct8" },
  { "dct8", "dct8" },
}

---@class dttplus.TransformState
---@field row dttplus.KernelState
---@field column dttplus.KernelState
---@field transition? dttplus.Transition
---@field size dttplus.Size
---@field object table

local transform = {}

---@param self dttplus.TransformState
---@return string
local function show(self)
  local lines = { "transform of " .. self.size.name, "row:    " .. kernel.describe(self.row),
    "column: " .. kernel.describe(self.column) }
  if samples.gain_of(self) then lines = { lines[1] .. ", over the samples" } end
  if self.transition then
    local own = self.transition.table
    local cost = nonseparable.cost(own)
    lines[#lines + 1] = ("%s%s: %d multiplies, %d adds, %d bits"):format(
      lines[2] and "then:   " or "", nonseparable.describe(own), cost.multiplies, cost.adds,
      cost.bits)
  end
  return table.concat(lines, "\n  ")
end

transform.type = class.new {
  noun = "transform",
  summary = "An integer transform of blocks: two kernels, and perhaps a non-separable transition.",
  fields = {
    { "row", "The kernel that runs along each row: the horizontal transform." },
    { "column", "The kernel that runs down each column." },
    { "width", "The size of the row kernel." },
    { "height", "The size of the column kernel." },
    { "form", '"separable", or the form of its non-separable transition: "dense" or "lifting".' },
    { "places", "Non-separable: the `{x, y}` of each coefficient that the transition takes." },
    { "targets", "Non-separable: the `{x, y}` where each of its outputs goes." },
  },
  index = function(self, key)
    local is_list = self.transition and (key == "places" or key == "targets")
    return is_list and nonseparable.positions(self.transition[key]) or nil
  end,
  show = show,
}

---@param row dttplus.KernelState
---@param column dttplus.KernelState
---@param transition? dttplus.Transition for blocks of their size
---@return dttplus.TransformState
function transform.new(row, column, transition)
  return transform.type:wrap {
    row = row, column = column, transition = transition,
    size = types.size_of(row.size, column.size),
    fields = { row = row.object, column = column.object, width = row.size, height = column.size,
      form = transition and transition.table.form or "separable" },
  }
end

---The same kernels and table, for transposed blocks.
---@param self dttplus.TransformState
---@return dttplus.TransformState
function transform.transposed(self)
  local transition = self.transition and nonseparable.place(self.transition.table,
    types.size_of(self.size.height, self.size.width),
    nonseparable.transposed(self.transition.places))
  return transform.new(self.column, self.row, transition)
end

---@param size dttplus.Size
---@return dttplus.TransformState[] in the order of mts_idx
function transform.mts(size)
  return plain.map(MTS_PAIRS, function(pair)
    local row, column = kernel.standard(pair[1], size.width), kernel.standard(pair[2], size.height)
    return transform.new(row, column)
  end)
end

local several = types.list(transform.type, "transforms")

-- Gives a list of states.
---@type dttplus.Type
transform.list = {
  name = "a transform or a list of transforms",
  accept = function(value, what)
    local states = several.accept(value, what) or { transform.type.accept(value) }
    if #states > MAX_TRANSFORMS then
      api.fail("%s has %d transforms; the limit is %d", what, #states, MAX_TRANSFORMS)
    end
    return states[1] and states
  end,
}

---@param states dttplus.TransformState[]
---@return (userdata|false)[] handles the three parts of each transform, as the core reads them
function transform.handles(states)
  local handles = {}
  for i, state in ipairs(states) do
    handles[3 * i - 2], handles[3 * i - 1] = state.row.handle, state.column.handle
    handles[3 * i] = state.transition and state.transition.handle or false
  end
  return handles
end

---@param self dttplus.TransformState
---@param input dttplus.Blocks
---@param options { from: string, to: string }
---@return table blocks
local function apply(self, input, options)
  if input.size ~= self.size then
    api.fail("the transform is %s, but the blocks are %s", self.size, input.size)
  elseif options.from == options.to then
    api.fail('options "from" and "to" are both "%s", which leaves nothing to do', options.to)
  end
  local handles = transform.handles { self }
  return blocks.wrap(core.transform_blocks(input.handle, handles, options.from, options.to)).object
end

---@param self dttplus.TransformState
---@return number[][] basis a row for each coefficient and a column for each sample, in row order
function transform.matrix(self)
  return class.matrix(
    core.transform_matrix(transform.handles { self }, self.size.width, self.size.height))
end

---@param options table of `dtt.transform`
---@return dttplus.TransformState? base nil for a matrix over the samples
local function base_of(options)
  local base, row, column = options.base, options.row, options.column
  if base and (row or column) then
    api.fail('option "base" takes the place of "row" and "column"; give one or the others')
  elseif base and base.transition then
    api.fail('option "base" must be a separable transform, and this one is not')
  elseif not base and (row or column or not options.matrix) then
    if not (row and column) then
      api.fail('option "%s" is missing; it must be %s', row and "column" or "row",
        kernel.source.name)
    end
    base = transform.new(row, column)
  end
  if base and options.size and options.size ~= base.size then
    api.fail('option "size" is %s, but the kernels make %s', options.size, base.size)
  end
  return base
end

local matrix_or_graph = {
  name = "a matrix or a graph",
  accept = function(value, what)
    local source = graph.type.accept(value)
    return source and graph.basis(source) or matrix.type.accept(value, what)
  end,
  hint = matrix.type.hint,
}

api.define({
  name = "dtt.transform",
  topic = TOPIC,
  summary = "Makes a separable transform of two kernels, or a non-separable one of a matrix.",
  details = "As a row or a column, a graph or a matrix runs as an 8-bit dense kernel. `matrix` has "
    .. "orthonormal rows and up to 256 columns, and runs in 16 bits; integers at a scale such as "
    .. "128 are kept as they are. Its outputs take the places of its inputs, in the order of "
    .. "VVC's scan. With fewer rows than columns they come first in the scan, and every other "
    .. "coefficient is zero. Any matrix may be the path of a .npy file.",
  options = {
    { "row", kernel.source, "Runs along each row, and sets the width." },
    { "column", kernel.source, "Runs down each column, and sets the height." },
    { "base", transform.type, "A separable transform, in place of `row` and `column`." },
    { "matrix", matrix_or_graph, "Follows the base. Without a base, it is over the samples in row "
      .. "order. A graph stands for its basis." },
    { "places", nonseparable.places, "The base coefficient that each column of `matrix` takes, in "
      .. "the top-left 16x16. By default, the first in VVC's scan." },
    { "size", types.size, "The shape of the block, for a matrix over the samples of a rectangle." },
  },
  returns = "A transform.",
  example = "local graph = dtt.graph { size = 8, alpha = 0.4 }\n"
    .. 'local base = dtt.transform { row = graph:integer(), column = dtt.kernel("dst7", 4) }\n'
    .. "print(dtt.transform { base = base, matrix = { { 0.6, 0.8 }, { -0.8, 0.6 } } })",
}, function(options)
  local base = base_of(options)
  if options.places and not (base and options.matrix) then
    api.fail('option "places" needs a base and a matrix')
  elseif not options.matrix then
    return options.base and api.fail('option "base" needs option "matrix"') or base.object
  end
  local rows = nonseparable.check_rows(options.matrix)
  if base then
    return transform.new(base.row, base.column,
      nonseparable.place(nonseparable.from_rows(rows, 1), base.size, options.places)).object
  end
  local size = samples.size_for(#rows[1], options.size)
  local row, column, gain = samples.base(size)
  return transform.new(row, column,
    nonseparable.place(nonseparable.from_rows(rows, gain), size, samples.places(size))).object
end)

transform.type:method({
  name = "transform:matrix",
  topic = TOPIC,
  summary = "The basis that the transform really applies, at unit scale.",
  returns = "A matrix with a row for each coefficient and a column for each sample, both in row "
    .. "order. A coefficient that is always zero has a row of zeros.",
  example = "print(dtt.mts(4)[2]:matrix())",
}, transform.matrix)

api.define({
  name = "dtt.mts",
  topic = TOPIC,
  summary = "VVC's five transforms for a block size.",
  arguments = { { "size", types.size, "The size of the blocks." } },
  returns = "A list of transforms, in the order of `mts_idx`.",
  example = "print(dtt.mts(8)[3])",
}, function(size)
  return plain.map(transform.mts(size), function(state) return state.object end)
end)

local ONE_BLOCK = [[
local row = { 1, 2, 3, 4 }
local blocks, transform = dtt.blocks { { row, row, row, row } }, dtt.mts(4)[2]
]]

transform.type:method({
  name = "transform:forward",
  topic = TOPIC,
  summary = "Transforms blocks: both base DTTs, and then the transitions.",
  details = "Coefficients have VVC's scale, rounding and 16-bit range. A standard or dense kernel "
    .. "is all base.",
  arguments = { { "blocks", blocks.type, "Residuals, or base coefficients." } },
  options = {
    { "from", types.choice("pixels", "base"), 'With "base", only the transitions run.',
      default = "pixels" },
    { "to", types.choice("coefficients", "base"), 'With "base", only the base DTTs run.',
      default = "coefficients" },
  },
  returns = "Blocks of coefficients.",
  example = ONE_BLOCK .. "print(transform:forward(blocks)[1])",
}, apply)

transform.type:method({
  name = "transform:inverse",
  topic = TOPIC,
  summary = "Undoes `forward`, as a decoder does.",
  arguments = { { "coefficients", blocks.type, "Any 16-bit values." } },
  options = {
    { "from", types.choice("coefficients", "base"), 'With "base", only the base DTTs run.',
      default = "coefficients" },
    { "to", types.choice("pixels", "base"), 'With "base", only the transitions run.',
      default = "pixels" },
  },
  returns = "Blocks of residuals, or of base coefficients.",
  example = ONE_BLOCK .. "print(transform:inverse(transform:forward(blocks))[1])",
}, apply)

return transform
