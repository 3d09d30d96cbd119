-- Training a model on a residual set.
local api = require "dttplus.api"
local core = require "dttplus.core"
local learner = require "dttplus.model.learner"
local model = require "dttplus.model"
local neighbours = require "dttplus.model.neighbours"
local plain = require "dttplus.plain"
local residuals = require "dttplus.residuals"
local shards = require "dttplus.shards"
local syllabus = require "dttplus.model.syllabus"
local text = require "dttplus.text"
local transform = require "dttplus.transform"
local types = require "dttplus.types"

local train = {}

---Learns the courses of one size.
---@param set dttplus.Set
---@param size dttplus.Size
---@param courses dttplus.Course[]
---@param options table settled
---@return table<integer, dttplus.Mode>
---@return integer[] idle the modes whose blocks taught nothing
function train.learn(set, size, courses, options)
  local modes, held, idle = {}, residuals.modes(set, size), {}
  for i, candidates in ipairs(learner.learn(size, set.depth, courses, options)) do
    for _, pupil in ipairs(courses[i].pupils) do
      modes[pupil.mode] = candidates[1] and {
        candidates = pupil.flipped and plain.map(candidates, transform.transposed) or candidates,
        blocks = math.min(held[pupil.mode] or 0, options.samples), borrowed = pupil.borrowed,
      }
      idle[#idle + 1] = not candidates[1] and pupil.mode or nil
    end
  end
  return modes, idle
end

---@param set dttplus.Set
---@param asked? dttplus.Size[]
---@return dttplus.Size[]
local function sizes_to_learn(set, asked)
  local sizes = {}
  for _, size in ipairs(asked or types.sorted_sizes(set.groups)) do
    if size.has_kernels and next(residuals.modes(set, size)) then
      sizes[#sizes + 1] = size
    elseif asked then
      api.fail("the set has no blocks of %s", size)
    end
  end
  return sizes[1] and sizes or api.fail("the set has no blocks with sides of 4 to 32")
end

---@param set dttplus.Set
---@param options table settled
---@return dttplus.Training
function train.record(set, options)
  local hashes = {}
  for _, source in pairs(set.sources or {}) do hashes[source.hash] = true end
  set.digest = set.digest or core.md5(table.concat(plain.map(types.sorted_sizes(set.groups),
    function(size)
      local group = set.groups[size]
      return size.name .. core.md5(group.modes) .. core.blocks_hash(group.blocks)
    end)))
  return { options = options, depth = set.depth, data = set.digest,
    pictures = set.sources and plain.sorted_keys(hashes) }
end

local OPTIONS = table.move(learner.options, 1, #learner.options, 1, {})
OPTIONS[#OPTIONS + 1] = { "shard", types.shard,
  "Only part i of n, for `dtt.merge`: of the sizes for search, and else of the sizes' modes." }

api.define({
  name = "dtt.train",
  topic = "Models",
  summary = "Learns candidates for each size and mode.",
  details = "RDOT gives graphs that run as dense kernels; `model:integer()` makes INT-DTT+ of "
    .. "them. `model.borrowed` tells which modes learned from others' blocks.",
  arguments = { { "set", residuals.type, "The training blocks." } },
  options = OPTIONS,
  returns = "A model.",
  example = "local set = dtt.extract(dtt.scene { width = 96, height = 96 }, { sizes = 8 })\n"
    .. 'print(dtt.train(set, { method = "rdot" }))',
}, function(set, given)
  local options, sizes = learner.settle(given), sizes_to_learn(set, given.sizes)
  local learned, position = {}, 0
  for i, size in ipairs(sizes) do
    core.progress("train", (i - 1) / #sizes, i / #sizes)
    local courses = {}
    if options.method == "search" then
      courses = shards.owns(given.shard, i) and syllabus.for_search(set, size, options) or {}
    else
      for _, mode in ipairs(neighbours.modes_to_learn(set, size, options)) do
        position = position + 1
        courses[#courses + 1] =
          shards.owns(given.shard, position) and syllabus.for_mode(set, size, mode, options) or nil
      end
    end
    local modes, idle = {}, {}
    if courses[1] then modes, idle = train.learn(set, size, courses, options) end
    if idle[1] then
      api.warn("no candidates for %s of %s, such as mode %d: there are not two blocks that differ",
        text.count(#idle, "mode"), size, idle[1])
    end
    learned[size] = next(modes) and modes
  end
  if not next(learned) and not shards.record(given.shard) then
    api.fail("there is nothing to learn from: no mode has two blocks that differ")
  end
  return model.wrap { sizes = learned, index = options.method == "search" and "tree" or "unary",
    training = train.record(set, options), shards = shards.record(given.shard) }.object
end)

return train
