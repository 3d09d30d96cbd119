-- The panels that show each kind of object.
local basis = require "dttplus.plot.basis"
local basis_images = require "dttplus.plot.basis_images"
local chart = require "dttplus.plot.chart"
local comparison = require "dttplus.compare.comparison"
local comparison_table = require "dttplus.compare.table"
local graph = require "dttplus.transform.graph"
local heat_map = require "dttplus.plot.heat_map"
local inspect = require "dttplus.inspect"
local kernel = require "dttplus.transform.kernel"
local layout_of = require "dttplus.model.layout"
local markup = require "dttplus.base.markup"
local model = require "dttplus.model"
local nonseparable = require "dttplus.transform.nonseparable"
local partition = require "dttplus.plot.partition"
local plain = require "dttplus.base.plain"
local result = require "dttplus.evaluate.result"
local transform = require "dttplus.transform"
local types = require "dttplus.interface.types"

local LAST_ANGLE, MOST_NAMED_PICTURES = 66, 40

-- The basis hardly changes past this weight, and one huge fit would flatten all the others.
local HEAVIEST = 8

---@param description table as a user would write it
---@return dttplus.Panel
local function draw(description)
  return chart.draw(chart.check(description))
end

---@param name string such as "8x8"
---@return string
local function pretty(name)
  return (name:gsub("x", "×"))
end

---@param state dttplus.GraphState
---@return dttplus.Panel[]
local function of_graph(state)
  local fields, vectors = state.fields, graph.basis(state)
  if state.kind == "laplacian" then
    return { heat_map.draw { title = "Laplacian", x = "node", y = "node",
      matrix = state.definition.laplacian }, basis.draw("Its basis", vectors, "node") }
  end
  local edges, loops = graph.path_weights(state)
  if state.kind == "path" then
    return { basis.draw("A path and its basis", vectors, "node", { edges = edges, loops = loops }),
      draw { title = "Its weights", x = "node", y = "weight", series = {
        { name = "edge to the next node",
          points = plain.map(edges, function(weight, node) return { node, weight } end) },
        { name = "self-loop", style = "bars",
          points = plain.map(loops, function(weight, node) return { node, weight } end) } } } }
  end
  local plain_path = fields.base == "dct2" and (fields.alpha == 0 and "DCT-2: the plain path"
    or fields.weight == 1 and fields.node == 1 and "DST-7: " .. graph.describe(state))
  return { basis.draw(plain_path or "DTT+: " .. graph.describe(state), vectors, "node",
    { edges = edges, loops = loops }) }
end

---@param state dttplus.KernelState
---@param prefix? string
---@return dttplus.Panel[]
local function of_kernel(state, prefix)
  ---@param title string
  ---@return string
  local function titled(title)
    return prefix and prefix .. title or (title:gsub("^.", string.upper))
  end
  local panels = { basis.draw(titled(kernel.describe(state)), kernel.matrix(state), "sample") }
  if state.form == "standard" or state.form == "dense" then
    panels[2] = heat_map.draw { title = titled("matrix at unit scale"), x = "sample",
      y = "basis function", matrix = kernel.matrix(state) }
    return panels
  end
  ---@param title string
  ---@param matrix number[][]
  local function add_transition(title, matrix)
    panels[#panels + 1] = heat_map.draw { title = titled(title .. " from " .. state.base),
      x = "base coefficient", y = "output coefficient", matrix = matrix, limit = 1, power = 0.5 }
  end
  if state.graph then
    add_transition("exact transition", graph.transition(state.graph, state.base))
  end
  add_transition("integer transition", kernel.transition(state))
  return panels
end

---@param state dttplus.TransformState
---@return dttplus.Panel[]
local function of_nonseparable(state)
  local all, own = transform.matrix(state), state.transition.table
  local images = plain.map(nonseparable.offsets(state.transition.targets, state.size),
    function(offset) return all[offset + 1] end)
  return {
    basis_images.draw(pretty(state.size.name) .. ": basis images of the first outputs", images,
      state.size),
    heat_map.draw { title = "Transition: " .. nonseparable.describe(own), x = "input", y = "output",
      matrix = nonseparable.matrix(own), limit = 1, power = 0.5 },
  }
end

