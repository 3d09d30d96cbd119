-- Runs one shard of a stage, or merges the stage's shards. It does nothing if that is done already:
-- saving is atomic, so a file that exists is whole. plan.sh sets the environment that it reads.
--   lua5.4 worker.lua extract|train|compare SHARD|merge
local dtt = require "dttplus"

---@param name string
---@return string
local function setting(name)
  return os.getenv(name) or error(name .. " is not set: start with parallel.sh or slurm.sh", 0)
end

---@param name string of a setting
---@return integer
local function count(name)
  return math.tointeger(tonumber(setting(name))) or error(name .. " must be a whole number", 0)
end

---@param name string of a setting that holds a path, or nothing for generated pictures
---@param seed integer
---@return string|table[] paths
local function pictures(name, seed)
  if setting(name) ~= "" then return setting(name) end
  local scenes = {}
  for i = 1, 4 do scenes[i] = dtt.scene { width = 96, height = 96, seed = seed + i } end
  return scenes
end

---@param stage string
---@param part integer|string a shard, or "merge"
---@return string
local function output(stage, part)
  return ("%s/%s.%s"):format(setting(stage:upper() .. "_FOLDER"),
    part == "merge" and "merged" or part, stage == "extract" and "npz" or "json")
end

local STAGES = {
  extract = function(options) return dtt.extract(pictures("TRAIN_PICTURES", 0), options) end,
  train = function(options) return dtt.train(dtt.load(output("extract", "merge")), options) end,
  compare = function(options)
    return dtt.compare(pictures("TEST_PICTURES", 100), dtt.load(output("train", "merge")), options)
  end,
}

---@param stage string
---@param shard integer
---@return table part
local function run(stage, shard)
  local name = stage:upper() .. "_OPTIONS"
  local options = assert(load("return {" .. setting(name) .. "\n}", "=" .. name, "t", {}))()
  options.shard = { shard, count("SHARDS") }
  return STAGES[stage](options)
end

---@param stage string
---@return table whole
local function merge(stage)
  local parts = {}
  for shard = 1, count("SHARDS") do parts[shard] = output(stage, shard) end
  return dtt.merge(parts)
end

local stage, part = arg[1], arg[2] == "merge" and "merge" or math.tointeger(tonumber(arg[2]))
assert(STAGES[stage] and part, "usage: worker.lua extract|train|compare SHARD|merge")
dtt.configure { threads = count("THREADS"), progress = false }

local path = output(stage, part)
local finished <close> = io.open(path)
if not finished then
  local result = part == "merge" and merge(stage) or run(stage, part)
  result:save(path)
end
print(("%s %s: %s"):format(stage, part, finished and "kept" or "done"))
if stage == "compare" and part == "merge" then print(dtt.load(path)) end
