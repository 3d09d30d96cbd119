-- How the method "pool" spends its memory and multiplies: how many transforms each shape gets, and
-- of which forms. Its sums are upper bounds on what `model:cost()` will count.
local api = require "dttplus.interface.api"
local neighbours = require "dttplus.train.neighbours"
local nonseparable = require "dttplus.transform.nonseparable"
local plain = require "dttplus.base.plain"
local residuals = require "dttplus.residuals"
local types = require "dttplus.interface.types"

---@class dttplus.Form of a transform: a matrix, rotations, or with no fields, separable
---@field inputs? integer
---@field outputs? integer
---@field rotations? integer
---@field layers? integer

---@class dttplus.PoolPlan
---@field shape dttplus.Size no taller than wide
---@field members dttplus.Form[]
---@field start? dttplus.TransformState[] what each member starts from

local budget = {}

local MOST_INPUTS, MOST_OUTPUTS, MOST_ROTATED = 64, 32, 32
local ROTATIONS_AN_INPUT, MULTIPLIES_A_ROTATION = 2.5, 3

-- Of the memory, this much is shared evenly among the shapes, and the rest by their use.
local EVEN_SHARE = 0.15

-- Of a shape's memory, separable transforms take this much at most, if there are others.
local SEPARABLE_SHARE = 0.3

-- More members than this would each learn from too few blocks, or hardly be used.
local BLOCKS_A_MEMBER, MEMBERS_A_CANDIDATE = 50, 8

-- Upper bounds on the numbers that name a member's parts, a pair of kernels and a mode's list, and
-- on a list's length.
local PARTS_BITS, KERNEL_PAIR_BITS, LIST_BITS, LENGTH_BITS = 54, 28, 11, 6

---How often the encoder chose a size and mode, or else how many blocks the set has of them.
---@param set dttplus.Set
---@param size dttplus.Size
---@param mode integer
---@return integer
function budget.chosen(set, size, mode)
  local group = set.groups[size]
  return group and (group.counts or residuals.modes(set, size))[mode] or 0
end

---@param size dttplus.Size
---@return dttplus.Size shape it or its transpose, whichever is no taller than wide
local function shape_of(size)
  return types.size_of(math.max(size.width, size.height), math.min(size.width, size.height))
end

---@param sizes dttplus.Size[]
---@return dttplus.Size[] shapes
function budget.shapes(sizes)
  local shapes = {}
  for _, size in ipairs(sizes) do shapes[shape_of(size)] = true end
  return types.sorted_sizes(shapes)
end

---@param sets dttplus.Set[]
---@param shape dttplus.Size
---@return integer chosen
---@return integer held
local function blocks_of(sets, shape)
  local chosen, held = 0, 0
  for _, set in ipairs(sets) do
    for size in pairs(set.groups) do
      for mode, count in pairs(shape_of(size) == shape and residuals.modes(set, size) or {}) do
        chosen, held = chosen + budget.chosen(set, size, mode), held + count
      end
    end
  end
  return chosen, held
end

---@param shape dttplus.Size
---@param form dttplus.Form
---@return integer
local function bits_of(shape, form)
  if not form.inputs then
    return PARTS_BITS + shape.width * (8 * shape.width + 2) + shape.height * (8 * shape.height + 2)
  end
  return PARTS_BITS + (form.inputs < shape.width * shape.height and 8 * form.inputs or 0)
    + nonseparable.cost { form = form.rotations and "lifting" or "dense", bits = 8,
      inputs = form.inputs, outputs = form.outputs, rotations = form.rotations }.bits
end

---@param shape dttplus.Size
---@param multiplies number for each sample
---@return dttplus.Form? matrix if the multiplies allow it
---@return dttplus.Form? network of rotations, if they allow a layer
local function transitions_for(shape, multiplies)
  local area = shape.width * shape.height
  local matrix = { inputs = math.min(area, MOST_INPUTS), outputs = math.min(area, MOST_OUTPUTS) }
  local inputs = math.min(area, MOST_ROTATED)
  local rotations =
    math.floor(math.min(multiplies * area / MULTIPLIES_A_ROTATION, ROTATIONS_AN_INPUT * inputs))
  local layers = 2 * rotations // inputs
  return matrix.inputs * matrix.outputs <= multiplies * area and matrix or nil, layers > 0
    and { inputs = inputs, outputs = inputs, rotations = rotations, layers = layers + 1 } or nil
