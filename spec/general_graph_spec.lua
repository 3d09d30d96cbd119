-- Graphs other than DTT+: any path, any Laplacian, their kernels, and the fit of a whole path.
local dtt = require "dttplus"
local json = require "dkjson"
local matrix = require "spec.support.matrix"
local numpy = require "spec.support.numpy"
local refuses = require("spec.support.blocks").refuses
local residuals = require "spec.support.residuals"
local support = require "spec.support"

local function random_path(size, scale)
  local edges, loops = {}, {}
  for node = 1, size do
    edges[node] = node < size and (scale or 1) * (0.3 + math.random()) or nil
    loops[node] = node % 3 == 1 and (scale or 1) * math.random() or 0
  end
  return dtt.graph { size = size, edges = edges, loops = loops }
end

local function laplacian_of(size, weight)
  local rows = matrix.new(size, size, function(i, j)
    return i == j and 0 or -weight(math.min(i, j), math.max(i, j))
  end)
  for i, row in ipairs(rows) do
    local degree = 0
    for _, value in ipairs(row) do degree = degree - value end
    row[i] = degree
  end
  return rows
end

local function ring(size)
  return laplacian_of(size, function(i, j) return (j - i == 1 or j - i == size - 1) and 1 or 0 end)
end

-- How far the rows are from orthonormal eigenvectors with these eigenvalues.
local function eigen_error(laplacian, basis, values)
  local n = #basis
  return math.max(matrix.distance(matrix.times_transposed(basis, basis), matrix.identity(n)),
    matrix.distance(matrix.times_transposed(matrix.product(basis, laplacian), basis),
      matrix.new(n, n, function(i, j) return i == j and values[i] or 0 end)))
end

before_each(function() math.randomseed(1) end)

describe("a path graph", function()
  it("has the Laplacian of its weights", function()
    local graph = dtt.graph { edges = { 2, 3 }, loops = { 0.5, 0, 1 } }
    assert.same({ { 2.5, -2, 0 }, { -2, 5, -3 }, { 0, -3, 4 } }, graph:laplacian())
    assert.same({ 3, { 2, 3 }, { 0.5, 0, 1 } }, { graph.size, graph.edges, graph.loops })
    assert.matches("edges: 2  3\n  loops: 0.5  0  1", tostring(graph), 1, true)
  end)

  it("gives the DTTs, and DTT+ from that graph's own weights", function()
    for base, loops in pairs { dct2 = { 0, 0, 0, 0, 0 }, dst7 = { 1, 0, 0, 0, 0 },
      dct8 = { 0, 0, 0, 0, 1 } } do
      local basis = dtt.graph { loops = loops }:basis()
      assert.near(0, matrix.distance(basis, matrix.dtt(base, 5)), 1e-13)
    end
    local plus = dtt.graph { size = 16, alpha = 0.9, beta = 2, node = 3, base = "dst7" }
    local path = dtt.graph { edges = plus.edges, loops = plus.loops }
    assert.same(plus:laplacian(), path:laplacian())
    assert.near(0, matrix.distance(plus:basis(), path:basis()), 1e-12)
    assert.near(0, matrix.distance(plus:transition("dct8"), path:transition("dct8")), 1e-12)
  end)

  it("has an orthonormal eigenbasis, also where an edge of 0 cuts it", function()
    for _, graph in ipairs { random_path(32), dtt.graph { edges = { 1, 0, 1 } } } do
      assert.near(0, eigen_error(graph:laplacian(), graph:basis(), graph:eigenvalues()), 1e-12)
    end
  end)
end)

