-- Models as JSON. The integer tables are stored as they are, and loading derives none again.
local api = require "dttplus.api"
local document = require "dttplus.document"
local graph = require "dttplus.graph"
local kernel = require "dttplus.kernel"
local learner = require "dttplus.model.learner"
local model = require "dttplus.model"
local plain = require "dttplus.plain"
local transform = require "dttplus.transform"
local types = require "dttplus.types"

local record, required = document.record, document.required

local MAX_KERNELS = 1 << 14
local kernel_number = types.integer(1, MAX_KERNELS)

local MODE = record {
  required("mode", types.mode),
  required("candidates", types.list(types.list(kernel_number, "kernels", 2), "pairs")),
  { "blocks", types.integer(0, math.maxinteger) },
  { "borrowed", types.set(types.mode, "modes") },
}
local SIZE = record { required("size", types.size), required("modes", types.list(MODE, "modes")) }
local TRAINING = record {
  required("options", record(learner.stored_options)),
  required("depth", types.depth),
  required("data", types.string),
  { "pictures", types.list(types.string, "hashes", 0) },
}

---@param tables table
---@param number integer
---@return dttplus.KernelState
local function read_kernel(tables, number)
  local ok, result = pcall(function()
    local fields = tables.graph and api.check_options(graph.options, tables.graph, "field")
    tables.graph = nil
    return kernel.from_tables(tables, fields and graph.new(fields))
  end)
  if not ok then api.fail("kernel %d: %s", number, result) end
  return result
end

---@param size dttplus.Size
---@param entry table
---@param kernels dttplus.KernelState[]
---@return dttplus.Mode
local function read_mode(size, entry, kernels)
  if #entry.candidates > model.MAX_CANDIDATES then
    api.fail("mode %d of %s has more than %d candidates", entry.mode, size, model.MAX_CANDIDATES)
  end
  local candidates = plain.map(entry.candidates, function(pair, i)
    local row, column = kernels[pair[1]], kernels[pair[2]]
    if #pair > 2 or not row or not column or types.size_of(row.size, column.size) ~= size then
      api.fail("candidate %d of mode %d of %s is out of range: it must name two of the kernels, "
        .. "of sizes %d and %d", i, entry.mode, size, size.width, size.height)
    end
    return transform.new(row, column)
  end)
  return { candidates = candidates, blocks = entry.blocks, borrowed = entry.borrowed }
end

local FORMAT = document.register {
  name = "dttplus-model",
  version = 1,
  fields = {
    required("index", model.INDEX_OPTION[2]),
    required("kernels", types.list(types.table, "kernels", 0)),
    required("sizes", types.list(SIZE, "sizes", 0)),
    { "training", TRAINING },
    { "design", record(kernel.integer_options) },
    { "shards", document.shards },
  },
  longest = { kernels = MAX_KERNELS },
  open = function(contents)
    local kernels, sizes = plain.map(contents.kernels, read_kernel), {}
    for _, group in ipairs(contents.sizes) do
      if sizes[group.size] then api.fail("size %s comes twice", group.size) end
      local modes = {}
      for _, entry in ipairs(group.modes) do
        if modes[entry.mode] then api.fail("mode %d of %s comes twice", entry.mode, group.size) end
        modes[entry.mode] = read_mode(group.size, entry, kernels)
      end
      sizes[group.size] = modes
    end
    return model.wrap { sizes = sizes, index = contents.index, training = contents.training,
      design = contents.design, shards = contents.shards, stored_kernels = kernels,
      file_version = 1 }
  end,
}

---@param state dttplus.KernelState
---@return table
local function kernel_record(state)
  local tables = kernel.tables(state)
  tables.graph = state.graph and plain.copy(state.graph.fields)
  if tables.graph then tables.graph.weight = nil end
  return tables
end

---@param self dttplus.Model
---@return table
local function contents_of(self)
  local kernels, numbers = {}, {}
  ---@param state dttplus.KernelState
  ---@return integer
  local function number_of(state)
    local fields = state.graph and state.graph.fields
    local key = kernel.hash(state)
      .. (fields and string.pack("nnjz", fields.alpha, fields.beta, fields.node, fields.base) or "")
    if not numbers[key] then
      kernels[#kernels + 1] = kernel_record(state)
      numbers[key] = #kernels
    end
    return numbers[key]
  end
  local sizes = plain.map(types.sorted_sizes(self.sizes), function(size)
    return { size = size.name, modes = plain.map(self.fields.modes[size.name], function(mode)
      local entry = self.sizes[size][mode]
      return { mode = mode, blocks = entry.blocks, borrowed = entry.borrowed,
        candidates = plain.map(entry.candidates, function(each)
          return { number_of(each.row), number_of(each.column) }
        end) }
    end) }
  end)
  if #kernels > MAX_KERNELS then
    api.fail("the model has %d kernels; a file holds up to %d", #kernels, MAX_KERNELS)
  end
  return { index = self.index, kernels = kernels, sizes = sizes, training = self.training,
    design = self.design, shards = self.shards }
end

model.type:method({
  name = "model:save",
  topic = "Models",
  summary = "Saves the model as JSON, atomically. `dtt.load` opens it.",
  arguments = { { "path", types.path, "Where to." } },
  example = model.EXAMPLE .. "local path = os.tmpname()\nmodel:save(path)\n"
    .. "print(dtt.load(path))\nos.remove(path)",
}, function(self, path)
  document.save(FORMAT, contents_of(self), path)
end)
