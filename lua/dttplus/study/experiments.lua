-- Plans every experiment of the study. Each set, model and measurement is a stage.
local api = require "dttplus.interface.api"
local dtt = require "dttplus"
local lists = require "dttplus.study.lists"
local measured = require "dttplus.study.measured"
local models = require "dttplus.study.models"
local statistics = require "dttplus.study.statistics"
local words = require "dttplus.study.words"

---@class dttplus.StudyEntry a model and its measurements, by the side of the blocks
---@field label string
---@field models table<integer, table>
---@field counted table<integer, table> results with every bit counted
---@field free table<integer, table> results without the index bits
---@field pictures? table the comparison on whole pictures

---@class dttplus.Study the stages of its plan fill in the sets, the sides and the entries
---@field settings dttplus.StudySettings
---@field inputs dttplus.StudyInputs
---@field plan dttplus.Stage[]
---@field stages dttplus.Stages
---@field train table the residual set
---@field test table
---@field sides integer[] of the sizes that have blocks enough
---@field entries table<string, dttplus.StudyEntry>
---@field training_sizes integer[]
---@field clusters integer[]
---@field test_samples table<integer, integer>
---@field search_samples table<integer, integer>

local experiments = {}

local SIDES, LEAST_BLOCKS = { 8, 16, 32 }, 100
local LABELS = { klt = "sep-KLT", dtt = "DTT+", int = "INT-DTT+" }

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

---@param study dttplus.Study
---@param side integer
---@return boolean
local function has_side(study, side)
  return #lists.collect(study.sides, function(each) return each == side or nil end) > 0
end

---@param study dttplus.Study
---@param name string
---@param label string
---@param make? fun(): table the model for all sides
---@return dttplus.StudyEntry
local function add_entry(study, name, label, make)
  local entry = { label = label, models = {}, counted = {}, free = {} }
  study.entries[name] = entry
  study.plan[#study.plan + 1] = make and { name = name .. ".json", compute = make,
    keep = function(model) entry.models = { [8] = model, [16] = model, [32] = model } end }
  return entry
end

---@param study dttplus.Study
---@param name string
---@param sides integer[]
---@param also_free? boolean without the index bits too
local function evaluate(study, name, sides, also_free)
  local entry = study.entries[name]
  for _, side in ipairs(sides) do
    for _, bits in ipairs { "counted", also_free and "free" or nil } do
      table.insert(study.plan, {
        name = ("%s.%d.%s.json"):format(name, side, bits),
        applies = function()
          return has_side(study, side) and entry.models[side].modes[words.key(side)]
        end,
        compute = function()
          return dtt.evaluate(study.test, entry.models[side], { sizes = side,
            samples = study.test_samples[side], index_bits = bits == "counted",
            seed = study.settings.seed })
        end,
        keep = function(result) entry[bits][side] = result end,
      })
    end
  end
end

---@param study dttplus.Study
local function choose_sides(study)
  study.sides = lists.collect(SIDES, function(side)
    for _, set in ipairs { study.train, study.test } do
      if statistics.sum(measured.blocks(set, side, math.huge)) < LEAST_BLOCKS then return nil end
    end
    return side
  end)
  if study.sides[1] ~= 8 then
    api.fail("the pictures are too small or too flat: training and test each need %d blocks of 8x8",
      LEAST_BLOCKS)
  end
end

---@param study dttplus.Study
local function extract(study)
  local settings = study.settings
  local samples = { test = settings.test_samples,
    train = math.max(2 * settings.samples, settings.search_samples) }
  for _, role in ipairs { "train", "test" } do
    table.insert(study.plan, {
      name = role .. ".npz",
      compute = function()
        return dtt.extract(study.inputs[role], { seed = settings.seed, samples = samples[role] })
      end,
      keep = function(set)
        study[role] = set
        if role == "test" then choose_sides(study) end
      end,
    })
  end
end

---Adds and evaluates sep-KLT, DTT+ and INT-DTT+.
---@param study dttplus.Study
---@param suffix string of their names
---@param sides integer[]
---@param make fun(name: "klt"|"dtt"): table
local function add_paper_methods(study, suffix, sides, make)
  add_entry(study, "klt" .. suffix, LABELS.klt, function() return make("klt") end)
  local exact = add_entry(study, "dtt" .. suffix, LABELS.dtt, function() return make("dtt") end)
  add_entry(study, "int" .. suffix, LABELS.int, function() return exact.models[8]:integer() end)
  for _, name in ipairs { "klt", "dtt", "int" } do
    evaluate(study, name .. suffix, sides, suffix == "")
  end
end

