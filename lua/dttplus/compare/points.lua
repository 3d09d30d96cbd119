-- Gets every point of a comparison's curves: from a cache where it can, and else by coding it.
--
-- A ratio of times is fair only if both were taken alike, so a picture's two points at one QP
-- always have the same timing: see cache.lua.
local api = require "dttplus.interface.api"
local cache = require "dttplus.compare.cache"
local core = require "dttplus.core"
local plain = require "dttplus.base.plain"
local sides = require "dttplus.compare.sides"

local points = {}

---@param folder? dttplus.Cache
---@param timing string of what is coded now
---@param keys { anchor: string, test: string }
---@param content string
---@return { anchor: dttplus.Measurement?, test: dttplus.Measurement? }
local function known_pair(folder, timing, keys, content)
  local anchors = folder and cache.read(folder, keys.anchor, content) or {}
  local tests = folder and cache.read(folder, keys.test, content) or {}
  for _, each in ipairs { timing, table.unpack(plain.sorted_keys(tests)) } do
    if anchors[each] and tests[each] then return { anchor = anchors[each], test = tests[each] } end
  end
  local anchor = anchors[timing] or cache.recall(keys.anchor, timing)
  if anchor and folder and not anchors[timing] then
    core.write_file(cache.path_of(folder, keys.anchor, timing), anchor.saved)
  end
  return { anchor = anchor, test = keys.test == keys.anchor and anchor or tests[timing] }
end

---@param sources dttplus.Source[]
---@param hashes { content: string }[]
---@param coders dttplus.Coders
---@param options { qps: integer[], cache: string? }
---@return { anchor: dttplus.Measurement[], test: dttplus.Measurement[] }[] for each source
---@return { anchor: integer, test: integer } reused how many points an earlier call coded
function points.measure(sources, hashes, coders, options)
  local folder, timing = options.cache and cache.open(options.cache), cache.timing()
  local key_of = { anchor = cache.keys_for(coders.anchor), test = cache.keys_for(coders.test) }

  local measured, reused, wanted, by_key = {}, { anchor = 0, test = 0 }, {}, {}
  for i, hash in ipairs(hashes) do
    local content = hash.content
    measured[i] = { anchor = {}, test = {} }
    for q, qp in ipairs(options.qps) do
      local keys = { anchor = key_of.anchor(content, qp), test = key_of.test(content, qp) }
      local known = known_pair(folder, timing, keys, content)
      -- The two take turns to go first, so that warm caches favour neither.
      for turn = 0, 1 do
        local side = sides.NAMES[(turn + i + q) % 2 + 1]
        local key = keys[side]
        if known[side] then
          measured[i][side][q], reused[side] = known[side], reused[side] + 1
        else
          if not by_key[key] then
            by_key[key] = { source = i, qp = qp, settings = coders[side].codec.settings, key = key,
              codec_model = coders[side].codec_model,
              path = folder and cache.path_of(folder, key, timing),
              curves = {}, q = q }
            wanted[#wanted + 1] = by_key[key]
          end
          table.insert(by_key[key].curves, measured[i][side])
        end
      end
    end
  end
  if folder then cache.warn_of_damage(folder) end

  for number, measurement in ipairs(core.measure_points(sources, wanted)) do
    local point = wanted[number]
    if measurement.content ~= hashes[point.source].content then
      api.fail("%s changed while it was being compared", sources[point.source].name)
    end
    cache.remember(point.key, timing, measurement)
    for _, curve in ipairs(point.curves) do curve[point.q] = measurement end
  end
  return measured, reused
end

return points
