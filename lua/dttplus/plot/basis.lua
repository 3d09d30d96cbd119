-- The first basis functions, one above the other, under the graph whose nodes they lie on.
local markup = require "dttplus.base.markup"
local plain = require "dttplus.base.plain"
local style = require "dttplus.plot.style"
local svg = require "dttplus.plot.svg"

local basis = {}

local LEFT, WIDTH, ROW, GRAPH_HEIGHT = 62, 272, 29, 56
local MOST_FUNCTIONS, MOST_NODES = 8, 64

---@param node integer
---@param size integer
---@return number
local function x_of(node, size)
  return LEFT + WIDTH * (node - 1) / (size - 1)
end

---@param size integer
---@param y fun(node: integer): number
---@param radius number
---@param attributes table
---@return string
local function dots(size, y, radius, attributes)
  local circles = {}
  for node = 1, size <= MOST_NODES and size or 0 do
    circles[node] = markup.element("circle", { cx = x_of(node, size), cy = y(node), r = radius })
  end
  return markup.element("g", attributes, circles)
end

---@alias dttplus.Path { edges: number[], loops: number[] }

---@param weights number[]
---@return string such as "0.5", "0.5 and 1" or "0.2 to 3"
local function summary(weights)
  local least, most = math.min(table.unpack(weights)), math.max(table.unpack(weights))
  if #weights == 2 then
    return markup.number("%.3g", weights[1]) .. " and " .. markup.number("%.3g", weights[2])
  end
  return markup.number("%.3g", least)
    .. (most > least and " to " .. markup.number("%.3g", most) or "")
end

---Where weights differ, a heavier edge is thicker and a heavier self-loop larger.
---@param path dttplus.Path
---@param shapes string[]
local function add_graph(path, shapes)
  local y, size, weights = 26, #path.loops, {}
  local heaviest, thickest = math.max(table.unpack(path.loops)), math.max(table.unpack(path.edges))
  local is_even = math.min(table.unpack(path.edges)) == thickest
  for node, weight in ipairs(path.loops) do
    if weight > 0 then
      local reach = 0.3 + 0.7 * math.sqrt(weight / heaviest)
      shapes[#shapes + 1] = svg.stroke(svg.data("M%s %sc%s %s %s %s 0 0", x_of(node, size), y,
        -22 * reach, -30 * reach, 22 * reach, -30 * reach), style.colour(2),
        { class = "loop", stroke_width = 1.8 * reach })
      weights[#weights + 1] = weight
    end
  end
  for node, weight in ipairs(path.edges) do
    shapes[#shapes + 1] = weight > 0 and svg.stroke(
      svg.data("M%s %sH%s", x_of(node, size), y, x_of(node + 1, size)), svg.INK,
      { stroke_width = not is_even and 0.3 + 3.7 * (weight / thickest) }) or nil
  end
  shapes[#shapes + 1] = dots(size, function() return y end, math.min(4.5, 0.3 * WIDTH / size),
    { class = "nodes", fill = "#fff", stroke = svg.INK })
  local caption = ("edges %s, %s"):format(summary(is_even and { thickest } or path.edges),
    not weights[1] and "no self-loop"
      or (weights[2] and "self-loops " or "self-loop ") .. summary(weights))
  shapes[#shapes + 1] = svg.label(svg.fit(caption, WIDTH + 40), LEFT + WIDTH / 2, y + 16,
    { text_anchor = "middle", fill = svg.RULE })
end

---@param vector number[]
---@param zero number its axis's place
---@param gain number pixels for a value of 1
---@return string
local function draw_function(vector, zero, gain)
  local points = plain.map(vector, function(value, node)
    return { x_of(node, #vector), zero - gain * value }
  end)
  return markup.element("g", {}, {
    svg.stroke(svg.data("M%s %sh%s", LEFT, zero, WIDTH), "#bbb", { class = "zero" }),
    svg.stroke(svg.through(points), style.colour(1), { class = "function", stroke_width = 1.3 }),
    dots(#vector, function(node) return points[node][2] end, #vector > 16 and 1.4 or 2.2,
      { fill = style.colour(1) }),
  })
end

---@param title string
---@param matrix number[][] a basis vector a row
---@param place "node"|"sample" what each entry of a vector belongs to
---@param graph? dttplus.Path
---@return dttplus.Panel
function basis.draw(title, matrix, place, graph)
  local size, count, shapes, peak = #matrix, math.min(#matrix, MOST_FUNCTIONS), {}, 0
  local top = graph and GRAPH_HEIGHT or 8
  local bottom = top + count * ROW
  if graph then add_graph(graph, shapes) end
  for k = 1, count do
    for _, value in ipairs(matrix[k]) do peak = math.max(peak, math.abs(value)) end
  end
  for k = 1, count do
    local zero = top + (k - 0.5) * ROW
    shapes[#shapes + 1] = draw_function(matrix[k], zero, 0.45 * ROW / (peak > 0 and peak or 1))
    shapes[#shapes + 1] = svg.label(tostring(k), LEFT - 14, zero, { text_anchor = "end" })
  end
  for node = 1, size do
    if node == 1 or size <= 8 or node % ((size + 3) // 4) == 0 then
      shapes[#shapes + 1] =
        svg.label(tostring(node), x_of(node, size), bottom + 12, { text_anchor = "middle" })
    end
  end
  shapes[#shapes + 1] = svg.upright_label("basis function", 20, (top + bottom) / 2)
  shapes[#shapes + 1] = svg.label(place, LEFT + WIDTH / 2, bottom + 30,
    { text_anchor = "middle" })
  return { title = title, height = bottom + 38, shapes = shapes,
    description = ("%s first %d of %d basis functions, on one scale."):format(
      graph and "A path graph, and the" or "The", count, size) }
end

return basis
