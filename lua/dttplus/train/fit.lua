-- Learning from one list of blocks, and k-means.
local api = require "dttplus.interface.api"
local blocks = require "dttplus.residuals.blocks"
local class = require "dttplus.interface.class"
local core = require "dttplus.core"
local graph = require "dttplus.transform.graph"
local kernel = require "dttplus.transform.kernel"
local nonseparable = require "dttplus.transform.nonseparable"
local text = require "dttplus.base.text"
local transform = require "dttplus.transform"
local types = require "dttplus.interface.types"

local TOPIC = "Blocks and transforms"

local learn = { nodes = types.choice("all", "first") }

local printed_as_fit = {
  __tostring = function(fit)
    return ("fit with cost %s\n  row:    %s\n  column: %s"):format(text.number("%.6f", fit.cost),
      tostring(fit.row):gsub("\n", "\n  "), (tostring(fit.column):gsub("\n", "\n  ")))
  end,
}

---@param handle userdata blocks
---@param nodes? "all"|"first" "all" by default
---@param joint? boolean true by default
---@return { row: dttplus.GraphState, column: dttplus.GraphState, cost: number }
function learn.fit(handle, nodes, joint)
  local fit = core.fit(handle, nodes or "all", joint ~= false)
  return { row = graph.new(fit.row), column = graph.new(fit.column), cost = fit.cost }
end

---@param handle userdata blocks
---@param nodes "all"|"first"
---@param joint boolean
---@return { row: dttplus.GraphState, column: dttplus.GraphState, cost: number }
local function fit_paths(handle, nodes, joint)
  local fit = core.fit_paths(handle, nodes, joint)
  return { row = graph.path(fit.row), column = graph.path(fit.column), cost = fit.cost }
end

---@param handle userdata blocks
---@return dttplus.TransformState
function learn.klt(handle)
  local row, column = core.klt(handle)
  return transform.new(kernel.wrap(row), kernel.wrap(column))
end

---@param residuals dttplus.Blocks
---@param options { inputs: integer?, outputs: integer? }
---@return dttplus.TransformState
local function nonseparable_klt(residuals, options)
  local size = residuals.size
  local most = size.has_kernels and #nonseparable.first_ranks(size) or nonseparable.MAX_INPUTS
  local inputs = api.check(types.integer(1, most), options.inputs or most, 'option "inputs"')
  local outputs = api.check(types.integer(1, inputs), options.outputs or inputs, 'option "outputs"')
  local rows, variances = core.nonseparable_klt(residuals.handle, inputs)
  local own = nonseparable.design(table.move(rows, 1, outputs, 1, {}),
    { form = "dense", bits = 16 }, table.move(variances, 1, outputs, 1, {}))
  local base = transform.mts(size)[1]
  return transform.new(base.row, base.column, nonseparable.place(own, size))
end

---@type fun(points: number[][], k: integer, seed: integer): integer[], number[][]
learn.kmeans = core.kmeans

local RESIDUALS = { { "blocks", blocks.type, "At least two residuals that differ." } }
local SOME_BLOCKS = [[
local a, b, c = { 1, 2, 4, 7 }, { 0, -1, -3, -4 }, { 1, 1, 0, 2 }
local blocks = dtt.blocks { { c, a, a, a }, { c, c, b, b }, { b, c, c, a } }
]]

api.define({
  name = "dtt.fit",
  topic = TOPIC,
  summary = "Finds the most likely row and column graphs for blocks, once their mean is removed.",
  details = "The cost is -log det G + trace(G S), where G is the Laplacian of the two graphs' "
    .. "product and S the blocks' covariance. Its optimum is exact, and may have an alpha of 0.",
  arguments = RESIDUALS,
  options = {
    { "graph", types.choice("dtt+", "path"),
      'Learns the two weights of DTT+, or a "path" with a weight for every edge and self-loop.',
      default = "dtt+" },
    { "nodes", learn.nodes, "Where the self-loops may be.", default = "all" },
    { "joint", types.boolean,
      "False fits rows and columns apart, and gives the same cost at their best common scale.",
      default = true },
  },
  returns = "`{row = graph, column = graph, cost}`.",
  example = SOME_BLOCKS .. 'print(dtt.fit(blocks))\nprint(dtt.fit(blocks, { graph = "path" }))',
}, function(residuals, options)
  local fit = (options.graph == "path" and fit_paths or learn.fit)(residuals.handle, options.nodes,
    options.joint)
  return setmetatable({ row = fit.row.object, column = fit.column.object, cost = fit.cost },
    printed_as_fit)
end)

api.define({
  name = "dtt.klt",
  topic = TOPIC,
  summary = "The KLT of blocks, once their mean is removed.",
  details = "The non-separable KLT is a matrix over the DCT-2's coefficients: all of them, or the "
    .. "top-left 16x16 where a side is 32.",
  arguments = RESIDUALS,
  options = {
    { "separable", types.boolean, "Two 8-bit dense kernels, or else one matrix of 16 bits.",
      default = true },
    { "inputs", types.integer(1, nonseparable.MAX_INPUTS),
      "Non-separable: takes only so many coefficients, the first in VVC's scan." },
    { "outputs", types.integer(1, nonseparable.MAX_INPUTS),
      "Non-separable: keeps only so many, and zeroes all else, as LFNST does." },
  },
  returns = "A transform, with basis vectors by falling variance.",
  example = SOME_BLOCKS .. "print(dtt.klt(blocks).row)\n"
    .. "print(dtt.klt(blocks, { separable = false }))",
}, function(residuals, options)
  if not options.separable then return nonseparable_klt(residuals, options).object end
  if options.inputs or options.outputs then
    api.fail('option "%s" needs separable = false', options.inputs and "inputs" or "outputs")
  end
  return learn.klt(residuals.handle).object
end)

api.define({
  name = "dtt.kmeans",
  topic = TOPIC,
  summary = "Groups points by k-means: the best of 32 k-means++ starts.",
  arguments = {
    { "points", types.list(types.table, "points"), "Lists of numbers, all of one length." },
    { "k", types.integer(1, 1 << 26), "Groups. There are no more than distinct points." },
  },
  options = { { "seed", types.seed, "Decides the starts.", default = 1 } },
  returns = "Each point's group, numbered in order of first appearance, and the groups' centres.",
  example = "print(dtt.kmeans({ { 0, 0 }, { 5, 5 }, { 0, 1 } }, 2))",
}, function(points, k, options)
  local labels, centres = learn.kmeans(points, k, options.seed)
  return class.matrix(labels), class.matrix(centres)
end)

return learn
