local class = require "dttplus.interface.class"
local dtt = require "dttplus"
local kernels = require "dttplus.transform.kernel"
local matrix = require "spec.support.matrix"
local round = require("spec.support.residuals").round
local support = require "spec.support"

local SIZES, BASES = { 4, 8, 16, 32 }, { "dct2", "dst7", "dct8" }

local function state_of(object) return (select(2, class.of(object))) end
local function tables_of(kernel) return kernels.tables(state_of(kernel)) end

local function integers_of(kernel)
  local unit = kernel:matrix()
  local scale = 64 * math.sqrt(kernel.size)
  return matrix.new(#unit, #unit, function(k, x) return round(unit[k][x] * scale) end)
end

-- (I + F) K_d, from the stored integers.
local function sparse_transition(tables)
  local mix = matrix.identity(tables.size)
  for _, entry in ipairs(tables.entries) do
    mix[entry[1]][entry[2]] = entry[3] / 2 ^ tables.offdiagonal_shift
  end
  return matrix.new(#mix, #mix, function(i, j)
    return mix[i][j] * tables.diagonal[j] / 2 ^ tables.diagonal_shift
  end)
end

-- The three measures of quality, and the sum of squares that tuning lowers.
local function measure(q, target)
  local gram, quality, loss = matrix.times_transposed(q, q), { orthogonality = 0, norm = 0 }, 0
  for i = 1, #q do
    for j = 1, #q do
      local name, defect = i == j and "norm" or "orthogonality", gram[i][j] - (i == j and 1 or 0)
      quality[name] = math.max(quality[name], math.abs(defect))
      loss = loss + defect ^ 2 + (q[i][j] - target[i][j]) ^ 2
    end
  end
  quality.closeness = matrix.distance(q, target)
  return quality, loss
end

local function assert_quality(q, target, kernel)
  for name, value in pairs((measure(q, target))) do
    assert.near(value, kernel:quality()[name], 1e-12, name)
  end
end

describe("a standard kernel", function()
  it("has VVC's integers, near the exact DTT", function()
    assert.same({ 83, 36, -36, -83 }, integers_of(dtt.kernel("dct2", 4))[2])
    assert.same({ 29, 55, 74, 84 }, integers_of(dtt.kernel("dst7", 4))[1])
    for _, n in ipairs(SIZES) do
      for _, base in ipairs(BASES) do
        local kernel = dtt.kernel(base, n)
        assert.same({ n, "standard", base }, { kernel.size, kernel.form, kernel.base })
        assert_quality(kernel:matrix(), matrix.dtt(base, n), kernel)
        assert.is_true(kernel:quality().closeness < 0.015)
      end
    end
  end)

  it("costs what a partial butterfly or a grouped matrix does", function()
    for n, counts in pairs { [4] = { 6, 8 }, [8] = { 22, 28 }, [16] = { 86, 100 },
      [32] = { 342, 372 } } do
      assert.same({ multiplies = counts[1], adds = counts[2], shifts = n, bits = 0 },
        dtt.kernel("dct2", n):cost())
    end
    -- Its second row is 74, 74, 0, -74, and the others have four magnitudes each.
    assert.same({ multiplies = 13, adds = 11, shifts = 4, bits = 0 }, dtt.kernel("dst7", 4):cost())
    assert.equal(16, dtt.kernel("dst7", 32):cost().shifts)
    assert.equal(32, dtt.graph { size = 32, alpha = 1 }:integer():cost().base.shifts)
  end)
end)

describe("a dense kernel", function()
  it("is the basis, rounded at VVC's scale", function()
    for _, n in ipairs(SIZES) do
      local graph = dtt.graph { size = n, alpha = 0.6 }
      local kernel, basis = graph:integer { form = "dense" }, graph:basis()
      assert.near(0, matrix.distance(basis, kernel:matrix()), 0.5 / (64 * n ^ 0.5))
      assert.equal(8 * n * n, kernel:cost().bits)
      assert.equal(graph, kernel.graph)
      assert_quality(kernel:matrix(), basis, kernel)
      assert.same(kernel:quality(), dtt.kernel(basis):quality())
    end
  end)

  it("rescales a row that overflows a byte, and only that row", function()
    for n, entry in pairs { [4] = 128, [8] = 182, [16] = 256, [32] = 364 } do
      local kernel = dtt.kernel(matrix.identity(n))
      assert.same(matrix.scale(matrix.identity(n), entry), integers_of(kernel))
      assert.same({ multiplies = n, adds = 0, shifts = n, bits = 8 * n * n + 2 * n }, kernel:cost())
    end
    local graph = dtt.graph { size = 32, alpha = 100 }
    local basis, rounded = graph:basis(), graph:integer { form = "dense" }:matrix()
    assert.near(0, matrix.distance({ table.remove(basis) }, { table.remove(rounded) }), 2 / 362)
    assert.near(0, matrix.distance(basis, rounded), 0.5 / 362)
  end)

  it("keeps integers at VVC's scale, and is then measured against the nearest basis", function()
    local standard = integers_of(dtt.kernel("dct2", 8))
    assert.same(standard, integers_of(dtt.kernel(standard)))
    local short = dtt.kernel(matrix.scale(matrix.identity(4), 120))
    assert_quality(short:matrix(), matrix.identity(4), short)
    local shear = { { 120, 8, 0, 0 }, { 8, 120, 0, 0 }, { 0, 0, 0, 127 }, { 0, 0, -127, 0 } }
    assert.near(8 / 128, dtt.kernel(shear):quality().closeness, 1e-12)
  end)

  it("refuses what is no transform", function()
    local function refused(rows, pattern)
      assert.error_matches(function() dtt.kernel(rows) end, pattern)
    end
    refused(matrix.identity(5), "4, 8, 16 or 32")
    refused(matrix.new(4, 8, function() return 0.25 end), "must be square")
    refused(matrix.new(4, 4, function() return 0 end), "far from orthogonal")
    refused(matrix.new(4, 4, function() return 0.5 end), "far from orthogonal")
    refused(matrix.new(4, 4, function() return 0 / 0 end), "item 1 of item 1")
    refused(matrix.scale(matrix.dtt("dst7", 4), 128), "far longer than a unit vector")
    refused(matrix.scale(matrix.identity(8), 181), "signed bytes")
    refused("dst7", "size")
    refused("dct", "did you mean")
  end)
end)

describe("a sparse kernel", function()
  it("is the transition, split, rounded and clipped", function()
    for _, case in ipairs { { 8, 128, 3, 4 }, { 6, 64, 2, 8 }, { 15, 16384, 8, 128 } } do
      local graph = dtt.graph { size = 16, alpha = 1.7 }
      local k, limit = graph:transition("dst7"), 1 << case[3] - 1
      local kernel = select(2, support.warnings(function()
        return graph:integer { tune = false, diagonal_bits = case[1], diagonal_scale = case[2],
          offdiagonal_bits = case[3], offdiagonal_scale = case[4] }
      end))
      local q = matrix.new(16, 16, function(i, j)
        local mix = math.max(-limit, math.min(round(case[4] * k[i][j] / k[j][j]), limit - 1))
        local diagonal = math.min(round(case[2] * k[j][j]), (1 << case[1]) - 1) / case[2]
        return i == j and diagonal or mix / case[4] * diagonal
      end)
      local expected = matrix.product(q, dtt.kernel("dst7", 16):matrix())
      assert.near(0, matrix.distance(expected, kernel:matrix()), 1e-14)
      assert_quality(q, k, kernel)
    end
  end)

  it("is tuned by at most 1, until no single step helps", function()
    for _, alpha in ipairs { 0.3, 0.5, 1.8 } do
      local graph = dtt.graph { size = 8, alpha = alpha }
      local rough, tuned = tables_of(graph:integer { tune = false }), tables_of(graph:integer())
      local function loss(tables)
        return (select(2, measure(sparse_transition(tables), graph:transition(tuned.base))))
      end
      local least = loss(tuned)
      assert.is_true(least < loss(rough))
      for i, value in ipairs(tuned.diagonal) do
        assert.near(rough.diagonal[i], value, 1)
        for other = rough.diagonal[i] - 1, rough.diagonal[i] + 1 do
          tuned.diagonal[i] = other
          assert.is_true(loss(tuned) >= least - 1e-11)
        end
        tuned.diagonal[i] = value
      end
      tuned.diagonal = rough.diagonal
      assert.near(0, matrix.distance(sparse_transition(rough), sparse_transition(tuned)), 0.26)
    end
  end)

  it("takes the nearest base, and is that base at its weight", function()
    for _, case in ipairs { { 0.49, 1, "dct2" }, { 0.5, 1, "dst7" }, { 0.5, 4, "dst7" },
      { 0.5, 5, "dct8" }, { 0.4, 8, "dct2" } } do
      local graph = dtt.graph { size = 8, alpha = 2 * case[1], beta = 2, node = case[2] }
      support.warnings(function() assert.equal(case[3], graph:integer().base) end)
    end
    assert.equal("dst7", dtt.graph { size = 8, base = "dst7" }:integer().base)
    local kernel = dtt.graph { size = 8, alpha = 1, node = 8 }:integer()
    assert.same(dtt.kernel("dct8", 8):matrix(), kernel:matrix())
    assert.same({ 0, 0, 0 }, { kernel:cost().multiplies, kernel:cost().adds, kernel:cost().shifts })
  end)

  it("warns only when it is far from orthogonal", function()
    for _, n in ipairs { 8, 32 } do
      for alpha, warns in pairs { [0.5] = false, [2] = false, [3] = true, [1e9] = true } do
        local warnings = support.warnings(function()
          dtt.graph { size = n, alpha = alpha }:integer()
        end)
        assert.equal(warns, warnings:find("far from orthogonal") ~= nil)
      end
    end
  end)

  it("counts grouped products, and the positions of its entries", function()
    local state = kernels.from_tables {
      form = "sparse", size = 8, base = "dct2", diagonal_bits = 8, diagonal_shift = 7,
      offdiagonal_bits = 3, offdiagonal_shift = 2,
      diagonal = { 120, 125, 128, 128, 128, 128, 128, 128 },
      entries = { { 1, 2, 2 }, { 1, 3, -2 }, { 1, 4, 1 }, { 2, 1, -1 } },
    }
    assert.same({
      multiplies = 2 + 1, adds = 4, shifts = 2 + 2, bits = 2 + 64 + 4 * 3 + 1 + 6 + 4 * 6,
      base = dtt.kernel("dct2", 8):cost(),
    }, state.object:cost())
    assert.matches("120 +2 +%-2 +1 +%.", tostring(state.object))
  end)

  it("refuses sizes and options that do not apply", function()
    local graph = dtt.graph { size = 8 }
    assert.error_matches(function() dtt.graph { size = 64 }:integer() end, "32, not 64")
    assert.error_matches(function() graph:integer { diagonal_scale = 100 } end, "power of two")
    assert.error_matches(function() graph:integer { multiplies = 9 } end, "does not apply")
  end)
end)

describe("a kernel's tables", function()
  local graph = dtt.graph { size = 8, alpha = 1.7 }

  it("rebuild it", function()
    for _, form in ipairs { "dense", "sparse", "lifting" } do
      local kernel = graph:integer { form = form }
      local rebuilt = kernels.from_tables(tables_of(kernel), state_of(graph)).object
      assert.same(kernel:matrix(), rebuilt:matrix())
      assert.equal(tostring(kernel), tostring(rebuilt))
    end
  end)

  it("are refused by name when out of range", function()
    for _, case in ipairs {
      { "dense", '"matrix"', function(t) t.matrix[2][3] = 513 end },
      { "dense", "row 2 of the matrix", function(t) t.matrix[2][3] = 129 end },
      { "sparse", '"diagonal"', function(t) t.diagonal[8] = 256 end },
      { "sparse", '"diagonal"', function(t) t.diagonal[8] = nil end },
      { "sparse", '"entries"', function(t) t.entries[1][3] = 4 end },
      { "sparse", '"entries"', function(t) t.entries[1] = { 2, 2, 1 } end },
      { "sparse", '"entries"', function(t) t.entries[2] = t.entries[1] end },
      { "sparse", "diagonal_shift", function(t) t.diagonal_shift = 15 end },
      { "lifting", '"rotations"', function(t) t.rotations[1][1] = 9 end },
      { "lifting", "its sine", function(t) t.rotations[1][4] = t.rotations[1][4] + 1 end },
      { "lifting", "the order", function(t) t.order[1] = t.order[2] end },
      { "lifting", "size", function(t) t.size = 12 end },
    } do
      local tables = tables_of(graph:integer { form = case[1] })
      case[3](tables)
      assert.error_matches(function() kernels.from_tables(tables) end, case[2], nil, true)
    end
  end)
end)