describe("a graph from a Laplacian", function()
  it("has the eigenvalues of a ring", function()
    local graph = dtt.graph { laplacian = ring(12) }
    for k, value in ipairs(graph:eigenvalues()) do
      assert.near(2 - 2 * math.cos(2 * math.pi * (k // 2) / 12), value, 1e-13)
    end
    assert.near(0, eigen_error(ring(12), graph:basis(), graph:eigenvalues()), 1e-13)
    assert.equal("graph of size 12: a Laplacian with 12 edges", tostring(graph))
  end)

  it("keeps its own copy of the matrix", function()
    local rows = ring(4)
    local graph = dtt.graph { laplacian = rows }
    rows[1][1], graph:laplacian()[2][2] = 9, 9
    assert.same(ring(4), graph:laplacian())
  end)

  it("over a block's samples is a non-separable transform", function()
    -- A grid of 8x4 whose two directions differ has the 2-D DCT-2 as its one basis.
    local grid = dtt.graph { laplacian = laplacian_of(32, function(i, j)
      return j - i == 1 and i % 8 ~= 0 and 1 or j - i == 8 and 0.37 or 0
    end) }
    local own = dtt.transform { matrix = grid, size = "8x4" }:matrix()
    for _, row in ipairs(matrix.times_transposed(own, dtt.mts("8x4")[1]:matrix())) do
      assert.near(1, math.max(-math.min(table.unpack(row)), table.unpack(row)), 0.01)
    end
  end)

  it("refuses what is no graph", function()
    refuses("not symmetric: row 1, column 2", dtt.graph, { laplacian = { { 1, -1 }, { 0, 1 } } })
    refuses("negative eigenvalue", dtt.graph, { laplacian = { { 0, 1 }, { 1, 0 } } })
    refuses("must be square", dtt.graph, { laplacian = { { 1, -1, 0 }, { -1, 1, 0 } } })
    refuses("every weight is 0", dtt.graph, { edges = { 0, 0 } })
    refuses("has 2 rows, but the size is 4", dtt.graph, { size = 4, laplacian = ring(2) })
    refuses('"edges" has 4 weights, but a path of 4 nodes takes 3', dtt.graph,
      { size = 4, edges = { 1, 1, 1, 1 } })
    refuses('item 2 of option "loops"', dtt.graph, { loops = { 0, -1 } })
    refuses('"alpha" and "edges"', dtt.graph, { edges = { 1 }, alpha = 2 })
    refuses('"loops" and "laplacian"', dtt.graph, { loops = { 1, 1 }, laplacian = ring(2) })
    refuses('option "size" is missing', dtt.graph, {})
  end)
end)

describe("the integer kernel of a general graph", function()
  -- In dB, for the Gaussian that has the Laplacian as its precision matrix.
  local function lost_gain(graph, rows)
    local mixed, loss = matrix.times_transposed(rows, graph:basis()), 0
    local values = graph:eigenvalues()
    for k, row in ipairs(mixed) do
      local variance = 0
      for i, entry in ipairs(row) do variance = variance + entry * entry / values[i] end
      loss = loss + 10 * math.log(variance / matrix.dot(row, row) * values[k], 10) / #rows
    end
    return loss
  end

  it("is rotations within the DCT-2's multiplies, which halve what the best DTT loses", function()
    local own, best = 0, 0
    for _ = 1, 12 do
      local graph, least = random_path(8), math.huge
      local kernel = graph:integer()
      assert.same({ "lifting", graph }, { kernel.form, kernel.graph })
      assert.is_true(kernel:cost().multiplies <= 22)
      for _, base in ipairs { "dct2", "dst7", "dct8" } do
        least = math.min(least, lost_gain(graph, matrix.dtt(base, 8)))
      end
      own, best = own + lost_gain(graph, kernel:matrix()), best + least
    end
    assert.is_true(own < best / 2)
  end)

  it("matches any graph, given the multiplies, and in the dense form", function()
    local graph = dtt.graph { laplacian = laplacian_of(8, function(i, j) return i * j % 5 end) }
    for _, options in ipairs { { multiplies = 84 }, { form = "dense" } } do
      local kernel = graph:integer(options)
      local rows = matrix.signed_like(kernel:matrix(), graph:basis())
      assert.near(0, matrix.distance(rows, graph:basis()), 0.03)
      assert.near(0, kernel:quality().closeness, 0.03)
    end
  end)

  it("in the sparse form is that of DTT+, for the same weights", function()
    local plus = dtt.graph { size = 8, alpha = 1.6 }
    local kernel = dtt.graph { loops = plus.loops }:integer { form = "sparse" }
    assert.same({ "dst7", plus:integer():matrix() }, { kernel.base, kernel:matrix() })
  end)

  describe("in a model", function()
    local path, other, model
    setup(function()
      path, other = random_path(8), dtt.graph { laplacian = ring(8) }
      model = dtt.model({
        { modes = { 0, 1 }, transforms = dtt.transform { row = path, column = other } },
        { modes = { 18, 50 }, transforms = dtt.transform { row = other, column = path } },
      }):integer { form = "lifting" }
    end)

    it("is saved with its graph, in version 2 alone", function()
      local file = support.folder() .. "/model.json"
      model:save(file)
      local loaded = dtt.load(file)
      local first = loaded:transforms(8, 0)[1]
      assert.equal(model.fingerprint, loaded.fingerprint)
      assert.same({ path.edges, path.loops, ring(8) },
        { first.row.graph.edges, first.row.graph.loops, first.column.graph:laplacian() })

      local contents = json.decode(support.read(file))
      assert.equal(2, contents.version)
      contents.version, contents.lists, contents.tables = 1, nil, nil
      contents.places, contents.replaces = nil, nil
      refuses('unknown field "', dtt.load, support.write(file, json.encode(contents)))
    end)

    it("names a field that its file lacks, and no other file", function()
      local file = support.folder() .. "/model.json"
      model:save(file)
      local contents = json.decode(support.read(file))
      contents.kernels[2].graph.laplacian = "other.npy"
      refuses('kernel 2: field "laplacian" must be a table', dtt.load,
        support.write(file, json.encode(contents)))
      contents.kernels[1].form = nil
      refuses('kernel 1: field "form" is missing', dtt.load,
        support.write(file, json.encode(contents)))
    end)

    it("codes pictures, and is clustered, plotted and exported", function()
      local scene = dtt.scene { width = 48, height = 32 }
      local stream, reconstruction = dtt.encode(scene, { model = model })
      assert.equal(reconstruction:samples(), dtt.decode(stream, { model = model }):samples())
      assert.equal(2, model:cluster(1):cost().total.kernels)
      assert.matches("edge to the next node.*Laplacian.*kernels of each mode",
        dtt.plot { path, other, model, model:transforms(8, 0)[1] })
      local folder = support.folder()
      model:export(folder .. "/model.h")
      support.write(folder .. "/main.c",
        '#include "model.h"\nint main(void) { return dttplus_self_test(); }\n')
      local output, passed =
        support.run(("cd %s && cc main.c && ./a.out"):format(support.quote(folder)))
      assert(passed, output)
    end)
  end)
end)

describe('dtt.fit with graph = "path"', function()
  it("recovers the paths that made the blocks", function()
    local row, column = random_path(8, 0.004), random_path(4, 0.004)
    local fit = dtt.fit(residuals.drawn(3000, row, column), { graph = "path" })
    assert.near(0, matrix.distance(fit.row:laplacian(), row:laplacian()), 4e-4)
    assert.near(0, matrix.distance(fit.column:laplacian(), column:laplacian()), 4e-4)
  end)

  it("costs less the more weights it has", function()
    local blocks = residuals.drawn(40, random_path(32, 0.01), random_path(16, 0.01))
    local function cost(options) return dtt.fit(blocks, options).cost end
    local all = cost { graph = "path" }
    local first = cost { graph = "path", nodes = "first" }
    assert.is_true(all < first and first < cost { nodes = "first" })
    assert.is_true(all < cost {} and all < cost { graph = "path", joint = false })
  end)

  it("gives a path alone its closed form", function()
    -- With one self-loop the determinant is the product of the weights, so each is one over the
    -- variance of its step.
    local blocks = residuals.uniform(30, 4, 4, 8)
    local fit = dtt.fit(blocks, { graph = "path", nodes = "first", joint = false })
    for x, weight in ipairs(fit.row.edges) do
      local variance = 0
      for y = 1, 4 do
        local sum, squares = 0, 0
        for _, block in ipairs(blocks) do
          local step = block[y][x] - block[y][x + 1]
          sum, squares = sum + step, squares + step * step
        end
        variance = variance + (squares / 30 - (sum / 30) ^ 2) / 4
      end
      assert.near(0.5, weight * variance, 1e-7)
    end
  end)

  it("refuses blocks that no finite weight fits", function()
    local value
    local tied = residuals.new(20, 4, 4, function(_, _, x)
      value = x == 3 and value or math.random(-99, 99)
      return value
    end)
    refuses("the step from column 2 to 3 is the same", dtt.fit, tied, { graph = "path" })
  end)

  numpy.describe(describe, pending)("by a dense computation", function()
    it("has the cost that it says, and no weight can lower it", function()
      local folder = support.folder()
      local scene = dtt.extract(dtt.scene { width = 96, height = 64 }, { sizes = 8 }):blocks()
      for _, blocks in ipairs { scene, residuals.uniform(2, 8, 4, 10),
        residuals.drawn(50, random_path(4, 0.01), random_path(16, 0.01)) } do
        local fit = dtt.fit(blocks, { graph = "path" })
        blocks:save(folder .. "/blocks.npy")
        support.write(folder .. "/fit.json",
          json.encode { fit.row:laplacian(), fit.column:laplacian() })
        local cost, violation = numpy.run(folder, [[
import json
row, column = map(np.array, json.load(open("fit.json")))
x = np.load("blocks.npy").reshape(-1, len(row) * len(column))
S, worst = np.cov(x.T, bias=True), 0
lifts = [lambda a: np.kron(np.eye(len(column)), a), lambda a: np.kron(a, np.eye(len(row)))]
G = lifts[0](row) + lifts[1](column)
for L, lift in zip((row, column), lifts):
    e = np.eye(len(L))
    for b, w in [*zip(e, L.sum(1)), *zip(e[1:] - e[:-1], -np.diag(L, 1))]:
        B = lift(np.outer(b, b))
        slope = 1 - (B * np.linalg.inv(G)).sum() / (B * S).sum()
        worst = max(worst, -slope, abs(slope) * (w * (B * S).sum() > 1e-9))
print(-np.linalg.slogdet(G)[1] + (G * S).sum(), worst)]]):match("(%S+) (%S+)")
        assert.near(tonumber(cost), fit.cost, 1e-8)
        assert.near(0, tonumber(violation), 1e-6)
      end
    end)
  end)
end)