end

---@param shape dttplus.Size
---@param options table
---@return integer bits of its lists and of their map
---@return integer bits of its cheapest member
local function fixed_bits(shape, options)
  local modes, network = neighbours.LAST_ANGLE + 1,
    select(2, transitions_for(shape, options.multiplies_per_sample))
  local is_square = shape.width == shape.height
  local lists = is_square and neighbours.DIAGONAL + 1 or modes
  local entry_bits = network and plain.bits_for(MEMBERS_A_CANDIDATE * options.candidates)
    or KERNEL_PAIR_BITS
  return (lists + 1) * (options.candidates * entry_bits + LENGTH_BITS)
    + (is_square and 1 or 2) * modes * LIST_BITS, bits_of(shape, network or {})
end

---Matrices gain more than rotations and run faster, but take up to ten times the memory. They are
---bought only as far as that leaves enough transitions to fill the lists.
---@param shape dttplus.Size
---@param bits number for the members
---@param options table
---@return { form: dttplus.Form, count: integer }[]
local function forms_for(shape, bits, options)
  local matrix, network = transitions_for(shape, options.multiplies_per_sample)
  local separable_bits = bits_of(shape, {})
  if not network then return { { form = {}, count = math.floor(bits / separable_bits) } } end
  local network_bits = bits_of(shape, network)
  local separable = math.min(2 * options.candidates,
    math.floor(math.min(SEPARABLE_SHARE * bits, bits - network_bits) / separable_bits))
  bits = bits - separable * separable_bits
  local enough, matrices = 3 * options.candidates // 2, 0
  local matrix_bits = matrix and bits_of(shape, matrix)
  while matrix and (matrices + 1) * matrix_bits
    + math.max(enough - matrices - 1, 0) * network_bits <= bits do
    matrices = matrices + 1
  end
  local networks =
    matrices > 0 and math.max(enough - matrices, 0) or math.floor(bits / network_bits)
  return { { form = matrix, count = matrices }, { form = network, count = networks },
    { form = {}, count = separable } }
end

---The forms take turns, since neighbouring members start from neighbouring modes.
---@param forms { form: dttplus.Form, count: integer }[]
---@param most integer
---@return dttplus.Form[]
local function interleave(forms, most)
  local total, taken, members = 0, {}, {}
  for k, each in ipairs(forms) do total, taken[k] = total + each.count, 0 end
  for i = 1, math.min(total, most) do
    local best, most_owed
    for k, each in ipairs(forms) do
      local owed = each.count * i - taken[k] * total
      if not best or owed > most_owed then best, most_owed = k, owed end
    end
    taken[best], members[i] = taken[best] + 1, forms[best].form
  end
  return members
end

---A shape's use is its count times the root of its area, as its bits roughly are.
---@param sets dttplus.Set[]
---@param sizes dttplus.Size[]
---@param options table settled
---@return dttplus.PoolPlan[]
function budget.plan(sets, sizes, options)
  local shapes, all_use, spare = budget.shapes(sizes), 0, 8192 * options.memory
  local needs = plain.map(shapes, function(shape)
    local chosen, held = blocks_of(sets, shape)
    local map_bits, member_bits = fixed_bits(shape, options)
    local use = chosen * math.sqrt(shape.width * shape.height)
    all_use, spare = all_use + use, spare - map_bits - member_bits
    return { use = use, held = held, member_bits = member_bits }
  end)
  if spare < 0 then
    api.fail('option "memory" must be %d KiB or more for these sizes and %d candidates; got %s',
      math.ceil(options.memory - spare / 8192), options.candidates, options.memory)
  end
  local plans = {}
  for i, need in ipairs(needs) do
    local share = EVEN_SHARE / #shapes + (1 - EVEN_SHARE) * need.use / all_use
    local forms = forms_for(shapes[i], need.member_bits + share * spare, options)
    plans[i] = { shape = shapes[i], members = interleave(forms,
      math.min(need.held // BLOCKS_A_MEMBER + 1, MEMBERS_A_CANDIDATE * options.candidates)) }
  end
  return plans
end

return budget
