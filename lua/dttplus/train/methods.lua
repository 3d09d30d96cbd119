-- The options of training, and the step from groups of blocks to candidates for each method.
local api = require "dttplus.interface.api"
local core = require "dttplus.core"
local curves = require "dttplus.measure.curves"
local graph = require "dttplus.transform.graph"
local kernel = require "dttplus.transform.kernel"
local model = require "dttplus.model"
local plain = require "dttplus.base.plain"
local transform = require "dttplus.transform"
local types = require "dttplus.interface.types"

---@class dttplus.TrainingData the blocks that one list of candidates learns from
---@field id integer seeds its random start
---@field members { blocks: userdata, flipped: boolean? }[]

local methods = {}

-- Only a pool has longer lists than this.
local MAX_CANDIDATES = 16

---@type dttplus.Parameter[]
methods.options = {
  { "method", types.choice("pool", "search", "rdot", "klt"), "Separable and non-separable "
    .. "transforms for all of VVC, lifting kernels by true RD cost, the paper's DTT+, or its "
    .. 'sep-KLT. By default "pool" for intra blocks from streams or a full preset, and else '
    .. '"search".' },
  { "sizes", types.sizes, "By default, all that the set has." },
  { "samples", types.samples,
    "The most blocks to use for a size and mode: by default 2000, or 100000 for a pool." },
  { "candidates", types.integer(1, model.MAX_CANDIDATES), "For each mode: by default 16 for a "
    .. "pool, where planar gets twice as many; else at most 16, and by default 4 for search and 1 "
    .. "otherwise." },
  { "borrow", types.boolean, "Take labels 0 to 66 for VVC's modes, so that one with few blocks "
    .. "can learn from its neighbours and its transposed twin.", default = true },
  { "seed", types.seed, "Decides the sample and the random start.", default = 1 },
  { "cost", types.choice("l1", "rd"), "RDOT and sep-KLT: what assigns blocks.", default = "l1" },
  { "qp", types.qp, 'RDOT and sep-KLT: the QP of the "rd" cost.', default = 27 },
  { "tolerance", types.number(0, 1),
    "RDOT and sep-KLT: stop when the cost falls by less than this share.", default = 0.01 },
  { "nodes", types.choice("all", "first"), "RDOT: where the self-loop may be.", default = "all" },
  { "qps", types.qps, "Search: the QPs to price blocks at. Pool: the same, for a set that lacks "
    .. "its blocks' own.", default = curves.QPS },
  { "kernels", types.integer(4, 32), "Search: the dictionary's kernels for each side length.",
    default = 24 },
  { "multiplies", types.number(0, 1),
    "Search: the budget of a transition, as a share of the DCT-2's multiplies.", default = 1 },
  { "rounds", types.integer(0, 1000), "Search and pool: steps that tune the transforms on the "
    .. "data. With 0, search keeps plain DTT+ kernels.", default = 30 },
  { "memory", types.number(1, 1 << 14), "Pool: the most KiB for the whole model; by default 512." },
  { "multiplies_per_sample", types.number(0, 64), "Pool: the most that a transform takes past its "
    .. "base; by default 36. With 0, all are separable." },
  { "replaces", types.boolean, "Pool: the candidates take the place of MTS and LFNST, or else "
    .. "compete with them. By default false." },
}

local READ_BY = {
  cost = "rdot klt", qp = "rdot klt", tolerance = "rdot klt", nodes = "rdot klt",
  qps = "search pool", kernels = "search", multiplies = "search", rounds = "search pool",
  memory = "pool", multiplies_per_sample = "pool", replaces = "pool", borrow = "search rdot klt",
}

local POOL_DEFAULTS = { memory = 512, multiplies_per_sample = 36, replaces = false }
local DEFAULT_CANDIDATES = { pool = 16, search = 4, rdot = 1, klt = 1 }

---Keeps the options that decide the result, and refuses any that the method would ignore.
---@param options table checked, with defaults
---@param usual_method string
---@return table
function methods.settle(options, usual_method)
  local settled, method = {}, options.method or usual_method
  for _, option in ipairs(methods.options) do
    local name, value = option[1], options[option[1]]
    if not READ_BY[name] or READ_BY[name]:find(method) then
      settled[name] = value
    elseif name ~= "cost" and not plain.equal(value, option.default) then -- the rest is all "rd"
      api.fail('option "%s" does not apply to method = "%s"', name, method)
    end
  end
  settled.method = method
  for name, default in pairs(method == "pool" and POOL_DEFAULTS or {}) do
    settled[name] = settled[name] or default
  end
  settled.samples = options.samples or (method == "pool" and 100000 or 2000)
  settled.candidates = options.candidates or DEFAULT_CANDIDATES[method]
  if method ~= "pool" and settled.candidates > MAX_CANDIDATES then
    api.fail('option "candidates" must be 1 to %d for method = "%s"; got %d', MAX_CANDIDATES,
      method, settled.candidates)
  end
  settled.sizes = options.sizes and plain.map(options.sizes, tostring)
  return settled
end

-- The same, as a file holds them: with no defaults to fill in, and sizes by name.
methods.stored_options = plain.map(methods.options, function(option)
  local kind = option[1] == "sizes" and types.list(types.string, "sizes") or option[2]
  return { option[1], kind, required = option[1] == "method" }
end)

---@param size dttplus.Size
---@param depth integer
---@param groups dttplus.TrainingData[]
---@param options table
---@return dttplus.TransformState[][]
local function search(size, depth, groups, options)
  local handles, pairings = core.train_dictionary {
    width = size.width, height = size.height, depth = depth, groups = groups,
    qps = options.qps, seed = options.seed, candidates = options.candidates,
    kernels = options.kernels, rounds = options.rounds, multiplies = options.multiplies,
  }
  local kernels = plain.map(handles, function(handle) return kernel.wrap(handle) end)
  return plain.map(pairings, function(list)
    return plain.map(list, function(pair)
      return transform.new(kernels[pair.row], kernels[pair.column])
    end)
  end)
end

---@param learned userdata|dttplus.GraphFields
---@return dttplus.KernelState
local function dense_kernel(learned)
  if type(learned) == "userdata" then return kernel.wrap(learned) end
  return kernel.design(graph.new(learned), { form = "dense" })
end

---@param size dttplus.Size
---@param groups dttplus.TrainingData[]
---@param options table
---@return dttplus.TransformState[][]
local function rdot(size, groups, options)
  local lists = plain.map(groups, function(group)
    local handles = plain.map(group.members, function(member) return member.blocks end)
    return handles[2] and core.concatenate_blocks(handles) or handles[1]
  end)
  local learned = core.rdot(lists, {
    family = options.method == "klt" and "klt" or "graph", candidates = options.candidates,
    cost = options.cost, qp = options.qp, tolerance = options.tolerance, nodes = options.nodes,
    seeds = plain.map(groups, function(group)
      -- These are release 1's seeds: another formula would give other models for the same call.
      return options.seed ~ (size.width * size.height * 64 + size.width) << 40 ~ group.id << 32
    end),
  })
  return plain.map(learned, function(outcome)
    return plain.map(outcome.candidates[1].learned and outcome.candidates or {}, function(each)
      return transform.new(dense_kernel(each.row), dense_kernel(each.column))
    end)
  end)
end

---@param size dttplus.Size
---@param depth integer
---@param groups dttplus.TrainingData[]
---@param options table settled
---@return dttplus.TransformState[][] candidates for each group; none if its blocks are all alike
function methods.learn(size, depth, groups, options)
  if options.method == "search" then return search(size, depth, groups, options) end
  return rdot(size, groups, options)
end

return methods
