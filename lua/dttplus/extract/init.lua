-- Residual sets from pictures, through our encoder or from another's streams.
local api = require "dttplus.interface.api"
local core = require "dttplus.core"
local corpus = require "dttplus.picture.corpus"
local curves = require "dttplus.measure.curves"
local inter = require "dttplus.extract.inter"
local model = require "dttplus.model"
local plain = require "dttplus.base.plain"
local presets = require "dttplus.codec.presets"
local residuals = require "dttplus.residuals"
local shards = require "dttplus.storage.shards"
local sources = require "dttplus.picture.sources"
local stream_sources = require "dttplus.extract.stream_sources"
local types = require "dttplus.interface.types"

---@class dttplus.Extraction
---@field corpus dttplus.Corpus
---@field pictures table[] those to code or decode, each with `id`, `qp` and `name`
---@field codec dttplus.Codec
---@field depth integer
---@field origin table the fields of the set's origin that these decide

local MIXED = "a residual set scales the 8-bit ones up"

---@param paths table
---@param options table
---@return dttplus.Extraction
local function plan_encodes(paths, options)
  local codec, qps = presets.codec(options.preset or "basic", options.tools), options.qps
  local opened = corpus.open(paths, options, not codec.is_full and MIXED or nil, codec.is_full)
  presets.check_chroma(codec, opened.colour)
  local pictures = {}
  for _, qp in ipairs(qps or curves.QPS) do
    for _, source in ipairs(opened.own) do
      pictures[#pictures + 1] = { id = source.id, qp = qp, name = source.name }
    end
  end
  return { corpus = opened, pictures = pictures, codec = codec,
    depth = codec.is_full and 10 or opened.depth,
    origin = { preset = codec.preset, tools = codec.tools, inputs = opened.identity,
      qps = qps or curves.QPS } }
end

---@param paths table
---@param options table
---@return dttplus.Extraction
local function plan_decodes(paths, options)
  if options.prediction == "inter" then
    api.fail('option "streams" takes intra streams, so it cannot go with prediction = "inter"')
  end
  for _, name in ipairs { "preset", "tools", "qps" } do
    if options[name] then
      api.fail('option "%s" is for our encoder, but with "streams" nothing is encoded', name)
    end
  end
  local opened = corpus.open(paths, options)
  core.progress("extract", 0, 0.1)
  local found, qps = stream_sources.pair(options.streams, opened.all, options.model), {}
  for _, picture in ipairs(found.pictures) do qps[picture.qp] = true end
  return { corpus = opened, pictures = found.pictures, codec = presets.codec("basic"),
    depth = found.depth, origin = { tools = found.tools, qps = plain.sorted_keys(qps),
      inputs = core.md5(opened.identity .. found.identity) } }
end

---@param plan dttplus.Extraction
---@param asked? dttplus.Size[]
---@return dttplus.Size[]
local function sizes_for(plan, asked)
  local tools, squares = plan.origin.tools, types.sizes.accept { 8, 16, 32 }
  if plan.origin.prediction then
    inter.check_sizes(asked or squares)
    return asked or squares
  end
  if plan.origin.preset ~= "basic" or tools.mtt or tools.isp then
    return asked or types.ALL_BLOCK_SIZES
  end
  for _, size in ipairs(asked or {}) do
    if size.width ~= size.height or not size.has_kernels then
      api.fail('option "sizes" has %s, but the quadtree makes only 4, 8, 16 and 32; the presets '
        .. 'other than "basic" make every shape', size)
    end
  end
  return asked or squares
end

---@param plan dttplus.Extraction
---@return table[] items this shard's pictures, as the core takes them
local function own_items(plan)
  local places, repeats, items = {}, {}, {}
  for place, source in ipairs(plan.corpus.own) do
    if source.id then places[source.id] = place end
  end
  for _, picture in ipairs(plan.pictures) do
    local key = picture.id .. " " .. picture.qp
    repeats[key] = (repeats[key] or -1) + 1
    picture.source, picture.repeats = places[picture.id], repeats[key]
    items[#items + 1] = picture.source and picture
  end
  return items
end

local PRESET = plain.copy(presets.PRESET_OPTION)
PRESET.default, PRESET[3] = nil, PRESET[3] .. ' By default "basic".'

api.define({
  name = "dtt.extract",
  topic = "Residual sets",
  summary = "Samples the luma residuals of the blocks that an encoder chose.",
  details = "It encodes the pictures, or decodes the streams that another encoder made of them. "
    .. "The QPs are pooled. Memory depends on `samples`, not on the number of pictures. Inter "
    .. "blocks tile the frame at each size, and have mode 100 without motion, 101 with mostly "
    .. "horizontal motion, and else 102.",
  arguments = { { "paths", sources.type, "The pictures." } },
  options = {
    { "prediction", types.choice("intra", "inter"), '"inter" predicts each frame of a clip by '
      .. "motion search in the frame before it, once that is coded.", default = "intra" },
    PRESET,
    presets.TOOLS_OPTION,
    { "qps", types.qps, "Each picture is encoded at each. By default 22, 27, 32 and 37." },
    { "streams", stream_sources.type, "Streams of intra pictures, to take in place of our "
      .. "encoder's. Each is matched to the frames that it was made from." },
    { "sizes", types.block_sizes,
      'The sizes to keep. By default all that occur, or with "basic" or "inter" 8, 16 and 32.' },
    { "samples", types.samples, "The most blocks to keep for a size and mode.", default = 5000 },
    { "model", model.type, "Encode with its candidates too." },
    { "seed", types.seed, "Decides the sample.", default = 1 },
    { "shard", types.shard, "Only part i of n of the pictures, for `dtt.merge`." },
    table.unpack(sources.options),
  },
  returns = "A residual set.",
  example = "print(dtt.extract(dtt.scene { width = 96, height = 96 }, { sizes = { 4, 8 } }))",
}, function(paths, options)
  local plan = (options.streams and plan_decodes or plan_encodes)(paths, options)
  if options.prediction == "inter" then inter.add_references(plan) end
  local sizes, items, origin = sizes_for(plan, options.sizes), own_items(plan), plan.origin
  core.progress("extract", options.streams and 0.1 or 0, 1)
  local groups, hashes = core.extract(plan.corpus.own, items, { sizes = sizes, depth = plan.depth,
    samples = options.samples, seed = options.seed, settings = plan.codec.settings,
    codec_model = options.model and (options.streams and model.codec_model(options.model)
      or model.codec_model_for_pictures(options.model, plan.codec)) })

  origin.seed, origin.samples, origin.sizes = options.seed, options.samples, sizes
  origin.model = options.model and model.fingerprint(options.model)
  origin.shards = shards.record(options.shard)
  local set = { depth = plan.depth, groups = {}, sources = {}, origin = origin }
  for i, size in ipairs(sizes) do
    local is_wanted = sizes ~= types.ALL_BLOCK_SIZES or #groups[i].modes > 0
    if origin.prediction then groups[i].flags = nil end -- no encoder chose anything
    set.groups[size] = is_wanted and groups[i] or nil
  end
  for i, item in ipairs(items) do
    set.sources[item.id] = { name = plan.corpus.own[item.source].name, hash = hashes[i] }
  end
  return residuals.wrap(set).object
end)
