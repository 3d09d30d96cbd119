-- Gives transforms another integer form. What several share is made once, and stays shared.
local api = require "dttplus.interface.api"
local kernel = require "dttplus.transform.kernel"
local nonseparable = require "dttplus.transform.nonseparable"
local samples = require "dttplus.transform.samples"
local transform = require "dttplus.transform"
local types = require "dttplus.interface.types"

---@class dttplus.Redesign
---@field options table those of `transform:integer`; with `matrices`, also kernels without graphs
---@field made table<any, table> kernels, tables and transforms, by what each was made from
---@field kernels dttplus.KernelState[] the new ones
local Redesign = {}
Redesign.__index = Redesign

local integer = { options = { table.unpack(kernel.integer_options) } }
table.insert(integer.options, { "layers", types.integer(1, nonseparable.MAX_LAYERS),
  "Non-separable lifting: the most layers of disjoint rotations." })

---@param options table
---@return dttplus.Redesign
function integer.start(options)
  if options.layers and options.form ~= "lifting" then
    api.fail('option "layers" does not apply to form = "%s"', options.form)
  end
  return setmetatable({ options = options, made = {}, kernels = {} }, Redesign)
end

---@param old dttplus.KernelState
---@return dttplus.KernelState
function Redesign:kernel(old)
  local source = old.graph or self.options.matrices and old.form == "dense" and kernel.hash(old)
  if source and not self.made[source] then
    self.made[source] = kernel.redesign(old, self.options)
    table.insert(self.kernels, self.made[source])
  end
  return source and self.made[source] or old
end

---The base stays as it is: another form could change the signs of the table's inputs.
---@param old dttplus.TransformState
---@return dttplus.TransformState
function Redesign:nonseparable(old)
  local own, size, places = old.transition.table, old.size, old.transition.places
  if not nonseparable.would_change(own, self.options) then return old end
  local gain = self.options.form == "lifting" and samples.gain_of(old)
  local key = gain and own.hash .. size.name .. places or own.hash
  if not self.made[key] then
    local rows = own.target or nonseparable.matrix(own)
    self.made[key] = nonseparable.redesign(
      gain and samples.over_dct2(rows, places, size, gain) or rows, self.options, own.weights)
  end
  local base = gain and transform.mts(size)[1] or old
  return transform.new(base.row, base.column,
    nonseparable.place(self.made[key], size, not gain and places or nil))
end

---@param old dttplus.TransformState
---@return dttplus.TransformState
function Redesign:transform(old)
  self.made[old] = self.made[old] or old.transition and self:nonseparable(old)
    or transform.new(self:kernel(old.row), self:kernel(old.column))
  return self.made[old]
end

transform.type:method({
  name = "transform:integer",
  topic = "Blocks and transforms",
  summary = "The same transform in another integer form.",
  details = '"lifting" makes rotations of any matrix, and "dense" makes a non-separable one of up '
    .. "to 64 columns 8-bit; both may change the signs of its rows. A non-separable transform "
    .. 'keeps its base. "sparse" changes only kernels that have a graph.',
  options = integer.options,
  returns = "A transform.",
  example = [[
local base = dtt.mts(4)[1]
local transform = dtt.transform { base = base, matrix = dtt.graph { size = 10 }:basis() }
print(transform:integer { form = "lifting", layers = 4 })]],
}, function(self, options)
  options.matrices = options.form == "lifting"
  local redesign = integer.start(options)
  local result = redesign:transform(self)
  for _, each in ipairs(redesign.kernels) do kernel.warn_of_skew(each) end
  return result.object
end)

return integer
