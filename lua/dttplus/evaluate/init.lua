-- The block study: a model's candidates against VVC's five transforms, on a residual set.
local api = require "dttplus.interface.api"
local core = require "dttplus.core"
local curves = require "dttplus.measure.curves"
local model = require "dttplus.model"
local plain = require "dttplus.base.plain"
local residuals = require "dttplus.residuals"
local result = require "dttplus.evaluate.result"
local results = require "dttplus.measure.output"
local text = require "dttplus.base.text"
local transform = require "dttplus.transform"
local types = require "dttplus.interface.types"

---@param names string[]
---@return string
local function listed(names)
  return names[1] and text.series(names, "and") or "none"
end

---@param set dttplus.Set
---@return string[]
local function sizes_with_blocks(set)
  local names = {}
  for _, size in ipairs(types.sorted_sizes(set.groups)) do
    names[#names + 1] = next(residuals.modes(set, size)) and size.name
  end
  return names
end

---@param set dttplus.Set
---@param tested dttplus.Model
---@param asked? dttplus.Size[]
---@return dttplus.Size[]
local function sizes_to_study(set, tested, asked)
  local sizes = {}
  for _, size in ipairs(asked or types.sorted_sizes(tested.sizes)) do
    local has_blocks = next(residuals.modes(set, size))
    if has_blocks and tested.sizes[size] then
      sizes[#sizes + 1] = size
    elseif asked and has_blocks then
      api.fail("the model has no candidates of %s; it has %s", size, listed(tested.fields.sizes))
    elseif asked then
      api.fail("the set has no blocks of %s", size)
    end
  end
  if not sizes[1] then
    api.fail("the set has no blocks of the model's sizes: the model has %s, and the set %s",
      listed(tested.fields.sizes), listed(sizes_with_blocks(set)))
  end
  return sizes
end

---@param ids integer[]
---@return integer[] distinct in rising order
---@return table<integer, integer> place of each among those, from 0
local function rank(ids)
  local place = {}
  for _, id in ipairs(ids) do place[id] = true end
  local distinct = plain.sorted_keys(place)
  for i, id in ipairs(distinct) do place[id] = i - 1 end
  return distinct, place
end

---Numbers the pictures from 0 with no gaps, so that resampling draws only those that have blocks.
---Each list gets its own `pictures` by those numbers, and its blocks' `places` among them.
---@param lists { ids: integer[]? }[] with the picture of each block
---@return integer count
local function number_pictures(lists)
  local all = {}
  for _, list in ipairs(lists) do
    local own, place = rank(list.ids or {})
    list.pictures, list.places = own, plain.map(list.ids or {}, function(id) return place[id] end)
    table.move(own, 1, #own, #all + 1, all)
  end
  local distinct, number = rank(all)
  for _, list in ipairs(lists) do
    list.pictures = plain.map(list.pictures, function(id) return number[id] end)
  end
  return #distinct
end

local anchors = setmetatable({}, { __mode = "k" })

---No model changes the anchor, so a set's blocks keep their latest, with index bits and without.
---@param group dttplus.Group
---@param options table
---@return table<integer, string> tallies by mode, to use and to fill
local function kept_anchor(group, options)
  local settings = { samples = options.samples, seed = options.seed, qps = options.qps }
  anchors[group] = anchors[group] or {}
  local kept = anchors[group][options.index_bits]
  if not (kept and plain.equal(kept.settings, settings)) then
    kept = { settings = settings, tallies = {} }
    anchors[group][options.index_bits] = kept
  end
  return kept.tallies
end

---@param tested dttplus.Model
---@param size dttplus.Size
---@param modes integer[] those that the set has
local function warn_if_idle(tested, size, modes)
  for _, mode in ipairs(modes) do
    if tested.sizes[size][mode] then return end
  end
  api.warn("the model has no candidates for any of the set's modes of %s, such as mode %d, so it "
    .. "cannot change how they are coded", size, modes[1])
end

---@param set dttplus.Set
---@param tested dttplus.Model
---@param size dttplus.Size
---@param options table
---@return table data
local function study(set, tested, size, options)
  local held = residuals.modes(set, size)
  local modes = plain.sorted_keys(held)
  warn_if_idle(tested, size, modes)
  local anchor = kept_anchor(set.groups[size], options)
  local lists = plain.map(modes, function(mode)
    local blocks, ids = residuals.sample(set, size, mode, options.samples, options.seed)
    return { blocks = blocks, ids = ids, anchor_tallies = anchor[mode],
      kernels = transform.handles(model.candidates(tested, size, mode)) }
  end)
  local measured, interval = core.block_study { lists = lists, pictures = number_pictures(lists),
    qps = options.qps, index = tested.index, free_index = not options.index_bits,
    replaces = tested.fields.replaces }
  local counts = set.groups[size].counts
  for i, mode in ipairs(modes) do
    measured[i].mode, measured[i].blocks = mode, math.min(held[mode], options.samples)
    measured[i].chosen = counts and counts[mode]
    anchor[mode], measured[i].anchor_tallies = measured[i].anchor_tallies, nil
  end
  return { size = size.name, modes = measured, interval = interval }
end

api.define({
  name = "dtt.evaluate",
  topic = "Measuring",
  summary = "Measures what a model's candidates save on blocks, against VVC's five transforms.",
  details = "Each size, mode and QP is one CABAC stream, which is decoded and checked. A mode "
    .. "whose curves are not monotonic is left out of the mean, with a warning.",
  arguments = {
    { "set", residuals.type, "From other pictures than the model was trained on." },
    { "model", model.type, "The candidates." },
  },
  options = {
    { "sizes", types.sizes, "By default, those that both have." },
    { "qps", results.qps, "The points of each curve.", default = curves.QPS },
    { "samples", types.samples, "The most blocks to code for a size and mode.", default = 5000 },
    { "index_bits", types.boolean, "False makes the index free, for anchor and test alike.",
      default = true },
    { "seed", types.seed, "Decides the sample and its order.", default = 1 },
  },
  returns = "A result.",
  example = result.EXAMPLE .. "print(result)",
}, function(set, tested, options)
  model.warn_of_shard(tested)
  local sizes = sizes_to_study(set, tested, options.sizes)
  model.check_test_data(tested, set.depth,
    plain.map(plain.sorted_keys(set.sources or {}), function(id) return set.sources[id] end))
  local state, doubts = result.wrap {
    qps = options.qps, depth = set.depth, index_bits = options.index_bits,
    sizes = plain.map(sizes, function(size, i)
      core.progress("evaluate", (i - 1) / #sizes, i / #sizes)
      return study(set, tested, size, options)
    end),
  }
  local measured = false
  for _, size in ipairs(sizes) do measured = measured or state.fields[size.name].bd_rate end
  if not measured then
    api.fail("no mode has curves that give a BD-rate; for %s, %s", doubts[1].name, doubts[1].doubt)
  end
  results.warn_of(doubts, "mode")
  return state.object
end)
