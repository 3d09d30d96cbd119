-- Joins the shards of one extraction. Each shard keeps its lowest keys, so the lowest keys of
-- them all are the blocks that a single run keeps.
local api = require "dttplus.interface.api"
local core = require "dttplus.core"
local plain = require "dttplus.base.plain"
local shards = require "dttplus.storage.shards"

local WHOLE = { count = 1, parts = { 1 } }

---@param set dttplus.Set
---@return { count: integer, parts: integer[] }
local function shards_of(set)
  return set.origin.shards or WHOLE
end

---@param set dttplus.Set
---@return string such as "shard 2 of 3"
local function name_of(set)
  local own = shards_of(set)
  return ("shard %s of %d"):format(table.concat(own.parts, "+"), own.count)
end

---@param set dttplus.Set
---@param part integer
---@return table settings that all shards of one extraction share
local function settings_of(set, part)
  local origin = set.origin
    or api.fail("part %d is no shard: only sets from dtt.extract can be merged", part)
  return { inputs = origin.inputs, depth = set.depth, seed = origin.seed, samples = origin.samples,
    qps = origin.qps, sizes = plain.map(origin.sizes, tostring), model = origin.model,
    preset = origin.preset, tools = origin.tools, prediction = origin.prediction or "intra" }
end

---@param groups dttplus.Group[]
---@param samples integer
---@return dttplus.Group
local function merge_groups(groups, samples)
  local merged = core.merge_groups(groups, samples)
  merged.counts = {}
  for _, group in ipairs(groups) do
    for mode, count in pairs(group.counts) do
      merged.counts[mode] = (merged.counts[mode] or 0) + count
    end
  end
  return merged
end

---@param sets dttplus.Set[]
---@return dttplus.Set state with no object yet
return function(sets)
  shards.check_alike(plain.map(sets, settings_of))
  shards.check_complete(plain.map(sets, shards_of))
  local merged = { depth = sets[1].depth, groups = {}, origin = {} }
  for key, value in pairs(sets[1].origin) do merged.origin[key] = value end
  merged.origin.shards = nil

  local by_size = {}
  for _, set in ipairs(sets) do
    merged.sources = merged.sources or set.sources and {}
    for id, source in pairs(set.sources or {}) do merged.sources[id] = source end
    for size, group in pairs(set.groups) do
      if not (group.keys and group.pictures and group.counts) then
        api.fail("%s is damaged: its %s blocks lack keys, pictures or counts", name_of(set), size)
      end
      by_size[size] = by_size[size] or {}
      table.insert(by_size[size], group)
    end
  end
  for size, groups in pairs(by_size) do
    merged.groups[size] = merge_groups(groups, merged.origin.samples)
  end
  return merged
end
