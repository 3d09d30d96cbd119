-- Work split into parts that merge again.
local api = require "dttplus.interface.api"
local plain = require "dttplus.base.plain"
local text = require "dttplus.base.text"

---@class dttplus.Shards
---@field count integer
---@field parts integer[]

local shards = {}

---@param shard? integer[] `{i, n}`
---@param position integer from 1
---@return boolean whether the item at this position falls to the shard
function shards.owns(shard, position)
  return not shard or (position - 1) % shard[2] + 1 == shard[1]
end

---@param shard? integer[]
---@return dttplus.Shards? nil for the whole
function shards.record(shard)
  return shard and shard[2] > 1 and { count = shard[2], parts = { shard[1] } } or nil
end

---@param record? dttplus.Shards
---@return string
function shards.describe(record)
  return record and (", shard %s of %d"):format(table.concat(record.parts, "+"), record.count) or ""
end

---Refuses parts that are not each shard exactly once.
---@param records dttplus.Shards[] one for each part; false for a part that is whole
function shards.check_complete(records)
  local seen, count = {}, records[1] and records[1].count or 1
  for i, record in ipairs(records) do
    record = record or { count = 1, parts = { 1 } }
    if record.count ~= count then
      api.fail("part %d is one of %s, but part 1 is one of %d", i,
        text.count(record.count, "shard"), count)
    end
    for _, part in ipairs(record.parts) do
      if seen[part] then api.fail("shard %d of %d is given twice", part, count) end
      seen[part] = true
    end
  end
  local missing = {}
  for part = 1, count do
    if not seen[part] then missing[#missing + 1] = part end
  end
  if missing[1] then
    local shown = table.move(missing, 1, 20, 1, {})
    shown[21] = missing[21] and ("%d more"):format(#missing - 20)
    api.fail("%s %s of %d %s missing", missing[2] and "shards" or "shard",
      text.series(plain.map(shown, tostring), "and"), count, missing[2] and "are" or "is")
  end
end

---Refuses parts that come from different calls.
---@param settings table[] of each part: what all shards of one call share
function shards.check_alike(settings)
  for i, each in ipairs(settings) do
    for _, own in ipairs { settings[1], each } do
      for _, name in ipairs(plain.sorted_keys(own)) do
        if not plain.equal(each[name], settings[1][name]) then
          api.fail('part %d differs from part 1 in its "%s": they are not shards of one call',
            i, name)
        end
      end
    end
  end
end

return shards
