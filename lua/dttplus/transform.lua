-- Separable 2-D transforms: one kernel along the rows, and one down the columns.
local api = require "dttplus.api"
local blocks = require "dttplus.blocks"
local class = require "dttplus.class"
local core = require "dttplus.core"
local kernel = require "dttplus.kernel"
local plain = require "dttplus.plain"
local types = require "dttplus.types"

local TOPIC = "Blocks and transforms"
local MAX_TRANSFORMS = 64
local MTS_PAIRS = {
  { "dct2", "dct2" }, { "dst7", "dst7" }, { "dct8", "dst7" }, { "dst7", "dct8" },
  { "dct8", "dct8" },
}

---@class dttplus.TransformState
---@field row dttplus.KernelState
---@field column dttplus.KernelState
---@field size dttplus.Size
---@field object table

local transform = {}

transform.type = class.new {
  noun = "transform",
  summary = "A separable integer transform of blocks.",
  fields = {
    { "row", "The kernel that runs along each row: the horizontal transform." },
    { "column", "The kernel that runs down each column." },
    { "width", "The size of the row kernel." },
    { "height", "The size of the column kernel." },
  },
  show = function(self)
    return ("transform of %s\n  row:    %s\n  column: %s")
      :format(self.size, kernel.describe(self.row), kernel.describe(self.column))
  end,
}

---@param row dttplus.KernelState
---@param column dttplus.KernelState
---@return dttplus.TransformState
function transform.new(row, column)
  return transform.type:wrap {
    row = row, column = column, size = types.size_of(row.size, column.size),
    fields = { row = row.object, column = column.object, width = row.size, height = column.size },
  }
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

api.define({
  name = "dtt.transform",
  topic = TOPIC,
  summary = "Makes a separable transform. A graph or a matrix runs as an 8-bit dense kernel.",
  options = {
    { "row", kernel.source, "Runs along each row, and sets the width.", required = true },
    { "column", kernel.source, "Runs down each column, and sets the height.", required = true },
  },
  returns = "A transform.",
  example = "local graph = dtt.graph { size = 8, alpha = 0.4 }\n"
    .. 'print(dtt.transform { row = graph:integer(), column = dtt.kernel("dst7", 4) })',
}, function(options)
  return transform.new(options.row, options.column).object
end)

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
  summary = "Transforms blocks: both base DTTs, and then both transitions.",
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
