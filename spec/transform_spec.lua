local dtt = require "dttplus"
local matrix = require "spec.support.matrix"
local residuals = require "spec.support.residuals"
local support = require "spec.support"

local function kernel_of(form, size)
  if form == "standard" then return dtt.kernel("dct2", size) end
  return dtt.graph { size = size, alpha = 1.7 }:integer { form = form }
end

local function each_pair(run)
  local forms, sides, count = { "standard", "dense", "sparse", "lifting" }, { 4, 8, 16, 32 }, 0
  for i, row in ipairs(forms) do
    for j, column in ipairs(forms) do
      count = count + 1
      math.randomseed(count)
      local width, height = sides[(i + j) % 4 + 1], sides[(i + 2 * j) % 4 + 1]
      local transform = dtt.transform {
        row = kernel_of(row, width), column = kernel_of(column, height),
      }
      run(transform, residuals.uniform(2, width, height, count % 2 == 0 and 8 or 10))
    end
  end
end

describe("a transform", function()
  it("applies its kernels' matrices, in any mix of forms", function()
    each_pair(function(transform, blocks)
      local row, column = transform.row:matrix(), transform.column:matrix()
      local expected = residuals.coefficients(blocks[2], row, column, blocks.depth)
      local coefficients = transform:forward(blocks)
      assert.near(0, matrix.distance(expected, coefficients[2]), 8)

      local back = matrix.product(matrix.product(matrix.transpose(column), coefficients[2]), row)
      local scale = math.sqrt(#row * #column) / 2 ^ (15 - blocks.depth)
      local tolerance = 1 + 8 * scale
      assert.near(0, matrix.distance(matrix.scale(back, scale), transform:inverse(coefficients)[2]),
        tolerance)
    end)
  end)

  it("gives the same in two steps, at any setting", function()
    each_pair(function(transform, blocks)
      local coefficients = transform:forward(blocks)
      local pixels = transform:inverse(coefficients)
      support.each_setting(function()
        local base = transform:forward(blocks, { to = "base" })
        assert.same(coefficients[1], transform:forward(base, { from = "base" })[1])
        base = transform:inverse(coefficients, { to = "base" })
        assert.same(pixels[1], transform:inverse(base, { from = "base" })[1])
      end)
    end)
  end)

  it("runs a graph or a matrix as a dense kernel", function()
    local graph = dtt.graph { size = 8, alpha = 0.3 }
    local transform = dtt.transform { row = graph, column = matrix.dtt("dst7", 4) }
    assert.same({ 8, 4, "dense" }, { transform.width, transform.height, transform.row.form })
    assert.equal(graph, transform.row.graph)
    assert.same(dtt.kernel("dst7", 4):matrix(), transform.column:matrix())
  end)

  it("lists VVC's pairs, which zero out past 16", function()
    local names, mts = {}, dtt.mts("32x8")
    for i, transform in ipairs(mts) do names[i] = transform.row.base .. transform.column.base end
    assert.same({ "dct2dct2", "dst7dst7", "dct8dst7", "dst7dct8", "dct8dct8" }, names)
    math.randomseed(1)
    local blocks = residuals.uniform(1, 32, 8, 8)
    local row, column = mts[3].row:matrix(), mts[3].column:matrix()
    local expected = residuals.coefficients(blocks[1], row, column, 8)
    expected = matrix.new(8, 32, function(y, x) return x <= 16 and expected[y][x] or 0 end)
    assert.near(0, matrix.distance(expected, mts[3]:forward(blocks)[1]), 1)
  end)

  it("refuses blocks that it cannot take", function()
    local transform = dtt.mts(4)[1]
    local large = residuals.new(1, 4, 4, function() return 256 end, 8)
    assert.error_matches(function() transform:forward(large) end, "out of range for 8%-bit")
    assert.equal(1, #transform:forward(large, { from = "base" }))
    assert.error_matches(function() dtt.mts(8)[1]:forward(large) end, "8x8, but the blocks are 4x4")
    assert.error_matches(function()
      transform:forward(large, { from = "base", to = "base" })
    end, "nothing to do")
  end)
end)
