-- Opening what was saved, and merging shards, whatever their kind.
local api = require "dttplus.interface.api"
local class = require "dttplus.interface.class"
local comparison = require "dttplus.compare.comparison"
local core = require "dttplus.core"
local document = require "dttplus.storage.document"
local model = require "dttplus.model"
local plain = require "dttplus.base.plain"
local residuals = require "dttplus.residuals"
local types = require "dttplus.interface.types"
require "dttplus.compare.file"
require "dttplus.evaluate.result"
require "dttplus.model.file"

local TOPIC = "Models"

---@param path string
---@return table state
local function load(path)
  local start = core.read_file(path, math.maxinteger, 256)
  if start:find("^PK") then return residuals.open(path) end
  if start:gsub("\0", ""):find("^[\239\187\191\254\255%s]*{") then
    local state = document.load(path)
    model.warn_of_skew(state.stored_kernels or {})
    return state
  end
  api.fail("%s: this is not a saved model, residual set, result or comparison: %s", path,
    start == "" and "it is empty" or "it starts neither with JSON's { nor as a .npz file does; "
      .. "`dtt.residuals` reads other codecs' dumps")
end

api.define({
  name = "dtt.load",
  topic = TOPIC,
  summary = "Opens a saved model, residual set, result or comparison. It executes nothing.",
  arguments = { { "path", types.path, "The file." } },
  returns = "What was saved.",
  example = "local path = os.tmpname()\ndtt.pretrained(\"paper\"):save(path)\n"
    .. "print(dtt.load(path))\nos.remove(path)",
}, function(path)
  return load(path).object
end)

local MERGERS = { [residuals.type] = residuals.merge, [model.type] = model.merge,
  [comparison.type] = comparison.merge }
local part = types.either(residuals.type, model.type, comparison.type, types.path)

api.define({
  name = "dtt.merge",
  topic = TOPIC,
  summary = "Joins the shards of one call to `dtt.extract`, `dtt.train` or `dtt.compare`.",
  details = "The order does not matter. A shard that is missing or given twice is an error.",
  arguments = { { "parts", types.list(part, "shards"), "The objects, or their saved files." } },
  returns = "What the call gives without `shard`.",
  example = [[
local pictures = { dtt.scene { width = 64, height = 64 }, dtt.scene { width = 64, height = 32 } }
print(dtt.merge {
  dtt.extract(pictures, { shard = { 1, 2 } }),
  dtt.extract(pictures, { shard = { 2, 2 } }),
})]],
}, function(parts)
  parts = plain.map(parts, function(each) return type(each) == "string" and load(each) or each end)
  local kind = class.of(parts[1].object)
  for i, each in ipairs(parts) do
    if class.of(each.object) ~= kind then
      api.fail("part %d is %s, but part 1 is %s", i, api.describe(each.object), kind.name)
    end
  end
  if not MERGERS[kind] then api.fail("%s has no shards to merge", kind.name) end
  return MERGERS[kind](parts).object
end)
