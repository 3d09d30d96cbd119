-- A model as one C header.
local api = require "dttplus.api"
local core = require "dttplus.core"
local kernel = require "dttplus.kernel"
local kernel_tables = require "dttplus.export.kernels"
local layout_of = require "dttplus.model.layout"
local model = require "dttplus.model"
local plain = require "dttplus.plain"
local source = require "dttplus.export.source"
local template = require "dttplus.export.template"
local test_vectors = require "dttplus.export.vectors"
local types = require "dttplus.types"
local version = require "dttplus.version"

---@class dttplus.Dictionary the kernels of all sizes, each once
---@field kernels dttplus.KernelState[]
---@field numbers table<string, integer> places from 0, by hash

---@param dictionary dttplus.Dictionary
---@param state dttplus.KernelState
---@return integer
local function number_of(dictionary, state)
  local hash = kernel.hash(state)
  if not dictionary.numbers[hash] then
    dictionary.numbers[hash] = #dictionary.kernels
    table.insert(dictionary.kernels, state)
  end
  return dictionary.numbers[hash]
end

---Adds the pairs and the mode map of one size.
---@param out string[]
---@param dictionary dttplus.Dictionary
---@param size dttplus.Size
---@param layout dttplus.Layout
---@return string initialiser
local function add_size(out, dictionary, size, layout)
  local numbers = plain.map(layout.kernels, function(each) return number_of(dictionary, each) end)
  local pairings, firsts, modes = {}, {}, {}
  for i, list in ipairs(layout.lists) do
    firsts[i] = #pairings
    for _, pair in ipairs(list) do
      pairings[#pairings + 1] = source.braces { numbers[pair[1]], numbers[pair[2]] }
    end
  end
  for mode = 0, math.max(table.unpack(plain.sorted_keys(layout.modes[size]))) do
    local own = layout.modes[size][mode]
    modes[mode + 1] = source.braces(own
      and { firsts[own.list], #layout.lists[own.list], own.flipped and 1 or 0 } or { 0, 0, 0 })
  end
  local modes_name, pairs_name = "dttplus_modes_" .. size.name, "dttplus_pairs_" .. size.name
  out[#out + 1] = source.array("dttplus_pair", pairs_name, pairings)
  out[#out + 1] = source.array("dttplus_mode", modes_name, modes)
  return source.braces { size.width, size.height, #modes, modes_name, pairs_name }
end

---@param self dttplus.Model
---@return integer
local function most_candidates(self)
  local most = 0
  for _, modes in pairs(self.sizes) do
    for _, entry in pairs(modes) do most = math.max(most, #entry.candidates) end
  end
  return most
end

---@param self dttplus.Model
---@return table<string, string|integer> values for the template's blanks
local function blanks_of(self)
  local sizes, maps = types.sorted_sizes(self.sizes), {}
  local dictionary = { kernels = {}, numbers = {} }
  local rows = plain.map(sizes, function(size)
    return add_size(maps, dictionary, size, layout_of { [size] = self.sizes[size] })
  end)
  local tables = table.concat({ kernel_tables(dictionary.kernels), table.concat(maps, "\n\n"),
    source.array("dttplus_size", "dttplus_sizes", rows, 1) }, "\n\n")
  local count = #dictionary.kernels
  return {
    version = version, summary = tostring(self.object):gsub("[^\n]+", "//     %0"),
    width = sizes[1].width, height = sizes[1].height, max_candidates = most_candidates(self),
    fingerprint = model.fingerprint(self), index = self.index,
    kernel_number = count <= 1 << 8 and "uint8_t" or count <= 1 << 16 and "uint16_t" or "uint32_t",
    tables = tables, vectors = test_vectors(self, dictionary.numbers),
    -- In the include guard, so that a second model under one prefix is an error and is not skipped.
    digest = core.md5(self.index .. tables):sub(1, 12),
  }
end

-- C and C++ reserve names that start with an underscore or hold two in a row.
local identifier = types.where("a C identifier of up to 32 characters, with underscores only "
  .. "singly and inside it", function(value)
  return type(value) == "string" and #value <= 32 and value:find("^[A-Za-z][A-Za-z0-9_]*$")
    and not (value .. "_"):find("__")
end)

model.type:method({
  name = "model:export",
  topic = "Models",
  summary = "Writes the model as one header for C99 and C++, atomically.",
  details = "It has the tables, the mode map, forward and inverse functions that match the "
    .. "library bit for bit, and test vectors. Its first lines say how to call it.",
  arguments = { { "path", types.path, "Where to." } },
  options = {
    { "prefix", identifier, "Starts every name, in capitals for constants.", default = "dttplus" },
  },
  example = [[
local graph = dtt.graph { size = 4, alpha = 2 }
local model = dtt.model { { transforms = dtt.transform { row = graph, column = graph } } }
local path = os.tmpname()
model:integer({ form = "lifting" }):export(path)
os.remove(path)]],
}, function(self, path, options)
  if self.shards then api.fail("this model is one shard; `dtt.merge` them all first") end
  if not next(self.sizes) then api.fail("the model has no candidates to export") end
  if layout_of(self.sizes).tables[1] then api.fail("non-separable candidates have no export") end
  local header = template:gsub("@([a-z_]+)@", blanks_of(self))
  local prefixes = { dttplus_ = options.prefix .. "_", DTTPLUS_ = options.prefix:upper() .. "_" }
  core.write_file(path, (header:gsub("[dD][tT][tT][pP][lL][uU][sS]_", prefixes)))
end)
