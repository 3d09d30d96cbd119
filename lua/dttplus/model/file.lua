-- Models as JSON. The integer tables are stored as they are, and loading derives none again.
local api = require "dttplus.interface.api"
local document = require "dttplus.storage.document"
local extension = require "dttplus.storage.extension"
local kernel = require "dttplus.transform.kernel"
local layout_of = require "dttplus.model.layout"
local methods = require "dttplus.train.methods"
local model = require "dttplus.model"
local nonseparable = require "dttplus.transform.nonseparable"
local plain = require "dttplus.base.plain"
local records = require "dttplus.model.records"
local transform = require "dttplus.transform"
local types = require "dttplus.interface.types"

local record, required = document.record, document.required

local MAX_ITEMS, MAX_LISTS = 1 << 14, 16 * 256
local LIMITS = { kernels = MAX_ITEMS, tables = MAX_ITEMS, places = MAX_ITEMS, lists = MAX_LISTS }
local SINCE_VERSION_2 = { "tables", "places", "lists", "replaces" }

local CANDIDATES = types.list(types.list(types.integer(1, MAX_ITEMS), "kernels", 2), "pairs")
local MODE = record {
  required("mode", types.mode),
  { "candidates", CANDIDATES },
  { "list", types.integer(1, MAX_LISTS) },
  { "transposed", types.boolean },
  { "blocks", types.integer(0, math.maxinteger) },
  { "borrowed", types.set(types.mode, "modes") },
}
local SIZE = record { required("size", types.size), required("modes", types.list(MODE, "modes")) }
local TRAINING = record {
  required("options", record(methods.stored_options)),
  required("depth", types.depth),
  required("data", types.string),
  { "pictures", types.list(types.string, "hashes", 0) },
}

---@class dttplus.Parts what a file's candidates name by number
---@field kernels dttplus.KernelState[]
---@field tables dttplus.NonseparableTable[]
---@field places string[]

---@param list integer[][]
---@param parts dttplus.Parts
---@param subject string names the list in an error
---@param size? dttplus.Size that of its first candidate by default
---@return dttplus.TransformState[]
local function read_list(list, parts, subject, size)
  if #list > model.MAX_CANDIDATES then
    api.fail("%s has more than %d candidates", subject, model.MAX_CANDIDATES)
  end
  return plain.map(list, function(numbers, i)
    local row, column = parts.kernels[numbers[1]], parts.kernels[numbers[2]]
    local own, places = parts.tables[numbers[3]], parts.places[numbers[4]]
    local found = row and column and types.size_of(row.size, column.size)
    local name = ("candidate %d of %s"):format(i, subject)
    size = size or found
    if not found or found ~= size then
      api.fail("%s is out of range: it must name two of the kernels%s", name,
        size and (", of sizes %d and %d"):format(size.width, size.height) or "")
    elseif #numbers > (not own and 2 or places and 4 or 3) then
      api.fail("%s is out of range: after its kernels it may name one of the tables, and then one "
        .. "of the places", name)
    end
    return transform.new(row, column,
      own and api.blame(name, nonseparable.place, own, size, places))
  end)
end

---@param contents table
---@return dttplus.Parts
local function read_parts(contents)
  for _, name in ipairs(contents.version == 1 and SINCE_VERSION_2 or {}) do
    if contents[name] ~= nil then api.fail('field "%s" needs format version 2', name) end
  end
  return {
    kernels = plain.map(contents.kernels, function(each, number)
      return api.blame("kernel " .. number, records.to_kernel, each, contents.version)
    end),
    tables = plain.map(contents.tables or {}, function(each, number)
      return api.blame("table " .. number, records.to_table, each)
    end),
    places = contents.places or {},
  }
end

---@param contents table
---@return dttplus.Model
local function open(contents)
  local parts, sizes, transposes = read_parts(contents), {}, {}
  local lists = plain.map(contents.lists or {}, function(list, number)
    return read_list(list, parts, "list " .. number)
  end)
  ---@param size dttplus.Size
  ---@param entry table
  ---@return dttplus.TransformState[]
  local function candidates_of(size, entry)
    local subject, list = ("mode %d of %s"):format(entry.mode, size), lists[entry.list]
    local wanted = contents.version == 1 and "candidates" or "list"
    if not entry[wanted] or entry.candidates and (entry.list or entry.transposed) then
      api.fail('%s must give its candidates by the field "%s" alone', subject, wanted)
    elseif entry.candidates then
      return read_list(entry.candidates, parts, subject, size)
    elseif list and entry.transposed then
      transposes[list] = transposes[list] or plain.map(list, transform.transposed)
      list = transposes[list]
    end
    return list and list[1].size == size and list
      or api.fail("%s is out of range: it must name a list of that size", subject)
  end
  for _, group in ipairs(contents.sizes) do
    if sizes[group.size] then api.fail("size %s comes twice", group.size) end
    local modes = {}
    for _, entry in ipairs(group.modes) do
      if modes[entry.mode] then api.fail("mode %d of %s comes twice", entry.mode, group.size) end
      modes[entry.mode] = { candidates = candidates_of(group.size, entry), blocks = entry.blocks,
        borrowed = entry.borrowed }
    end
    sizes[group.size] = modes
  end
  return model.wrap { sizes = sizes, index = contents.index, replaces = contents.replaces,
    training = contents.training, design = contents.design, shards = contents.shards,
    stored_kernels = parts.kernels, file_version = contents.version }
