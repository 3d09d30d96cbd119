-- The page, as a list of sections for `dtt.report`. What few readers need is folded.
local answer = require "dttplus.study.answer"
local findings_of = require "dttplus.study.findings"
local gain_figures = require "dttplus.study.gain_figures"
local kernel_figures = require "dttplus.study.kernel_figures"
local lists = require "dttplus.study.lists"
local records = require "dttplus.study.records"
local tables = require "dttplus.study.tables"
local words = require "dttplus.study.words"

local ON_PICTURES = { "int", "dtt", "klt", "search-16" }
local LEARNED = { "int", "dtt", "klt", "klt-4", "klt-16", "search-1", "search-4", "search-16",
  "search-half", "search-quarter", "search-small" }
local CONTROLS = { "half", "dst7", "dst7-tree-1", "dst7-tree-16" }
local WITH_FREE_INDEX = { "int", "dtt", "klt", "search-1", "search-4", "search-16" }

---@param study dttplus.Study
---@param counts table<integer, integer>
---@return string
local function by_size(study, counts)
  return ("%s blocks a mode at %s"):format(
    words.series(lists.collect(study.sides, function(side) return counts[side] end)),
    words.sizes(study.sides))
end

---@param study dttplus.Study
---@return table[] sections
local function on_methods(study)
  return {
    { title = "Every method", name = "answer", text = {
      ("Residual blocks of the test pictures, up to %s, are coded at QP %s with VVC's residual "
        .. "syntax, and decoded again. A figure is the mean over modes. The paper gives neither "
        .. "its QPs, its syntax nor the cost of its index, so it need not measure the same thing. "
        .. "If the index were free, INT-DTT+ would have %s here.")
        :format(by_size(study, study.test_samples), words.series(study.entries.int.counted[8].qps),
          answer.on_blocks(study, "int", "free")),
      ("The search picks integer kernels by their true RD cost, index included. Each is a base DTT "
        .. "and then rotations, by default within the multiplies of one DCT-2. It trains on up to "
        .. "%s, and the others on %d."):format(by_size(study, study.search_samples),
        study.settings.samples),
      "The controls learn nothing. Weight 0.5 is one fixed DTT+, so learning earns only what it "
        .. "adds to that. DST-7 offers nothing new, so whatever it gains or loses comes from the "
        .. "code of the index: the paper's, or the search's.",
    }, table = tables.gains(study, lists.join(LEARNED, CONTROLS), "counted", "BD-rate (%) against "
      .. "the basic tool set, with every bit counted. Under each figure are its 95 % interval, by "
      .. "resampling pictures, and the published value.") },
    { name = "gain-against-candidates", figure = gain_figures.gain_against_candidates(study) },
    { name = "index-free", folded = true, table = tables.gains(study,
      lists.join(WITH_FREE_INDEX, CONTROLS), "free", "BD-rate (%) with a free index, for anchor "
        .. "and test alike. These are estimates, not streams.") },
    { name = "gain-by-mode", folded = true, figure = gain_figures.gain_by_mode(study) },
    { name = "rd-curves", folded = true, figure = gain_figures.rd_curves(study) },
    { title = "Whole pictures", name = "whole-pictures",
      text = "Here the candidates are inside the coding loop, where they change prediction and "
        .. "partitioning too. Rates are the sizes of real streams, and every stream was decoded. "
        .. "To see what a model keeps against all of VVC's tools, give dttplus compare or "
        .. 'dtt.compare the preset "medium".',
      table = tables.whole_pictures(study, ON_PICTURES) },
    { name = "each-picture", folded = true, table = tables.each_picture(study, ON_PICTURES) },
  }
end

---@param study dttplus.Study
---@param findings dttplus.Finding[]
---@return table[] sections
local function on_the_paper(study, findings)
  return {
    { title = "The paper's findings", name = "findings",
      table = tables.findings(findings, not answer.doubt(study)), text = {
        "The paper is “INT-DTT+: Low-Complexity Data-Dependent Transforms for Video Coding”, by "
          .. "Fernández-Menduiña, Pavez, Ortega, Huang, Nguyen Canh, Su and Yin. It states its "
          .. "findings in words; the criteria are this study's.",
        "α is the weight of a self-loop, and β that of the edges. "
          .. "“Surely” means that the 95 % interval of a difference, paired by mode, excludes 0. "
          .. "Checks on the graphs leave out modes that borrowed blocks, which makes neighbours "
          .. "alike. The joint fit is judged on test blocks, since on its training cost it cannot "
          .. "lose; each fit is made on all of a mode's blocks, and again on those that it won.",
      } },
    { title = "Training size and clusters", name = "training-size",
      table = tables.training_size(study) },
    { name = "clusters", figure = kernel_figures.clusters(study) },
    { name = "cluster-count", folded = true, table = tables.clusters(study) },
    { name = "memory", folded = true, table = tables.memory(study) },
  }
end

---@param study dttplus.Study
---@return table[] sections
local function on_kernels(study)
  return {
    { title = "Operations and memory", name = "operations",
      figure = kernel_figures.operations(study) },
    { name = "gain-against-multiplies", figure = gain_figures.gain_against_multiplies(study) },
    { name = "gain-against-memory", figure = gain_figures.gain_against_memory(study) },
    { name = "costs", folded = true, table = tables.costs(study, LEARNED) },
    { title = "What was learned", name = "weights", figure = kernel_figures.weights(study) },
    { name = "weights", folded = true, table = records.weights(study) },
    { name = "alpha-and-beta", folded = true, figure = kernel_figures.alpha_and_beta(study) },
    { name = "graphs", figure = kernel_figures.graphs(study) },
    { name = "basis-functions", folded = true, figure = kernel_figures.basis_functions(study) },
    { name = "transition", folded = true, figure = kernel_figures.transition(study) },
    { name = "sparse-transition", folded = true, figure = kernel_figures.sparse_transition(study) },
  }
end

---@param study dttplus.Study
---@return table[] sections
local function on_the_run(study)
  local borrowers = lists.collect(study.sides, function(side)
    local borrowed = study.entries.dtt.models[8].borrowed[words.key(side)]
    return #lists.collect(lists.MODES, function(mode) return borrowed[mode] end) .. " at "
      .. words.size(side)
  end)
  return {
    { title = "How this page was made", name = "record", table = records.run(study),
      text = ("The encoder chooses some modes rarely. Of the 67, %s had so few training "
        .. "blocks that they borrowed from their neighbours and their transposed twins.%s")
        :format(words.series(borrowers),
          #study.sides < 3 and " Other sizes had too few blocks to study." or "") },
    { name = "blocks", folded = true, table = records.blocks(study),
      figure = gain_figures.blocks(study) },
    { name = "warnings", folded = true, table = records.warnings(study) },
    { name = "inputs", folded = true, table = records.pictures(study) },
  }
end

---@param study dttplus.Study
---@return table[] sections
return function(study)
  local findings = findings_of(study)
  local opening = { title = "The answer", name = "answer",
    text = answer.paragraphs(study, findings), figure = gain_figures.answer(study) }
  return lists.join({ opening }, on_methods(study), on_the_paper(study, findings),
    on_kernels(study), on_the_run(study))
end
