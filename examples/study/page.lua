-- The page, as a list of sections for `dtt.report`.
local answer = require "study.answer"
local dtt = require "dttplus"
local figures = require "study.figures"
local findings_of = require "study.findings"
local tables = require "study.tables"
local util = require "study.util"

local ON_PICTURES = { "klt", "dtt", "int", "search-16" }
local WITH_CONTROLS = { "klt", "dtt", "int", "half", "dst7", "search-1", "search-4", "search-16",
  "dst7-tree-1", "dst7-tree-16" }
local SEARCHES = { "search-1", "search-4", "search-16", "search-half", "search-quarter",
  "search-small", "klt", "klt-4", "klt-16" }

---@param study study.Study
---@param counts table<integer, integer>
---@return string
local function by_size(study, counts)
  return ("%s blocks a mode at %s"):format(
    util.series(util.map(study.sides, function(side) return counts[side] end)),
    util.series(util.map(study.sides, util.size)))
end

---@param study study.Study
---@return table[] sections
local function opening(study)
  local findings = findings_of(study)
  return {
    { title = "The answer", name = "answer", text = answer(study, findings),
      table = tables.gains(study, { "klt", "dtt", "int", "half", "dst7", "search-16" }, "counted",
        "BD-rate (%) against VVC's five MTS transforms, with every bit counted. Under each figure "
          .. "are its 95 % interval and the published value.", true) },
    { title = "The paper's findings", name = "findings", table = tables.findings(findings), text = {
      "The paper is “INT-DTT+: Low-Complexity Data-Dependent Transforms for Video Coding”, by "
        .. "Fernández-Menduiña, Pavez, Ortega, Huang, Nguyen Canh, Su and Yin. It states its "
        .. "findings in words; the criteria are this study's.",
      "α is the weight of a self-loop, and β that of the edges. "
        .. "“Surely” means that the 95 % interval of a difference, paired by mode, excludes 0. "
        .. "Checks on the graphs leave out modes that borrowed blocks, which makes neighbours "
        .. "alike. The joint fit is judged on test blocks, since on its training cost it cannot "
        .. "lose; both arms fit once to all of a mode's blocks, and again to those they won.",
    } },
  }
end

---@param study study.Study
---@return table[] sections
local function on_blocks(study)
  return {
    { title = "The paper's four tables", name = "training-size",
      table = tables.training_size(study),
      text = ("Residual blocks of the test pictures, up to %s, are coded at QP %s with VVC's "
        .. "residual syntax, and decoded again. A figure is the mean BD-rate over modes, with its "
        .. "95 %% interval by resampling pictures. The paper gives neither its QPs, its syntax nor "
        .. "the cost of its index, so the two need not measure the same thing.")
        :format(by_size(study, study.test_samples),
          util.series(study.entries.int.counted[8].qps)) },
    { name = "block-size", table = tables.block_size(study) },
    { name = "cluster-count", table = tables.clusters(study) },
    { name = "memory", table = tables.memory(study) },
    { title = "Controls and index bits", name = "index-counted",
      text = "The controls learn nothing. Weight 0.5 is one fixed DTT+, so learning earns only "
        .. "what it adds to that. DST-7 a second time offers nothing new, so whatever it gains or "
        .. "loses comes from the code of the index: the paper's, or the search's.",
      table = tables.gains(study, WITH_CONTROLS, "counted", "BD-rate (%), index bits counted.") },
    { name = "index-free", table = tables.gains(study, WITH_CONTROLS, "free", "BD-rate (%) with "
      .. "a free index, for anchor and test alike. These are estimates, not streams.") },
    { title = "The search models", name = "search",
      text = ("The search picks integer kernels by their true RD cost, index included. Each is a "
        .. "base DTT and then rotations, by default within the multiplies of one DCT-2. To fit the "
        .. "study's time it trains on up to %s, against %d for sep-KLT.")
        :format(by_size(study, study.search_samples), study.settings.samples),
      table = tables.gains(study, SEARCHES, "counted", "BD-rate (%), index bits counted.") },
    { name = "gain-against-candidates", figure = figures.gain_against_candidates(study) },
    { name = "gain-by-mode", figure = figures.gain_by_mode(study) },
    { name = "rd-curves", figure = figures.rd_curves(study) },
  }
end

---@param study study.Study
---@return table[] sections
local function on_pictures_and_kernels(study)
  return {
    { title = "Whole pictures", name = "whole-pictures",
      text = "Here the candidates are inside the coding loop, where they change prediction and "
        .. "partitioning too. Rates are the sizes of real streams, and every stream was decoded.",
      table = tables.whole_pictures(study, ON_PICTURES),
      figure = { study.entries["search-16"].pictures,
        caption = "The search with 16 candidates, on whole pictures." } },
    { name = "each-picture", table = tables.each_picture(study, ON_PICTURES) },
    { title = "Operations and memory", name = "operations", figure = figures.operations(study) },
    { name = "costs", table = tables.costs(study, util.join({ "int", "dtt" }, SEARCHES)) },
    { name = "gain-against-multiplies", figure = figures.gain_against_multiplies(study) },
    { name = "gain-against-memory", figure = figures.gain_against_memory(study) },
    { title = "What was learned", name = "graphs", figure = figures.graphs(study) },
    { name = "basis-functions", figure = figures.basis_functions(study) },
    { name = "transition", figure = figures.transition(study) },
    { name = "sparse-transition", figure = figures.sparse_transition(study) },
    { name = "weights", figure = { study.entries.dtt.models[8], caption = "Learned weights against "
      .. "mode. At node 1, a weight of 0 is DCT-2 and a weight of 1 is DST-7." } },
    { name = "alpha-and-beta", figure = figures.alpha_and_beta(study) },
    { name = "clusters", figure = figures.clusters(study) },
  }
end

---@param study study.Study
---@return table[] sections
local function closing(study)
  local settings, model = study.settings, study.entries.dtt.models[8]
  local borrowers = util.map(study.sides, function(side)
    local borrowed = model.borrowed[util.key(side)]
    return #util.map(util.MODES, function(mode) return borrowed[mode] end)
  end)
  local machine = dtt.configure()
  return {
    { title = "Blocks for each mode", name = "blocks", figure = figures.blocks(study),
      text = ("The encoder chooses some modes rarely. Of the 67, %s at %s had so few training "
        .. "blocks that they borrowed from their neighbours and their transposed twins.%s")
        :format(util.series(borrowers), util.series(util.map(study.sides, util.size)),
          #study.sides < 3 and " Other sizes had too few blocks to study." or "") },
    { name = "blocks", table = tables.blocks(study) },
    { title = "How this page was made", name = "record", table = {
      caption = "The run.", columns = { "What", "Value" }, rows = {
        { "Version", "dttplus " .. dtt.version },
        { "Options", settings.summary },
        { "Training pictures", study.inputs.origins.train },
        { "Test pictures", study.inputs.origins.test },
        { "Time in all stages", ("%d s, last with threads=%d and simd=%s")
          :format(study.store.seconds, machine.threads, machine.simd) },
      } } },
    { name = "warnings", table = tables.warnings(study) },
    { name = "inputs", table = tables.files(study) },
  }
end

---@param study study.Study
---@return table[] sections
return function(study)
  return util.join(opening(study), on_blocks(study), on_pictures_and_kernels(study), closing(study))
end
