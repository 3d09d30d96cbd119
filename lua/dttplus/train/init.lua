-- Training a model on a residual set.
local api = require "dttplus.interface.api"
local core = require "dttplus.core"
local grouping = require "dttplus.train.grouping"
local methods = require "dttplus.train.methods"
local model = require "dttplus.model"
local neighbours = require "dttplus.train.neighbours"
local plain = require "dttplus.base.plain"
local pool = require "dttplus.train.pool"
local residuals = require "dttplus.residuals"
local shards = require "dttplus.storage.shards"
local text = require "dttplus.base.text"
local transform = require "dttplus.transform"
local types = require "dttplus.interface.types"

local train = {}

---Learns the groups of one size.
---@param set dttplus.Set
---@param size dttplus.Size
---@param groups dttplus.ModeGroup[]
---@param options table settled
---@return table<integer, dttplus.Mode>
---@return integer[] idle the modes whose blocks gave nothing
function train.learn(set, size, groups, options)
  local modes, held, idle = {}, residuals.modes(set, size), {}
  for i, candidates in ipairs(methods.learn(size, set.depth, groups, options)) do
    for _, target in ipairs(groups[i].targets) do
      modes[target.mode] = candidates[1] and {
        candidates = target.flipped and plain.map(candidates, transform.transposed) or candidates,
        blocks = math.min(held[target.mode] or 0, options.samples), borrowed = target.borrowed,
      }
      idle[#idle + 1] = not candidates[1] and target.mode or nil
    end
  end
  return modes, idle
end

---@param sets dttplus.Set[]
---@param asked? dttplus.Size[]
---@return dttplus.Size[]
local function sizes_to_learn(sets, asked)
  local held = {}
  for _, set in ipairs(sets) do
    for size in pairs(set.groups) do
      held[size] = held[size] or size.has_kernels and next(residuals.modes(set, size)) or nil
    end
  end
  for _, size in ipairs(asked or {}) do
    if not held[size] then api.fail("the set has no blocks of %s", size) end
  end
  if not next(held) then api.fail("the set has no blocks with sides of 4 to 32") end
  return asked or types.sorted_sizes(held)
end

---@param set dttplus.Set
---@return string
local function digest_of(set)
  set.digest = set.digest or core.md5(table.concat(plain.map(types.sorted_sizes(set.groups),
    function(size)
      local group = set.groups[size]
      return size.name .. core.md5(group.modes) .. core.blocks_hash(group.blocks)
    end)))
  return set.digest
end

---@param sets dttplus.Set[]
---@param options table settled
---@param start? dttplus.Model whose training counts too
---@return dttplus.Training
function train.record(sets, options, start)
  local hashes, digests = {}, plain.map(sets, digest_of)
  for _, set in ipairs(sets) do
    for _, source in pairs(set.sources or {}) do hashes[source.hash] = true end
  end
  for _, hash in ipairs(start and start.training.pictures or {}) do hashes[hash] = true end
  digests[#digests + 1] = start and model.fingerprint(start)
  return { options = options, depth = sets[1].depth,
    data = digests[2] and core.md5(table.concat(digests)) or digests[1],
    pictures = next(hashes) and plain.sorted_keys(hashes) }
end

---Lists for single modes or groups of them, by any method but the pool.
---@param set dttplus.Set
---@param sizes dttplus.Size[]
---@param options table settled
---@param shard? integer[]
---@return table<dttplus.Size, table<integer, dttplus.Mode>>
local function learn_by_groups(set, sizes, options, shard)
  local learned, position = {}, 0
  for i, size in ipairs(sizes) do
    core.progress("train", (i - 1) / #sizes, i / #sizes)
    local groups = {}
    if options.method == "search" then
      groups = shards.owns(shard, i) and grouping.for_search(set, size, options) or {}
    else
      for _, mode in ipairs(neighbours.modes_to_learn(set, size, options)) do
        position = position + 1
        groups[#groups + 1] =
          shards.owns(shard, position) and grouping.for_mode(set, size, mode, options) or nil
      end
    end
    local modes, idle = {}, {}
    if groups[1] then modes, idle = train.learn(set, size, groups, options) end
    if idle[1] then
      api.warn("no candidates for %s of %s, such as mode %d: there are not two blocks that differ",
        text.count(#idle, "mode"), size, idle[1])
    end
    learned[size] = next(modes) and modes
  end
  return learned
end

---@param sets dttplus.Set[]
---@param sizes dttplus.Size[]
---@return string
local function usual_method(sets, sizes)
  local origin = sets[1].origin
  local is_full = origin and origin.preset ~= "basic"
  return is_full and not pool.foreign_label(sets, sizes) and "pool" or "search"
end

---A model that goes on from another has its budgets, and by default its lists' length and role.
---@param sets dttplus.Set[]
---@param sizes dttplus.Size[]
---@param given table
---@return table settled
local function settle(sets, sizes, given)
  local start = given.start
  if not start then return methods.settle(given, usual_method(sets, sizes)) end
  if (given.method or "pool") ~= "pool" then
    api.fail('option "start" does not apply to method = "%s"', given.method)
  end
  local earlier = start.training and start.training.options or {}
  if earlier.method ~= "pool" or start.design or start.shards then
    api.fail('option "start" must be a whole model, as method = "pool" made it')
  end
  for _, name in ipairs { "memory", "multiplies_per_sample", "candidates" } do
    if given[name] and given[name] ~= earlier[name] then
      api.fail('option "%s" must be that of "start", %s; got %s', name, earlier[name], given[name])
    end
    given[name] = earlier[name]
  end
  if given.replaces == nil then given.replaces = earlier.replaces end
  return methods.settle(given, "pool")
end

local several = types.list(residuals.type, "residual sets")

-- Gives a list.
---@type dttplus.Type
local SETS = {
  name = residuals.type.name .. ", or a list of them",
  accept = function(value, what)
    local sets = several.accept(value, what) or { residuals.type.accept(value, what) }
    return sets[1] and sets
  end,
}

local OPTIONS = table.move(methods.options, 1, #methods.options, 1, {})
OPTIONS[#OPTIONS + 1] = { "shard", types.shard, "Only part i of n, for `dtt.merge`: of the sizes "
  .. "for a pool or search, and else of the sizes' modes." }
OPTIONS[#OPTIONS + 1] = { "start", model.type, "Pool: a model to train further, best on a set "
  .. "that was extracted with it. It decides the budgets and `candidates`." }

api.define({
  name = "dtt.train",
  topic = "Models",
  summary = "Learns candidates for each size and mode, for the codec that the set came from.",
  details = "RDOT gives graphs that run as dense kernels; `model:integer()` makes INT-DTT+ of "
    .. "them. `model.borrowed` tells which modes learned from others' blocks, but for a pool, "
    .. "where all do.",
  arguments = { { "set", SETS, "The training blocks. Only a pool takes several sets." } },
  options = OPTIONS,
  returns = "A model.",
  example = "local set = dtt.extract(dtt.scene { width = 96, height = 96 }, { sizes = 8 })\n"
    .. 'print(dtt.train(set, { method = "rdot" }))',
}, function(sets, given)
  local sizes = sizes_to_learn(sets, given.sizes)
  local options = settle(sets, sizes, given)
  if options.method ~= "pool" and sets[2] then
    api.fail('several sets need method = "pool"; `dtt.extract` takes many pictures at once')
  end
  local learned = options.method == "pool"
    and pool.learn(sets, sizes, options, given.shard, given.start)
    or learn_by_groups(sets[1], sizes, options, given.shard)
  if not next(learned) and not shards.record(given.shard) then
    api.fail("there is nothing to learn from: %s", options.method == "pool"
      and "no block has enough to code" or "no mode has two blocks that differ")
  end
  local has_tree = options.method == "pool" or options.method == "search"
  return model.wrap { sizes = learned, index = has_tree and "tree" or "unary",
    replaces = options.replaces or nil, training = train.record(sets, options, given.start),
    shards = shards.record(given.shard) }.object
end)

return train
