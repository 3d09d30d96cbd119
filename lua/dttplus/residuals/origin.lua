-- Where a set came from, as arrays: its source pictures, and how it was extracted.
local api = require "dttplus.interface.api"
local arrays = require "dttplus.residuals.arrays"
local plain = require "dttplus.base.plain"
local presets = require "dttplus.codec.presets"
local types = require "dttplus.interface.types"

---@class dttplus.Source
---@field name string
---@field hash string

---@class dttplus.Origin
---@field seed integer
---@field samples integer
---@field qps integer[] of the slices
---@field sizes dttplus.Size[]
---@field prediction? "inter" absent for intra blocks
---@field preset? string absent for streams
---@field tools table<string, boolean> of streams, only those that training heeds
---@field model? string a fingerprint
---@field inputs string the hash of the whole input list
---@field shards? { count: integer, parts: integer[] } absent from a complete set

local origin = {}

local MAX_ITEMS, MAX_TEXT = 1 << 20, 1 << 28

---@param list table[] arrays to save
---@param name string
---@param kind dttplus.ListKind
---@param value integer|integer[]
function origin.add_numbers(list, name, kind, value)
  local scalar = type(value) == "number"
  list[#list + 1] =
    { name, arrays.pack(kind, scalar and { value } or value), type = kind.type, scalar = scalar }
end

---Texts are bytes with a zero after each, since a file's name need not be UTF-8.
---@param list table[]
---@param name string
---@param texts string[]
local function add_texts(list, name, texts)
  local ended = plain.map(texts, function(item) return item .. "\0" end)
  list[#list + 1] = { name, table.concat(ended), type = "uint8" }
end

---@param file dttplus.Arrays
---@param name string
---@param least integer
---@param most integer
---@return string[]
local function read_texts(file, name, least, most)
  local bytes, texts, start = file:packed(name, arrays.BYTES, 0, MAX_TEXT), {}, 1
  while start <= #bytes and #texts <= most do
    local zero = bytes:find("\0", start, true) or #bytes + 1
    texts[#texts + 1], start = bytes:sub(start, zero - 1), zero + 1
  end
  if #texts < least or #texts > most then file:fail(name, "it has the wrong number of texts") end
  return texts
end

---@param list table[] arrays to save
---@param sources table<integer, dttplus.Source>
function origin.add_sources(list, sources)
  local ids = plain.sorted_keys(sources)
  if #ids > MAX_ITEMS then api.fail("the set has %d pictures; the limit is 2^20", #ids) end
  origin.add_numbers(list, "source_ids", arrays.IDS, ids)
  add_texts(list, "source_names", plain.map(ids, function(id) return sources[id].name end))
  add_texts(list, "source_hashes", plain.map(ids, function(id) return sources[id].hash end))
end

---@param file dttplus.Arrays
---@return table<integer, dttplus.Source>?
function origin.read_sources(file)
  if not file.index.source_hashes then return nil end
  local ids, sources = file:list("source_ids", arrays.IDS, 0, MAX_ITEMS), {}
  local names = read_texts(file, "source_names", #ids, #ids)
  local hashes = read_texts(file, "source_hashes", #ids, #ids)
  for i, id in ipairs(ids) do sources[id] = { name = names[i], hash = hashes[i] } end
  return sources
end

---@param list table[] arrays to save
---@param from dttplus.Origin
function origin.add(list, from)
  add_texts(list, "extract_inputs", { from.inputs })
  add_texts(list, "extract_model", { from.model })
  add_texts(list, "extract_sizes", plain.map(from.sizes, tostring))
  add_texts(list, "extract_preset", { from.preset })
  if from.prediction then add_texts(list, "extract_prediction", { from.prediction }) end
  local on, off = {}, {}
  for _, tool in ipairs(plain.sorted_keys(from.tools)) do
    table.insert(from.tools[tool] and on or off, tool)
  end
  add_texts(list, "extract_tools_on", on)
  add_texts(list, "extract_tools_off", off)
  origin.add_numbers(list, "extract_qps", arrays.QPS, from.qps)
  origin.add_numbers(list, "extract_samples", arrays.IDS, from.samples)
  origin.add_numbers(list, "extract_seed", arrays.BITS, from.seed)
  if from.shards then
    origin.add_numbers(list, "shard_count", arrays.IDS, from.shards.count)
    origin.add_numbers(list, "shard_parts", arrays.IDS, from.shards.parts)
  end
end

---@param file dttplus.Arrays
---@param name string
---@param kind dttplus.Type
---@param value any what the array holds
---@return any
local function checked(file, name, kind, value)
  return api.blame(file:subject(name), api.check, kind, value, "it")
end

---@param file dttplus.Arrays
---@return { count: integer, parts: integer[] }?
local function read_shards(file)
  if not file.index.shard_count then return nil end
  local count = file:scalar("shard_count", arrays.IDS)
  checked(file, "shard_count", types.integer(1, MAX_ITEMS), count)
  local parts = file:list("shard_parts", arrays.IDS, 1, count)
  parts = checked(file, "shard_parts", types.set(types.integer(1, count), "shards"), parts)
  return { count = count, parts = parts }
end

---Version 1 has neither, since it knew only one codec.
---@param file dttplus.Arrays
---@return string? preset
---@return table<string, boolean> tools
local function read_codec(file)
  if not file.index.extract_preset then return "basic", presets.codec("basic").tools end
  local preset, tools = read_texts(file, "extract_preset", 0, 1)[1], {}
  for name, is_on in pairs { extract_tools_on = true, extract_tools_off = false } do
    for _, tool in ipairs(read_texts(file, name, 0, 64)) do tools[tool] = is_on end
    checked(file, name, presets.tools, tools)
  end
  return preset and checked(file, "extract_preset", presets.name, preset), tools
end

---@param file dttplus.Arrays
---@return dttplus.Origin?
function origin.read(file)
  if not file.index.extract_inputs then return nil end
  local preset, tools = read_codec(file)
  return {
    preset = preset, tools = tools,
    prediction = file.index.extract_prediction and checked(file, "extract_prediction",
      types.choice("inter"), read_texts(file, "extract_prediction", 1, 1)[1]),
    inputs = read_texts(file, "extract_inputs", 1, 1)[1],
    model = read_texts(file, "extract_model", 0, 1)[1],
    sizes = checked(file, "extract_sizes", types.block_sizes,
      read_texts(file, "extract_sizes", 1, 64)),
    qps = file:list("extract_qps", arrays.QPS, 1, 128),
    samples = checked(file, "extract_samples", types.samples,
      file:scalar("extract_samples", arrays.IDS)),
    seed = file:scalar("extract_seed", arrays.BITS),
    shards = read_shards(file),
  }
end

return origin