---@param state dttplus.TransformState
---@return dttplus.Panel[]
local function of_transform(state)
  if state.transition then return of_nonseparable(state) end
  local panels, column = of_kernel(state.row, "Row: "), of_kernel(state.column, "Column: ")
  return table.move(column, 1, #column, #panels + 1, panels)
end

---@param modes table<integer, any>
---@return table axis with ticks at the diagonal, horizontal and vertical directions
local function mode_axis(modes)
  local order = plain.sorted_keys(modes)
  local are_intra = #order > 16 and order[#order] <= LAST_ANGLE
  return { label = "mode", ticks = are_intra and { 2, 18, 34, 50, 66 } or nil }
end

---@param size dttplus.Size
---@param modes table<integer, dttplus.Mode>
---@return dttplus.Panel? panel nil unless every kernel stands for a DTT+ graph
local function weights(size, modes)
  -- Lines would be a tangle, since the weights of neighbouring modes can be far apart.
  local series = plain.map({ "row", "column" }, function(name)
    return { name = name, style = "points", points = {} }
  end)
  local elsewhere, label = {}, "weight α/β"
  for _, mode in ipairs(plain.sorted_keys(modes)) do
    for _, each in ipairs(modes[mode].candidates) do
      for _, side in ipairs(series) do
        local source = each[side.name].graph
        if not kernel.is_dtt_plus(each[side.name]) or each.transition then return nil end
        local point = { mode, math.min(source.fields.weight, HEAVIEST) + 0.0 }
        if source.fields.weight > HEAVIEST then label = "weight α/β, cut off at " .. HEAVIEST end
        side.points[#side.points + 1] = point
        elsewhere[#elsewhere + 1] = source.fields.node > 1 and point or nil
      end
    end
  end
  series[3] = elsewhere[1] and { name = "not at node 1", style = "points", points = elsewhere }
  return draw { title = pretty(size.name) .. ": self-loop weights", x = mode_axis(modes), y = label,
    series = series }
end

---@param size dttplus.Size
---@param modes table<integer, dttplus.Mode>
---@return dttplus.Panel
local function sharing(size, modes)
  local layout = layout_of { [size] = modes }
  local names = { "row", "column", layout.tables[1] and "non-separable" }
  local series = plain.map(names, function(name, part)
    local points = {}
    for _, mode in ipairs(plain.sorted_keys(modes)) do
      local use, seen = layout.modes[size][mode], {}
      for _, each in ipairs(layout.lists[use.list]) do
        local number = each[use.flipped and part < 3 and 3 - part or part]
        if number and not seen[number] then
          points[#points + 1], seen[number] = { mode, number }, true
        end
      end
    end
    return { name = name, style = "points", points = points }
  end)
  return draw { title = pretty(size.name) .. ": the kernels of each mode", x = mode_axis(modes),
    y = (names[3] and "table" or "kernel") .. ", in order of first use", series = series }
end

---@param state dttplus.Model
---@return dttplus.Panel[]
local function of_model(state)
  return plain.map(types.sorted_sizes(state.sizes), function(size)
    return weights(size, state.sizes[size]) or sharing(size, state.sizes[size])
  end)
end

---@param title string
---@param names string[] of the anchor and the test
---@param sources { anchor: dttplus.Point[], test: dttplus.Point[] }[] their curves are averaged
---@param samples fun(index: integer): number of each source
---@return dttplus.Panel
local function rd_curves(title, names, sources, samples)
  return draw { title = title, x = "rate (bits a sample)", y = "PSNR (dB)",
    series = plain.map({ "anchor", "test" }, function(side, number)
      local points = {}
      for q = 1, sources[1] and #sources[1][side] or 0 do
        local rate, psnr = 0, 0
        for i, source in ipairs(sources) do
          rate, psnr = rate + source[side][q].rate / samples(i), psnr + source[side][q].psnr
        end
        points[#points + 1] = psnr < math.huge and { rate / #sources, psnr / #sources } or nil
      end
      return { name = names[number], points = points }
    end) }
end

---@param bd_rate? number
---@return string
local function mean_of(bd_rate)
  return bd_rate and (", mean %s %%"):format(markup.number("%+.2f", bd_rate)) or ""
end

---@param state table
---@return dttplus.Panel[]
local function of_result(state)
  local fields, panels = state.fields, {}
  for i, name in ipairs(fields.sizes) do
    local figures, size, points = fields[name], types.size.accept(name), {}
    for _, mode in ipairs(plain.sorted_keys(figures.modes)) do
      local bd_rate = figures.modes[mode].bd_rate
      points[#points + 1] = bd_rate and { mode, bd_rate }
    end
    panels[i] = draw { title = pretty(name) .. ": BD-rate by mode" .. mean_of(figures.bd_rate),
      x = mode_axis(figures.modes), series = { { style = "bars", points = points } },
      y = { signed = true, label = fields.index_bits and "BD-rate (%)"
        or "BD-rate without index bits (%, an estimate)" } }
    panels[#fields.sizes + i] = rd_curves(pretty(name) .. ": RD curves of all modes",
      { "VVC's MTS", "with the model" }, { figures },
      function() return figures.blocks * size.width * size.height end)
  end
  return panels
end

---@param state table
---@return dttplus.Panel[]
local function of_comparison(state)
  local fields, noun, points, seen = state.fields, comparison_table.noun(state), {}, {}
  local named = #fields.sequences <= MOST_NAMED_PICTURES
  for i, each in ipairs(fields.sequences) do
    local name = seen[each.name] and ("%s (%d)"):format(each.name, i) or each.name
    points[#points + 1] = each.bd_rate and (named and { each.bd_rate, name } or { i, each.bd_rate })
    seen[name] = true
  end
  local gain = { label = fields.bd_rate_u and "Y BD-rate (%)" or "BD-rate (%)", signed = true }
  return {
    draw { title = "BD-rate by " .. noun .. mean_of(fields.bd_rate),
      x = named and gain or noun, y = named and {} or gain,
      series = { { style = "bars", points = points } } },
    rd_curves(("RD curves%s, mean of the %ss"):format(fields.bd_rate_u and " of Y" or "", noun),
      { fields.anchor.name, fields.test.name }, fields.sequences, function(i)
        return fields.sequences[i].width * fields.sequences[i].height * fields.sequences[i].frames
      end),
  }
end

---@type table<dttplus.Class, fun(state: table): dttplus.Panel[]>
return {
  [graph.type] = of_graph, [kernel.type] = of_kernel, [transform.type] = of_transform,
  [model.type] = of_model, [result.type] = of_result, [comparison.type] = of_comparison,
  [inspect.type] = function(state) return { partition.draw(state) } end,
}
