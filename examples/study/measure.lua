-- Every experiment of the study. Each set, model and measurement is a stage.
local dtt = require "dttplus"
local models = require "study.models"
local util = require "study.util"

---@class study.Entry a model and its measurements, by the side of the blocks
---@field label string
---@field models table<integer, table>
---@field counted table<integer, table> results with every bit counted
---@field free table<integer, table> results without the index bits
---@field pictures? table the comparison on whole pictures

---@class study.Study
---@field settings study.Settings
---@field inputs study.Inputs
---@field store study.Store
---@field train table the residual set
---@field test table
---@field sides integer[] of the sizes that have blocks enough
---@field entries table<string, study.Entry>
---@field training_sizes integer[]
---@field clusters integer[]
---@field test_samples table<integer, integer>
---@field search_samples table<integer, integer>

local LABELS = { klt = "sep-KLT", dtt = "DTT+", int = "INT-DTT+" }
local LEAST_BLOCKS = 100

-- Larger blocks cost more to code, and pictures have fewer of them.
local PERCENT_OF_SAMPLES = { [8] = 100, [16] = 30, [32] = 10 }

local SEARCHES = {
  { "search-1", "Search, 1 candidate", { candidates = 1 }, free = true },
  { "search-4", "Search, 4 candidates", { candidates = 4 }, free = true },
  { "search-16", "Search, 16 candidates", { candidates = 16 }, free = true },
  { "search-half", "Search, 4, half the multiplies", { candidates = 4, multiplies = 0.5 } },
  { "search-quarter", "Search, 4, a quarter of them", { candidates = 4, multiplies = 0.25 } },
  { "search-small", "Search, 4, from 8 kernels", { candidates = 4, kernels = 8 } },
}

---@param study study.Study
---@param name string
---@param label string
---@param make fun(): table
---@return table model
local function add(study, name, label, make)
  local model = study.store:get(name .. ".json", make)
  study.entries[name] = { label = label, counted = {}, free = {},
    models = { [8] = model, [16] = model, [32] = model } }
  return model
end

---@param study study.Study
---@param name string
---@param sides integer[]
---@param also_free? boolean without the index bits too
local function evaluate(study, name, sides, also_free)
  local entry = study.entries[name]
  for _, side in ipairs(sides) do
    local has_size = entry.models[side].modes[util.key(side)]
    for _, bits in ipairs(has_size and { "counted", also_free and "free" or nil } or {}) do
      entry[bits][side] = study.store:get(("%s.%d.%s.json"):format(name, side, bits), function()
        return dtt.evaluate(study.test, entry.models[side], { sizes = side,
          samples = study.test_samples[side], index_bits = bits == "counted",
          seed = study.settings.seed })
      end)
    end
  end
end

---@param study study.Study
local function extract(study)
  local settings = study.settings
  for _, role in ipairs { "train", "test" } do
    study[role] = study.store:get(role .. ".npz", function()
      return dtt.extract(study.inputs[role], { seed = settings.seed, samples = role == "test"
        and settings.test_samples or math.max(2 * settings.samples, settings.search_samples) })
    end)
  end
  study.sides = util.map({ 8, 16, 32 }, function(side)
    for _, set in ipairs { study.train, study.test } do
      local held = set:counts()[util.key(side)] or {}
      local count = util.sum(util.map(util.MODES, function(mode) return held[mode] end))
      if count < LEAST_BLOCKS then return nil end
    end
    return side
  end)
  if study.sides[1] ~= 8 then
    error(("the pictures are too small or too flat: training and test each need %d blocks of 8x8")
      :format(LEAST_BLOCKS), 0)
  end
end

---Adds and evaluates sep-KLT, DTT+ and INT-DTT+.
---@param study study.Study
---@param suffix string of their names
---@param sides integer[]
---@param make fun(name: "klt"|"dtt"): table
local function add_trio(study, suffix, sides, make)
  add(study, "klt" .. suffix, LABELS.klt, function() return make("klt") end)
  local exact = add(study, "dtt" .. suffix, LABELS.dtt, function() return make("dtt") end)
  add(study, "int" .. suffix, LABELS.int, function() return exact:integer() end)
  for _, name in ipairs { "klt", "dtt", "int" } do
    evaluate(study, name .. suffix, sides, suffix == "")
  end
end

