-- DTT+ graphs, with their exact bases and transitions.
local api = require "dttplus.interface.api"
local class = require "dttplus.interface.class"
local core = require "dttplus.core"
local text = require "dttplus.base.text"
local types = require "dttplus.interface.types"

local TOPIC = "Graphs and kernels"

---@class dttplus.GraphFields
---@field size integer
---@field alpha number
---@field beta number
---@field node integer from 1
---@field base "dct2"|"dst7"
---@field weight? number

---@class dttplus.GraphState
---@field fields dttplus.GraphFields
---@field object table

local graph = {}

graph.base_type = types.choice("dct2", "dst7", "dct8")

---@type dttplus.Parameter[]
graph.options = {
  { "size", types.integer(2, 1024), "The number of nodes.", required = true },
  { "alpha", types.number(0, 1e300), "The self-loop's weight, up to 1e9 times beta.", default = 0 },
  { "beta", types.number(0, 1e300), "The weight of the edges, above 0.", default = 1 },
  { "node", types.integer(1, 1024), "Where the self-loop is.", default = 1 },
  { "base", types.choice("dct2", "dst7"), "The graph that it is added to.", default = "dct2" },
}

---@param state dttplus.GraphState
---@return string such as "weight 0.5 at node 1"
function graph.describe(state)
  local fields = state.fields
  return ("weight %s at node %d%s"):format(text.number("%.4g", fields.weight), fields.node,
    fields.base == "dst7" and " of the dst7 graph" or "")
end

graph.type = class.new {
  noun = "graph",
  summary = "A path with one self-loop: the Laplacian beta L + alpha e e^T.",
  fields = {
    { "size", "The number of nodes." },
    { "alpha", "The self-loop's weight." },
    { "beta", "The weight of the edges." },
    { "weight", "alpha / beta, which with the node decides the basis." },
    { "node", "Where the self-loop is, from 1." },
    { "base", '"dct2" for the plain path, or "dst7" for one with a unit self-loop at node 1.' },
  },
  ---@param state dttplus.GraphState
  ---@return string
  show = function(state)
    local fields = state.fields
    return ("graph of size %d: %s (alpha %s, beta %s)"):format(fields.size, graph.describe(state),
      text.number("%.6g", fields.alpha), text.number("%.6g", fields.beta))
  end,
}

---@param given table `size`, and any of `alpha`, `beta`, `node` and `base`
---@return dttplus.GraphState
function graph.new(given)
  local fields = {}
  for _, option in ipairs(graph.options) do
    fields[option[1]] = given[option[1]] or option.default
  end
  core.check_graph(fields)
  fields.weight = fields.alpha / fields.beta
  return graph.type:wrap { fields = fields }
end

---@param state dttplus.GraphState
---@return number[][] basis
function graph.basis(state)
  return class.matrix((core.graph_basis(state.fields)))
end

---@param state dttplus.GraphState
---@param base? string the graph's own by default
---@return number[][]
function graph.transition(state, base)
  return class.matrix(core.graph_transition(state.fields, base or state.fields.base))
end

api.define({
  name = "dtt.graph",
  topic = TOPIC,
  summary = "Makes a DTT+ graph: a path with one self-loop.",
  details = "On the plain path, weight 0 gives DCT-2, weight 1 at the first node DST-7, and "
    .. "weight 1 at the last node DCT-8.",
  options = graph.options,
  returns = "A graph.",
  example = "print(dtt.graph { size = 8, alpha = 0.5 })",
}, function(options)
  return graph.new(options).object
end)

graph.type:method({
  name = "graph:laplacian",
  topic = TOPIC,
  summary = "The generalised Laplacian.",
  returns = "A matrix.",
  example = "print(dtt.graph { size = 4, alpha = 2 }:laplacian())",
}, function(state)
  return class.matrix(core.graph_laplacian(state.fields))
end)

graph.type:method({
  name = "graph:eigenvalues",
  topic = TOPIC,
  summary = "The Laplacian's eigenvalues.",
  returns = "A list, in rising order.",
  example = "print(dtt.graph { size = 4, alpha = 2 }:eigenvalues())",
}, function(state)
  return class.matrix((select(2, core.graph_basis(state.fields))))
end)

graph.type:method({
  name = "graph:basis",
  topic = TOPIC,
  summary = "The graph's orthonormal transform.",
  returns = "A matrix with a basis vector a row, by rising eigenvalue. Each starts positive.",
  example = "print(dtt.graph { size = 4, alpha = 2 }:basis())",
}, graph.basis)

graph.type:method({
  name = "graph:transition",
  topic = TOPIC,
  summary = "The Cauchy kernel K that takes a base DTT's coefficients to the graph's.",
  arguments = { { "base", graph.base_type, "By default, the graph's own.", optional = true } },
  returns = "An orthonormal matrix, with rows signed to make its diagonal non-negative.",
  example = 'print(dtt.graph { size = 8, alpha = 1.5 }:transition("dst7"))',
}, graph.transition)

return graph
