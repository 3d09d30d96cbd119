-- Graphs, with their exact bases and transitions: DTT+, any path, and any Laplacian.
local api = require "dttplus.interface.api"
local class = require "dttplus.interface.class"
local core = require "dttplus.core"
local matrix = require "dttplus.transform.matrix"
local plain = require "dttplus.base.plain"
local text = require "dttplus.base.text"
local types = require "dttplus.interface.types"

local TOPIC = "Graphs and kernels"
local MAX_SIZE, HEAVIEST = 1024, 1e300

---@class dttplus.GraphFields
---@field size integer
---@field alpha? number DTT+, as are the next four
---@field beta? number
---@field node? integer from 1
---@field base? "dct2"|"dst7"
---@field weight? number
---@field edges? number[] of another path
---@field loops? number[]

---@class dttplus.GraphState
---@field kind "dtt+"|"path"|"laplacian"
---@field fields dttplus.GraphFields
---@field definition table what the core takes: the fields of DTT+, or `{laplacian}`
---@field object table

local graph = {}

graph.base_type = types.choice("dct2", "dst7", "dct8")

---@type dttplus.Parameter[]
graph.dtt_plus_options = {
  { "size", types.integer(2, MAX_SIZE), "The number of nodes.", required = true },
  { "alpha", types.number(0, HEAVIEST), "DTT+: the self-loop's weight, up to 1e9 times beta.",
    default = 0 },
  { "beta", types.number(0, HEAVIEST), "DTT+: the weight of the edges, above 0.", default = 1 },
  { "node", types.integer(1, MAX_SIZE), "DTT+: where the self-loop is.", default = 1 },
  { "base", types.choice("dct2", "dst7"), "DTT+: the graph that it is added to.",
    default = "dct2" },
}

local SIZE = graph.dtt_plus_options[1]
local weights = types.list(types.number(0, HEAVIEST), "weights")
local rows_of_numbers = types.list(types.list(types.number(-HEAVIEST, HEAVIEST), "numbers"), "rows")