---@param study dttplus.Study
local function train_as_the_paper(study)
  local settings = study.settings
  for _, samples in ipairs(study.training_sizes) do
    local is_main, suffix = samples == settings.samples, "-samples-" .. samples
    add_paper_methods(study, is_main and "" or suffix, is_main and SIDES or { 8 }, function(name)
      return dtt.train(study.train, { method = name == "dtt" and "rdot" or "klt",
        sizes = is_main and study.sides or { 8 }, samples = samples, seed = settings.seed })
    end)
    for name in pairs(is_main and LABELS or {}) do
      study.entries[name .. suffix] = study.entries[name]
    end
  end
  for _, name in ipairs { "joint", "apart" } do
    add_entry(study, name, "DTT+, fitted " .. (name == "joint" and "jointly" or "apart"), function()
      return models.fitted(study.train, study.sides, name == "joint")
    end)
    evaluate(study, name, SIDES)
  end
end

---@param study dttplus.Study
local function cluster(study)
  for _, k in ipairs(study.clusters) do
    ---@param name string
    ---@param by? "angle"
    ---@return table model
    local function clustered(name, by)
      return study.entries[name].models[8]
        :cluster(k, { set = study.train, by = by, seed = study.settings.seed })
    end
    add_paper_methods(study, "-clusters-" .. k, k == 6 and SIDES or { 8 }, clustered)
    add_entry(study, "angle-clusters-" .. k, "DTT+ by angle", function()
      return clustered("dtt", "angle")
    end)
    evaluate(study, "angle-clusters-" .. k, { 8 })
  end
end

---@param study dttplus.Study
local function add_controls(study)
  local kernels = {
    dst7 = function(side) return dtt.kernel("dst7", side) end,
    half = function(side) return dtt.graph { size = side, alpha = 0.5 } end,
  }
  for _, control in ipairs {
    { "dst7", "Control: DST-7 a second time", kernels.dst7, 1, "unary" },
    { "half", "Control: weight 0.5 for every mode", kernels.half, 1, "unary" },
    { "dst7-tree-1", "Control: DST-7 again, search's index", kernels.dst7, 1, "tree" },
    { "dst7-tree-16", "Control: DST-7 16 times, search's index", kernels.dst7, 16, "tree" },
  } do
    add_entry(study, control[1], control[2], function()
      return models.control(study.sides, table.unpack(control, 3))
    end)
    evaluate(study, control[1], SIDES, true)
  end
end

---@param study dttplus.Study
local function search(study)
  local settings = study.settings
  for _, each in ipairs(SEARCHES) do
    local name, label, own = table.unpack(each)
    local entry = add_entry(study, name, label)
    for _, side in ipairs(SIDES) do
      table.insert(study.plan, {
        name = ("%s.%d.json"):format(name, side),
        applies = function() return has_side(study, side) end,
        compute = function()
          return dtt.train(study.train, { sizes = side, samples = study.search_samples[side],
            candidates = own.candidates, multiplies = own.multiplies, kernels = own.kernels,
            seed = settings.seed, rounds = settings.quick and 0 or nil })
        end,
        keep = function(model) entry.models[side] = model end,
      })
    end
    evaluate(study, name, SIDES, each.free)
  end
  for _, candidates in ipairs { 4, 16 } do
    add_entry(study, "klt-" .. candidates, ("sep-KLT, %d candidates"):format(candidates), function()
      return dtt.train(study.train, { method = "klt", sizes = study.sides, candidates = candidates,
        samples = settings.samples, seed = settings.seed })
    end)
    evaluate(study, "klt-" .. candidates, SIDES)
  end
end

---@param study dttplus.Study
local function compare(study)
  for _, name in ipairs { "klt", "dtt", "int", "search-16" } do
    local entry = study.entries[name]
    table.insert(study.plan, {
      name = name .. ".pictures.json",
      compute = function()
        return dtt.compare(study.inputs.test,
          LABELS[name] and entry.models[8] or models.joined(entry.models, study.sides))
      end,
      keep = function(comparison) entry.pictures = comparison end,
    })
  end
end

---@param settings dttplus.StudySettings
---@param inputs dttplus.StudyInputs
---@return dttplus.Study study of which nothing has run yet
function experiments.plan(settings, inputs)
  local samples = settings.samples
  local study = { settings = settings, inputs = inputs, plan = {}, entries = {},
    training_sizes = { samples // 4, samples // 2, samples, 2 * samples },
    clusters = { 3, 4, 5, 6, 7 }, test_samples = {}, search_samples = {} }
  for side, percent in pairs(PERCENT_OF_SAMPLES) do
    study.test_samples[side] = settings.test_samples * percent // 100
    study.search_samples[side] = settings.search_samples * percent // 100
  end
  for _, add in ipairs { extract, train_as_the_paper, cluster, add_controls, search, compare } do
    add(study)
  end
  return study
end

return experiments
