local dtt = require "dttplus"
local markup = require "spec.support.markup"
local plain = require "dttplus.base.plain"
local support = require "spec.support"

local function drawn(object, options)
  local path = support.folder() .. "/plot.svg"
  dtt.plot(object, path, options)
  local root, source = markup.parse(path), support.read(path)
  markup.check_self_contained(root)
  assert.same({ "svg", "img", "title", "desc" }, { root.tag, root.role, root[1].tag, root[2].tag })
  assert.is_nil(source:find("%f[%a]nan%f[%A]") or source:find("%f[%a]inf%f[%A]"))
  return root
end

local function numbers(words)
  local list = {}
  for word in words:gsub("−", "-"):gmatch("%-?[%d.]+") do list[#list + 1] = tonumber(word) end
  return list
end

-- Reads a value off an axis as a person would: from its first and last labels.
local function ruler(root, axis, log)
  local ticks = markup.all(root, axis)
  local first, last = ticks[1], ticks[#ticks]
  local low, high = numbers(first.text)[1], numbers(last.text)[1]
  return function(pixel)
    local share = (pixel - first[axis]) / (last[axis] - first[axis])
    return log and low * (high / low) ^ share or low + share * (high - low)
  end
end

local function marker_places(series)
  return plain.map(markup.all(series, "point"), function(point) return numbers(point.transform) end)
end

local function panels(root)
  local list = {}
  for _, row in ipairs { table.unpack(root, 4) } do table.move(row, 1, #row, #list + 1, list) end
  return list
end

local function chart(points, more)
  more = more or {}
  return { x = more.x, y = more.y, series = { { style = more.style, points = points } } }
end

describe("a chart", function()
  it("gives a series the look of its colour in any place, and signs an axis", function()
    local points = { { 1, -1 }, { 2, 1 } }
    local first, other = { name = "a", points = points }, { points = points }
    local third = drawn { series = { other, other, first } }
    first.colour = 3
    local alone = drawn { y = { signed = true }, series = { first } }
    assert.same(markup.all(third, "key"), markup.all(alone, "key"))
    assert.equal(markup.all(third, "line")[4].stroke, markup.all(alone, "line")[2].stroke)
    assert.same({ "−1", "0", "+1" }, markup.texts(alone, "y"))
  end)

  it("puts lines, markers and whiskers where its axes say, on linear and log scales", function()
    local points = { { 2, -1.5, low = -2.25, high = -1 }, { 30, 0.4 }, { 700, 3 } }
    for _, log in ipairs { false, true } do
      local root = drawn(chart(points, { x = { label = "bits", log = log }, y = "gain" }))
      local x, y = ruler(root, "x", log), ruler(root, "y")
      local line, markers = numbers(markup.all(root, "line")[1].d), marker_places(root)
      for i, point in ipairs(points) do
        assert.near(point[1], x(line[2 * i - 1]), 0.2)
        assert.near(point[2], y(line[2 * i]), 0.001)
        assert.same({ line[2 * i - 1], line[2 * i] }, { markers[i][1], markers[i][2] })
      end
      local whisker = numbers(markup.all(root, "whisker")[1].d)
      assert.near(-2.25, y(whisker[2]), 0.001)
      assert.near(-1, y(whisker[4]), 0.001)
      assert.matches(log and "\nbits, log scale\n" or "\nbits\n", root.text)
    end
  end)

  it("stands bars on zero, side by side about their name", function()
    local root = drawn { series = {
      { name = "a", style = "bars", points = { { "one", 40 }, { "two", -10 } } },
      { name = "b", style = "bars", points = { { "one", 25 } } },
    } }
    local y, series = ruler(root, "y"), markup.all(root, "series")
    local up, down = table.unpack(markup.all(series[1], "bar"))
    local beside, name = markup.all(series[2], "bar")[1], markup.all(root, "x")[1]
    for bar, ends in pairs { [up] = { 40, 0 }, [down] = { 0, -10 }, [beside] = { 25, 0 } } do
      assert.near(ends[1], y(bar.y), 0.01)
      assert.near(ends[2], y(bar.y + bar.height), 0.01)
    end
    assert.equal("one", name.text)
    assert.is_true(up.x + up.width < name.x + 0 and name.x + 0 < beside.x + 0)
  end)

  it("lays bars flat when y has the names", function()
    local root = drawn(chart({ { 3, "first" }, { 8, "second" } }, { style = "bars" }))
    local bar, name = markup.all(root, "bar")[2], markup.all(root, "y")[2]
    assert.near(8, ruler(root, "x")(bar.x + bar.width), 0.01)
    assert.near(name.y + 0, bar.y + bar.height / 2, 0.02)
    assert.equal("second", name.text)
  end)

  it("tells series apart without their colours", function()
    local series, seen = {}, {}
    for i = 1, 24 do series[i] = { points = { { 1, i }, { 2, i } } } end
    for _, each in ipairs(markup.all(drawn { series = series }, "series")) do
      local look = each[2].d .. (each[1]["stroke-dasharray"] or "")
      assert.is_nil(seen[look])
      seen[look] = true
    end
  end)

  it("drops labels that would touch", function()
    local points = {}
    for i = 1, 100 do points[i] = { "name " .. i, i } end
    local labels = markup.all(drawn(chart(points, { style = "bars" })), "x")
    assert.is_true(#labels >= 3)
    for i = 2, #labels do assert.is_true(labels[i].x - labels[i - 1].x > 7 * #labels[i].text) end
  end)

  it("keeps degenerate and extreme data inside its frame", function()
    for _, values in ipairs { {}, { 0 }, { 5, 5 }, { 1e-308, 2e-308 }, { -1e100, 1e100 },
      { 1, 1 + 1e-15 }, { math.mininteger, math.maxinteger } } do
      local root = drawn(chart(plain.map(values, function(value) return { value, value } end)))
      assert.is_true(#markup.all(root, "y") >= 2)
      for _, place in ipairs(marker_places(root)) do
        assert.is_true(place[1] > 0 and place[1] < 360 and place[2] > 8 and place[2] < 198)
      end
    end
  end)

  it("keeps any text as text", function()
    local words = markup.HOSTILE
    local root = drawn({ title = words, x = words, y = "\0\255\u{FFFF}é",
      series = { { name = words, points = { { words, 1 } } } } }, { title = words })
    assert.equal(words, root[1].text)
    assert.equal(words, markup.texts(markup.all(root, "key")[1], "text")[1])
    assert.matches(("\u{FFFD}"):rep(3) .. "é", root[2].text)
  end)

  it("is refused with the reason", function()
    for cause, given in pairs {
      ['did you mean "series"'] = { serie = {} },
      ["needs values above 0, not 0"] = chart({ { 1, 0 } }, { y = { log = true } }),
      ['x axis has "a" among its numbers'] = chart { { 1, 1 }, { "a", 2 } },
      ['x axis has "a" among'] = chart { { "a", "b" } },
      ['needs both "low" and "high"'] = chart { { 1, 1, low = 0 } },
      ['field "y" must be a number'] = chart { { 1, 0 / 0 } },
      ["row 2 of the matrix has a length of 1"] = { { 1, 2 }, { 3 } },
      ["must be a graph, a kernel"] = dtt.scene { width = 8, height = 8 },
    } do
      assert.error_matches(function() dtt.plot(given) end, cause, 1, true)
    end
  end)
end)

describe("a heat map", function()
  it("colours each cell by its sign and size", function()
    local root, fills = drawn { { -2, 0 }, { 1, 2 }, { 0, 0 } }, {}
    local left, top = table.unpack(numbers(markup.all(root, "cells")[1].d))
    for _, path in ipairs(markup.all(root, "cells")) do
      for cell in path.d:gmatch("[^Z]+") do
        local x, y, right, bottom = table.unpack(numbers(cell))
        local place = ("%.0f,%.0f"):format((y - top) / (bottom - y), (x - left) / (right - x))
        fills[place] = path.fill
      end
    end
    assert.same({ ["0,0"] = "#005496", ["0,1"] = "#ffffff", ["1,0"] = "#e3a57f",
      ["1,1"] = "#c84c00", ["2,0"] = "#ffffff", ["2,1"] = "#ffffff" }, fills)
  end)

  it("loses no peak of a matrix that has more entries than pixels", function()
    local row = {}
    for i = 1, 1000 do row[i] = i == 501 and -3 or 0 end
    assert.equal("#005496", markup.all(drawn { row }, "cells")[1].fill)
  end)
end)

describe("the plot of", function()
  local graph = dtt.graph { size = 8, alpha = 1.7, node = 8 }
  local function pair(row, column) return dtt.transform { row = row, column = column } end

  it("a graph has its self-loop and the closed-form basis", function()
    local root = drawn(dtt.graph { size = 8, alpha = 1 })
    assert.equal(markup.all(root, "nodes")[1][1].cx + 0, numbers(markup.all(root, "loop")[1].d)[1])
    local zeros, gain = markup.all(root, "zero"), nil
    assert.equal(8, #zeros)
    for k, curve in ipairs(markup.all(root, "function")) do
      for node = 1, 8 do
        local height = numbers(zeros[k].d)[2] - numbers(curve.d)[2 * node]
        local sine = math.sin(math.pi * (2 * k - 1) * node / 17)
        gain = gain or height / sine
        assert.near(gain * sine, height, 0.06)
      end
    end
    assert.is_true(gain > 10)
  end)

  it("a kernel has its exact and integer transitions", function()
    local shown = panels(drawn(graph:integer()))
    assert.matches("Exact transition from dct8", shown[2].text)
    assert.matches("Integer transition from dct8", shown[3].text)
    local entry = ("%.2f"):format(graph:transition("dct8")[1][2]):gsub("0", "", 1):gsub("-", "−")
    assert.matches("\n" .. entry .. "\n", shown[2].text, 1, true)
    assert.not_matches("\n" .. entry .. "\n", shown[3].text, 1, true)
  end)

  it("every form of kernel, and a transform, has its panels in the columns asked for", function()
    local root = drawn({ dtt.kernel("dct2", 32), graph:integer { form = "lifting" },
      pair(graph, dtt.kernel("dst7", 4)), dtt.graph { size = 100 } }, { columns = 1 })
    assert.same({ 10, "360" }, { #panels(root), root.width })
  end)

  it("a model of graphs has its weights against mode", function()
    local function weight(alpha) return dtt.graph { size = 8, alpha = alpha, beta = 2 } end
    local root = drawn(dtt.model { { modes = 3, transforms = pair(weight(1), weight(4)) },
      { modes = 9, transforms = pair(weight(3), graph) } })
    local x, y, series = ruler(root, "x"), ruler(root, "y"), markup.all(root, "series")
    assert.same({}, markup.all(root, "line"))
    local rows, columns = { { 3, 0.5 }, { 9, 1.5 } }, { { 3, 2 }, { 9, 1.7 } }
    for i, expected in ipairs { rows, columns, { columns[2] } } do
      for j, point in ipairs(expected) do
        assert.near(point[1], x(marker_places(series[i])[j][1]), 0.001)
        assert.near(point[2], y(marker_places(series[i])[j][2]), 0.001)
      end
    end
  end)

  it("another model shows which modes share a kernel, transposed twins too", function()
    local a, b = dtt.kernel("dct2", 8), dtt.kernel("dst7", 8)
    local root = drawn(dtt.model { { modes = { 0, 1 }, transforms = pair(a, b) },
      { modes = 2, transforms = pair(b, a) } })
    assert.same({ { 1, 1, 2 }, { 2, 2, 1 } }, plain.map(markup.all(root, "series"), function(each)
      return plain.map(marker_places(each), function(place)
        return math.floor(ruler(root, "y")(place[2]) + 0.5)
      end)
    end))
  end)

  it("a result and a comparison have their gains and their curves", function()
    local picture = dtt.scene { width = 96, height = 96 }
    local model = dtt.model { { transforms = pair(graph, dtt.graph { size = 8, alpha = 0.5 }) } }
    local blocks = dtt.extract(picture, { sizes = 8 }):blocks()
    local result = dtt.evaluate(dtt.residuals { blocks }, model)
    local comparison = dtt.compare(picture, model)
    for _, case in ipairs { { result, result["8x8"], 64 * #blocks, "y", "height" },
      { comparison, comparison.pictures[1], 96 * 96, "x", "width" } } do
      local object, figures, samples, axis, length = table.unpack(case)
      local gains, curves = table.unpack(panels(drawn(object)))
      local bar, read = markup.all(gains, "bar")[1], ruler(gains, axis)
      assert.near(figures.bd_rate, read(bar[axis]) + read(bar[axis] + bar[length]), 0.001)
      local places = marker_places(markup.all(curves, "series")[2])
      for q, point in ipairs(figures.test) do
        assert.near(point.rate / samples, ruler(curves, "x")(places[q][1]), 0.001)
        assert.near(point.psnr, ruler(curves, "y")(places[q][2]), 0.01)
      end
    end
  end)

  it("anything is returned as text when there is no path", function()
    local path = support.folder() .. "/graph.svg"
    assert.is_nil(dtt.plot(graph, path))
    assert.equal(support.read(path), dtt.plot(graph))
  end)
end)

describe("a plot's size and limits", function()
  local function line(y)
    return { x = "x", y = y, series = { { points = { { 0, 0 }, { 1, 8 }, { 2, 0 }, { 3, 1 } } } } }
  end

  local function frame_of(root)
    local box = markup.all(root, "rect")[2]
    return tonumber(box.x), tonumber(box.y), tonumber(box.width), tonumber(box.height)
  end

  it("lay charts out anew, and scale other panels", function()
    local root = drawn({ line "y", line "z" }, { width = 900, height = 300, title = "Two" })
    assert.same({ "900", "300", "0 0 900 300" }, { root.width, root.height, root.viewBox })
    assert.is_true(select(3, frame_of(root)) > 380)
    local natural, wide = drawn { { 1, 2 } }, drawn({ { 1, 2 } }, { width = 720 })
    assert.same({ natural.viewBox, 720, 2 * natural.height },
      { wide.viewBox, tonumber(wide.width), tonumber(wide.height) })
  end)

  it("cut a line where it leaves the frame, from a chart's axis or from the option", function()
    local root = drawn(line { label = "y", min = -1, max = 4 })
    assert.same(root, drawn(line "y", { y = { min = -1, max = 4 } }))
    local x, y = ruler(root, "x"), ruler(root, "y")
    local _, top, _, height = frame_of(root)
    assert.near(4, y(top), 0.01)
    assert.near(-1, y(top + height), 0.01)
    local first, second = table.unpack(markup.all(root, "line"))
    assert.near(0.5, x(numbers(first.d)[3]), 0.01)
    assert.near(1.5, x(numbers(second.d)[1]), 0.01)
    assert.equal(3, #markup.all(root, "point"))
  end)

  it("apply to the panels that are chosen", function()
    local both = { line "y", line "z" }
    assert.equal(dtt.plot(line { label = "z", max = 9 }),
      dtt.plot(both, nil, { panels = 2, y = { max = 9 } }))
    assert.error_matches(function() dtt.plot(both, nil, { panels = 3 }) end, "no panel 3")
  end)

  it("take one limit past all values, and refuse two out of order", function()
    assert.equal(0, #markup.all(drawn(line { min = 1e90 }), "point"))
    assert.error_matches(function() dtt.plot(line { min = 2, max = 2 }) end, "`min` below")
    assert.error_matches(function() dtt.plot(line "y", nil, { x = { min = 0, log = true } }) end,
      "logarithmic")
    assert.matches("this plot has none",
      (support.warnings(function() dtt.plot({ { 1 } }, nil, { x = { min = 0 } }) end)))
  end)
end)
