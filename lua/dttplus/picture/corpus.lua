-- The pictures of one extraction or comparison, and the share of them that a shard takes.
local api = require "dttplus.interface.api"
local core = require "dttplus.core"
local picture = require "dttplus.picture"
local shards = require "dttplus.storage.shards"
local sources = require "dttplus.picture.sources"

local corpus = {}

---@class dttplus.Corpus
---@field own dttplus.Source[] each with `id`, its place in the whole list from 0
---@field all dttplus.Source[] the whole list
---@field depth integer the greatest
---@field colour boolean whether any picture of the whole list is read with chroma
---@field identity string the same for every shard of a call, wherever the files are mounted

---@param source dttplus.Source
---@return string
local function outline(source)
  local content = source.handle and (source.colour and core.md5(picture.all_samples(source.handle))
    or core.picture_hash(source.handle))
  return ("%q %dx%d %d %s%s"):format(source.name, source.width, source.height, source.depth,
    content or "", source.colour and " colour" or "")
end

---@param paths table as `sources.type` gives them
---@param options table with `shard` and those of `sources.options`
---@param if_mixed? string what the caller does with pictures of both depths, if that matters
---@param colour? boolean read the chroma of those that have any; their `colour` is then true
---@return dttplus.Corpus
function corpus.open(paths, options, if_mixed, colour)
  local list = sources.list(paths, options, colour)
  local own, outlines, by_depth, any_colour = {}, {}, {}, false
  for position, source in ipairs(list) do
    source.id, outlines[position] = position - 1, outline(source)
    by_depth[source.depth] = by_depth[source.depth] or source
    any_colour = any_colour or source.colour
    if shards.owns(options.shard, position) then own[#own + 1] = source end
  end
  sources.warn_of_notes(own)
  sources.warn_of_bias(list)
  if if_mixed and by_depth[8] and by_depth[10] then
    api.warn("8-bit and 10-bit pictures are mixed, such as %s and %s; %s",
      by_depth[8].name, by_depth[10].name, if_mixed)
  end
  return { own = own, all = list, depth = by_depth[10] and 10 or 8, colour = any_colour,
    identity = core.md5(table.concat(outlines, "\n")) }
end

return corpus
