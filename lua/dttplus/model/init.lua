-- Models: the candidates that join VVC's five transforms, for each size and mode.
local api = require "dttplus.interface.api"
local class = require "dttplus.interface.class"
local core = require "dttplus.core"
local cost = require "dttplus.model.cost"
local integer = require "dttplus.transform.integer"
local kernel = require "dttplus.transform.kernel"
local layout_of = require "dttplus.model.layout"
local plain = require "dttplus.base.plain"
local shards = require "dttplus.storage.shards"
local text = require "dttplus.base.text"
local transform = require "dttplus.transform"
local types = require "dttplus.interface.types"

---@class dttplus.Mode what a model holds for one size and mode
---@field candidates dttplus.TransformState[]
---@field blocks? integer how many of the mode's own blocks training had
---@field borrowed? integer[] the other modes whose blocks it learned from

---@class dttplus.Training
---@field options table those of `dtt.train` that decide the result
---@field depth integer
---@field data string names the training set
---@field pictures? string[] the hashes of its pictures

---@class dttplus.Model
---@field sizes table<dttplus.Size, table<integer, dttplus.Mode>>
---@field index "unary"|"tree"
---@field replaces? boolean whether candidates take the place of MTS and LFNST
---@field file_version? integer of the file that it was loaded from
---@field training? dttplus.Training nil for a model put together by hand
---@field design? table the options of `model:integer`, once applied
---@field shards? dttplus.Shards
---@field name? string of a pretrained model
---@field stored_kernels? dttplus.KernelState[] of the file that it was loaded from
---@field object? table

local TOPIC = "Models"
local INTRA_MODES = 67

local model = { MAX_CANDIDATES = 59 }

model.INDEX_OPTION = { "index", types.choice("unary", "tree"),
  "How an index past the five is coded: by extending `mts_idx`, as the paper's models do, or "
    .. "by a flag and a binary tree, as pools and search models do.", default = "unary" }

