-- The method "pool": for each shape, a pool of separable and non-separable transforms, from which
-- each intra mode takes a list. A shape shares its pool with its transpose.
local api = require "dttplus.interface.api"
local budget = require "dttplus.train.budget"
local core = require "dttplus.core"
local kernel = require "dttplus.transform.kernel"
local model = require "dttplus.model"
local neighbours = require "dttplus.train.neighbours"
local nonseparable = require "dttplus.transform.nonseparable"
local plain = require "dttplus.base.plain"
local presets = require "dttplus.codec.presets"
local residuals = require "dttplus.residuals"
local shards = require "dttplus.storage.shards"
local transform = require "dttplus.transform"
local types = require "dttplus.interface.types"

local pool = {}

---@param size dttplus.Size
---@return dttplus.Size
local function transposed(size)
  return types.size_of(size.height, size.width)
end

---A square's lists end at the diagonal, since the other modes take their transposes.
---@param shape dttplus.Size
---@return integer
local function last_mode(shape)
  return shape.width == shape.height and neighbours.DIAGONAL or neighbours.LAST_ANGLE
end

---The encoder's settings, for the quantiser and the rivals. Streams and dumps name no preset.
---@param set dttplus.Set
---@param options table
---@return userdata
local function settings_for(set, options)
  local origin = set.origin or {}
  local tools = plain.copy(origin.tools or {})
  if options.replaces then tools.mts, tools.lfnst = false, false end
  return presets.codec(origin.preset or "slow", tools).settings
end

