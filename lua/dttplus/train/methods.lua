-- The options of training, and the step from groups of blocks to candidates for each method.
local api = require "dttplus.interface.api"
local core = require "dttplus.core"
local curves = require "dttplus.measure.curves"
local graph = require "dttplus.transform.graph"
local kernel = require "dttplus.transform.kernel"
local plain = require "dttplus.base.plain"
local transform = require "dttplus.transform"
local types = require "dttplus.interface.types"

---@class dttplus.TrainingData the blocks that one list of candidates learns from
---@field id integer seeds its random start
---@field members { blocks: userdata, flipped: boolean? }[]

local methods = {}

---@type dttplus.Parameter[]
methods.options = {
  { "method", types.choice("search", "rdot", "klt"),
    "Lifting kernels by true RD cost, the paper's DTT+, or its sep-KLT.", default = "search" },
  { "sizes", types.sizes, "By default, all that the set has." },
  { "samples", types.samples, "The most blocks to use for a size and mode.", default = 2000 },
  { "candidates", types.integer(1, 16), "For each mode: by default 4 for search, and else 1." },
  { "borrow", types.boolean, "Take labels 0 to 66 for VVC's modes, so that one with few blocks "
    .. "can learn from its neighbours and its transposed twin.", default = true },
  { "seed", types.seed, "Decides the sample and the random start.", default = 1 },
  { "cost", types.choice("l1", "rd"), "RDOT and sep-KLT: what assigns blocks.", default = "l1" },
  { "qp", types.qp, 'RDOT and sep-KLT: the QP of the "rd" cost.', default = 27 },
  { "tolerance", types.number(0, 1),
    "RDOT and sep-KLT: stop when the cost falls by less than this share.", default = 0.01 },
  { "nodes", types.choice("all", "first"), "RDOT: where the self-loop may be.", default = "all" },
  { "qps", types.qps, "Search: the QPs to price blocks at.", default = curves.QPS },
  { "kernels", types.integer(4, 32), "Search: the dictionary's kernels for each side length.",
    default = 24 },
  { "multiplies", types.number(0, 1),
    "Search: the budget of a transition, as a share of the DCT-2's multiplies.", default = 1 },
  { "rounds", types.integer(0, 1000),
    "Search: steps that tune the rotations on the data; 0 keeps plain DTT+ kernels.",
    default = 30 },
}

local READ_BY = {
  cost = "rdot klt", qp = "rdot klt", tolerance = "rdot klt", nodes = "rdot klt",
  qps = "search", kernels = "search", multiplies = "search", rounds = "search",
}

---Keeps the options that decide the result, and refuses any that the method would ignore.
---@param options table checked, with defaults
---@return table
function methods.settle(options)
  local settled = {}
  for _, option in ipairs(methods.options) do
    local name, value = option[1], options[option[1]]
    if not READ_BY[name] or READ_BY[name]:find(options.method) then
      settled[name] = value
    elseif name ~= "cost" and not plain.equal(value, option.default) then -- search is all "rd"
      api.fail('option "%s" does not apply to method = "%s"', name, options.method)
    end
  end
  settled.candidates = options.candidates or (options.method == "search" and 4 or 1)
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
