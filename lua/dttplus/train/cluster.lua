-- Grouping a model's modes, so that each group shares one list of candidates.
local api = require "dttplus.interface.api"
local core = require "dttplus.core"
local graph = require "dttplus.transform.graph"
local grouping = require "dttplus.train.grouping"
local kernel = require "dttplus.transform.kernel"
local methods = require "dttplus.train.methods"
local model = require "dttplus.model"
local neighbours = require "dttplus.train.neighbours"
local plain = require "dttplus.base.plain"
local residuals = require "dttplus.residuals"
local train = require "dttplus.train"
local transform = require "dttplus.transform"
local types = require "dttplus.interface.types"

-- The basis hardly changes past this weight, so one huge fit must not claim a group to itself.
local HEAVIEST = 8

local SIDES = { "row", "column" }

---@param modes table<integer, dttplus.Mode>
---@return boolean whether every kernel stands for a DTT+ graph
local function all_graphs(modes)
  for _, entry in pairs(modes) do
    for _, each in ipairs(entry.candidates) do
      local has_weights = kernel.is_dtt_plus(each.row) and kernel.is_dtt_plus(each.column)
      if each.transition or not has_weights then return false end
    end
  end
  return true
end

---Splits the weight between the two ends by where its node lies, so that far nodes are far apart.
---@param state dttplus.KernelState
---@return number[]
local function weight_features(state)
  local fields = state.graph.fields
  local weight, place = math.min(fields.weight, HEAVIEST), (fields.node - 1) / (fields.size - 1)
  return { weight * (1 - place) + (fields.base == "dst7" and 1 or 0), weight * place }
end

---A kernel without a graph is known by the shape of its first basis vector.
---@param state dttplus.KernelState
---@return number[]
local function shape_features(state)
  return plain.map(kernel.matrix(state)[1], function(value) return math.abs(value) end)
end

---@param points number[][]
---@return number[]
local function mean_of(points)
  return plain.map(points[1], function(_, i)
    local sum = 0
    for _, point in ipairs(points) do sum = sum + point[i] end
    return sum / #points
  end)
end