---@param qps integer[]
---@param count integer
---@return string qps that take turns, a byte a block
local function in_turn(qps, count)
  return string.pack(("b"):rep(#qps), table.unpack(qps)):rep(count // #qps + 1):sub(1, count)
end

---@param set dttplus.Set
---@param size dttplus.Size
---@param mode integer
---@param options table
---@return table? data as the core takes it, if there are blocks
local function sample_of(set, size, mode, options)
  local blocks, _, qps, flags = residuals.sample(set, size, mode, options.samples, options.seed)
  local count = select(4, core.blocks_shape(blocks))
  -- A square's planar, DC and diagonal blocks come both ways round, and so count for half.
  local copies = size.width == size.height and neighbours.twin(mode) == mode and 2 or 1
  return count > 0 and {
    blocks = blocks, flags = flags,
    qps = qps or in_turn(set.origin and set.origin.qps or options.qps, count),
    weight = math.max(budget.chosen(set, size, mode), count) / count / copies,
  } or nil
end

---The blocks of a shape and of its transpose, by rising mode.
---@param sets dttplus.Set[]
---@param shape dttplus.Size
---@param options table
---@return table[]
local function data_for(sets, shape, options)
  local data = {}
  for mode = 0, last_mode(shape) do
    for _, set in ipairs(sets) do
      local straight = sample_of(set, shape, mode, options)
      local flipped = sample_of(set, transposed(shape), neighbours.twin(mode), options)
      if straight then data[#data + 1], straight.mode = straight, mode end
      if flipped then data[#data + 1], flipped.mode, flipped.transposed = flipped, mode, true end
    end
  end
  return data
end

---@param shape dttplus.Size
---@param member { row: userdata, column: userdata, table: userdata?, places: string? }
---@return dttplus.TransformState
local function transform_of(shape, member)
  return transform.new(kernel.wrap(member.row), kernel.wrap(member.column), member.table
    and nonseparable.place(nonseparable.wrap_table(member.table), shape, member.places))
end

---@param sets dttplus.Set[]
---@param plan dttplus.PoolPlan
---@param options table settled
---@return table<dttplus.Size, table<integer, dttplus.TransformState[]>> lists by size and mode
local function learn_shape(sets, plan, options)
  local shape = plan.shape
  local learned, lists = core.train_pool {
    width = shape.width, height = shape.height, settings = settings_for(sets[1], options),
    data = data_for(sets, shape, options), members = plan.members,
    start = plan.start and transform.handles(plan.start), rounds = options.rounds,
    candidates = options.candidates, seed = options.seed ~ shape.rank << 40,
    planar_candidates = math.min(2 * options.candidates, model.MAX_CANDIDATES),
  }
  if not learned then return {} end
  local straight = plain.map(learned, function(member) return transform_of(shape, member) end)
  local flipped, sizes = plain.map(straight, transform.transposed), { [shape] = {} }
  sizes[transposed(shape)] = sizes[transposed(shape)] or {}
  for mode, list in pairs(lists) do
    sizes[transposed(shape)][neighbours.twin(mode)] =
      plain.map(list, function(member) return flipped[member] end)
    sizes[shape][mode] = plain.map(list, function(member) return straight[member] end)
  end
  return sizes
end

---The transforms that differ among a shape's lists, with their forms.
---@param shape dttplus.Size
---@param modes table<integer, dttplus.Mode>
---@return dttplus.PoolPlan
local function plan_from(shape, modes)
  local plan, seen = { shape = shape, members = {}, start = {} }, {}
  for mode = 0, last_mode(shape) do
    for _, each in ipairs(modes[mode] and modes[mode].candidates or {}) do
      local own = each.transition and each.transition.table or {}
      local key = kernel.hash(each.row) .. kernel.hash(each.column) .. (own.hash or "")
        .. (each.transition and each.transition.places or "")
      if not seen[key] then
        seen[key] = true
        table.insert(plan.start, each)
        table.insert(plan.members, { inputs = own.inputs, outputs = own.outputs,
          rotations = own.rotations, layers = own.layers })
      end
    end
  end
  return plan
end

---@param start dttplus.Model
---@param sizes dttplus.Size[]
---@return dttplus.PoolPlan[]
local function plans_from(start, sizes)
  local plans = {}
  for _, shape in ipairs(budget.shapes(sizes)) do
    plans[#plans + 1] = start.sizes[shape] and plan_from(shape, start.sizes[shape])
  end
  if not plans[1] then api.fail('option "start" has none of the sizes to learn') end
  return plans
end

---@param sets dttplus.Set[]
---@param sizes dttplus.Size[]
---@return integer? label one that is no intra mode
function pool.foreign_label(sets, sizes)
  for _, set in ipairs(sets) do
    for _, size in ipairs(sizes) do
      local labels = plain.sorted_keys(residuals.modes(set, size))
      if labels[1] and labels[#labels] > neighbours.LAST_ANGLE then return labels[#labels] end
    end
  end
end

---@param sets dttplus.Set[]
---@param size dttplus.Size
---@param lists table<integer, dttplus.TransformState[]>
---@param options table
---@return table<integer, dttplus.Mode>
local function modes_of(sets, size, lists, options)
  local modes = {}
  for mode, list in pairs(lists) do modes[mode] = { candidates = list, blocks = 0 } end
  for _, set in ipairs(sets) do
    for mode, count in pairs(residuals.modes(set, size)) do
      modes[mode].blocks = modes[mode].blocks + math.min(count, options.samples)
    end
  end
  return modes
end

---@param sets dttplus.Set[]
---@param sizes dttplus.Size[] those to learn
---@param options table settled
---@param shard? integer[]
---@param start? dttplus.Model
---@return table<dttplus.Size, table<integer, dttplus.Mode>>
function pool.learn(sets, sizes, options, shard, start)
  local label = pool.foreign_label(sets, sizes)
  if label then
    api.fail('method = "pool" is for intra modes 0 to 66, but the set has the label %d; '
      .. 'method = "search" takes any', label)
  end
  local plans = start and plans_from(start, sizes) or budget.plan(sets, sizes, options)
  local wanted, learned = {}, {}
  for _, size in ipairs(sizes) do wanted[size] = true end
  for i, plan in ipairs(plans) do
    core.progress("train", (i - 1) / #plans, i / #plans)
    for size, lists in pairs(shards.owns(shard, i) and learn_shape(sets, plan, options) or {}) do
      learned[size] = (wanted[size] or not options.sizes) and modes_of(sets, size, lists, options)
        or nil
    end
  end
  return learned
end

return pool