end

local FORMAT = document.register {
  name = "dttplus-model",
  version = 2,
  fields = {
    required("index", model.INDEX_OPTION[2]),
    required("kernels", types.list(types.table, "kernels", 0)),
    required("sizes", types.list(SIZE, "sizes", 0)),
    { "tables", types.list(types.table, "tables", 0) },
    { "places", types.list(records.bytes, "places", 0) },
    { "lists", types.list(CANDIDATES, "lists of candidates", 0) },
    { "replaces", types.boolean },
    { "training", TRAINING },
    { "design", record(model.integer_options) },
    { "shards", document.shards },
  },
  longest = LIMITS,
  open = open,
}

---@param source dttplus.GraphState
---@return string the same for graphs that were given alike
local function name_of_graph(source)
  local fields = source.fields
  if source.kind == "dtt+" then
    return string.pack("nnjz", fields.alpha, fields.beta, fields.node, fields.base)
  end
  local rows = fields.edges and { fields.edges, fields.loops } or source.definition.laplacian
  return table.concat(plain.map(rows, function(row)
    return ("n"):rep(#row):pack(table.unpack(row))
  end))
end

---Kernels with the same integers stay apart where their graphs differ.
---@param state dttplus.KernelState
---@return string
local function name_of(state)
  return kernel.hash(state) .. (state.graph and name_of_graph(state.graph) or "")
end

---Version 1, if release 1 would take the model for what it is.
---@param self dttplus.Model
---@return integer
local function version_for(self)
  if self.file_version then return self.file_version end
  local layout = layout_of(self.sizes, name_of)
  for _, each in ipairs(layout.kernels) do
    if each.graph and each.graph.kind ~= "dtt+" then return 2 end
  end
  local is_newer = self.replaces or self.design and (self.design.layers or self.design.matrices)
    or layout.tables[1] or model.fingerprint(self, 1) ~= model.fingerprint(self, 2)
  return is_newer and 2 or 1
end

---@param self dttplus.Model
---@param layout dttplus.Layout
---@param version integer
---@return table[]
local function sizes_of(self, layout, version)
  return plain.map(types.sorted_sizes(self.sizes), function(size)
    return { size = size.name, modes = plain.map(self.fields.modes[size.name], function(mode)
      local entry, use = self.sizes[size][mode], layout.modes[size][mode]
      local stored = { mode = mode, blocks = entry.blocks, borrowed = entry.borrowed }
      if version == 1 then
        stored.candidates = plain.map(layout.lists[use.list], function(pair)
          return use.flipped and { pair[2], pair[1] } or pair
        end)
      else
        stored.list, stored.transposed = use.list, use.flipped or nil
      end
      return stored
    end) }
  end)
end

---@param self dttplus.Model
---@param version integer
---@return table
local function contents_of(self, version)
  local layout = layout_of(self.sizes, name_of)
  for name, most in pairs(LIMITS) do
    if #layout[name] > most then
      api.fail("the model has %d %s; a file holds up to %d", #layout[name], name, most)
    end
  end
  local contents = { index = self.index, sizes = sizes_of(self, layout, version),
    training = self.training, design = self.design, shards = self.shards }
  contents.kernels =
    plain.map(layout.kernels, function(each) return records.of_kernel(each, version) end)
  if version > 1 then
    contents.replaces, contents.lists = self.fields.replaces, layout.lists
    contents.tables = plain.map(layout.tables, records.of_table)
    contents.places = plain.map(layout.places, records.hex)
  end
  return contents
end

local file = {}

---@param self dttplus.Model
---@param path string
function file.save(self, path)
  local version = version_for(self)
  document.save(FORMAT, contents_of(self, version), path, version)
  extension.warn_unless(path, "json", "this is saved as JSON; `model:export` writes .h and .npz")
end

model.type:method({
  name = "model:save",
  topic = "Models",
  summary = "Saves the model as JSON, atomically. `dtt.load` opens it.",
  arguments = { { "path", types.path, "Where to." } },
  example = model.EXAMPLE .. "local path = os.tmpname()\nmodel:save(path)\n"
    .. "print(dtt.load(path))\nos.remove(path)",
}, file.save)

return file
