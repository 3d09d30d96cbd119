-- `dtt.compare`: whole pictures, coded by a test and by an anchor.
local api = require "dttplus.interface.api"
local comparison = require "dttplus.compare.comparison"
local core = require "dttplus.core"
local corpus = require "dttplus.picture.corpus"
local curves = require "dttplus.measure.curves"
local plain = require "dttplus.base.plain"
local points = require "dttplus.compare.points"
local presets = require "dttplus.codec.presets"
local results = require "dttplus.measure.output"
local shards = require "dttplus.storage.shards"
local sides = require "dttplus.compare.sides"
local sources = require "dttplus.picture.sources"
local types = require "dttplus.interface.types"

---@param source dttplus.Source
---@return string? folder that holds it; nil for a picture object or a pipe
local function folder_of(source)
  local path = source.path
  if not path or path == "-" or core.path_kind(path) ~= "file" then return nil end
  return path:match("^(.*[^/])/+[^/]*$") or path:match("^/") or "."
end

---A class is named by its folder, with the whole path only where two folders share a name.
---@param list dttplus.Source[]
---@return table<dttplus.Source, string>
local function classes_of(list)
  local folders, owner, shared, classes = {}, {}, {}, {}
  for _, source in ipairs(list) do
    local path = folder_of(source)
    if path then
      local name, identity = path:match("[^/]+$") or path, select(2, core.path_kind(path))
      owner[name] = owner[name] or identity
      shared[name] = shared[name] or owner[name] ~= identity
      folders[source] = { name = name, path = path }
    end
  end
  for source, folder in pairs(folders) do
    classes[source] = shared[folder.name] and folder.path or folder.name
  end
  return classes
end

---@param pictures dttplus.Corpus
---@param hashes { luma: string }[]
---@return dttplus.ComparedPicture[] without their points
local function records_of(pictures, hashes)
  local classes = classes_of(pictures.all)
  return plain.map(pictures.own, function(source, i)
    return { id = source.id, name = source.name, sequence = source.sequence or source.name,
      class = classes[source], frame_rate = source.frame_rate, hash = hashes[i].luma,
      width = source.width, height = source.height, depth = source.depth }
  end)
end

---@param measurement dttplus.Measurement
---@param counts_sei boolean
---@return dttplus.PictureTally
local function tally_of(measurement, counts_sei)
  return { bits = measurement.bits - (counts_sei and 0 or measurement.sei_bits),
    error = measurement.error, error_u = measurement.error_u, error_v = measurement.error_v,
    encode_seconds = measurement.encode_seconds, decode_seconds = measurement.decode_seconds }
end

---@param paths table as `sources.type` gives them
---@param tested dttplus.Model|false
---@param options table
---@return table comparison
local function compare(paths, tested, options)
  local coders = sides.coders(tested, options)
  local both_full = coders.test.codec.is_full and coders.anchor.codec.is_full
  local if_mixed = not both_full and "each is coded at its own depth" or nil
  -- Bits spent on chroma by one side alone would count against its luma.
  local pictures = corpus.open(paths, options, if_mixed, both_full)
  sides.check_chroma(coders, pictures.colour)

  core.progress("compare", 0, 0)
  local hashes = core.hash_sources(pictures.own)
  local data = { qps = options.qps, every = options.every, inputs = pictures.identity,
    test = sides.record(coders.test), anchor = sides.record(coders.anchor),
    pictures = records_of(pictures, hashes), shards = shards.record(options.shard) }
  sides.check_test_data(coders, pictures.depth, data.pictures)

  core.progress("compare", 0, 1)
  local measured, reused = points.measure(pictures.own, hashes, coders, options)
  local counts_sei = not sides.follow_jvet(data)
  for i, picture in ipairs(data.pictures) do
    for _, side in ipairs(sides.NAMES) do
      picture[side] = plain.map(measured[i][side], function(each)
        return tally_of(each, counts_sei)
      end)
    end
  end
  data.reused = reused.anchor + reused.test > 0 and reused or nil
  return comparison.conclude(data).object
end

api.define({
  name = "dtt.compare",
  topic = "Measuring",
  summary = "Measures a model, a preset or a set of tools against an anchor, on whole pictures.",
  details = "Every stream is decoded and checked. Rates leave out the 13 bytes by which a stream "
    .. 'names its model. If either side has a preset other than "basic", the figures follow '
    .. "JVET's rules. A file is a sequence, and its folder is its class. An anchor that this Lua "
    .. "state has coded before is not coded again.",
  arguments = {
    { "paths", sources.type, "Other pictures than the model was trained on." },
    { "model", sides.model, "The candidates, or false to test a preset or tools alone." },
  },
  options = {
    presets.PRESET_OPTION,
    presets.TOOLS_OPTION,
    { "anchor", sides.anchor, "Where the anchor differs. It has the test's preset and tools but "
      .. "for those given here, and no model unless one is given." },
    { "qps", results.qps, "The points of each curve.", default = curves.QPS },
    { "cache", types.path, "A folder that keeps each point as soon as it is coded. With it a call "
      .. "resumes after a kill, and other calls share its anchor." },
    { "shard", types.shard, "Only part i of n of the pictures, for `dtt.merge`." },
    table.unpack(sources.options),
  },
  returns = "A comparison.",
  example = comparison.EXAMPLE .. "print(comparison)",
}, compare)
