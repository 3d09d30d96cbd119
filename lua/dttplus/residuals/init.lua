-- Residual sets: blocks of several sizes, each labelled with a mode.
local api = require "dttplus.interface.api"
local arrays = require "dttplus.residuals.arrays"
local blocks = require "dttplus.residuals.blocks"
local class = require "dttplus.interface.class"
local core = require "dttplus.core"
local extension = require "dttplus.storage.extension"
local file = require "dttplus.residuals.file"
local merge = require "dttplus.residuals.merge"
local plain = require "dttplus.base.plain"
local readable = require "dttplus.base.readable"
local text = require "dttplus.base.text"
local types = require "dttplus.interface.types"

---@class dttplus.Group the blocks of one size
---@field blocks userdata
---@field modes string a byte a block
---@field pictures? string a native int32 a block
---@field keys? string a native uint64 a block
---@field qps? string an int8 a block
---@field flags? string a byte a block, as src/blocks/group.h defines them
---@field counts? table<integer, integer> how often each mode was chosen, before sampling

---@class dttplus.Set
---@field depth integer
---@field groups table<dttplus.Size, dttplus.Group>
---@field sources? table<integer, dttplus.Source> by picture, from 0
---@field origin? dttplus.Origin
---@field object? table

local TOPIC = "Residual sets"

local residuals = {}

local indexes = setmetatable({}, { __mode = "k" })

---@param group dttplus.Group
---@return { order: userdata, held: table<integer, integer> } made at the first need
local function index_of(group)
  if not indexes[group] then
    local order, held = core.index_modes(group)
    indexes[group] = { order = order, held = held }
  end
  return indexes[group]
end

---@param set dttplus.Set
---@param size dttplus.Size
---@return table<integer, integer> the number of blocks of each mode that has any
function residuals.modes(set, size)
  return set.groups[size] and plain.copy(index_of(set.groups[size]).held) or {}
end

---A random choice of a mode's blocks, in random order. A smaller limit gives a prefix of it.
---@param set dttplus.Set
---@param size dttplus.Size
---@param mode integer
---@param limit integer
---@param seed integer
---@return userdata handle
---@return integer[]? pictures of each block, if the set knows them
---@return string? qps
---@return string? flags
function residuals.sample(set, size, mode, limit, seed)
  local group = set.groups[size]
  if not group then return blocks.from_matrices({}, size, set.depth) end
  return core.blocks_of_mode(group, index_of(group).order, mode, limit, seed)
end