---@param study study.Study
local function train_as_the_paper(study)
  local settings = study.settings
  for _, samples in ipairs(study.training_sizes) do
    local is_main, suffix = samples == settings.samples, "-samples-" .. samples
    local sides = is_main and study.sides or { 8 }
    add_trio(study, is_main and "" or suffix, sides, function(name)
      return dtt.train(study.train, { method = name == "dtt" and "rdot" or "klt", sizes = sides,
        samples = samples, seed = settings.seed })
    end)
    for name in pairs(is_main and LABELS or {}) do
      study.entries[name .. suffix] = study.entries[name]
    end
  end
  for _, name in ipairs { "joint", "apart" } do
    add(study, name, "DTT+, fitted " .. (name == "joint" and "jointly" or "apart"), function()
      return models.fitted(study.train, study.sides, name == "joint")
    end)
    evaluate(study, name, study.sides)
  end
end

---@param study study.Study
local function cluster(study)
  for _, k in ipairs(study.clusters) do
    ---@param name string
    ---@param by? "angle"
    ---@return table model
    local function clustered(name, by)
      return study.entries[name].models[8]
        :cluster(k, { set = study.train, by = by, seed = study.settings.seed })
    end
    add_trio(study, "-clusters-" .. k, k == 6 and study.sides or { 8 }, clustered)
    add(study, "angle-clusters-" .. k, "DTT+ by angle", function()
      return clustered("dtt", "angle")
    end)
    evaluate(study, "angle-clusters-" .. k, { 8 })
  end
end

---@param study study.Study
local function run_controls(study)
  local kernels = {
    dst7 = function(side) return dtt.kernel("dst7", side) end,
    half = function(side) return dtt.graph { size = side, alpha = 0.5 } end,
  }
  for _, control in ipairs {
    { "dst7", "DST-7 a second time", kernels.dst7, 1, "unary" },
    { "half", "Weight 0.5 for every mode", kernels.half, 1, "unary" },
    { "dst7-tree-1", "DST-7 again, search's index", kernels.dst7, 1, "tree" },
    { "dst7-tree-16", "DST-7 16 times, search's index", kernels.dst7, 16, "tree" },
  } do
    add(study, control[1], control[2], function()
      return models.control(study.sides, table.unpack(control, 3))
    end)
    evaluate(study, control[1], study.sides, true)
  end
end

---@param study study.Study
local function search(study)
  for _, plan in ipairs(SEARCHES) do
    local name, label, options = table.unpack(plan)
    study.entries[name] = { label = label, models = {}, counted = {}, free = {} }
    options.seed, options.rounds = study.settings.seed, study.settings.quick and 0 or nil
    for _, side in ipairs(study.sides) do
      options.sizes, options.samples = side, study.search_samples[side]
      study.entries[name].models[side] = study.store:get(("%s.%d.json"):format(name, side),
        function() return dtt.train(study.train, options) end)
    end
    evaluate(study, name, study.sides, plan.free)
  end
  for _, candidates in ipairs { 4, 16 } do
    add(study, "klt-" .. candidates, ("sep-KLT, %d candidates"):format(candidates), function()
      return dtt.train(study.train, { method = "klt", sizes = study.sides, candidates = candidates,
        samples = study.settings.samples, seed = study.settings.seed })
    end)
    evaluate(study, "klt-" .. candidates, study.sides)
  end
end

---@param study study.Study
local function compare(study)
  for _, name in ipairs { "klt", "dtt", "int", "search-16" } do
    local entry = study.entries[name]
    entry.pictures = study.store:get(name .. ".pictures.json", function()
      return dtt.compare(study.inputs.test,
        LABELS[name] and entry.models[8] or models.joined(entry.models, study.sides))
    end)
  end
end

---@param settings study.Settings
---@param inputs study.Inputs
---@param store study.Store
---@return study.Study
return function(settings, inputs, store)
  local samples = settings.samples
  local study = { settings = settings, inputs = inputs, store = store, entries = {},
    training_sizes = { samples // 4, samples // 2, samples, 2 * samples },
    clusters = { 3, 4, 5, 6, 7 }, test_samples = {}, search_samples = {} }
  for side, percent in pairs(PERCENT_OF_SAMPLES) do
    study.test_samples[side] = settings.test_samples * percent // 100
    study.search_samples[side] = settings.search_samples * percent // 100
  end
  for _, step in ipairs { extract, train_as_the_paper, cluster, run_controls, search, compare } do
    step(study)
  end
  return study
end
