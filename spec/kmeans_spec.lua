local dtt = require "dttplus"
local matrix = require "spec.support.matrix"
local support = require "spec.support"

local function spread(points, labels, k)
  local total = 0
  for cluster = 1, k do
    local count, x, y, squares = 0, 0, 0, 0
    for i, point in ipairs(points) do
      if labels[i] == cluster then
        count, x, y = count + 1, x + point[1], y + point[2]
        squares = squares + matrix.dot(point, point)
      end
    end
    total = total + squares - (x * x + y * y) / math.max(count, 1)
  end
  return total
end

describe("dtt.kmeans", function()
  it("numbers groups as they appear, and gives their means", function()
    local labels, centres = dtt.kmeans({ { 9, 9 }, { 0, 0 }, { 11, 9 }, { 0, 1 }, { -9, 5 } }, 3)
    assert.same({ 1, 2, 1, 2, 3 }, labels)
    assert.same({ { 10, 9 }, { 0, 0.5 }, { -9, 5 } }, centres)
  end)

  it("finds the best of all partitions of a few points", function()
    for seed = 1, 5 do
      math.randomseed(seed)
      local points, least = matrix.new(8, 2, function() return math.random() end), math.huge
      for code = 0, 3 ^ 7 - 1 do
        local labels = {}
        for i = 1, 8 do labels[i] = code // 3 ^ (i - 1) % 3 + 1 end
        least = math.min(least, spread(points, labels, 3))
      end
      assert.near(least, spread(points, dtt.kmeans(points, 3, { seed = seed }), 3), 1e-12)
    end
  end)

  it("depends on the seed alone", function()
    math.randomseed(1)
    local points = matrix.new(300, 3, function() return math.random() end)
    local expected = { dtt.kmeans(points, 20) }
    support.each_setting(function() assert.same(expected, { dtt.kmeans(points, 20) }) end)
    assert.are_not.same(expected, { dtt.kmeans(points, 20, { seed = 2 }) })
  end)

  it("makes no more groups than there are distinct points", function()
    local labels, centres = dtt.kmeans({ { 0.1 }, { 7 }, { 0.1 }, { 0.1 } }, 9)
    assert.same({ { 1, 2, 1, 1 }, { { 0.1 }, { 7 } } }, { labels, centres })
  end)

  it("refuses points that have no distance", function()
    assert.error_matches(function() dtt.kmeans({}, 1) end, "at least 1")
    assert.error_matches(function() dtt.kmeans({ { 1, 2 }, { 1 } }, 1) end, "row 2")
    assert.error_matches(function() dtt.kmeans({ { 1 }, { 0 / 0 } }, 1) end, "not a finite")
    assert.error_matches(function() dtt.kmeans({ { 1 }, { 1e200 } }, 1) end, "point 2")
  end)
end)