---@param modes table<integer, dttplus.Mode>
---@return table<integer, number[]> point of each mode: the mean over its candidates
local function points_of(modes)
  local features, known, points = all_graphs(modes) and weight_features or shape_features, {}, {}
  for mode, entry in pairs(modes) do
    points[mode] = mean_of(plain.map(entry.candidates, function(each)
      local point = {}
      for _, side in ipairs(SIDES) do
        known[each[side]] = known[each[side]] or features(each[side])
        table.move(known[each[side]], 1, #known[each[side]], #point + 1, point)
      end
      return point
    end))
  end
  return points
end

---Modes without a direction make one group, and the directions are cut into equal runs.
---@param order integer[]
---@param k integer
---@return integer[] labels
local function labels_by_angle(order, k)
  local directions = 0
  for _, mode in ipairs(order) do
    directions = directions + (neighbours.is_angular(mode) and 1 or 0)
  end
  local runs, seen = math.max(1, directions < #order and k - 1 or k), 0
  return plain.map(order, function(mode, i)
    if k >= #order then return i end
    if not neighbours.is_angular(mode) then return k end
    seen = seen + 1
    return (seen - 1) * runs // directions + 1
  end)
end

---The sep-KLT goes by angle, as in the paper, but only where its labels have angles.
---@param self dttplus.Model
---@param order integer[]
---@return "angle"|"weights"
local function default_grouping(self, order)
  if self.fields.method ~= "klt" or self.training.options.borrow == false then return "weights" end
  for _, mode in ipairs(order) do
    if neighbours.is_angular(mode) then return "angle" end
  end
  return "weights"
end

---@param self dttplus.Model
---@param points table<integer, number[]>
---@param k integer
---@param options { by: string?, seed: integer }
---@return integer[][] groups of modes
local function groups_of(self, points, k, options)
  local order = plain.sorted_keys(points)
  local by = options.by or default_grouping(self, order)
  local labels = by == "angle" and labels_by_angle(order, k)
    or core.kmeans(plain.map(order, function(mode) return points[mode] end), k, options.seed)
  local by_label = {}
  for i, mode in ipairs(order) do
    by_label[labels[i]] = by_label[labels[i]] or {}
    table.insert(by_label[labels[i]], mode)
  end
  return plain.map(plain.sorted_keys(by_label), function(label) return by_label[label] end)
end

---@param group integer[]
---@param points table<integer, number[]>
---@return integer mode
local function most_central(group, points)
  local centre = mean_of(plain.map(group, function(mode) return points[mode] end))
  local nearest, least = nil, math.huge
  for _, mode in ipairs(group) do
    local distance = 0
    for i, value in ipairs(centre) do distance = distance + (points[mode][i] - value) ^ 2 end
    if distance < least then nearest, least = mode, distance end
  end
  return nearest
end

---The central member's kernel with the mean weight of those members that share its node.
---@param central dttplus.KernelState
---@param members dttplus.KernelState[]
---@param design? table
---@return dttplus.KernelState
local function centre_kernel(central, members, design)
  local fields, alike, differ = plain.copy(central.graph.fields), {}, false
  for _, member in ipairs(members) do
    local own = member.graph.fields
    if own.node == fields.node and own.base == fields.base then
      alike[#alike + 1] = { math.min(own.weight, HEAVIEST), own.beta }
      differ = differ or own.weight ~= fields.weight
    end
  end
  if not differ then return central end
  local weight, beta = table.unpack(mean_of(alike))
  fields.alpha, fields.beta = weight * beta, beta
  return kernel.from_graph(graph.new(fields), design or { form = central.form })
end

---@param modes table<integer, dttplus.Mode>
---@param group integer[]
---@param central integer
---@param design? table
---@return dttplus.TransformState[]
local function centre_of(modes, group, central, design)
  local own = {}
  for _, mode in ipairs(group) do
    own[mode] = modes[mode]
    if #modes[mode].candidates > 1 then return modes[central].candidates end
  end
  if not all_graphs(own) then return modes[central].candidates end
  local kernels = plain.map(SIDES, function(side)
    local members = plain.map(group, function(mode) return modes[mode].candidates[1][side] end)
    return centre_kernel(modes[central].candidates[1][side], members, design)
  end)
  return { transform.new(kernels[1], kernels[2]) }
end

---A model put together by hand learns again by the method that suits its kernels.
---@param self dttplus.Model
---@return table settled
local function training_options(self)
  local given = self.training and plain.copy(self.training.options)
  if given and given.method == "pool" then
    api.fail('a pool cannot learn again by groups, since its modes share their transforms already; '
      .. 'train with a smaller "memory" or fewer "candidates", or cluster without "set"')
  end
  if not given then
    given = { method = "rdot", candidates = 1 }
    for _, modes in pairs(self.sizes) do
      if not all_graphs(modes) then given.method = self.index == "tree" and "search" or "klt" end
      for _, entry in pairs(modes) do
        given.candidates = math.min(16, math.max(given.candidates, #entry.candidates))
      end
    end
  end
  return methods.settle(api.check_options(methods.options, given), given.method)
end

---A model put together by hand from integer kernels of one form has no record of it.
---@param modes table<integer, dttplus.Mode>
---@return table? design
local function common_design(modes)
  local forms = {}
  for _, entry in pairs(modes) do
    for _, each in ipairs(entry.candidates) do
      forms[each.row.form], forms[each.column.form] = true, true
    end
  end
  forms = plain.sorted_keys(forms)
  return all_graphs(modes) and #forms == 1 and forms[1] ~= "dense" and { form = forms[1] } or nil
end

---@param self dttplus.Model
---@param set dttplus.Set
---@param size dttplus.Size
---@param groups integer[][]
---@param options table settled
---@return table<integer, dttplus.Mode> modes of the groups that the set has blocks for
local function relearn(self, set, size, groups, options)
  if not next(residuals.modes(set, size)) then api.fail("the set has no blocks of %s", size) end
  local mode_groups = {}
  for _, group in ipairs(groups) do
    local targets = plain.map(group, function(mode) return { mode = mode } end)
    local mode_group = grouping.for_group(set, size, targets, options)
    mode_groups[#mode_groups + 1] = mode_group.members[1] and mode_group
  end
  local modes = mode_groups[1] and train.learn(set, size, mode_groups, options) or {}
  local design = self.design or common_design(self.sizes[size])
  return design and model.redesign({ [size] = modes }, design)[size] or modes
end

---What training has seen, once this set is added to it.
---@param self dttplus.Model
---@param set dttplus.Set
---@param options table settled
---@return dttplus.Training
local function training_with(self, set, options)
  local training, hashes = train.record({ set }, options), {}
  for _, record in ipairs { training, self.training } do
    for _, hash in ipairs(record.pictures or {}) do hashes[hash] = true end
  end
  training.pictures = next(hashes) and plain.sorted_keys(hashes)
  return training
end

model.type:method({
  name = "model:cluster",
  topic = "Models",
  summary = "Makes k groups of modes for each size. A group shares one list of candidates.",
  details = "With `set`, each group learns again from its modes' blocks. Without it, a group of "
    .. "single DTT+ takes its centre's weights, and any other its most central member's "
    .. "transforms. There are no more groups than modes that differ.",
  arguments = { { "k", types.integer(1, 1 << 20), "The number of groups." } },
  options = {
    { "set", residuals.type, "The training set." },
    { "by", types.choice("weights", "angle"), "k-means on the row and column weights (on the "
      .. "first basis vectors, for kernels without graphs), or runs of directions. By default "
      .. '"angle" for a sep-KLT of intra modes, and else "weights".' },
    { "seed", types.seed, "Decides the starts of k-means.", default = 1 },
  },
  returns = "A model.",
  example = model.EXAMPLE .. "print(model:cluster(2))",
}, function(self, k, options)
  if self.shards then api.fail("this model is one shard; `dtt.merge` them all first") end
  if options.set and self.training and self.training.depth ~= options.set.depth then
    api.warn("8-bit and 10-bit data are mixed: the model was trained at %d bits, and the set has "
      .. "%d", self.training.depth, options.set.depth)
  end
  local settled = options.set and training_options(self)
  local sizes, order = {}, types.sorted_sizes(self.sizes)
  for i, size in ipairs(order) do
    core.progress("cluster", (i - 1) / #order, i / #order)
    local modes = self.sizes[size]
    local points = points_of(modes)
    local groups = groups_of(self, points, k, options)
    sizes[size] = options.set and relearn(self, options.set, size, groups, settled) or {}
    for _, group in ipairs(groups) do
      if not sizes[size][group[1]] then
        local candidates = centre_of(modes, group, most_central(group, points), self.design)
        for _, mode in ipairs(group) do
          local old = modes[mode]
          sizes[size][mode] =
            { candidates = candidates, blocks = old.blocks, borrowed = old.borrowed }
        end
      end
    end
  end
  return model.wrap { sizes = sizes, index = self.index, replaces = self.replaces,
    design = self.design,
    training = options.set and training_with(self, options.set, settled) or self.training }.object
end)