local OPTIONS = {
  { "size", SIZE[2], "The number of nodes. Weights or a Laplacian imply it." },
  table.unpack(graph.dtt_plus_options, 2),
}
table.move({
  { "edges", weights, "Any path: the `size - 1` weights of its edges, by default 1." },
  { "loops", weights, "Any path: the `size` weights of its self-loops, by default 0." },
  { "laplacian", matrix.type, "Any graph: a symmetric matrix with no negative eigenvalue, or its "
    .. ".npy file." },
}, 1, 3, #OPTIONS + 1, OPTIONS)

-- Those that a model file may hold, which never names another file.
---@type dttplus.Parameter[]
graph.stored_options = { table.unpack(OPTIONS) }
graph.stored_options[#OPTIONS] = { "laplacian", types.table }

---@param state dttplus.GraphState
---@return number[]? edges nil unless the graph was made as a path
---@return number[]? loops
function graph.path_weights(state)
  local fields = state.fields
  if state.kind ~= "dtt+" then return fields.edges, fields.loops end
  local edges, loops = {}, {}
  for node = 1, fields.size do
    edges[node] = node < fields.size and fields.beta or nil
    loops[node] = (node == fields.node and fields.alpha or 0.0)
      + (node == 1 and fields.base == "dst7" and fields.beta or 0.0)
  end
  return edges, loops
end

---@param state dttplus.GraphState
---@return integer
local function edge_count(state)
  local count = 0
  for i, row in ipairs(state.definition.laplacian) do
    for j = 1, i - 1 do count = count + (row[j] ~= 0 and 1 or 0) end
  end
  return count
end

---@param state dttplus.GraphState
---@return string such as "weight 0.5 at node 1"
function graph.describe(state)
  local fields = state.fields
  if state.kind == "path" then return "a path with weights of its own" end
  if state.kind == "laplacian" then
    return "a Laplacian with " .. text.count(edge_count(state), "edge")
  end
  return ("weight %s at node %d%s"):format(text.number("%.4g", fields.weight), fields.node,
    fields.base == "dst7" and " of the dst7 graph" or "")
end

local printed_as_weights = {
  __tostring = function(list)
    return table.concat(plain.map(list, function(weight)
      return type(weight) == "number" and text.number("%.4g", weight) or text.show(weight)
    end), "  ")
  end,
}

---@param state dttplus.GraphState
---@return string
local function show(state)
  local fields = state.fields
  local title = ("graph of size %d: %s"):format(fields.size, graph.describe(state))
  if state.kind == "laplacian" then return title end
  if state.kind == "path" then
    return ("%s\n  edges: %s\n  loops: %s"):format(title, fields.edges, fields.loops)
  end
  return ("%s (alpha %s, beta %s)"):format(title, text.number("%.6g", fields.alpha),
    text.number("%.6g", fields.beta))
end

graph.type = class.new {
  noun = "graph",
  summary = "DTT+, which has the Laplacian beta L + alpha e e^T; another path; or any graph.",
  fields = {
    { "size", "The number of nodes." },
    { "alpha", "DTT+: the self-loop's weight." },
    { "beta", "DTT+: the weight of the edges." },
    { "weight", "DTT+: alpha / beta, which with the node decides the basis." },
    { "node", "DTT+: where the self-loop is, from 1." },
    { "base", 'DTT+: "dct2" for the plain path, or "dst7" for one with a self-loop at node 1.' },
    { "edges", "A path, DTT+ included: the weight between each node and the next." },
    { "loops", "A path, DTT+ included: the weight of each node's self-loop." },
  },
  index = function(state, key)
    if state.kind ~= "dtt+" or key ~= "edges" and key ~= "loops" then return nil end
    local edges, loops = graph.path_weights(state)
    return setmetatable(key == "edges" and edges or loops, printed_as_weights)
  end,
  show = show,
}

---A DTT+ graph.
---@param given table `size`, and any of `alpha`, `beta`, `node` and `base`
---@return dttplus.GraphState
function graph.new(given)
  local fields = {}
  for _, option in ipairs(graph.dtt_plus_options) do
    fields[option[1]] = given[option[1]] or option.default
  end
  core.check_graph(fields)
  fields.weight = fields.alpha / fields.beta
  return graph.type:wrap { kind = "dtt+", fields = fields, definition = fields }
end

---@param kind "path"|"laplacian"
---@param fields dttplus.GraphFields
---@param laplacian number[][]
---@return dttplus.GraphState
local function general(kind, fields, laplacian)
  local definition = { laplacian = laplacian }
  core.graph_basis(definition) -- refuses what is no Laplacian
  return graph.type:wrap { kind = kind, fields = fields, definition = definition }
end

---@param given { size: integer?, edges: number[]?, loops: number[]? }
---@return dttplus.GraphState
function graph.path(given)
  local size = given.size or given.loops and #given.loops or #given.edges + 1
  api.check(SIZE[2], size, "the number of nodes")
  for _, name in ipairs { "edges", "loops" } do
    local count = name == "edges" and size - 1 or size
    if given[name] and #given[name] ~= count then
      api.fail('"%s" has %s, but a path of %d nodes takes %d', name,
        text.count(#given[name], "weight"), size, count)
    end
  end
  local edges, loops, laplacian = {}, {}, {}
  for i = 1, size do
    edges[i] = i < size and (given.edges and given.edges[i] or 1) + 0.0 or nil
    loops[i], laplacian[i] = (given.loops and given.loops[i] or 0) + 0.0, {}
    for j = 1, size do
      laplacian[i][j] = math.abs(i - j) == 1 and 0 - edges[math.min(i, j)] or 0.0
    end
    laplacian[i][i] = loops[i] + (edges[i - 1] or 0) + (edges[i] or 0)
  end
  return general("path", { size = size, edges = setmetatable(edges, printed_as_weights),
    loops = setmetatable(loops, printed_as_weights) }, laplacian)
end

---@param options table checked, with the defaults of DTT+
---@return dttplus.GraphState
function graph.from_options(options)
  local own = options.laplacian and "laplacian" or options.edges and "edges"
    or options.loops and "loops"
  if not own then
    if not options.size then api.fail('option "size" is missing; it must be %s', SIZE[2].name) end
    return graph.new(options)
  end
  for _, option in ipairs(OPTIONS) do
    local name = option[1]
    local is_allowed = name == "size" or name == own or name == "loops" and own == "edges"
    if not is_allowed and options[name] ~= option.default then
      api.fail('"%s" and "%s" describe different kinds of graph; give one of them', name, own)
    end
  end
  if own ~= "laplacian" then return graph.path(options) end
  local rows = plain.map(api.check(rows_of_numbers, options.laplacian, "the Laplacian"),
    function(row) return plain.map(row, function(value) return value + 0.0 end) end)
  if options.size and options.size ~= #rows then
    api.fail("the Laplacian has %s, but the size is %d", text.count(#rows, "row"), options.size)
  end
  return general("laplacian", { size = #rows }, rows)
end

---@param state dttplus.GraphState
---@return table options that make it again
function graph.options_of(state)
  local options = plain.copy(state.fields)
  options.weight = nil
  if state.kind == "laplacian" then options.laplacian = state.definition.laplacian end
  return options
end

---@param state dttplus.GraphState
---@return number[][] basis
function graph.basis(state)
  return class.matrix((core.graph_basis(state.definition)))
end

---@param state dttplus.GraphState
---@param base? string the graph's own by default
---@return number[][]
function graph.transition(state, base)
  return class.matrix(core.graph_transition(state.definition, base or state.fields.base or "dct2"))
end

api.define({
  name = "dtt.graph",
  topic = TOPIC,
  summary = "Makes a graph: DTT+, which is a path with one self-loop; any path; or any Laplacian.",
  details = "For DTT+ on the plain path, weight 0 gives DCT-2, weight 1 at the first node DST-7, "
    .. "and weight 1 at the last node DCT-8.",
  options = OPTIONS,
  returns = "A graph.",
  example = "print(dtt.graph { size = 4, edges = { 1, 0.2, 1 }, loops = { 0.5, 0, 0, 0 } })\n"
    .. "print(dtt.graph { size = 8, alpha = 0.5 })",
}, function(options)
  return graph.from_options(options).object
end)

graph.type:method({
  name = "graph:laplacian",
  topic = TOPIC,
  summary = "The generalised Laplacian.",
  returns = "A matrix.",
  example = "print(dtt.graph { size = 4, alpha = 2 }:laplacian())",
}, function(state)
  return class.matrix(plain.copy(state.definition.laplacian) or core.graph_laplacian(state.fields))
end)

graph.type:method({
  name = "graph:eigenvalues",
  topic = TOPIC,
  summary = "The Laplacian's eigenvalues.",
  returns = "A list, in rising order.",
  example = "print(dtt.graph { size = 4, alpha = 2 }:eigenvalues())",
}, function(state)
  return class.matrix((select(2, core.graph_basis(state.definition))))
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
  summary = "The kernel K that takes a base DTT's coefficients to the graph's: for DTT+, Cauchy's.",
  arguments = {
    { "base", graph.base_type, "By default, that of DTT+, or else DCT-2.", optional = true },
  },
  returns = "An orthonormal matrix, with rows signed to make its diagonal non-negative.",
  example = 'print(dtt.graph { size = 8, alpha = 1.5 }:transition("dst7"))',
}, graph.transition)

return graph
