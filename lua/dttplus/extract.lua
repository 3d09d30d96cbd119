-- Residual sets from pictures, through the encoder.
local api = require "dttplus.api"
local core = require "dttplus.core"
local corpus = require "dttplus.corpus"
local curves = require "dttplus.curves"
local model = require "dttplus.model"
local residuals = require "dttplus.residuals"
local shards = require "dttplus.shards"
local sources = require "dttplus.sources"
local types = require "dttplus.types"

api.define({
  name = "dtt.extract",
  topic = "Residual sets",
  summary = "Encodes pictures, and samples the residuals of the blocks that the encoder chose.",
  details = "The QPs are pooled. Memory depends on `samples`, not on the number of pictures.",
  arguments = { { "paths", sources.type, "The pictures." } },
  options = {
    { "sizes", types.sizes, "The square sizes to keep.", default = { 8, 16, 32 } },
    { "qps", types.qps, "Each picture is encoded at each.", default = curves.QPS },
    { "samples", types.samples, "The most blocks to keep for a size and mode.", default = 5000 },
    { "model", model.type, "Encode with its candidates too." },
    { "seed", types.seed, "Decides the sample.", default = 1 },
    { "shard", types.shard, "Only part i of n of the pictures, for `dtt.merge`." },
    table.unpack(sources.options),
  },
  returns = "A residual set.",
  example = "print(dtt.extract(dtt.scene { width = 96, height = 96 }, { sizes = { 4, 8 } }))",
}, function(paths, options)
  local request = { qps = options.qps, seed = options.seed }
  for _, size in ipairs(options.sizes) do
    if size.width ~= size.height then
      api.fail('option "sizes" has %s, but the quadtree makes only 4, 8, 16 and 32', size)
    end
    request[size.width] = options.samples
  end
  local pictures = corpus.open(paths, options, "a residual set scales the 8-bit ones up")
  request.depth = pictures.depth
  core.progress("extract", 0, 1)
  local groups, hashes =
    core.extract(pictures.own, request, options.model and model.bank_for_pictures(options.model))

  local set = { depth = pictures.depth, groups = {}, sources = {}, origin = {
    seed = options.seed, samples = options.samples, qps = options.qps,
    sizes = options.sizes, inputs = pictures.identity,
    model = options.model and model.fingerprint(options.model),
    shards = shards.record(options.shard),
  } }
  for side, group in pairs(groups) do set.groups[types.size_of(side, side)] = group end
  for i, source in ipairs(pictures.own) do
    set.sources[source.id] = { name = source.name, hash = hashes[i] }
  end
  return residuals.wrap(set).object
end)