---@param set dttplus.Set
---@return string
local function show(set)
  local title = ("%sresidual set, depth %d"):format(
    set.fields.prediction == "inter" and "inter " or "", set.depth)
  if set.sources then
    title = title .. ", from " .. text.count(#plain.sorted_keys(set.sources), "picture")
  end
  if set.origin and set.origin.preset ~= "basic" then
    title = title .. (set.origin.preset and ", by preset " .. set.origin.preset or ", by streams")
  end
  local shards = set.origin and set.origin.shards
  if shards then
    title = ("%s, shard %s of %d"):format(title, table.concat(shards.parts, "+"), shards.count)
  end
  local rows = { { "size", "blocks", "modes", "blocks a mode" } }
  for _, size in ipairs(types.sorted_sizes(set.groups)) do
    local modes, least, most = 0, math.maxinteger, 0
    for _, count in pairs(index_of(set.groups[size]).held) do
      modes, least, most = modes + 1, math.min(least, count), math.max(most, count)
    end
    rows[#rows + 1] = { size.name, tostring(#set.groups[size].modes), tostring(modes),
      least >= most and tostring(most) or ("%d to %d"):format(least, most) }
  end
  return title .. "\n" .. text.columns(rows, 1)
end

local Set = class.new {
  noun = "set",
  summary = "Residual blocks of one or more sizes, each labelled with a mode.",
  fields = {
    { "depth", "The bit depth of the pictures that they come from." },
    { "sizes", 'The sizes, smallest first, by name: `{"8x8", "16x16"}`.' },
    { "prediction", '"intra" or "inter"; nil for a dump.' },
    { "preset", "The one that extracted it; nil if it comes from streams or a dump." },
    { "tools", 'Whether each coding tool was on. Streams tell "dep_quant", "mts" and "lfnst".' },
  },
  show = show,
}
Set.name = "a residual set"
residuals.type = Set

---@param set dttplus.Set
---@return dttplus.Set
function residuals.wrap(set)
  local shards = set.origin and set.origin.shards
  if shards and #shards.parts == shards.count then set.origin.shards = nil end
  set.fields = { depth = set.depth, sizes = plain.map(types.sorted_sizes(set.groups), tostring),
    prediction = set.origin and (set.origin.prediction or "intra"),
    preset = set.origin and set.origin.preset, tools = set.origin and set.origin.tools }
  return Set:wrap(set)
end

---@param path string
---@param options? dttplus.ReadOptions
---@return dttplus.Set
function residuals.open(path, options)
  return residuals.wrap(file.read_set(path, options or {}))
end

---@param sets dttplus.Set[] at least one
---@return dttplus.Set
function residuals.merge(sets)
  return residuals.wrap(merge(sets))
end

---@param kind dttplus.ListKind
---@param plural string
---@return dttplus.Type
local function labels_type(kind, plural)
  local label = types.integer(0, kind.high)
  return types.either(label, types.list(label, plural, 0), types.path)
end

local PARTS = {
  { "blocks", types.either(blocks.type, blocks.source), required = true },
  { "modes", labels_type(arrays.BYTES, "modes") },
  { "pictures", labels_type(arrays.IDS, "pictures") },
}

---@param given table by name or by position
---@return table parts by name
local function checked_parts(given)
  for key in next, given do
    if type(key) ~= "string" and not PARTS[key] then
      api.fail("the table must be {blocks, modes}; a list of matrices goes in as its blocks")
    end
  end
  return api.check_fields(PARTS, given)
end

---@param given integer|integer[]|string one label for all, a list, or the path of a .npy file
---@param name string
---@param kind dttplus.ListKind
---@param count integer
---@return string
local function packed_labels(given, name, kind, count)
  if type(given) == "number" then return string.pack(kind.code, given):rep(count) end
  if type(given) == "string" then
    if arrays.format_of(given) ~= "npy" then
      api.fail("%s: the %s must be a .npy file", given, name)
    end
    local source <close> = arrays.open(given, "npy")
    return source:packed("", kind, count, count)
  end
  if #given ~= count then
    api.fail('field "%s" has %s, for %s; it needs one for each', name, text.count(#given, "item"),
      text.count(count, "block"))
  end
  return arrays.pack(kind, given)
end

---@param source dttplus.Blocks|integer[][][]|string
---@param options dttplus.ReadOptions
---@return { blocks: userdata, modes: string?, pictures: string? }
local function group_of(source, options)
  if type(source) == "string" or not source.handle then return blocks.read(source, options) end
  for _, name in ipairs { "size", "depth" } do
    if options[name] and options[name] ~= source[name] then
      api.fail('the blocks have %s %s, but the option "%s" is %s', name, source[name], name,
        options[name])
    end
  end
  return { blocks = source.handle }
end

---@param parts table checked
---@param options dttplus.ReadOptions
---@return dttplus.Set
local function assemble(parts, options)
  local group = group_of(parts.blocks, options)
  core.check_residuals(group.blocks)
  local width, height, depth, count = core.blocks_shape(group.blocks)
  if parts.modes or not group.modes then
    group.modes = packed_labels(parts.modes or 0, "modes", arrays.BYTES, count)
  end
  if parts.pictures then
    group.pictures = packed_labels(parts.pictures, "pictures", arrays.IDS, count)
  end
  return residuals.wrap { depth = depth, groups = { [types.block_size_of(width, height)] = group } }
end

local SMALL_SET = [[
local a, b = { 1, 2, 3, 4 }, { 0, 0, 5, -5 }
local set = dtt.residuals { blocks = { { a, a, a, a }, { b, b, a, b } }, modes = { 18, 50 } }
]]

api.define({
  name = "dtt.residuals",
  topic = TOPIC,
  summary = "Makes a residual set from another codec's dump, or from blocks.",
  details = "In `{blocks, modes, pictures}`, by name or position, `blocks` is a blocks object, "
    .. "matrices or a path. `modes` (0 to 255; 0 by default) and `pictures` (optional, for "
    .. "intervals) are each a list, one number for all blocks, or the path of a .npy file.",
  arguments = { { "source", types.either(types.path, types.table),
    "A .npz, .npy or text file, or `{blocks, modes}`." } },
  options = blocks.READ_OPTIONS,
  returns = "A residual set.",
  example = SMALL_SET .. "print(set)",
}, function(source, options)
  if type(source) == "string" then return residuals.open(source, options).object end
  return assemble(checked_parts(source), options).object
end)

local CHOICE = {
  { "size", types.block_size, "Needed if the set has more than one." },
  { "mode", types.mode, "Only the blocks of this mode, which may be none." },
}

---@param set dttplus.Set
---@param options { size?: dttplus.Size, mode?: integer }
---@return userdata blocks
---@return string? qps
local function chosen_blocks(set, options)
  local sizes = types.sorted_sizes(set.groups)
  local group = set.groups[options.size or #sizes == 1 and sizes[1]]
  if not group then
    api.fail("%s; the set has %s",
      options.size and "there are no blocks of " .. options.size.name or 'option "size" is missing',
      #sizes == 0 and "none" or text.series(set.fields.sizes, "and"))
  end
  if not options.mode then return group.blocks, group.qps end
  local handle, _, qps = core.blocks_of_mode(group, index_of(group).order, options.mode)
  return handle, qps
end

Set:method({
  name = "set:blocks",
  topic = TOPIC,
  summary = "The blocks of one size, in the set's order.",
  options = CHOICE,
  returns = "Blocks.",
  example = SMALL_SET .. "print(set:blocks { size = 4, mode = 50 }[1])",
}, function(self, options)
  return blocks.wrap((chosen_blocks(self, options))).object
end)

Set:method({
  name = "set:qps",
  topic = TOPIC,
  summary = "The QP of each block that `set:blocks` gives.",
  options = CHOICE,
  returns = "A list; nil for a dump, or for a set that release 1 extracted.",
  example = "local set = dtt.extract(dtt.scene { width = 64, height = 64 })\n"
    .. "print(set:qps { size = 8 }[1])",
}, function(self, options)
  local _, qps = chosen_blocks(self, options)
  if not qps then return nil end
  local list = {}
  for i = 1, #qps do list[i] = string.unpack("i1", qps, i) end
  return class.matrix(list)
end)

Set:method({
  name = "set:counts",
  topic = TOPIC,
  summary = 'How many blocks the set holds, by size and mode: `counts["8x8"][18]`.',
  details = "A mode with no blocks is absent.",
  returns = "The counts; and, if the set knows it, how often each was chosen before sampling.",
  example = SMALL_SET .. 'print(set:counts()["4x4"][18])',
}, function(self)
  local held, chosen = {}, {}
  for size, group in pairs(self.groups) do
    held[size.name], chosen[size.name] = residuals.modes(self, size), plain.copy(group.counts)
  end
  return readable.titled(held, "Blocks held, as mode = count"),
    next(chosen) and readable.titled(chosen, "Blocks chosen before sampling")
end)

Set:method({
  name = "set:save",
  topic = TOPIC,
  summary = "Saves the set as a NumPy .npz file, atomically.",
  arguments = { { "path", types.path, "Where to." } },
  example = SMALL_SET .. "local path = os.tmpname()\nset:save(path)\n"
    .. "print(dtt.residuals(path))\nos.remove(path)",
}, function(self, path)
  local format = extension.of(path)
  if format == "npy" or format == "csv" or format == "txt" then
    api.fail("%s: a set is saved as .npz; set:blocks():save(path) writes .%s", path, format)
  end
  file.save_set(self, path)
  extension.warn_unless(path, "npz", "this is saved as NumPy's .npz, the one format of a set")
end)

return residuals
