local dtt = require "dttplus"
local json = require "dkjson"
local matrix = require "spec.support.matrix"
local support = require "spec.support"

local function assert_close(expected, actual, tolerance)
  assert.near(0, matrix.distance(expected, actual), tolerance)
end

local function sign_changes(vector)
  local changes = 0
  for i = 2, #vector do
    if (vector[i] < 0) ~= (vector[i - 1] < 0) then changes = changes + 1 end
  end
  return changes
end

describe("a graph", function()
  it("has its fields and its Laplacian", function()
    local graph = dtt.graph { size = 3, alpha = 3, beta = 2, node = 2, base = "dst7" }
    assert.same({ 3, 3, 2, 2, "dst7", 1.5 },
      { graph.size, graph.alpha, graph.beta, graph.node, graph.base, graph.weight })
    assert.same({ { 4, -2, 0 }, { -2, 7, -2 }, { 0, -2, 2 } }, graph:laplacian())
    assert.matches("weight 1.5 at node 2", tostring(graph))
  end)

  it("gives the three DTTs in closed form", function()
    for _, n in ipairs { 2, 3, 8, 33, 200 } do
      local dst7 = matrix.dtt("dst7", n)
      assert_close(matrix.dtt("dct2", n), dtt.graph { size = n, beta = 7 }:basis(), 1e-11)
      assert_close(dst7, dtt.graph { size = n, alpha = 1e-200, beta = 1e-200 }:basis(), 1e-11)
      assert_close(dst7, dtt.graph { size = n, base = "dst7" }:basis(), 1e-11)
      local far_end = dtt.graph { size = n, alpha = 1, node = n }
      assert_close(matrix.dtt("dct8", n), far_end:basis(), 1e-11)
      for k, value in ipairs(dtt.graph { size = n, beta = 7 }:eigenvalues()) do
        assert.near(14 * (1 - math.cos(math.pi * (k - 1) / n)), value, 1e-12)
      end
    end
  end)

  it("solves its eigenproblem at every node, from tiny weights to the largest", function()
    for _, n in ipairs { 2, 5, 15 } do
      for node = 1, n do
        for _, alpha in ipairs { 1e-300, 1e-9, 0.7, 40, 1e6, 1e9 } do
          local graph = dtt.graph { size = n, alpha = alpha, node = node }
          local basis, values = graph:basis(), graph:eigenvalues()
          assert_close(matrix.identity(n), matrix.times_transposed(basis, basis), 1e-12)
          assert_close(matrix.new(n, n, function(k, x) return values[k] * basis[k][x] end),
            matrix.product(basis, graph:laplacian()), 1e-13 * (1 + alpha))
          for k = 1, n - 1 do assert.is_true(basis[k][1] > 0 and values[k] <= values[k + 1]) end
        end
      end
    end
  end)

  it("signs a vector whose first entry underflows", function()
    for _, node in ipairs { 1023, 1024 } do
      local basis = dtt.graph { size = 1024, alpha = 50, node = node }:basis()
      assert.near(0, basis[1024][1], 1e-13)
      -- The last vector changes sign at every step.
      assert.near(node % 2 == 1 and 1 or -1, basis[1024][node], 1e-3)
      for _, k in ipairs { 1, 2, 500, 1023 } do
        assert.is_true(basis[k][1] > 0)
        assert.equal(k - 1, sign_changes(basis[k]))
      end
    end
  end)

  it("keeps its low frequencies under the largest weight", function()
    -- The self-loop pins its node to 0, which leaves two copies of DCT-8 that barely touch.
    local basis = dtt.graph { size = 401, alpha = 1e9, node = 201 }:basis()
    local half = matrix.dtt("dct8", 200)
    for k = 1, 400 do
      local left = table.move(basis[k], 1, 200, 1, {})
      assert_close({ half[(k + 1) // 2] }, matrix.scale({ left }, math.sqrt(2)), 1e-8)
      assert.near(0, matrix.dot(basis[k], basis[k + 1]), 1e-12)
    end
  end)

  local reference = support.shared("reference/graphs.json")
  if not reference then pending("graphs.json: needs ../shared") else
    it("agrees with NumPy's reference cases", function()
      for _, case in ipairs(json.decode(support.read(reference))) do
        local graph = dtt.graph {
          size = case.size, alpha = case.alpha, beta = case.beta, node = case.node,
          base = case.base,
        }
        assert_close(case.basis, graph:basis(), 1e-9)
        assert_close({ case.eigenvalues }, { graph:eigenvalues() }, 1e-9)
      end
    end)
  end

  it("refuses what has no basis", function()
    assert.error_matches(function() dtt.graph { size = 1 } end, "from 2 to 1024")
    assert.error_matches(function() dtt.graph { size = 8, node = 9 } end, "node .* from 1 to 8")
    assert.error_matches(function() dtt.graph { size = 8, alpha = -1 } end, "alpha")
    assert.error_matches(function() dtt.graph { size = 8, alpha = 0 / 0 } end, "alpha")
    assert.error_matches(function() dtt.graph { size = 8, beta = 0 } end, "beta must be above 0")
    assert.error_matches(function() dtt.graph { size = 8, alpha = 1e10 } end, "0 to 1e9")
  end)
end)

describe("a transition", function()
  it("is the Cauchy matrix of the two spectra", function()
    for _, base in ipairs { "dct2", "dst7" } do
      local graph = dtt.graph { size = 8, alpha = 0.9, beta = 2, node = 3, base = base }
      local old = dtt.graph { size = 8, beta = 2, base = base }:eigenvalues()
      local new, vectors = graph:eigenvalues(), matrix.dtt(base, 8)
      local cauchy = matrix.new(8, 8, function(i, j) return vectors[j][3] / (new[i] - old[j]) end)
      assert_close(matrix.new(8, 8, function(i, j)
        local sign = cauchy[i][i] < 0 and -1 or 1
        return sign * cauchy[i][j] / math.sqrt(matrix.dot(cauchy[i], cauchy[i]))
      end), graph:transition(), 1e-11)
    end
  end)

  it("leads from every base to the basis, also where the formula is 0/0", function()
    for _, fields in ipairs {
      { size = 8 }, { size = 8, alpha = 1 }, { size = 8, alpha = 1, node = 8 },
      { size = 5, alpha = 1, node = 3 }, { size = 9, alpha = 30, node = 2 },
      { size = 16, alpha = 1e-13 }, { size = 7, alpha = 2, node = 5, base = "dst7" },
    } do
      local graph = dtt.graph(fields)
      for _, base in ipairs { "dct2", "dst7", "dct8" } do
        local transition = graph:transition(base)
        local reached = matrix.product(transition, matrix.dtt(base, graph.size))
        assert_close(graph:basis(), matrix.signed_like(reached, graph:basis()), 1e-12)
        for i = 1, graph.size do assert.is_true(transition[i][i] >= 0) end
      end
    end
  end)

  it("follows first-order perturbation at a tiny weight", function()
    local transition = dtt.graph { size = 16, alpha = 1e-9 }:transition()
    local vectors, values = matrix.dtt("dct2", 16), dtt.graph { size = 16 }:eigenvalues()
    assert_close(matrix.new(16, 16, function(i, j)
      return i == j and 1 or 1e-9 * vectors[i][1] * vectors[j][1] / (values[i] - values[j])
    end), transition, 1e-13)
  end)
end)