---@param self dttplus.Model
---@return userdata codec_model the model as the picture codec sees it
function model.codec_model(self)
  if not self.codec_model then
    local transform_sets = {}
    for size, modes in pairs(self.sizes) do
      local transform_set_of = {} -- by list of candidates, which modes often share
      for mode, entry in pairs(modes) do
        if mode < INTRA_MODES then
          if not transform_set_of[entry.candidates] then
            transform_sets[#transform_sets + 1] = { width = size.width, height = size.height,
              modes = {}, transforms = transform.handles(entry.candidates) }
            transform_set_of[entry.candidates] = transform_sets[#transform_sets]
          end
          table.insert(transform_set_of[entry.candidates].modes, mode)
        end
      end
    end
    local codec_model, newest, first = core.codec_model(self.index, self.replaces, transform_sets)
    self.fingerprints = { first or false, newest }
    self.codec_model, self.suits_pictures = codec_model, transform_sets[1] ~= nil
    for _, transform_set in ipairs(transform_sets) do
      self.has_squares = self.has_squares or transform_set.width == transform_set.height
    end
  end
  return self.codec_model
end

---What streams of a version name the model by. Version 1 ignores rectangles, and cannot use what
---release 1 lacked; the model then goes by its newest name.
---@param self dttplus.Model
---@param version? integer by default 2, or 1 for a model from a file of version 1
---@return string
function model.fingerprint(self, version)
  model.codec_model(self)
  return self.fingerprints[version or self.file_version or 2] or self.fingerprints[2]
end

---@param self dttplus.Model
function model.warn_of_shard(self)
  if self.shards then
    api.warn("the model is only one shard of %d, and lacks the others' candidates; `dtt.merge` "
      .. "joins them", self.shards.count)
  end
end

---@param self dttplus.Model
---@param codec dttplus.Codec
---@return userdata codec_model
function model.codec_model_for_pictures(self, codec)
  local codec_model = model.codec_model(self)
  model.warn_of_shard(self)
  if not self.suits_pictures then
    api.warn("the model has no candidates for modes 0 to 66, so it cannot "
      .. "change how a picture is coded")
  elseif not (self.has_squares or codec.tools.mtt) then
    api.warn('the model has no candidates for square blocks, so without the tool "mtt" it cannot '
      .. "change how a picture is coded")
  end
  return codec_model
end

---Warns where measuring on this data would mislead.
---@param self dttplus.Model
---@param depth integer
---@param pictures { name: string, hash: string }[]
function model.check_test_data(self, depth, pictures)
  local training = self.training
  if not training then return end
  if training.depth ~= depth then
    api.warn("8-bit and 10-bit data are mixed: the model was trained at %d bits, and is tested at "
      .. "%d", training.depth, depth)
  end
  local trained_on, shared = {}, {}
  for _, hash in ipairs(training.pictures or {}) do trained_on[hash] = true end
  for _, picture in ipairs(pictures) do
    if trained_on[picture.hash] then shared[#shared + 1] = picture.name end
  end
  if shared[1] then
    api.warn("training and test share %s (%s%s), so the gain is overstated",
      text.count(#shared, "picture"), shared[1], shared[2] and " and more" or "")
  end
end

---@param size dttplus.Size
---@param modes table<integer, dttplus.Mode>
---@return string[] cells
local function summary_row(size, modes)
  local count, borrowers, least, most, forms = 0, 0, math.maxinteger, 0, {}
  for _, entry in pairs(modes) do
    count, borrowers = count + 1, borrowers + (entry.borrowed and 1 or 0)
    least, most = math.min(least, #entry.candidates), math.max(most, #entry.candidates)
    for _, each in ipairs(entry.candidates) do
      if each.transition then
        forms["2-D " .. each.transition.table.form] = true
      else
        forms[each.row.form], forms[each.column.form] = true, true
      end
    end
  end
  local costs = cost.of { [size] = modes }
  return { size.name, table.concat(plain.sorted_keys(forms), "+"), tostring(count),
    cost.range { min = least, max = most }, tostring(costs.kernels), cost.range(costs.multiplies),
    tostring(costs.bits), tostring(borrowers) }
end

---@param self dttplus.Model
---@return string
local function show(self)
  local rows = {
    { "size", "form", "modes", "candidates", "kernels", "multiplies", "bits", "modes that borrow" },
  }
  for _, size in ipairs(types.sorted_sizes(self.sizes)) do
    rows[#rows + 1] = summary_row(size, self.sizes[size])
  end
  return ("model%s by %s, %s index%s%s\n%s"):format(
    self.name and " " .. text.show(self.name) or "", self.fields.method or "hand", self.index,
    self.replaces and ", in place of MTS and LFNST" or "", shards.describe(self.shards),
    text.columns(rows, 2))
end

model.type = class.new {
  noun = "model",
  summary = "The candidate transforms for each block size and mode.",
  fields = {
    { "sizes", 'The sizes, smallest first, by name: `{"8x8", "16x16"}`.' },
    { "modes", 'The modes that have candidates: `modes["8x8"]` is a list.' },
    { "method", "How it was trained; nil if it was put together by hand." },
    { "index", 'How the index of a candidate is coded: "unary" or "tree".' },
    { "replaces", "Whether its candidates take the place of MTS and LFNST, or else join them." },
    { "blocks", 'How many of its own blocks each mode trained on: `blocks["8x8"][18]`.' },
    { "borrowed", 'Whose blocks a mode also learned from: `borrowed["8x8"][18]` lists modes.' },
    { "name", "The permanent name of a pretrained model." },
    { "fingerprint", "What a stream names it by: a hash of all that decoding a picture needs." },
  },
  index = function(self, key) return key == "fingerprint" and model.fingerprint(self) or nil end,
  show = show,
}

---@param self dttplus.Model
---@return dttplus.Model
function model.wrap(self)
  local fields = {
    sizes = plain.map(types.sorted_sizes(self.sizes), tostring), index = self.index,
    replaces = self.replaces or false,
    method = self.training and self.training.options.method, name = self.name,
    modes = {}, blocks = {}, borrowed = {},
  }
  for size, modes in pairs(self.sizes) do
    local blocks, borrowed = {}, {}
    for mode, entry in pairs(modes) do
      blocks[mode], borrowed[mode] = entry.blocks, entry.borrowed
    end
    fields.modes[size.name] = plain.sorted_keys(modes)
    fields.blocks[size.name], fields.borrowed[size.name] = blocks, borrowed
  end
  self.fields = fields
  return model.type:wrap(self)
end

---A model with other candidates, and the same history.
---@param self dttplus.Model
---@param sizes table<dttplus.Size, table<integer, dttplus.Mode>>
---@param design? table
---@return dttplus.Model
function model.derive(self, sizes, design)
  return model.wrap { sizes = sizes, index = self.index, training = self.training,
    replaces = self.replaces, design = design or self.design, shards = self.shards }
end

---@param self dttplus.Model
---@param size dttplus.Size
---@param mode integer
---@return dttplus.TransformState[]
function model.candidates(self, size, mode)
  local entry = self.sizes[size] and self.sizes[size][mode]
  return entry and entry.candidates or {}
end

---@param parts dttplus.Model[]
---@return dttplus.Model
function model.merge(parts)
  shards.check_complete(plain.map(parts, function(part) return part.shards or false end))
  shards.check_alike(plain.map(parts, function(part)
    local training = part.training or { options = {} }
    local settings = plain.copy(training.options)
    settings["training set"], settings["integer form"] = training.data, part.design
    return settings
  end))
  local sizes = {}
  for _, part in ipairs(parts) do
    for size, modes in pairs(part.sizes) do
      sizes[size] = sizes[size] or {}
      for mode, entry in pairs(modes) do sizes[size][mode] = entry end
    end
  end
  return model.wrap { sizes = sizes, index = parts[1].index, training = parts[1].training,
    replaces = parts[1].replaces, design = parts[1].design }
end

local ALL_INTRA_MODES = {}
for mode = 0, INTRA_MODES - 1 do ALL_INTRA_MODES[mode + 1] = mode end

local ENTRY = {
  { "size", types.size },
  { "modes", types.set(types.mode, "modes"), default = ALL_INTRA_MODES },
  { "transforms", transform.list, required = true },
}

---@param sizes table<dttplus.Size, table<integer, dttplus.Mode>>
---@param given table by name or by position
---@param position integer
local function add_entry(sizes, given, position)
  local entry = api.check_fields(ENTRY, given)
  local size = entry.size or entry.transforms[1].size
  if #entry.transforms > model.MAX_CANDIDATES then
    api.fail("entry %d has %d transforms; the limit is %d", position, #entry.transforms,
      model.MAX_CANDIDATES)
  end
  for i, each in ipairs(entry.transforms) do
    if each.size ~= size then
      api.fail("transform %d of entry %d is %s, but the entry is %s", i, position, each.size, size)
    end
  end
  sizes[size] = sizes[size] or {}
  for _, mode in ipairs(entry.modes) do
    if sizes[size][mode] then api.fail("mode %d of %s is in two entries", mode, size) end
    sizes[size][mode] = { candidates = entry.transforms }
  end
end

model.EXAMPLE = [[
local graph = dtt.graph { size = 8, alpha = 0.4 }
local transform = dtt.transform { row = graph, column = graph }
local model = dtt.model { { size = 8, modes = { 0, 1, 18 }, transforms = { transform } } }
]]

api.define({
  name = "dtt.model",
  topic = TOPIC,
  summary = "Puts a model together by hand.",
  arguments = { { "entries", types.list(types.table, "entries {size, modes, transforms}"),
    "`transforms` are the candidates of those `modes`: by default, 0 to 66." } },
  options = {
    model.INDEX_OPTION,
    { "replaces", types.boolean, "Where a block has candidates, they take the place of MTS and "
      .. "LFNST, whose indices are not sent.", default = false },
  },
  returns = "A model.",
  example = model.EXAMPLE .. "print(model)",
}, function(entries, options)
  local sizes = {}
  for position, entry in ipairs(entries) do add_entry(sizes, entry, position) end
  return model.wrap { sizes = sizes, index = options.index, replaces = options.replaces }.object
end)

model.type:method({
  name = "model:transforms",
  topic = TOPIC,
  summary = "A mode's candidates, without VVC's five.",
  arguments = { { "size", types.size, "The block size." }, { "mode", types.mode, "The mode." } },
  returns = "A list of transforms, in the order of their index. It is empty if there are none.",
  example = model.EXAMPLE .. "print(model:transforms(8, 18)[1])",
}, function(self, size, mode)
  return plain.map(model.candidates(self, size, mode), function(each) return each.object end)
end)

model.type:method({
  name = "model:cost",
  topic = TOPIC,
  summary = "The memory and the operations, for each size and for the whole model.",
  details = "What candidates share is counted once in a size, and once in the total.",
  returns = '`cost["8x8"]` and `cost.total` have `bits` and `bytes`, the maps of modes included; '
    .. "`kernels` and non-separable `matrices`, how many differ; `multiplies` and `adds` of a 1-D "
    .. "kernel; and `multiplies_per_sample` of a candidate past its base. The last three are "
    .. "`{min, median, max}` over all uses. `pairs` gives only the sizes.",
  example = model.EXAMPLE .. 'print(model:cost())\nprint(model:cost()["8x8"].bits)',
}, function(self)
  return cost.by_size(self.sizes)
end)

---Warns once of all the kernels that are far from orthogonal.
---@param kernels dttplus.KernelState[]
function model.warn_of_skew(kernels)
  local skewed, worst = 0, 0
  for _, each in ipairs(kernels) do
    local skew = each.form == "sparse" and kernel.skew(each)
    skewed, worst = skewed + (skew and 1 or 0), math.max(worst, skew or 0)
  end
  if skewed > 0 then
    api.warn("%d of %s %s far from orthogonal: Q Q^T - I reaches %s; "
      .. 'form = "lifting" suits any weight', skewed, text.count(#kernels, "kernel"),
      skewed == 1 and "is" or "are", text.number("%.2f", worst))
  end
end

---Makes each kernel and table anew, once.
---@param sizes table<dttplus.Size, table<integer, dttplus.Mode>>
---@param design table options of `model:integer`
---@return table<dttplus.Size, table<integer, dttplus.Mode>>
function model.redesign(sizes, design)
  local redesign, lists = integer.start(design), {}
  local result, order = {}, types.sorted_sizes(sizes)
  for s, size in ipairs(order) do
    result[size] = {}
    local modes = plain.sorted_keys(sizes[size])
    for m, mode in ipairs(modes) do
      local entry, done = sizes[size][mode], (s - 1 + (m - 1) / #modes) / #order
      core.progress("integer", done, done)
      lists[entry.candidates] = lists[entry.candidates]
        or plain.map(entry.candidates, function(each) return redesign:transform(each) end)
      result[size][mode] =
        { blocks = entry.blocks, borrowed = entry.borrowed, candidates = lists[entry.candidates] }
    end
  end
  model.warn_of_skew(redesign.kernels)
  return result
end

model.integer_options = { table.unpack(integer.options) }
table.insert(model.integer_options, { "matrices", types.boolean, "Lifting: also dense kernels "
  .. "without a graph. By default true for a model put together by hand." })

---@param self dttplus.Model
---@return boolean whether it has a dense kernel without a graph
local function has_matrices(self)
  for _, each in ipairs(layout_of(self.sizes, tostring).kernels) do
    if each.form == "dense" and not each.graph then return true end
  end
  return false
end

model.type:method({
  name = "model:integer",
  topic = TOPIC,
  summary = "Gives every candidate another integer form, as `transform:integer` does.",
  details = "Trained kernels without a graph, as in sep-KLT and search models, are integer already "
    .. "and by default stay as they are.",
  options = model.integer_options,
  returns = "A model.",
  example = model.EXAMPLE .. 'print(model:integer { form = "lifting" })',
}, function(self, options)
  if options.matrices == nil then
    options.matrices = options.form == "lifting" and not self.training and has_matrices(self)
  elseif options.form ~= "lifting" then
    api.fail('option "matrices" does not apply to form = "%s"', options.form)
  end
  options.matrices = options.matrices or nil
  return model.derive(self, model.redesign(self.sizes, options), options).object
end)

return model
