local dtt = require "dttplus"
local matrix = require "spec.support.matrix"
local residuals = require "spec.support.residuals"

local DCT2_MULTIPLIES = { [4] = 6, [8] = 22, [16] = 86, [32] = 342 }

-- Every node and a spread of weights for the small sizes, and a sample for the large.
local function each_graph(run)
  for size, nodes in pairs { [4] = { 1, 2, 3, 4 }, [8] = { 1, 2, 3, 4, 5, 6, 7, 8 } } do
    for _, node in ipairs(nodes) do
      for _, alpha in ipairs { 0, 0.05, 0.5, 2, 4, 1e9 } do
        run(dtt.graph { size = size, alpha = alpha, node = node })
      end
    end
  end
  for _, case in ipairs { { 16, 0.05, 1 }, { 16, 3, 16 }, { 16, 50, 7 }, { 32, 0.1, 1 },
    { 32, 4, 32 }, { 32, 1, 13 } } do
    run(dtt.graph { size = case[1], alpha = case[2], node = case[3] })
  end
end

-- Full-swing blocks with the signs of a basis function, which drive its coefficient hardest.
local function worst_blocks(basis, depth)
  local n, limit = #basis, (1 << depth) - 1
  local patterns = {
    { 1, 1, 1 }, { 1, 1, -1 }, { 1, 2, 1 }, { 2, 1, -1 }, { n, n, 1 }, { 1, n, 1 },
    { math.random(n), math.random(n), 1 },
  }
  return residuals.new(#patterns, n, n, function(b, y, x)
    local i, j, sign = table.unpack(patterns[b])
    return basis[i][y] * basis[j][x] * sign < 0 and -limit or limit
  end, depth)
end

describe("a lifting kernel", function()
  local designs = {}
  setup(function()
    each_graph(function(graph)
      local kernel = graph:integer { form = "lifting" }
      designs[#designs + 1] = dtt.transform { row = kernel, column = kernel }
    end)
  end)

  it("is orthogonal and within the DCT-2's multiplies, for every weight and node", function()
    for _, transform in ipairs(designs) do
      local kernel = transform.row
      assert.is_true(kernel:cost().multiplies <= DCT2_MULTIPLIES[kernel.size])
      assert.near(0, kernel:quality().orthogonality, 0.02)
      assert.near(0, kernel:quality().norm, 0.02)
      local wanted, reached = kernel.graph:basis()[1], kernel:matrix()[1]
      assert.near(1, math.abs(matrix.dot(wanted, reached)), 0.1)
    end
  end)

  it("inverts its transition exactly, on any 16-bit values", function()
    math.randomseed(1)
    for _, transform in ipairs(designs) do
      local base = residuals.new(1, transform.width, transform.height, function()
        return math.random(-32768, 32767)
      end)
      local coefficients = transform:forward(base, { from = "base" })
      assert.equal(0, matrix.distance(base[1], transform:inverse(coefficients, { to = "base" })[1]))
    end
  end)

  it("does not overflow on full-swing sign patterns", function()
    math.randomseed(2)
    for _, transform in ipairs(designs) do
      local basis = transform.row:matrix()
      for _, depth in ipairs { 8, 10 } do
        for _, signs in ipairs { basis, dtt.kernel(transform.row.base, #basis):matrix() } do
          local blocks = worst_blocks(signs, depth)
          local coefficients = transform:forward(blocks)
          for b = 1, #blocks do
            local expected = residuals.coefficients(blocks[b], basis, basis, depth)
            assert.near(0, matrix.distance(expected, coefficients[b]), 16)
          end
        end
      end
    end
  end)

  it("keeps to any budget, and gets closer with more", function()
    local graph, before = dtt.graph { size = 8, alpha = 3 }, math.huge
    for _, budget in ipairs { 2, 11, 22, 100 } do
      local kernel = graph:integer { form = "lifting", multiplies = budget, base = "dst7" }
      local cost, basis = kernel:cost(), graph:basis()
      assert.is_true(cost.multiplies <= budget)
      assert.same({ "dst7", cost.multiplies }, { kernel.base, cost.adds })
      local distance = matrix.distance(basis, matrix.signed_like(kernel:matrix(), basis))
      assert.is_true(distance < before)
      before = distance
    end
    assert.near(0, before, 0.03)
  end)

  it("is its base where that is the graph, and counts its memory", function()
    local graph = dtt.graph { size = 8, alpha = 1, node = 8 }
    for _, budget in ipairs { 0, 22 } do
      local kernel = graph:integer { form = "lifting", multiplies = budget }
      assert.same(dtt.kernel("dct8", 8):matrix(), kernel:matrix())
      assert.same({ 0, 2 + 10 + 1 }, { kernel:cost().multiplies, kernel:cost().bits })
    end
    local kernel = dtt.graph { size = 8, alpha = 1.5 }:integer { form = "lifting", multiplies = 6 }
    assert.equal(2 + 10 + 1 + 2 * (7 + 3 + 3), kernel:cost().bits)
  end)
end)
